"""The three expectations from which every lookback and barrier price follows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, cast

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._quadrature import falling_integral
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.claims.payoffs import growth, is_plain
from supremum.levels import Level
from supremum.montecarlo.progress import progress
from supremum.processes import Bessel, JumpDiffusion, Lamperti, PiecewiseLinearDiffusion, Process
from supremum.processes.hitting_bounds import infinity_is_near, reach
from supremum.processes.timeline import Timeline
from supremum.schedule import Schedule

EVERYWHERE = (-math.inf, math.inf)

MOST_DATES = 20_000  # for a recursion, whose time grows faster than the number of dates
_WIDEST = 21  # standard deviations of the log price
# In standard deviations over the horizon: the room that a barrier needs, and the least move in the
# state against which a lookback's error is measured.
_ROOM, _MOVE = 1e-7, 1e-2
_CROWDED_STEPS = 5.0  # the levels crowd within so many steps of the start; set by trial
_FROM_ZERO = 1e-5  # or this share of that, as from zero the probability falls as a small power
_TAIL_PROBABILITY = 1e-13  # levels this unlikely to be reached add nothing
_FURTHEST_STDS = 9.0  # nor do those so far from a normal variable's mean
_PROBES = np.linspace(0, 1, 65)[1:]  # of the horizon: where that mean is looked at


def require_few_dates(schedule: Schedule, process: Process, most: int = MOST_DATES) -> None:
    """Refuse more dates than a method can visit. Dividends and the knots of curves count too."""
    if schedule.size + len(process.breaks) > most:
        raise NoMethodError(
            f"monitoring has over {most:,} dates, the limit for this reference price; `price` "
            "simulates it"
        )


def require_moderate(process: Process, horizon: float) -> None:
    """Refuse a log price that is so variable that the paths which matter underflow."""
    if process.exponent**2 * horizon > _WIDEST**2:
        raise NoMethodError(f"volatility times the root of maturity is over {_WIDEST}, the limit")


def level_by_level(hit: Callable[[Levels], float], side: int) -> Callable[[Array], Array]:
    """Return a hitting probability as a function of an array of levels on one side."""

    def probabilities(levels: Array) -> Array:
        each = progress(levels.tolist(), levels.size, "Integrating over levels")
        return np.array([hit((-math.inf, x) if side > 0 else (x, math.inf)) for x in each])

    return probabilities


def _require_resolved(process: Lamperti, horizon: float, first: float) -> None:
    """Refuse mean reversion that keeps the paths within a sliver of the way to a first level."""
    y = process.typical_coordinate(horizon)
    speed = abs(float(process.alpha(y + 1e-6) - process.alpha(y))) / 1e-6
    climb = -first * float(process.alpha(y))  # against the drift, to the first level
    if speed * horizon > 2e5 or abs(first) * math.sqrt(speed) > 200 or climb > 20:
        raise NoMethodError(
            "model: its drift is so strong against its volatility that this lookback's reference "
            "cannot resolve it. Give monitoring dates, or simulate it with `price`"
        )


@dataclass(frozen=True)
class Solver(ABC):
    """A deterministic method for one model and schedule. Levels are states, not coordinates."""

    process: Process
    schedule: Schedule
    most_dates: ClassVar[int] = MOST_DATES

    @staticmethod
    @abstractmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""

    @abstractmethod
    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""

    @abstractmethod
    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side.

        For a maximum M and a level c, E max(M - c, 0) is the integral of the hitting probability
        P(M > b) over b > c. Here c is the further of the spot and the record. If the record is
        behind the spot, the integral of P(M <= b) between the two is subtracted.
        """
        pivot = self._pivot(side, record)
        probability = self.hitting(side, pivot if record == pivot else self.process.spot)
        beyond = self._area(probability, side, pivot, self._furthest(side))
        if record == pivot:
            return beyond
        end = side * max(side * record, side * self._furthest(-side))
        return beyond - self._area(lambda levels: 1 - probability(levels), -side, pivot, end)

    def hitting(self, side: int, nearest: float) -> Callable[[Array], Array]:
        """Return the probability of a hit, as a function of levels from the `nearest` outward."""
        return level_by_level(self.hit, side)

    def growth(self, payoff: Payoff, corridor: Levels) -> float:
        """Return the power of the close, 1 or more, as which the survivors' payoff may grow."""
        if self._caps_close(corridor) or is_plain(payoff):
            return 1.0
        power = max(growth(payoff, self.process.spot), 1.0)
        if isinstance(self.process, JumpDiffusion):
            self.process.jumps.require_moment(power)
        return power

    def _caps_close(self, corridor: Any) -> bool:
        """Return whether an upper barrier, which may move, is monitored at the horizon."""
        upper = corridor[1]
        is_missing = upper.is_missing if isinstance(upper, Level) else math.isinf(upper)
        return self.schedule.last == self.schedule.horizon and not is_missing

    def _ordinary_size(self, payoff: Payoff, move: float) -> float:
        """Return a scale for errors: the largest payoff at a move from the spot or a kink."""
        return np.abs(payoff(np.add.outer([self.process.spot, *payoff.kinks], [-move, move]))).max()

    @cached_property
    def _timeline(self) -> Timeline:
        require_few_dates(self.schedule, self.process, self.most_dates)
        return Timeline.of(self.schedule, self.process)

    def _pivot(self, side: int, record: float) -> float:
        return side * max(side * record, side * self.process.spot)

    def _area(
        self, probability: Callable[[Array], Array], way: int, start: float, end: float
    ) -> float:
        """Integrate a probability that falls from one state to another, which lies up or down."""
        process, root = self.process, math.sqrt(self.schedule.horizon)
        first = float(process.state(process.coordinate(start) + way * _ROOM * root))
        if way * (end - first) <= 0:
            return 0.0
        # The probability bends most within a few steps of the start.
        move = abs(process.move_over(_MOVE * root, self.schedule.horizon))
        step = move / _MOVE / max(math.sqrt(self.schedule.size) / _CROWDED_STEPS, 1.0)
        if process.is_positive and start == 0 and not self.schedule.is_continuous:
            step *= _FROM_ZERO
        area, at_first = falling_integral(probability, first, end, step, least=move)
        return area + abs(first - start) * at_first

    def _furthest(self, side: int) -> float:
        """Return a state on that side beyond which the probability of a hit adds nothing."""
        if side > 0 and infinity_is_near(self.process, self.schedule.horizon):
            raise NoMethodError(
                "model: the state's tail is too heavy for this lookback's reference, which "
                "integrates over levels. `price` simulates it"
            )
        if isinstance(self.process, PiecewiseLinearDiffusion):
            times = np.union1d(self._timeline.knots, self.schedule.horizon * _PROBES)
            _, means, stds = self.process.marginals(times)
            return float(self.process.state(side * np.max(side * means + _FURTHEST_STDS * stds)))
        process = cast(Lamperti, self.process)
        way = reach(process, self.schedule.horizon, side)
        if way.probabilities[0] <= _TAIL_PROBABILITY:  # the first level may be far beyond the paths
            _require_resolved(process, self.schedule.horizon, way.levels[0])
        is_reachable = way.probabilities[-1] > _TAIL_PROBABILITY
        end = self.process.state(way.boundary if is_reachable else way.level(_TAIL_PROBABILITY))
        if side < 0 and isinstance(self.process, Bessel) and is_reachable:
            return 1e-9 * self.process.spot  # the probability is at most 1, so the rest adds less
        is_finite = abs(end) < 1e6 * (abs(self.process.spot) + 1)
        return float(end if is_finite else self.process.state(way.level(_TAIL_PROBABILITY)))
