r"""The first passage of Brownian motion with drift to one level or two, without drawing a path.

Taken alone, a level at the distance d is reached with probability :math:`p = e^{-2 |\mu| d}` if the
drift :math:`\mu` points away from it, and otherwise with p = 1. If it is reached, the time is
inverse Gaussian with mean :math:`d / |\mu|` and shape :math:`d^2`. With two levels, one is proposed
in proportion to its p, with such a time, and is accepted if the other was not reached before. So a
draw takes :math:`p_a + p_b \le 2` proposals on average, whatever the levels and the drift.

A path that reaches neither level has a close. That is proposed from the normal distribution, and
is accepted if its bridge stays inside. If a share q of the paths need one, each takes 1 / q
proposals, which is one for each draw on average.

Source: the inverse Gaussian variates are Michael, Schucany and Haas's (1976). The rejection step is
that of `bridges/hitting_times.py`.

Limits: the levels and the drift are constant in time, and the monitoring is continuous.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.stream import LANES, Stream, normal, normal_row, uniform, uniform_row
from supremum.samplers.bridges.extremum import crossing_exponent, larger_root
from supremum.samplers.bridges.hitting_times import comes_first
from supremum.samplers.bridges.two_barriers import stays_and_leaves


def write_passages(stream: Stream, times: Array, sides: np.ndarray, *terms: ArrayLike) -> None:
    """Draw the time and the side of each passage from zero; infinity and 0 if there is none.

    The terms are the drift, the lower level, the upper level and the horizon. Each is a number or
    has an entry for every draw. A level or the horizon may be infinite.
    """
    _passages(stream, times, sides, *_for_each(times.size, terms))


def surviving_closes(stream: Stream, n: int, *terms: ArrayLike) -> Array:
    """Draw Y at the horizon given that no level was reached. The terms are as above.

    At an infinite horizon it is the limit, which is infinite in the direction of the drift.
    """
    return _closes(stream, *_for_each(n, terms))


def _for_each(n: int, terms: tuple[ArrayLike, ...]) -> list[Array]:
    return [np.broadcast_to(np.asarray(x, float), n) for x in terms]


@kernel
def _closes(stream: Stream, drift: Array, lower: Array, upper: Array, horizon: Array) -> Array:
    closes = np.empty(drift.size)
    for i in range(drift.size):
        a, b, t = lower[i], upper[i], horizon[i]
        y, leaves = math.copysign(math.inf, drift[i]), 1.0
        while t < math.inf and uniform(stream) < leaves:
            y = drift[i] * t + math.sqrt(t) * normal(stream)
            if b - a < math.inf:
                leaves = stays_and_leaves(-a, y - a, t, b - a)[1]
            else:
                leaves = exp(
                    -min(crossing_exponent(0.0, y, t, b), crossing_exponent(0.0, -y, t, -a))
                )
        closes[i] = y
    return closes


@kernel
def _passages(
    stream: Stream,
    times: Array,
    sides: np.ndarray,
    drift: Array,
    lower: Array,
    upper: Array,
    horizon: Array,
) -> None:
    """Make a proposal in each lane. A draw keeps a lane until one of its proposals is accepted."""
    speed, ahead, behind = np.zeros(LANES), np.ones(LANES), np.ones(LANES)
    way, distance, time = np.ones(LANES), np.empty(LANES), np.empty(LANES)
    draw, is_rejected = np.empty(LANES, np.uint64), np.empty(LANES, np.int64)
    begun = waiting = 0
    while waiting or begun < times.size:
        used = min(LANES, waiting + times.size - begun)
        for i in range(waiting, used):
            draw[i] = begun + i - waiting
        begun, waiting = begun + used - waiting, 0
        for i in range(used):
            j = draw[i]
            speed[i], way[i] = abs(drift[j]), math.copysign(1.0, drift[j])
            ahead[i], behind[i] = (upper[j], -lower[j]) if way[i] > 0 else (-lower[j], upper[j])
        u = uniform_row(stream)
        for i in range(used):
            turns = _turns_back(speed[i], ahead[i], behind[i], u[i])
            distance[i], way[i] = (behind[i], -way[i]) if turns else (ahead[i], way[i])
        z, u = normal_row(stream), uniform_row(stream)
        for i in range(used):
            time[i] = _inverse_gaussian(speed[i], distance[i], z[i], u[i])
        u = uniform_row(stream)
        for i in range(used):
            is_rejected[i] = u[i] >= comes_first(distance[i], ahead[i] + behind[i], time[i])
        for i in range(used):
            j = draw[i]
            is_reached = (time[i] <= horizon[j]) & (time[i] < math.inf)
            times[j], sides[j] = time[i] if is_reached else math.inf, way[i] * is_reached
            draw[waiting], waiting = j, waiting + is_rejected[i]


@inline
def _turns_back(speed: float, ahead: float, behind: float, u: float) -> bool:
    """Return whether to propose the level that the drift points away from."""
    reached = exp(-2.0 * speed * behind) if behind < math.inf else 0.0
    return u * (1.0 + reached if ahead < math.inf else 1.0) < reached


@inline
def _inverse_gaussian(speed: float, distance: float, z: float, u: float) -> float:
    """Return a time of passage to one level, toward which the drift points or is zero."""
    shape = speed * distance
    root = larger_root(shape, z)
    is_early = u * (root + shape) <= root
    time = (distance * distance if is_early else root) / (root if is_early else speed * speed)
    return time if distance < math.inf else math.inf
