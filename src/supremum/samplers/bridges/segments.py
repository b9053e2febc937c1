"""Paths that are chains of Brownian bridges, and their extremes.

Given their ends, the bridges are independent. So a path's maximum is the largest of theirs, and its
probability of staying between barriers is the product of theirs.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp, log, normal_cdf
from supremum.montecarlo.stream import Stream, exponential, rewind, uniforms
from supremum.samplers.bridges.extremum import crossing_probabilities, maxima
from supremum.samplers.bridges.two_barriers import corridor_probabilities, minima_given_maxima

INSTANT = 1e-200  # the duration of a bridge that stands for one point


class Passage(NamedTuple):
    """For each path, the probabilities that it misses and hits, and E[discount at the hit; hit]."""

    missed: Array
    hit: Array
    discounted_hit: Array

    def then(self, later: "Passage") -> "Passage":
        """Return the passage of a path that, if it missed here, goes on to `later`."""
        return Passage(
            self.missed * later.missed,
            self.hit + self.missed * later.hit,
            self.discounted_hit + self.missed * later.discounted_hit,
        )


class BridgeSegments(NamedTuple):
    """The bridges of many paths, in order, and the index of each path's first bridge.

    If those far from the monitored levels are left out, `clock` says when each of the rest starts.
    """

    start: Array
    end: Array
    duration: Array
    first: Any
    clock: Array | None = None

    @classmethod
    def single(cls, terminal: Array, horizon: float) -> "BridgeSegments":
        """Return paths of one bridge each, from zero to `terminal`."""
        n = terminal.size
        return cls(np.zeros(n), terminal, np.full(n, horizon), np.arange(n))

    @classmethod
    def of_rows(cls, starts: Array, ends: Array, durations: Array) -> "BridgeSegments":
        """Return paths that have a bridge for each row."""
        bridges, n = ends.shape
        return cls(starts.T.ravel(), ends.T.ravel(), np.tile(durations, n), np.arange(n) * bridges)

    @property
    def clocks(self) -> Array:
        """When each bridge starts, in duration since its path's first."""
        return _clocks(self.duration, self.first) if self.clock is None else self.clock

    def facing(self, side: int) -> "BridgeSegments":
        """Return these paths for side 1 and their mirror images for side -1."""
        return self if side > 0 else self._replace(start=-self.start, end=-self.end)

    def highest(self, tops: Array) -> Array:
        """Return each path's largest value of a quantity given for every bridge."""
        return tops if tops.size == self.first.size else np.maximum.reduceat(tops, self.first)

    def exponentials(self, stream: Stream, leading: Array | None = None) -> Array:
        """Draw the unit exponential that sets each bridge's maximum.

        `leading`, if given, holds the one for each path's highest bridge, which is where a
        well-spread variate does most good.
        """
        if leading is None:
            return -np.log(uniforms(stream, self.end.size))
        if leading.size == self.end.size:
            return leading
        return _exponentials(stream, self.start, self.end, self.first, leading)

    def maximum(self, exponentials: Array) -> Array:
        """Return each path's maximum."""
        return self.highest(maxima(self.start, self.end, self.duration, exponentials))

    def minimum(self, stream: Stream, exponentials: Array, leading: Array | None = None) -> Array:
        """Draw each path's minimum, given the exponentials behind its maximum."""
        own = self.facing(-1).exponentials(stream, leading)
        lows = minima_given_maxima(self.start, self.end, self.duration, exponentials, own)
        return -self.highest(-lows)

    def passage(
        self,
        lower: float,
        upper: float,
        interest: Callable[[Array], Array] | None = None,
        normals: Array | None = None,
    ) -> Passage:
        """Return each path's probabilities at the barriers.

        `interest` is minus the log of the discount factor, by the duration since a path's first
        bridge began. It must be linear on each bridge, and needs two rows of standard `normals`.
        """
        stays, leaves = self.probabilities(lower, upper)
        paid = leaves
        if interest is not None and normals is not None:
            paid = self._paid(lower, upper, leaves, interest, normals)
        if self.end.size == self.first.size:
            return Passage(stays, leaves, paid)
        return Passage(*_first_passage(stays, leaves, paid, self.first))

    def probabilities(self, lower: float, upper: float) -> tuple[Array, Array]:
        """Return each bridge's probabilities of staying inside and of leaving."""
        if math.isfinite(lower) and math.isfinite(upper):
            return corridor_probabilities(self.start, self.end, self.duration, lower, upper)
        facing, level = (self, upper) if math.isinf(lower) else (self.facing(-1), -lower)
        leaves = crossing_probabilities(facing.start, facing.end, self.duration, level)
        return 1 - leaves, leaves

    def _paid(
        self,
        lower: float,
        upper: float,
        leaves: Array,
        interest: Callable[..., Any],
        normals: Array,
    ) -> Array:
        r"""Return an unbiased draw of each bridge's discounted probability of leaving.

        Let D be the discount factor, and p(u) the probability of having left by the time u.
        Integration by parts gives

        .. math:: \int_0^t D \, dp = D(t) p(t) + (D(0) - D(t)) E p(U),

        where U has the density :math:`-D'`, scaled to the bridge: a truncated exponential. One
        normal gives U, and the other the bridge's value then. A path's bridges can share them,
        since their draws are only added up.
        """
        clock = self.clocks
        before, after = interest(clock), interest(clock + self.duration)
        point, time, at_end, lost = _at_discounted_time(*self[:4], before, after, normals)
        early = self._replace(end=point, duration=time).probabilities(lower, upper)[1]
        return at_end * leaves + lost * early


@inline
def record(
    bridges: Array, used: int, start: float, end: float, duration: float, clock: float
) -> int:
    """Add a bridge to a table with a column for each, and return the new count, fit or not."""
    j = min(used, bridges.shape[1] - 1)
    bridges[0, j], bridges[1, j] = start, end
    bridges[2, j], bridges[3, j] = max(duration, INSTANT), clock
    return used + 1


def recorded(stream: Stream, run: Callable[[Array], int], room: int) -> Array:
    """Return the bridges that a kernel records. If they do not fit, it repeats the same draws."""
    saved, bridges = stream.copy(), np.empty((4, room))
    if (used := run(bridges)) >= room:
        rewind(stream, saved)
        run(bridges := np.empty((4, used + 1)))
    return bridges[:, :used]


@kernel
def _exponentials(stream: Stream, start: Array, end: Array, first: Any, leading: Array) -> Array:
    out = np.empty(end.size)
    for i in range(first.size):
        best, height = first[i], -math.inf
        for j in range(first[i], first[i + 1] if i + 1 < first.size else end.size):
            out[j] = exponential(stream)
            best = j if start[j] + end[j] > height else best
            height = max(height, start[j] + end[j])
        out[best] = leading[i]
    return out


@kernel
def _at_discounted_time(
    start: Array, end: Array, duration: Array, first: Any, before: Array, after: Array, z: Array
) -> tuple[Array, Array, Array, Array]:
    """Return each bridge's value at U, U itself, D(t), and D(0) - D(t)."""
    point, time = np.empty(end.size), np.empty(end.size)
    at_end, lost = np.empty(end.size), np.empty(end.size)
    for i in range(first.size):
        quantile = normal_cdf(z[0, i])
        for j in range(first[i], first[i + 1] if i + 1 < first.size else end.size):
            time[j], point[j] = quantile, z[1, i]
    for j in range(end.size):
        accrued, at_start = after[j] - before[j], exp(-before[j])
        kept = exp(-accrued)
        share = -log(max(1.0 - time[j] * (1.0 - kept), 1e-300)) / accrued
        share = min(max(share if abs(accrued) > 1e-8 else time[j], 1e-100), 1.0)
        noise = math.sqrt(duration[j] * share * (1.0 - share)) * point[j]
        point[j], time[j] = start[j] + share * (end[j] - start[j]) + noise, share * duration[j]
        at_end[j], lost[j] = at_start * kept, at_start * (1.0 - kept)
    return point, time, at_end, lost


@kernel
def _clocks(duration: Array, first: Any) -> Array:
    out = np.empty(duration.size)
    for i in range(first.size):
        clock = 0.0
        for j in range(first[i], first[i + 1] if i + 1 < first.size else duration.size):
            out[j], clock = clock, clock + duration[j]
    return out


@kernel
def _first_passage(
    stays: Array, leaves: Array, paid: Array, first: Any
) -> tuple[Array, Array, Array]:
    missed, hit, discounted = np.ones(first.size), np.zeros(first.size), np.zeros(first.size)
    for i in range(first.size):
        for j in range(first[i], first[i + 1] if i + 1 < first.size else stays.size):
            hit[i] += missed[i] * leaves[j]
            discounted[i] += missed[i] * paid[j]
            missed[i] *= stays[j]
    return missed, hit, discounted
