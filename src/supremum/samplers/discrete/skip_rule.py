r"""The maximum over any dates, given the continuous maximum: Calvin's skip rule on bridges.

On each side of its maximum M, the depth D = M - Y of a Brownian bridge is a Bessel-3 bridge, and

.. math:: \max_k Y(t_k) = M - \min_k D(t_k).

Step outward along the dates and keep the least depth seen, the gap. From a deeper date, either the
depth never returns to the gap, and that side is done, or it returns at a time that can be drawn,
and all dates until then are skipped. The expected work is bounded for any number of dates.

Source: Calvin (2001), section 3, who uses Bessel processes and a weight (`published/calvin.py`).
With bridges the draws need no weights.

Limits: the drift and the volatility are constant. It gives one extremum, and not its time.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.stream import Stream, exponential, normal, normals
from supremum.processes import Brownian
from supremum.samplers.bridges.extremum import crossing_exponent, intermediate_passage_time
from supremum.samplers.conditional import maximum_and_terminal
from supremum.samplers.draws import Block, Sampler, from_brownian
from supremum.schedule import Schedule


def skip_rule(process: Brownian, schedule: Schedule, side: int) -> Sampler:
    """Set up the sampler: the continuous maximum up to the last date, less its gap."""

    def draw(stream: Stream, n: int, drift: float) -> Block:
        top, end = maximum_and_terminal(stream, n, drift, schedule.last)
        gap, variates = gaps(stream, top, end, schedule)
        top = np.maximum(top - gap, end)  # the subtraction may round below the last date's value
        if rest := schedule.horizon - schedule.last:
            end = end + drift * rest + np.sqrt(rest) * normals(stream, n)
        return Block(top, end, 1.0, variates + 3 + (rest > 0))

    return from_brownian(draw, process, side)


def gaps(
    stream: Stream, maximum: Array, terminal: Array, schedule: Schedule, level: float = math.inf
) -> tuple[Array, Array]:
    """Return how far each maximum over the dates is below the continuous one, and the variates.

    The bridges run from zero to `terminal` at the last date. Work on a path stops early once a
    date is found at `level` or above, for callers who only ask whether there is one.
    """
    listed = np.empty(0) if schedule.uneven is None else schedule.uneven
    return _gaps(stream, maximum, terminal, schedule.last, schedule.size, listed, level)


@kernel
def _gaps(
    stream: Stream,
    maximum: Array,
    terminal: Array,
    horizon: float,
    size: int,
    listed: Array,
    level: float,
) -> tuple[Array, Array]:
    gap, variates = np.empty(maximum.size), np.empty(maximum.size)
    spacing = horizon / size
    for i in range(maximum.size):
        first, last = maximum[i], maximum[i] - terminal[i]  # the depths at the two ends
        least, enough, used = min(first, last), maximum[i] - level, 1
        peak = intermediate_passage_time(stream, first, last, horizon)
        for way in (1, -1):
            end, end_depth = (horizon, last) if way > 0 else (0.0, first)
            time, depth = peak, 0.0
            k = _next_date(time, way, spacing, listed)
            while 0 < k < size and least > enough:
                date = listed[k - 1] if listed.size else k * spacing
                depth = _bessel_step(stream, depth, end_depth, abs(date - time), abs(end - time))
                time, k, used = date, k + way, used + 3
                if depth <= least:
                    least = depth
                    continue
                wait = _return_time(stream, depth, least, end_depth, abs(end - time))
                if wait == math.inf:
                    break
                time, depth, used = time + way * wait, least, used + 1
                k = way * max(way * k, way * _next_date(time, way, spacing, listed))
        gap[i], variates[i] = least, used
    return gap, variates


@inline
def _next_date(time: float, way: int, spacing: float, listed: Array) -> int:
    """Return the number of the first date after `time`, or of the last one before it."""
    passed, beyond = (0, listed.size) if listed.size else (int(time / spacing), 0)
    while passed < beyond:
        middle = (passed + beyond) // 2
        passed, beyond = (middle + 1, beyond) if listed[middle] <= time else (passed, middle)
    return passed + (way > 0)


@inline
def _truncated_exponential(stream: Stream, limit: float) -> float:
    """Draw a unit exponential given that it is below a limit: having no memory, it wraps around."""
    e = exponential(stream)
    return min(max(e - limit * np.floor(e / limit), 0.0), limit)


@inline
def _bessel_step(stream: Stream, y: float, end: float, dt: float, left: float) -> float:
    """Advance a Bessel-3 bridge from y, which must be at `end` when the time `left` is up."""
    part = min(dt / left, 1.0)
    variance, centre = dt * (1.0 - part), (1.0 - part) * y + part * end
    if y * end > 0.0:  # the end's direction in space has density exp(cosine * y * end / left)
        turn = _truncated_exponential(stream, 2.0 * y * end / left)
        centre = math.sqrt(max(centre * centre - 2.0 * variance * turn, 0.0))
    along = centre + math.sqrt(variance) * normal(stream)
    return math.sqrt(along * along + 2.0 * variance * exponential(stream))


@inline
def _return_time(stream: Stream, y: float, level: float, end: float, left: float) -> float:
    """Draw when a Bessel-3 bridge from y falls to `level`; infinite if it never does.

    It is a Brownian bridge that stays above zero, so the exponential behind its minimum is
    truncated. What that has to spare is the extra distance of the path reflected at the level.
    """
    drawn = _truncated_exponential(stream, 2.0 * y * end / left)
    spare = drawn - crossing_exponent(-y, -end, left, -level)
    if not spare > 0.0:
        return math.inf
    distance = math.sqrt((y + end - 2.0 * level) ** 2 + 2.0 * left * spare)
    return intermediate_passage_time(stream, y - level, distance - (y - level), left)
