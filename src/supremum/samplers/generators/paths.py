"""A block of drawn paths, and what can be read off it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims.boundaries import Boundaries
from supremum.montecarlo.stream import Stream, uniforms
from supremum.processes import Process
from supremum.samplers.bridges.drawdown import drawdowns
from supremum.samplers.bridges.hitting_times import clocks_of_maxima
from supremum.samplers.bridges.inner_lines import crossings
from supremum.samplers.bridges.segments import BridgeSegments, Passage

_MOST_BRIDGES = 2 * 10**7  # of one path, which must be held in memory


def checked_bridge_count(bridges: float) -> float:
    """Return a guess at the number of bridges in a path, or refuse a model that needs too many."""
    if bridges > _MOST_BRIDGES:
        raise NoMethodError(
            "model: its drift is so strong against its volatility that a continuous path needs "
            f"about {bridges:.0e} steps; the limit is {_MOST_BRIDGES:.0e}. Give monitoring dates"
        )
    return bridges


@dataclass(eq=False)
class Paths:
    """Paths of Y: their values on dates, and their bridges where every instant is monitored."""

    on_dates: Array  # a row for each knot that is looked at on its own
    terminal: Array
    segments: BridgeSegments | None
    variates: Array | float  # the Gaussian ones behind each path and its extreme
    weight: Array | None = None
    ceiling: float = math.inf  # Y is reported no higher, since the state may be infinite there
    start: float = 0.0
    jumps: tuple[Any, ...] = ()  # on dates: each one's knot, path, time and size in Y
    _behind_first_extreme: Array | None = None

    @property
    def opening(self) -> Array:
        """Y when continuous monitoring starts."""
        assert self.segments is not None
        return self.segments.start[self.segments.first]

    def shifted(self, by: Array) -> "Paths":
        """Return the paths with a number added to each."""
        if (segments := self.segments) is not None:
            each = np.repeat(by, np.diff(segments.first, append=segments.end.size))
            segments = segments._replace(start=segments.start + each, end=segments.end + each)
        return replace(
            self, on_dates=self.on_dates + by, terminal=self.terminal + by, segments=segments
        )

    def extreme(
        self, stream: Stream, side: int, leading: Array | None = None, with_start: bool = True
    ) -> Array:
        """Draw the maximum (side 1) or the minimum (side -1), once each.

        The second to be asked for is drawn given the first.
        """
        further = np.maximum if side > 0 else np.minimum
        found = further.reduce(
            self.on_dates, initial=self.start if with_start else -side * math.inf
        )
        if self.segments is None:
            return found
        if self._behind_first_extreme is None:
            segments = self.segments.facing(side)
            self._behind_first_extreme = segments.exponentials(stream, leading)
            between = side * segments.maximum(self._behind_first_extreme)
        else:
            segments, behind = self.segments.facing(-side), self._behind_first_extreme
            between = -side * segments.minimum(stream, behind, leading)
        return np.minimum(further(found, between), self.ceiling)

    def drawdown(self, stream: Stream, process: Process, with_start: bool = True) -> Array:
        """Draw the maximum drawdown, as `Process.fall` measures it.

        The generator must monitor `MonitoredLevels.everywhere()`, and any dates must come after the
        bridges. The draw is joint with the values at the knots, but not with an extreme or a hit.
        """
        chain = self.segments, self.on_dates, self.start, self.ceiling
        return drawdowns(stream, process, *chain, with_start)[0]

    def trailing_stop(
        self,
        stream: Stream,
        process: Process,
        size: float,
        dates: Array,
        time_at: Callable[[Array], Array],
    ) -> tuple[Array, Array]:
        """Draw when the drawdown first reaches a size, and Y then; or infinity and the close."""
        chain = self.segments, self.on_dates, self.start, self.ceiling
        time, y = drawdowns(stream, process, *chain, stop=size)
        is_dated, is_hit = time < 0, np.isfinite(time)
        time[is_dated] = dates[(-1 - time[is_dated]).astype(int)]
        if self.segments is not None:
            time[is_hit & ~is_dated] = time_at(time[is_hit & ~is_dated])
        return time, np.where(is_hit, y, self.terminal)

    def passage(
        self,
        lower: float,
        upper: float,
        discounts: Array | None = None,
        interest: Callable[[Array], Array] | None = None,
        normals: Array | None = None,
        stream: Stream = None,
    ) -> Passage:
        """Return each path's probabilities at two barriers, or given a `stream`, draw its outcome.

        A payment at the hit takes the `discounts` of the dates, and the other arguments of
        `BridgeSegments.passage`. It keeps its probability even if the outcome is drawn.
        """
        if self.segments is None:
            return _on_dates(self.on_dates, lower, upper, discounts)
        passage = self.segments.passage(lower, upper, interest, normals)
        if len(self.on_dates):
            passage = passage.then(_on_dates(self.on_dates, lower, upper, discounts))
        if stream is None:
            return passage
        hit = np.asarray(uniforms(stream, passage.hit.size) < passage.hit, dtype=float)
        return Passage(1 - hit, hit, passage.discounted_hit)

    def moving_passage(self, stream: Stream, levels: Boundaries, conditioned: bool) -> Passage:
        """Return unbiased draws of those probabilities at levels that move, or of the outcome."""
        if self.segments is None:
            return _on_dates(self.on_dates, *levels.on_dates, levels.discounts)
        passage = crossings(stream, self.segments, levels, conditioned)[0]
        if len(self.on_dates):
            return passage.then(_on_dates(self.on_dates, *levels.on_dates, levels.discounts))
        return passage

    def first_exit(self, stream: Stream, levels: Boundaries) -> tuple[Array, Array, Array]:
        """Draw when each path first reaches a level, on which side, and Y then.

        Y is NaN if it is on the level. A path that reaches none has infinity, 0 and its close.
        """
        n = self.terminal.size
        time, side, y = np.full(n, math.inf), np.zeros(n), self.terminal
        if len(self.on_dates):
            lower, upper = levels.on_dates
            beyond = np.where(self.on_dates >= upper, 1, -1 * (self.on_dates <= lower))
            first = (beyond != 0).argmax(axis=0), np.arange(n)
            side = beyond[first]
            time = np.where(side, levels.dates[first[0]], time)
            y = np.where(side, self.on_dates[first], y)
        if self.segments is None:
            return time, side, y
        earlier = crossings(stream, self.segments, levels, False)[1]
        has_left = earlier[1] != 0
        time, side, y = np.where(has_left, earlier, (time, side, y))
        return time, side, y

    def time_of_extreme(
        self, stream: Stream, side: int, dates: Array, time_at: Callable[[Array], Array]
    ) -> Array:
        """Draw when the one extreme that has been drawn, the start included, was first reached."""
        heights = side * np.vstack([np.full_like(self.terminal, self.start), self.on_dates])
        times = np.append(0.0, dates)[heights.argmax(axis=0)]
        if self.segments is None or self._behind_first_extreme is None:
            return times
        segments = self.segments.facing(side)
        between = time_at(clocks_of_maxima(stream, segments, self._behind_first_extreme))
        return np.where(
            segments.maximum(self._behind_first_extreme) > heights.max(axis=0), between, times
        )


def _on_dates(values: Array, lower: Any, upper: Any, discounts: Array | None) -> Passage:
    if discounts is not None:
        outside = (values <= lower) | (values >= upper)
        hit = np.asarray(outside.any(axis=0), dtype=float)
        return Passage(1 - hit, hit, hit * discounts[outside.argmax(axis=0)])
    hit = ((values.min(axis=0) <= lower) | (values.max(axis=0) >= upper)) * 1.0
    return Passage(1 - hit, hit, hit)
