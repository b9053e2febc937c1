"""The three expectations from which every lookback and barrier price follows."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from supremum.claims import Payoff
from supremum.models import GBM, Model
from supremum.models.reach import reach
from supremum.reference.quadrature import monotone_integral
from supremum.schedule import Schedule

Levels = tuple[float, float]  # the lower and the upper end of a corridor
EVERYWHERE = (-math.inf, math.inf)

_FAINT = 1e-13  # levels this unlikely to be reached add nothing


@dataclass(frozen=True)
class Solver(ABC):
    """A deterministic method for one model and schedule. Levels are states, not coordinates."""

    model: Model
    schedule: Schedule

    @property
    def tilt(self) -> float:
        """The rate at which the state grows exponentially in the coordinate, if it does."""
        return self.model.volatility if isinstance(self.model, GBM) else 0.0

    @staticmethod
    @abstractmethod
    def serves(model: Model, schedule: Schedule) -> bool:
        """Return whether this solver applies."""

    @abstractmethod
    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""

    @abstractmethod
    def hit(self, corridor: Levels, rate: float = 0.0) -> float:
        """Return E[exp(-rate * tau); tau <= T], where tau is when the one barrier is hit."""

    def excess(self, side: int, record: float) -> float:
        """Return the mean distance by which the extreme passes `record`.

        It is the integral, over levels beyond the record, of the chance of hitting the level.
        """
        model, root = self.model, math.sqrt(self.schedule.horizon)
        way = reach(model, self.schedule.horizon, side)
        end = way.boundary if way.chances[-1] > _FAINT else way.level(_FAINT)
        end = end if abs(model.state(end)) < 1e6 * (abs(model.spot) + 1) else way.level(_FAINT)
        start = float(model.coordinate(record)) + side * 1e-7 * root  # a barrier needs some room
        if side * (end - start) <= 0:
            return 0.0

        def chance(level: float) -> float:
            return self.hit((-math.inf, level) if side > 0 else (level, math.inf))

        edges = model.state(np.linspace(start, end, 3))
        move = float(model.volatility_at(model.spot)) * root
        area = monotone_integral(chance, edges, least=1e-2 * move)
        return float(area + abs(edges[0] - record) * chance(edges[0]))
