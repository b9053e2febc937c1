"""The walk after its first date, for first-step conditioning (`first_step.py`).

It gives the walk's maximum, minimum and last value, and the time of each.
"""

import math
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.stream import Stream
from supremum.samplers.discrete.stick_breaking import NO_JUMPS, maxima_given_terminal


class RemainingWalk(NamedTuple):
    """The walk from the first date on: its extremes over the dates, and its last value."""

    top: Array
    bottom: Array
    last: Array


@kernel
def by_walking(shocks: Array, times: Array, drift: float, dates: int) -> tuple[Array, Array]:
    """Return the rows of a `RemainingWalk`, and the time of each."""
    n = shocks.shape[1]
    found, when = np.zeros((3, n)), np.zeros((3, n))
    top, bottom, y, at_top, at_bottom = found[0], found[1], found[2], when[0], when[1]
    for k in range(times.size):
        t, row = times[k], shocks[k]
        dt = t - (times[k - 1] if k else 0.0)
        shift, std = drift * dt, math.sqrt(dt)
        for i in range(n):
            y[i] += shift + std * row[i]
        if k < dates:
            for i in range(n):
                at_top[i], top[i] = t if y[i] > top[i] else at_top[i], max(top[i], y[i])
            for i in range(n):
                at_bottom[i] = t if y[i] < bottom[i] else at_bottom[i]
                bottom[i] = min(bottom[i], y[i])
    when[2] = times[-1]
    return found, when


def by_sticks(
    stream: Stream, last: Array, time: float, steps: int, side: int
) -> tuple[Array, Array]:
    """Return the same by stick-breaking, given the last value. The other extreme is left at 0."""
    found, when, row = np.zeros((3, last.size)), np.zeros((3, last.size)), int(side < 0)
    top, when[row], _ = maxima_given_terminal(stream, side * last, time, steps, NO_JUMPS)
    found[row], found[2], when[2] = side * top, last, time
    return found, when
