r"""Exact paths of a jump diffusion, as Brownian bridges between the jumps.

.. math:: \log (S_t / S_0) = \mu t + \sigma W_t + \sum_{i \le N_t} J_i,

where N is a Poisson process. The jumps are drawn first (`compound_poisson.py`). Under continuous
monitoring each jump's time is one more knot; on dates, a jump is only added to its step.

Under a heavy tail a price uses importance sampling. A second branch draws the jumps from the tilted
distribution `lifted`. If L is the likelihood ratio of the tilted jumps to the true ones, the paths
of both branches have the weight 1 / (1 + L), and the two means are added.

Source: the models are those of Merton (1976) and Kou (2002).

Limits: the parameters are constant, and the work grows with the number of jumps.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from scipy.special import expit

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import Stream
from supremum.processes import JumpDiffusion
from supremum.processes.jump_sizes import JumpSizes
from supremum.processes.timeline import Timeline
from supremum.samplers.bridges.extremum import bridge_step
from supremum.samplers.bridges.segments import BridgeSegments, record
from supremum.samplers.discrete.walk import accumulate
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.compound_poisson import FACTORS, Jumps
from supremum.samplers.generators.paths import Paths
from supremum.schedule import Schedule

_LARGEST_LOG = 650.0  # of a price: exp overflows at 709


@dataclass(frozen=True, eq=False)
class JumpDiffusionPaths(PathGenerator):
    """Exact paths of Merton's or Kou's model, or a branch of them."""

    process: JumpDiffusion
    proposal: JumpSizes  # the jumps are drawn from this, which may be tilted
    is_mixture: bool = False  # whether there are two branches, one of them tilted
    variates: ClassVar[int] = FACTORS

    @classmethod
    def of(cls, process: Any, schedule: Schedule) -> "JumpDiffusionPaths":
        """Plan unweighted paths."""
        return cls(process, schedule, Timeline.of(schedule, process), process.jumps)

    @property
    def name(self) -> str:
        """What a price calls this method."""
        return "jump_bridges" if self.schedule.is_continuous else "jump_walk"

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        rate = max(self.process.jumps.jump_rate, self.process.jumps.lifted.jump_rate)
        points = self.knots.size + rate * self.schedule.horizon + 1
        return block_size(held=points * (2 + 3 * self.schedule.is_continuous))

    @cached_property
    def branches(self) -> Sequence[PathGenerator]:
        """These paths; and under a heavy tail, those with lifted jumps too.

        The weights of the two then bound any payoff that grows as the price does.
        """
        jumps, horizon = self.process.jumps, self.schedule.horizon
        proposals = [jumps, jumps.lifted] if self.process.has_heavy_tail(horizon) else [jumps]
        if proposals[-1].reach(horizon, 1, 1e-12) > _LARGEST_LOG:
            raise NoMethodError(
                "model: the jumps up are so large that the paths which make the forward overflow"
            )
        return [replace(self, proposal=x, is_mixture=len(proposals) > 1) for x in proposals]

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals, one row for each knot. They are overwritten.

        Further rows, if there are any, are the factors of the jumps.
        """
        process, line = self.process, self.timeline
        horizon, n = self.schedule.horizon, shocks.shape[1]
        growth, shift, std = process.diffusion.transitions(self.knots)
        shocks, factors = shocks[: self.knots.size], shocks[self.knots.size :]
        if len(factors):
            edges, times, sizes = Jumps.from_factors(stream, self.proposal, horizon, factors)
        else:
            edges, times, sizes = Jumps.draw(stream, self.proposal, horizon, n)
        counts, segments, weight = np.diff(edges), None, None
        in_steps: tuple[Any, ...] = ()
        if self.schedule.is_continuous:
            values = accumulate(shocks, growth, shift, std)
            first, bridges = np.empty(n, np.intp), np.empty((4, values.size + times.size + 1))
            jumps = edges, times, sizes / process.exponent
            used = _merge(stream, self.knots, line.monitored, jumps, values, first, bridges)
            start, end, duration, _ = bridges[:, :used]
            segments = BridgeSegments(start, end, duration, first)
        else:  # a jump is then only a part of its step
            step, path = np.searchsorted(self.knots, times), np.repeat(np.arange(n), counts)
            np.add.at(shocks, (step, path), sizes / (process.exponent * std[step]))
            in_steps = step, path, times, sizes / process.exponent
            values = accumulate(shocks, growth, shift, std)
        if self.is_mixture:
            more = (process.jumps.lifted.jump_rate - process.jumps.jump_rate) * horizon
            lift = np.bincount(np.repeat(np.arange(n), counts), process.jumps.lift(sizes), n)
            weight = expit(more - lift)
        variates = (self.knots.size + counts) * (1.0 if segments is None else 3.0)
        on_dates = values if line.dated.all() else values[line.dated]
        return Paths(on_dates, values[-1], segments, variates, weight, jumps=in_steps)


@kernel
def _merge(
    stream: Stream,
    knots: Array,
    monitored: Any,
    jumps: Any,
    values: Array,
    first: Any,
    bridges: Array,
) -> int:
    """Add the jumps to the values at the knots, and record the monitored bridges between them."""
    (edges, times, sizes), used = jumps, 0
    for i in range(first.size):
        first[i], j, now, y, jumped = used, edges[i], 0.0, 0.0, 0.0
        for k in range(knots.size):
            goal = values[k, i]  # y and its goal leave the jumps out
            while j < edges[i + 1] and times[j] <= knots[k]:
                if monitored[k] and times[j] > now:
                    dt = times[j] - now
                    point = bridge_step(stream, y, goal, dt, knots[k] - now)
                    used = record(bridges, used, y + jumped, point + jumped, dt, 0.0)
                    y, now = point, times[j]
                jumped, j = jumped + sizes[j], j + 1
            if monitored[k]:
                used = record(bridges, used, y + jumped, goal + jumped, knots[k] - now, 0.0)
            y, now, values[k, i] = goal, knots[k], goal + jumped
    return used
