"""The dates on which a path is looked at."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from supremum._checks import Array, count, finite_array

Monitoring: TypeAlias = int | Sequence[float] | Array | None

MOST_DATES = 10**12
MOST_LISTED_DATES = 10**6  # for methods that visit every date


def increasing_times(name: str, values: Any) -> Array:
    """Return a list of times that start at zero or later and strictly increase."""
    times = finite_array(name, values)
    if times.ndim != 1 or times.size == 0:
        raise ValueError(f"{name} must be a flat list with at least one time, not {values!r}")
    if times[0] < 0:
        raise ValueError(f"{name} must not be negative, but starts at {times[0]}")
    if (faults := np.flatnonzero(np.diff(times) <= 0)).size:
        earlier, later = times[faults[0] : faults[0] + 2]
        raise ValueError(f"{name} must be sorted with no repeats, but {later} follows {earlier}")
    return times


@dataclass(frozen=True, eq=False)
class Schedule:
    """Monitoring dates after time zero: none (continuous), evenly spaced, or listed."""

    horizon: float
    size: int = 0
    uneven: Array | None = None

    @classmethod
    def of(cls, horizon: float, monitoring: Monitoring) -> "Schedule":
        """Read the `monitoring` argument of a sampler or a contract."""
        if monitoring is None:
            return cls(horizon)
        if isinstance(monitoring, Real):
            return cls(horizon, count("monitoring", monitoring, most=MOST_DATES))
        times = increasing_times("monitoring", monitoring)
        rounding = 1e-12 * horizon
        if times[-1] > horizon + rounding:
            raise ValueError(f"monitoring runs to {times[-1]}, past the horizon {horizon}")
        if horizon == 0:
            return cls(horizon, 1)
        if times[-1] == 0:
            raise ValueError("monitoring must hold a date after time 0")
        times = times[times > 0]
        if times[-1] > horizon - rounding:
            times[-1] = horizon
        even = horizon * np.arange(1, times.size + 1) / times.size
        return cls(horizon, times.size, None if abs(times - even).max() <= rounding else times)

    @property
    def is_continuous(self) -> bool:
        """Whether every instant is watched."""
        return self.size == 0

    @property
    def last(self) -> float:
        """The last time that is watched."""
        return self.horizon if self.uneven is None else float(self.uneven[-1])

    @property
    def dates(self) -> Array:
        """The dates, listed."""
        if self.uneven is not None:
            return self.uneven
        if self.size > MOST_LISTED_DATES:
            raise ValueError(
                f"monitoring has {self.size:,} dates, and this method visits each one: "
                f"its limit is {MOST_LISTED_DATES:,}"
            )
        return np.linspace(0, self.horizon, self.size + 1)[1:]

    @property
    def knots(self) -> Array:
        """The dates and the horizon: the times at which a path is needed."""
        return np.union1d(self.dates, [self.horizon])
