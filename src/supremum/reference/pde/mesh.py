"""The nodes of a finite-difference solution, and the model's generator on them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims.engines import Levels
from supremum.processes import Bessel, Lamperti
from supremum.processes.hitting_bounds import reach
from supremum.reference.pde.tr_bdf2 import generator
from supremum.reference.solver import EVERYWHERE
from supremum.schedule import Schedule, increments

_CELLS = 160  # of the coarsest mesh; set by trial
_MOST_CELLS = 2_000  # of the same, when close dates ask for more; bounds the time
_TAIL_PROBABILITY = 1e-16  # the mesh ends at a level that is this unlikely to be reached
# Short of infinity, it may also end where probability times state is this fraction of the spot.
_NEGLIGIBLE_TAIL_MEAN = 1e-5


@dataclass(frozen=True)
class Mesh:
    """Meshes that have a node on the spot, each kink and each barrier, so that they extrapolate.

    If CIR or CEV can reach the end of its range, they turn logarithmic there, as far down as
    `depth` times the spot's distance from it, or a typical distance if the spot is on it.
    """

    process: Lamperti
    schedule: Schedule
    depth: float = 1e-4

    def ends(self, probability: float = _TAIL_PROBABILITY) -> list[float]:
        """Return the lowest and highest state: a boundary within reach, or an unlikely level."""
        ends = []
        for bound in self._hitting_bounds:
            last = float(self.process.state(bound.level(probability)))
            harmless = bound.probabilities[-1] * abs(last) < _NEGLIGIBLE_TAIL_MEAN * abs(
                self.process.spot
            )
            if bound.probabilities[-1] <= probability:
                ends.append(last)
            elif isinstance(self.process, Bessel):
                ends.append(0.0 if bound.boundary <= 0 else math.inf)
            else:
                beyond = float(self.process.state(bound.boundary))
                ends.append(last if harmless and abs(beyond) > 100 * abs(last) else beyond)
        return ends

    @cached_property
    def _hitting_bounds(self) -> list[Any]:
        return [reach(self.process, self.schedule.horizon, side) for side in (-1, 1)]

    @cached_property
    def _ends(self) -> list[float]:
        return self.ends()

    def states(
        self, refinement: int, kinks: Sequence[float] = (), corridor: Levels = EVERYWHERE
    ) -> Array:
        """Return the nodes."""
        process, schedule, (low, high) = self.process, self.schedule, self._ends
        is_graded = isinstance(process, Bessel) and (low == 0 or math.isinf(high))
        if schedule.is_unbroken:
            low, high = max(low, corridor[0]), min(high, corridor[1])
        marks = np.unique(
            [low, high, *(s for s in (process.spot, *kinks, *corridor) if low < s < high)]
        )
        forward, back = self._graded(marks) if is_graded else self._even(low, high)
        x = forward(marks)
        apart = np.append(True, np.diff(x) > 1e-9 * (x[-1] - x[0]))
        marks, x = marks[apart], x[apart]
        width = max(self._width(marks if is_graded else x, is_graded), np.ptp(x) / _MOST_CELLS)
        index = np.append(0, np.cumsum(refinement * np.ceil(np.diff(x) / width))).astype(int)
        s = back(np.interp(np.arange(index[-1] + 1), index, x))
        s[index] = marks
        return np.append(0.0, s) if is_graded and low == 0 else s

    def _width(self, marks: Array, are_states: bool) -> float:
        """Return a coarse cell's width, where the mesh is even."""
        span = np.ptp(self.process.coordinate(marks) if are_states else marks)
        shortest = increments(self.schedule.knots).min()
        return max(min(span / _CELLS, math.sqrt(shortest) / 3), span / _MOST_CELLS)

    def _even(self, low: float, high: float) -> tuple[Callable[..., Any], Callable[..., Any]]:
        """Return the map to where the nodes are even, and its inverse."""
        process, scale = self.process, self.process.volatility_at(self.process.spot)
        if max(-low, high) > 1e12 * (abs(process.spot) + scale):
            raise NoMethodError(
                "model: a path can come so near infinity that prices depend on what happens there"
            )
        # Even steps in Y suit the diffusion, unless the volatility blows up at a boundary.
        is_walled = self._hitting_bounds[0].probabilities[-1] > _TAIL_PROBABILITY
        if is_walled and process.volatility_at(low + 1e-3 * (process.spot - low)) > 2 * scale:
            return (lambda s: s / scale), (lambda x: x * scale)
        return process.coordinate, process.state

    def _graded(self, marks: Array) -> tuple[Callable[..., Any], Callable[..., Any]]:
        """Return those maps for R = c log(1 + exp(x / c)), and move an end off the boundary."""
        radial = cast(Bessel, self.process).radial
        side, end, power = radial.side, 0 if radial.side > 0 else -1, abs(radial.beta)
        if not radial.coordinate(marks[end]):
            inner = side * radial.coordinate(marks[end + side])
            depth = self.depth ** min(2 * power, 1.0) if side > 0 else max(1e-4, 1e-60**power)
            scale = radial.start or self.process.typical_coordinate(self.schedule.horizon)
            marks[end] = radial.state(side * min(depth * scale, inner * depth**0.25))
        c = 4 * max(1, 1 / power) * self._width(marks, True)

        def forward(s: Array) -> Array:
            r = side * radial.coordinate(s)
            return side * (r + c * np.log(-np.expm1(-r / c)))

        return forward, lambda x: radial.state(side * c * np.logaddexp(0, side * x / c))

    def bands(self, s: Array, rate: float = 0.0) -> Array:
        """Return the generator on these nodes."""
        if isinstance(self.process, Bessel) and math.isinf(self._ends[1]):
            radial = self.process.radial  # in S, a linear solution would hide the boundary
            y = radial.coordinate(s)
            return generator(
                y, (radial.order + 0.5) / y - radial.pull * y, np.ones(s.size - 2), rate
            )
        return generator(s, self.process.drift_at(s), self.process.volatility_at(s[1:-1]), rate)
