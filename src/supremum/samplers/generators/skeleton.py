r"""The weighted skeleton: any diffusion as a chain of Brownian bridges, by importance sampling.

Let :math:`dY = \alpha(Y) dt + dW` from zero, :math:`A(y) = \int_0^y \alpha` and
:math:`\phi = (\alpha^2 + \alpha') / 2`. By Girsanov's theorem, Y's likelihood ratio to Brownian
motion is

.. math:: \exp(A(Y_T) - \int_0^T \phi(Y_t) dt),

and a product over Poisson times estimates it with no bias (the Poisson estimator).

Source: Chen and Huang (2009), Theorems 1 and 2, with two changes that keep the weights near one.

- The path is guided. On a grid of knots it takes the Gaussian steps of the locally linear drift,
  and the weight corrects for that proposal.
- The Poisson product is centred. Between knots, :math:`\exp(-\int \phi)` is estimated by
  :math:`\exp(-\int c) \prod (1 - (\phi - c) / \lambda)`, where c interpolates phi linearly. That is
  unbiased for any rate :math:`\lambda`, so phi needs no bounds.

Given its values at the knots and the Poisson times, the path is a chain of Brownian bridges. The
number of knots changes the variance, never the mean. A model whose Gaussian steps are exact needs
no Poisson times, and has no weights.

Limits: the drift is the spline of `processes/drift_table.py`. A weight is negative, rarely. A model
that needs more than `_MOST_KNOTS` is refused.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import inline, kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.elementary import exp, log
from supremum.montecarlo.stream import Stream, exponential
from supremum.processes import Lamperti, Process
from supremum.processes.drift_table import DriftTable, drift_table, look_up, phi, rough_phi
from supremum.processes.timeline import Timeline, is_exact_on, subdivided
from supremum.samplers.bridges.extremum import bridge_step
from supremum.samplers.bridges.segments import BridgeSegments
from supremum.samplers.discrete.walk import with_dividends
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.paths import Paths
from supremum.schedule import Schedule

# The knots and the Poisson rate trade variance against cost, and never change the mean. The form
# of each rule has a reason, and its number was set by trial.
_FEWEST_KNOTS = 4
_MOST_KNOTS = 20_000  # beyond this the model is refused
_KNOTS_PER_REVERSION = 6  # in the time 1 / |alpha'|, over which the drift changes
_KNOTS_PER_PHI_SLOPE = 2  # times |alpha alpha'| T^1.5, which is roughly how much T phi varies
_BASE_POINTS = 0.125  # on a whole path, so that the rate is positive where phi looks flat
_RATE_PER_VARIATION = 4.0  # keeps a typical factor of the product within 1/4 of one
_RATE_PER_SQUARE = 2.0  # keeps the log of the product's relative second moment under about 1/2
_WIDEST_EXCURSION = 3.5  # standard deviations of a step, within which factors should be positive
_USUAL_POINTS = 16.0  # the most that are expected between two knots, for the variance's sake
_MOST_POINTS = 512.0  # and for the sake of positive factors
_SHORT_OF_THE_END = 0.99  # of Y's range; the drift table ends before this


@dataclass(frozen=True, eq=False)
class Skeleton(PathGenerator):
    """Paths with Gaussian steps: weighted if they follow a table of the drift, or else exact."""

    table: DriftTable | None

    @classmethod
    def of(
        cls, process: Process, schedule: Schedule, lower: float = -math.inf, upper: float = math.inf
    ) -> "Skeleton":
        """Plan paths that follow the model, at least until they leave (lower, upper)."""
        if is_exact_on(schedule, process):
            return cls(process, schedule, Timeline.of(schedule, process), None)
        if not isinstance(process, Lamperti):
            raise NoMethodError(
                f"method 'skeleton' needs constant coefficients, not {process.name}; 'thinning' "
                "would work"
            )
        table = drift_table(process, schedule.horizon, lower, upper)
        longest = schedule.horizon / _knots_needed(process, schedule.horizon, table)
        knots = subdivided(schedule.knots, longest)
        return cls(process, schedule, Timeline.of(schedule, process, knots), table)

    @property
    def name(self) -> str:
        """What a price calls this method."""
        exact = "bridge" if self.schedule.is_continuous else "walk"
        return exact if self.table is None else "skeleton"

    @cached_property
    def _steps(self) -> tuple[Array, Array, Array]:
        return self.process.diffusion.transitions(self.knots)

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        if self.table is None:
            return block_size(held=self.knots.size + 4 * max(self.timeline.monitored.sum() - 1, 0))
        points = np.ptp(self.table["middle_phi"]) * self.schedule.horizon  # nearly the most
        knots = self.knots.size
        return block_size(held=7 * knots + min(points, _MOST_POINTS * knots) / 8)

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals, one row for each knot. They are overwritten."""
        monitored, dated = self.timeline.monitored, self.timeline.dated
        per_bridge = 3.0 if self.schedule.is_continuous else 1.0
        if self.table is None:
            dividends = self.timeline.dividends
            ends, values = with_dividends(self.process, shocks, self._steps, dividends)
            segments = self._bridges(ends, values) if monitored.any() else None
            on_dates = values if dated.all() else values[dated]
            return Paths(on_dates, values[-1], segments, monitored.size + 2 * monitored.sum())
        weight, rates = _guide(shocks, self.knots, self.table)
        *bridges, drawn = _poisson_points(
            stream, shocks, self.knots, monitored, self.table, rates, weight
        )
        ceiling = cast(Lamperti, self.process).limits(0.0)[1] * _SHORT_OF_THE_END
        if math.isfinite(ceiling):
            np.minimum(shocks, ceiling, out=shocks)
        segments = BridgeSegments(*bridges) if monitored.any() else None
        return Paths(shocks[dated], shocks[-1], segments, drawn * per_bridge, weight, ceiling)

    def _bridges(self, ends: Array, values: Array) -> BridgeSegments:
        """Return the monitored pieces: each runs from after one dividend to before the next."""
        monitored = self.timeline.monitored
        if monitored.size == 1:
            return BridgeSegments.single(ends[0], self.durations[0])
        starts = np.vstack([np.zeros_like(values[0]), values[:-1]])
        return BridgeSegments.of_rows(starts[monitored], ends[monitored], self.durations[monitored])


def _knots_needed(process: Lamperti, horizon: float, table: DriftTable) -> int:
    """Return enough knots that the drift is nearly linear, and phi nearly flat, over one step."""
    y = np.linspace(table["low"], table["high"], 1025)
    alpha = process.alpha(y)
    slope = np.gradient(alpha, y)
    # Weigh each level by a rough guess at how often it is visited: free diffusion, cut down
    # where the drift pushes back.
    potential = np.cumsum(alpha) * (y[1] - y[0])
    travelled = (abs(np.interp(0, y, alpha)) * horizon + math.sqrt(horizon)) ** 2
    climb = np.minimum(2 * (potential - np.interp(0, y, potential)), 0)
    visits = np.exp(climb - y * y / (2 * travelled))
    reversion, bend = (np.sqrt(np.average(f**2, weights=visits)) for f in (slope, alpha * slope))
    for_drift = _KNOTS_PER_REVERSION * reversion * horizon
    knots = math.ceil(max(_FEWEST_KNOTS, for_drift, _KNOTS_PER_PHI_SLOPE * bend * horizon**1.5))
    if knots > _MOST_KNOTS:
        raise NoMethodError(
            f"model: its drift is so strong against its volatility that a path needs {knots:,} "
            f"knots, and the limit is {_MOST_KNOTS:,}; the default method has none"
        )
    return knots


@inline
def _relative_growth(x: float) -> float:
    """Approximate (exp(x) - 1) / x. It only shapes the proposal, so it need not be exact."""
    x = min(max(x, -2.0), 2.0)
    return 1.0 / (1.0 - 0.5 * x + x * x / 12.0)


@inline
def _phi_variation(table: DriftTable, middle: float, centre: float, reach: float) -> float:
    above, below = rough_phi(table, middle + reach), rough_phi(table, middle - reach)
    return max(abs(above - centre), abs(below - centre))


@inline
def _poisson_rate(
    table: DriftTable, middle: float, centre: float, dt: float, horizon: float
) -> float:
    r"""Return a Poisson rate that keeps the product's variance small.

    Given the path, the product's second moment over its squared mean is
    :math:`\exp(\int (\phi - c)^2 / \lambda)`. So the rate grows with the square of phi's likely
    variation. Up to a cap, it also exceeds the variation over a wide excursion, so that the factors
    stay positive even where phi rises steeply.
    """
    likely = _phi_variation(table, middle, centre, math.sqrt(dt))
    widest = _phi_variation(table, middle, centre, _WIDEST_EXCURSION * math.sqrt(dt))
    per_variation = _RATE_PER_VARIATION + _RATE_PER_SQUARE * horizon * likely
    rate = min(_BASE_POINTS / horizon + likely * per_variation, _USUAL_POINTS / dt)
    return min(max(rate, widest), _MOST_POINTS / dt)


@kernel
def _guide(values: Array, knots: Array, table: DriftTable) -> tuple[Array, Array]:
    """Turn normals into paths in place; return their weights so far and the Poisson rates."""
    n, horizon = values.shape[1], knots[-1]
    rates, weight = np.empty(values.shape), np.empty(n)
    y, alpha, slope, log_weight = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(n):
        y[i] = log_weight[i] = 0.0
        _, alpha[i], slope[i] = look_up(table, 0.0)
    for k in range(knots.size):
        dt = knots[k] - (knots[k - 1] if k else 0.0)
        row, rate = values[k], rates[k]
        for i in range(n):
            z, widening = row[i], _relative_growth(2.0 * slope[i] * dt)
            step = alpha[i] * dt * _relative_growth(slope[i] * dt) + math.sqrt(dt * widening) * z
            log_weight[i] += 0.5 * (z * z - step * step / dt + log(widening))
            row[i] = y[i] + step
        for i in range(n):
            before = 0.5 * (alpha[i] ** 2 + slope[i])
            _, alpha[i], slope[i] = look_up(table, row[i])
            centre = 0.5 * before + 0.25 * (alpha[i] ** 2 + slope[i])
            log_weight[i] -= centre * dt
            rate[i] = _poisson_rate(table, 0.5 * (y[i] + row[i]), centre, dt, horizon)
            y[i] = row[i]
    for i in range(n):
        weight[i] = exp(log_weight[i] + look_up(table, y[i])[0])
    return weight, rates


@kernel
def _poisson_points(
    stream: Stream,
    values: Array,
    knots: Array,
    monitored: Any,
    table: DriftTable,
    rates: Array,
    weight: Array,
) -> tuple[Array, Array, Array, Any, Array]:
    """Multiply the weights by their Poisson products.

    Return the monitored bridges between the points, and each path's number of points.
    """
    n, expected = values.shape[1], 0.0
    for k in range(knots.size):
        for i in range(n):
            expected += rates[k, i] * (knots[k] - (knots[k - 1] if k else 0.0))
    room = values.size + int(expected + 12.0 * math.sqrt(expected)) + 100  # overflows 1 in 1e30
    start, end, duration = np.empty(room), np.empty(room), np.empty(room)
    first, drawn = np.empty(n, np.intp), np.full(n, float(knots.size))
    used = 0
    for i in range(n):
        # One clock for all the paths would let the rounding in the rates add up along the block.
        first[i], y, clock = used, 0.0, exponential(stream)
        for k in range(knots.size):
            span = left = knots[k] - (knots[k - 1] if k else 0.0)
            origin, goal, rate, kept = y, values[k, i], rates[k, i], int(monitored[k])
            while clock < rate * left:
                dt = clock / rate
                start[used], duration[used] = y, dt
                y = end[used] = bridge_step(stream, y, goal, dt, left)
                used, left, clock = used + kept, left - dt, exponential(stream)
                drawn[i] += 1
                centre = (phi(table, origin) * left + phi(table, goal) * (span - left)) / span
                weight[i] *= 1.0 - (phi(table, y) - centre) / rate
            start[used], end[used], duration[used] = y, goal, left
            used, y, clock = used + kept, goal, clock - rate * left
    return start[:used], end[:used], duration[:used], first, drawn
