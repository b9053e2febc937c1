"""A probability as a function of a distance, interpolated in its log with a measured error.

The panels double in width, and each is fitted when it is first needed. A Chebyshev polynomial's
last coefficients measure its error, and any noise in the values. A panel is halved until they are
small.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from supremum._checks import Array, NoMethodError

_NODES = chebyshev.chebpts1(24)
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))
_LAST = 3  # coefficients, whose sum is taken for the error
_ABSOLUTE = 2e-8  # the error allowed in any probability
_RELATIVE = 1e-6  # the error aimed at in a small one
_LEAST_ERROR = 1e-11  # the solvers may err by this much smoothly, which no fit can show
_MOST_HALVINGS = 14  # enough for the layer that a date just after the start makes
_MOST_IN_A_TAIL = 3  # halvings for the relative error alone; noise does not shrink with more


class Fitted(NamedTuple):
    """The log probability and its derivative, each with its error."""

    value: Array
    error: Array
    slope: Array
    slope_error: Array


class _Panel(NamedTuple):
    coefficients: Array
    error: float  # in the log
    most: float  # the largest probability


@dataclass
class LogInterpolant:
    """The log of a `probability`, which takes increasing distances and is sound above `least`."""

    probability: Callable[[Array], Array]
    width: float  # of the first panel
    least: float
    falls: bool  # so that nothing beyond a value under `least` need be solved for
    _panels: dict[tuple[float, float], _Panel] = field(default_factory=dict)
    _ends: dict[float, bool] = field(default_factory=dict)

    def __call__(self, d: Array) -> Fitted:
        """Return the fit at a flat array of distances. Its absolute error is always small."""
        out = np.tile([[-math.inf], [math.inf], [0.0], [math.inf]], d.size)
        low, furthest = 0.0, d.max()
        for high in self.edges():
            self._fill(out, d, np.flatnonzero((low <= d) & (d < high)), low, high, 0, 0)
            if (low := high) > furthest:
                break
        return Fitted(*out)

    def edges(self) -> Iterator[float]:
        """Yield the far end of each panel, until the probability has vanished."""
        edge = 0.0
        while edge < math.inf:
            yield (edge := 2 * edge + self.width)
            if edge not in self._ends:
                self._ends[edge] = self.falls and self.probability(np.array([edge]))[0] < self.least
            if self._ends[edge]:
                return

    def _panel(self, low: float, high: float) -> _Panel:
        if (low, high) not in self._panels:
            found = self.probability(low + (high - low) * (1 + _NODES) / 2)
            coefficients = _FIT @ np.log(np.maximum(found, self.least))
            error = np.abs(coefficients[-_LAST:]).sum() if found.min() > self.least else math.inf
            most = max(found.max(), self.least)
            self._panels[low, high] = _Panel(coefficients, error + _LEAST_ERROR, most)
        return self._panels[low, high]

    def _fill(
        self, out: Array, d: Array, places: Array, low: float, high: float, depth: int, spent: int
    ) -> None:
        if not places.size:
            return
        (coefficients, error, most), half = self._panel(low, high), (high - low) / 2
        is_close = min(error, 1.0) * most < _ABSOLUTE
        if is_close and (error < _RELATIVE or most <= self.least or spent == _MOST_IN_A_TAIL):
            x = (d[places] - low) / half - 1
            value = chebyshev.chebval(x, coefficients)
            out[0, places] = value if error < 1 else np.minimum(value, math.log(most))
            out[2, places] = chebyshev.chebval(x, chebyshev.chebder(coefficients)) / half
            # Bernstein's and Markov's inequalities bound the derivative of the terms left out.
            gain = _NODES.size / np.maximum(np.sqrt(np.abs(1 - x * x)), 1 / _NODES.size)
            out[1, places], out[3, places] = error, error * gain / half
        elif depth == _MOST_HALVINGS:
            raise NoMethodError(
                "model: the probabilities of nearby levels do not confirm each other"
            )
        else:
            is_near, deeper = d[places] < low + half, (depth + 1, spent + is_close)
            self._fill(out, d, places[is_near], low, low + half, *deeper)
            self._fill(out, d, places[~is_near], low + half, high, *deeper)
