"""The decision models that both sides solve, and exact values that neither side computes.

The evidence X starts at zero and follows dX = (drift - leak X) dt + dW until it meets a bound.
The peers' environment imports this file too, so it uses only NumPy.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

DRIFT, BOUND = 1.0, 1.2
STEP, END = 0.005, 2.0  # PyDDM's default times, at which every density is compared
TIMES = STEP * np.arange(1, round(END / STEP) + 1)
SIDES = np.array([[-1], [1]])
TRIALS = 1_000, 100_000  # in a likelihood
DRAWS = 100_000
_LATEST = 3.5  # under collapsing bounds, a decision takes longer with a probability below 1e-10
_ORDERS = 1.5, 2.5, 3  # the leading powers of the step in the trapezoid rule's error


class Decision(NamedTuple):
    """The bounds are plus and minus BOUND exp(-decay t) - slope t."""

    leak: float = 0.0
    decay: float = 0.0
    slope: float = 0.0

    def bound(self, t: np.ndarray) -> np.ndarray:
        return BOUND * np.exp(-self.decay * t) - self.slope * t

    def velocity(self, t: np.ndarray) -> np.ndarray:
        return -self.decay * BOUND * np.exp(-self.decay * t) - self.slope


CONSTANT = {"constant bounds": Decision(), "constant bounds, with a leak": Decision(leak=1.0)}
COLLAPSING = {
    "exponential collapse": Decision(decay=0.7),
    "linear collapse": Decision(slope=0.3),
}
MODELS = CONSTANT | COLLAPSING


def trials(n: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return plausible times, sides and drifts."""
    rng = np.random.default_rng(n)
    return 0.05 + rng.gamma(2, 0.5, n), rng.choice([-1, 1], n, p=[0.2, 0.8]), rng.normal(1, 0.5, n)


def likelihood_error(found: np.ndarray) -> float:
    """Return the largest error in the trials' log densities, by the method of images."""
    time, side, drift = trials(found.size)
    images = BOUND * (1 + 4 * np.arange(-12, 13)[:, None])
    driftless = (images * np.exp(-(images**2) / (2 * time))).sum(0) / np.sqrt(2 * np.pi * time**3)
    exact = np.log(driftless) + side * drift * BOUND - drift**2 * time / 2
    return float(np.abs(found - exact).max())


def _volterra(model: Decision, step: float, count: int) -> np.ndarray:
    """Solve the second-kind Volterra equations for the two densities, by the trapezoid rule."""
    t = step * np.arange(1, count + 1)
    bounds, velocities, leak = SIDES * model.bound(t), SIDES * model.velocity(t), model.leak
    kept = np.exp(-leak * t)
    pushed, variance = ((1 - kept) / leak, (1 - kept**2) / (2 * leak)) if leak else (t, t)

    def flux(k: int, start: np.ndarray, lags: slice) -> np.ndarray:
        """Return the kernel at each bound at time k, for free paths from earlier starts."""
        here, velocity = bounds[:, k, None, None], velocities[:, k, None, None]
        gap = here - start * kept[lags] - DRIFT * pushed[lags]
        normal = np.exp(-(gap**2) / (2 * variance[lags])) / np.sqrt(2 * np.pi * variance[lags])
        return SIDES[..., None] * (DRIFT - leak * here - velocity + gap / variance[lags]) * normal

    density = np.zeros((2, count))
    for k in range(count):
        density[:, k] = flux(k, np.zeros(1), slice(k, k + 1)).ravel()
        if k:
            earlier = flux(k, bounds[:, :k], slice(k - 1, None, -1)) * density[:, :k]
            density[:, k] -= step * earlier.sum(axis=(1, 2))
    return density


@cache
def _density(model: Decision, step: float, end: float) -> np.ndarray:
    """Return the density at each bound, by Richardson extrapolation."""
    found = [_volterra(model, step / k, round(end / step) * k)[:, k - 1 :: k] for k in (1, 2, 4, 8)]
    for order in _ORDERS:
        found = np.array(found)[1:] + np.diff(found, axis=0) / (2**order - 1)
    return found[0]


def density_error(model: Decision, found: np.ndarray) -> float:
    """Return the largest error at SIDES and TIMES, as a fraction of the density's peak."""
    exact = _density(model, STEP, END)
    return float(np.abs(found - exact).max() / exact.max())


def bias(model: Decision, times: np.ndarray) -> tuple[float, float]:
    """Return the relative error in the mean of some decision times, and its standard error."""
    step = 2 * STEP
    density = _density(model, step, _LATEST).sum(axis=0)
    exact = step**2 * density @ np.arange(1, density.size + 1)
    return float(times.mean() / exact - 1), float(times.std() / times.size**0.5 / exact)
