import numpy as np
import pytest
from scipy.stats import norm

import supremum as sup
from checks import assert_mean, assert_uniform

TIMES, N = np.array([0.0, 0.2, 0.25, 1.9]), 200_000


def test_gbm_has_independent_lognormal_steps():
    paths = sup.sample_paths(sup.GBM(30, 0.07, 0.45, 0.02), TIMES, N, rng=1)
    assert (paths[:, 0] == 30).all()
    dt = np.diff(TIMES)
    z = (np.diff(np.log(paths)) - (0.05 - 0.45**2 / 2) * dt) / (0.45 * np.sqrt(dt))
    for k in range(3):
        assert_uniform(norm.cdf(z[:, k]))
        assert_mean(z[:, k] * z[:, k - 1], 0)


def test_ornstein_uhlenbeck_marginals_and_covariance():
    paths = sup.sample_paths(sup.OrnsteinUhlenbeck(2, 1.3, -1, 0.6), TIMES[1:], N, rng=1)
    centred = paths - (-1 + 3 * np.exp(-1.3 * TIMES[1:]))
    variance = -0.36 * np.expm1(-2.6 * TIMES[1:]) / 2.6
    for k in range(3):
        assert_uniform(norm.cdf(centred[:, k] / np.sqrt(variance[k])))
    assert_mean(centred[:, 0] * centred[:, 2], variance[0] * np.exp(-1.3 * 1.7))


def test_correlated_assets():
    correlation = [[1, 0.6, -0.3], [0.6, 1, 0.1], [-0.3, 0.1, 1]]
    models = [sup.GBM(1, 0.02, 0.2), sup.BrownianMotion(0, 0, 2), sup.OrnsteinUhlenbeck(0, 3, 0, 1)]
    ends = sup.sample_correlated_paths(models, correlation, TIMES, N, rng=1)[:, -1]
    assert_mean(np.log(ends[:, 0]) * ends[:, 1], 0.6 * 0.2 * 2 * 1.9)
    assert_mean(np.log(ends[:, 0]) * ends[:, 2], -0.3 * 0.2 * -np.expm1(-3 * 1.9) / 3)


def test_a_singular_correlation_and_a_riskless_asset():
    models = [sup.BrownianMotion(), sup.BrownianMotion(), sup.GBM(1, 0.1, 0)]
    paths = sup.sample_correlated_paths(models, [[1, -1, 0], [-1, 1, 0], [0, 0, 1]], [2], 9, rng=1)
    assert paths[..., 0] == pytest.approx(-paths[..., 1], abs=1e-6)
    assert paths[..., 2] == pytest.approx(np.exp(0.2))
