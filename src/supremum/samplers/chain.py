"""Paths that are chains of Brownian bridges, and their extremes."""

import math
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.stream import Stream, exponential, uniforms
from supremum.samplers.bridge import crossing_chances, crossing_times, maxima, peak_of
from supremum.samplers.corridor import corridor_chances, highs_and_lows


class Passage(NamedTuple):
    """For each path, the chances that it misses and hits, and E[exp(-rate * tau); hit]."""

    missed: Array
    hit: Array
    discounted_hit: Array


class Chain(NamedTuple):
    """The bridges of many paths, end to end, and the index of each path's first bridge."""

    start: Array
    end: Array
    duration: Array
    first: Any

    @classmethod
    def single(cls, terminal: Array, horizon: float) -> "Chain":
        """Return paths of one bridge each, from zero to `terminal`."""
        n = terminal.size
        return cls(np.zeros(n), terminal, np.full(n, horizon), np.arange(n))

    def facing(self, side: int) -> "Chain":
        """Return these paths for side 1 and their mirror images for side -1."""
        return self if side > 0 else self._replace(start=-self.start, end=-self.end)

    def highest(self, tops: Array) -> Array:
        """Return each path's largest value of a quantity given for every bridge."""
        return tops if tops.size == self.first.size else np.maximum.reduceat(tops, self.first)

    def maximum(self, stream: Stream, leading: Array | None = None) -> Array:
        """Draw each path's maximum.

        `leading`, if given, holds a unit exponential for each path's highest bridge, which is
        where a well-spread variate does most good.
        """
        if leading is None:
            leading = -np.log(uniforms(stream, self.first.size))
        if leading.size == self.end.size:
            return maxima(self.start, self.end, self.duration, leading)
        return _maxima_of_chains(stream, self.start, self.end, self.duration, self.first, leading)

    def high_and_low(self, stream: Stream) -> tuple[Array, Array]:
        """Draw each path's maximum and minimum, jointly."""
        highs, lows = highs_and_lows(stream, self.start, self.end, self.duration)
        return self.highest(highs), -self.highest(-lows)

    def passage(self, stream: Stream, lower: float, upper: float, rate: float) -> Passage:
        """Return each path's chances at the barriers. With a rate, there must be only one."""
        if math.isinf(upper) and math.isfinite(lower):
            return self.facing(-1).passage(stream, -math.inf, -lower, rate)
        bridges = self.start, self.end, self.duration
        if math.isfinite(lower):
            stays, leaves = corridor_chances(*bridges, lower, upper)
        else:
            leaves = crossing_chances(*bridges, upper)
            stays = 1 - leaves
        if self.end.size == self.first.size and not rate:
            return Passage(stays, leaves, leaves)
        times = crossing_times(stream, *bridges, upper) if rate else self.duration
        return Passage(*_first_passage(stays, leaves, times, self.duration, self.first, rate))


@kernel
def _maxima_of_chains(
    stream: Stream, start: Array, end: Array, duration: Array, first: Any, leading: Array
) -> Array:
    out = np.empty(first.size)
    for i in range(first.size):
        bridges = range(first[i], first[i + 1] if i + 1 < first.size else end.size)
        best, height = first[i], -math.inf
        for j in bridges:
            best = j if start[j] + end[j] > height else best
            height = max(height, start[j] + end[j])
        top = -math.inf
        for j in bridges:
            e = exponential(stream)
            e = leading[i] if j == best else e
            top = max(top, peak_of(start[j], end[j], duration[j], e))
        out[i] = top
    return out


@kernel
def _first_passage(
    stays: Array, leaves: Array, times: Array, duration: Array, first: Any, rate: float
) -> tuple[Array, Array, Array]:
    missed, hit, discounted = np.ones(first.size), np.zeros(first.size), np.zeros(first.size)
    for i in range(first.size):
        clock = 0.0
        for j in range(first[i], first[i + 1] if i + 1 < first.size else stays.size):
            now = missed[i] * leaves[j]
            hit[i] += now
            discounted[i] += now * math.exp(-rate * (clock + times[j])) if rate else now
            missed[i] *= stays[j]
            clock += duration[j]
    return missed, hit, discounted
