r"""The maximum of a random walk with m equal steps, by stick-breaking, in O(log m) time.

Break the m steps into sticks, each a uniform part of what is left, and draw the walk's increment
:math:`\xi_k` over each stick:

.. math:: \ell_k = \lceil U_k (m - \ell_1 - \dots - \ell_{k-1}) \rceil, \qquad
    (\max_{0 \le j \le m} S_j, S_m) \overset{d}{=} (\sum_k \xi_k^+, \sum_k \xi_k).

The sticks are distributed as the faces of the walk's concave majorant, so the rising ones also add
up to the time of the maximum. Their mean number is 1 + 1/2 + .. + 1/m.

Source: Abramson, Pitman, Ross and Uribe Bravo (2011).

Limits: the steps must be exchangeable, so the dates are equally spaced and the parameters constant.
It gives one extremum, and no path.

There are three kernels, since they draw in different orders: a Gaussian walk is vectorised across
paths, while a walk with jumps, or with a given end, is drawn one path at a time.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import (
    LANES,
    Stream,
    normal,
    normal_row,
    store,
    uniform,
    uniform_row,
)
from supremum.processes import Brownian, JumpDiffusion
from supremum.samplers.draws import Block, Sampler, from_brownian
from supremum.samplers.generators.compound_poisson import Jumps
from supremum.schedule import Schedule


def stick_breaking(process: Brownian | JumpDiffusion, schedule: Schedule, side: int) -> Sampler:
    """Set up the sampler, for a constant drift with or without jumps."""
    if isinstance(process, JumpDiffusion):
        return _with_jumps(process, schedule, side)

    def draw(stream: Stream, n: int, drift: float) -> Block:
        top, end, sticks = _gaussian_maxima(stream, n, drift, schedule.horizon, schedule.size)
        return Block(top, end, 1.0, sticks)

    return from_brownian(draw, process, side)


def _with_jumps(process: JumpDiffusion, schedule: Schedule, side: int) -> Sampler:
    drift, horizon = side * process.diffusion.drift, schedule.horizon

    def draw(stream: Stream, n: int) -> Block:
        edges, times, sizes = Jumps.draw(stream, process.jumps, horizon, n)
        jumps = edges, times, side * sizes / process.exponent
        top, end, sticks = _jump_maxima(stream, jumps, drift, horizon, schedule.size)
        return Block(
            process.state(side * top), process.state(side * end), 1.0, sticks + np.diff(edges)
        )

    return Sampler(draw, block_size(held=4 + 3 * process.jumps.jump_rate * horizon))


@inline
def _stick_length(u: float, left: float) -> float:
    """Return a number of steps that is uniform on 1, .., left; or zero if none is left."""
    return np.ceil(u * left)


@inline
def _increment(length: float, drift: float, dt: float, z: float) -> float:
    """Return Brownian motion's increment over a stick, given a standard normal."""
    return drift * dt * length + math.sqrt(dt * length) * z


@kernel
def _gaussian_maxima(
    stream: Stream, n: int, drift: float, horizon: float, steps: int
) -> tuple[Array, Array, Array]:
    """Draw the maximum, the terminal value and the number of sticks."""
    maximum, terminal, variates = np.empty(n), np.empty(n), np.empty(n)
    left, top, end, sticks = np.empty(LANES), np.empty(LANES), np.empty(LANES), np.empty(LANES)
    dt = horizon / steps
    for start in range(0, n, LANES):
        for i in range(LANES):
            left[i], top[i], end[i], sticks[i] = steps, 0.0, 0.0, 0.0
        unfinished = LANES
        while unfinished:  # a finished lane draws sticks of length zero until the rest catch up
            u, z = uniform_row(stream), normal_row(stream)
            unfinished = 0
            for i in range(LANES):
                length = _stick_length(u[i], left[i])
                increment = _increment(length, drift, dt, z[i])
                top[i] += max(increment, 0.0)
                end[i] += increment
                sticks[i] += min(length, 1.0)
                left[i] -= length
                unfinished += left[i] > 0.0
        store(top, maximum, start)
        store(end, terminal, start)
        store(sticks, variates, start)
    return maximum, terminal, variates


@kernel
def _jump_maxima(
    stream: Stream, jumps: Any, drift: float, horizon: float, steps: int
) -> tuple[Array, Array, Array]:
    """Draw the same with jumps. The sticks are laid end to end, and each takes the jumps on it."""
    (edges, times, sizes), dt = jumps, horizon / steps
    n = edges.size - 1
    top, end, sticks = np.zeros(n), np.zeros(n), np.zeros(n)
    for i in range(top.size):
        done, j = 0.0, edges[i]
        while done < steps:
            length = _stick_length(uniform(stream), steps - done)
            done, sticks[i] = done + length, sticks[i] + 1
            increment = _increment(length, drift, dt, normal(stream))
            while j < edges[i + 1] and (times[j] <= done * dt or done == steps):
                increment, j = increment + sizes[j], j + 1
            top[i], end[i] = top[i] + max(increment, 0.0), end[i] + increment
    return top, end, sticks


@kernel
def extrema_given_terminal(
    stream: Stream, terminal: Array, horizon: float, steps: int, side: int
) -> tuple[Array, Array]:
    """Draw a Gaussian walk's maximum (side 1) or minimum (side -1) and its time, given its end.

    The steps are still exchangeable, and each stick's increment is that of a Brownian bridge.
    """
    extremum, time, dt = np.zeros(terminal.size), np.zeros(terminal.size), horizon / steps
    for i in range(terminal.size):
        left, to_end = float(steps), terminal[i]
        while left > 0.0:
            length = _stick_length(uniform(stream), left)
            std = math.sqrt(dt * length * (1.0 - length / left))
            increment = to_end * length / left + std * normal(stream)
            if side * increment > 0.0:
                extremum[i], time[i] = extremum[i] + increment, time[i] + dt * length
            left, to_end = left - length, to_end - increment
    return extremum, time
