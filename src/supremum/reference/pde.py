"""Any diffusion: the backward equation by finite differences, extrapolated.

The mesh has a node on the spot, the strike and each barrier, so the error is second order and
Richardson extrapolation applies.
"""

import math
from functools import cached_property, partial

import numpy as np

from supremum.claims import Payoff
from supremum.models import Model
from supremum.models.timeline import Timeline
from supremum.reference.extrapolation import extrapolate
from supremum.reference.marching import march
from supremum.reference.mesh import Mesh
from supremum.reference.solver import Levels, Solver, require_few_dates
from supremum.schedule import Schedule

_MANY_DATES, _MOST_DATES = 32, 2_000
STEPS = 40  # over the horizon, on the coarsest mesh
_BESIDE = 1e-5  # of a cell: how far from its node each half is sampled


class FiniteDifferences(Solver):
    """The solver for any model and any monitoring."""

    @staticmethod
    def serves(model: Model, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return True

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        model = self.model
        move = model.volatility_at(model.spot) * math.sqrt(self.schedule.horizon)
        scale = np.abs(payoff(np.add.outer([model.spot, *payoff.kinks], [-move, move]))).max()
        return extrapolate(partial(self._solve, payoff, corridor, 0.0, 0.0), scale)

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the chance that a barrier is hit, or the value of 1 paid when one is."""
        rate = self.model.rate * discounted
        solve = partial(self._solve, Payoff(np.zeros_like), corridor, 1.0, rate)
        if self.schedule.size > _MANY_DATES:  # a lookback needs a hundred of these
            return extrapolate(solve, 1.0, aim=1e-5)
        return extrapolate(solve, 1.0)

    def _solve(
        self, payoff: Payoff, corridor: Levels, on_hit: float, rate: float, refinement: int
    ) -> float:
        line, s = self._line, self._mesh.states(refinement, payoff.kinks, corridor)
        free = self._mesh.bands(s, rate)
        held = (s <= corridor[0]) | (s >= corridor[1])
        # Each node stands for a cell, whose two halves differ if the node is on a jump.
        halves = np.array([np.diff(s, prepend=s[0]), np.diff(s, append=s[-1])])
        sides = s + _BESIDE * halves * [[-1], [1]]
        sides[:, [0, -1]] = s[[0, -1]]
        inside, shares = (corridor[0] < sides) & (sides < corridor[1]), halves / halves.sum(axis=0)
        values = np.array([payoff(side) for side in sides], dtype=float)
        for k, span in reversed(list(enumerate(line.knots - line.starts))):
            values = (shares * np.where(inside | ~line.dated[k], values, on_hit)).sum(axis=0)
            if line.watched[k]:
                values[held] = on_hit
            steps = refinement * max(2, math.ceil(STEPS * span / self.schedule.horizon))
            march(free * ~held if line.watched[k] else free, values, span / steps, steps)
        return float(np.interp(self.model.spot, s, values))

    @cached_property
    def _line(self) -> Timeline:
        require_few_dates(self.schedule, self.model, _MOST_DATES)
        return Timeline.of(self.schedule, self.model)

    @cached_property
    def _mesh(self) -> Mesh:
        return Mesh(self.model, self.schedule)
