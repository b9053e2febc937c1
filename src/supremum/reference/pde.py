"""Any diffusion: the backward equation by finite differences, extrapolated.

The mesh has a node on the spot, the strike and each barrier, so the error is second order and
Richardson extrapolation applies. Time steps are TR-BDF2, which damps the jump at a barrier.
"""

import math
from functools import cached_property, partial
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.claims import Payoff
from supremum.models import Model
from supremum.models.reach import reach
from supremum.reference.extrapolation import extrapolate
from supremum.reference.solver import Levels, Solver
from supremum.schedule import Schedule

_MANY_DATES, MOST_DATES = 32, 2_000
_CELLS, _MOST_CELLS, _STEPS = 160, 2_000, 40  # of the coarsest mesh
_FAINT = 1e-16  # the mesh ends at a level that is this unlikely to be reached
_HARMLESS = 1e-5  # of the spot; short of infinity, it may end where chance times state is this
_STAGE = 1 - math.sqrt(0.5)  # with this, TR-BDF2's two stages share one matrix


class FiniteDifferences(Solver):
    """The solver for any model and any monitoring."""

    @staticmethod
    def serves(model: Model, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return True

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        model = self.model
        move = model.volatility_at(model.spot) * math.sqrt(self.schedule.horizon)
        scale = np.abs(payoff(np.add.outer([model.spot, *payoff.kinks], [-move, move]))).max()
        return extrapolate(partial(self._solve, payoff, corridor, 0.0, 0.0), scale)

    def hit(self, corridor: Levels, rate: float = 0.0) -> float:
        """Return E[exp(-rate * tau); tau <= T], where tau is when the one barrier is hit."""
        solve = partial(self._solve, Payoff(np.zeros_like), corridor, 1.0, rate)
        if self.schedule.size > _MANY_DATES:  # a lookback needs a hundred of these
            return extrapolate(solve, 1.0, aim=1e-5)
        return extrapolate(solve, 1.0)

    def _solve(
        self,
        payoff: Payoff,
        corridor: Levels,
        on_hit: float,
        rate: float,
        refinement: int,
    ) -> float:
        schedule = self.schedule
        if schedule.size > MOST_DATES:
            raise NoMethodError(
                f"monitoring has over {MOST_DATES:,} dates, the limit for this reference price"
            )
        s = self._mesh(payoff.kinks, corridor, refinement)
        bands = _generator(s, self.model.drift_at(s), self.model.volatility_at(s[1:-1]), rate)
        values = np.array(payoff(s), dtype=float)
        if schedule.is_continuous:
            held = (s <= corridor[0]) | (s >= corridor[1])
            values[held], bands[:, held] = on_hit, 0.0
        # Each node stands for a cell; on a date, the part of it beyond a barrier is knocked out.
        edges = np.concatenate([s[:1], (s[1:] + s[:-1]) / 2, s[-1:]])
        inside = np.diff(edges.clip(*corridor)) / np.diff(edges)
        spans = np.diff(schedule.knots, prepend=0.0)
        for k in reversed(range(spans.size)):
            if k < schedule.size:
                values = inside * values + (1 - inside) * on_hit
            steps = refinement * max(2, math.ceil(_STEPS * spans[k] / schedule.horizon))
            _march(bands, values, spans[k] / steps, steps)
        return float(np.interp(self.model.spot, s, values))

    @cached_property
    def _ends(self) -> list[float]:
        """The mesh's lowest and highest state: a boundary within reach, or an unlikely level."""
        ends = []
        for side in -1, 1:
            way = reach(self.model, self.schedule.horizon, side)
            last = float(self.model.state(way.level(_FAINT)))
            harmless = way.chances[-1] * abs(last) < _HARMLESS * abs(self.model.spot)
            beyond = float(self.model.state(way.boundary)) if way.chances[-1] > _FAINT else last
            ends.append(last if harmless and abs(beyond) > 100 * abs(last) else beyond)
        return ends

    def _mesh(self, kinks: tuple[float, ...], corridor: Levels, refinement: int) -> Array:
        model, schedule = self.model, self.schedule
        low, high = self._ends
        if schedule.is_continuous:
            low, high = max(low, corridor[0]), min(high, corridor[1])
        if max(-low, high) > 1e12 * (abs(model.spot) + model.volatility_at(model.spot)):
            raise NoMethodError(
                "model: a path can come so near infinity that prices depend on what happens there"
            )
        # Even steps in Y suit the diffusion, unless the volatility blows up at the low end.
        near_low = low + 1e-3 * (model.spot - low)
        even_in_state = model.volatility_at(near_low) > 2 * model.volatility_at(model.spot)
        forward: Any = (
            (lambda s: s / model.volatility_at(model.spot)) if even_in_state else model.coordinate
        )
        back: Any = (
            (lambda x: x * model.volatility_at(model.spot)) if even_in_state else model.state
        )

        marks = np.unique(
            [low, high, *(s for s in (model.spot, *kinks, *corridor) if low < s < high)]
        )
        x = forward(marks)
        apart = np.append(True, np.diff(x) > 1e-9 * (x[-1] - x[0]))
        marks, x = marks[apart], x[apart]
        finest = math.sqrt(np.diff(schedule.knots, prepend=0.0).min()) / 3
        width = max(min((x[-1] - x[0]) / _CELLS, finest), (x[-1] - x[0]) / _MOST_CELLS)
        index = np.append(0, np.cumsum(refinement * np.ceil(np.diff(x) / width))).astype(int)
        s = back(np.interp(np.arange(index[-1] + 1), index, x))
        s[index] = marks
        return s


def _generator(s: Array, drift: Array, inner_volatility: Array, rate: float) -> Array:
    """Return the three bands of the generator. An end keeps only a drift that points inward."""
    h = np.diff(s)
    left, right, variance = h[:-1], h[1:], inner_volatility**2
    below, above = np.zeros(s.size), np.zeros(s.size)
    below[1:-1] = (variance - drift[1:-1] * right) / (left * (left + right))
    above[1:-1] = (variance + drift[1:-1] * left) / (right * (left + right))
    above[0], below[-1] = max(drift[0], 0) / h[0], max(-drift[-1], 0) / h[-1]
    return np.array([below, -below - above - rate, above])


@kernel
def _march(bands: Array, values: Array, dt: float, steps: int) -> None:
    """Take TR-BDF2 steps in place, solving with I - c dt L by the Thomas algorithm."""
    n, c = values.size, _STAGE * dt
    pivot, lower, upper, work = np.empty(n), np.empty(n), np.empty(n), np.empty(n)
    for i in range(n):
        carried = c * bands[0, i] * upper[i - 1] if i else 0.0
        pivot[i] = 1.0 / (1.0 - c * bands[1, i] - carried)
        lower[i], upper[i] = c * bands[0, i] * pivot[i], c * bands[2, i] * pivot[i]
    for stage in range(2 * steps):
        source, target = (work, values) if stage % 2 else (values, work)
        x = 0.0
        for i in range(n):
            x = target[i] = source[i] * pivot[i] + lower[i] * x
        x = 0.0
        for i in range(n - 1, -1, -1):
            x = target[i] = target[i] + upper[i] * x
        if stage % 2 == 0:  # the trapezoidal value is 2 work - values; BDF2 extrapolates from it
            for i in range(n):
                work[i] += math.sqrt(2.0) * (work[i] - values[i])
