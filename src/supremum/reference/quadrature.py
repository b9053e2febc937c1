"""Composite Gauss-Legendre rules."""

import math
from collections.abc import Iterable

import numpy as np

from supremum._checks import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_GRADING = 4.0 ** -np.arange(1, 16)


def gauss(edges: Array) -> tuple[Array, Array]:
    """Return the nodes and weights of a 12-point rule on each panel between the edges."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def panels(
    low: float, high: float, width: float, kinks: Iterable[float] = (), graded: bool = False
) -> tuple[Array, Array]:
    """Return a rule on [low, high] with panels at most `width` wide that break at the kinks.

    Graded panels shrink toward both ends, to resolve a boundary layer of any thickness.
    """
    if not low < high:
        return np.empty(0), np.empty(0)
    edges = np.linspace(low, high, math.ceil((high - low) / width) + 1)
    extra = [kink for kink in kinks if low < kink < high]
    if graded:
        layer = (edges[1] - edges[0]) * _GRADING
        extra += [*(low + layer), *(high - layer)]
    return gauss(np.union1d(edges, extra) if extra else edges)


def normal_density(x: Array | float, variance: float = 1.0) -> Array:
    """Return the density of a centred normal variable."""
    return np.exp(-np.square(x) / (2 * variance)) / math.sqrt(2 * math.pi * variance)
