"""Two levels as a generator's paths see them: in their coordinate, and on their bridges' clock.

Continuous monitoring is cut into panels. On each, a level is a polynomial with a known bound on its
curvature. A panel is halved until the polynomials fit, and until they bend little against both the
noise and the corridor's width. A level may step from one panel to the next.

Limits: a polynomial may be `_TOLERANCE` from its level, or within the level's rounding error. On a
panel that is `_SHORTEST`, as beside a square root's singularity, the level is held constant.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from supremum._checks import Array, NoMethodError
from supremum.claims.engines import Generator
from supremum.levels import Level, moves
from supremum.processes import Bessel
from supremum.processes.timeline import MonitoredLevels
from supremum.schedule import Schedule

Pair = tuple[Level, Level]

DEGREE = 8
_TOLERANCE = 1e-10  # in Y; times the root of the horizon, if that is under 1
_ROUNDING = 1e-13  # of a level, relative to its size
_SHORTEST = 1e-11  # of the horizon
_CLOSED = 100  # tolerances: levels that are this near have met
_MOST_PANELS = 20_000
_AT_ZERO = -1e8  # a log price that only a path which a dividend has ruined is below
# These change the cost and the variance, never the distribution, and were set by trial. A line may
# lie inside its level by this many standard deviations of the panel: for a draw, and for a price.
_BEND, _BEND_IF_FORCED = 0.5, 0.05
_STRAIGHT = 1e-3  # of the horizon: no shorter panel is halved for that reason

_NODES = chebyshev.chebpts2(2 * DEGREE + 1)
_POWERS = polynomial.polyvander(_NODES, DEGREE)
_FIT = np.linalg.pinv(_POWERS)  # from values at the nodes to coefficients
_CURVATURE = chebyshev.chebder(np.linalg.pinv(chebyshev.chebvander(_NODES, DEGREE)), 2)


class Panels(NamedTuple):
    """The levels on each panel, as heights: minus the lower level first, and then the upper."""

    times: Array  # these three are at the panels' edges
    clocks: Array
    interest: Array
    heights: Array  # by panel, level, and power of a variable that runs from -1 to 1
    curvatures: Array  # by panel and level: a bound, at least 0, on the height's second derivative
    tolerance: float


class Boundaries(NamedTuple):
    """The levels on a generator's dates, as columns, and between them."""

    dates: Array
    discounts: Array
    on_dates: tuple[Array, Array]
    panels: Panels | None

    @classmethod
    def of(cls, levels: Pair, generator: Generator, is_forced: bool = False) -> "Boundaries":
        """Prepare the levels for draws, or for the forced touches of a price."""
        dates, panels = generator.dates, None
        if generator.schedule.is_continuous:
            _require_clear_of_zero(levels, generator)
            panels = _panels(levels, generator, _BEND_IF_FORCED if is_forced else _BEND)
        on_dates = coordinates_at(levels, generator.transform, dates[:, None])
        return cls(dates, generator.process.discount(dates), on_dates, panels)


def monitored(levels: Pair, schedule: Schedule, stops: bool) -> MonitoredLevels:
    """Return the envelopes of the levels, between which a generator must give every bridge."""
    if not schedule.is_continuous:
        return MonitoredLevels()
    (lowest, low), (high, highest) = (x.range(schedule.opens, schedule.last) for x in levels)
    return MonitoredLevels(lowest, highest, False, stops, min(low, highest), max(high, lowest))


def coordinates_at(levels: Pair, transform: Any, times: Array) -> tuple[Array, Array]:
    """Return Y at the lower and the upper level, at some times."""
    lower, upper = (_coordinate(transform, level(times)) for level in levels)
    return lower, upper


def _coordinate(transform: Any, states: Array) -> Array:
    if not np.isfinite(states).any():  # the level is missing
        return states
    y = np.reshape(transform.coordinate(states.ravel()), states.shape)
    exponent = getattr(transform, "exponent", 0.0)
    return np.where(states == 0, _AT_ZERO / exponent, y) if exponent else y


def _require_clear_of_zero(levels: Pair, generator: Generator) -> None:
    """Refuse a level that moves to a Bessel process's zero, where the steps shrink without end."""
    if isinstance(process := generator.process, Bessel):
        envelopes = monitored(levels, generator.schedule, False)
        for level, least in zip(levels, (envelopes.lower, envelopes.inner_upper), strict=True):
            if moves(level.given) and not least > 0:
                raise NoMethodError(
                    f"{level.name} must stay above zero if it moves, for continuous paths of "
                    f"{process.name}. Give monitoring dates, or a shorter horizon"
                )


def _panels(levels: Pair, generator: Generator, most_bend: float) -> Panels:
    schedule, transform = generator.schedule, generator.transform
    opens, last, is_monitored = schedule.opens, schedule.last, generator.timeline.monitored
    knots = np.append(opens, generator.knots[is_monitored])
    clocks = np.append(0.0, np.cumsum(generator.durations[is_monitored]))
    edges = np.union1d(*(level.pieces(opens, last) for level in levels))
    edges = np.union1d(edges, knots if generator.process.breaks or schedule.breaks else [])
    sizes = [np.abs(level(edges)).max() for level in levels]
    tolerance = _TOLERANCE * min(1.0, math.sqrt(last))
    starts, ends, meeting, found = edges[:-1], edges[1:], math.inf, []
    while starts.size:
        times = np.linspace(starts, ends, 2).T @ np.array([1 - _NODES, 1 + _NODES]) / 2
        with np.errstate(invalid="ignore"):
            sampled = [
                _heights(*x, transform, times) for x in zip(levels, (-1, 1), sizes, strict=True)
            ]
            heights, rounding = np.stack(sampled, axis=2)  # by panel, level and node
            rises = np.where(heights == heights[..., :1], 0.0, heights - heights[..., :1])
            terms, second = rises @ _FIT.T, rises @ _CURVATURE.T
            fits = (np.abs(terms @ _POWERS.T - rises) <= tolerance + rounding).all(axis=(1, 2))
            # A sum of Chebyshev polynomials differs from its first term by no more than the others.
            others = np.abs(second[..., 1:]).sum(axis=2)
            bend = 2 * (np.abs(second[..., 0]) + others).sum(axis=1)
            width = heights.sum(axis=1)
            is_closed = ~(width[:, 0] > _CLOSED * tolerance)
            fits &= width.min(axis=1) > np.maximum(4 * bend, _CLOSED * tolerance / 2)
        duration = np.interp(ends, knots, clocks) - np.interp(starts, knots, clocks)
        fits &= (bend <= most_bend * np.sqrt(duration)) | (ends - starts < _STRAIGHT * last)
        fits &= ~is_closed
        terms[~fits] = 0.0
        terms[..., 0] += heights[..., 0]
        terms[is_closed, 0, 0] = np.fmin(-terms[is_closed, 1, 0], terms[is_closed, 0, 0])
        curvatures = np.where(fits[:, None], (second[..., 0] + others).clip(0), 0.0)
        is_done = fits | is_closed | (ends - starts < _SHORTEST * last)
        found.append((starts[is_done], terms[is_done], curvatures[is_done]))
        meeting = starts[is_closed].min(initial=meeting)
        starts, ends = (x[~is_done & (starts < meeting)] for x in (starts, ends))
        middles = (starts + ends) / 2
        starts, ends = np.append(starts, middles), np.append(middles, ends)
        if starts.size > _MOST_PANELS:
            raise NoMethodError(
                f"the levels are too rough in the model's coordinate near time {starts.min():.6g}"
            )
    starts, terms, curvatures = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(starts)[: np.count_nonzero(starts <= meeting)]
    times = np.append(starts[order], last)
    at_edges = times, np.interp(times, knots, clocks), generator.process.interest(times)
    return Panels(*at_edges, terms[order], curvatures[order], tolerance)


def _heights(level: Level, side: int, size: float, transform: Any, times: Array) -> Array:
    """Return a level's heights at each panel's row of times, and their rounding errors."""
    if not callable(level.given):  # its steps are at the panels' edges
        heights = side * _coordinate(transform, level(times.mean(axis=1, keepdims=True)))
        return np.array([np.broadcast_to(x, times.shape) for x in (heights, 0.0)])
    states = level(times)
    y, beside = (_coordinate(transform, states + by) for by in (0.0, _ROUNDING * size))
    rounding = np.nan_to_num(beside - y, posinf=0.0).max(axis=1, keepdims=True)
    return np.array([side * y, np.broadcast_to(rounding, times.shape)])
