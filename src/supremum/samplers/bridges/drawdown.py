r"""The largest drawdown of a chain of Brownian bridges, and when it first reaches a size.

Let g(Y) be the state, or its logarithm if drawdowns are fractions. The drawdown is

.. math:: \max_{s \le t} g(Y_s) - g(Y_t).

Take the bridges in order, with P the peak of g so far and D a drawdown that the path is known to
have. A bridge is bisected while it could both pass P and span more than D. After that, a new peak
and a fall below P - D exclude each other. So the bridge's maximum and minimum, drawn from their own
distributions with the uniforms U and 1 - U, update P and D as their joint distribution would. For a
trailing stop, D is fixed.

Source: a bridge's extremes and hitting time are those of `extremum.py`.

Limits: "could" neglects a probability of about 1e-11 for each bridge. A state with no formula here
is interpolated. The work grows with the square of an upward drift, and `_MOST_CUTS` bounds it.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from supremum._checks import Array, NoMethodError, require_finite
from supremum._jit import inline, kernel
from supremum.montecarlo.stream import Stream, exponential
from supremum.processes import Bessel, Gaussian, Lamperti, Process
from supremum.samplers.bridges.extremum import bridge_step, crossing_time, excess
from supremum.samplers.bridges.segments import BridgeSegments

_NEGLIGIBLE = 30.0  # a bridge is taken not to reach a level whose probability is exp(-30)
_FIRST_CUTS = 64  # of a path: a good first D saves bisections. Set by trial
_DEEPEST = 80  # bisections: a bridge then has 1e-12 of the path's standard deviation
_MOST_CUTS = 10**6  # of one path, which then takes some tens of milliseconds
_NO_PEAK = -1e300  # finite, since g is minus infinity after ruin
_CELLS = 4096  # of a table of g, whose cubic error falls as the fourth power of this
_SHORT_OF_THE_END = 0.99  # of Y's range, at whose end the state may be infinite

_AFFINE, _EXPONENTIAL, _POWER, _LOGARITHM, _TABLE = range(5)
_LAYOUT = np.dtype(
    [(name, np.float64) for name in ("kind", "scale", "power", "origin", "slope", "ceiling")]
    + [("table", np.float64, _CELLS + 1)]
)
Height: TypeAlias = Any  # a record of that layout: g, as a function of slope * (Y - origin)


def drawdowns(
    stream: Stream,
    process: Process,
    segments: BridgeSegments | None,
    on_dates: Array,
    start: float,
    ceiling: float,
    with_start: bool = True,
    stop: float = 0.0,
) -> Array:
    """Draw from paths that are bridges and then values on dates. `start` is Y at the spot.

    Return a row of the largest drawdowns. Given a `stop`, return two rows: the clock and Y when the
    drawdown first reaches it. The clock is -1 - k on the date k, and infinite if it never does.
    """
    if segments is None:
        none = np.empty(0)
        segments = BridgeSegments(none, none, none, np.zeros(on_dates.shape[1], np.intp), none)
    g = _height_of(process, segments, on_dates, start, ceiling)
    size = -math.log1p(-stop) if process.is_relative else stop
    chain = *segments[:4], segments.clocks
    found = np.empty((2, segments.first.size))
    if not _follow(stream, g, *chain, on_dates, start if with_start else math.nan, size, found):
        raise NoMethodError(
            "model: its drift is so strong against its volatility that a continuous drawdown "
            f"needs over {_MOST_CUTS:.0e} steps on one path. Give monitoring dates"
        )
    if stop:
        return found
    return -np.expm1(-found[:1]) if process.is_relative else found[:1]


def _height_of(
    process: Process, segments: BridgeSegments, on_dates: Array, start: float, ceiling: float
) -> Height:
    """Return g up to a constant: as a formula, or as a table that spans these paths."""
    smooth, table = process.diffusion, 0.0
    if isinstance(process, Bessel):
        radial, power = process.radial, -1 / process.radial.beta
        kind, scale = (_LOGARITHM, power) if process.is_relative else (_POWER, radial.spot)
        terms = kind, scale, power, start - radial.side * radial.start, radial.side / radial.unit
    elif process.exponent:
        kind, scale = (_AFFINE, 1.0) if process.is_relative else (_EXPONENTIAL, process.spot)
        terms = kind, scale, 1.0, 0.0, process.exponent
    elif isinstance(smooth, Gaussian) and smooth.has_simple_state and not process.is_relative:
        terms = _AFFINE, 1.0, 1.0, 0.0, smooth.scale
    else:
        seen = np.concatenate([[start], segments.start, segments.end, on_dates.ravel()])
        reach = math.sqrt(_NEGLIGIBLE / 2 * segments.duration.max(initial=1e-12))
        ends = np.array([seen.min() - reach, seen.max() + reach])
        if isinstance(process, Lamperti):
            ends = ends.clip(*np.multiply(process.limits(abs(ends).max()), _SHORT_OF_THE_END))
        states = process.state(np.linspace(ends[0], ends[1], _CELLS + 1))
        require_finite(table := np.log(states) if process.is_relative else states)
        terms = _TABLE, 1.0, 1.0, ends[0], _CELLS / (ends[1] - ends[0])
    return np.array([(*terms, ceiling, table)], _LAYOUT)[0]


@inline
def _height(g: Height, y: float) -> float:
    u = g.slope * (min(y, g.ceiling) - g.origin)
    return u if g.kind == _AFFINE else _curved_height(g, u)


@kernel
def _curved_height(g: Height, u: float) -> float:
    if g.kind == _EXPONENTIAL:
        return g.scale * math.exp(u)
    u = max(u, 0.0)
    if g.kind == _LOGARITHM:
        return g.scale * math.log(u)
    if g.kind == _POWER:
        return g.scale * (u * u if g.power == 2.0 else u**g.power)
    u = min(u, _CELLS)
    k = min(max(int(u) - 1, 0), _CELLS - 3)
    a, b, c, d, u = g.table[k], g.table[k + 1], g.table[k + 2], g.table[k + 3], u - k
    return a + u * (b - a + (u - 1) / 2 * (c - 2 * b + a + (u - 2) / 3 * (d - a - 3 * (c - b))))


@inline
def _level(g: Height, height: float, low: float, high: float) -> float:
    """Return the Y between two others at which g has this height."""
    if g.kind == _AFFINE:
        return height / g.slope
    for _ in range(53):  # bisections, one for each bit of a double
        middle = 0.5 * (low + high)
        low, high = (low, middle) if _height(g, middle) > height else (middle, high)
    return low


@inline
def _push(stack: Array, held: int, x: float, y: float, duration: float, clock: float) -> int:
    stack[held, 0], stack[held, 1], stack[held, 2], stack[held, 3] = x, y, duration, clock
    return held + 1


@kernel
def _follow(
    stream: Stream,
    g: Height,
    start: Array,
    end: Array,
    duration: Array,
    first: Any,
    clock: Array,
    on_dates: Array,
    spot: float,
    stop: float,
    found: Array,
) -> bool:
    """Fill in `found`, in units of g. Return whether every path kept within `_MOST_CUTS`."""
    edges = np.append(first, end.size)
    most = (edges[1:] - edges[:-1]).max() + len(on_dates)
    stack = np.empty((most + _FIRST_CUTS + _DEEPEST + 4, 4))
    for i in range(first.size):
        held, total = 0, 0.0
        for k in range(len(on_dates) - 1, -1, -1):
            held = _push(stack, held, on_dates[k, i], on_dates[k, i], 0.0, -1.0 - k)
        for j in range(edges[i], edges[i + 1]):
            total += duration[j]
        for j in range(edges[i + 1] - 1, edges[i] - 1, -1):
            pieces = 1 if stop or not total else max(int(_FIRST_CUTS * duration[j] / total), 1)
            y, dt = end[j], duration[j] / pieces
            for k in range(pieces - 1, -1, -1):
                x = bridge_step(stream, y, start[j], dt, (k + 1) * dt) if k else start[j]
                held, y = _push(stack, held, x, y, dt, clock[j] + k * dt), x
        peak = _NO_PEAK if math.isnan(spot) else _height(g, spot)
        size = stop if stop else _of_knots(g, stack, held, peak)
        shortest, cuts, when, where = total * 0.5**_DEEPEST, 0, math.inf, math.nan
        while held:
            held -= 1
            x, y, dt, now = stack[held, 0], stack[held, 1], stack[held, 2], stack[held, 3]
            at_x, at_y = _height(g, x), _height(g, y)
            if stop and peak - at_x >= size:
                when, where = now, x
                break
            size, peak = max(size, peak - at_x), max(peak, at_x)
            if dt == 0.0:  # a date
                continue
            top, bottom, reach = max(x, y), min(x, y), excess(y - x, dt, _NEGLIGIBLE)
            highest, lowest = _height(g, top + reach), _height(g, bottom - reach)
            span = max(highest - min(at_x, at_y), max(at_x, at_y) - lowest)
            if highest > peak and span > size and dt > shortest:
                middle, cuts = bridge_step(stream, x, y, 0.5 * dt, dt), cuts + 1
                held = _push(stack, held, middle, y, 0.5 * dt, now + 0.5 * dt)
                held = _push(stack, held, x, middle, 0.5 * dt, now)
                if cuts > _MOST_CUTS:
                    return False
                continue
            may_rise, may_fall = highest > peak, lowest < peak - size
            e = exponential(stream) if may_rise or may_fall else 0.0
            if may_fall:
                low = bottom - excess(y - x, dt, e)
                fall = peak - _height(g, low)
                if stop and fall > size:
                    where = _level(g, peak - size, low, x)
                    when = now + crossing_time(stream, -x, -y, dt, -where)
                    break
                size = max(size, fall)
            if may_rise:
                e = -math.log(-math.expm1(-e)) if may_fall else e
                peak = max(peak, _height(g, top + excess(y - x, dt, max(e, 1e-30))))
        found[0, i], found[1, i] = when if stop else size, where
    return True


@inline
def _of_knots(g: Height, stack: Array, held: int, peak: float) -> float:
    """Return the largest drawdown among the ends of the bridges."""
    size = 0.0
    for j in range(held - 1, -1, -1):
        for column in range(2):
            height = _height(g, stack[j, column])
            size, peak = max(size, peak - height), max(peak, height)
    return size
