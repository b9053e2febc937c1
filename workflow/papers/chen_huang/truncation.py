"""Theorem 3: the bias of Table 3's lookback put when phi is held constant beyond +-U.

The bias is soon far below the noise of a price. So both methods here find it as a difference on
common paths, and keep their relative accuracy however small it is.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.integrate import simpson

import supremum as sup

_WIDENING = 2.5  # of the close's deviation, so that enough paths pass the furthest level
_POINTS = 12  # Poisson points a path, on average; any number is unbiased
_NODES = 160  # on each side of zero


def phi(model: sup.OrnsteinUhlenbeck, y: Any, level: Any = math.inf) -> Any:
    """Return Theorem 1's phi, truncated as in equation (7)."""
    return (model.alpha(np.clip(y, -level, level)) ** 2 + model.linear_drift[1]) / 2


def end_weight(model: sup.OrnsteinUhlenbeck, horizon: float, y: Any) -> Any:
    """Return Theorem 1's exp(A(y)), discounted."""
    a, b = model.linear_drift
    return np.exp(a * y + b * y * y / 2 - model.rate * horizon)


def simulated_errors(
    model: sup.OrnsteinUhlenbeck, horizon: float, levels: Sequence[float], n: int, rng: Any
) -> Any:
    """Return n unbiased values of the bias, in a row for each level."""
    z, counts = _WIDENING * rng.standard_normal(n), rng.poisson(_POINTS, n)
    end, cuts = math.sqrt(horizon) * z, np.array([*levels, math.inf])[:, None]
    left, y, top, products = np.full(n, horizon), np.zeros(n), np.zeros(n), np.ones((len(cuts), n))
    for k in range(counts.max() + 1):  # on to the next Poisson time, or to the horizon
        is_point = k < counts
        part = np.where(is_point, 1 - rng.random(n) ** (1 / (counts - k).clip(1)), 1)
        dt = part * left
        rise = part * (end - y) + np.sqrt(dt * (1 - part)) * rng.standard_normal(n)
        top = np.maximum(top, y + (rise + np.sqrt(rise**2 + 2 * dt * rng.exponential(size=n))) / 2)
        left, y = left - dt, y + rise
        products[:, is_point] *= 1 - phi(model, y[is_point], cuts) * horizon / _POINTS
    weight = end_weight(model, horizon, end) * _WIDENING * np.exp(z * z * (_WIDENING**-2 - 1) / 2)
    return (products[:-1] - products[-1]) * weight * model.volatility * (top - end)


def truncation_error(model: sup.OrnsteinUhlenbeck, horizon: float, level: float) -> float:
    """Return the bias by the Feynman-Kac equation, on a trinomial lattice, to about 0.1%."""
    step = 8 * math.sqrt(horizon) / _NODES
    steps = round(3 * horizon / step**2)  # the ratio at which the lattice is of fourth order
    y = step * np.arange(-_NODES, _NODES + 1)
    barriers = y[_NODES::2]
    whole, cut = (np.exp(-phi(model, y, u) * horizon / steps / 2) for u in (math.inf, level))
    below = y < barriers[:, None]

    def killed(mass: Any, excess: Any) -> tuple[Any, Any]:
        return whole * mass, cut * excess + (cut - whole) * mass

    def spread(mass: Any) -> Any:
        return below * (np.roll(mass, 1, 1) + 4 * mass + np.roll(mass, -1, 1)) / 6

    # A row for each barrier: the paths that stay under it, and what truncation adds to their mass.
    mass, excess = 1.0 * below * (y == 0), 0.0 * below
    for _ in range(steps):
        mass, excess = killed(*map(spread, killed(mass, excess)))
    excess *= end_weight(model, horizon, y)
    crossed = excess[-1].sum() - excess.sum(axis=1)
    return model.volatility * (simpson(crossed, x=barriers) - excess[-1] @ y)
