"""Any diffusion: the backward equation by finite differences, extrapolated.

The mesh has a node on the spot, the strike and each barrier, so the error is second order and
Richardson extrapolation applies.
"""

import math
from functools import cached_property, partial
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Payoff
from supremum.models import Model
from supremum.models.reach import reach
from supremum.models.timeline import Timeline
from supremum.reference.extrapolation import extrapolate
from supremum.reference.marching import generator, march
from supremum.reference.solver import Levels, Solver, require_few_dates
from supremum.schedule import Schedule

_MANY_DATES, _MOST_DATES = 32, 2_000
_CELLS, _MOST_CELLS, _STEPS = 160, 2_000, 40  # of the coarsest mesh
_FAINT = 1e-16  # the mesh ends at a level that is this unlikely to be reached
_HARMLESS = 1e-5  # of the spot; short of infinity, it may end where chance times state is this
_BESIDE = 1e-5  # of a cell: how far from its node each half is sampled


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

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the chance that a barrier is hit, or the value of 1 paid when one is."""
        rate = self.model.rate * discounted
        solve = partial(self._solve, Payoff(np.zeros_like), corridor, 1.0, rate)
        if self.schedule.size > _MANY_DATES:  # a lookback needs a hundred of these
            return extrapolate(solve, 1.0, aim=1e-5)
        return extrapolate(solve, 1.0)

    def _solve(
        self, payoff: Payoff, corridor: Levels, on_hit: float, rate: float, refinement: int
    ) -> float:
        line, s = self._line, self._mesh(payoff.kinks, corridor, refinement)
        free = generator(s, self.model.drift_at(s), self.model.volatility_at(s[1:-1]), rate)
        held = (s <= corridor[0]) | (s >= corridor[1])
        # Each node stands for a cell, whose two halves differ if the node is on a jump.
        halves = np.array([np.diff(s, prepend=s[0]), np.diff(s, append=s[-1])])
        sides = s + _BESIDE * halves * [[-1], [1]]
        sides[:, [0, -1]] = s[[0, -1]]
        inside, shares = (corridor[0] < sides) & (sides < corridor[1]), halves / halves.sum(axis=0)
        values = np.array([payoff(side) for side in sides], dtype=float)
        for k, span in reversed(list(enumerate(line.knots - line.starts))):
            values = (shares * np.where(inside | ~line.dated[k], values, on_hit)).sum(axis=0)
            if line.watched[k]:
                values[held] = on_hit
            steps = refinement * max(2, math.ceil(_STEPS * span / self.schedule.horizon))
            march(free * ~held if line.watched[k] else free, values, span / steps, steps)
        return float(np.interp(self.model.spot, s, values))

    @cached_property
    def _line(self) -> Timeline:
        require_few_dates(self.schedule, self.model, _MOST_DATES)
        return Timeline.of(self.schedule, self.model)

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
        if schedule.is_unbroken:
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
