"""What every claim provides. A claim has one schedule, and is paid at its horizon."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims.engines import Expectations, Generator, Pathwise
from supremum.claims.payoffs import Payoff, Vanilla, is_plain
from supremum.processes import Lamperti, Process
from supremum.processes.timeline import MonitoredLevels
from supremum.schedule import Schedule

# The side of the extreme, and the payment as a function of that extreme and the close.
ExtremePayoff = tuple[int, Callable[[Array, Array], Array]]


@dataclass(frozen=True, eq=False)
class Claim:
    """A payment that depends on a path at the times of a schedule.

    Examples
    --------
    >>> claim = sup.FloatingLookback("put", maturity=0.5, monitoring=26).claim(spot=100)
    >>> type(claim).__name__, claim.schedule.size
    ('Extreme', 26)
    """

    schedule: Schedule
    _has_barriers: ClassVar[bool] = False
    _has_levels: ClassVar[bool] = False  # barriers, or a record
    is_standard: ClassVar[bool] = True  # whether it pays just what its kind's formula says

    @property
    def can_be_negative(self) -> bool:
        """Whether the holder may have to pay."""
        return any(x.can_be_negative if isinstance(x, Payoff) else x < 0 for x in self._amounts)

    def _simplified(self, process: Process) -> "Claim | float":
        """Return the price if it is certain, and otherwise the simplest equivalent claim."""
        simplest = self._decided(process)
        if isinstance(simplest, float) or (process.is_random and self.schedule.horizon > 0):
            return simplest
        return float(simplest._noiseless_value(process))

    def _decided(self, process: Process) -> "Claim | float":
        """Return what is left of the claim once the spot and the range of the state are known."""
        return self

    def _noiseless_value(self, process: Process) -> float:
        """Return the price along the one path of a model with no volatility."""
        raise unknown_kind(self)

    def _value(self, engine: Expectations) -> float:
        """Return the price, from the reference engine's expectations."""
        raise unknown_kind(self)

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        """Return the discounted payment on a generator's paths.

        If `conditioned`, a barrier counts by its probability of being hit. A sum that is paid
        unless a barrier or a record is reached is then left out of the samples. That way it cannot
        hide from the pilot, or from the error bar, that few paths reach the level.
        """
        raise unknown_kind(self)

    @property
    def _monitored(self) -> MonitoredLevels:
        """The states near which the paths must be exact between their knots."""
        return MonitoredLevels()

    @property
    def _path_schedule(self) -> Schedule:
        """The schedule on which paths are drawn. It may have more knots, for Sobol points."""
        return self.schedule

    def _with_knots(self, count: int) -> Schedule:
        """Return the schedule with its continuous monitoring cut into so many equal steps."""
        times = np.linspace(self.schedule.opens, self.schedule.last, count + 1)[1:-1]
        return replace(self.schedule, breaks=(*self.schedule.breaks, *times.tolist()))

    @property
    def _is_integral(self) -> bool:
        """Whether it integrates the path over time, so that no finite set of knots will do."""
        return False

    @property
    def _pays_early(self) -> bool:
        """Whether anything is paid before the horizon."""
        return False

    def _smoothing_time(self, process: Process, time: float, drift: float) -> float:
        """Return the time over which the diffusion smooths the price as a function of the spot.

        Its root sets the bump sizes of Greeks. `time` is the first knot's, and `drift` is Y's.
        """
        return time

    def _before_level(self, process: Process, distance: float, time: float, drift: float) -> float:
        """Return that time, for a claim whose nearest level is this far away in Y."""
        distance = distance if isinstance(process, Lamperti) else 0.0
        arrival = min(distance**2 / 9, distance / drift / 2, self.schedule.last / 2)
        # A drift leaves a thin layer at a level that is always monitored.
        return max(arrival, min(time, 1 / (2 * drift) ** 2) if self.schedule.starts_now else time)

    def _later(self, elapsed: float, spot: float) -> "Claim":
        """Return the claim after the path has rested at the spot, up to before the first knot."""
        return replace(self, schedule=self.schedule.later(elapsed))

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        """Return about how much the payment changes in a rare event that a run may never draw.

        The events are a barrier, a record, a digital strike, and a jump. `usual` holds closes
        that are not rare, and `jumped` the states to which a rare jump takes the spot.
        """
        return float(np.abs(jumped - spot).max(initial=0.0))

    @property
    def _has_known_form(self) -> bool:
        """Whether it holds no function of the user's own, which could pay anything anywhere."""
        return self.is_standard and all(map(is_plain, self._amounts))

    @property
    def _is_unimodal(self) -> bool:
        """Whether it is known to pay in one region of the close, with no rare branch beside it."""
        return False

    @property
    def _amounts(self) -> tuple[Payoff | float, ...]:
        """The fixed sums and the payoffs of the close among which it pays one, if that is all."""
        return ()

    @property
    def _breakpoints(self) -> list[Any] | None:
        """The states at which the payment jumps or bends, if it is one of the `_amounts`."""
        kinks = [amount.kinks for amount in self._amounts if isinstance(amount, Payoff)]
        return [getattr(self, "levels", ()), *kinks] if self._amounts else None

    @property
    def _is_continuous(self) -> bool:
        """Whether the payment is known to be continuous in the path, once barriers are smoothed."""
        known = [isinstance(x, Vanilla) or not isinstance(x, Payoff) for x in self._amounts]
        return bool(known) and all(known)

    def _growth(self, spot: float) -> float | None:
        """Return the power of the state as which the payment grows, if that is known."""
        return None

    def _regime(self, spot: float) -> int:
        """Return a number that changes where the price has a kink in the spot."""
        return 0

    def _of_one_extreme(self, spot: float) -> ExtremePayoff | None:
        """Return the payment as a function of one extreme from time zero on, if it is one."""
        return None

    def _earliest(self) -> float:
        """Return how far back `_later` can go, as a negative time."""
        return -math.inf


def unknown_kind(claim: Claim) -> NoMethodError:
    """Return the error for a claim that an engine cannot serve."""
    return NoMethodError(
        f"contract: its claim is a {type(claim).__name__}, which this engine does not know. "
        "Restate it as a Close, a Corridor, an Extreme, an Average or an OnPath"
    )
