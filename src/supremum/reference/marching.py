"""Time steps of a backward equation: TR-BDF2, which damps a jump at a barrier or a kink."""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel

_STAGE = 1 - math.sqrt(0.5)  # with this, the two stages share one matrix


def generator(s: Array, drift: Array, inner_volatility: Array, rate: float) -> Array:
    """Return the three bands of the generator. An end keeps only a drift that points inward."""
    h = np.diff(s)
    left, right, variance = h[:-1], h[1:], inner_volatility**2
    below, above = np.zeros(s.size), np.zeros(s.size)
    below[1:-1] = (variance - drift[1:-1] * right) / (left * (left + right))
    above[1:-1] = (variance + drift[1:-1] * left) / (right * (left + right))
    above[0], below[-1] = max(drift[0], 0) / h[0], max(-drift[-1], 0) / h[-1]
    return np.array([below, -below - above - rate, above])


@kernel
def march(bands: Array, values: Array, dt: float, steps: int) -> None:
    """Take TR-BDF2 steps in place, solving with I - c dt L by the Thomas algorithm."""
    n, c = values.size, _STAGE * dt
    pivot, lower, upper, work = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(n):
        carried = c * bands[0, i] * upper[i - 1] if i else 0.0
        pivot[i] = 1.0 / (1.0 - c * bands[1, i] - carried)
        lower[i], upper[i] = c * bands[0, i] * pivot[i], c * bands[2, i] * pivot[i]
    for stage in range(2 * steps):
        source, target = (work, values) if stage % 2 else (values, work)
        x = 0.0
        for i in range(n):
            x = target[i] = source[i] * pivot[i] + lower[i] * x
        x = 0.0
        for i in range(n - 1, -1, -1):
            x = target[i] = target[i] + upper[i] * x
        if stage % 2 == 0:  # the trapezoidal value is 2 work - values; BDF2 extrapolates from it
            for i in range(n):
                work[i] += math.sqrt(2.0) * (work[i] - values[i])
