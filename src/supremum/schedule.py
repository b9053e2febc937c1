"""When a path is looked at: on dates, or at every instant of a window."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from supremum._checks import Array, count, finite_array

Monitoring: TypeAlias = int | Sequence[float] | Array | None
Window: TypeAlias = tuple[float | None, float | None] | None

MOST_DATES = 10**12
MOST_LISTED_DATES = 10**6  # for methods that visit every date
SAME_TIME = 1e-7  # a window's end or a dividend this near a date, relatively, falls on that date


def increasing_times(name: str, values: Any) -> Array:
    """Return a list of times that start at zero or later and strictly increase."""
    times = finite_array(name, values)
    if times.ndim != 1 or times.size == 0:
        raise ValueError(
            f"{name} must be a flat list with at least one time, not {reprlib.repr(values)}"
        )
    if times[0] < 0:
        raise ValueError(f"{name} must not be negative, but starts at {times[0]}")
    if (faults := np.flatnonzero(np.diff(times) <= 0)).size:
        earlier, later = times[faults[0] : faults[0] + 2]
        raise ValueError(f"{name} must be sorted with no repeats, but {later} follows {earlier}")
    return times


@dataclass(frozen=True, eq=False)
class Schedule:
    """Monitoring dates after time zero: none (continuous), evenly spaced, or listed.

    Only continuous monitoring has a `window`, or `sees_close` after it. Dates are simply cut.
    """

    horizon: float
    size: int = 0
    uneven: Array | None = None
    window: tuple[float, float] | None = None
    sees_close: bool = False
    breaks: tuple[float, ...] = ()  # more times at which a path is needed, as a barrier steps
    fixings: tuple[float, ...] = ()  # times at which a payoff reads the state, monitored or not

    @classmethod
    def of(cls, horizon: float, monitoring: Monitoring, name: str = "monitoring") -> "Schedule":
        """Read the `monitoring` argument of a sampler or a contract, or another of its form."""
        if monitoring is None:
            return cls(horizon)
        if isinstance(monitoring, Real):
            return cls(horizon, count(name, monitoring, most=MOST_DATES))
        times = increasing_times(name, monitoring)
        _require_listable(int(np.count_nonzero(times)))
        rounding = 1e-12 * horizon
        if times[-1] > horizon + rounding:
            raise ValueError(f"{name} runs to {times[-1]}, past the horizon {horizon}")
        if horizon == 0:
            return cls(horizon, 1)
        if times[-1] == 0:
            raise ValueError(f"{name} must hold a date after time 0")
        times = times[times > 0]
        if times[-1] > horizon - rounding:
            times[-1] = horizon
        even = horizon * np.arange(1, times.size + 1) / times.size
        return cls(horizon, times.size, None if abs(times - even).max() <= rounding else times)

    def within(self, window: Window) -> "Schedule":
        """Keep what lies in a closed interval. An end that is None is left where it is."""
        if window is None:
            return self
        opens, closes = window[0] or 0.0, self.horizon if window[1] is None else window[1]
        if max(opens, closes) > self.horizon * (1 + SAME_TIME):
            raise ValueError(f"window runs to {max(opens, closes)}, past maturity {self.horizon}")
        closes = self.horizon if closes >= self.horizon * (1 - SAME_TIME) else closes
        if (opens, closes) == (0, self.horizon):
            return self
        if opens >= closes * (1 - SAME_TIME):
            raise ValueError(f"window must open before it closes, but is {opens} to {closes}")
        if self.is_continuous:
            return replace(self, window=(opens, closes))
        dates = self.dates
        kept = dates[(dates >= opens * (1 - SAME_TIME)) & (dates <= closes * (1 + SAME_TIME))]
        if not kept.size:
            raise ValueError(f"window {opens} to {closes} holds none of the monitoring dates")
        return Schedule.of(self.horizon, kept)

    def with_close(self) -> "Schedule":
        """Look at the horizon too."""
        if self.last is self.horizon or self.last == self.horizon:  # the horizon may be an array
            return self
        if self.is_continuous:
            return replace(self, sees_close=True)
        return Schedule.of(self.horizon, self.knots)

    def later(self, elapsed: float) -> "Schedule":
        """Return the schedule once some time has passed, but none of its knots."""
        horizon = self.horizon - elapsed
        fixings = tuple(t - elapsed for t in self.fixings)
        if not self.is_continuous:
            return Schedule(horizon, self.size, self.dates - elapsed, fixings=fixings)
        window = self.window and (self.opens and self.opens - elapsed, self.last - elapsed)
        breaks = tuple(t - elapsed for t in self.breaks)
        return replace(self, horizon=horizon, window=window, breaks=breaks, fixings=fixings)

    @property
    def is_continuous(self) -> bool:
        """Whether every instant is monitored, in the window if there is one."""
        return self.size == 0

    @property
    def is_unbroken(self) -> bool:
        """Whether every instant from time zero to the horizon is monitored."""
        return self.is_continuous and self.window is None

    @property
    def starts_now(self) -> bool:
        """Whether every instant is monitored from time zero on."""
        return self.is_continuous and not self.opens

    @property
    def opens(self) -> float:
        """When continuous monitoring starts."""
        return self.window[0] if self.window else 0.0

    @property
    def last(self) -> float:
        """The last date, or when continuous monitoring ends."""
        if self.window:
            return self.window[1]
        return self.horizon if self.uneven is None else float(self.uneven[-1])

    @property
    def duration(self) -> float:
        """For how long continuous monitoring lasts."""
        return self.last - self.opens

    @property
    def dates(self) -> Array:
        """The dates, listed."""
        if self.uneven is not None:
            return self.uneven
        _require_listable(self.size)
        return _even_dates(self.horizon, self.size)

    @property
    def knots(self) -> Array:
        """The dates, the window's ends and the horizon: the times at which a path is needed."""
        if self.breaks:
            return with_breaks(replace(self, breaks=()).knots, self.breaks)
        if self.fixings:
            return with_breaks(replace(self, fixings=()).knots, self.fixings)
        if self.uneven is None and self.window is None:
            return _even_dates(self.horizon, 1) if self.is_continuous else self.dates
        return np.union1d(self.dates, [*filter(None, self.window or ()), self.horizon])


def _even_dates(horizon: float, size: int) -> Array:
    dates = np.arange(1.0, size + 1) * (horizon / max(size, 1))
    dates[-1:] = horizon
    return dates


def increments(values: Array) -> Array:
    """Return each value less the one before, or less zero. `np.diff` takes ten times as long."""
    steps = values.astype(float)
    steps[1:] -= values[:-1]
    return steps


def _require_listable(dates: int) -> None:
    if dates > MOST_LISTED_DATES:
        raise ValueError(
            f"monitoring has {dates:,} dates. Where they are listed, or a method visits each one, "
            f"the limit is {MOST_LISTED_DATES:,}"
        )


def with_breaks(knots: Array, breaks: Sequence[float]) -> Array:
    """Add to the knots the earlier times at which a model changes, unless they fall on one."""
    if not breaks:
        return knots
    times = np.unique(breaks)
    is_new = np.abs(knots[nearest(knots, times)] - times) > SAME_TIME * times
    is_new &= (increments(times) > SAME_TIME * times) & (times < knots[-1])
    return np.union1d(knots, times[is_new])


def nearest(knots: Array, times: Array) -> Any:
    """Return the place of the knot that is nearest to each time."""
    return np.searchsorted((knots[1:] + knots[:-1]) / 2, times)
