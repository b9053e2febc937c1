r"""Brownian motion and GBM under continuous monitoring, by single integrals.

With a constant drift :math:`\mu` of the coordinate Y, a payoff f that survives has the mean

.. math:: \int f(S(y)) \, \phi_T(y - \mu T) \, P(\text{no hit} \mid Y_T = y) \, dy,

where :math:`\phi_T` is the density of N(0, T) and the probability is a Brownian bridge's (McLeish,
2005, Theorem 47; see `brownian.stay_chance`). A lookback integrates the first-passage probability
over the levels.

The integral serves any payoff, and keeps its digits where the formulas of `lognormal` cancel.
"""

import math

from supremum._quadrature import normal_density, panels
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.processes import Brownian, Process
from supremum.reference.analytic.brownian import (
    bridge_survival,
    discounted_passage,
    exit_probability,
)
from supremum.reference.solver import Solver
from supremum.schedule import Schedule

_TAIL_STDS = 24  # the integrals go this far, so that a tiny price keeps its relative accuracy


class AnalyticSolver(Solver):
    """The solver for a constant drift that is monitored from start to end."""

    process: Brownian

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return schedule.is_unbroken and isinstance(process, Brownian)

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        lower, upper = self.process.coordinates(corridor)
        horizon, centre, root = self._scales
        low, high = max(lower, centre - _TAIL_STDS * root), min(upper, centre + self._upper_tail)
        kinks = map(self.process.coordinate, payoff.kinks)
        close, weights = panels(low, high, root, kinks, graded=True)
        density = normal_density(close - centre, horizon) * bridge_survival(
            0.0, close, lower, upper, horizon
        )
        return float(weights @ (payoff(self.process.state(close)) * density))

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        horizon, centre, _ = self._scales
        bounds, rate = self.process.coordinates(corridor), self.process.rate * discounted
        return float(exit_probability(0.0, *bounds, centre / horizon, horizon, rate))

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        process, (horizon, centre, root) = self.process, self._scales
        record = self._pivot(side, record)
        certain = max(side * float(process.coordinate(record)), side * centre - _TAIL_STDS * root)
        if math.isinf(certain):
            return 0.0
        end = max(certain, side * centre) + self._upper_tail
        levels, weights = panels(certain, end, root, graded=True)
        probability = discounted_passage(levels, side * centre / horizon, horizon)
        beyond = weights @ (probability * process.volatility_at(process.state(side * levels)))
        return float(side * (process.state(side * certain) - record) + beyond)

    @property
    def _upper_tail(self) -> float:
        """How far above the centre a payoff still counts; a growing one moves its own mass."""
        horizon, _, root = self._scales
        return max(_TAIL_STDS * root, self.process.exponent * horizon + _TAIL_STDS * root / 3)

    @property
    def _scales(self) -> tuple[float, float, float]:
        horizon = self.schedule.horizon
        return horizon, self.process.drift * horizon, math.sqrt(horizon)
