import math

import numpy as np
import pytest
from scipy.stats import chi2, norm

import supremum as sup
from checks import Z, assert_estimate, assert_mean, assert_probability
from supremum.market import (
    pooled_survivor_drift,
    simulate_survivor_mean,
    survivor_drift,
    survivor_mean,
)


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


def survivors(n, volatility, horizon, upper, seed):
    """Return the closes of n funds from 40 that stay above 30. Their log drift is 0.05."""
    fund = sup.GBM(40, 0.05 + volatility**2 / 2, volatility)
    bars = sup.sample_ohlc(fund, horizon, 10 * n, rng=seed)
    return bars.close[(bars.low > 30) & (bars.high < upper)][:n].reshape(n)


@pytest.mark.parametrize("upper", [None, 100])
def test_one_fund_pooled_is_that_fund(upper):
    pooled, alone = (f(40, 48, 0.4, 2, 30, upper) for f in (pooled_survivor_drift, survivor_drift))
    for name in "log_drift", "std_error", "naive":
        assert getattr(pooled, name) == pytest.approx(getattr(alone, name), rel=1e-7)


def test_the_pooled_drift_against_the_likelihood_by_reflection():
    opens, closes, lowers = np.array([[40, 10, 100], [56, 9, 160], [30, 8, 50]])
    volatilities, years = np.array([[0.5, 0.15, 0.3], [1, 0.5, 4]])
    x, a, std = np.log(closes / opens), np.log(lowers / opens), volatilities * np.sqrt(years)

    def log_likelihood(drift):
        mean, image = drift * years, np.exp(2 * drift * a / volatilities**2)
        survival = norm.sf(a, mean, std) - image * norm.sf(-a, mean, std)
        return np.sum(norm.logpdf(x, mean, std) - np.log(survival))

    found = pooled_survivor_drift(opens, closes, volatilities, years, lowers, level=0.9)
    below, most, above = (log_likelihood(found.log_drift + h) for h in (-1e-4, 0, 1e-4))
    assert above - below == pytest.approx(0, abs=1e-10)
    assert found.std_error == pytest.approx(1e-4 / math.sqrt(2 * most - above - below), rel=1e-5)
    for end in found.low, found.high:
        assert 2 * (most - log_likelihood(end)) == pytest.approx(chi2.ppf(0.9, 1))
    assert found.low < found.log_drift < found.high
    assert found.naive == pytest.approx(
        np.sum(x / volatilities**2) / np.sum(years / volatilities**2)
    )


def test_the_pooled_interval_covers_for_unlike_funds():
    kinds = [(0.35, 2, np.inf), (0.25, 1.5, 60)]  # volatility, horizon and upper barrier
    closes = np.hstack([survivors(2000, *x, k).reshape(200, 10) for k, x in enumerate(kinds)])
    volatility, horizon, upper = np.repeat(kinds, 10, axis=0).T
    found = [
        pooled_survivor_drift(40, row, volatility, horizon, 30, upper, level=0.6) for row in closes
    ]
    assert_probability(np.array([each.low < 0.05 for each in found]), 0.8)
    assert_probability(np.array([each.high > 0.05 for each in found]), 0.8)


def test_many_survivors_give_the_true_drift():
    found = pooled_survivor_drift(40, survivors(20_000, 0.35, 2, np.inf, 1), 0.35, 2, 30)
    assert abs(found.log_drift - 0.05) < Z * found.std_error < (found.naive - 0.05) / 10


@pytest.mark.parametrize(
    ("message", "close", "volatility"),
    [
        ("fund 1: close must lie between", [50, 29], 0.3),
        ("fund 1: close must be finite", [50, np.nan], 0.3),
        ("fund 0: volatility must be positive", [50, 45], [0, 0.3]),
        ("volatility has the shape", [50, 45], [0.3, 0.3, 0.3]),
        ("close has the shape", [[50], [45]], 0.3),
        ("close has the shape", [], 0.3),
        ("so near a barrier", [30 + 1e-12], 0.3),
    ],
)
def test_bad_funds(message, close, volatility):
    with pytest.raises(ValueError, match=message):
        pooled_survivor_drift(40, close, volatility, 1, 30)
