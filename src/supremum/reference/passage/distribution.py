"""The distribution of a first passage time, under any process and between any levels."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.levels import Level
from supremum.processes import JumpDiffusion, LinearDiffusion, Process
from supremum.processes.timeline import Timeline, dividends_at
from supremum.reference.collocation import dynamics
from supremum.reference.collocation.forward import Forward
from supremum.reference.collocation.resolution import RESOLUTIONS, confirmed, unconfirmed
from supremum.reference.passage import eventual
from supremum.reference.passage.long_time import late_logpdf
from supremum.reference.passage.short_time import early_logpdf
from supremum.reference.passage.volterra import Volterra
from supremum.schedule import with_breaks

# Differences that are allowed between two resolutions. The finer one errs by much less.
_ABSOLUTE = 1e-7  # in a probability; and in a density, against its peak, times `_DENSITY`
_DENSITY = 5.0
_RELATIVE = 1e-4  # in a small probability, and in a log density against 1 or its size
_NEGLIGIBLE = 1e-11  # a probability that counts as none
_FOREVER = 40  # doublings of time, after which paths that still survive are refused
_HORIZONS = 4  # for each doubling of time; calls that round up to one share its Volterra grid


class PassageDistribution:
    """The time at which a process first leaves a corridor from inside it, which may be never.

    A side is -1 for the lower level, 1 for the upper, and 0 for either. Times are flat arrays,
    positive and finite. A value that a second resolution does not confirm raises `NoMethodError`.
    """

    def __init__(self, process: Process, lower: Level, upper: Level) -> None:
        self.process, self.levels = process, (lower, upper)
        breaks = [*process.breaks, *lower.breaks, *upper.breaks]
        events = with_breaks(np.array([2.0 * max(breaks, default=1)]), [t for t in breaks if t > 0])
        dividends = dividends_at(events, process)
        events[-1] = math.inf
        always = np.ones(events.size, bool)
        self._line = Timeline(events, always, dividends, ~always)
        self._solutions: dict[int, Forward] = {}
        self._limits: dict[int, Array] = {}
        self._volterra: dict[float, Volterra] = {}
        self._is_smooth = any(callable(level.given) for level in self.levels)
        self._has_jumps = isinstance(process, JumpDiffusion) and process.jumps.jump_rate > 0

    def _new(self, k: int) -> Forward:
        return Forward(self.process, self.levels, self._line, RESOLUTIONS[k])

    def _solution(self, k: int) -> Forward:
        if k not in self._solutions:
            self._solutions[k] = self._new(k)
        return self._solutions[k]

    def _at(self, k: int, t: Array) -> Array:
        """Return `Forward.at`. A solution that raises is left half made, so it is not kept."""
        solution = self._solution(k)
        del self._solutions[k]
        found = solution.at(t)
        self._solutions[k] = solution
        return found

    @property
    def atoms(self) -> tuple[float, ...]:
        """The times at which a level steps or a dividend is paid."""
        line, steps = self._line, {*self.levels[0].breaks, *self.levels[1].breaks}
        return tuple(sorted(steps | {*line.knots[line.dividends > 0].tolist()}))

    def _probabilities(self, t: Array, columns: list[int], least: float) -> Array:
        def allowed(p: Array) -> Any:
            return np.minimum(_ABSOLUTE, np.maximum(_RELATIVE * p, least))

        def solve(k: int, wanted: Any) -> Array:
            return self._at(k, t[wanted])[:, columns].sum(axis=1)

        return confirmed(solve, allowed, t.size).clip(0, 1) if t.size else t

    def cdf(self, t: Array, side: int) -> Array:
        """Return the probability of leaving on that side at or before each time."""
        return self._probabilities(self._until_settled(t), _columns(side), _NEGLIGIBLE)

    def sf(self, t: Array) -> Array:
        """Return the probability of not having left, with its relative accuracy late in time."""
        least = _NEGLIGIBLE if self._is_smooth else 0.0
        return self._probabilities(self._until_settled(t, _ABSOLUTE), [2], least)

    def _until_settled(self, t: Array, least: float = -1.0) -> Array:
        """Return the times, but none later than one by which every path that will leave has.

        The probability of survival must then be over the `least`.
        """
        solution, late = self._solution(0), t.max(initial=0.0)
        if self._is_smooth or all(not level.is_missing for level in self.levels):
            return t
        time = solution.first_length * 8**3
        while time < late and solution.decay is None:
            row = self._at(0, np.array([time]))[0]
            left, density = row[:2].sum(), abs(row[3:5].sum())
            is_quiet = row[2] > least and left > 0 and density * time < _NEGLIGIBLE
            if is_quiet and solution.decay is None and self.probability(0) - left < _ABSOLUTE / 10:
                return np.minimum(t, time)
            time *= 2
        return t

    def pdf(self, t: Array, side: int) -> Array:
        """Return the density on that side, to a share of its peak. It is quicker than `logpdf`."""
        if not t.size:
            return t
        if (quick := self._by_volterra(t, side)) is not None:
            return quick
        t, columns = self._until_settled(t), [3 + k for k in _columns(side)]

        def solve(k: int, wanted: Any) -> Array:
            found = self._at(k, t[wanted])
            return found[:, columns].sum(axis=1) * np.exp(found[:, 5])

        def allowed(density: Array) -> Any:
            peak = max(  # the mean density in a stage stands for it, since a step makes it infinite
                (
                    (x.values[-1, -1, :2] - x.values[0, 0, :2]).sum() / (x.edges[-1] - x.edges[0])
                    for x in self._solution(0).stages
                ),
                default=0.0,
            )
            return _DENSITY * _ABSOLUTE * np.maximum(density, max(peak, _RELATIVE / t.max()))

        return np.maximum(confirmed(solve, allowed, t.size), 0)

    def _by_volterra(self, t: Array, side: int) -> Array | None:
        """Return the density by the quicker method, if that applies and confirms it."""
        if not isinstance(self.process, LinearDiffusion) or self._line.knots.size > 1:
            return None
        horizon = float(np.exp2(np.ceil(_HORIZONS * np.log2(t.max())) / _HORIZONS))
        with np.errstate(all="ignore"):
            if horizon not in self._volterra:
                self._volterra[horizon] = Volterra(self.process, self.levels, horizon)
            return self._volterra[horizon].pdf(t, side)

    @np.errstate(all="ignore")
    def logpdf(self, t: Array, side: int) -> Array:
        """Return the log of the density on that side, accurate in both tails."""
        sides = [s for s in ([side] if side else [-1, 1]) if self._can_leave(s)]
        found = np.full(t.size, -math.inf)
        if not (sides and t.size):
            return found
        rest = np.flatnonzero(~self._is_closed(t))
        for expansion in self._expansions():
            if rest.size:
                logs, errors = np.array([expansion(t[rest], s) for s in sides]).swapaxes(0, 1)
                found[rest] = log = np.logaddexp.reduce(logs, axis=0)
                error = (errors * np.exp(logs - log)).sum(axis=0)
                is_sound = (error < _RELATIVE * np.abs(log)) & (t[rest] <= self._line.knots[0])
                rest = rest[~(is_sound & ((log < math.log(_NEGLIGIBLE)) | (error < _ABSOLUTE)))]
        if rest.size:
            found[rest] = self._solved_logpdf(t[rest], sides[0] if len(sides) == 1 else 0)
        return found

    def _expansions(self) -> Iterator[Callable[[Array, int], tuple[Array, Array]]]:
        """Yield the formulas for a tail, which hold until the first event."""
        if self._has_jumps:
            return
        terms = dynamics.coefficients(self.process, 0.0, min(self._line.knots[0], 1.0))
        yield partial(early_logpdf, self.process, terms, self.levels)
        if self._is_smooth and self._line.knots.size == 1 and all(map(self._can_leave, (-1, 1))):
            yield partial(late_logpdf, self.process, terms, self.levels, solved=self._solved_logpdf)

    def _solved_logpdf(self, t: Array, side: int) -> Array:
        """Return the log density from the mesh. A refusal names the times at fault."""
        columns, left = [3 + k for k in _columns(side)], t

        def solve(k: int, wanted: Any) -> Array:
            nonlocal left
            rows = self._at(k, left := t[wanted])
            return np.log(rows[:, columns].sum(axis=1)) + rows[:, 5]

        def allowed(log: Array) -> Any:
            return np.minimum(_RELATIVE * np.maximum(-log, 1), 10 * _ABSOLUTE * (1 + np.exp(-log)))

        try:
            return confirmed(solve, allowed, t.size)
        except NoMethodError as error:
            first, last = left.min(), left.max()
            when = f"time {last:g}" if first == last else f"times from {first:g} to {last:g}"
            raise NoMethodError(f"logpdf at the {when}: {error}") from None

    def _is_closed(self, t: Array) -> Any:
        """Return whether the levels have met by each time."""
        times = np.union1d(t, self._line.knots[:-1])
        lower, upper = (level(times, after=True) for level in self.levels)
        return t >= times[lower >= upper].min(initial=math.inf)

    def _can_leave(self, side: int) -> bool:
        """Return whether a path can leave on that side, other than at a dividend."""
        level, wall = self.levels[side > 0], dynamics.wall_of(self.process, True)
        if callable(level.given) or level.breaks:
            return True
        if side < 0 and level(0.0) == 0 and wall:
            return wall.absorbs
        return bool(np.isfinite(dynamics.coordinate_of(self.process, level(np.zeros(1)))[0]))

    def _limit(self, k: int) -> Array:
        """Return the probability of ever leaving on each side, and two moments of the time."""
        if k not in self._limits:
            with np.errstate(all="ignore"):
                self._limits[k] = self._solve_limit(k)
        return self._limits[k]

    def _solve_limit(self, k: int) -> Array:
        solution, process, resolution = self._new(k), self.process, RESOLUTIONS[k]
        solution.advance(self._line.starts[-1])
        if self._is_smooth or (self._has_jumps and solution.time):
            for _ in range(_FOREVER):
                solution.advance(np.nextafter(solution.time, math.inf))
                is_negligible = abs(solution.masses.sum()) < _NEGLIGIBLE * resolution.earliest
                if solution.decay or solution.is_extinct or is_negligible:
                    break
            else:
                raise unconfirmed("some paths may never leave, and the level's future is unknown")
        now, rest = solution.time, np.zeros(4)
        if solution.decay:
            alive, fluxes = solution.masses.sum(), solution.stages[-1].values[-1, -1, 3:]
            rest = np.append(fluxes, [alive, 2 * alive / solution.decay]) / solution.decay
        elif not (self._is_smooth or solution.is_extinct or (self._has_jumps and now)):
            y, masses = (x.ravel() for x in solution.points())
            bounds, terms, wall = solution.bounds, solution.terms, solution.wall
            if np.isinf(bounds).all() and not self._can_leave(-1):
                return np.array([*solution.gone, math.inf, math.inf])
            if isinstance(process, JumpDiffusion) and self._has_jumps:
                rest = eventual.of_jumps(process, bounds, resolution) @ masses
            elif y.size:
                rest = eventual.of_diffusion(process, terms, bounds, wall, y, resolution) @ masses
            rest[:2] *= np.isfinite(bounds) | [bool(wall) and solution.sees_zero, False]
        mean, square = rest[2], rest[3] + 2 * now * rest[2]
        for steps in solution.stages:
            times, weights = steps.quadrature()
            mean += (steps.values[..., 2] * weights).sum()
            square += 2 * (steps.values[..., 2] * weights * times).sum()
        return np.append(solution.gone + rest[:2], [mean, square])

    def probability(self, side: int) -> float:
        """Return the probability of ever leaving on that side."""
        found = self._ever[_columns(side)].sum()
        return 1.0 if found > 1 - _ABSOLUTE / 10 else max(float(found), 0.0)

    @cached_property
    def _ever(self) -> Array:
        return confirmed(lambda k, wanted: self._limit(k)[wanted], lambda _: _ABSOLUTE, 2)

    def moment(self, order: int) -> float:
        """Return the first or the second moment, which is infinite if the path may never leave."""
        # A moment that diverges grows with the distance at which the integrals are cut off.
        if self.probability(0) < 1 or not self._limit(1)[1 + order] < 2 * self._limit(0)[1 + order]:
            return math.inf
        return float(confirmed(lambda k, _: self._limit(k)[1 + order], lambda x: _ABSOLUTE * x)[0])


def _columns(side: int) -> list[int]:
    return [int(side > 0)] if side else [0, 1]
