r"""Unweighted paths of any smooth diffusion, by Beskos-Roberts rejection of whole steps.

Let :math:`dY = \alpha(Y) dt + dW`, :math:`A' = \alpha` and :math:`\phi = (\alpha^2 + \alpha') / 2`.
With respect to Brownian motion, a step of length h from y to y + d has the density

.. math:: \exp(A(y + d) - A(y)) \exp(-\int_0^h \phi(Y_t) dt).

If :math:`\alpha' \le s`, the first factor is at most :math:`\exp(\alpha(y) d + s d^2 / 2)`. So d is
proposed from :math:`N(\alpha(y) v, v)`, with v = h / (1 - s h), and tested against that bound. The
second factor is proportional to the probability that no point of a Poisson process falls between
phi's lower bound and its graph, which is tested on a Brownian bridge.

`beskos_roberts.py` has the same Poisson test, but takes each step's end from an exact transition,
which only OU, CIR and CEV have. Here the end is part of the proposal. So every step is tested,
however far it is from a monitored level, and Sobol points cannot drive the paths.

Source: Beskos and Roberts (2005), with the Poisson test of Beskos, Papaspiliopoulos and Roberts
(2006). They bound phi everywhere; here the bounds are local, and set the length of each step.

Limits: the drift is the spline of `processes/drift_table.py`, and a path that strays beyond the
interval of its step's bounds is not treated exactly.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import Stream, exponential, normal, uniform
from supremum.processes import Lamperti
from supremum.processes.drift_table import DriftTable, cell_of, drift_table, look_up, phi
from supremum.processes.timeline import Timeline
from supremum.samplers.bridges.extremum import bridge_step
from supremum.samplers.bridges.segments import BridgeSegments, record, recorded
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.paths import Paths, checked_bridge_count
from supremum.schedule import Schedule

_BOUND_WIDTH = 6.5  # standard deviations about a step's start, within which the bounds hold
# The rest were set by trial.
_DRIFT_ALLOWANCE = 1.5  # that interval is widened by this multiple of the step's drift
_MOST_POINTS = 4.0  # phi's range times a step's length: its mean number of Poisson points
_MOST_SLOPE = 0.25  # the same for alpha'; it must be below 1, or the proposal has no variance
_SHRINKAGE = 0.8  # of a step that exceeds either limit
_MARGIN = 1e-3  # of a range, added to its bounds for the curve between two cells' edges


@dataclass(frozen=True, eq=False)
class DiffusionRejection(PathGenerator):
    """Paths that follow the table of a model's drift. They take no noise from outside."""

    table: DriftTable
    bounds: Array  # for each cell: the longest step, the bound on alpha', and phi's two bounds

    @classmethod
    def of(
        cls,
        process: Lamperti,
        schedule: Schedule,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> "DiffusionRejection":
        """Plan paths that follow the model, at least until they leave (lower, upper)."""
        table = drift_table(process, schedule.horizon, lower, upper)
        bounds = _bounds(table, len(table["A"]), schedule.horizon)
        return cls(process, schedule, Timeline.of(schedule, process), table, bounds)

    @property
    def name(self) -> str:
        """What a price calls this method."""
        return "thinning"

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        return block_size(held=self.knots.size + self._bridges_per_path)

    @property
    def _bridges_per_path(self) -> float:
        """A generous guess, set by trial. It sizes the blocks and their buffers."""
        cell = -self.table["low"] * self.table["per_step"]
        at_start = int(np.clip(cell, 0, len(self.bounds) - 1))
        steps = 1 + self.schedule.horizon / self.bounds[at_start, 0]
        return checked_bridge_count(5 * steps * self.schedule.is_continuous)

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Draw as many paths as there are columns, and overwrite them."""
        line, n = self.timeline, shocks.shape[1]
        first, variates = np.empty(n, np.intp), np.empty(n)
        inputs = stream, line.knots, line.monitored, self.table, self.bounds
        run = partial(_paths, *inputs, shocks, first, variates)
        start, end, duration, _ = recorded(stream, run, int(2 * n * self._bridges_per_path) + 64)
        bridges = BridgeSegments(start, end, duration, first)
        segments = bridges if self.schedule.is_continuous else None
        return Paths(shocks[line.dated], shocks[-1], segments, variates)


@kernel
def _bounds(table: DriftTable, cells: int, horizon: float) -> Array:
    alpha, slope, height = np.empty(cells + 3), np.empty(cells + 3), np.empty(cells + 3)
    for j in range(cells + 3):  # the cells' edges, and a point beyond each end
        y = min(max(table.low + (j - 1) * table.step, table.low), table.high)
        y += table.step * ((j == cells + 2) - (j == 0))
        _, alpha[j], slope[j] = look_up(table, y)
        height[j] = phi(table, y)
    out, dt = np.empty((cells, 4)), horizon
    for i in range(cells):
        dt = min(2.0 * dt, horizon)
        while True:
            width = _BOUND_WIDTH * math.sqrt(dt) + _DRIFT_ALLOWANCE * abs(alpha[i + 1]) * dt
            span = 1 + int(width * table.per_step)
            near = slice(max(i + 1 - span, 0), min(i + 3 + span, cells + 3))
            least, most, steepest = height[near].min(), height[near].max(), slope[near].max()
            bend = max(steepest, steepest - slope[near].min())
            if (most - least) * dt <= _MOST_POINTS and bend * dt <= _MOST_SLOPE:
                break
            dt *= _SHRINKAGE
        margin = _MARGIN * (most - least)
        out[i] = dt, steepest + _MARGIN * bend, least - margin, most + margin
    return out


@kernel
def _paths(
    stream: Stream,
    knots: Array,
    monitored: Any,
    table: DriftTable,
    bounds: Array,
    values: Array,
    first: Any,
    variates: Array,
    bridges: Array,
) -> int:
    """Fill in the values at the knots, each path's first bridge, its variates, and the bridges."""
    used = 0
    for i in range(first.size):
        first[i], variates[i], y = used, 0.0, 0.0
        for k in range(knots.size):
            to_go = knots[k] - (knots[k - 1] if k else 0.0)
            while to_go > 0.0:
                cell = cell_of(table, y)
                dt, steepest, least = min(bounds[cell, 0], to_go), bounds[cell, 1], bounds[cell, 2]
                rate, variance = bounds[cell, 3] - least, dt / (1.0 - steepest * dt)
                (potential, alpha, _), is_rejected = look_up(table, y), True
                while is_rejected:
                    move = alpha * variance + math.sqrt(variance) * normal(stream)
                    bound = potential + move * (alpha + 0.5 * steepest * move)
                    is_rejected = exponential(stream) < bound - look_up(table, y + move)[0]
                    at, left, count = y, dt, used
                    variates[i] += 3
                    while not is_rejected:
                        wait = exponential(stream)
                        if wait >= rate * left:
                            count = record(bridges, count, at, y + move, left, 0.0)
                            break
                        point = bridge_step(stream, at, y + move, wait / rate, left)
                        count = record(bridges, count, at, point, wait / rate, 0.0)
                        at, left, variates[i] = point, left - wait / rate, variates[i] + 3
                        is_rejected = uniform(stream) * rate < phi(table, point) - least
                y, to_go, used = y + move, to_go - dt, count if monitored[k] else used
            values[k, i] = y
    return used
