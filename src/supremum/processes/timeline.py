"""When and where a path matters to a claim.

A *knot* is a time at which the path is needed: a date, an end of a window, a step of a curve or a
dividend.
"""

import math
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.processes import Bridged, Gaussian, Process, WithDividends
from supremum.schedule import SAME_TIME, Schedule, nearest, with_breaks


class MonitoredLevels(NamedTuple):
    """The states near which a path's bridges matter: two barriers, or records that move with it."""

    lower: float = -math.inf
    upper: float = math.inf
    moves: bool = False
    stops: bool = False  # whether what a path does beyond a barrier is irrelevant
    # Barriers that move stay within `lower` and `upper`, and come no further in than these.
    inner_lower: float = -math.inf
    inner_upper: float = math.inf
    keeps_all: bool = False  # whether every bridge matters, wherever it is

    @property
    def innermost(self) -> tuple[float, float]:
        """The states between which no barrier is ever met."""
        return max(self.lower, self.inner_lower), min(self.upper, self.inner_upper)

    @classmethod
    def extremes(cls, *sides: int) -> "MonitoredLevels":
        """Follow the maximum (side 1), the minimum (side -1) or both, from the start."""
        return cls(
            math.inf if -1 in sides else -math.inf, -math.inf if 1 in sides else math.inf, True
        )

    @classmethod
    def everywhere(cls) -> "MonitoredLevels":
        """Follow the whole path, as a drawdown needs."""
        return cls.extremes(-1, 1)._replace(keeps_all=True)


class Timeline(NamedTuple):
    """The times at which a path is needed, and what happens up to and at each.

    Between two knots the model's coefficients are constant. At a knot any dividend is paid first,
    and the state is then monitored.
    """

    knots: Array
    monitored: np.ndarray  # whether every instant since the last knot is monitored
    dividends: Array
    dated: np.ndarray  # whether the knot is a date; only a fixing precedes a monitored piece

    @classmethod
    def of(cls, schedule: Schedule, process: Process, knots: Array | None = None) -> "Timeline":
        """Return the timeline with the fewest knots, or with these, which include them."""
        knots = with_breaks(schedule.knots, process.breaks) if knots is None else knots
        monitored = schedule.is_continuous & (knots > schedule.opens) & (knots <= schedule.last)
        dividends, dated = dividends_at(knots, process), np.zeros(knots.size, bool)
        dated[np.searchsorted(knots, schedule.dates)] = True
        if schedule.fixings:
            dated[nearest(knots, np.array(schedule.fixings))] = True
        if schedule.is_continuous:
            dated |= (knots == schedule.last) & (dividends > 0)
            dated[-1] |= schedule.sees_close
        return cls(knots, monitored, dividends, dated)

    @property
    def starts(self) -> Array:
        """When the piece up to each knot starts."""
        return np.append(0.0, self.knots[:-1])

    @property
    def observed(self) -> np.ndarray:
        """Whether the state after the dividend counts, on a date or as monitoring resumes."""
        return self.dated | np.append(self.monitored[1:], False)


def dividends_at(knots: Array, process: Process) -> Array:
    """Return the cash dividend that is paid at each knot."""
    return process.dividends(knots) if isinstance(process, WithDividends) else np.zeros(knots.size)


def subdivided(knots: Array, longest: float | Array, times: int = 1) -> Array:
    """Cut each piece into equal ones of at most this length, and each of those `times` over."""
    ends = np.append(0.0, knots)
    pieces = times * np.append(0, np.cumsum(np.ceil(np.diff(ends) / longest - 1e-9).clip(1)))
    return np.interp(np.arange(pieces[-1]) + 1, pieces, ends)


def is_exact_on(schedule: Schedule, process: Process) -> bool:
    """Return whether Gaussian steps between the knots, with bridges where monitored, are exact."""
    return isinstance(process, Bridged) or (
        isinstance(process, Gaussian) and not schedule.is_continuous
    )


def noiseless_marks(schedule: Schedule, process: Process) -> tuple[Array, Array]:
    """Return times in order, and states, among which a path with no noise has its extremes.

    Such a path is monotone on each piece.
    """
    if not (process.breaks or schedule.is_continuous or schedule.uneven is not None):
        times = np.array([schedule.horizon / schedule.size, schedule.horizon])  # of any number
        return times, process.without_noise(times)
    line = Timeline.of(schedule, process)
    cum_dividend = line.knots * (1 - 3 * SAME_TIME * (line.dividends > 0))
    times = np.column_stack([line.starts, cum_dividend, line.knots])
    monitored = line.monitored | (schedule.is_continuous and schedule.horizon == 0)
    times = times[np.column_stack([monitored, monitored, line.dated])]
    return times, process.without_noise(times)


def noiseless_range(schedule: Schedule, process: Process) -> tuple[float, float]:
    """Return the lowest and the highest state of a path with no noise, the spot included."""
    states = np.append(noiseless_marks(schedule, process)[1], process.spot)
    return float(states.min()), float(states.max())
