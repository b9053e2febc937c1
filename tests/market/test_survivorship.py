import math

import numpy as np
import pytest

import supremum as sup
from checks import assert_estimate, assert_mean, assert_probability
from supremum.market import simulate_survivor_mean, survivor_drift, survivor_mean


def test_figure_5_10_ends():
    """The values are from a quadrature of McLeish's (5.35)."""
    for volatility, exact in (0.2, 56.397), (0.5, 70.151), (0.8, 99.144):
        fund = sup.GBM(40, math.log(56.25 / 40), volatility)
        assert survivor_mean(fund, 1, 30) == pytest.approx(exact, abs=5e-4)


@pytest.mark.parametrize("upper", [None, 70])
@pytest.mark.parametrize("model", [sup.GBM(40, 0.1, 0.3), sup.BrownianMotion(40, -3, 9)])
def test_survivor_mean_against_bars_that_survive(model, upper):
    bars = sup.sample_ohlc(model, 2.5, 200_000, rng=1)
    exact = survivor_mean(model, 2.5, 30, upper)
    assert_mean(bars.close[(bars.low > 30) & (bars.high < (upper or np.inf))], exact)
    assert_estimate(simulate_survivor_mean(model, 2.5, 200_000, 30, upper, rng=2), exact)


def test_survivors_of_a_mean_reverting_fund():
    model = sup.OrnsteinUhlenbeck(40, 0.7, 45, 8)
    estimate = simulate_survivor_mean(model, 2, 200_000, 30, rng=1)
    assert_estimate(estimate, survivor_mean(model, 2, 30), 1e-5)


@pytest.mark.parametrize("upper", [None, 90])
def test_the_drift_interval_covers(upper):
    bars = sup.sample_ohlc(sup.GBM(40, 0.1 + 0.35**2 / 2, 0.35), 2, 700, rng=1)
    closes = bars.close[(bars.low > 30) & (bars.high < (upper or np.inf))][:200]
    found = [survivor_drift(40, close, 0.35, 2, 30, upper, level=0.6) for close in closes]
    assert_probability(np.array([each.low < 0.1 for each in found]), 0.8)
    assert_probability(np.array([each.high > 0.1 for each in found]), 0.8)


def test_a_remote_barrier_leaves_the_naive_drift():
    found = survivor_drift(40, 55, 0.2, 4, lower=0.01)
    assert (found.log_drift, found.std_error) == pytest.approx((math.log(55 / 40) / 4, 0.1))
