"""A density on quadrature nodes, and the Gaussian step that propagates it from date to date.

A mass is the density at a node times the node's weight. A step convolves the masses with a normal
density (see `gaussian_kernel`), on new Gauss-Legendre panels that end at the barriers and at the
kinks of the payoff. The integrand is then smooth on each panel.

The number of nodes grows as the inverse of the shortest step's standard deviation, and a grid of
over a million nodes is refused.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum._quadrature import panels
from supremum.claims.engines import Levels
from supremum.reference.analytic.brownian import bridge_survival
from supremum.reference.quadrature import gaussian_kernel
from supremum.reference.solver import EVERYWHERE

_MOST_NODES = 10**6  # bounds the memory and the time of one step
_PANEL_STDS = 3  # a 12-point panel's width in standard deviations; set by trial
_WINDOW_STDS = 12  # beyond this, a step's density is under exp(-72) of its peak, and is dropped
_NEGLIGIBLE_MASS = 1e-40  # of the largest mass; nodes with less are trimmed from the grid's ends


class DensityGrid(NamedTuple):
    """Masses at increasing points, for a payoff that may grow like exp(tilt * point)."""

    points: Array
    masses: Array
    tilt: float

    def with_points(self, points: Array) -> "DensityGrid":
        """Return the same masses at other points."""
        return self._replace(points=points)

    def convolve(
        self,
        std: float,
        resolution: float,
        bounds: Levels = EVERYWHERE,
        kinks: Iterable[float] = (),
    ) -> "DensityGrid":
        """Convolve the density with N(0, std^2), and keep the part within the bounds.

        The new nodes resolve features as narrow as `std` or `resolution`, whichever is smaller.
        """
        nodes, weights = self._quadrature(std, resolution, bounds, kinks)
        return self._trimmed(nodes, weights * self.density(nodes, std))

    def convolve_killed(
        self,
        shift: float,
        std: float,
        resolution: float,
        bounds: Levels,
        kinks: Iterable[float] = (),
    ) -> "DensityGrid":
        """Convolve with N(shift, std^2), killing the paths that touch a bound during the step.

        Near a bound, each transition is weighted by its Brownian bridge's survival probability.
        """
        advanced, (lower, upper) = self.with_points(self.points + shift), bounds
        nodes, weights = advanced._quadrature(std, resolution, bounds, kinks)
        gaps = np.minimum(self.points - lower, upper - self.points)
        is_near = gaps < _WINDOW_STDS * std + abs(shift)
        density = advanced._replace(masses=self.masses * ~is_near).density(nodes, std)
        starts, masses = self.points[is_near], self.masses[is_near]
        blocks = gaussian_kernel.blocks(starts + shift, nodes, std, self.window(std))
        for rows, band, matrix in blocks:
            survival = bridge_survival(starts[rows, None], nodes[band], lower, upper, std**2)
            density[band] += masses[rows] @ (matrix * survival)
        return self._trimmed(nodes, weights * density)

    def split(self, lower: float, upper: float) -> tuple["DensityGrid", float]:
        """Return the part between two bounds, which must be kinks, and the mass of the rest."""
        kept = (lower < self.points) & (self.points < upper)
        inside = DensityGrid(self.points[kept], self.masses[kept], self.tilt)
        return inside, float(self.masses[~kept].sum())

    def density(self, nodes: Array, std: float) -> Array:
        """Return the density at some nodes, after convolution with N(0, std^2)."""
        return gaussian_kernel.convolve(self.points, self.masses, nodes, std, self.window(std))

    def _quadrature(
        self, std: float, resolution: float, bounds: Levels, kinks: Iterable[float]
    ) -> tuple[Array, Array]:
        if not self.points.size:
            return self.points, self.masses
        window = self.window(std)
        low = max(bounds[0], self.points[0] - window)
        high = min(bounds[1], self.points[-1] + window)
        if 4 * (high - low) > _MOST_NODES * min(std, resolution):
            raise NoMethodError("monitoring has dates too close together for a reference price")
        return panels(low, high, _PANEL_STDS * min(std, resolution), kinks)

    def window(self, std: float) -> float:
        """Return the distance beyond which N(0, std^2) is dropped, allowing for the tilt."""
        return (_WINDOW_STDS + self.tilt * std) * std

    def _trimmed(self, nodes: Array, masses: Array) -> "DensityGrid":
        """Return the grid with these masses, less the negligible ones at its ends."""
        tilted = masses * np.exp(self.tilt * (nodes - nodes[-1:]))
        kept = np.flatnonzero(
            (masses > _NEGLIGIBLE_MASS * masses.max(initial=0))
            | (tilted > _NEGLIGIBLE_MASS * tilted.max(initial=0))
        )
        ends = slice(kept[0], kept[-1] + 1) if kept.size else slice(0)
        return DensityGrid(nodes[ends], masses[ends], self.tilt)

    def mass_outside(self, std: float, lower: float, upper: float) -> float:
        """Return the mass that convolution with N(0, std^2) takes out of (lower, upper)."""
        return float(
            self.masses @ (ndtr((lower - self.points) / std) + ndtr((self.points - upper) / std))
        )


def next_stds(stds: Array) -> Array:
    """Return the standard deviation of the step after each, which its nodes must also resolve."""
    return np.append(stds[1:], stds[-1])
