r"""A process as the solver needs it: :math:`dY = \alpha(Y) dt + \sqrt{v} dW`, and how far Y goes.

Between the process's breaks, neither :math:`\alpha` nor v depends on time.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.special import exprel

from supremum._checks import Array
from supremum.processes import Bessel, Gaussian, JumpDiffusion, Lamperti, Process
from supremum.reference.collocation.resolution import unconfirmed

_CELLS = np.linspace(0, 1, 129)  # of the way to a bound on the paths
_RATES = np.geomspace(1e-3, 1e3, 19)[:, None]  # of Chernoff's bound, against the best with no drift
_BESIDE = 1e-6  # the step of a difference in Y
_SHORT = 1e-3  # of a piece: short enough that no reversion underflows


class Coefficients(NamedTuple):
    """The drift as a function of Y, and the variance in unit time."""

    alpha: Callable[[Any], Any]
    variance: float = 1.0


def coefficients(process: Process, start: float, end: float) -> Coefficients:
    """Return the coefficients between two times that have no break between them."""
    diffusion = process.diffusion
    if isinstance(diffusion, Lamperti):
        return Coefficients(diffusion.alpha)
    start, span = (start + end) / 2, (end - start) * _SHORT
    gain, shift, std = (x[1] for x in diffusion.transitions(np.array([start, start + span])))
    if not std > 0:
        raise unconfirmed("the volatility is zero for a time")
    growth = math.log(gain)
    drift, slope = shift / (span * exprel(growth)), growth / span
    return Coefficients(lambda y: drift + slope * y, std**2 / (span * exprel(2 * growth)))


class Wall(NamedTuple):
    """The end of a Bessel process's range, near which the drift is ``strength / distance``."""

    side: int
    place: float
    strength: float
    is_reached: bool
    absorbs: bool


def wall_of(process: Process, sees_zero: bool) -> Wall | None:
    """Return the process's wall, if it has one. A level on it makes it absorb."""
    if not isinstance(process, Bessel):
        return None
    radial = process.radial
    is_reached = radial.order < 0
    absorbs = is_reached and (radial.absorbs or sees_zero)
    return Wall(-radial.side, -radial.side * radial.start, radial.order + 0.5, is_reached, absorbs)


def coordinate_of(process: Process, states: Array) -> Array:
    """Return Y at some levels. One that is missing, or that S cannot go under, is infinite."""
    is_real = np.isfinite(states) & ((states > 0) | (not process.is_positive))
    if is_real.all():
        return np.asarray(process.coordinate(states), float)
    y = np.where(states > 0, math.inf, -math.inf)
    if is_real.any():
        y[is_real] = process.coordinate(states[is_real])
    return y


def envelope(
    process: Process, start: float, end: float, anchors: list[float], stds: float
) -> list[float]:
    """Return the least and the greatest Y that the diffusion reaches between two times.

    It starts from zero, or from the `anchors` to which the levels have pushed it.
    """
    diffusion = process.diffusion
    if isinstance(diffusion, Gaussian):
        pull = max(-diffusion.slope, 0.0)
    else:
        y = diffusion.typical_coordinate(end)
        here, beside = diffusion.alpha(np.array([y, y + _BESIDE]))
        pull = max(here**2, abs(beside - here) / _BESIDE)
    stds = math.sqrt(stds**2 + 2 * math.log1p(pull * end))  # a path in a well has many attempts
    if not isinstance(diffusion, Gaussian):
        return [_furthest(diffusion, anchors[side > 0], side, end, stds) for side in (-1, 1)]
    gains, shifts, stds_of_steps = diffusion.transitions(np.array([start or end / 2, end]))
    mean = gains[1] * shifts[0] + shifts[1]
    std = math.hypot(gains[1] * stds_of_steps[0], stds_of_steps[1])
    room = stds * max(std, stds_of_steps[0])
    return [min(anchors[0], shifts[0], mean) - room, max(anchors[1], shifts[0], mean) + room]


def _furthest(process: Lamperti, start: float, side: int, time: float, stds: float) -> float:
    r"""Return where a bound on the probability of arrival falls to a normal tail's at `stds`.

    Its exponent is the largest :math:`\int (\sqrt{\alpha^2 + 2 \lambda} - \alpha) dy - \lambda t`.
    """
    extent, rates = 1.5 * stds * math.sqrt(time), _RATES * stds**2 / (2 * time)
    for _ in range(40):
        limit = process.limits(abs(start) + extent)[side > 0]
        room = min(extent, side * (limit - start))
        y = start + side * room * _CELLS
        outward = side * process.alpha((y[1:] + y[:-1]) / 2)
        slopes = np.sqrt(outward**2 + 2 * rates) - outward
        exponent = (slopes.cumsum(axis=1) * (room * _CELLS[1]) - rates * time).max(axis=0)
        if (beyond := np.flatnonzero(exponent > stds**2 / 2)).size:
            if beyond[0] > _CELLS.size // 8:
                return float(y[beyond[0] + 1])
            extent = room / 4
        elif not np.isfinite(exponent).all():
            break
        elif room < extent:
            return limit
        else:
            extent *= 2
    raise unconfirmed("the model's drift is not finite, or its paths explode")


def jump_reach(process: Process, time: float, stds: float, tilt: float) -> list[float]:
    """Return how far down and up the jumps can take Y. Those up are weighted by S to a power."""
    if not isinstance(process, JumpDiffusion) or not process.jumps.jump_rate:
        return [0.0, 0.0]
    jumps, probability = process.jumps, math.exp(-(stds**2) / 2)
    return [
        s * jumps.reach(time, s, probability, tilt * (s > 0)) / process.exponent for s in (-1, 1)
    ]
