r"""Barriers and lookbacks under any diffusion, by finite differences for the backward equation.

.. math:: \partial_t v + \mu(s) \partial_s v + \sigma(s)^2 \partial_{ss} v / 2 - r v = 0

Here r is zero unless a payment at the hit is discounted. Space takes central differences, and time
takes TR-BDF2 (Hosea and Shampine, 1996). The mesh has a node on the spot, the strike and each
barrier, so the error is of second order and Richardson extrapolation applies.

The coefficients must not depend on time. Over 2,000 dates are refused, and so is a solution that
does not converge.
"""

from functools import cached_property, partial

import numpy as np

from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.processes import Lamperti, Process
from supremum.reference.pde.backward import BackwardSolver
from supremum.reference.pde.extrapolation import LOOSE_TOLERANCE, extrapolate
from supremum.reference.pde.mesh import Mesh
from supremum.reference.pde.tr_bdf2 import march
from supremum.schedule import Schedule

_MANY_DATES = 32  # with more, a hitting probability takes the looser tolerance; set by trial


class PDESolver(BackwardSolver):
    """The solver for a diffusion and any monitoring."""

    process: Lamperti
    march, fewest_steps = march, 2
    most_dates = 2_000  # each date costs time steps, and close dates need a fine mesh

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return isinstance(process, Lamperti)

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        scale = self._ordinary_size(payoff, self.process.typical_std(self.schedule.horizon))
        return extrapolate(partial(self._solve, payoff, corridor, 0.0, 0.0), scale)

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        rate = self.process.rate * discounted
        solve = partial(self._solve, Payoff(np.zeros_like), corridor, 1.0, rate)
        if self.schedule.size > _MANY_DATES:  # a lookback needs a hundred of these
            return extrapolate(solve, 1.0, LOOSE_TOLERANCE)
        return extrapolate(solve, 1.0)

    def _solve(
        self, payoff: Payoff, corridor: Levels, on_hit: float, rate: float, refinement: int
    ) -> float:
        s = self._mesh.states(refinement, payoff.kinks, corridor)
        rates, held = self._mesh.bands(s, rate), (s <= corridor[0]) | (s >= corridor[1])
        values = self._solve_backward(s, rates, held, payoff, corridor, on_hit, refinement)
        return float(np.interp(self.process.spot, s, values))

    @cached_property
    def _mesh(self) -> Mesh:
        return Mesh(self.process, self.schedule)
