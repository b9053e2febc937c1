"""Each sampler's whole distribution against its `cdf`, on seeded random models and levels."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from random_terms import MODELS, pick, random_model, with_curves_and_dividends
from supremum.distributions import Maximum, Minimum, PassageTime, Range

N = 20_000
STRIDE = N // 200  # the empirical cdf rises by far less than its error between the points compared
LEVEL = 1e-5  # of each comparison, so that all of them pass together 999 times in 1,000


def assert_follow(draws, cdf, n=N):
    """Compare draws with a cdf at their percentiles, and just before each, which allows for atoms.

    The draws may be a part of a sample of n. With atoms, Kolmogorov's bound is conservative.
    """
    draws = np.sort(draws[np.isfinite(draws)])
    x = np.unique(draws[STRIDE // 2 :: STRIDE])
    x = np.append(x, x - 1e-9 * np.abs(x))
    gaps = cdf(x) - np.searchsorted(draws, x, side="right") / n
    assert np.abs(gaps).max(initial=0) < stats.kstwo.isf(LEVEL, n)


def random_case(name, label):
    rng = np.random.default_rng([*name.encode(), *label.encode()])
    horizon = rng.uniform(0.2, 2.5)
    if name == "curves":
        return with_curves_and_dividends(random_model("gbm", rng), horizon, rng), horizon, rng
    return random_model(name, rng), horizon, rng


@pytest.mark.parametrize("monitoring", ["continuous", "dates"])
@pytest.mark.parametrize("kind", [Maximum, Minimum])
@pytest.mark.parametrize("name", [*MODELS, "curves"])
def test_extremes(name, kind, monitoring):
    model, horizon, rng = random_case(name, kind.__name__ + monitoring)
    dates = pick(rng, int(rng.integers(2, 20)), horizon * np.array([0.2, 0.35, 0.9]))
    dates = dates if monitoring == "dates" else None
    sample = sup.sample_maximum if kind is Maximum else sup.sample_minimum
    draws = sample(model, horizon, N, dates, rng=rng).extreme
    draws[np.isclose(draws, 100, rtol=1e-12)] = 100  # a coordinate may round the atom at the spot
    assert_follow(draws, kind(model, horizon, dates))


@pytest.mark.parametrize("name", ["gbm", "brownian"])
def test_ranges_and_extremes_given_the_close(name):
    model, horizon, rng = random_case(name, "range")
    bars = sup.sample_ohlc(model, horizon, N, rng=rng)
    spread = bars.high / bars.low if name == "gbm" else bars.high - bars.low
    assert stats.kstest(spread, Range(model, horizon)).pvalue > LEVEL
    for kind, sample, own in (
        (Maximum, sup.sample_maximum_given, bars.high),
        (Minimum, sup.sample_minimum_given, bars.low),
    ):
        given = kind(model, horizon, terminal=bars.close)
        for draws in own, sample(model, horizon, bars.close, rng=rng):
            assert stats.kstest(given.cdf(draws), "uniform").pvalue > LEVEL


@pytest.mark.parametrize("shape", ["constant", "stepped", "smooth"])
@pytest.mark.parametrize("name", [*MODELS, "curves"])
def test_passages(name, shape):
    model, horizon, rng = random_case(name, shape)
    spread = min(float(model.volatility_at(100.0)) / 100 * horizon**0.5, 0.5)

    def level(side):
        gap, speed = side * spread * rng.uniform(0.4, 1.2), rng.uniform(-0.4, 0.9) / horizon
        if shape == "stepped":
            return sup.Curve(
                [0.4 * horizon, horizon], 100 * np.exp([gap, gap * (1 - speed * horizon)])
            )
        if shape == "smooth":
            return lambda t: 100 * np.exp(gap * (0.2 + 0.8 * np.exp(-speed * t)))
        return 100 * math.exp(gap)

    sides = pick(rng, [-1], [1], [-1, 1], [-1, 1])
    levels = {"upper" if side > 0 else "lower": level(side) for side in sides}
    draws, distribution = (
        sup.sample_passage(model, horizon, N, **levels, rng=rng),
        PassageTime(model, **levels),
    )
    for side in sides:
        assert_follow(
            draws.time[draws.side == side], lambda t, side=side: distribution.cdf(t, side)
        )
    assert stats.binomtest(int((draws.side == 0).sum()), N, distribution.sf(horizon)).pvalue > LEVEL


@pytest.mark.parametrize(
    "distribution",
    [
        PassageTime(sup.GBM(100, 0.08, 0.2), lower=80),
        PassageTime(sup.OrnsteinUhlenbeck(0, 1.5, 0.3, 0.5), -0.4, 0.7),
        PassageTime(sup.BrownianMotion(0, 0.5, 0.8), lambda t: 0.4 * t - 1, lambda t: 1 - 0.4 * t),
    ],
)
def test_passages_with_no_horizon(distribution):
    draws = distribution.rvs(N, rng=1)
    assert_follow(draws, distribution)
    assert (
        stats.binomtest(int(np.isfinite(draws).sum()), N, distribution.probability()).pvalue > LEVEL
    )
