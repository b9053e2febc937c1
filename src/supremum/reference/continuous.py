"""Which solver takes constant levels that are monitored continuously, if no recursion does."""

from functools import cached_property
from typing import Any

from supremum._checks import NoMethodError
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.processes import Lamperti, Process
from supremum.reference.collocation.solver import CollocationSolver
from supremum.reference.pde.diffusion import PDESolver
from supremum.reference.pde.jump_diffusion import PIDESolver
from supremum.reference.solver import Solver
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
