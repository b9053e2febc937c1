"""What an informed user would write for a simulation: shifted Sobol nets, with NumPy and SciPy."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from jobs import STOCK
from numpy_recursions import call_between, step

SHIFTS, _CHUNK = 16, 2**17  # values, to stay in the cache


class Payoff(NamedTuple):
    dimensions: int
    of_uniforms: Callable[[np.ndarray], np.ndarray]


@cache
def net(dimensions: int, size: int) -> np.ndarray:
    return qmc.Sobol(dimensions, scramble=False, bits=32).random(size)


def estimate(payoff: Payoff, size: int, seed: int) -> tuple[float, float]:
    """Return the price and its standard error. The net is kept from run to run."""
    points, rows = net(payoff.dimensions, size), max(1, _CHUNK // payoff.dimensions)
    shifts = np.random.default_rng(seed).random((SHIFTS, 1, payoff.dimensions))
    sums, together = np.zeros(SHIFTS), max(1, rows // size)
    for first in range(0, SHIFTS, together):
        for start in range(0, size, rows):
            u = points[start : start + rows] + shifts[first : first + together]
            u -= u >= 1
            values = payoff.of_uniforms(u.reshape(-1, payoff.dimensions))
            sums[first : first + together] += values.reshape(len(u), -1).sum(axis=1)
    means = math.exp(-STOCK.rate) * sums / size
    return means.mean(), means.std(ddof=1) / math.sqrt(SHIFTS)


def _components(covariance: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(values.clip(0)))[:, ::-1].T.copy()


def continuous_barrier(strike: float, lower: float) -> Payoff:
    (mean, spread), level = step(1), math.log(lower / STOCK.spot)

    def pays(u: np.ndarray) -> np.ndarray:
        x = mean + spread * ndtri(u[:, 0])
        stays = -np.expm1(2 * level * np.maximum(x - level, 0) / spread**2)
        return stays * np.maximum(STOCK.spot * np.exp(x) - strike, 0)

    return Payoff(1, pays)


def continuous_lookback() -> Payoff:
    mean, spread = step(1)

    def pays(u: np.ndarray) -> np.ndarray:
        x = mean + spread * ndtri(u[:, 0])
        top = (x + np.sqrt(x * x - 2 * spread**2 * np.log(u[:, 1]))) / 2
        return STOCK.spot * (np.exp(top) - np.exp(x))

    return Payoff(2, pays)


def _walk(dates: int) -> Callable[[np.ndarray], np.ndarray]:
    """Return log returns by principal components."""
    t, (mean, spread) = np.arange(1, dates + 1) / dates, step(1)
    loadings = spread * _components(np.minimum.outer(t, t))
    return lambda u: ndtri(u) @ loadings + mean * t


def lookback(dates: int) -> Payoff:
    walk = _walk(dates)

    def pays(u: np.ndarray) -> np.ndarray:
        x = walk(u)
        return STOCK.spot * (np.exp(x.max(axis=1, initial=0)) - np.exp(x[:, -1]))

    return Payoff(dates, pays)


def asian(strike: float, dates: int) -> Payoff:
    """With the geometric average as a control."""
    walk, t, (mean, spread) = _walk(dates), np.arange(1, dates + 1) / dates, step(1)
    deviation = spread * math.sqrt(np.minimum.outer(t, t).mean())
    known = call_between(mean * t.mean(), deviation, np.array(strike), -np.inf, np.inf)

    def pays(u: np.ndarray) -> np.ndarray:
        x = walk(u)
        both = STOCK.spot * np.array([np.exp(x).mean(axis=1), np.exp(x.mean(axis=1))])
        return known + np.subtract(*np.maximum(both - strike, 0))

    return Payoff(dates, pays)


def knock_out(strike: float, lower: float, upper: float, dates: int) -> Payoff:
    """Draw the bridge, and integrate the close exactly between the cuts that it sets."""
    t, (mean, spread) = np.arange(1, dates + 1) / dates, step(1)
    loadings = spread * _components(np.minimum.outer(t, t) - np.outer(t, t))[:-1] / t
    low, high = np.log(np.array([lower, upper]).clip(1e-300) / STOCK.spot)

    def pays(u: np.ndarray) -> np.ndarray:
        bridge = ndtri(u) @ loadings
        least = (low / t - bridge).max(axis=1) if lower else -np.inf
        most = (high / t - bridge).min(axis=1) if upper < np.inf else np.inf
        return call_between(np.array(mean), spread, np.array(strike), least, most)

    return Payoff(dates - 1, pays)
