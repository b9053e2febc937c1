"""Barriers and lookbacks by quadrature, for models whose steps are Gaussian, with or without jumps.

A barrier's price integrates the payoff against the density of the surviving paths, which comes
from `equal_steps` where that applies and otherwise from `propagation`. A lookback on dates takes
Spitzer's (1956) identity or Lindley's (1952) recursion if its steps are independent, and otherwise
integrates the hitting probability over the levels.

The cost grows with the number of dates, which `solver.MOST_DATES` limits.
"""

import math

import numpy as np

from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.processes import Bridged, Brownian, JumpDiffusion, Process, RandomWalk
from supremum.processes.timeline import is_exact_on
from supremum.reference.analytic import spitzer
from supremum.reference.quadrature.density_grid import DensityGrid
from supremum.reference.quadrature.equal_steps import (
    RARE_PROBABILITY,
    Propagated,
    StepRule,
    propagate_equal_steps,
)
from supremum.reference.quadrature.jump_step import Steps
from supremum.reference.quadrature.propagation import stages
from supremum.reference.quadrature.random_walk import final_grids
from supremum.reference.solver import Solver, require_few_dates
from supremum.schedule import Schedule

_FURTHEST_STDS = 8  # a level this many standard deviations away is hit with probability 1e-15


class QuadratureSolver(Solver):
    """The solver for Gaussian models and jumps on dates, and for any Brownian pieces."""

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return is_exact_on(schedule, process) or (
            isinstance(process, JumpDiffusion) and not schedule.is_continuous
        )

    def _equal_steps(self, corridor: Levels) -> tuple[Propagated, DensityGrid, float] | None:
        """Return the equal steps' result, its grid after the last drift, and that step's `std`."""
        process, schedule = self.process, self.schedule
        if schedule.is_continuous or schedule.last < schedule.horizon or process.breaks:
            return None
        require_few_dates(schedule, process)
        steps, bounds = Steps.of(process, schedule.dates), process.coordinates(corridor)
        found = propagate_equal_steps(steps, StepRule.KILLED, 0.0, bounds, process.exponent)
        return found and (found, steps.advance(found.grid, -1), steps.std[-1])

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        process = self.process
        if equal := self._equal_steps(corridor):
            (_, advanced, std), (lower, upper) = equal, process.coordinates(corridor)
            least, most = process.coordinates(payoff.support)
            within = max(lower, least), min(upper, most)
            grid = advanced.convolve(std, std, within, map(process.coordinate, payoff.kinks))
            pays = payoff(process.state(grid.points))
            if grid.masses @ (pays != 0) > RARE_PROBABILITY:
                return float(grid.masses @ pays)
        power = self.growth(payoff, corridor) if isinstance(self.process, JumpDiffusion) else 1.0
        for last in stages(self.process, self._timeline, corridor, payoff.kinks, power=power):  # noqa: B007
            pass
        at_zero = last.ruined and last.ruined * payoff(np.zeros(1))[0]
        return float(last.grid.masses @ payoff(self.process.state(last.grid.points)) + at_zero)

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        if equal := self._equal_steps(corridor):
            (_, lost), advanced, std = equal
            lost = np.append(lost, advanced.mass_outside(std, *self.process.coordinates(corridor)))
            if lost.sum() > RARE_PROBABILITY:
                return float(lost @ self.process.discount(self.schedule.dates * discounted))
        walk = stages(self.process, self._timeline, corridor, (), discounted)
        return float(sum(stage.lost for stage in walk))

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        process, schedule = self.process, self.schedule
        if schedule.is_continuous or not isinstance(process, RandomWalk):
            return super().excess(side, record)
        is_plain = record == process.spot and schedule.uneven is None
        if is_plain and isinstance(process, Brownian) and process.has_simple_state:
            require_few_dates(schedule, process, spitzer.MOST_STEPS)
            mean = spitzer.mean_extreme(process, schedule.horizon, schedule.size, side)
            return side * (mean - record)
        require_few_dates(schedule, process)
        # Lindley's recursion: the maximum is X_1 + max(0, X_2 + max(0, X_3 + ...)).
        steps = Steps.of(process, schedule.dates).sliced(slice(None, None, -1)).scaled(side)
        kink, tilt = side * process.coordinate(record), process.exponent * (side > 0)
        for grid in final_grids(steps, StepRule.REFLECTED, 0.0, tilt, [kink]):
            if grid.masses @ (grid.points > kink) > RARE_PROBABILITY:
                break
        extreme = np.maximum(side * process.state(side * grid.points), side * record)
        return float(grid.masses @ (extreme - side * self._pivot(side, record)))

    def _furthest(self, side: int) -> float:
        process = self.process
        if not isinstance(process, Bridged):
            return super()._furthest(side)
        if side < 0 and self._timeline.dividends.any():
            return process.spot * 1e-10
        _, shift, stds = process.diffusion.transitions(self._timeline.knots)
        std = math.sqrt(stds @ stds)
        drifted = np.cumsum(side * shift).max(initial=0.0)
        tilted = (side > 0) * process.exponent * std**2
        return float(process.state(side * (drifted + tilted + _FURTHEST_STDS * std)))
