"""The plain random walk, which visits every date.

.. math:: Y_k = g_k Y_{k-1} + m_k + s_k Z_k,

where the Z are standard normals, and `Gaussian.transitions` gives g, m and s.

Source: Sigman, section 1.

Limits: it is exact only for Gaussian transitions, and its cost is linear in the number of dates.
"""

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import LANES, Stream, normal_row, store
from supremum.processes import Gaussian, Process
from supremum.samplers.draws import Block, Sampler
from supremum.schedule import Schedule

# The continuity correction, -zeta(1/2) / sqrt(2 pi): discrete monitoring moves a barrier out by
# this many standard deviations of a step (Broadie, Glasserman and Kou, 1997).
CONTINUITY_CORRECTION = 0.5826
_RUIN = -1e9  # the log price of a path at zero: finite, so that it still has bridges


def walk(process: Gaussian, schedule: Schedule, side: int) -> Sampler:
    """Set up the walk of the model's coordinate, which keeps no path."""
    growth, shift, std = process.transitions(schedule.knots)
    steps = np.column_stack([growth, side * shift, std, np.zeros_like(std)])

    def draw(stream: Stream, n: int) -> Block:
        top, end = running_maximum(stream, n, 0.0, steps, schedule.size)
        return Block(process.state(side * top), process.state(side * end), 1.0, len(steps))

    return Sampler(draw, max(LANES, block_size(steps=len(steps))))


def with_dividends(
    process: Process, shocks: Array, steps: tuple[Array, ...], dividends: Array
) -> tuple[Array, Array]:
    """Overwrite standard normals, and return Y at each knot before its dividend and after."""
    ends = accumulate(shocks, *steps)
    if not dividends.any():
        return ends, ends
    values = ends.copy()
    for k in np.flatnonzero(dividends):
        after = np.maximum(
            process.coordinate(process.state(ends[k]) - dividends[k]), _RUIN / process.exponent
        )
        change = after - ends[k]  # later steps are independent of the level, so they move with it
        ends[k + 1 :] += change
        values[k:] += change
    return ends, values


@kernel
def running_maximum(
    stream: Stream, n: int, start: float, steps: Array, monitored: int
) -> tuple[Array, Array]:
    """Move x to ``a x + b + (c + d x) Z`` for each row (a, b, c, d) of `steps`.

    Return the maximum over the start and the first `monitored` steps, and the last value.
    """
    maximum, terminal = np.empty(n), np.empty(n)
    x, top = np.empty(LANES), np.empty(LANES)
    for first in range(0, n, LANES):
        for i in range(LANES):
            x[i] = top[i] = start
        for k in range(len(steps)):
            a, b, c, d = steps[k, 0], steps[k, 1], steps[k, 2], steps[k, 3]
            z = normal_row(stream)
            for i in range(LANES):
                x[i] = a * x[i] + b + (c + d * x[i]) * z[i]
                top[i] = max(top[i], x[i])
            if k == monitored - 1:
                store(top, maximum, first)
        store(x, terminal, first)
    return maximum, terminal


@kernel
def accumulate(shocks: Array, growth: Array, shift: Array, std: Array) -> Array:
    """Turn standard normals, one row for each date, into the walk's values, in place."""
    value = np.zeros(shocks.shape[1])
    for k in range(shocks.shape[0]):
        row, carried, mean, scale = shocks[k], growth[k], shift[k], std[k]
        for i in range(row.size):
            row[i] = value[i] = carried * value[i] + mean + scale * row[i]
    return shocks
