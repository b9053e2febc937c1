"""Gaussian models on discrete dates: carry the density from date to date by quadrature."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from supremum.claims import Payoff
from supremum.models import Model
from supremum.reference import spitzer
from supremum.reference.law import Law, with_next
from supremum.reference.solver import EVERYWHERE, Levels, Solver
from supremum.schedule import Schedule


class Recursion(Solver):
    """The solver for a linear drift and discrete dates."""

    @staticmethod
    def serves(model: Model, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return not schedule.is_continuous and model.linear_drift is not None

    def _survivors(
        self, corridor: Levels, kinks: Sequence[float] = ()
    ) -> Iterator[tuple[float, float, Law]]:
        """Yield each time, the mass knocked out then, and the law of the survivors."""
        knots, law = self.schedule.knots, Law(np.zeros(1), np.ones(1), self.tilt)
        growth, shift, spread = self.model.transitions(knots)
        bounds, kinks = self.model.coordinates(corridor), list(map(self.model.coordinate, kinks))
        for k, detail in enumerate(with_next(spread)):
            within = bounds if k < self.schedule.size else EVERYWHERE
            moved = law.at(growth[k] * law.points + shift[k])
            law = moved.spread(spread[k], detail, within, kinks if k == knots.size - 1 else ())
            yield knots[k], moved.beyond(spread[k], *within), law

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        for *_, law in self._survivors(corridor, payoff.kinks):  # noqa: B007
            pass
        return float(law.masses @ payoff(self.model.state(law.points)))

    def hit(self, corridor: Levels, rate: float = 0.0) -> float:
        """Return E[exp(-rate * tau); tau <= T], where tau is when the one barrier is hit."""
        steps = self._survivors(corridor)
        return sum(math.exp(-rate * time) * mass for time, mass, _ in steps)

    def excess(self, side: int, record: float) -> float:
        """Return the mean distance by which the extreme passes `record`."""
        model, schedule = self.model, self.schedule
        if model.constant_drift is None:
            return super().excess(side, record)
        if record == model.spot and schedule.uneven is None and schedule.size <= spitzer.MOST_STEPS:
            return side * (
                spitzer.mean_extreme(model, schedule.horizon, schedule.size, side) - record
            )
        # Lindley's recursion: the maximum is max(0, X_1 + max(0, X_2 + ...)).
        _, shift, spread = (part[::-1] for part in model.transitions(schedule.dates))
        law, kinks = (
            Law(np.zeros(1), np.ones(1), self.tilt * (side > 0)),
            [side * model.coordinate(record)],
        )
        for k, detail in enumerate(with_next(spread)):
            moved = law.at(law.points + side * shift[k])
            law = moved.spread(
                spread[k], detail, (0, math.inf), kinks if k == shift.size - 1 else ()
            )
            if atom := moved.beyond(spread[k], 0.0, math.inf):
                law = Law(np.append(0.0, law.points), np.append(atom, law.masses), law.tilt)
        return float(law.masses @ np.maximum(side * (model.state(side * law.points) - record), 0))
