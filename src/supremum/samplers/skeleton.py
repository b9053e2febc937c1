r"""The weighted skeleton: any diffusion as a chain of Brownian bridges with one weight a path.

It rests on Chen and Huang's Theorems 1 and 2, with two changes that keep the weights near one.

- The path is guided. On a grid of knots it takes the Gaussian steps of the locally linear drift,
  and the weight corrects for that proposal.
- The Poisson product is centred. Between knots, :math:`\exp(-\int \phi)` is estimated by
  :math:`\exp(-\int c) \prod (1 - (\phi - c) / \lambda)`, where c interpolates phi linearly. That is
  unbiased for any rate :math:`\lambda`, so phi needs no bounds; a weight is negative, rarely.

Given its values at the knots and the Poisson times, the path is a chain of Brownian bridges. The
number of knots changes the variance, never the mean.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import inline, kernel
from supremum.models import Model
from supremum.models.drift_table import (
    ALTERNATIVES,
    DriftTable,
    drift_table,
    look_up,
    phi,
    rough_phi,
)
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.elementary import exp, log
from supremum.montecarlo.stream import Stream, exponential
from supremum.samplers.bridge import bridge_step
from supremum.samplers.chain import Chain
from supremum.samplers.walk import accumulate
from supremum.schedule import Schedule

_FEWEST_KNOTS, _MOST_KNOTS = 4, 20_000
_SHORT_OF_THE_END = 0.99  # of Y's range; the drift table ends before this
_MANY_POINTS, _MOST_POINTS = 16.0, 512.0  # between two knots


class Paths(NamedTuple):
    """A block of paths of Y."""

    on_dates: Array  # a row for each date
    terminal: Array
    weight: Array | None
    chain: Chain | None  # the bridges between all the points that were drawn
    ceiling: float = math.inf  # Y is reported no higher, since the state may be infinite there

    def extreme(self, stream: Stream, side: int, leading: Array | None = None) -> Array:
        """Return the maximum (side 1) or the minimum (side -1), the start included."""
        if self.chain is None or len(self.on_dates):
            return (np.max if side > 0 else np.min)(self.on_dates, axis=0, initial=0.0)
        return np.minimum(side * self.chain.facing(side).maximum(stream, leading), self.ceiling)

    def high_and_low(self, stream: Stream) -> tuple[Array, Array]:
        """Return the maximum and the minimum, drawn jointly."""
        if self.chain is None or len(self.on_dates):
            return self.extreme(stream, 1), self.extreme(stream, -1)
        high, low = self.chain.high_and_low(stream)
        return np.minimum(high, self.ceiling), low

    @property
    def variates(self) -> Array | float:
        """The Gaussian variates behind each path and its extreme."""
        if self.chain is None:
            return len(self.on_dates)
        bridges = np.diff(self.chain.first, append=self.chain.end.size)
        return bridges * (1.0 if len(self.on_dates) else 3.0)


@dataclass(frozen=True, eq=False)
class Skeleton:
    """The knots at which a model's paths are drawn, and how to draw them."""

    model: Model
    schedule: Schedule
    knots: Array
    table: DriftTable | None

    @classmethod
    def of(
        cls, model: Model, schedule: Schedule, lower: float = -math.inf, upper: float = math.inf
    ) -> "Skeleton":
        """Plan paths that follow the model, at least until they leave (lower, upper)."""
        gaussian_on_dates = model.linear_drift is not None and not schedule.is_continuous
        if gaussian_on_dates or model.constant_drift is not None:
            return cls(model, schedule, schedule.knots, None)
        table = drift_table(model, schedule.horizon, lower, upper)
        longest = schedule.horizon / _knots_needed(model, schedule.horizon, table)
        ends = np.append(0.0, schedule.knots)
        pieces = np.append(0, np.cumsum(np.ceil(np.diff(ends) / longest - 1e-9).clip(1)))
        return cls(model, schedule, np.interp(np.arange(pieces[-1]) + 1, pieces, ends), table)

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        if self.table is None:
            return block_size(held=self.knots.size)
        crowded = (
            np.ptp(self.table["middle_phi"]) * self.schedule.horizon
        )  # the most points, nearly
        return block_size(
            held=7 * self.knots.size + min(crowded, _MOST_POINTS * self.knots.size) / 8
        )

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals, one row for each knot. They are overwritten."""
        if self.table is None:
            values = accumulate(shocks, *self.model.transitions(self.knots))
            chain = None
            if self.schedule.is_continuous:
                chain = Chain.single(values[-1], self.schedule.horizon)
            return Paths(values[: self.schedule.size], values[-1], None, chain)
        weight, rates = _guide(shocks, self.knots, self.table)
        chain = Chain(*_poisson_points(stream, shocks, self.knots, self.table, rates, weight))
        ceiling = self.model.limits(0.0)[1] * _SHORT_OF_THE_END
        if math.isfinite(ceiling):
            np.minimum(shocks, ceiling, out=shocks)
        on_dates = shocks[np.searchsorted(self.knots, self.schedule.dates)]
        return Paths(on_dates, shocks[-1], weight, chain, ceiling)


def _knots_needed(model: Model, horizon: float, table: DriftTable) -> int:
    """Return enough knots that the drift is nearly linear, and phi nearly flat, over one step."""
    y = np.linspace(table["low"], table["high"], 1025)
    alpha = model.alpha(y)
    slope = np.gradient(alpha, y)
    # Weigh each level by a rough guess at how often it is visited: free diffusion, cut down
    # where the drift pushes back.
    potential = np.cumsum(alpha) * (y[1] - y[0])
    travelled = (abs(np.interp(0, y, alpha)) * horizon + math.sqrt(horizon)) ** 2
    climb = np.minimum(2 * (potential - np.interp(0, y, potential)), 0)
    visits = np.exp(climb - y * y / (2 * travelled))
    pull, bend = (np.sqrt(np.average(f**2, weights=visits)) for f in (slope, alpha * slope))
    knots = math.ceil(max(_FEWEST_KNOTS, 6 * pull * horizon, 2 * bend * horizon**1.5))
    if knots > _MOST_KNOTS:
        raise NoMethodError(
            f"model: its drift is so strong against its volatility that a path needs {knots:,} "
            f"knots, and the limit is {_MOST_KNOTS:,}. {ALTERNATIVES}"
        )
    return knots


@inline
def _relative_growth(x: float) -> float:
    """Approximate (exp(x) - 1) / x. It only shapes the proposal, so it need not be exact."""
    x = min(max(x, -2.0), 2.0)
    return 1.0 / (1.0 - 0.5 * x + x * x / 12.0)


@inline
def _swing(table: DriftTable, middle: float, centre: float, reach: float) -> float:
    above, below = rough_phi(table, middle + reach), rough_phi(table, middle - reach)
    return max(abs(above - centre), abs(below - centre))


@inline
def _rate(table: DriftTable, middle: float, centre: float, dt: float, horizon: float) -> float:
    """Return a Poisson rate that keeps the product's variance small.

    It grows with the square of phi's likely swing, and it exceeds any swing that the bridge could
    make, so that the factors stay positive even where phi rises like a wall.
    """
    likely = _swing(table, middle, centre, math.sqrt(dt))
    rate = min(0.125 / horizon + likely * (4.0 + 2.0 * horizon * likely), _MANY_POINTS / dt)
    return min(max(rate, _swing(table, middle, centre, 3.5 * math.sqrt(dt))), _MOST_POINTS / dt)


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
            rate[i] = _rate(table, 0.5 * (y[i] + row[i]), centre, dt, horizon)
            y[i] = row[i]
    for i in range(n):
        weight[i] = exp(log_weight[i] + look_up(table, y[i])[0])
    return weight, rates


@kernel
def _poisson_points(
    stream: Stream, values: Array, knots: Array, table: DriftTable, rates: Array, weight: Array
) -> tuple[Array, Array, Array, Any]:
    """Multiply the weights by their Poisson products; return the bridges between all points."""
    n, expected = values.shape[1], 0.0
    for k in range(knots.size):
        for i in range(n):
            expected += rates[k, i] * (knots[k] - (knots[k - 1] if k else 0.0))
    room = values.size + int(expected + 12.0 * math.sqrt(expected)) + 100  # overflows 1 in 1e30
    start, end, duration = np.empty(room), np.empty(room), np.empty(room)
    first = np.empty(n, np.intp)
    used = 0
    for i in range(n):
        # One clock for all the paths would let the rounding in the rates add up along the block.
        first[i], y, clock = used, 0.0, exponential(stream)
        for k in range(knots.size):
            span = left = knots[k] - (knots[k - 1] if k else 0.0)
            origin, goal, rate = y, values[k, i], rates[k, i]
            while clock < rate * left:
                dt = clock / rate
                start[used], duration[used] = y, dt
                y = end[used] = bridge_step(stream, y, goal, dt, left)
                used, left, clock = used + 1, left - dt, exponential(stream)
                centre = (phi(table, origin) * left + phi(table, goal) * (span - left)) / span
                weight[i] *= 1.0 - (phi(table, y) - centre) / rate
            start[used], end[used], duration[used] = y, goal, left
            used, y, clock = used + 1, goal, clock - rate * left
    return start[:used], end[:used], duration[:used], first
