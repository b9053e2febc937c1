"""Calvin's (2001) weighted sampler of the extreme of a Gaussian walk, section 3.

Seen from its extreme, at time theta, the path is two Bessel-3 processes, up to the weight of
Theorem 2.1. Time is scaled to [0, 1]. `_maxima` follows steps (i) to (iii) of the procedure, and
`_side` the two steps of its search for Delta on one side of theta. The paper's symbols are:

- Delta (`gap`), the least value of the processes on the dates;
- y(0) and y(1) (`first` and `last`), the values at which they end;
- b, the least value so far, which starts at infinity; and c (`y`), the first value above 2b.

If theta has the density p, the weight is 1 / (2 y(0) y(1) p(theta)), times Girsanov's factor for
the drift. The paper samples the minimum, and we sample the maximum, by symmetry. Otherwise:

- A process that never returns to b ends at ``b + |(c - b) e1 + sqrt(s) Z|``, where s is the time
  that is left and Z is a normal vector. The paper leaves out the starting point c - b, which
  biases prices (erratum C1).
- Theta may be drawn from the arcsine distribution. With the paper's uniform theta the weight has
  infinite variance (C2).
- The search stops at the last date, which the paper leaves open (C4).

Limits: the dates are equally spaced, and the drift and the volatility are constant.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.stream import Stream, normal, uniform
from supremum.processes import Brownian
from supremum.samplers.draws import Block, Sampler, from_brownian
from supremum.schedule import Schedule


def calvin(process: Brownian, schedule: Schedule, side: int, arcsine: bool = False) -> Sampler:
    """Set up the sampler, with a uniform theta as in the paper, or else an arcsine one."""

    def draw(stream: Stream, n: int, drift: float) -> Block:
        return Block(*_maxima(stream, n, drift, schedule.horizon, schedule.size, arcsine))

    return from_brownian(draw, process, side)


@kernel
def _maxima(
    stream: Stream, n: int, drift: float, horizon: float, steps: int, arcsine: bool
) -> tuple[Array, Array, Array, Array]:
    """Draw the maximum, the terminal value, the weight and the count of Gaussian variates."""
    maximum, terminal, weight, variates = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    scale = math.sqrt(horizon)
    for i in range(n):
        theta, density = uniform(stream), 1.0
        if arcsine:
            angle = 0.5 * math.pi * theta
            theta, density = math.sin(angle) ** 2, 2.0 / (math.pi * math.sin(2.0 * angle))
        gap, last, used_after = _side(stream, 1.0 - theta, steps, math.inf)
        gap, first, used_before = _side(stream, theta, steps, gap)
        maximum[i], terminal[i] = scale * (first - gap), scale * (first - last)
        girsanov = math.exp(drift * terminal[i] - 0.5 * drift * drift * horizon)
        weight[i] = girsanov / (2.0 * first * last * density)
        variates[i] = used_before + used_after
    return maximum, terminal, weight, variates


@kernel
def _side(stream: Stream, length: float, steps: int, b: float) -> tuple[float, float, int]:
    """Return the least value b on the grid, the end value, and the variates used on one side."""
    y, left, used = 0.0, length, 0  # `left` is the time to the end, which is on the grid
    ahead = int(left * steps)
    while True:
        y = _radius(stream, y, max(left - ahead / steps, 0.0))
        left, b, used = ahead / steps, min(b, y), used + 3
        if ahead == 0:
            return b, y, used
        ahead -= 1
        if y <= 2.0 * b:
            continue
        if uniform(stream) * y > b:  # it never returns to b
            return b, b + _radius(stream, y - b, left), used + 3
        wait = ((y - b) / normal(stream)) ** 2
        used += 1
        if wait > left:  # it returns after the end: a Bessel bridge down to b
            rest = 1.0 - left / wait
            return b, b + _radius(stream, (y - b) * rest, left * rest), used + 3
        y, left = b, left - wait
        ahead = min(ahead, int(left * steps))


@inline
def _radius(stream: Stream, start: float, variance: float) -> float:
    """Return the modulus of a three-dimensional normal centred `start` from the origin."""
    along = start + math.sqrt(variance) * normal(stream)
    return math.sqrt(along * along + variance * (normal(stream) ** 2 + normal(stream) ** 2))
