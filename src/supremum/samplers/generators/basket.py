"""Exact paths of correlated assets, and their joint extremes.

Each asset takes Gaussian steps between the knots. Their shocks are the basket's loadings times
independent normals, one for each principal component of the correlation matrix.

Source: Sigman, section 1.4. `bridges/joint_extremes.py` draws the extremes between the knots.

Limits: these paths have no barrier probabilities, passage times or times of extremes.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import Stream, normals
from supremum.processes import Basket
from supremum.processes.timeline import MonitoredLevels, Timeline, dividends_at
from supremum.samplers.bridges.joint_extremes import raise_to_maxima
from supremum.samplers.discrete.walk import with_dividends
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.paths import Paths
from supremum.schedule import Schedule, increments

_MOST_VARIATES = 8  # leaves half of the Sobol dimensions to the first principal component
_STEPS_OF_BISECTION = 500  # roughly, for each asset: it keeps a block short enough to interrupt


@dataclass(frozen=True, eq=False)
class BasketGenerator(PathGenerator):
    """Paths with the assets on their last axis.

    The shocks at the knots drive the first principal component, and the `variates` the terminal
    values of the next ones. The rest of the noise comes from the stream.
    """

    process: Basket
    sides: frozenset[int]  # the extremes that may be asked for, which must be drawn together

    @classmethod
    def of(cls, process: Basket, schedule: Schedule, monitor: MonitoredLevels) -> "BasketGenerator":
        """Plan paths whose maxima, minima or both are monitored."""
        followed = (1, monitor.upper < math.inf), (-1, monitor.lower > -math.inf)
        sides = frozenset(side for side, is_followed in followed if is_followed)
        return cls(process, schedule, Timeline.of(schedule, process), sides)

    @property
    def name(self) -> str:
        """What a price calls this method."""
        return "bisection" if self.schedule.is_continuous else "walk"

    @property
    def variates(self) -> int:  # type: ignore[override]
        """The number of further principal components whose terminal values `paths` can take."""
        return min(self.process.loadings.shape[1] - 1, _MOST_VARIATES)

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        assets, is_bisected = len(self.process.assets), self.schedule.is_continuous
        steps = assets * (self.knots.size + _STEPS_OF_BISECTION * is_bisected)
        return block_size(steps, held=assets * self.knots.size * (8 if is_bisected else 3))

    @cached_property
    def steps(self) -> list[tuple[Array, Array, Array]]:
        """Each asset's `transitions`."""
        return [asset.diffusion.transitions(self.knots) for asset in self.process.assets]

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals: a row for each knot, and then any `variates`."""
        knots, loadings = self.knots, self.process.loadings
        others = normals(stream, loadings.shape[1] - 1, knots.size, shocks.shape[1])
        direction = np.sqrt(increments(knots) / knots[-1])[:, None]
        for component, terminal in zip(others, shocks[knots.size :], strict=False):
            component += direction * (terminal - (direction * component).sum(axis=0))
        mixed = np.einsum("ab,bkn->akn", loadings, np.concatenate([[shocks[: knots.size]], others]))
        walks = (
            with_dividends(asset, np.ascontiguousarray(own), step, dividends_at(knots, asset))
            for asset, own, step in zip(self.process.assets, mixed, self.steps, strict=True)
        )
        ends, values = (np.stack(each, axis=-1) for each in zip(*walks, strict=True))
        variates = loadings.shape[1] * knots.size
        on_dates = values[self.timeline.dated]
        return BasketPaths(
            on_dates, values[-1], None, variates, plan=self, ends=ends, values=values
        )


@dataclass(eq=False, kw_only=True)
class BasketPaths(Paths):
    """Paths of Y whose arrays have the assets on their last axis."""

    plan: BasketGenerator
    ends: Array  # at each knot, before any dividend
    values: Array  # and after it
    _between: dict[int, Array] = field(default_factory=dict)

    def extreme(
        self, stream: Stream, side: int, leading: Array | None = None, with_start: bool = True
    ) -> Array:
        """Draw every asset's maximum (side 1) or minimum (side -1). `leading` is not used."""
        found = super().extreme(stream, side, None, with_start)
        if not self.plan.timeline.monitored.any():
            return found
        if not self._between:
            self._between = self._on_bridges(stream, sorted(self.plan.sides | {side}))
        if side not in self._between:
            raise NoMethodError(
                "the highs and lows of several assets must be drawn together, but only one of them "
                "was expected. Let the payoff read both on every call"
            )
        return side * np.maximum(side * found, self._between[side])

    def _on_bridges(self, stream: Stream, sides: list[int]) -> dict[int, Array]:
        """Draw the maxima of side times Y over the monitored pieces, for all the sides at once."""
        monitored = self.plan.timeline.monitored

        def facing(values: Any, axis: int = -1) -> Array:
            return np.ascontiguousarray(np.concatenate([side * values for side in sides], axis))

        before = np.concatenate([np.zeros_like(self.values[:1]), self.values[:-1]])
        starts, ends = facing(before[monitored]), facing(self.ends[monitored])
        records = np.maximum(starts, ends).max(axis=0)
        np.maximum(records, facing(self.values[monitored][-1]), out=records)
        stds = np.column_stack([std[monitored] for _, _, std in self.plan.steps] * len(sides))
        loadings = facing(self.plan.process.loadings, axis=0)
        raise_to_maxima(stream, records, starts, ends, stds, loadings)
        return dict(zip(sides, np.split(records, len(sides), axis=1), strict=True))
