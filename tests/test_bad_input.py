import math

import numpy as np
import pytest

import supremum as sup
from supremum import market
from supremum._checks import choice

GBM, BM, PUT = sup.GBM(100, 0.05, 0.2), sup.BrownianMotion(), sup.FloatingLookback("put", 1)
OU = sup.OrnsteinUhlenbeck(0, 1, 0, 1)
PAYING = sup.GBM(100, 0.05, 0.2, cash_dividends={0.5: 2})
CASES = [
    ("volatility", lambda: sup.GBM(100, 0.05, -0.2)),
    ("spot", lambda: sup.GBM(0, 0.05, 0.2)),
    ("rate", lambda: sup.GBM(100, math.nan, 0.2)),
    ("drift", lambda: sup.BrownianMotion(drift="fast")),
    ("speed", lambda: sup.CIR(0.1, -1, 0.1, 0.1)),
    ("beta", lambda: sup.CEV(100, 0.1, 0.2, math.inf)),
    ("drift", lambda: sup.Diffusion(1, 0.1, lambda s: s)),
    ("volatility", lambda: sup.Diffusion(1, lambda s: s, lambda s: -s)),
    ("horizon", lambda: sup.sample_maximum(GBM, -1, 10)),
    ("horizon", lambda: sup.sample_ohlc(GBM, math.nan, 10)),
    ("n must", lambda: sup.sample_maximum(GBM, 1, 2.5)),
    ("n must", lambda: sup.sample_maximum(GBM, 1, 0)),
    ("n is too large", lambda: sup.sample_maximum(GBM, 1, 10**12)),
    ("n is too large", lambda: sup.sample_ohlc(GBM, 1, 10**12)),
    ("n is too large", lambda: sup.sample_paths(GBM, np.arange(10**4), 10**9)),
    ("monitoring must be sorted", lambda: sup.sample_maximum(GBM, 1, 10, [0.5, 0.2])),
    ("monitoring runs", lambda: sup.sample_maximum(GBM, 1, 10, [0.5, 2])),
    ("monitoring", lambda: sup.sample_maximum(GBM, 1, 10, [0.5, math.nan])),
    ("monitoring", lambda: sup.sample_maximum(GBM, 1, 10, 0)),
    ("monitoring", lambda: sup.sample_maximum(OU, 1, 10, 10**9)),
    ("did you mean 'calvin'", lambda: sup.sample_maximum(GBM, 1, 10, 5, method="calvn")),
    ("needs even", lambda: sup.sample_maximum(GBM, 1, 10, method="calvin")),
    ("needs BrownianMotion", lambda: sup.sample_maximum(OU, 1, 10, method="conditional")),
    ("truncation", lambda: sup.sample_maximum(GBM, 1, 10, truncation=3)),
    ("model", lambda: sup.sample_maximum("gbm", 1, 10)),
    ("rng", lambda: sup.sample_maximum(GBM, 1, 10, rng=-1)),
    ("workers", lambda: sup.sample_maximum(GBM, 1, 10, workers=0)),
    ("times must be sorted", lambda: sup.sample_paths(GBM, [1, 1], 10)),
    ("terminal", lambda: sup.sample_maximum_given(GBM, 1, -5, 10)),
    ("terminal has 2", lambda: sup.sample_minimum_given(BM, 1, [1, 2], 3)),
    ("eigenvalue", lambda: sup.sample_correlated_paths([BM] * 2, [[1, 2], [2, 1]], [1], 5)),
    ("kind", lambda: sup.European("straddle", 100, 1)),
    ("maturity", lambda: sup.European("call", 100, -1)),
    ("strike", lambda: sup.price(sup.European("call", -1, 1), GBM)),
    ("barrier_type", lambda: sup.Barrier("call", 1, 1, barrier_type="out", barrier=1)),
    ("lower must be below", lambda: sup.DoubleBarrier("call", 1, 1, lower=2, upper=1)),
    ("extreme", lambda: sup.price(sup.FloatingLookback("put", 1, extreme=90), GBM)),
    ("geometric", lambda: sup.price(sup.Asian("call", 1, 1, 4, average="geometric"), OU)),
    ("either n or a tolerance", lambda: sup.price(PUT, GBM, 100, abs_tol=0.1)),
    ("rel_tol", lambda: sup.price(PUT, GBM, rel_tol=0)),
    ("steps", lambda: sup.price(PUT, GBM, 100, method="euler")),
    ("contract", lambda: sup.price(GBM, PUT)),
    ("level", lambda: sup.price(PUT, GBM, 100).confidence_interval(95)),
    ("not finite", lambda: sup.expectation(lambda h, c: h * math.nan, GBM, 1, 100)),
    ("one value a path", lambda: sup.expectation(lambda h, c: h[:3], GBM, 1, 100)),
    ("window runs to 2", lambda: sup.FloatingLookback("put", 1, window=(0.5, 2))),
    ("window must open before", lambda: sup.NoTouch(1, upper=1, window=(0.7, 0.3))),
    ("window must be a pair", lambda: sup.NoTouch(1, upper=1, window=0.5)),
    ("holds none", lambda: sup.NoTouch(1, upper=1, monitoring=2, window=(0.1, 0.4))),
    ("lower, upper or both", lambda: sup.OneTouch(1)),
    ("lower must be below", lambda: sup.OneTouch(1, lower=2, upper=1)),
    ("pay_at", lambda: sup.OneTouch(1, upper=1, pay_at="now")),
    ("payout is paid only", lambda: sup.European("call", 1, 1, payout=5)),
    ("past_count must be given", lambda: sup.Asian("call", 1, 1, 4, past_average=1)),
    ("past_time must be given", lambda: sup.AverageStrike("call", 1, past_average=1)),
    ("past_average must be given", lambda: sup.Asian("call", 1, 1, 4, past_count=2)),
    ("past_time does not fit", lambda: sup.Asian("call", 1, 1, 4, past_time=1, past_average=1)),
    ("past_count must be a whole", lambda: sup.Asian("call", 1, 1, 4, past_count=0.5)),
    ("times must be sorted", lambda: sup.Curve([1, 0.5], [0.1, 0.2])),
    ("none can be 0", lambda: sup.Curve([0, 0.5], [0.1, 0.2])),
    ("one value for each", lambda: sup.Curve([0.5, 1], [0.1])),
    ("volatility on a curve", lambda: sup.GBM(1, 0, sup.Curve([0.5, 1], [0.1, -0.1]))),
    ("cannot be a curve", lambda: sup.CEV(1, sup.Curve([0.5, 1], [0.1, 0.2]), 0.2, -1)),
    ("cash_dividends must map", lambda: sup.GBM(1, 0, 0.2, cash_dividends=4)),
    ("cash_dividends must not be", lambda: sup.GBM(1, 0, 0.2, cash_dividends={0.5: -4})),
    ("cash_dividends: a time", lambda: sup.GBM(1, 0, 0.2, cash_dividends={0: 4})),
    ("constant coefficients", lambda: sup.price(PUT, PAYING, 9, method="euler", steps=4)),
    ("constant coefficients", lambda: sup.sample_maximum_given(PAYING, 1, 100, 10)),
    ("constant coefficients", lambda: sup.sample_maximum(PAYING, 1, 10, 4, method="walk")),
    ("callable", lambda: sup.PathPayoff(1, 1)),
    ("on_dates needs dates", lambda: sup.price(sup.PathPayoff(lambda p: p.on_dates, 1), GBM)),
    ("one value a path", lambda: sup.price(sup.PathPayoff(lambda p: p.on_dates[:, 1:], 1, 3), GBM)),
    ("no reference", lambda: sup.reference_price(sup.PathPayoff(lambda p: p.high, 1), GBM)),
    ("close", lambda: market.survivor_drift(40, 20, 0.2, 1, lower=30)),
    ("spot", lambda: market.survivor_mean(GBM, 1, lower=120)),
]


@pytest.mark.parametrize(("cause", "call"), CASES)
def test_the_error_names_the_cause(cause, call):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_overflow_is_refused():
    with pytest.raises(ValueError, match="not finite"):
        sup.sample_maximum(sup.GBM(100, 50, 0.2), 100, 10)


@pytest.mark.parametrize(("typed", "hint"), [("heston", ""), ("mertn", "merton"), ("gmb", "gbm")])
def test_only_a_slip_draws_a_suggestion(typed, hint):
    with pytest.raises(ValueError, match="must be one of") as caught:
        choice("model", typed, ["gbm", "merton"])
    assert str(caught.value).partition("did you mean ")[2].strip("'?") == hint


def test_a_function_of_one_model_refuses_arrays():
    with pytest.raises(TypeError, match=r"^close must be a number, not \[50, 60\]$"):
        sup.market.survivor_drift(40, [50, 60], 0.5, 1.0, lower=30)
    with pytest.raises(TypeError, match="its spot is an array"):
        sup.sample_maximum(sup.GBM([90, 100], 0.05, 0.2), 1.0, 10)


def test_a_diffusion_of_time_and_state_is_explained():
    with pytest.raises(TypeError, match=r"^drift must be a function of the state alone.*\(t, s\)"):
        sup.Diffusion(1.0, lambda t, s: t - s, np.exp)
