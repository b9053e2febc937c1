r"""The propagator: it carries a matrix of values backward from date to date, by quadrature.

If :math:`p_k` is the transition density of the k-th step, and R is paid on a hit,

.. math:: V_{k-1}(x) = \int_l^u p_k(x, y) V_k(y) \, dy + R \int_{y \notin (l, u)} p_k(x, y) \, dy.

This is the quadrature method of Andricopoulos, Widdicks, Duck and Newton (2003). Each row of
values is a payoff or a level, and the last step leads to any number of starts. So one pass gives a
ladder of spots, delta and gamma, or all the levels of a lookback. Equal steps share one grid and
one matrix. For many payoffs from one start, the density is carried forward instead.

On a piece that is monitored continuously, :math:`p_k` includes the Brownian bridge's probability
of survival. Such a piece must be Brownian motion with a constant drift.

The number of nodes grows as the inverse of the shortest step's standard deviation, so dates that
nearly coincide are refused.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np

from supremum._checks import Array
from supremum._quadrature import panel_edges
from supremum.claims.engines import Levels
from supremum.montecarlo.progress import progress
from supremum.reference.analytic.brownian import bridge_survival, exit_probability
from supremum.reference.quadrature.band import Band, too_many_nodes
from supremum.reference.quadrature.grid import Grid
from supremum.reference.quadrature.steps import GaussianSteps, Matrix, Steps
from supremum.reference.solver import EVERYWHERE


class Accuracy(NamedTuple):
    """Three lengths, in standard deviations."""

    path: float  # how far the paths are followed
    step: float  # how far one step reaches
    panel: float  # the width of a panel of 32 nodes, against a step; set by trial


USUAL = Accuracy(8.0, 8.0, 13.5)  # a normal has 1e-15 of its mass beyond 8 standard deviations
FOR_LEVELS = Accuracy(7.0, 7.0, 8.0)  # a level inside a panel needs its polynomial to fit
FOR_RARE_EVENTS = Accuracy(27.0, 14.0, 6.0)
RARE = 1e-7  # of a typical payoff. The usual tails lose about 1e-15, which is 1e-8 of this

_NO_MASS = 1e-9  # a probability that is within the error of the rule
_ORDER = 32
# The last grid has an edge at every kink, so its panels are small.
_LAST_ORDER, _LAST_PANEL = 12, 3.0
_MOST_PANELS = 20_000  # bounds the memory and the time of one step
_MOST_UNEVENNESS = 1e-10  # between the features of equal steps; it allows for rounding in the dates
_MOST_KEPT = 32  # matrices, for the next step or the next pass that needs the same one
_LAYER_DEPTHS = 2.0 ** np.arange(-1, 6)  # over the drift: a boundary layer's edges


class Run(NamedTuple):
    """Equal steps from one grid to another. If there are several, the two grids are the same."""

    first: int
    stop: int
    earlier: Grid
    later: Grid
    kind: tuple[float, ...]  # the steps' features


@dataclass(eq=False)
class Propagator:
    """The grids and the matrices for some steps.

    Attributes
    ----------
    steps : Steps
    starts : ndarray
        The coordinates from which the paths start, in increasing order.
    accuracy : Accuracy
    kinks : sequence of float
        The coordinates at which a payoff jumps or bends.
    bounds : pair of float, or of ndarray
        The barriers' coordinates, at which every grid has an edge. On dates they may have a value
        for each knot.
    observed : ndarray of bool, optional
        Whether the barriers apply at each knot.
    monitored : ndarray of bool, optional
        Whether they also apply at every instant of each step.
    values_hits : bool
        Whether anything is paid on a hit, so that the grids must go on beyond the barriers.
    coarsest : float
        No grid has a lower resolution than this.
    """

    steps: Steps
    starts: Array
    accuracy: Accuracy = USUAL
    kinks: Sequence[float] = ()
    bounds: Any = EVERYWHERE
    observed: Any = None
    monitored: Any = None
    values_hits: bool = False
    coarsest: float = math.inf

    def __post_init__(self) -> None:
        never = np.zeros(self.steps.std.size, bool)
        self.observed = never if self.observed is None else self.observed
        self.monitored = never if self.monitored is None else self.monitored
        self.envelope = self.steps.envelope(self.starts, self.accuracy.path)
        self._kept: dict[Any, Matrix] = {}

    @cached_property
    def runs(self) -> list[Run]:
        """The steps in order, with equal ones together."""
        (lows, highs), steps, n = self.envelope, self.steps, self.steps.std.size
        resolutions, place = np.minimum(steps.resolutions, self.coarsest), np.arange(n)
        # Under a strong drift the grid moves along, by the width of the paths at a time.
        middles = (lows + highs) / (2 * (highs - lows).max() + resolutions.max())
        # A monitored step, and the last one if its grid has kinks, shares no matrix with another.
        own = (place + 1) * (self.monitored | (place == n - bool(self.kinks)))
        table = [*steps.features, self.observed, own, np.log(resolutions)]
        if np.ndim(self.bounds[0]):
            table += [*np.clip(self.bounds, lows.min() - 1, highs.max() + 1) / resolutions.min()]
        features = np.array([*table, np.trunc(middles - middles[0])])
        changes = np.abs(features[:, 1:] - features[:, :-1]).max(axis=0) > _MOST_UNEVENNESS
        firsts = [0, *(changes.nonzero()[0] + 1).tolist()]
        kinds = list(map(tuple, features[:, firsts].round(9).T.tolist()))
        # Knots of one kind share a grid, which must span them all.
        spans: dict[Any, tuple[int, float, float]] = {}
        ends = (
            np.minimum.reduceat(lows, firsts).tolist(),
            np.maximum.reduceat(highs, firsts).tolist(),
        )
        for k, kind, low, high in zip(firsts, kinds, *ends, strict=True):
            _, least, most = spans.get(kind, (k, low, high))
            spans[kind] = k, min(low, least), max(high, most)
        is_cut = not (self.values_hits or steps.has_zero(lows))
        grids = {
            kind: self._grid(k, low, high, resolutions[k], is_cut and self.observed[k])
            for kind, (k, low, high) in spans.items()
        }
        runs, earlier = [], Grid(self.starts, self.starts, self.starts, np.ones(self.starts.size))
        for (first, stop), kind in zip(pairwise([*firsts, n]), kinds, strict=True):
            runs.append(Run(first, first + 1, earlier, earlier := grids[kind], kind))
            if stop > first + 1:
                runs.append(Run(first + 1, stop, earlier, earlier, kind))
        return runs

    @property
    def last_nodes(self) -> Array:
        """The coordinates at which a payoff is needed."""
        return self.runs[-1].later.nodes

    @property
    def attempts(self) -> Iterator["Propagator"]:
        """The propagator itself; and then one for rare events, if the steps resolve them."""
        yield self
        if self.steps.resolves_tails:
            yield replace(self, accuracy=FOR_RARE_EVENTS)

    def _bounds_at(self, k: int) -> Levels:
        lower, upper = self.bounds
        return (lower, upper) if isinstance(lower, float) else (float(lower[k]), float(upper[k]))

    def _grid(self, k: int, low: float, high: float, resolution: float, is_cut: bool) -> Grid:
        bounds = self._bounds_at(k)
        if is_cut:
            low, high = max(low, bounds[0]), min(high, bounds[1])
        marks = [*bounds, *self._boundary_layers]
        order, width = _ORDER, self.accuracy.panel * resolution
        if k == self.steps.std.size - 1 and len(self.kinks):
            order, width, marks = _LAST_ORDER, _LAST_PANEL * resolution, [*marks, *self.kinks]
        if high - low > _MOST_PANELS * self.accuracy.panel * resolution:
            raise too_many_nodes()
        edges = panel_edges(low, high if high > low else low + width, width, marks)
        return self.steps.grid(k, edges, order, marks if self.monitored[k] else ())

    @cached_property
    def _boundary_layers(self) -> list[float]:
        """Edges for the thin layers that a strong drift makes at a continuous barrier."""
        shift, std = abs(self.steps.shift[self.monitored]), self.steps.std[self.monitored]
        if not (shift > std).any():
            return []
        depths = _LAYER_DEPTHS / np.max(shift / std**2)
        return [*(self.bounds[0] + depths), *(self.bounds[1] - depths)]

    def matrix(self, run: Run, forward: bool) -> Matrix:
        """Return the matrix of a run's steps, which takes values that have their weights."""
        if (key := (run.kind, run.earlier, forward)) not in self._kept:
            if len(self._kept) >= _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            matrix = self._densities(run, forward)
            self._kept[key] = self._with_atom(matrix, run, forward) if run.later.at_zero else matrix
        return self._kept[key]

    def _densities(self, run: Run, forward: bool) -> Matrix:
        k, earlier, later = run.first, run.earlier.nodes, run.later.arrivals
        if not self.monitored[k]:
            return self.steps.matrix(k, earlier, later, self.accuracy.step, forward)
        starts, steps = earlier.clip(*self.bounds), cast(GaussianSteps, self.steps)

        def survival(i: Any, j: Any) -> Array:
            return bridge_survival(starts[i], later[j], *self._bounds_at(k), steps.std[k] ** 2)

        return steps.matrix(k, earlier, later, self.accuracy.step, forward, survival)

    def _with_atom(self, matrix: Matrix, run: Run, forward: bool) -> Matrix:
        """Send to the atom at zero whatever probability falls below the grid."""
        others = (np.arange(run.later.nodes.size) > 0)[None]
        backward = self._densities(run, False) if forward else matrix
        missing = 1 - backward(run.later.weights * others)[0] - self._exits(run)
        lowest = self.steps.lowest(run.first, run.earlier.nodes, self.accuracy.step)
        lost = missing.clip(0) * (lowest <= run.later.arrivals[1])
        if forward:
            return lambda masses: np.where(others, matrix(masses), (masses @ lost)[:, None])
        return lambda values: matrix(values * others) + values[:, :1] * lost

    def _exits(self, run: Run, interest: float = 0.0) -> Any:
        """Return the value of 1 that is paid if a barrier is hit during a step."""
        if not self.monitored[k := run.first]:
            return 0.0
        variance, grid = self.steps.std[k] ** 2, run.earlier
        speeds = self.steps.shift[k] / variance, variance, interest / variance
        exits = exit_probability(
            grid.nodes[grid.at_zero :].clip(*self.bounds), *self._bounds_at(k), *speeds
        )
        return np.append(np.zeros(grid.at_zero), exits)

    def backward(self, values: Array, levels: Any = None, interest: Array | None = None) -> Array:
        """Return each row's value at each start, given its values on the last grid.

        `levels` are a lower and an upper barrier for each row, in place of the `bounds`. If 1 is
        paid on a hit, `interest` is minus the log of its discount, at time zero and at each knot.
        """
        amounts = np.zeros(self.steps.std.size) if interest is None else np.exp(-interest[1:])
        weights_of = self._weights(levels)
        for run in progress(self.runs[::-1], len(self.runs), "Integrating"):
            matrix, weights, hits = self.matrix(run, False), weights_of(run), None
            if interest is not None and self.observed[run.first]:
                hits = matrix(run.later.weights - weights)
            values = self._repeated(matrix, run, values, weights, hits, amounts, -1)
            if interest is not None and self.monitored[k := run.first]:
                values += np.exp(-interest[k]) * self._exits(run, interest[k + 1] - interest[k])
        return values

    def forward(self) -> Array:
        """Return the probability of each node of the last grid, with no hit, from each start."""
        densities, weights_of = np.eye(self.starts.size), self._weights()
        weights, none = np.ones((1, self.starts.size)), np.zeros(self.steps.std.size)
        for run in progress(self.runs, len(self.runs), "Integrating"):
            matrix = self.matrix(run, True)
            densities = self._repeated(matrix, run, densities, weights, None, none, 1)
            weights = weights_of(run)
        return densities * weights

    def _weights(self, levels: Any = None) -> Callable[[Run], Array]:
        knots = {run.later: run.first for run in self.runs}
        within = {grid: grid.within(*levels or self._bounds_at(k)) for grid, k in knots.items()}
        return lambda run: (
            within[run.later] if self.observed[run.first] else run.later.weights[None]
        )

    def _repeated(
        self,
        matrix: Matrix,
        run: Run,
        values: Array,
        weights: Array,
        hits: Any,
        amounts: Array,
        way: int,
    ) -> Array:
        """Take a run's steps, forward (way 1) or backward (way -1)."""
        if run.stop > run.first + 1 and isinstance(matrix, Band):
            summed = slice(run.first - (way > 0), run.stop - (way > 0))
            ranges = (np.searchsorted(run.later.nodes, ends[summed]) for ends in self.envelope)
            steps = np.array([amounts[summed], *ranges])[:, ::way].copy()
            return matrix.repeated(values, weights, hits, steps)
        for amount in amounts[run.first : run.stop][::way]:
            values = matrix(weights * values)
            values = values if hits is None else values + amount * hits
        return values

    def means(self, payoffs: Array) -> Array:
        """Return the mean of each row of payoffs, with no hit, from each start."""
        if len(payoffs) > self.starts.size:
            return payoffs @ self.forward().T
        return self.backward(np.ascontiguousarray(payoffs, float))


def means(
    propagators: Iterable[Propagator], payoff: Callable[[Array], Any], size: Callable[[Array], Any]
) -> Array:
    """Return a payoff's means by the first propagator, or by the next if the payoff is rare.

    The payoff takes the last grid's nodes, and may give several rows. `size` gives how large an
    ordinary payoff is at each node, against one at the start. Among several, a rare mean is NaN.
    """
    for propagator in propagators:
        nodes = propagator.last_nodes
        values = payoff(nodes)
        values = np.atleast_2d(values if np.ndim(values) else np.full(nodes.size, values))
        if not np.isfinite(values.sum()):  # such as a logarithm at zero, where no path may end
            is_undefined = ~np.isfinite(values)
            if propagator.means(1.0 * is_undefined).max() < _NO_MASS:
                values = np.where(is_undefined, 0.0, values)
        found, some = propagator.means(values), slice(None, None, _LAST_ORDER // 2)
        typical = (np.abs(values[:, some]) / size(nodes[some])).max(axis=1, keepdims=True)
        is_common = np.abs(found) > RARE * typical
        if found.size > 1:
            return np.where(is_common, found, np.nan)
        if is_common.all():
            break
    return found
