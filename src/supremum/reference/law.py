"""A law on quadrature nodes, and the Gaussian step that carries it from date to date."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.montecarlo.elementary import exp
from supremum.reference.quadrature import panels
from supremum.reference.solver import EVERYWHERE, Levels

MOST_DATES = 20_000
_MOST_NODES = 10**6
_DEVIATIONS = 12  # of one step, beyond which its density is dropped
_FAINT = 1e-40  # of the largest mass, below which a node at either end is dropped


class Law(NamedTuple):
    """Masses at increasing points, for a payoff that may grow like exp(tilt * point)."""

    points: Array
    masses: Array
    tilt: float

    def at(self, points: Array) -> "Law":
        """Move the masses."""
        return self._replace(points=points)

    def spread(
        self, by: float, detail: float, within: Levels = EVERYWHERE, kinks: Iterable[float] = ()
    ) -> "Law":
        """Add a centred normal and keep what lies within bounds, on nodes that resolve `detail`."""
        if not self.points.size:
            return self
        window = (_DEVIATIONS + self.tilt * by) * by
        low, high = (
            max(within[0], self.points[0] - window),
            min(within[1], self.points[-1] + window),
        )
        if 4 * (high - low) > _MOST_NODES * min(by, detail):
            raise NoMethodError("monitoring has dates too close together for a reference price")
        nodes, weights = panels(low, high, 3 * min(by, detail), kinks)
        masses = weights * _convolve(self.points, self.masses, nodes, by, window)
        tilted = masses * np.exp(self.tilt * (nodes - high))
        kept = np.flatnonzero(
            (masses > _FAINT * masses.max(initial=0)) | (tilted > _FAINT * tilted.max(initial=0))
        )
        ends = slice(kept[0], kept[-1] + 1) if kept.size else slice(0)
        return Law(nodes[ends], masses[ends], self.tilt)

    def beyond(self, by: float, lower: float, upper: float) -> float:
        """Return the mass that adding a centred normal takes out of (lower, upper)."""
        return float(
            self.masses @ (ndtr((lower - self.points) / by) + ndtr((self.points - upper) / by))
        )


@kernel
def _convolve(points: Array, masses: Array, nodes: Array, by: float, window: float) -> Array:
    density, first, last = np.zeros(nodes.size), 0, 0
    for j in range(points.size):
        while first < nodes.size and nodes[first] < points[j] - window:
            first += 1
        while last < nodes.size and nodes[last] < points[j] + window:
            last += 1
        near, out = nodes[first:last], density[first:last]
        point, height, rate = points[j], masses[j] / (by * math.sqrt(2 * math.pi)), 0.5 / by**2
        for i in range(near.size):
            out[i] += height * exp(-rate * (near[i] - point) ** 2)
    return density


def with_next(spreads: Array) -> Array:
    """Return the spread of each step's successor, which that step's nodes must also resolve."""
    if spreads.size > MOST_DATES + 1:
        raise NoMethodError(
            f"monitoring has over {MOST_DATES:,} dates, the limit for this reference price"
        )
    return np.append(spreads[1:], spreads[-1])
