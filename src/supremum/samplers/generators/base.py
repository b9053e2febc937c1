"""What every way of drawing whole paths provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array
from supremum.montecarlo.stream import Stream, normals
from supremum.processes import Bridged, Process
from supremum.processes.timeline import Timeline
from supremum.samplers.generators.paths import Paths
from supremum.schedule import Schedule, increments


@dataclass(frozen=True, eq=False)
class PathGenerator(ABC):
    """The knots at which a model's paths are drawn, and how to draw them."""

    process: Process
    schedule: Schedule
    timeline: Timeline
    # How many more rows of standard normals `paths` can take, after those of the knots.
    variates: ClassVar[int] = 0

    @property
    @abstractmethod
    def name(self) -> str:
        """What a price calls this method."""

    @property
    @abstractmethod
    def block(self) -> int:
        """The block size that suits these paths."""

    @abstractmethod
    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals, one row for each knot. They are overwritten."""

    @property
    def branches(self) -> Sequence["PathGenerator"]:
        """Generators of weighted paths on the same knots, whose means add up to this one's."""
        return [self]

    def draw(self, stream: Stream, n: int) -> Paths:
        """Draw independent paths."""
        return self.paths(stream, normals(stream, self.knots.size, n))

    @property
    def transform(self) -> Any:
        """What turns the paths' values into a `state`, and levels into `coordinates`."""
        return self.process

    @property
    def discount(self) -> float:
        """What 1 at the horizon is worth now."""
        return self.process.discount(self.schedule.horizon)

    @property
    def knots(self) -> Array:
        """The times at which every path is drawn."""
        return self.timeline.knots

    @property
    def dates(self) -> Array:
        """The times of the rows of `Paths.on_dates`."""
        return self.knots[self.timeline.dated]

    @cached_property
    def durations(self) -> Array:
        """The variance of Y's noise on each piece, which for a bridge stands in for time."""
        if self.process.breaks and isinstance(self.process, Bridged):
            return self.process.diffusion.transitions(self.knots)[2] ** 2
        return increments(self.knots)

    def interest_at(self, clock: Array) -> Array:
        """Return the integral of the rate, up to the time of `time_at`."""
        return self.process.interest(self.time_at(clock))

    def time_at(self, clock: Array) -> Array:
        """Return the time at which the monitored bridges have run for this long."""
        if not self.process.breaks:
            return self.schedule.opens + clock
        monitored = self.timeline.monitored
        clocks = np.append(0.0, np.cumsum(self.durations[monitored]))
        return np.interp(clock, clocks, np.append(self.schedule.opens, self.knots[monitored]))
