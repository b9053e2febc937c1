"""Barriers and lookbacks by the propagator, for a process whose transition density is known.

A lookback on dates takes Spitzer's (1956) identity or Lindley's (1952) recursion if its steps are
independent. Otherwise it integrates the hitting probability over levels that share one pass.

The cost grows with the number of dates, which `solver.MOST_DATES` limits.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._quadrature import fitting_edges, panel_edges
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.claims.payoffs import is_plain
from supremum.levels import Level
from supremum.processes import Bessel, Brownian, JumpDiffusion, Process, RandomWalk, WithDividends
from supremum.processes.timeline import is_exact_on
from supremum.reference.analytic import spitzer
from supremum.reference.quadrature.bessel_steps import BesselSteps
from supremum.reference.quadrature.dividend_steps import DividendSteps
from supremum.reference.quadrature.jump_steps import JumpSteps
from supremum.reference.quadrature.propagator import (
    FOR_LEVELS,
    FOR_RARE_EVENTS,
    RARE,
    Propagator,
    means,
)
from supremum.reference.quadrature.steps import BACKWARD, GaussianSteps
from supremum.reference.solver import EVERYWHERE, Solver, level_by_level, require_few_dates
from supremum.schedule import Schedule, increments

_RARE_STDS = 4.0  # a record that is further away needs the longer tails
_FURTHEST_STDS = 8.0  # a level this many standard deviations away is hit with probability 1e-15
_NEARLY_ZERO = 1e-10  # of the spot: lower levels add no more than this to a lookback
_MOST_MOVING_DATES = 2_000  # each has its own grid, and all of them are held in memory
_PROBED_PANELS = 32  # over the range of the close, on which a user's payoff is first tried
_LARGEST_AT_END = 1e7  # times the price: a larger payoff there loses over 1e-7 beyond the grid
_FURTHEST_ZERO = 1e5  # in steps: further from zero, a radial coordinate loses too many digits


def steps_of(
    process: Process, knots: Array, marks: Sequence[float] = (), power: float = 1.0
) -> Any:
    """Return a process's steps, for a payoff with kinks at these states and this growth."""
    if isinstance(process, Bessel):
        return BesselSteps.of(process.radial, knots, marks)
    steps = GaussianSteps.of(process, knots, power * process.exponent)
    if isinstance(process, JumpDiffusion):
        scale = 1 / process.exponent
        return JumpSteps(**vars(steps), jumps=process.jumps, spans=increments(knots), scale=scale)
    if isinstance(process, WithDividends):
        return DividendSteps.paying(steps, process, process.dividends(knots), marks)
    return steps


def _require_tame_near_zero(payoff: Payoff, lowest: Array, found: Array) -> None:
    """Refuse a payoff that grows so fast toward zero that the jumps beyond the grid would count."""
    last, before = np.abs(payoff(lowest * [1, math.e]) * np.ones(2))
    if last > 2 * before and last > _LARGEST_AT_END * np.abs(found).max():
        raise NoMethodError(
            "contract: under jumps, a payoff that grows this fast as the price falls has no "
            "reference; `price` simulates it"
        )


@dataclass(frozen=True)
class QuadratureSolver(Solver):
    """The solver for dates, and for continuous monitoring of any Brownian pieces.

    Given `spots`, in increasing order, each expectation has a row for each. A payoff may have an
    array of strikes, which are the columns. A rare one among several is NaN. On dates, a corridor
    may be a pair of `Level`.
    """

    spots: Array | None = None

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        if isinstance(process, Bessel) and not schedule.is_continuous:
            return process.radial.start < _FURTHEST_ZERO * math.sqrt(schedule.last / schedule.size)
        has_jumps = isinstance(process, JumpDiffusion) and not schedule.is_continuous
        return has_jumps or is_exact_on(schedule, process)

    @property
    def _transform(self) -> Any:
        return self.process.radial if isinstance(self.process, Bessel) else self.process

    def _propagator(
        self, corridor: Any, kinks: Any = (), power: float = 1.0, **options: Any
    ) -> Propagator:
        line, transform = self._timeline, self._transform
        spots = np.array([self.process.spot]) if self.spots is None else self.spots
        if isinstance(corridor[0], Level):
            require_few_dates(self.schedule, self.process, _MOST_MOVING_DATES)
            states = np.array(
                [level(np.minimum(line.knots, self.schedule.last)) for level in corridor]
            )
            bounds: Any = np.where(np.isinf(states), states, transform.coordinate(states))
            corridor = np.unique(states).tolist()
        else:
            bounds = transform.coordinates(corridor)
        return Propagator(
            steps_of(self.process, line.knots, [*corridor, *kinks], power),
            transform.coordinate(spots),
            kinks=transform.coordinate(np.array(kinks, float)).tolist(),
            bounds=bounds,
            observed=line.observed,
            monitored=line.monitored,
            **options,
        )

    def _shaped(self, found: Array) -> Any:
        return float(found[0, 0]) if self.spots is None else found.T

    def _size(self, states: Array) -> Any:
        typical = self.process.typical_state(self.schedule.horizon)
        return 1 + states / typical if self.process.is_positive else 1.0

    def surviving(self, payoff: Payoff, corridor: Levels) -> Any:
        """Return E[payoff(S_T); no barrier is hit]."""
        power = self.growth(payoff, corridor) if isinstance(self.process, JumpDiffusion) else 1.0
        kinks, state = np.array(payoff.kinks), self._transform.state

        def values(y: Array) -> Any:
            return payoff(state(y)[:, None]).T if kinks.ndim > 1 else payoff(state(y))

        propagator = self._propagator(corridor, kinks.ravel().tolist(), power)
        if not (is_plain(payoff) or payoff.function is np.ones_like):
            # A user's function may bend anywhere, on a scale far below that of a step.
            low, high = (ends[-1] for ends in propagator.envelope)
            edges = panel_edges(low, high, (high - low) / _PROBED_PANELS + 1e-300, propagator.kinks)
            more = fitting_edges(lambda y: values(y) / self._size(state(y)), edges)
            propagator = replace(
                propagator, kinks=[*propagator.kinks, *more] + (edges.tolist() if more else [])
            )
        found = means(propagator.attempts, values, lambda y: self._size(state(y)))
        if isinstance(self.process, JumpDiffusion) and not is_plain(payoff):
            _require_tame_near_zero(payoff, state(propagator.last_nodes[:1]), found)
        return self._shaped(found)

    def hit(self, corridor: Levels, discounted: bool = False, least: float = RARE) -> Any:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is.

        A value under the `least` is worked out again, with longer tails.
        """
        interest = -np.log(self.process.discount(np.append(0.0, self._timeline.knots))) * discounted
        for propagator in self._propagator(corridor, values_hits=True).attempts:
            found = propagator.backward(np.zeros((1, propagator.last_nodes.size)), None, interest)
            if found.min() > least:
                break
        return self._shaped(found)

    def hitting(self, side: int, nearest: float) -> Callable[[Array], Array]:
        """Return the probability of a hit, as a function of levels from the `nearest` outward."""
        is_rare = side * nearest > side * self._furthest(side, _RARE_STDS)
        if self.schedule.is_continuous:  # each level has its own transition density
            return level_by_level(partial(self.hit, least=RARE if is_rare else -math.inf), side)
        accuracy = FOR_RARE_EVENTS if is_rare else FOR_LEVELS
        propagator = self._propagator(EVERYWHERE, accuracy=accuracy, values_hits=True)

        def probabilities(levels: Array) -> Array:
            bounds = (-side * math.inf, self._transform.coordinate(levels))[::side]
            none = np.zeros((levels.size, propagator.last_nodes.size))
            return propagator.backward(none, bounds, np.zeros(self._timeline.knots.size + 1))[:, 0]

        return probabilities

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        process, schedule = self.process, self.schedule
        if schedule.is_continuous or not isinstance(process, RandomWalk):
            return super().excess(side, record)
        is_from_spot = record == process.spot and schedule.uneven is None
        if is_from_spot and isinstance(process, Brownian) and process.has_simple_state:
            require_few_dates(schedule, process, spitzer.MOST_STEPS)
            mean = spitzer.mean_extreme(process, schedule.horizon, schedule.size, side)
            return side * (mean - record)
        require_few_dates(schedule, process)
        # Lindley's recursion: the maximum is X_1 + max(0, X_2 + max(0, X_3 + ...)).
        steps = steps_of(process, schedule.dates, power=side > 0).scaled(side, BACKWARD)
        kinks, pivot = [side * process.coordinate(record)], side * self._pivot(side, record)
        propagator = Propagator(replace(steps, rule=np.maximum), np.zeros(1), kinks=kinks)

        def beyond(w: Array) -> Array:
            return np.maximum(side * process.state(side * w), side * record) - pivot

        found = means(propagator.attempts, beyond, lambda w: self._size(process.state(side * w)))
        return float(found[0, 0])

    def _furthest(self, side: int, stds: float = _FURTHEST_STDS) -> float:
        start = self._transform.coordinate(self.process.spot)
        steps = steps_of(self.process, self._timeline.knots)
        ends = steps.envelope(np.array([start]), stds)[side > 0]
        if side < 0 and steps.has_zero(ends):
            return _NEARLY_ZERO * self.process.spot
        return float(self._transform.state(side * np.max(side * ends, initial=side * start)))
