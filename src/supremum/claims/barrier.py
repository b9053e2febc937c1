"""A payoff that depends on whether the path reaches a barrier."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.claims.base import Claim, ExtremePayoff, unknown_kind
from supremum.claims.engines import Drawn, Expectations, Generator, Pathwise
from supremum.claims.payoffs import Payoff, growth, largest_change, paid, vanishes
from supremum.claims.terminal import Close
from supremum.levels import moves
from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.processes.timeline import MonitoredLevels, noiseless_marks
from supremum.schedule import Schedule

# Below this rate times maturity, the time of a hit changes its value too little for importance
# sampling to search over it.
_LITTLE_INTEREST = 0.5

ReadPassage = Callable[[Stream, Drawn, Array | None], Any]


@dataclass(frozen=True, eq=False)
class BarrierClaim(Claim):
    """What constant and moving barriers share: the payment, given whether a path left."""

    lower: Any
    upper: Any
    if_stayed: Payoff | float = 0.0
    if_left: Payoff | float = 0.0
    at_exit: float = 0.0

    _has_barriers = _has_levels = True

    @property
    def levels(self) -> tuple[Any, Any]:
        """The lower and the upper level."""
        return self.lower, self.upper

    def _noiseless_exit(self, process: Process) -> float | None:
        """Return when a path with no volatility leaves the corridor, if it does."""
        raise unknown_kind(self)

    def _noiseless_value(self, process: Process) -> float:
        horizon, time = self.schedule.horizon, self._noiseless_exit(process)
        at_maturity = self.pays(process.without_noise(horizon), time is None, time is not None)
        at_exit = 0.0 if time is None else self.at_exit * process.discount(time)
        return process.discount(horizon) * at_maturity + at_exit

    def _value(self, engine: Expectations) -> float:
        stayed, left, levels, at_maturity = self.if_stayed, self.if_left, self.levels, 0.0
        if isinstance(stayed, Payoff):
            at_maturity = engine.surviving(stayed, levels)
        elif stayed:
            at_maturity = stayed * engine.surviving(Payoff(np.ones_like), levels)
        if isinstance(left, Payoff):
            at_maturity = at_maturity + (engine.mean(left) - engine.surviving(left, levels))
        elif left:
            at_maturity = at_maturity + left * engine.hit(levels)
        at_exit = self.at_exit and self.at_exit * engine.hit(levels, discounted=True)
        return engine.process.discount(self.schedule.horizon) * at_maturity + at_exit

    def _passage(self, generator: Generator, conditioned: bool) -> tuple[ReadPassage, int]:
        """Return what reads each path's `Passage`, and how many normal factors that takes."""
        raise unknown_kind(self)

    def _on_dates(self, generator: Generator) -> Any:
        """Return the two levels in the paths' coordinate: numbers, or a row for each date."""
        raise unknown_kind(self)

    @property
    def _stops(self) -> bool:
        """Whether a path is irrelevant once it is knocked out, even if it would reach zero."""
        return self.schedule.is_unbroken and not isinstance(self.if_left, Payoff)

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        process, discount, certain = generator.process, generator.discount, 0.0
        passage_of, normals = self._passage(generator, conditioned)
        if conditioned and callable(self.if_left) and not isinstance(self.if_stayed, Payoff):
            certain = self.if_stayed

        def read(stream: Stream, paths: Drawn, own: Array | None) -> Array:
            passage = passage_of(stream, paths, own)
            close = generator.transform.state(paths.terminal)
            if certain:
                value = discount * (paid(self.if_left, close) - certain) * passage.hit
            else:
                value = discount * self.pays(close, passage.missed, passage.hit)
            return value + self.at_exit * passage.discounted_hit if self.at_exit else value

        # A path may have to go out to the barrier and come back, which takes a second factor.
        tilted = 1 + bool(self.if_left)
        found = Pathwise(read, False, normals, 1.0, tilted, offset=discount * certain)
        is_little = abs(process.interest(self.schedule.horizon)) < _LITTLE_INTEREST
        if is_little and generator.knots.size + generator.variates == tilted:
            found = found._replace(searched=tilted - normals - generator.variates)
        return found._replace(is_unimodal=self._is_unimodal)

    @property
    def _pays_early(self) -> bool:
        return bool(self.at_exit)

    @property
    def _amounts(self) -> tuple[Payoff | float, ...]:
        return self.if_stayed, self.if_left, self.at_exit

    def pays(self, close: Any, stayed: Any, left: Any) -> Any:
        """Return what is paid at maturity, given the probabilities of staying and of leaving."""
        if not self.if_left:
            return paid(self.if_stayed, close) * stayed
        return paid(self.if_left, close) * left + paid(self.if_stayed, close) * stayed


@dataclass(frozen=True, eq=False)
class Corridor(BarrierClaim):
    """Pays by whether the path is ever seen at or beyond one of two levels.

    Parameters
    ----------
    schedule : Schedule
    lower, upper : float
        The levels. One may be infinite.
    if_stayed, if_left : Payoff or float
        What is paid at maturity in each case.
    at_exit : float
        What is paid at the moment of leaving.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Range(sup.Contract):
    ...     maturity: float
    ...     monitoring: int | None = None  # None is continuous monitoring
    ...     def claim(self, spot):
    ...         return sup.claims.Corridor(self.schedule, 0.8 * spot, 1.2 * spot, if_stayed=1.0)
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(Range(maturity=1.0), stock), 4)
    0.3516
    """

    lower: float = -math.inf
    upper: float = math.inf

    def _decided(self, process: Process) -> Claim | float:
        schedule, amounts = self.schedule, (self.if_stayed, self.if_left)
        if schedule.starts_now and self.is_outside(process.spot):
            return at_maturity(self.if_left, self.at_exit, schedule.horizon, process)
        if self.at_exit:
            return self
        # If nothing is paid on a close in the corridor, and the close is monitored, the barriers
        # make no difference.
        least = 0 if process.is_positive else -math.inf
        ends = self.levels if schedule.last == schedule.horizon else (least, math.inf)
        if all(vanishes(amount, *ends) for amount in amounts):
            return at_maturity(self.if_left, 0.0, schedule.horizon, process)
        return 0.0 if all(vanishes(amount, least, math.inf) for amount in amounts) else self

    def _noiseless_exit(self, process: Process) -> float | None:
        schedule = self.schedule
        times = noiseless_marks(schedule, process)[0] if schedule.is_continuous else schedule.dates
        states = process.without_noise(times)
        if not (outside := self.is_outside(states)).any():
            return None
        first = int(outside.argmax())
        if first == 0 or not schedule.is_continuous:
            return times[first]
        from scipy.optimize import brentq

        barrier, bracket = np.clip(states[first], *self.levels), times[first - 1 : first + 1]
        return float(brentq(lambda t: process.without_noise(t) - barrier, *bracket))

    @property
    def _monitored(self) -> MonitoredLevels:
        return MonitoredLevels(*self.levels, stops=self._stops)

    def _passage(self, generator: Generator, conditioned: bool) -> tuple[ReadPassage, int]:
        bounds, at_hit = self._on_dates(generator), [None, None]
        if self.at_exit:
            at_hit = [generator.process.discount(generator.dates), generator.interest_at]

        def read(stream: Stream, paths: Drawn, normals: Array | None) -> Any:
            return paths.passage(*bounds, *at_hit, normals, None if conditioned else stream)

        return read, 2 * bool(self.at_exit and self.schedule.is_continuous)

    def _on_dates(self, generator: Generator) -> Any:
        return generator.transform.coordinates(self.levels)

    def _smoothing_time(self, process: Process, time: float, drift: float) -> float:
        lower, upper = process.coordinates(self.levels)
        inside = min(-lower, upper)
        # A spot that is far beyond a level is sure to be found there.
        distance = -inside if inside < -8 * math.sqrt(self.schedule.knots[0]) else max(inside, 0.0)
        time = self._before_level(process, distance, time, drift)
        return min(time, (upper - lower) ** 2 / 9) if self.schedule.starts_now else time

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        usual, inside = np.clip(usual, *self.levels), np.clip(jumped, *self.levels)
        if self.if_left:
            usual = np.append(usual, [*filter(math.isfinite, self.levels)])
        switch = np.abs(paid(self.if_left, usual) - paid(self.if_stayed, usual)).max(initial=0.0)
        return max(
            float(switch) + abs(self.at_exit),
            largest_change(self.if_stayed, spot, inside),
            largest_change(self.if_left, spot, jumped),
        )

    @property
    def _threshold(self) -> float:
        """The one finite level."""
        return self.levels[self.side > 0]

    def _growth(self, spot: float) -> float:
        amounts = [self.if_left] + [self.if_stayed] * math.isinf(self.upper)
        return max(growth(amount, spot) for amount in amounts)

    def _regime(self, spot: float) -> int:
        return (spot >= self.upper) - (spot <= self.lower) if self.schedule.starts_now else 0

    def _of_one_extreme(self, spot: float) -> ExtremePayoff | None:
        def payment(extreme: Array, close: Array) -> Array:
            left = extreme >= self.upper if self.side > 0 else extreme <= self.lower
            return self.pays(close, ~left, left)

        return (self.side, payment) if self.is_decided_by_extreme(spot) else None

    @property
    def _is_unimodal(self) -> bool:
        if self.at_exit or (self.if_left and (self.if_stayed or not self.side)):
            return False
        return self._has_known_form

    @property
    def side(self) -> int:
        """1 if only the upper level is finite, -1 if only the lower, and 0 if both are."""
        return math.isfinite(self.upper) - math.isfinite(self.lower)

    def is_outside(self, s: Any) -> Any:
        """Return whether a state is on or beyond a level."""
        return (s <= self.lower) | (s >= self.upper)

    def is_decided_by_extreme(self, spot: float) -> bool:
        """Return whether the payment follows from the close and one extreme, the spot included."""
        return bool(self.side) and not (
            self.is_outside(spot) or self.at_exit or self.schedule.window
        )


def left_already(horizon: float, spot: Any, pays: Payoff | float) -> Corridor:
    """Return a corridor that the path left in the past, and that now `pays` at the horizon."""
    return Corridor(Schedule(horizon), 2 * abs(spot) + 1, math.inf, if_left=pays)


def corridor_of(lower: Any, upper: Any) -> tuple[Any, Any]:
    """Check two levels, and return them with an infinity for one that is missing."""
    if lower is None and upper is None:
        raise ValueError("lower, upper or both must be given: they are the levels to reach")
    if (
        not (lower is None or upper is None or moves(lower) or moves(upper))
        and (crossed := lower >= upper) is not False
        and np.any(crossed)
    ):
        index = np.argwhere(crossed)[0].tolist() if np.ndim(crossed) else []
        low, high = (np.broadcast_to(x, np.shape(crossed))[*index] for x in (lower, upper))
        where = f" at element {index}" if index else ""
        raise ValueError(f"lower must be below upper, but {low} >= {high}{where}")
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def at_maturity(
    amount: Payoff | float, now: float, horizon: float, process: Process
) -> Claim | float:
    """Return the claim to an amount at maturity, and to cash now."""
    if not isinstance(amount, Payoff):
        return float(now + (amount and amount * process.discount(horizon)))
    if now:
        later, option = now / process.discount(horizon), amount
        amount = Payoff(lambda close: option(close) + later, option.kinks)
    return Close(Schedule(horizon, 1), amount)._decided(process)
