r"""The first passage of a chain of Brownian bridges through levels that move, by inner lines.

Let an upper level have :math:`b'' \le K`, and let a bridge have the time h left. The line from the
level's present value to its final value less :math:`K h^2 / 2` lies below it. If the bridge misses
the line, it misses the level. Otherwise it starts again from where it touched the line, and its
distance from the level is about the square of what it was. A lower level is treated likewise.

Between two lines that are first :math:`W_0` apart and then :math:`W_1`, a bridge divided by the
width is a bridge in the unit strip, of duration :math:`h / (W_0 W_1)`. Its time u is the time
:math:`u W_0^2 / (1 - u W_0 (W_1 - W_0) / h)`. So the formulas for constant barriers apply.

For a price each touch is *forced*, and the product of their probabilities is an unbiased estimate
of the probability of a hit. That is importance sampling, and no hit is too rare for it.

Limits: the levels are the polynomials of `claims/boundaries.py`, and a path that comes within their
tolerance of one has reached it.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.claims.boundaries import DEGREE, Boundaries, Panels
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.stream import Stream, uniform
from supremum.samplers.bridges.extremum import bridge_step, crossing_exponent, crossing_time
from supremum.samplers.bridges.hitting_times import exit_time
from supremum.samplers.bridges.segments import INSTANT, BridgeSegments, Passage
from supremum.samplers.bridges.two_barriers import stays_and_leaves

_NEGLIGIBLE = 37.0  # a probability under exp(-37) of another is lost in rounding their sum
_SAME_CLOCK = 1e-13  # of the last clock; a bridge's clock is a sum, and has rounding errors
_ROUNDING = 1e-14  # of Y: added to the tolerance

Ends = tuple[float, float]


def crossings(
    stream: Stream, segments: BridgeSegments, levels: Boundaries, is_forced: bool
) -> tuple[Passage, Array]:
    """Return each path's `Passage`; and unless forced, rows with its time, its side, and Y then.

    The side is 0 if the path stays inside, and Y is NaN if it leaves by touching a level.
    """
    assert levels.panels is not None
    found = _crossings(stream, *segments[:4], segments.clocks, levels.panels, is_forced)
    return Passage(*found[:3]), found[3:]


@kernel
def _crossings(
    stream: Stream,
    start: Array,
    end: Array,
    duration: Array,
    first: Any,
    clock: Array,
    panels: Panels,
    is_forced: bool,
) -> Array:
    """Cut each bridge at the panels' edges, and follow the parts in order."""
    edges, found = panels.clocks, np.zeros((6, first.size))
    slack, last = _SAME_CLOCK * edges[-1], edges.size - 2
    for i in range(first.size):
        missed, hit, paid, k = 1.0, 0.0, 0.0, 0
        for j in range(first[i], first[i + 1] if i + 1 < first.size else end.size):
            t, x, left = clock[j], start[j], duration[j]
            while left > 0.0 and missed > 0.0:
                while k < last and edges[k + 1] <= t + slack:
                    k += 1
                if t < edges[k] + slack:
                    t = edges[k]
                h, y = left, end[j]
                if k < last and edges[k + 1] < t + left - slack:
                    h = edges[k + 1] - t
                    y = bridge_step(stream, x, y, h, left)
                least = math.exp(-_NEGLIGIBLE) * hit / missed
                stays, leaves, share, side, beyond = _follow(
                    stream, panels, k, t, x, y, h, is_forced, least
                )
                if leaves > 0.0:
                    hit += missed * leaves
                    paid += missed * leaves * exp(-_between(panels.interest, k, share))
                    found[3, i] = _between(panels.times, k, share)
                    found[4, i], found[5, i] = side, beyond
                missed, t, x, left = missed * stays, t + h, y, left - h
        found[0, i], found[1, i], found[2, i] = missed, hit, paid
    return found


@inline
def _follow(
    stream: Stream,
    panels: Panels,
    k: int,
    clock: float,
    x: float,
    y: float,
    h: float,
    is_forced: bool,
    least: float,
) -> tuple[float, float, float, float, float]:
    """Follow a bridge within panel k, from one touch of the inner lines to the next.

    Return the weights of staying and of leaving; and of the exit, its share of the panel's time,
    its side, and Y if that is beyond the level.
    """
    scale = 2.0 / max(panels.clocks[k + 1] - panels.clocks[k], INSTANT)  # u runs from -1 to 1
    u = min((clock - panels.clocks[k]) * scale - 1.0, 1.0)
    low, high = _levels_at(panels.heights, k, min(u + h * scale, 1.0))
    stays, leaves, beyond = 0.0, 1.0, x
    while leaves > 0.0:
        lower, upper = _levels_at(panels.heights, k, u)
        gap, near = min(x - lower, upper - x), panels.tolerance + _ROUNDING * abs(x)
        if gap <= near:
            side = 1.0 if upper - x <= x - lower else -1.0
            return stays, leaves, min(0.5 + 0.5 * u, 1.0), side, beyond if gap < -near else math.nan
        bend = 0.5 * min(h * scale, 2.0) ** 2
        then = low + bend * panels.curvatures[k, 0], high - bend * panels.curvatures[k, 1]
        misses, touches, share, side = _touch(
            stream, x, y, h, (lower, upper), then, is_forced, least / leaves
        )
        stays, leaves, beyond = stays + leaves * misses, leaves * touches, math.nan
        x = upper + share * (then[1] - upper) if side > 0 else lower + share * (then[0] - lower)
        u, h = u + share * h * scale, max(h * (1.0 - share), INSTANT)
    return stays, 0.0, 0.0, 0.0, 0.0


@inline
def _between(values: Array, k: int, share: float) -> float:
    return values[k] + share * (values[k + 1] - values[k])


@inline
def _levels_at(heights: Array, k: int, u: float) -> Ends:
    lower = upper = 0.0
    for power in range(DEGREE, -1, -1):
        lower, upper = lower * u + heights[k, 0, power], upper * u + heights[k, 1, power]
    return -lower, upper


@inline
def _touch(
    stream: Stream,
    x: float,
    y: float,
    h: float,
    now: Ends,
    then: Ends,
    is_forced: bool,
    least: float,
) -> tuple[float, float, float, float]:
    """Follow a bridge between two lines, which are given by their values `now` and `then`.

    Return the weights of missing and of touching them, the share of h at the touch, and its side.
    A touch is not forced if its probability is no more than `least`.
    """
    up = crossing_exponent(x - now[1], y - then[1], h, 0.0)
    down = crossing_exponent(now[0] - x, then[0] - y, h, 0.0)
    if not is_forced and min(up, down) > _NEGLIGIBLE:
        return 1.0, 0.0, 0.0, 0.0
    has_both = abs(up - down) < _NEGLIGIBLE
    before, after = now[1] - now[0], then[1] - then[0]
    start, end, duration = (x - now[0]) / before, (y - then[0]) / after, h / (before * after)
    if has_both:
        stays, leaves = stays_and_leaves(start, end, duration, 1.0)
    else:
        leaves = exp(-min(up, down))
        stays = 1.0 - leaves
    if leaves <= (least if is_forced else uniform(stream)):
        return 1.0, 0.0, 0.0, 0.0
    if has_both:
        time, side = exit_time(stream, start, end, duration, 0.0, 1.0)
        share = time * before / (time * before + (duration - time) * after)
    else:
        side = 1.0 if up < down else -1.0
        start, end = (x - now[1], y - then[1]) if side > 0 else (now[0] - x, then[0] - y)
        share = crossing_time(stream, start, end, h, 0.0) / h
    return (stays, leaves, share, side) if is_forced else (0.0, 1.0, share, side)
