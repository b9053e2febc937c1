"""What an informed user would write for a simulation: shifted Sobol nets, with NumPy and SciPy."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, pdtr
from scipy.stats import qmc

from jobs import MERTON, STOCK
from numpy_formulas import DISCOUNT, MERTON_DRIFT, call_between, step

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
    means = DISCOUNT * sums / size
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


def merton_european(strike: float) -> Payoff:
    """Given the number of jumps, the log return is normal."""
    counts = np.arange(30)
    below = pdtr(counts, MERTON.jump_rate)
    means = MERTON_DRIFT + MERTON.jump_mean * counts
    spreads = np.sqrt(MERTON.volatility**2 + MERTON.jump_volatility**2 * counts)

    def pays(u: np.ndarray) -> np.ndarray:
        jumps = np.searchsorted(below, u[:, 1])
        x = means[jumps] + spreads[jumps] * ndtri(u[:, 0])
        return np.maximum(MERTON.spot * np.exp(x) - strike, 0)

    return Payoff(2, pays)


def asian(strike: float, dates: int) -> Payoff:
    """By principal components, with the geometric average as a control."""
    t, (mean, spread) = np.arange(1, dates + 1) / dates, step(1)
    loadings = spread * _components(np.minimum.outer(t, t))
    deviation = spread * math.sqrt(np.minimum.outer(t, t).mean())
    known = call_between(mean * t.mean(), deviation, np.array(strike), -np.inf, np.inf)

    def pays(u: np.ndarray) -> np.ndarray:
        x = ndtri(u) @ loadings + mean * t
        both = STOCK.spot * np.array([np.exp(x).mean(axis=1), np.exp(x.mean(axis=1))])
        return known + np.subtract(*np.maximum(both - strike, 0))

    return Payoff(dates, pays)
