"""McLeish's approximation: cut [0, 1] into pieces, and draw each piece's high and low apart."""

import math
from typing import Any

import numpy as np

import supremum as sup
from supremum._quadrature import gauss, normal_density
from supremum.reference import corridor_chance, extremes_density, stay_chance


def _confined(start: Any, width: Any, time: float) -> Any:
    """Return the probability that driftless Brownian motion from `start` stays in (0, width)."""
    if time == 0:
        return 1.0
    odd = np.arange(1, 40, 2)[:, None]
    waves = odd * math.pi / width
    return np.sum(
        4 / (math.pi * odd) * np.sin(waves * start) * np.exp(-(waves**2) * time / 2), axis=0
    )


def same_piece_probability(pieces: int) -> float:
    """Return the probability that the high and the low fall in one piece, with no drift.

    Integrate over that piece's (L, H, C), by (5.32), the probability that the path before it and
    the path after it both stay between L and H.
    """
    x, w = gauss(np.array([0.0, 1.5, 4.0, 8.0]))
    rise, above, below = (grid.ravel() for grid in np.meshgrid(x, x / 2, x / 2))
    mass = 2 * np.prod(np.meshgrid(w, w / 2, w / 2), axis=0).ravel()  # a fall mirrors a rise
    mass *= extremes_density(-below, rise + above, rise)
    width = below + rise + above
    before, after = (
        [_confined(start, width, k) for k in range(pieces)] for start in (below, below + rise)
    )
    return float(sum(mass @ (before[k] * after[pieces - 1 - k] + 0 * mass) for k in range(pieces)))


def same_piece_draws(pieces: int, drift: float, n: int, **run: Any) -> Any:
    """Return, for n exact paths, whether the high and the low fell in one piece."""
    bars = sup.sample_ohlc(sup.BrownianMotion(drift=drift), 1 / pieces, n * pieces, **run)
    high, low, close = (values.reshape(n, pieces) for values in (bars.high, bars.low, bars.close))
    opens = close.cumsum(axis=1) - close
    return (opens + high).argmax(axis=1) == (opens + low).argmin(axis=1)


def approximate_probability(lower: float, upper: float, pieces: int) -> float:
    """Return P(lower < L, H < upper) as the approximation has it, by quadrature."""
    x, w = gauss(np.linspace(lower, upper, 5))

    def step(start: float) -> Any:
        high = stay_chance(x - start, -math.inf, upper - start, 1 / pieces)
        low = stay_chance(x - start, lower - start, math.inf, 1 / pieces)
        return w * normal_density(x - start, 1 / pieces) * high * low

    transfer = np.array([step(start) for start in x])
    return float((step(0.0) @ np.linalg.matrix_power(transfer, pieces - 1)).sum())


def largest_error(pieces: int) -> float:
    """Return its largest error over barriers from 0.1 to 1.5 on either side."""
    grid = np.arange(1, 16) / 10
    corridors = [(-a, b) for a in grid for b in grid if a <= b]
    return max(
        abs(approximate_probability(a, b, pieces) - corridor_chance(a, b, a, b))
        for a, b in corridors
    )
