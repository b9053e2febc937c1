"""The direct sampler of Brownian passages: the joint distribution of the time and the side."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from checks import assert_probability, assert_uniform
from supremum.montecarlo.driver import Driver
from supremum.reference.analytic.brownian import discounted_passage, exit_probability
from supremum.samplers.bridges.hitting_times import comes_first
from supremum.samplers.exits.brownian import write_passages

N = 200_001
CORRIDORS = [  # drift, lower, upper, horizon
    (0.0, -0.7, 0.9, 30.0),
    (0.6, -1.3, 0.4, 0.3),
    (-25.0, -2.0, 0.02, 0.5),
    (8.0, -0.05, 3.0, 0.4),
    (0.1, -40.0, 0.003, 700.0),
    (-1e-9, -0.01, 0.03, 5.0),
]


def side_probability(distance, other, drift, time):
    """Return P(leaves by this time, at the level to which the drift is measured), by images."""
    k = np.arange(-300, 301)
    images = np.abs(distance + 2 * k * (distance + other))
    tilts = np.exp(drift * distance - abs(drift) * images)
    return tilts * np.where(k < 0, -1, 1) @ discounted_passage(images, abs(drift), time)


def assert_joint_distribution(times, sides, drift, lower, upper, horizon):
    assert ((sides == 0) == np.isinf(times)).all()
    assert (times[sides != 0] <= horizon).all()
    last = min(horizon, 50 * (upper - lower) ** 2)
    quantiles = np.quantile(times[sides != 0], [0.001, *np.linspace(0.05, 0.95, 10), 0.999])
    for time in *quantiles, last:
        up = side_probability(upper, -lower, drift, time)
        down = exit_probability(0.0, lower, upper, drift, time) - up
        assert_probability((sides == 1) & (times <= time), np.clip(up, 0, 1))
        assert_probability((sides == -1) & (times <= time), np.clip(down, 0, 1))


@pytest.mark.parametrize(("drift", "lower", "upper", "horizon"), CORRIDORS)
@pytest.mark.parametrize("is_geometric", [False, True])
def test_two_levels(drift, lower, upper, horizon, is_geometric):
    sigma, levels = 0.3, 0.3 * np.array([lower, upper])
    if is_geometric:
        model, levels = sup.GBM(7, 0, sigma, -sigma * drift - sigma**2 / 2), 7 * np.exp(levels)
    else:
        model, levels = sup.BrownianMotion(7, sigma * drift, sigma), 7 + levels
    found = sup.sample_passage(model, horizon, N, lower=levels[0], upper=levels[1], rng=1)
    assert_joint_distribution(found.time, found.side, drift, lower, upper, horizon)


def draw(n, *terms):
    times, sides = np.empty(n), np.empty(n, np.int64)
    write_passages(Driver.of(2, 1).stream(), times, sides, *terms)
    return times, sides


def test_each_draw_may_have_its_own_terms():
    cases = [*CORRIDORS, (1.5, -0.2, 1.1, math.inf)]
    times, sides = draw(len(cases) * 50_000, *np.tile(cases, (50_000, 1)).T)
    for k, case in enumerate(cases):
        assert_joint_distribution(times[k :: len(cases)], sides[k :: len(cases)], *case)


@pytest.mark.parametrize("drift", [-0.4, 0.0, 3.0, 1e7])
@pytest.mark.parametrize("side", [1, -1])
def test_one_level_with_no_horizon(drift, side):
    levels = (-math.inf, 1.7) if side > 0 else (-1.7, math.inf)
    times, sides = draw(N, side * drift, *levels, math.inf)
    assert (sides == side * np.isfinite(times)).all()
    assert_probability(sides != 0, math.exp(2 * min(drift, 0) * 1.7))
    reached = times[sides != 0]
    if drift:
        assert_uniform(stats.invgauss.cdf(reached, 1 / (1.7 * abs(drift)), scale=1.7**2))
    else:
        assert_uniform(stats.levy.cdf(reached, scale=1.7**2))


@pytest.mark.parametrize("share", [1e-4, 0.3, 0.5, 0.97])
def test_both_series_of_the_acceptance_probability(share):
    width, k = 1.9, np.arange(-60, 61)
    images = (share + 2 * k) * width
    for time in width**2 * np.array([0.01, 0.2, 0.499, 0.501, 1.5, 9.0]):
        terms = images / images[60] * np.exp((images[60] ** 2 - images**2) / (2 * time))
        assert comes_first(images[60], width, time) == pytest.approx(terms.sum(), abs=1e-14 / share)
