"""A payoff that depends on whether the path reaches a barrier that moves."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.claims.barrier import BarrierClaim, Corridor, ReadPassage, at_maturity, corridor_of
from supremum.claims.base import Claim
from supremum.claims.boundaries import Boundaries, coordinates_at, monitored
from supremum.claims.engines import Generator, Pathwise
from supremum.levels import Level, moves
from supremum.processes import Process
from supremum.processes.timeline import MonitoredLevels, noiseless_marks
from supremum.schedule import Schedule

_PROBES = 1024  # times at which a path with no volatility is compared with the levels
_SOBOL_KNOTS = 8  # importance sampling must reach a function's nearest point, wherever that is
_BRIEFEST = 2.0**-8  # of the smoothing time: the least to which a level's speed cuts it


@dataclass(frozen=True, eq=False)
class MovingCorridor(BarrierClaim):
    """A `Corridor` whose levels are functions of time. Once they meet, no path stays inside."""

    lower: Level
    upper: Level

    @property
    def _functions(self) -> list[Level]:
        """The levels that are given as functions of time."""
        return [level for level in self.levels if callable(level.given)]

    def _now(self) -> Corridor:
        """Return the claim with its levels held where they are when monitoring starts."""
        first = self.schedule.opens if self.schedule.is_continuous else self.schedule.dates[0]
        levels = (float(level(first, after=self.schedule.is_continuous)) for level in self.levels)
        return Corridor(self.schedule, *levels, *self._amounts)

    def _decided(self, process: Process) -> Claim | float:
        if self.schedule.starts_now and self._now().is_outside(process.spot):
            return at_maturity(self.if_left, self.at_exit, self.schedule.horizon, process)
        return self

    def _noiseless_exit(self, process: Process) -> float | None:
        def is_outside(t: Any) -> Any:
            state = process.without_noise(t)
            return (state <= self.lower(t)) | (state >= self.upper(t))

        schedule = self.schedule
        times = schedule.dates
        if schedule.is_continuous:
            times = np.linspace(schedule.opens, schedule.last, _PROBES)
            times = np.union1d(times, noiseless_marks(schedule, process)[0])
        if not (outside := is_outside(times)).any():
            return None
        first = int(outside.argmax())
        low, high = times[first - (first > 0 and schedule.is_continuous)], times[first]
        while low < (middle := (low + high) / 2) < high:
            low, high = (low, middle) if is_outside(middle) else (middle, high)
        return float(high)

    @property
    def _monitored(self) -> MonitoredLevels:
        return monitored(self.levels, self.schedule, self._stops)

    @property
    def _path_schedule(self) -> Schedule:
        is_curved = self.schedule.is_continuous and bool(self._functions)
        return self._with_knots(_SOBOL_KNOTS) if is_curved else self.schedule

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        # A rare hit may come at any time, so the search for one moves more factors.
        return super()._pathwise(generator, conditioned)._replace(searched=_SOBOL_KNOTS)

    def _passage(self, generator: Generator, conditioned: bool) -> tuple[ReadPassage, int]:
        levels = Boundaries.of(self.levels, generator, conditioned)
        return lambda stream, paths, _: paths.moving_passage(stream, levels, conditioned), 0

    def _on_dates(self, generator: Generator) -> Any:
        return coordinates_at(self.levels, generator.transform, generator.dates[:, None])

    @property
    def _is_continuous(self) -> bool:
        return False  # a small change of a path changes the draws that find its passage

    def _later(self, elapsed: float, spot: float) -> Claim:
        lower, upper = (level.later(elapsed) for level in self.levels)
        return replace(self, schedule=self.schedule.later(elapsed), lower=lower, upper=upper)

    def _earliest(self) -> float:
        # A function need not be defined before its time zero.
        return 0.0 if self._functions else -math.inf

    def _smoothing_time(self, process: Process, time: float, drift: float) -> float:
        time = self._now()._smoothing_time(process, time, drift)
        if not self.schedule.starts_now:
            return time
        # Like a drift, a level that outruns the noise leaves a thin layer beside it.
        times = np.append(0.0, min(time, self.schedule.last) * np.geomspace(_BRIEFEST, 1, 33))
        for level in self._functions:
            with np.errstate(invalid="ignore"):
                y = process.coordinate(level(times))
                time = times[np.abs(y - y[0]) > np.sqrt(times) / 2].min(initial=time)
        return float(time)

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        return self._now()._stake(spot, usual, jumped)

    def _growth(self, spot: float) -> float:
        return self._now()._growth(spot)

    def _regime(self, spot: float) -> int:
        return self._now()._regime(spot)

    @property
    def _breakpoints(self) -> None:
        return None


def barrier_claim(schedule: Schedule, lower: Any, upper: Any, **amounts: Any) -> BarrierClaim:
    """Return a `Corridor`, or a `MovingCorridor` if a level moves while it is monitored."""
    if not (moves(lower) or moves(upper)):
        return Corridor(schedule, lower, upper, **amounts)
    levels = Level("lower", lower).until(schedule.last), Level("upper", upper).until(schedule.last)
    if not any(moves(level.given) for level in levels):
        return Corridor(schedule, *corridor_of(*(level.given for level in levels)), **amounts)
    if schedule.is_continuous:
        breaks = sorted({t for level in levels for t in level.breaks if t > schedule.opens})
        schedule = replace(schedule, breaks=tuple(breaks))
        for level in levels:
            level.pieces(schedule.opens, schedule.last)  # which refuses one that is not smooth
    claim = MovingCorridor(schedule, *levels, **amounts)
    if (start := claim._now()).lower >= start.upper:
        raise ValueError(
            f"lower must be below upper when monitoring starts, but {start.lower} >= {start.upper}"
        )
    return claim
