r"""Normal steps of the log price, some of which end with a cash dividend D.

The nodes z lie in the coordinate after the dividend, so that the values are smooth on them however
near zero the price comes. A path reaches z from :math:`y = \log(e^{cz} + D / S_0) / c`, and each
weight has the factor dy / dz. A price of D or less is ruined, and stays at zero.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from supremum._checks import Array
from supremum._quadrature import panels
from supremum.processes import Process
from supremum.reference.quadrature.grid import Grid
from supremum.reference.quadrature.steps import GaussianSteps

_SMALLEST_REMAINDER = 1e-6  # of a dividend; a lower price counts as zero, which errs by its square
_ZERO = -1e9  # the coordinate of a ruined path: finite, and out of any step's reach


@dataclass(frozen=True, eq=False, kw_only=True)
class DividendSteps(GaussianSteps):
    """The steps, and the dividend at the end of each. The grid stays above the state `floor`."""

    process: Process
    dividends: Array
    floor: float

    @classmethod
    def paying(
        cls, steps: GaussianSteps, process: Process, dividends: Array, marks: Sequence[float]
    ) -> "DividendSteps":
        """Add dividends to some steps, whose grid must reach below the positive `marks`."""
        lowest = _SMALLEST_REMAINDER * dividends[dividends > 0].min()
        floor = min([lowest, *(mark / 10 for mark in marks if mark > 0)])
        return cls(**vars(steps), process=process, dividends=dividends, floor=floor)

    @property
    def features(self) -> list[Array]:
        """Rows of numbers of the order of one. Steps at which they all agree share a matrix."""
        return [*super().features, self.dividends / self.process.spot]

    @property
    def resolutions(self) -> Array:
        """The width of the finest feature of each knot's integrand. The map to y bends at 1 / c."""
        return np.minimum(super().resolutions, 1 / self.process.exponent)

    def envelope(self, starts: Array, stds: float) -> tuple[Array, Array]:
        """Return the bounds of the paths with no dividends, each less what those take from it."""
        bounds, coordinate = [], self.process.coordinate
        for ends in super().envelope(starts, stds):
            states = np.maximum(self.process.state(ends), self.floor)
            left = states * (1 - np.cumsum(self.dividends / states))
            bounds.append(coordinate(np.maximum(left, self.floor)))
        return bounds[0], bounds[1]

    def has_zero(self, lows: Array) -> bool:
        """Return whether a path can be ruined."""
        return bool(self.process.state(lows.min()) < 2 * self.floor)

    def grid(self, k: int, edges: Array, order: int, marks: Sequence[float]) -> Grid:
        """Return a knot's grid. A monitored level before the dividend is an edge after it."""
        process, dividend, ruined = self.process, self.dividends[k], (np.empty(0), np.empty(0))
        reaches_zero = self.has_zero(edges[:1])
        if dividend:
            finite = np.array([mark for mark in marks if math.isfinite(mark)])
            after = process.coordinate(process.state(finite) - dividend)
            edges = np.union1d(edges, after[(edges[0] < after) & (after < edges[-1])])
        grid = Grid.of(edges, order)
        if dividend:
            states = process.state(grid.nodes)
            weights = grid.weights * states / (states + dividend)
            grid = replace(grid, arrivals=process.coordinate(states + dividend), weights=weights)
        if dividend and reaches_zero:
            top = float(process.coordinate(process.state(edges[0]) + dividend))
            ruined = panels(edges[0], top, 3 * self.resolutions[k], marks)
        return grid.with_zero(_ZERO, *ruined) if reaches_zero else grid
