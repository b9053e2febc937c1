"""Which method gives each expectation that a claim asks for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from supremum._checks import NoMethodError
from supremum.claims import Payoff, Vanilla
from supremum.claims.engines import Levels
from supremum.claims.overridden import refusal
from supremum.levels import Level
from supremum.processes import Bessel, Gaussian, JumpDiffusion, Lamperti, Process, WithDividends
from supremum.processes.timeline import Timeline
from supremum.reference.analytic.closed_forms import option_on_gaussian
from supremum.reference.analytic.integrals import AnalyticSolver
from supremum.reference.asian import (
    carverhill_clewlow,
    diffusion_average,
    dividend_average,
    gaussian_average,
    jump_average,
    vecer,
)
from supremum.reference.collocation.solver import CollocationSolver
from supremum.reference.pde.diffusion import PDESolver
from supremum.reference.pde.jump_diffusion import PIDESolver
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.reference.solver import EVERYWHERE, Solver, require_moderate
from supremum.schedule import Schedule


class ContinuousSolver(Solver):
    """Collocation, and finite differences for what it cannot confirm.

    A lookback takes finite differences, which are quicker at the accuracy of its integral.
    """

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        has_differences = isinstance(process, Lamperti) or PIDESolver.serves(process, schedule)
        return schedule.is_continuous and has_differences

    @cached_property
    def _differences(self) -> Solver:
        terms: Any = self.process, self.schedule
        return (PIDESolver if PIDESolver.serves(*terms) else PDESolver)(*terms)

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        try:
            return CollocationSolver(self.process, self.schedule).surviving(payoff, corridor)
        except NoMethodError:
            return self._differences.surviving(payoff, corridor)

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        try:
            return CollocationSolver(self.process, self.schedule).hit(corridor, discounted)
        except NoMethodError:
            return self._differences.hit(corridor, discounted)

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        return self._differences.excess(side, record)


# The first of each list that serves is taken. Each serves only what those before it have left.
_SOLVERS: tuple[Any, ...] = (
    AnalyticSolver,
    QuadratureSolver,
    ContinuousSolver,
    PDESolver,
    CollocationSolver,
)
_OF_AVERAGES: tuple[Any, ...] = (
    gaussian_average,
    carverhill_clewlow,
    jump_average,
    vecer,
    dividend_average,
    diffusion_average,
)


def solver(process: Process, schedule: Schedule) -> Solver:
    """Return the most accurate solver that applies."""
    require_moderate(process, schedule.horizon)
    return next(kind(process, schedule) for kind in _SOLVERS if kind.serves(process, schedule))


@dataclass
class Engine:
    """The `Expectations` of one process and schedule."""

    process: Process
    schedule: Schedule

    def surviving(self, payoff: Payoff, corridor: Any) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        return self._solver_for(corridor).surviving(payoff, corridor)

    def hit(self, corridor: Any, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        return self._solver_for(corridor).hit(corridor, discounted)

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        return self._solver.excess(side, record)

    def _solver_for(self, corridor: Any) -> Solver:
        """Return a solver that takes these levels, which may move."""
        if not isinstance(corridor[0], Level):
            return self._solver
        require_moderate(self.process, self.schedule.horizon)
        terms = self.process, self.schedule
        is_dated = QuadratureSolver.serves(*terms) and not self.schedule.is_continuous
        return QuadratureSolver(*terms) if is_dated else CollocationSolver(*terms)

    @cached_property
    def _solver(self) -> Solver:
        return solver(self.process, self.schedule)

    def mean(self, payoff: Payoff) -> float:
        """Return E[payoff(S_T)]."""
        process, horizon = self.process, self.schedule.horizon
        if (
            isinstance(process, Gaussian)
            and process.has_simple_state
            and isinstance(payoff, Vanilla)
        ):
            _, mean, std = process.transitions(np.array([horizon]))
            return option_on_gaussian(process, mean[0], std[0] ** 2, payoff.strike, payoff.sign)
        return solver(process, Schedule(horizon, 1)).surviving(payoff, EVERYWHERE)

    def mean_close(self) -> float:
        """Return E[S_T]."""
        if isinstance(self.process, Gaussian | JumpDiffusion):
            return float(self.process.without_noise(self.schedule.horizon))
        if isinstance(self.process, Bessel):
            return self.mean(Payoff(np.asarray))
        return self.process.spot + self.mean(Payoff(lambda s: s - self.process.spot))

    def average(self, claim: Any) -> float:
        """Return the mean payment of an `Average`."""
        if not claim.has_usual_mean:
            raise refusal("with a `mean` of its own")
        require_moderate(self.process, self.schedule.horizon)
        schedule = claim.schedule
        if schedule.is_continuous and isinstance(self.process, WithDividends):
            timeline = Timeline.of(schedule, self.process)
            paid = timeline.knots[timeline.dividends > 0]
            plain = Engine(self.process.diffusion, schedule)
            if not paid.size:
                return plain.average(claim)
            # Dividends that all come before an average strike starts only scale its payment.
            is_scaled = claim.strike is None and claim.share == 1 and self.process.exponent > 0
            if is_scaled and paid[-1] <= schedule.opens:
                return plain.average(claim) * self.mean_close() / plain.mean_close()
        method = next(method for method in _OF_AVERAGES if method.serves(claim, self.process))
        if not (claim.is_standard or method in (gaussian_average, carverhill_clewlow)):
            raise refusal("and this average is solved only for a call or a put")
        return method.mean_payment(claim, self.process)
