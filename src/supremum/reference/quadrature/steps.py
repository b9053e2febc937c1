r"""What the propagator needs of a process: its transition densities between knots.

This file has the normal ones, :math:`Y_k = g_k Y_{k-1} + m_k + s_k Z_k`. They also serve two
recursions of a random walk with steps X, :math:`W_k = X_k + f(0, W_{k-1})`. If f is the maximum,
that is Lindley's (1952), for the walk's maximum. If :math:`f(0, w) = \log(1 + e^w)`, it is
Carverhill and Clewlow's (1990), for the logarithm of a sum of prices.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array
from supremum.processes import Linear, Process
from supremum.reference.quadrature.band import Band
from supremum.reference.quadrature.grid import Grid

Matrix = Callable[[Array], Array]  # takes a row of values for each payoff

BACKWARD = slice(None, None, -1)  # as the `part` of `GaussianSteps.scaled`
_LARGEST_LOG = 690.0  # of a payoff: exp overflows at 709
_LONGEST_STEP = 1.0  # log(1 + exp(w)) bends on this scale, which the nodes must resolve


@dataclass(frozen=True, eq=False)
class Steps(ABC):
    """One step to each knot. It multiplies the start by `growth`, and adds noise of this `std`."""

    growth: Array
    shift: Array
    std: Array

    resolves_tails: ClassVar[bool] = True  # whether tiny values keep their relative accuracy

    @property
    def resolutions(self) -> Array:
        """The width of the finest feature of each knot's integrand."""
        widths = self.std.copy()
        np.minimum(widths[:-1], self.std[1:] / np.maximum(self.growth[1:], 1.0), out=widths[:-1])
        return widths

    @property
    def features(self) -> list[Array]:
        """Rows of numbers of the order of one. Steps at which they all agree share a matrix."""
        return [self.growth, self.shift / self.std, np.log(self.std)]

    @abstractmethod
    def envelope(self, starts: Array, stds: float) -> tuple[Array, Array]:
        """Return the least and the most that the paths can be at each knot, to so many `stds`."""

    @abstractmethod
    def matrix(self, k: int, earlier: Array, later: Array, stds: float, forward: bool) -> Matrix:
        """Return the transition densities of step k, as far as so many standard deviations."""

    @abstractmethod
    def lowest(self, k: int, earlier: Array, stds: float) -> Any:
        """Return the least that step k can lead to from each node."""

    @abstractmethod
    def has_zero(self, lows: Array) -> bool:
        """Return whether some paths end in an atom at the bottom of the grid."""

    @abstractmethod
    def grid(self, k: int, edges: Array, order: int, marks: Sequence[float]) -> Grid:
        """Return a knot's grid on these panels. It may add edges, and nodes at zero."""


@dataclass(frozen=True, eq=False)
class GaussianSteps(Steps):
    """Normal steps, for a payoff that may grow as ``exp(tilt * Y)``.

    `marginals` are the growth, the mean and the standard deviation from time zero to each knot, if
    the growth is not 1. `rule` is the function f, which is not applied to the start.
    """

    tilt: float = 0.0
    marginals: tuple[Array, Array, Array] | None = None
    rule: Any = None

    @classmethod
    def of(cls, process: Process, knots: Array, tilt: float) -> "GaussianSteps":
        """Return the steps of Y, with no jumps or dividends."""
        marginals = (
            process.marginals(knots) if isinstance(process, Linear) and process.slope else None
        )
        return cls(*process.diffusion.transitions(knots), tilt, marginals)  # type: ignore[call-arg]

    def scaled(self, factor: float, part: slice = slice(None)) -> Any:
        """Return some of the steps, or all of them backward, for a multiple of a random walk."""
        shift, std = factor * self.shift[part], abs(factor) * self.std[part]
        return replace(self, growth=self.growth[part], shift=shift, std=std)

    def under_share_measure(self) -> Any:
        """Return the steps of the log price when the share is numeraire."""
        return replace(self, shift=self.shift + self.std**2)

    @property
    def resolutions(self) -> Array:
        """The width of the finest feature of each knot's integrand."""
        return np.minimum(super().resolutions, _LONGEST_STEP if self.rule else math.inf)

    def envelope(self, starts: Array, stds: float) -> tuple[Array, Array]:
        """Return the least and the most that the paths can be at each knot, to so many `stds`."""
        marginals = self.marginals or (1.0, self.shift.cumsum(), np.sqrt((self.std**2).cumsum()))
        growth, mean, std = marginals
        down, up = self._jump_reach()
        low, high = starts[0] * growth, starts[-1] * growth
        if self.rule:  # with no noise, W is f of the start and of each later sum of steps
            low = high = self.rule.accumulate(np.append(starts, -mean[:-1]))
        # The jumps are independent of the diffusion, so their reach adds in quadrature.
        lows = low + mean - np.hypot(stds * std, down)
        highs = high + mean + np.hypot(stds * std, up) + self.tilt * std**2
        if self.rule:
            lows[1:] = np.maximum(lows[1:], self.shift[1:] - stds * self.std[1:] - down)
        if self.rule is np.maximum:
            lows[:-1] = np.maximum(lows[:-1], 0.0)
        return lows, np.minimum(highs, _LARGEST_LOG / (self.tilt or 1e-300))

    def _jump_reach(self) -> tuple[float, float]:
        return 0.0, 0.0

    def centres(self, k: int, earlier: Array) -> Array:
        """Return the mean of step k from each node."""
        moved = self.rule(0.0, earlier) if self.rule and k else earlier
        return self.growth[k] * moved + self.shift[k]

    def lowest(self, k: int, earlier: Array, stds: float) -> Any:
        """Return the least that step k can lead to from each node."""
        return self.centres(k, earlier) - stds * self.std[k]

    def matrix(
        self, k: int, earlier: Array, later: Array, stds: float, forward: bool, factor: Any = None
    ) -> Matrix:
        """Return the transition densities of step k, times any `factor` of `Band.of`."""
        return self.normal(
            self.centres(k, earlier), later, float(self.std[k]), stds, forward, factor
        )

    def normal(
        self,
        centres: Array,
        later: Array,
        std: float,
        stds: float,
        forward: bool,
        factor: Any = None,
    ) -> Band:
        """Return the densities of a normal step. The tilt moves the part that matters upward."""
        reach = centres - stds * std, centres + (stds + self.tilt * std) * std
        return Band.of(centres, reach, later, forward, std, factor)

    def has_zero(self, lows: Array) -> bool:
        """Return whether some paths end in an atom at the bottom of the grid."""
        return self.rule is np.maximum

    def grid(self, k: int, edges: Array, order: int, marks: Sequence[float]) -> Grid:
        """Return a knot's grid on these panels, with the atom of Lindley's recursion."""
        grid, none = Grid.of(edges, order), np.empty(0)
        has_atom = self.rule is np.maximum and k < self.std.size - 1 and edges[0] == 0
        return grid.with_zero(0.0, none, none) if has_atom else grid
