r"""When a chain of Brownian bridges is highest, and when one bridge first leaves a corridor.

Let :math:`h_a(s) = a \exp(-a^2 / 2s) / \sqrt{2 \pi s^3}` be the density of the first passage to a.
On a bridge from x to y in the time t, with maximum M, the time of the maximum has a density
proportional to :math:`h_{M - x}(s) h_{M - y}(t - s)`. The first passage to a level b has one
proportional to :math:`h_{|b - x|}(s)` times the normal density of y - b with variance t - s. With
two barriers, a passage to one is proposed, and is rejected if the other came first.

Source: both times reduce to inverse Gaussian variates (Michael, Schucany and Haas, 1976).

Limits: the barriers are constant. Times are on the bridges' clock; see `PathGenerator.time_at`.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp, sincos
from supremum.montecarlo.stream import Stream, uniform
from supremum.samplers.bridges.extremum import (
    crossing_exponent,
    crossing_time,
    intermediate_passage_time,
    maxima,
)
from supremum.samplers.bridges.segments import BridgeSegments


def clocks_of_maxima(stream: Stream, segments: BridgeSegments, exponentials: Array) -> Array:
    """Draw the clock at each path's maximum, given the exponentials behind it."""
    tops = maxima(segments.start, segments.end, segments.duration, exponentials)
    return _at_maxima(stream, *segments[:4], segments.clocks, tops)


@kernel
def _at_maxima(
    stream: Stream, start: Array, end: Array, duration: Array, first: Any, clock: Array, tops: Array
) -> Array:
    out = np.empty(first.size)
    for i in range(first.size):
        j = first[i] + np.argmax(tops[first[i] : first[i + 1] if i + 1 < first.size else end.size])
        # Seen from its maximum, a bridge is two first passages.
        out[i] = clock[j] + intermediate_passage_time(
            stream, tops[j] - start[j], tops[j] - end[j], duration[j]
        )
    return out


@inline
def exit_time(
    stream: Stream, start: float, end: float, duration: float, lower: float, upper: float
) -> tuple[float, float]:
    """Draw when and where a bridge that starts inside leaves, given that it does.

    A crossing of either barrier is proposed, and kept if the other was not reached before it.
    """
    up = crossing_exponent(start, end, duration, upper)
    down = crossing_exponent(-start, -end, duration, -lower)
    while True:
        side = 1.0 if uniform(stream) * (1.0 + math.exp(min(up - down, 700.0))) < 1.0 else -1.0
        level = upper if side > 0 else -lower
        time = crossing_time(stream, side * start, side * end, duration, level)
        if uniform(stream) < comes_first(level - side * start, upper - lower, time):
            return time, side


@inline
def comes_first(distance: float, width: float, time: float) -> float:
    r"""Return the probability that a first passage at this time has not met the other barrier.

    It is the same for any drift. With d the distance and w the width, it is the sum over images

    .. math:: \sum_k (1 + 2 k w / d) \exp(-2 k w (d + k w) / t),

    or for :math:`t \ge w^2 / 2` the dual sine series. The terms left out are below 1e-15. Both
    series are built from the same two exponentials, so that a loop over this vectorises.
    """
    share, age = distance / width, time / (width * width)
    is_early, rate, wave = age < 0.5, 2.0 / age, 0.5 * math.pi**2 * age
    a = exp(-rate * (1.0 - share) if is_early else -wave)
    b = exp(-rate * (1.0 + share) if is_early else 0.25 * rate * share * share - wave)
    step, inverse = a * b, 1.0 / share
    before = a * (1 - 2 * inverse + a * step * (1 - 4 * inverse + a * step**2 * (1 - 6 * inverse)))
    after = b * (1 + 2 * inverse + b * step * (1 + 4 * inverse + b * step**2 * (1 + 6 * inverse)))
    sine, cosine = sincos(0.5 * share)
    twice = 2.0 * cosine  # sin(k x) / sin(x) is a polynomial in this
    modes = 1 + a**3 * (2 * twice + a**5 * (3 * (twice**2 - 1) + a**7 * 4 * twice * (twice**2 - 2)))
    late = math.pi * math.sqrt(2 * math.pi * age) * age * inverse * b * sine * modes
    found = 1.0 + before + after if is_early else (late if b > 0.0 else 0.0)
    return found if (age > 0.0) & (share > 0.0) else 1.0
