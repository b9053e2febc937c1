"""The mixture's weights, and the jumps that are drawn from factors."""

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from checks import assert_mean, assert_probability, assert_uniform
from supremum.montecarlo.chi_square import chi_square
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.importance import Component, Mixture
from supremum.samplers.generators.compound_poisson import FACTORS, Jumps


@pytest.mark.parametrize("seed", range(6))
def test_any_defensive_mixture_is_unbiased_and_has_bounded_weights(seed):
    rng = np.random.default_rng(seed)
    far = [
        Component(rng.uniform(-6, 6, size), rng.uniform(0.65, 2, size), rng.uniform(2, 9))
        for size in rng.integers(1, 4, seed % 3 + 1)
    ]
    mixture = Mixture.of(far, rng.uniform(1, 2, len(far))).including(Component.at_origin(1, 1), 0.2)
    points = rng.random((4, 2**17))
    weight = mixture.transform(points, rng.uniform(-0.05, 0.05, 32), takes_exponential=True)
    assert weight.max() < 1.01 * (4 / np.sqrt(2 * np.pi)) * 2 / 0.2
    assert_mean(weight, 1)
    for z in points[:3]:
        assert_probability(z < -0.7, stats.norm.cdf(-0.7), weight)
    assert_probability(points[3] > 2, np.exp(-2), weight)


@pytest.mark.parametrize("degrees", [1, 2, 7, 300])
def test_chi_square_quantiles(degrees):
    z = np.linspace(-14, 14, 1001)
    exact = np.where(
        z < 0, stats.chi2.ppf(stats.norm.cdf(z), degrees), stats.chi2.isf(stats.norm.sf(z), degrees)
    )
    assert chi_square(np.full(z.size, degrees), z) == pytest.approx(exact, rel=2e-9, abs=0)


def kou_cdf(x):
    return np.where(x < 0, 0.7 * np.exp(4 * np.minimum(x, 0)), 1 - 0.3 * np.exp(-9 * np.abs(x)))


@pytest.mark.parametrize(
    ("model", "cdf"),
    [
        (sup.Merton(50, 0.02, 0.3, 1.7, -0.1, 0.25), stats.norm(-0.1, 0.25).cdf),
        (sup.Kou(50, 0.02, 0.3, 1.7, 0.3, 9, 4), kou_cdf),
    ],
)
def test_jumps_from_factors_are_a_compound_poisson_process(model, cdf):
    factors = np.random.default_rng(1).standard_normal((FACTORS, 200_000))
    edges, times, sizes = Jumps.from_factors(Driver.of(1, 1).stream(), model, 2.3, factors)
    counts = np.diff(edges)
    for k in range(9):
        assert_probability(counts == k, stats.poisson.pmf(k, 1.7 * 2.3))
    for count in 1, 2, 5:
        own = edges[:-1][counts == count, None] + np.arange(count)
        for rank in range(count):  # the order statistics of independent uniforms
            order = stats.beta(rank + 1, count - rank)
            assert_uniform(order.cdf(times[own[:, rank]] / 2.3))
            assert_uniform(order.cdf(np.sort(cdf(sizes[own]))[:, rank]))
            assert_uniform(cdf(sizes[own[:, rank]]))
