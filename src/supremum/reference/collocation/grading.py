"""Where the edges of the elements go: close together wherever the density may change quickly."""

from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.reference.collocation.dynamics import Coefficients
from supremum.reference.collocation.resolution import Resolution, unconfirmed

_GROWTH = 0.25  # of an element's width with its distance from a feature, for each unit of `width`
_MOST_NODES = 900  # bounds the time, which grows as the cube
_EVEN = np.linspace(0, 1, 41)[1:-1]
_CLOSE = np.geomspace(0.25, 4**9, 21)  # distances from a feature, in its own scale
_AROUND = np.concatenate([-_CLOSE, [0], _CLOSE])


class Feature(NamedTuple):
    """An interval in which the density may change over so short a distance."""

    low: float
    high: float
    scale: float


def graded_edges(
    low: float,
    high: float,
    features: list[Feature],
    terms: Coefficients | None,
    resolution: Resolution,
) -> Array:
    """Return edges that resolve the features, and any well in which the drift holds the paths."""
    lows, highs, scales = np.array(features).T[..., None]
    even = low + (high - low) * _EVEN
    y = np.concatenate([even, (np.where(_AROUND < 0, lows, highs) + scales * _AROUND).ravel()])
    y = np.concatenate([[low], np.sort(y[(low < y) & (y < high)]), [high]])
    middles = (y[1:] + y[:-1]) / 2
    distances = np.maximum(np.maximum(lows - middles, middles - highs), 0)
    fineness = 1 / (scales + _GROWTH * distances).min(axis=0)
    if terms:
        drift = terms.alpha(even)
        pull = np.abs(drift[1:] - drift[:-1]) / ((even[1] - even[0]) * terms.variance)
        fineness = np.maximum(fineness, np.interp(middles, even[1:], np.sqrt(2 * pull)))
    counts = np.append(0, np.cumsum(fineness * (y[1:] - y[:-1]))) / resolution.width
    if not counts[-1] * resolution.degree < _MOST_NODES:
        raise unconfirmed("it needs too many nodes, as when the drift is strong against the noise")
    count = int(counts[-1]) + 1
    edges = np.interp(np.arange(count + 1) * (counts[-1] / count), counts, y)
    edges[-1] = high
    return edges
