"""Curves from quotes reprice the quotes."""

import numpy as np
import pytest

import supremum as sup


@pytest.mark.parametrize("seed", range(10))
def test_each_quote_is_repriced(seed):
    rng = np.random.default_rng(seed)
    times = np.cumsum(rng.uniform(0.1, 1, 4))
    zeros, implied = rng.uniform(-0.01, 0.08, 4), np.sqrt(np.cumsum(rng.random(4)) / times) / 4
    curves = (
        sup.Curve.from_zero_rates(times, zeros),
        sup.Curve.from_implied_volatilities(times, implied),
    )
    for t, zero, volatility in zip(times, zeros, implied, strict=True):
        call = sup.European("call", 105, t)
        exact = sup.reference_price(call, sup.GBM(100, zero, volatility))
        assert sup.reference_price(call, sup.GBM(100, *curves)) == pytest.approx(exact, rel=1e-10)


def test_flat_quotes_stay_flat():
    assert sup.Curve.from_zero_rates([0.1, 0.7, 3], [0.03] * 3).values == (0.03,) * 3
    assert sup.Curve.from_implied_volatilities([0.1, 0.7], [0.23] * 2).values == (0.23,) * 2


@pytest.mark.parametrize(
    ("volatilities", "cause"),
    [
        ([0.3, 0.2], "0.3 at 0.5 years and 0.2 at 1 imply a negative forward variance"),
        ([-0.3, 0.3], "must be positive"),
        ([0.2 * 2**0.5, 0.2], "or none"),
        ([0.3], "one value for each"),
    ],
)
def test_bad_quotes(volatilities, cause):
    with pytest.raises(ValueError, match=cause):
        sup.Curve.from_implied_volatilities([0.5, 1], volatilities)


def test_two_dividends_on_one_day_add_up():
    both = sup.GBM(100, 0.04, 0.2, cash_dividends=[(0.5, 1), (0.2, 1), (0.5, 2.5)])
    assert both == sup.GBM(100, 0.04, 0.2, cash_dividends={0.2: 1, 0.5: 3.5})
    with pytest.raises(ValueError, match="goes ex today"):
        sup.GBM(100, 0.04, 0.2, cash_dividends={0: 1})
