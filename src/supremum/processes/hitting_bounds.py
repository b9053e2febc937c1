r"""How far a path can go: a bound on the probability that Y reaches a level before the horizon.

For any :math:`\lambda > 0`, :math:`P(\tau_a \le T) \le e^{\lambda T} E e^{-\lambda \tau_a}`. The
expectation is :math:`\exp(-\int_0^a g)` where :math:`g' = 2 \lambda - 2 \alpha g - g^2`. Starting
from :math:`g = 0` reflects the path at its start, which can only hasten it.
"""

import math
from typing import NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.processes import Bessel, Gaussian, Lamperti, Process

_CELLS = 512
_CELLS_SHORT_OF_A_BOUNDARY = 8  # alpha is unbounded there
_LOST_FORWARD = 1e-7  # the share of the forward that a strict local martingale may lose
_LAMBDA_TIMES_HORIZON = np.geomspace(1.0, 1e7, 32)


class HittingBound(NamedTuple):
    """Levels, from zero outward, and a bound on the probability of reaching each."""

    levels: Array
    probabilities: Array
    boundary: float

    def level(self, probability: float) -> float:
        """Return the first level at most this likely to be reached, or else the last one."""
        return float(self.levels[min(int(np.sum(self.probabilities > probability)), _CELLS - 1)])


def reach(process: Lamperti, horizon: float, side: int, probability: float = 1e-30) -> HittingBound:
    """Look up (side 1) or down (side -1) until a level has this probability, or Y ends."""
    drift = float(process.alpha(process.typical_coordinate(horizon)))
    extent = 16 * math.sqrt(horizon) + max(side * drift, 0.0) * horizon
    undefined = side * math.inf  # the first level found at which the coefficients are not finite
    for _ in range(12):
        boundary = min(process.limits(extent)[side > 0], undefined, key=abs)
        if not boundary:  # the path starts there
            return HittingBound(np.zeros(_CELLS), np.ones(_CELLS), 0.0)
        end = min(extent, abs(boundary) * (1 - _CELLS_SHORT_OF_A_BOUNDARY / _CELLS))
        levels = side * np.linspace(0, end, _CELLS + 1)[1:]
        outward = side * process.alpha(levels)
        probabilities = np.exp(
            _log_bound(outward, end / _CELLS, _LAMBDA_TIMES_HORIZON / horizon, horizon)
        )
        broken = np.flatnonzero(~np.isfinite(outward) & (probabilities > probability))
        if broken.size and math.isinf(undefined) and broken[0] > _CELLS_SHORT_OF_A_BOUNDARY:
            undefined = levels[broken[0]]  # it does no harm if no path that matters goes there
            continue
        if broken.size:
            state = process.state(levels[broken[0]])
            raise ValueError(f"model: its drift or volatility is not finite near {state:.6g}")
        if probabilities[-1] <= probability or end < extent:
            return HittingBound(levels, probabilities, boundary)
        extent *= 2
    raise NoMethodError("model: its drift grows so fast that paths explode before the horizon")


@kernel
def _log_bound(alpha: Array, step: float, rates: Array, horizon: float) -> Array:
    bound = np.empty(alpha.size)
    g, exponent, best = np.zeros(rates.size), np.zeros(rates.size), 0.0
    for i in range(alpha.size):
        b = 1 + 2 * step * alpha[i]
        for k in range(rates.size):  # an implicit Euler step, which solves a quadratic
            c = g[k] + 2 * step * rates[k]
            root = math.sqrt(b * b + 4 * step * c)
            g[k] = 2 * c / (b + root) if b > 0 else (root - b) / (2 * step)
            exponent[k] -= step * g[k]
        for k in range(rates.size):
            if exponent[k] + rates[k] * horizon < best:
                best = exponent[k] + rates[k] * horizon
        bound[i] = best
    return bound


def infinity_is_near(process: Process, horizon: float) -> bool:
    """Return whether Y's range ends at an infinite state, near enough to matter to a mean.

    The state is then a strict local martingale, whose continuous maximum has an infinite mean.
    """
    if isinstance(process, Bessel):
        return (
            process.radial.beta > 0 and process.radial.probability_of_end(horizon) > _LOST_FORWARD
        )
    if process.exponent or isinstance(process, Gaussian) or not isinstance(process, Lamperti):
        return False
    way, scale = reach(process, horizon, 1), abs(process.spot) + process.volatility_at(process.spot)
    if math.isinf(way.boundary) or process.state(way.boundary) < 1e6 * scale:
        return False
    return bool(way.probabilities[-1] * process.state(way.levels[-1]) > 100 * _LOST_FORWARD * scale)
