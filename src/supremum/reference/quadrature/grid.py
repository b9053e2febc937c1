"""The quadrature nodes of one date: Gauss-Legendre panels, and the paths that are at zero.

A level that lies on a panel's edge only selects nodes. One that lies inside a panel gets the
weights that integrate the panel's polynomial up to it, so that one grid serves every level.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from supremum._checks import Array
from supremum._quadrature import gauss


@dataclass(frozen=True, eq=False)
class Grid:
    """Nodes in the coordinate of the steps, in increasing order.

    Attributes
    ----------
    edges : ndarray
        Those of the panels.
    nodes : ndarray
        Where the next step starts. Any that come before the panels' nodes are at zero.
    arrivals : ndarray
        Where the last step ended, before any dividend.
    weights : ndarray
        Of the quadrature over the arrivals.
    at_zero : int
        How many nodes are at zero. The first is an atom, which takes what the others miss.
    """

    edges: Array
    nodes: Array
    arrivals: Array
    weights: Array
    at_zero: int = 0

    @classmethod
    def of(cls, edges: Array, order: int) -> "Grid":
        """Return panels of so many nodes each."""
        nodes, weights = gauss(edges, order)
        return cls(edges, nodes, nodes, weights)

    def with_zero(self, zero: float, arrivals: Array, weights: Array) -> "Grid":
        """Put an atom at the coordinate `zero`, and after it nodes that lead there on arrival."""
        count = 1 + arrivals.size
        return Grid(
            self.edges,
            np.append(np.full(count, zero), self.nodes),
            np.concatenate([[zero], arrivals, self.arrivals]),
            np.concatenate([[1.0], weights, self.weights]),
            count,
        )

    def within(self, lower: Any, upper: Any) -> Array:
        """Return the weights for the integral between two levels, with a row for each of an array.

        A level that is a number must lie on an edge, or beyond them all.
        """
        if isinstance(lower, float) and isinstance(upper, float):
            return (self.weights * ((lower < self.nodes) & (self.nodes < upper)))[None]
        return self.weights * (self._share_below(upper, np.less) - self._share_below(lower))

    def _share_below(self, levels: Any, is_below: Any = np.less_equal) -> Array:
        share = is_below(self.nodes, np.reshape(levels, (-1, 1))).astype(float)
        if np.ndim(levels):
            edges, order = self.edges, (self.nodes.size - self.at_zero) // (self.edges.size - 1)
            panel = np.searchsorted(edges[1:-1], levels)
            place = 2 * (levels - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1
            cosines = np.cos(np.outer(np.arccos(place.clip(-1, 1)), np.arange(order + 1)))
            columns = self.at_zero + order * panel[:, None] + np.arange(order)
            np.put_along_axis(share, columns, cosines @ _partial_weights(order), axis=1)
        return share


@cache
def _partial_weights(order: int) -> Array:
    """Return Chebyshev series for the share of each node's weight that lies below a point."""
    nodes, weights = legendre.leggauss(order)
    lagrange = np.linalg.inv(np.polynomial.chebyshev.chebvander(nodes, order - 1))
    return np.polynomial.chebyshev.chebint(lagrange, lbnd=-1) / weights
