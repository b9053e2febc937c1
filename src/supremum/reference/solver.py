"""The three expectations from which every lookback and barrier price follows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum.models import Model
from supremum.models.reach import reach
from supremum.reference.quadrature import gauss
from supremum.schedule import Schedule

Payoff = Callable[[Any], Any]
Corridor = tuple[float, float]
EVERYWHERE = (-math.inf, math.inf)

_FAINT = 1e-13  # levels this unlikely to be reached add nothing


@dataclass(frozen=True)
class Solver(ABC):
    """A deterministic method for one model and schedule. Levels are states, not coordinates."""

    model: Model
    schedule: Schedule

    @abstractmethod
    def surviving(self, payoff: Payoff, kink: float, corridor: Corridor) -> float:
        """Return E[payoff(S_T); no barrier is hit], for a payoff that is smooth but at `kink`."""

    @abstractmethod
    def hit(self, corridor: Corridor, rate: float = 0.0) -> float:
        """Return E[exp(-rate * tau); tau <= T], where tau is when the one barrier is hit."""

    def excess(self, side: int, record: float) -> float:
        """Return the mean distance by which the extreme passes `record`.

        It is the integral, over levels beyond the record, of the chance of hitting the level.
        """
        model, root = self.model, math.sqrt(self.schedule.horizon)
        way = reach(model, self.schedule.horizon, side)
        end = way.boundary if way.chances[-1] > _FAINT else way.level(_FAINT)
        start = float(model.coordinate(record))
        if side * (end - start) <= 0:
            return 0.0
        edges = np.linspace(start, end, max(4, math.ceil(abs(end - start) / (2.5 * root))) + 1)
        if not self.schedule.is_continuous:  # the chance varies fastest within a step of the spot
            edges = np.insert(edges, 1, start + (edges[1] - start) / 6)
        levels, weights = gauss(model.state(edges))
        corridors = ((-math.inf, s) if side > 0 else (s, math.inf) for s in levels)
        return float(side * weights @ [self.hit(corridor) for corridor in corridors])
