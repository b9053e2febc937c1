r"""The exact steps of CIR and CEV, in their radial coordinate R.

With :math:`a = R e^{-\kappa t}` and :math:`v = (1 - e^{-2 \kappa t}) / 2 \kappa`, the next R has
the density

.. math:: p(y) = (y / v) (y / a)^\nu e^{-(a^2 + y^2) / 2v} I_\mu(a y / v),

where :math:`\mu = |\nu|` if zero absorbs, and otherwise :math:`\mu = \nu` (Makarov and Glew, 2010).
It is singular at zero, so the panels shrink toward it. What they miss goes to an atom there.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy.special import ive

from supremum._checks import Array
from supremum.processes.bessel import Radial
from supremum.processes.gaussian import linear_step
from supremum.reference.quadrature.band import Band
from supremum.reference.quadrature.grid import Grid
from supremum.reference.quadrature.steps import Matrix, Steps
from supremum.schedule import increments

_LIKELY_STDS = 4.0  # the grid resolves a step from anywhere within these
_NEAREST = 1e-6  # of the shortest step: the grid's distance from zero, which errs by its square
_DEBYE_FROM, _DEBYE_TERMS = 60.0, 6  # the expansion's relative error is then about 1e-11


@dataclass(frozen=True, eq=False)
class BesselSteps(Steps):
    """The steps of ``side * R``, which rises with the state. The grid keeps `floor` from zero."""

    radial: Radial
    knots: Array
    floor: float

    @classmethod
    def of(cls, radial: Radial, knots: Array, marks: Sequence[float]) -> "BesselSteps":
        """Return the steps to some knots, on a grid that comes nearer zero than the `marks`."""
        growth, shift, std = linear_step(0.0, -radial.pull, increments(knots))
        distances = (radial.side * radial.coordinate(mark) / 10 for mark in marks)
        nearest = min(std.min(), radial.start or math.inf)
        floor = min([_NEAREST * nearest, *(r for r in distances if r > 0)])
        return cls(growth, shift, std, radial, knots, floor)

    @property
    def resolutions(self) -> Array:
        """The width of the finest feature of each knot's integrand."""
        # Near zero a step's variance is less than v, and falls to half of it.
        nearest = np.abs(self.envelope(np.array([self.radial.start]), _LIKELY_STDS)).min()
        pushed = max(2 * self.radial.order + 2, 0) * self.std.max() ** 2
        return math.sqrt(1 - pushed / (nearest**2 + pushed) / 2) * super().resolutions

    def _reach(self, nearest: Any, furthest: Any, std: Any, stds: float) -> tuple[Array, Array]:
        """Return bounds on ``side * R``, given the least and the most of a.

        The second dimension is that of the paths when they are weighted by the state.
        """
        radial, lows, highs = self.radial, [], []
        for dimension in 2 * radial.order + 2, 2 * radial.order + 2 - 2 / radial.beta:
            out, back = max(dimension, 0) * std**2, min(dimension, 0) * std**2
            lows.append(np.maximum(np.sqrt(nearest**2 + out) - stds * std, 0) ** 2 + back)
            highs.append((np.sqrt(furthest**2 + out) + stds * std) ** 2 + back)
        low, high = (
            np.sqrt(x.clip(self.floor**2)) for x in (np.minimum(*lows), np.maximum(*highs))
        )
        return (low, high) if radial.side > 0 else (-high, -low)

    def envelope(self, starts: Array, stds: float) -> tuple[Array, Array]:
        """Return the least and the most that the paths can be at each knot, to so many `stds`."""
        growth, _, std = linear_step(0.0, -self.radial.pull, self.knots)
        return self._reach(growth * abs(starts).min(), growth * abs(starts).max(), std, stds)

    def lowest(self, k: int, earlier: Array, stds: float) -> Any:
        """Return the least that step k can lead to from each node."""
        shrunk = self.growth[k] * abs(earlier)
        return self._reach(shrunk, shrunk, self.std[k], stds)[0]

    def matrix(self, k: int, earlier: Array, later: Array, stds: float, forward: bool) -> Matrix:
        """Return the transition densities of step k, as far as so many standard deviations."""
        shrunk, ends, variance = self.growth[k] * abs(earlier), abs(later), self.std[k] ** 2
        order, absorbs = self.radial.order, self.radial.absorbs

        def density(i: Any, j: Any) -> Array:
            a, y = shrunk[i].clip(self.floor * _NEAREST), ends[j].clip(self.floor)
            logs = _log_ive(abs(order) if absorbs else order, a * y / variance)
            logs += order * np.log(y / a) - (a - y) ** 2 / (2 * variance)
            return np.exp(logs) * (ends[j] / variance) * ((shrunk[i] > 0) | (not absorbs))

        reach = self._reach(shrunk, shrunk, self.std[k], stds)
        return Band.of(earlier, reach, later, forward, factor=density)

    def has_zero(self, lows: Array) -> bool:
        """Return whether the paths come near the state zero."""
        return self.radial.side > 0 and bool(lows.min() <= 2 * self.floor)

    def grid(self, k: int, edges: Array, order: int, marks: Sequence[float]) -> Grid:
        """Return a knot's grid, with no panel much wider than its distance from zero."""
        side, none = self.radial.side, np.empty(0)
        distances, widest = np.sort(side * edges), np.diff(edges).max()
        ratio = 2 ** (order / 8)  # of a panel's ends, at which the rule is good to 1e-14
        graded = widest * ratio ** -np.arange(0.0, math.log(widest / distances[0], ratio))
        edges = np.union1d(edges, side * graded[graded < distances[-1]])
        grid = Grid.of(edges, order)
        return grid.with_zero(0.0, none, none) if self.has_zero(edges[:1]) else grid


def _log_ive(order: float, z: Array) -> Array:
    """Return log(I(z)) - z. Debye's expansion is far quicker than SciPy, and cannot underflow."""
    order, signed = abs(order), order
    radius = np.hypot(order, z)
    series, square = 0.0 * z, (order / radius) ** 2
    for coefficients in _debye_polynomials()[::-1]:
        series = series / radius + np.polyval(coefficients, square)
    with np.errstate(all="ignore"):
        logs = order**2 / (radius + z) - order * np.arcsinh(order / z)
        logs += np.log(series / np.sqrt(2 * math.pi * radius))
        logs[radius < _DEBYE_FROM] = np.log(ive(signed, z[radius < _DEBYE_FROM]))
    return logs


@cache
def _debye_polynomials() -> list[Any]:
    """Return each U_k(p) / p^k as a polynomial in p^2 (NIST DLMF, 10.41.9), highest power first."""
    terms, p = [Polynomial([1.0])], Polynomial([0.0, 1.0])
    while len(terms) < _DEBYE_TERMS:
        terms.append(
            p**2 * (1 - p**2) * terms[-1].deriv() / 2 + ((1 - 5 * p**2) * terms[-1]).integ() / 8
        )
    return [term.coef[k::2][::-1] for k, term in enumerate(terms)]
