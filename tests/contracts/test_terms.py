"""Touches, digitals, windows, past fixings, curves, dividends and a user's own payoffs."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pytest

import supremum as sup
from cases import CURVES, STOCK, TERM_SHEETS, barrier, paying
from checks import assert_estimate, assert_mean, assert_same_law
from supremum.pricing.registry import PUBLISHED

EVERYTHING = sup.GBM(100, **CURVES, cash_dividends={0.35: 30, 0.75: 25})
each_sheet = pytest.mark.parametrize(
    ("contract", "model", "exact"),
    [row[1:] for row in TERM_SHEETS],
    ids=[r[0] for r in TERM_SHEETS],
)


@each_sheet
def test_both_engines_find_the_known_price(contract, model, exact):
    assert sup.reference_price(contract, model) == pytest.approx(exact, abs=2e-6)
    assert_estimate(sup.price(contract, model, 2**16, rng=1), exact)


@pytest.mark.filterwarnings("ignore::supremum.AccuracyWarning")
@each_sheet
def test_no_named_method_ignores_a_term(contract, model, exact):
    for method in set(PUBLISHED) - {"euler", "calvin"}:  # one is biased, and one has no variance
        try:
            estimate = sup.price(contract, model, 2**14, method=method, rng=2)
        except sup.NoMethodError:
            assert method not in ("plain", "survival_weight") or contract.schedule.is_continuous
        else:
            assert_estimate(estimate, exact)


def plain_prices(times, n, seed):
    """Paths of EVERYTHING from NumPy alone, in steps of 1/20 of a year."""
    rng, s, found = np.random.default_rng(seed), np.full(n, 100.0), []
    for k in range(1, 21):
        rate, dividend = (0.01 if k <= 8 else 0.07), (0.06 if k <= 6 else 0)
        sigma = 0.4 if k <= 4 else 0.25 if k <= 14 else 0.15
        s = s * np.exp(rng.normal((rate - dividend - sigma**2 / 2) / 20, sigma / 20**0.5, n))
        s = np.maximum(s - {7: 30, 15: 25}.get(k, 0), 0)
        found.append(s)
    return np.array(found).T[:, np.rint(np.multiply(times, 20)).astype(int) - 1]


def test_samplers_follow_curves_and_dividends():
    dates, n = [0.25, 0.35, 0.6, 0.9], 40_000
    plain = plain_prices([*dates, 1], n, 1)
    for ours, theirs in zip(sup.sample_paths(EVERYTHING, dates, n, rng=2).T, plain.T, strict=False):
        assert_same_law(ours, theirs)
    lows = sup.sample_minimum(EVERYTHING, 1, n, dates, rng=3)
    assert_same_law(lows.extreme, plain[:, :-1].min(axis=1, initial=100))
    assert_same_law(lows.terminal, plain[:, -1])
    bars = sup.sample_ohlc(EVERYTHING, 1, n, dates, rng=4)
    assert_same_law(
        bars.high - bars.low, plain.max(axis=1, initial=100) - plain.min(axis=1, initial=100)
    )


@pytest.mark.parametrize("level", [45, 60, 105, 140])
def test_continuous_draws_under_curves_and_dividends(level):
    side = {"upper" if level > 100 else "lower": level}
    probability = sup.reference_price(sup.OneTouch(1, **side), EVERYTHING) * math.exp(0.046)
    bars = sup.sample_ohlc(EVERYTHING, 1, 10**5, rng=level)
    assert_mean(bars.high >= level if level > 100 else bars.low <= level, probability)


def test_correlation_holds_between_the_knots_of_curves():
    falls, rises = (sup.GBM(1, 0, sup.Curve([0.5, 2], v)) for v in ([0.4, 0.1], [0.1, 0.4]))
    paths = sup.sample_correlated_paths([falls, rises], [[1, 0.8], [0.8, 1]], [1.5], 10**5, rng=1)
    logs = np.log(paths[:, 0]) + np.array([0.09, 0.165]) / 2
    assert_mean(logs.prod(axis=1), 0.8 * 0.04 * 1.5)


def test_times_that_differ_by_rounding_are_one():
    option = sup.Asian("call", 95, 0.6, 6)
    exact = sup.reference_price(option, paying({0.3: 9}))
    assert sup.reference_price(option, paying({0.1 + 0.2: 9})) == pytest.approx(exact)
    assert sup.reference_price(option, paying({0.30001: 9})) > exact + 0.5


def test_terms_that_change_nothing_keep_the_fast_methods():
    idle = sup.GBM(100, sup.Curve([1, 2], [0.05, 0.09]), 0.3, 0.02, cash_dividends={1.5: 3})
    put = sup.FloatingLookback("put", 1, 252)
    assert sup.price(replace(put, window=(0, 1)), idle, 999, rng=1) == sup.price(
        put, STOCK, 999, rng=1
    )


@pytest.mark.parametrize("sigma", [0.02, 0.35])
@pytest.mark.parametrize(
    "option",
    [
        sup.Asian("call", 101, 0.7, 5, past_count=3, past_average=99),
        sup.AverageStrike("put", 0.7, [0.2, 0.5]),
        sup.Asian("put", 101, 0.7, 5, average="geometric", include_spot=True),
        sup.AverageStrike("call", 0.7, average="geometric", past_time=0.2, past_average=99),
    ],
)
def test_the_transform_meets_the_other_references_as_a_dividend_vanishes(option, sigma):
    exact = sup.reference_price(option, paying({}, volatility=sigma))
    found = sup.reference_price(option, paying({0.3: 1e-10}, volatility=sigma))
    assert found == pytest.approx(exact, abs=1e-4 * sigma)


@pytest.mark.parametrize("kind", ["call", "put"])
@pytest.mark.parametrize(
    "family", [sup.AverageStrike, lambda k, *a, **t: sup.Asian(k, 98, *a, **t)]
)
def test_a_continuous_average_is_the_limit_of_many_dates(family, kind):
    model = sup.GBM(100, **CURVES)

    def on_dates(m):
        option = family(kind, 1, (np.arange(m) + 0.5) / m, past_count=m // 2, past_average=104)
        return sup.reference_price(option, model)

    limit = (4 * on_dates(200) - on_dates(100)) / 3
    found = sup.reference_price(family(kind, 1, past_time=0.5, past_average=104), model)
    assert found == pytest.approx(limit, abs=1e-6)


def test_with_no_noise_the_path_rises_drops_and_rises():
    model = sup.GBM(100, 0.1, 0, cash_dividends={0.5: 20})
    top = 100 * math.exp(0.05)
    close, discount = (top - 20) * math.exp(0.05), math.exp(-0.1)
    for contract, exact in [
        (sup.FloatingLookback("put", 1), discount * (top - close)),
        (sup.FixedLookback("put", 100, 1, 4), discount * (120 - top)),
        (sup.OneTouch(1, upper=102, pay_at="hit"), 100 / 102),
        (sup.OneTouch(1, lower=90, pay_at="hit"), 100 / top),
        (sup.OneTouch(1, lower=90, pay_at="hit", window=(0.6, 1)), math.exp(-0.06)),
        (sup.NoTouch(1, upper=102, window=(0.5, 1)), discount),
        (sup.PathPayoff(lambda path: path.high - path.low, 1), discount * 20),
    ]:
        assert sup.price(contract, model).value == pytest.approx(exact, rel=1e-6)


OTHER_MODELS = [
    STOCK,
    EVERYTHING,
    sup.OrnsteinUhlenbeck(100, 2, 105, 25, 0.03),
    sup.CEV(100, 0.05, 0.12, -0.4),
]


@pytest.mark.parametrize("model", OTHER_MODELS, ids=["gbm", "curves", "ou", "cev"])
@pytest.mark.parametrize("watch", [{}, {"monitoring": 7}, {"window": (0.2, 0.75)}])
def test_a_path_payoff_gives_the_built_in_prices(model, watch):
    for function, contract in [
        (lambda p: (p.low > 62) & (p.high < 118), sup.NoTouch(0.8, lower=62, upper=118, **watch)),
        (lambda p: (p.high < 118) & (p.low > 62), sup.NoTouch(0.8, lower=62, upper=118, **watch)),
        (
            lambda p: np.maximum(p.close - 60, 0) * (p.low <= 90),
            barrier("call", 60, 0.8, "down-and-in", 90, **watch),
        ),
    ]:
        estimate = sup.price(sup.PathPayoff(function, 0.8, **watch), model, 2**15, rng=1)
        assert estimate.method.endswith("+sobol")
        assert_estimate(estimate, sup.reference_price(contract, model), 2e-5)


def test_a_path_payoff_sees_a_row_for_each_path():
    own = sup.PathPayoff(lambda path: np.maximum(path.on_dates.mean(axis=1) - 95, 0), 1, 4)
    assert_estimate(sup.price(own, paying({0.25: 4, 0.6: 4}), 2**15, rng=1), 6.9867532590)


def test_a_contract_of_ones_own_may_be_worth_less_than_nothing():
    @dataclass(frozen=True)
    class Forward(sup.Contract):
        strike: float
        maturity: float

        def claim(self, spot):
            return sup.claims.Close(self.schedule, sup.claims.Payoff(lambda s: s - self.strike))

    exact = 100 * math.exp(-0.04) - 130 * math.exp(-0.1)
    assert sup.reference_price(Forward(130, 2), STOCK) == pytest.approx(exact)
    assert_estimate(sup.price(Forward(130, 2), STOCK, 2**14, rng=1), exact)
