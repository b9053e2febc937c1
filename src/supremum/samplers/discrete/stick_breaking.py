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
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import LANES, Stream, normal_row, normals, uniform_row
from supremum.processes import Brownian, JumpDiffusion
from supremum.samplers.draws import Block, Sampler
from supremum.samplers.generators.compound_poisson import Jumps
from supremum.schedule import Schedule

NO_JUMPS = Jumps(np.empty(0, np.intp), np.empty(0), np.empty(0))


def stick_breaking(process: Brownian | JumpDiffusion, schedule: Schedule, side: int) -> Sampler:
    """Set up the sampler, for a constant drift with or without jumps."""
    horizon, sizes = schedule.horizon, process.jumps if isinstance(process, JumpDiffusion) else None

    def draw(stream: Stream, n: int) -> Block:
        end = side * process.diffusion.drift * horizon + math.sqrt(horizon) * normals(stream, n)
        jumps = Jumps.draw(stream, sizes, horizon, n) if sizes else NO_JUMPS
        jumps = jumps._replace(sizes=side * jumps.sizes / (process.exponent or 1))
        top, _, variates = maxima_given_terminal(stream, end, horizon, schedule.size, jumps)
        top, end = (top, end) if side > 0 else (-top, -end)
        return Block(process.state(top), process.state(end), 1.0, variates)

    return Sampler(draw, block_size(held=4 + 3 * sizes.jump_rate * horizon if sizes else 1))


@kernel
def maxima_given_terminal(
    stream: Stream, terminal: Array, horizon: float, steps: int, jumps: Jumps
) -> tuple[Array, Array, Array]:
    """Draw each walk's maximum, the time of that, and the number of sticks and jumps.

    Given the `terminal` value of the Gaussian part, each stick's increment is that of a Brownian
    bridge. The sticks are laid end to end, and each takes the jumps on it. Those are added to
    `terminal`.
    """
    n, dt = terminal.size, horizon / steps
    maximum, time, variates = np.zeros(n), np.zeros(n), np.zeros(n)
    left, to_end, length, rise = np.zeros(LANES), np.zeros(LANES), np.zeros(LANES), np.zeros(LANES)
    for start in range(0, n, LANES):
        rows = slice(start, start + LANES)
        top, when, count, end = maximum[rows], time[rows], variates[rows], terminal[rows]
        next_jump, unfinished = jumps.edges[:-1][rows].copy(), 1
        for i in range(top.size):
            left[i], to_end[i] = steps, end[i]
        while unfinished:  # a finished lane draws sticks of length zero until the rest catch up
            u, z, unfinished = uniform_row(stream), normal_row(stream), 0
            for i in range(LANES):
                length[i] = np.ceil(u[i] * left[i])
                share = length[i] / max(left[i], 1.0)
                rise[i] = share * to_end[i] + math.sqrt(dt * length[i] * (1.0 - share)) * z[i]
                left[i], to_end[i] = left[i] - length[i], to_end[i] - rise[i]
            for i in range(next_jump.size):
                j, until = next_jump[i], (steps - left[i]) * dt if left[i] else math.inf
                while j < jumps.edges[start + i + 1] and jumps.times[j] <= until:
                    rise[i], end[i] = rise[i] + jumps.sizes[j], end[i] + jumps.sizes[j]
                    j, count[i] = j + 1, count[i] + 1
                next_jump[i] = j
            for i in range(top.size):
                top[i] += max(rise[i], 0.0)
                when[i] += dt * length[i] * (rise[i] > 0.0)
                count[i] += min(length[i], 1.0)
                unfinished += left[i] > 0.0
        for i in range(top.size):
            top[i] = max(top[i], end[i])  # the sum may round below it
    return maximum, time, variates
