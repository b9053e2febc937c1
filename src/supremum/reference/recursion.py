"""Gaussian models on discrete dates: carry the density from date to date by quadrature."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.contracts import Asian
from supremum.models import GBM
from supremum.montecarlo.elementary import exp
from supremum.reference import spitzer
from supremum.reference.quadrature import panels
from supremum.reference.solver import EVERYWHERE, Corridor, Payoff, Solver

MOST_DATES = 20_000
_MOST_NODES = 10**6
_DEVIATIONS = 12  # of one step, beyond which its density is dropped
_FAINT = 1e-40  # of the largest mass, below which a node at either end is dropped


class Law(NamedTuple):
    """Masses at increasing points, for a payoff that may grow like exp(tilt * point)."""

    points: Array
    masses: Array
    tilt: float

    def at(self, points: Array) -> "Law":
        """Move the masses."""
        return self._replace(points=points)

    def spread(
        self, by: float, detail: float, within: Corridor = EVERYWHERE, kinks: Iterable[float] = ()
    ) -> "Law":
        """Add a centred normal and keep what lies within bounds, on nodes that resolve `detail`."""
        if not self.points.size:
            return self
        window = (_DEVIATIONS + self.tilt * by) * by
        low, high = (
            max(within[0], self.points[0] - window),
            min(within[1], self.points[-1] + window),
        )
        if 4 * (high - low) > _MOST_NODES * min(by, detail):
            raise NoMethodError("monitoring has dates too close together for a reference price")
        nodes, weights = panels(low, high, 3 * min(by, detail), kinks)
        masses = weights * _convolve(self.points, self.masses, nodes, by, window)
        tilted = masses * np.exp(self.tilt * (nodes - high))
        kept = np.flatnonzero(
            (masses > _FAINT * masses.max(initial=0)) | (tilted > _FAINT * tilted.max(initial=0))
        )
        ends = slice(kept[0], kept[-1] + 1) if kept.size else slice(0)
        return Law(nodes[ends], masses[ends], self.tilt)

    def beyond(self, by: float, lower: float, upper: float) -> float:
        """Return the mass that adding a centred normal takes out of (lower, upper)."""
        return float(
            self.masses @ (ndtr((lower - self.points) / by) + ndtr((self.points - upper) / by))
        )


@kernel
def _convolve(points: Array, masses: Array, nodes: Array, by: float, window: float) -> Array:
    density, first, last = np.zeros(nodes.size), 0, 0
    for j in range(points.size):
        while first < nodes.size and nodes[first] < points[j] - window:
            first += 1
        while last < nodes.size and nodes[last] < points[j] + window:
            last += 1
        near, out = nodes[first:last], density[first:last]
        point, height, rate = points[j], masses[j] / (by * math.sqrt(2 * math.pi)), 0.5 / by**2
        for i in range(near.size):
            out[i] += height * exp(-rate * (near[i] - point) ** 2)
    return density


def _with_next(spreads: Array) -> Array:
    """Return the spread of each step's successor, which that step's nodes must also resolve."""
    if spreads.size > MOST_DATES + 1:
        raise NoMethodError(
            f"monitoring has over {MOST_DATES:,} dates, the limit for this reference price"
        )
    return np.append(spreads[1:], spreads[-1])


class Recursion(Solver):
    """The solver for a linear drift and discrete dates."""

    def _survivors(self, corridor: Corridor, kink: float) -> Iterator[tuple[float, float, Law]]:
        """Yield each time, the mass knocked out then, and the law of the survivors."""
        knots, law = self.schedule.knots, Law(np.zeros(1), np.ones(1), self.tilt)
        growth, shift, spread = self.model.transitions(knots)
        bounds, kinks = self.model.coordinates(corridor), [self.model.coordinate(kink)]
        for k, detail in enumerate(_with_next(spread)):
            within = bounds if k < self.schedule.size else EVERYWHERE
            moved = law.at(growth[k] * law.points + shift[k])
            law = moved.spread(spread[k], detail, within, kinks if k == knots.size - 1 else ())
            yield knots[k], moved.beyond(spread[k], *within), law

    def surviving(self, payoff: Payoff, kink: float, corridor: Corridor) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        for *_, law in self._survivors(corridor, kink):  # noqa: B007
            pass
        return float(law.masses @ payoff(self.model.state(law.points)))

    def hit(self, corridor: Corridor, rate: float = 0.0) -> float:
        """Return E[exp(-rate * tau); tau <= T], where tau is when the one barrier is hit."""
        steps = self._survivors(corridor, self.model.spot)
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
        for k, detail in enumerate(_with_next(spread)):
            moved = law.at(law.points + side * shift[k])
            law = moved.spread(
                spread[k], detail, (0, math.inf), kinks if k == shift.size - 1 else ()
            )
            if atom := moved.beyond(spread[k], 0.0, math.inf):
                law = Law(np.append(0.0, law.points), np.append(atom, law.masses), law.tilt)
        return float(law.masses @ np.maximum(side * (model.state(side * law.points) - record), 0))


def arithmetic_asian(contract: Asian, model: GBM) -> float:
    """Return the expected payoff of a discrete arithmetic Asian option.

    The sum of the prices is S_0 exp(B_1), where B_k = X_k + log(1 + exp(B_(k+1))) and X_k is the
    k-th log return (Carverhill and Clewlow, 1990).
    """
    sigma, terms = model.volatility, contract.fixings.size
    _, shift, spread = (part[::-1] for part in model.transitions(contract.schedule.dates))
    known = contract.include_spot * model.spot
    kinks = [model.coordinate(contract.strike * terms - known)]
    law = Law(np.array([-math.inf]), np.ones(1), sigma)
    for k, detail in enumerate(np.minimum(_with_next(spread), 1 / sigma)):
        moved = law.at(np.logaddexp(0, sigma * law.points) / sigma + shift[k])
        law = moved.spread(spread[k], detail, kinks=kinks if k == shift.size - 1 else ())
    return float(law.masses @ contract.intrinsic((known + model.state(law.points)) / terms))
