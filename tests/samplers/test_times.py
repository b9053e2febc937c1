"""When things happen: first passages and the times of extremes, against their whole laws."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from cases import CURVES
from checks import assert_probability, assert_same_law, assert_uniform, numpy_walk

N = 100_000


@pytest.mark.parametrize("side", [1, -1])
def test_one_level_is_inverse_gaussian(side):
    model = sup.BrownianMotion(2.0, side * 0.6, 1.3)
    level = {"upper" if side > 0 else "lower": 2 + side * 1.1}
    found = sup.sample_passage(model, 2.5, N, **level, rng=1)
    shape = (1.1 / 1.3) ** 2
    law, hit = stats.invgauss(1.1 / 0.6 / shape, scale=shape), np.isfinite(found.time)
    assert_probability(hit, law.cdf(2.5))
    assert_uniform(law.cdf(found.time[hit]) / law.cdf(2.5))
    assert (found.side == side * hit).all()


@pytest.mark.parametrize("horizon", [0.4, 9.0])
def test_two_levels_follow_the_sine_series(horizon):
    drift, sigma, below, above = -0.5, 0.8, 0.7, 0.4
    model = sup.BrownianMotion(0, drift, sigma)
    found = sup.sample_passage(model, horizon, N, lower=-below, upper=above, rng=2)
    mu, width, k = drift / sigma, (below + above) / sigma, np.arange(1, 400)
    rates = mu**2 / 2 + (k * math.pi / width) ** 2 / 2
    for side, distance in (1, above / sigma), (-1, below / sigma):
        ever = math.sinh(mu * (width - distance)) / math.sinh(mu * width)
        modes = math.pi / width**2 * k * np.sin(k * math.pi * distance / width) / rates
        for time in horizon * np.array([0.02, 0.1, 0.3, 1]):
            exact = math.exp(side * mu * distance) * (ever - modes @ np.exp(-rates * time))
            assert_probability((found.side == side) & (found.time <= time), max(exact, 0))


def test_the_time_of_the_maximum_is_arcsine_and_splits_the_path():
    draws = sup.sample_maximum(sup.BrownianMotion(1, 0, 0.6), 2.3, N, with_time=True, rng=3)
    assert_uniform(stats.arcsine.cdf(draws.time / 2.3))
    # Given that time, the rise and the fall are Rayleigh.
    assert_uniform(stats.rayleigh.cdf((draws.extreme - 1) / (0.6 * np.sqrt(draws.time))))
    assert_uniform(
        stats.rayleigh.cdf((draws.extreme - draws.terminal) / (0.6 * np.sqrt(2.3 - draws.time)))
    )


def test_with_a_drift_the_minimum_comes_as_its_density_says():
    mu, horizon = 0.9, 1.8
    draws = sup.sample_minimum(sup.BrownianMotion(0, mu * 2, 2), horizon, N, with_time=True, rng=4)

    def half(t, m):
        return stats.norm.pdf(m * np.sqrt(t)) / np.sqrt(t) + m * stats.norm.cdf(m * np.sqrt(t))

    angles = (np.arange(20_000) + 0.5) / 20_000 * math.pi / 2
    times = horizon * np.sin(angles) ** 2
    density = 2 * half(times, -mu) * half(horizon - times, mu) * horizon * np.sin(2 * angles)
    assert_uniform(np.interp(draws.time, times, np.cumsum(density) * math.pi / 2 / 20_000))


def test_on_dates_both_agree_with_a_plain_walk():
    dates, model = np.array([0.2, 0.5, 0.6, 1.4]), sup.BrownianMotion(1, 0.4, 0.9)
    walk, times = numpy_walk(1, 0.4, 0.9, dates, N, 5), np.append(0, dates)
    draws = sup.sample_maximum(model, 1.5, N, dates, with_time=True, rng=6)
    assert_same_law(draws.time, times[walk.argmax(axis=1)])
    found = sup.sample_passage(model, 1.5, N, dates, lower=0.6, upper=1.5, rng=7)
    outside = (walk <= 0.6) | (walk >= 1.5)
    plain = np.where(outside.any(axis=1), times[outside.argmax(axis=1)], 9)
    assert_same_law(np.minimum(found.time, 9), plain)


def test_under_curves_and_dividends():
    model = sup.GBM(100, **CURVES, cash_dividends={0.35: 9, 1.0: 9})
    found = sup.sample_passage(model, 1.0, N, lower=80, upper=135, rng=8)
    for time in 0.1, 0.349, 0.35, 0.8, 1.0:
        exact = sup.reference_price(sup.OneTouch(time, lower=80, upper=135), model)
        assert_probability(found.time <= time + 1e-12, exact / model.until(1).discount(time))


def test_what_is_certain():
    still = sup.BrownianMotion(1, -2, 0)
    assert sup.sample_passage(still, 1, 2, lower=0).time == pytest.approx([0.5, 0.5])
    assert sup.sample_passage(still, 1, 2, lower=0, upper=5).side.tolist() == [-1, -1]
    assert sup.sample_passage(sup.BrownianMotion(), 1, 1, upper=0).time.tolist() == [0]
    assert sup.sample_minimum(still, 3, 1, with_time=True).time.tolist() == [3]
