"""Statistical assertions, in standard errors, and the independent values that tests share."""

import numpy as np
from scipy.stats import ks_2samp, norm

Z = 4.5  # one false alarm in 150,000 comparisons


def assert_mean(values, exact):
    values = np.asarray(values, dtype=float)
    std_error = values.std() / np.sqrt(values.size)
    assert abs(values.mean() - exact) <= Z * std_error + 1e-12, (values.mean(), exact, std_error)


def assert_estimate(estimate, exact, accuracy=1e-7, scale=0.0):
    """Allow for Student's wider tails, and for the exact value's accuracy relative to a scale."""
    low, high = estimate.confidence_interval(1 - 2 * norm.sf(Z))
    slack = accuracy * max(abs(exact), scale) + 1e-12
    assert low - slack <= exact <= high + slack, (estimate, exact)


def assert_probability(events, probability, weight=None):
    if weight is not None:
        return assert_mean(events * weight, probability)
    std_error = np.sqrt(probability * (1 - probability) / events.size)
    assert abs(events.mean() - probability) <= Z * std_error + 2 / events.size, (
        events.mean(),
        probability,
    )


def assert_uniform(values):
    """Kolmogorov's statistic, at the same level as Z."""
    steps = (np.arange(values.size) + 0.5) / values.size
    assert np.abs(np.sort(values) - steps).max() * np.sqrt(values.size) < 2.5


def assert_same_law(first, second):
    assert ks_2samp(first, second).pvalue > 2 * norm.sf(Z)


def numpy_walk(start, drift, volatility, times, n, seed):
    """Brownian paths from NumPy alone, with the start as their first column."""
    dt = np.diff(times, prepend=0.0)
    steps = np.random.default_rng(seed).normal(drift * dt, volatility * np.sqrt(dt), (n, dt.size))
    return start + np.hstack([np.zeros((n, 1)), steps.cumsum(axis=1)])


def maximum_and_close_cdf(high, close, drift, volatility, horizon):
    """P(H <= high, C <= close) from zero, by the reflection principle."""
    close, spread = np.minimum(close, high), volatility * np.sqrt(horizon)
    image = np.exp(2 * drift * high / volatility**2)
    return norm.cdf(close, drift * horizon, spread) - image * norm.cdf(
        close - 2 * high, drift * horizon, spread
    )
