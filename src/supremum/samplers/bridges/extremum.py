r"""The Brownian bridge's maximum, and when it is reached. Volatility is one throughout.

For a bridge from x to y in the time t, and a level b above both ends,

.. math:: P(M \ge b) = \exp(-2 (b - x)(b - y) / t).

Inversion gives :math:`M = (x + y + \sqrt{(y - x)^2 + 2 t E}) / 2`, with E a unit exponential.

Source: Abrahamson (2002), equations 4 and 5; McLeish (2005), Theorem 44. Times are drawn from
inverse Gaussian variates, by the method of Michael, Schucany and Haas (1976).

Limits: the monitoring is continuous, the level is constant, and so is the drift on each bridge.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.stream import Stream, normal, uniform


@inline
def excess(rise: float, duration: float, exponential: float) -> float:
    """Return how far a bridge's maximum exceeds its higher end, given a unit exponential.

    This is Abrahamson's (5), and McLeish's Theorem 44, rearranged so that nothing cancels.
    """
    area = exponential * duration
    return area / (math.sqrt(rise * rise + 2.0 * area) + abs(rise))


@inline
def bridge_maximum(start: float, end: float, duration: float, exponential: float) -> float:
    """Return a bridge's maximum, given a unit exponential."""
    return max(start, end) + excess(end - start, duration, exponential)


@inline
def crossing_exponent(start: float, end: float, duration: float, level: float) -> float:
    """Return minus the log of the probability that a bridge rises to a level (Abrahamson's (4))."""
    return 2.0 * max(level - start, 0.0) * max(level - end, 0.0) / duration


@inline
def bridge_step(stream: Stream, start: float, end: float, dt: float, left: float) -> float:
    """Draw a bridge's value after dt, when it must be at `end` once the time `left` is up."""
    part = dt / left
    return start + part * (end - start) + math.sqrt(dt * (1.0 - part)) * normal(stream)


@inline
def intermediate_passage_time(
    stream: Stream, first: float, second: float, duration: float
) -> float:
    """Draw the first passage time to `first`, given that to `first + second` is `duration`."""
    if first <= 0.0 or second <= 0.0:
        return 0.0 if first <= 0.0 else duration
    return _passage_time(stream, first, second, duration, second / (first + second))


@inline
def crossing_time(stream: Stream, start: float, end: float, duration: float, level: float) -> float:
    """Draw when a bridge first rises to the level, given that it does."""
    if start >= level:
        return 0.0
    return _passage_time(stream, level - start, max(abs(level - end), 1e-100), duration, 1.0)


@inline
def larger_root(shape: float, z: float) -> float:
    """Return the larger r for which (r - shape)^2 / r is the square of the normal variate z.

    An inverse Gaussian variate with mean 1 is shape / r with probability r / (r + shape), and
    otherwise r / shape (Michael, Schucany and Haas, 1976).
    """
    return shape + 0.5 * z * z + abs(z) * math.sqrt(shape + 0.25 * z * z)


@inline
def _passage_time(
    stream: Stream, first: float, second: float, duration: float, flip: float
) -> float:
    """Divide the duration by odds that are inverse Gaussian, or are its reciprocal.

    The reciprocal has probability `flip`.
    """
    shape = first * second / duration
    root = shape / larger_root(shape, normal(stream))
    odds = root if uniform(stream) * (1.0 + root) < 1.0 - flip + flip * root else 1.0 / root
    return duration * first / (first + odds * second)


@kernel
def maxima(start: Array, end: Array, duration: Array, exponentials: Array) -> Array:
    """Return the maximum of each bridge."""
    out = np.empty(end.size)
    for i in range(end.size):
        out[i] = bridge_maximum(start[i], end[i], duration[i], exponentials[i])
    return out


@kernel
def maxima_beyond(
    end: Array, duration: float, level: float, exponentials: Array
) -> tuple[Array, Array]:
    """Return the maxima of bridges from zero given that they reach a level, and that probability.

    An exponential has no memory, so conditioning adds the level's own exponent to it.
    """
    top, probability = np.empty(end.size), np.empty(end.size)
    for i in range(end.size):
        exponent = crossing_exponent(0.0, end[i], duration, level)
        top[i] = bridge_maximum(0.0, end[i], duration, exponent + exponentials[i])
        probability[i] = exp(-exponent)
    return top, probability


@kernel
def crossing_probabilities(start: Array, end: Array, duration: Array, level: float) -> Array:
    """Return the probability that each bridge rises to the level."""
    out = np.empty(end.size)
    for i in range(end.size):
        out[i] = exp(-crossing_exponent(start[i], end[i], duration[i], level))
    return out
