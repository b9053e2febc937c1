"""Merton's and Kou's models, against series, Laplace transforms and a walk from NumPy alone."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

import supremum as sup
from checks import assert_estimate, assert_mean, assert_probability, assert_same_law
from supremum.pricing.registry import PUBLISHED
from supremum.samplers.registry import METHODS

MERTON = sup.Merton(80, 0.04, 0.22, 2.5, -0.06, 0.15, dividend=0.01)
KOU = sup.Kou(80, 0.04, 0.22, 2.5, 0.35, 9, 6, dividend=0.01)
BOTH = pytest.mark.parametrize("model", [MERTON, KOU], ids=["Merton", "Kou"])
T = 0.7


def plain_walk(model, times, n, seed):
    """Prices, with the spot as their first column."""
    rng, dt = np.random.default_rng(seed), np.diff(times, prepend=0.0)
    shape, mean = (n, dt.size), model.jump_rate * dt
    if isinstance(model, sup.Merton):
        a, b, counts = model.jump_mean, model.jump_volatility, rng.poisson(mean, shape)
        jumps, growth = rng.normal(a * counts, b * np.sqrt(counts)), math.exp(a + b * b / 2)
    else:
        p, up, down = model.up_chance, model.up_rate, model.down_rate
        jumps = rng.gamma(rng.poisson(p * mean, shape)) / up
        jumps -= rng.gamma(rng.poisson((1 - p) * mean, shape)) / down
        growth = p * up / (up - 1) + (1 - p) * down / (down + 1)
    drift = model.rate - model.dividend - model.volatility**2 / 2 - model.jump_rate * (growth - 1)
    steps = jumps + rng.normal(drift * dt, model.volatility * np.sqrt(dt), shape)
    return model.spot * np.exp(np.hstack([np.zeros((n, 1)), steps.cumsum(axis=1)]))


def mertons_series(model, strike, time):
    a, b, k = model.jump_mean, model.jump_volatility, np.arange(80)
    lost = model.jump_rate * math.expm1(a + b * b / 2)
    spots = model.spot * np.exp(k * (a + b * b / 2) - (model.dividend + lost) * time)
    volatilities = np.sqrt(model.volatility**2 + k * b * b / time)
    puts = sup.reference.black_scholes(spots, strike, model.rate, time, volatilities, -1)
    return poisson.pmf(k, model.jump_rate * time) @ puts


def kous_passage(model, level, time):
    """P(the price rises to the level): Kou and Wang's (2003) transform, by Euler's sum."""
    p, up, down, b = model.up_chance, model.up_rate, model.down_rate, math.log(level / model.spot)
    x = np.polynomial.Polynomial([0, 1])
    lost = model.jump_rate * (p * up / (up - 1) + (1 - p) * down / (down + 1) - 1)
    drift = model.rate - model.dividend - model.volatility**2 / 2 - lost

    def transform(s):
        quartic = (drift * x + model.volatility**2 * x**2 / 2 - model.jump_rate - s) * (up - x)
        quartic = quartic * (down + x) + model.jump_rate * p * up * (down + x)
        roots = (quartic + model.jump_rate * (1 - p) * down * (up - x)).roots()
        one, two = roots[roots.real > 0]
        both = (up - one) * two * np.exp(-b * one) + (two - up) * one * np.exp(-b * two)
        return both / (up * (two - one) * s)

    terms = [(-1) ** k * transform((10 + 1j * math.pi * k) / time).real for k in range(40)]
    sums = (np.cumsum(terms) - terms[0] / 2)[-12:] * math.exp(10) / time
    return sum(math.comb(11, k) * total for k, total in enumerate(sums)) / 2**11


@pytest.mark.parametrize(
    ("model", "strike", "time"),
    [
        (MERTON, 75, T),
        (replace(MERTON, jump_volatility=0), 75, T),
        (replace(MERTON, jump_rate=0.1, jump_mean=-0.9, jump_volatility=0.45), 68, 1 / 252),
        (replace(MERTON, jump_rate=1e-7, jump_mean=-1), 50, 0.01),
    ],
)
def test_a_put_has_mertons_series_however_rare_the_crash(model, strike, time):
    put, exact = sup.European("put", strike, time), mertons_series(model, strike, time)
    assert sup.reference_price(put, model) == pytest.approx(exact, rel=1e-7, abs=1e-12)
    estimate = sup.price(put, model, 2**13, rng=1)
    assert_estimate(estimate, exact)
    assert 0 < estimate.std_error < 0.03 * exact


def test_the_continuous_maximum_and_its_passage_have_kou_and_wangs_law():
    highs = sup.sample_maximum(KOU, T, 10**5, rng=2)
    assert (highs.weight == 1).all()
    for level in 80.5, 90, 110, 160:
        exact = kous_passage(KOU, level, T)
        assert_probability(highs.extreme >= level, exact)
        found = sup.reference_price(sup.OneTouch(T, upper=level), KOU) * math.exp(KOU.rate * T)
        assert found == pytest.approx(exact, abs=1e-6)
    times = sup.sample_passage(KOU, T, 10**5, upper=95, rng=3).time
    bars = sup.sample_ohlc(KOU, T, 10**5, rng=4)
    assert_probability(bars.high >= 95, kous_passage(KOU, 95, T))
    for time in 0.01, 0.1, 0.4, T:
        assert_probability(times <= time, kous_passage(KOU, 95, time))


@BOTH
def test_a_bar_and_two_sided_passages_agree_with_the_corridors_reference(model):
    stays = sup.reference_price(sup.NoTouch(T, lower=65, upper=100), model) / model.discount(T)
    bars = sup.sample_ohlc(model, T, 10**5, rng=5)
    assert_probability((bars.low > 65) & (bars.high < 100), stays)
    passages = sup.sample_passage(model, T, 10**5, lower=65, upper=100, rng=6)
    assert_probability(passages.side == 0, stays)
    at_hit = sup.OneTouch(T, lower=65, upper=100, pay_at="hit")
    assert_mean(model.discount(passages.time), sup.reference_price(at_hit, model))


@BOTH
@pytest.mark.parametrize("dates", [5, 40, (0.02, 0.3, 0.31, 0.6)])
def test_draws_on_dates_have_a_plain_walks_law(model, dates):
    times = np.linspace(0, T, dates + 1)[1:] if isinstance(dates, int) else np.array([*dates, T])
    walk = plain_walk(model, times, 40_000, 7)
    watched = walk if isinstance(dates, int) else walk[:, :-1]
    for sample, extreme in (sup.sample_maximum, np.max), (sup.sample_minimum, np.min):
        draws = sample(model, T, 40_000, dates, rng=8)
        assert_same_law(draws.extreme, extreme(watched, axis=1))
        assert_same_law(draws.extreme - draws.terminal, extreme(watched, axis=1) - walk[:, -1])
    paths = sup.sample_paths(model, times, 40_000, rng=9)
    assert_same_law(paths[:, -1] / paths[:, 1], walk[:, -1] / walk[:, 2])
    when = sup.sample_maximum(model, T, 40_000, dates, with_time=True, rng=10).time
    assert_same_law(when, np.append(0, times)[watched.argmax(axis=1)])


@BOTH
def test_a_trillion_dates_cost_few_variates_and_are_as_good_as_continuous(model):
    draws = sup.sample_minimum(model, T, 40_000, 10**12, rng=11)
    assert draws.variates.mean() < 35
    assert_same_law(draws.extreme, sup.sample_minimum(model, T, 40_000, rng=12).extreme)


CONTRACTS = [
    sup.European("call", 85, T),
    sup.Barrier("put", 80, T, barrier_type="down-and-out", barrier=60, rebate=1),
    sup.FloatingLookback("put", T),
    sup.FixedLookback("put", 78, T, 6),
    sup.Asian("call", 80, T, 6),
    sup.AverageStrike("put", T, average="geometric"),
]


@BOTH
@pytest.mark.parametrize("contract", CONTRACTS)
def test_with_no_jumps_it_is_gbm(model, contract):
    exact = sup.reference_price(contract, sup.GBM(80, 0.04, 0.22, 0.01))
    assert sup.reference_price(contract, replace(model, jump_rate=0)) == exact
    nearly = replace(model, jump_rate=1e-9)  # this goes through the methods for jumps
    assert sup.reference_price(contract, nearly) == pytest.approx(exact, rel=1e-6)
    assert_estimate(sup.price(contract, nearly, 2**13, rng=13), exact)


@pytest.mark.parametrize("up_rate", [3, 2, 1.5, 1.15])
@pytest.mark.parametrize("contract", [CONTRACTS[0], CONTRACTS[2], CONTRACTS[4]])
def test_a_heavy_tail_keeps_a_small_and_true_error_bar(contract, up_rate):
    model = sup.Kou(80, 0.04, 0.22, 0.2, 0.5, up_rate, 0.9)
    estimate = sup.price(contract, model, 2**15, rng=14)
    assert_estimate(estimate, sup.reference_price(contract, model), 1e-6)
    assert estimate.std_error < 0.02 * estimate.value


def test_a_lookback_in_a_window_and_a_continuous_average():
    option = sup.FixedLookback("put", 75, T, window=(0.2, 0.5))
    assert_estimate(sup.price(option, KOU, 2**16, rng=15), sup.reference_price(option, KOU), 1e-5)
    with pytest.raises(sup.NoMethodError, match="continuous arithmetic average"):
        sup.reference_price(sup.Asian("call", 80, T), KOU)
    coarse, fine = (sup.reference_price(sup.Asian("call", 80, T, m), KOU) for m in (32, 64))
    assert_estimate(
        sup.price(sup.Asian("call", 80, T), KOU, 2**16, rng=16), 2 * fine - coarse, 2e-4
    )


@BOTH
@pytest.mark.parametrize("method", PUBLISHED)
def test_no_method_ignores_the_jumps(model, method):
    contracts = [*CONTRACTS[:1], replace(CONTRACTS[1], rebate=0), *CONTRACTS[3:5]]
    refused = 0
    for contract in contracts:
        steps = 8 if method == "euler" and contract in contracts[:2] else None
        try:
            estimate = sup.price(contract, model, 2**13, method=method, steps=steps, rng=17)
        except sup.NoMethodError:
            refused += 1
        else:
            assert_estimate(estimate, sup.reference_price(contract, model), 1e-6)
    takes_jumps = method in ("plain", "survival_weight", "stick_breaking") or "jump" in method
    assert (refused < len(contracts)) == takes_jumps


@pytest.mark.parametrize("method", [m for m in METHODS if "jump" not in m and "stick" not in m])
def test_samplers_of_continuous_paths_say_why_they_refuse(method):
    dates = None if "continuous" in METHODS[method] else 8
    with pytest.raises(sup.NoMethodError, match="needs continuous paths"):
        sup.sample_maximum(MERTON, T, 10, dates, method=method)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: replace(KOU, up_rate=1), "no finite forward"),
        (lambda: replace(KOU, up_chance=30), "up_chance must be between"),
        (lambda: replace(MERTON, volatility=0), "volatility must be positive"),
        (lambda: sup.price(CONTRACTS[0], replace(KOU, up_rate=1.01)), "overflow"),
        (lambda: sup.price(CONTRACTS[0], replace(MERTON, jump_mean=900)), "too large"),
        (
            lambda: sup.price(CONTRACTS[2], replace(KOU, up_rate=2), method="jump_bridges"),
            "infinite variance",
        ),
        (lambda: sup.sample_maximum_given(KOU, T, [80]), "BrownianMotion or GBM"),
        (
            lambda: sup.sample_correlated_paths([KOU, KOU], np.eye(2), [T], 5),
            "Gaussian transitions",
        ),
    ],
)
def test_refusals_name_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_a_payoff_of_ones_own_is_warned_of_a_heavy_tail():
    with pytest.warns(sup.AccuracyWarning, match="heavy tail"):
        sup.price(sup.PathPayoff(lambda path: path.close, T), replace(KOU, up_rate=2), 4096, rng=1)


def test_greeks_are_those_of_mertons_series():
    put, h = sup.European("put", 75, T), 1e-3

    def value(**terms):
        return mertons_series(replace(MERTON, **terms), 75, T)

    exact = {
        "delta": (value(spot=80 + h) - value(spot=80 - h)) / (2 * h),
        "gamma": (value(spot=80 + h) - 2 * value() + value(spot=80 - h)) / h**2,
        "vega": (value(volatility=0.2201) - value(volatility=0.2199)) / 2e-4,
        "rho": (value(rate=0.0401) - value(rate=0.0399)) / 2e-4,
        "theta": (mertons_series(MERTON, 75, T - h) - mertons_series(MERTON, 75, T + h)) / (2 * h),
    }
    assert sup.reference_greeks(put, MERTON).found == pytest.approx(exact, rel=1e-5)
    for name, estimate in sup.greeks(put, MERTON, 2**14, rng=18).found.items():
        assert_estimate(estimate, exact[name])


@BOTH
@pytest.mark.parametrize(
    "contract",
    [sup.NoTouch(T, lower=65, upper=100), replace(CONTRACTS[1], monitoring=6), *CONTRACTS[3:]],
)
def test_greeks_agree_with_the_reference(model, contract):
    exact = sup.reference_greeks(contract, model)
    assert not exact.missing
    for name, estimate in sup.greeks(contract, model, 2**14, rng=19).found.items():
        assert_estimate(estimate, exact.found[name], 1e-4)


def test_the_sheet_names_both_models(command, saved):
    sheet = (
        "family,kind,model,spot,strike,rate,dividend,volatility,maturity,"
        "jump_rate,jump_mean,jump_volatility,up_chance,up_rate,down_rate\n"
        "european,put,Merton,80,75,0.04,0.01,0.22,0.7,2.5,-6%,0.15,,,\n"
        "european,put,kou,80,75,0.04,0.01,0.22,0.7,2.5,,,35%,9,6\n"
        "european,put,,80,75,0.04,0.01,0.22,0.7,2.5,-0.06,0.15,,,\n"
    )
    _, (merton, kou, unnamed), _ = command("price", saved(sheet), "--reference")
    assert float(merton["price"]) == pytest.approx(mertons_series(MERTON, 75, T))
    assert float(kou["price"]) == pytest.approx(
        sup.reference_price(sup.European("put", 75, T), KOU)
    )
    assert "jump_rate" in unnamed["error"]


@dataclass(frozen=True)
class Square(sup.Contract):
    maturity: float

    def claim(self, spot):
        return sup.claims.Close(self.schedule, sup.claims.Payoff(np.square))


def test_a_payoff_that_outgrows_the_price_is_right_or_refused():
    for up in 9, 3, 2.2:
        model = sup.Kou(1, 0.0, 0.2, 1, 0.4, up, 5)
        growth = [0.4 * up / (up - z) + 0.6 * 5 / (5 + z) - 1 for z in (1, 2)]
        exact = math.exp(T * (0.2**2 + growth[1] - 2 * growth[0]))
        assert sup.reference_price(Square(T), model) == pytest.approx(exact, rel=1e-8)
    with pytest.warns(sup.AccuracyWarning, match="heavy tail"):
        sup.price(Square(T), replace(model, up_rate=3.5), 2**14, rng=1)
    for engine in sup.price, sup.reference_price:
        with pytest.raises(sup.NoMethodError, match="infinite"):
            engine(Square(T), replace(model, up_rate=1.8))
    with pytest.raises(sup.NoMethodError, match="too long"):
        sup.reference_price(CONTRACTS[0], replace(MERTON, jump_mean=-700))


@pytest.mark.parametrize(
    ("model", "terms"),
    [
        ("merton", {"jump_mean": -10, "jump_volatility": 0.1}),
        ("kou", {"up_chance": 0.3, "up_rate": 9, "down_rate": 0.1}),
    ],
)
def test_a_jump_in_the_wrong_unit_is_questioned(model, terms):
    row = {"family": "european", "kind": "put", "spot": 80, "strike": 75, "rate": 0.04}
    row |= {"volatility": 0.2, "maturity": T, "model": model, "jump_rate": 1, **terms}
    with pytest.warns(sup.DataWarning, match="jump_mean|down_rate"):
        sup.price_table(pd.DataFrame([row]), n=4096)
