r"""Spectral elements: a polynomial on each interval of a mesh, through Legendre-Lobatto nodes.

A distribution is held as its masses :math:`p_i = E\,\ell_i(Y)`, where the basis function
:math:`\ell_i` is 1 at node i and 0 at the others. A mass is the density times the node's weight.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.special import eval_legendre, roots_jacobi

from supremum._checks import Array
from supremum._quadrature import gauss


class Nodes(NamedTuple):
    """Points of [0, 1], and what a polynomial's values there determine."""

    points: Array
    barycentric: Array
    derivative: Array  # the matrix from values to slopes
    integral: Array  # and to integrals from zero

    @classmethod
    def at(cls, points: Array) -> "Nodes":
        """Return the nodes at these points, which start at 0 and end at 1."""
        gaps = points[:, None] - points + np.eye(points.size)
        barycentric = 1 / gaps.prod(axis=1)
        derivative = barycentric / barycentric[:, None] / gaps
        derivative -= np.diag(derivative.sum(axis=1))
        series = np.linalg.inv(legendre.legvander(2 * points - 1, points.size - 1))
        integral = legendre.legval(2 * points - 1, legendre.legint(series, lbnd=-1)).T / 2
        return cls(points, barycentric, derivative, integral)

    def basis(self, x: Array) -> Array:
        """Return the Lagrange polynomials at x, along a new last axis."""
        gaps = x[..., None] - self.points
        gaps[gaps == 0] = 1e-200
        terms = self.barycentric / gaps
        return terms / (terms @ np.ones(self.points.size))[..., None]


@cache
def lobatto(degree: int) -> Nodes:
    """Return the Legendre-Lobatto nodes."""
    return Nodes.at(np.concatenate([[0], (roots_jacobi(degree - 1, 1, 1)[0] + 1) / 2, [1]]))


@cache
def _unit_element(degree: int) -> tuple[Array, Array]:
    """Return the quadrature weights on [0, 1], and the integrals of products of slopes."""
    nodes = lobatto(degree)
    weights = 1 / (degree * (degree + 1) * eval_legendre(degree, 2 * nodes.points - 1) ** 2)
    return weights, nodes.derivative.T * weights @ nodes.derivative


class Mesh:
    """Elements between some edges. Neighbours share a node."""

    def __init__(self, edges: Array, degree: int) -> None:
        self.edges, self.degree, self.unit = edges, degree, lobatto(degree)
        self.widths = edges[1:] - edges[:-1]
        self.index = degree * np.arange(self.widths.size)[:, None] + np.arange(degree + 1)
        self.size = degree * self.widths.size + 1
        self.nodes = np.empty(self.size)
        self.nodes[self.index] = edges[:-1, None] + self.widths[:, None] * self.unit.points
        self.nodes[-1] = edges[-1]
        shares = self.widths[:, None] * _unit_element(degree)[0]
        self.weights = np.bincount(self.index.ravel(), shares.ravel())

    def derivatives(self) -> tuple[Array, Array]:
        """Return the matrices of the first and the second derivative, with reflecting ends."""
        weights, stiffness = _unit_element(self.degree)
        first, second = np.zeros((2, self.size, self.size))
        slopes = weights[:, None] * self.unit.derivative
        for k, width in enumerate(self.widths.tolist()):
            block = slice(k * self.degree, (k + 1) * self.degree + 1)
            first[block, block] += slopes
            second[block, block] -= stiffness / width
        return first / self.weights[:, None], second / self.weights[:, None]

    def _basis(self, y: Array) -> tuple[Any, Array]:
        """Return the nodes of the element that holds each point, and their basis functions."""
        k = np.searchsorted(self.edges[1:-1], y)
        within = np.minimum(np.maximum((y - self.edges[k]) / self.widths[k], 0), 1)
        return self.index[k], self.unit.basis(within)

    def interpolate(self, values: Array, y: Array) -> Array:
        """Return a function at some points, from its values at the nodes."""
        index, basis = self._basis(y)
        return np.einsum("...j,...j->...", values[index], basis)

    def project(self, y: Array, masses: Array) -> Array:
        """Return the masses at the nodes that stand for masses at other points."""
        index, basis = self._basis(y.ravel())
        return np.bincount(index.ravel(), (masses.reshape(-1, 1) * basis).ravel(), self.size)

    def split(self, masses: Array, cuts: Iterable[float]) -> tuple[Array, Array]:
        """Return points and masses, in a row for each interval between the edges and the cuts."""
        low, high = self.edges[0], self.edges[-1]
        edges = np.array(sorted({*self.edges.tolist(), *(y for y in cuts if low < y < high)}))
        widths = (edges[1:] - edges[:-1])[:, None]
        y = edges[:-1, None] + widths * self.unit.points
        density = self.interpolate(masses / self.weights, y)
        return y, density * widths * _unit_element(self.degree)[0]


def at_gauss_points(y: Array, masses: Array) -> tuple[Array, Array]:
    """Return the rows of `Mesh.split` on points that avoid their ends, where a payoff may jump."""
    degree = y.shape[1] - 1
    points, weights = gauss(np.array([0.0, 1.0]), degree + 1)
    basis = lobatto(degree).basis(points).T
    return (y @ basis).ravel(), (masses / _unit_element(degree)[0] @ basis * weights).ravel()
