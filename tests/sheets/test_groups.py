"""Rows that are priced together get what they would get alone."""

import warnings

import numpy as np
import pandas as pd
import pytest

import supremum as sup
from supremum.sheets import pricing

USUAL = {
    "family": ["european", "barrier", "barrier", "floating_lookback", "asian_geometric"],
    "kind": ["call"],
    "spot": ["90", "92.5", "101", "9.7e1"],
    "strike": ["95", "100.25", "88"],
    "maturity": ["0.5", "1.25", "6M"],
    "rate": ["0.03", "4%", "-0.01", "25bp"],
    "volatility": ["0.2", "31%"],
    "barrier": ["70"],
    "barrier_type": ["down-and-out"],
    "monitoring": ["", "", "", "monthly"],
    "dividend": ["0.01", "0.02"],
}
ODD = {
    "model": ["bachelier"],
    "spot": ["1,250", "abc", ""],
    "strike": ["5000", "95%", ""],
    "maturity": ["30", "0", "46000", "0.04"],
    "rate": ["5", "0.5:0.01 1:0.03", "$3"],
    "volatility": ["20", "0", "400%"],
    "barrier": ["75", "3"],
    "dividend": ["n/a", "-", "0.5"],
}


def book(rows, odd, seed):
    rng, share = np.random.default_rng(seed), 0.02
    columns = {name: rng.choice(cells, rows) for name, cells in ({"model": [""]} | USUAL).items()}
    for name, cells in odd.items():
        columns[name] = np.where(rng.random(rows) < share, rng.choice(cells, rows), columns[name])
    return pd.DataFrame(columns)


def priced(frame, **options):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        return sup.price_table(frame, True, **options), [str(x.message) for x in said]


@pytest.mark.parametrize(
    ("frame", "greeks"),
    [
        (book(400, ODD, 1), False),
        (book(200, {"volatility": ["-0.2"], "strike": ["-1"]}, 2), False),
        (book(60, ODD, 3).rename(columns={"rate": "rate %", "maturity": "maturity months"}), False),
        (book(16, {}, 4).assign(monitoring=""), True),
        (book(12, {}, 5).assign(family="barrier", monitoring="", barrier="90"), True),
    ],
)
def test_groups_change_no_value_error_or_warning(frame, greeks, monkeypatch):
    price_group, sizes = pricing._price_group, []

    def counted(group, pricer):
        sizes.append(len(group.rows))
        return price_group(group, pricer)

    monkeypatch.setattr(pricing, "_price_group", counted)
    together, said = priced(frame, greeks=greeks)
    assert sum(sizes) > len(frame) / 4
    monkeypatch.setattr(pricing, "groups_of", lambda _: [])
    alone, expected = priced(frame, greeks=greeks)
    pd.testing.assert_frame_equal(together, alone, rtol=1e-5 if greeks else 1e-8, atol=1e-10)
    assert said == expected


def test_a_grid_is_one_call_and_a_simulated_row_is_its_own(monkeypatch):
    calls, value = [], pricing.reference_price
    monkeypatch.setattr(pricing, "reference_price", lambda *x: calls.append(x) or value(*x))
    grid = pd.DataFrame({"spot": [88, 90.5, 93] * 2, "volatility": [0.2] * 3 + [0.3] * 3})
    grid = grid.assign(family="fixed_lookback", kind="put", strike=90, maturity=0.6, rate=0.02)
    sup.price_table(grid, reference=True)
    assert len(calls) == 1
    simulated = sup.price_table(grid, n=1000, rng=3).price
    assert simulated[4] == sup.price_table(grid[4:5], n=1000, rng=3).price[4]
