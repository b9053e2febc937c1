"""Greeks against closed forms, against each other and against the pricing equation."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import supremum as sup
from checks import assert_estimate
from random_terms import random_model, with_curves_and_dividends, with_terms

NAMES = "delta", "gamma", "vega", "rho", "theta"
STOCK = sup.GBM(90, 0.04, 0.35, dividend=0.015)
UP_AND_OUT = sup.Barrier("call", 80, 0.6, barrier_type="up-and-out", barrier=110)


def black_scholes_greeks(model, strike, time):
    spot, r, q, sigma = model.spot, model.rate, model.dividend, model.volatility
    d1 = (np.log(spot / strike) + (r - q + sigma**2 / 2) * time) / (sigma * time**0.5)
    delta = np.exp(-q * time) * norm.cdf(d1)
    vega = spot * np.exp(-q * time) * norm.pdf(d1) * time**0.5
    debt = strike * np.exp(-r * time) * norm.cdf(d1 - sigma * time**0.5)
    theta = q * spot * delta - r * debt - vega * sigma / (2 * time)
    found = delta, vega / (spot**2 * sigma * time), vega, time * debt, theta
    return dict(zip(NAMES, found, strict=True))


def assert_greeks(found, exact):
    assert list(found.found) == list(exact)
    for name, value in exact.items():
        assert_estimate(getattr(found, name), value, 1e-5)


@pytest.mark.parametrize(("strike", "time"), [(95, 0.7), (89, 0.004), (250, 0.5), (60, 12.0)])
def test_a_call_has_the_textbook_greeks(strike, time):
    call, exact = sup.European("call", strike, time), black_scholes_greeks(STOCK, strike, time)
    assert sup.reference_greeks(call, STOCK).found == pytest.approx(exact, rel=1e-5)
    assert_greeks(sup.greeks(call, STOCK, 2**13, rng=1), exact)


def test_a_payoff_of_ones_own_has_them_too():
    call = sup.PathPayoff(lambda path: np.maximum(path.on_dates[:, -1] - 95, 0), 0.7, 3)
    assert_greeks(sup.greeks(call, STOCK, 2**15, rng=2), black_scholes_greeks(STOCK, 95, 0.7))


def test_cev_keeps_its_local_volatility_as_the_spot_moves():
    cev = sup.CEV(90, 0.04, 0.3, -0.4, dividend=0.015)
    same = sup.Diffusion(90, lambda s: 0.025 * s, lambda s: 27 * (s / 90) ** 0.6, 0.04)
    found, exact = (sup.reference_greeks(UP_AND_OUT, model) for model in (same, cev))
    assert list(found.missing) == ["vega", "rho"]
    assert found.found == pytest.approx({name: exact.found[name] for name in found.found}, rel=1e-3)


def test_theta_moves_the_dates_and_the_dividend():
    def value(gone):
        model = replace(STOCK, cash_dividends={0.3 - gone: 3})
        dates = [0.1 - gone, 0.35 - gone, 0.6 - gone]
        return sup.reference_price(replace(UP_AND_OUT, maturity=dates[-1], monitoring=dates), model)

    option = replace(UP_AND_OUT, monitoring=[0.1, 0.35, 0.6])
    theta = sup.reference_greeks(option, replace(STOCK, cash_dividends={0.3: 3})).theta
    assert theta == pytest.approx((value(1e-4) - value(-1e-4)) / 2e-4, rel=1e-5)


FAMILIES = [
    "european",
    "barrier",
    "double",
    "touch",
    "fixed",
    "floating",
    "asian",
    "average_strike",
]
MODELS = ["gbm", "pieces", "brownian", "ou", "cir", "cev", "cir near zero", "cev near zero"]
# The other references take seconds for each price.
RANDOM = [(name, family, 0) for name in MODELS for family in FAMILIES[:4]]
RANDOM += [(name, f, seed) for name in ("gbm", "brownian") for f in FAMILIES for seed in (1, 2, 3)]


@pytest.mark.parametrize(("name", "family", "seed"), RANDOM)
def test_random_contracts_agree_with_the_reference_and_the_pricing_equation(name, family, seed):
    rng = np.random.default_rng([MODELS.index(name), FAMILIES.index(family), seed, 2])
    model = random_model("gbm" if name == "pieces" else name, rng)
    contract = with_terms(family, model, rng)
    if name == "pieces":
        model = with_curves_and_dividends(model, contract.maturity, rng)
    exact = sup.reference_greeks(contract, model)
    found = sup.greeks(contract, model, 2**13 if exact.price > 0.01 else 2**17, rng=rng)
    assert not found.missing
    assert_greeks(found, exact.found)

    moves_with_spot = vars(contract.claim(100.0)) != vars(contract.claim(100.5))
    if moves_with_spot and family in FAMILIES[4:]:
        return
    now = model.until(1e-6)
    slopes = [now.drift_at(100.0), now.volatility_at(100.0) ** 2 / 2, 1.0, -now.rate]
    names = "delta", "gamma", "theta", "price"
    terms = np.multiply(slopes, [getattr(exact, name) for name in names])
    assert abs(terms.sum()) <= 1e-3 * (abs(terms).sum() + exact.price / contract.maturity)
    values, errors = np.transpose(
        [(x.value, x.std_error) for x in map(found.__getattribute__, names)]
    )
    assert abs(values @ slopes) <= 4.5 * (errors @ np.abs(slopes)) + 1e-9


@pytest.mark.parametrize(
    ("contract", "model"),
    [
        # A point inside the bridge moves with the spot, so a tiny step would miss its kinks.
        (
            sup.OneTouch(1.37, lower=90, upper=118, pay_at="hit"),
            sup.BrownianMotion(100, 5, 27, 0.04),
        ),
        (replace(UP_AND_OUT, barrier=90.001), STOCK),
        (replace(UP_AND_OUT, barrier=92, monitoring=100), STOCK),  # these three by stick-breaking
        (replace(UP_AND_OUT, barrier_type="down-and-in", barrier=85, monitoring=80), STOCK),
        (sup.FloatingLookback("call", 0.6, 100, extreme=84), STOCK),
        (sup.NoTouch(0.5, lower=89.8), sup.GBM(90, 0.2, 0.02)),
        (sup.Asian("put", 92, 0.6, past_time=0.01, past_average=70), STOCK),
        (sup.Asian("call", 10, 0.6, 4, past_count=8, past_average=90), STOCK),
        (sup.Asian("call", 90, 1.0, 4), sup.GBM(90, 0.04, 1.0)),
        (sup.FloatingLookback("put", 0.5, 2, extreme=0.06), sup.CIR(0.04, 1.5, 0.04, 0.6)),
        (replace(UP_AND_OUT, barrier_type="up-and-in", barrier=85), STOCK),
    ],
)
def test_edges(contract, model):
    exact = sup.reference_greeks(contract, model).found
    for seed in range(3):
        assert_greeks(sup.greeks(contract, model, 2**14, rng=seed), exact)


@pytest.mark.parametrize("greeks", [sup.greeks, sup.reference_greeks])
@pytest.mark.parametrize(
    ("contract", "model", "missing", "why"),
    [
        (replace(UP_AND_OUT, barrier=90), STOCK, NAMES[:2], "on a barrier"),
        (sup.FixedLookback("call", 90, 0.5, 4), STOCK, NAMES[:2], "two deltas"),
        (sup.FixedLookback("call", 90, 0.5), STOCK, NAMES[1:2], "two sides"),
        (sup.FloatingLookback("call", 0.5, extreme=90), STOCK, NAMES[1:2], "two sides"),
        (sup.European("call", 80, 0.0), STOCK, NAMES, "no time"),
        (UP_AND_OUT, replace(STOCK, volatility=0), NAMES, "no volatility"),
    ],
)
def test_a_greek_that_does_not_exist_is_refused_by_name(greeks, contract, model, missing, why):
    found = greeks(contract, model, **({"n": 4096, "rng": 1} if greeks is sup.greeks else {}))
    assert tuple(found.missing) == missing
    assert set(found.found) == set(NAMES) - set(missing)
    with pytest.raises(sup.NoMethodError, match=f"{missing[0]} is not given: .*{why}"):
        getattr(found, missing[0])


def test_delta_at_a_continuous_lookbacks_strike_is_that_of_both_sides():
    option = sup.FixedLookback("call", 90, 0.5)
    deltas = [
        sup.reference_greeks(option, replace(STOCK, spot=90 + by)).delta for by in (-1e-4, 0, 1e-4)
    ]
    assert deltas == pytest.approx([deltas[1]] * 3, rel=1e-5)


def test_unknown_kinks_and_moving_dynamics_are_refused():
    @dataclass(frozen=True)
    class Anchored(sup.CEV):
        moved = sup.Model.moved

    found = sup.greeks(sup.PathPayoff(lambda path: path.high > 90.1, 0.5), STOCK, 4096, rng=1)
    assert list(found.missing) == ["delta", "gamma"]
    found = sup.reference_greeks(UP_AND_OUT, Anchored(90, 0.04, 0.3, -0.4))
    assert "change with its spot" in found.missing["delta"]


@pytest.mark.parametrize("model", [STOCK, sup.CEV(90, 0.04, 0.3, -0.4)])
def test_one_seed_gives_one_result_and_the_price_of_price(model):
    option = replace(UP_AND_OUT, monitoring=5)
    alone, shared = (sup.greeks(option, model, 2**16, rng=3, workers=w) for w in (1, 3))
    assert alone == shared
    assert alone.price == sup.price(option, model, 2**16, rng=3)


def test_a_run_to_a_tolerance_says_when_it_stops_short():
    option = replace(UP_AND_OUT, barrier=91, monitoring=50)
    with pytest.warns(sup.AccuracyWarning) as caught:
        found = sup.greeks(option, STOCK, max_n=4096, rng=1)
    assert found.gamma.capped
    assert any("gamma" in str(warning.message) for warning in caught)


SHEET = "family,kind,spot,strike,rate,dividend,volatility,maturity,upper,delta\n"
SHEET += "european,call,90,95,0.04,0.015,0.35,0.7,,mine\none_touch,,90,,0.04,0,0.35,0.7,90,\n"


@pytest.mark.parametrize("flags", [[], ["--reference"]])
def test_the_command_adds_the_columns(command, saved, flags):
    status, (call, touch), said = command("price", saved(SHEET), "--greeks", *flags)
    assert (status, call["input_delta"], call["greeks_missing"]) == (0, "mine", "")
    for name, exact in black_scholes_greeks(STOCK, 95, 0.7).items():
        assert abs(float(call[name]) - exact) <= 5 * float(call[f"{name}_std_error"]) + 1e-6
    assert (touch["delta"], touch["error"], float(touch["vega"])) == ("", "", 0.0)
    assert "on a barrier" in touch["greeks_missing"]
    assert "line 3: no delta, gamma" in said
    assert "method" in command("price", saved(SHEET), "--greeks", "--method", "plain")[2]


def test_a_table_gets_them_too(saved):
    with pytest.warns(sup.DataWarning, match="no delta, gamma"):
        table = sup.price_table(pd.read_csv(saved(SHEET)), reference=True, greeks=True)
    assert table.gamma[0] == pytest.approx(black_scholes_greeks(STOCK, 95, 0.7)["gamma"])
    assert table.delta.isna().tolist() == [False, True]


@pytest.mark.parametrize(
    ("contract", "model"),
    [
        # The drift moves the close by many deviations, so time's step must be short.
        (sup.European("call", 135, 1, pays="cash"), sup.Merton(100, 0.05, 0.01, 1, -0.3, 0.05)),
        (sup.European("call", 105.3, 1), sup.CEV(100, 0.05, 0.003, -0.5)),
        (sup.Asian("call", 102.6, 1), sup.GBM(100, 0.05, 0.003)),
        # Hardly a path has its cut within so short a first step.
        (replace(UP_AND_OUT, monitoring=[1e-6, 0.3, 0.6]), STOCK),
        (
            replace(UP_AND_OUT, barrier_type="up-and-in", barrier=85, monitoring=[1e-6, 0.3, 0.6]),
            STOCK,
        ),
    ],
)
def test_steps_and_error_bars_suit_the_scale(contract, model):
    dates = contract.schedule.size == 3
    # The first date changes nothing here, and a reference cannot resolve it.
    same = replace(contract, monitoring=[0.3, 0.6]) if dates else contract
    if dates and contract.barrier < model.spot:
        same = sup.European("call", 80, 0.6)
    exact = sup.reference_greeks(same, model).found
    for seed in range(4):
        assert_greeks(sup.greeks(contract, model, 2**13, rng=seed), exact)


def test_a_level_that_moves_with_the_spot_leaves_no_delta():
    @dataclass(frozen=True)
    class AboveNinetyPerCent(sup.Contract):
        maturity: float

        def claim(self, spot):
            return sup.claims.Corridor(self.schedule, lower=0.9 * spot, if_stayed=1.0)

    for seed in range(4):
        assert_estimate(sup.greeks(AboveNinetyPerCent(0.6), STOCK, 2**13, rng=seed).delta, 0.0)


def test_a_high_that_is_read_only_now_and_then_is_still_noticed():
    option = sup.PathPayoff(lambda path: path.high if (path.close > 95).any() else path.close, 0.6)
    assert list(sup.greeks(option, STOCK, 4096, rng=1).missing) == ["delta", "gamma"]
