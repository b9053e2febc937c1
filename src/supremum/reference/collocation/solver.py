"""Barriers and lookbacks under any process and any levels, from the survivors' distribution.

The value of 1 paid at the hit is the integral of the discount factor against the cdf of the hit.
Over 2,000 dates are refused, and so is a value that a second resolution does not confirm.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.claims import Payoff
from supremum.levels import Level
from supremum.processes import Process
from supremum.reference.collocation.dynamics import coordinate_of
from supremum.reference.collocation.elements import at_gauss_points
from supremum.reference.collocation.forward import Forward
from supremum.reference.collocation.resolution import RESOLUTIONS, confirmed
from supremum.reference.solver import Solver
from supremum.schedule import Schedule

# Differences that are allowed between two resolutions. The finer one errs by much less.
_TOLERANCE = 1e-7  # of an ordinary payoff
_RELATIVE, _LEAST = 1e-4, 1e-14  # of a small probability of a hit; and in any


class CollocationSolver(Solver):
    """The solver for any process and monitoring. A corridor may be a pair of `Level`."""

    most_dates = 2_000  # each has its own mesh

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return True

    def _solved(self, corridor: Any, k: int, time: float, **options: Any) -> Forward:
        lower, upper = (x if isinstance(x, Level) else Level("level", x) for x in corridor)
        solution = Forward(self.process, (lower, upper), self._timeline, RESOLUTIONS[k], **options)
        solution.advance(time)
        return solution

    def surviving(self, payoff: Payoff, corridor: Any) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        process, horizon = self.process, self.schedule.horizon
        power = self.growth(payoff, corridor) * math.isinf(payoff.support[1])
        power *= not (self.schedule.is_unbroken and self._caps_close(corridor))
        kinks = coordinate_of(process, np.array(payoff.kinks, float)).tolist()
        sizes = [0.0]

        def solve(k: int, _: Any) -> float:
            solution = self._solved(corridor, k, horizon, power=power, is_graded=False, kinks=kinks)
            if solution.is_extinct:
                return 0.0
            y, masses = at_gauss_points(*solution.points(kinks))
            amounts = masses * payoff(process.state(y)) if y.size else y
            at_zero = solution.ruined and solution.ruined * float(payoff(np.zeros(1))[0])
            sizes.append(float(np.abs(amounts).sum()))
            return float(amounts.sum() + at_zero)

        move = abs(process.move_over(1e-2 * math.sqrt(horizon), horizon))
        least = self._ordinary_size(payoff, move)
        return float(confirmed(solve, lambda _: _TOLERANCE * max(least, sizes[-1]))[0])

    def hit(self, corridor: Any, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""

        def solve(k: int, _: Any) -> float:
            solution = self._solved(corridor, k, self.schedule.last, is_graded=discounted)
            if not solution.is_extinct:
                solution.points()
            if not discounted:
                return float(solution.gone.sum())
            value = solution.gone.sum() * self.process.discount(solution.time)
            for steps in solution.stages:  # by parts; the rate is constant in a stage
                (times, weights), ends = steps.quadrature(), steps.edges[[0, -1]]
                rate = np.diff(self.process.interest(ends))[0] / np.diff(ends)[0]
                discounts = self.process.discount(times.ravel()).reshape(times.shape)
                value += rate * (weights * discounts * steps.values[..., :2].sum(axis=2)).sum()
            return float(value)

        def allowed(p: Array) -> Any:
            return np.clip(_RELATIVE * p, _LEAST, _TOLERANCE * np.maximum(p, 1))

        return max(float(confirmed(solve, allowed)[0]), 0.0)
