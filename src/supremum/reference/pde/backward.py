r"""The backward loop that the PDE and the PIDE share.

Between knots, the values obey :math:`\partial_t v + L v = 0` for a generator L. On a monitoring
date, those outside the corridor are set to the payment on a hit. During continuous monitoring
they are held there, as a Dirichlet condition.

A node that lies on a discontinuity takes the mean over the two halves of its cell. Like the
averaging of Pooley, Vetzal and Forsyth (2003), this keeps the error of second order.
"""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array
from supremum.claims.engines import Levels
from supremum.reference.solver import Solver

STEPS = 40  # over the horizon, on the coarsest mesh; set by trial
_OFFSET = 1e-5  # of a cell: each half is sampled this far from its node, to clear a discontinuity


class BackwardSolver(Solver):
    """A solver that steps a generator backward over the timeline."""

    march: ClassVar[Callable[[Array, Array, float, int], None]]  # from `tr_bdf2`
    fewest_steps: ClassVar[int]  # between two knots, on the coarsest mesh; set by trial

    def _solve_backward(
        self,
        nodes: Array,
        rates: Array,
        held: Any,
        payoff: Callable[[Array], Any],
        corridor: Levels,
        on_hit: float,
        refinement: int,
    ) -> Array:
        """Return the value today at each node. The payoff and corridor are in the nodes' units.

        `held` marks the nodes on or beyond a barrier, and is shaped to mask their `rates`.
        """
        timeline, horizon, march = self._timeline, self.schedule.horizon, type(self).march
        halves = np.array([np.diff(nodes, prepend=nodes[0]), np.diff(nodes, append=nodes[-1])])
        sides = nodes + _OFFSET * halves * [[-1], [1]]
        sides[:, [0, -1]] = nodes[[0, -1]]
        inside, shares = (corridor[0] < sides) & (sides < corridor[1]), halves / halves.sum(axis=0)
        values = np.array([payoff(side) for side in sides], dtype=float)
        for k, span in reversed(list(enumerate(timeline.knots - timeline.starts))):
            kept = inside | (not timeline.dated[k])
            values = (shares * np.where(kept, values, on_hit)).sum(axis=0)
            if timeline.monitored[k]:
                values[held.ravel()] = on_hit
            steps = refinement * max(self.fewest_steps, math.ceil(STEPS * span / horizon))
            march(rates * ~held if timeline.monitored[k] else rates, values, span / steps, steps)
        return values
