"""A double knock-out on dates whose corridor is so narrow that few free paths survive.

Paths are drawn with a pull toward the corridor's centre, which keeps most of them inside, and
carry the likelihood ratio of their steps (McLeish, 5.10).
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.contracts import DoubleBarrier
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.on_skeleton import MOST_FACTORS
from supremum.samplers.walk import accumulate

_OVERSHOOT = 0.5826  # dates widen a barrier by this many steps (Broadie, Glasserman and Kou, 1997)


def _width(contract: DoubleBarrier, model: Model) -> float:
    lower, upper = model.coordinates(contract.corridor)
    step = contract.schedule.last / contract.schedule.size
    return upper - lower + 2 * _OVERSHOOT * math.sqrt(step)


def is_narrow(contract: DoubleBarrier, model: Model) -> bool:
    """Return whether this is a knock-out on dates that under about 2% of free paths survive."""
    if contract.knocks_in or contract.schedule.is_continuous:
        return False
    return math.pi**2 / 2 * contract.schedule.last / _width(contract, model) ** 2 > 4


def tethered(contract: DoubleBarrier, model: Model) -> Integrand:
    """Return the discounted payoff, for a constant drift."""
    schedule, discount = contract.schedule, math.exp(-model.rate * contract.maturity)
    lower, upper = model.coordinates(contract.corridor)
    _, shift, spread = model.transitions(schedule.knots)
    # The survivors' drift is -(pi / w) tan(pi x / w) at x from the centre; this is its slope there.
    growth = np.exp(-((math.pi * spread / _width(contract, model)) ** 2))
    growth[schedule.size :] = 1.0
    pull = np.where(growth < 1, (1 - growth) * (lower + upper) / 2, shift)
    factors = Factors.of(schedule.knots, MOST_FACTORS)

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        shocks = factors.shocks(stream, z)
        drawn = np.einsum("kn,kn->n", shocks, shocks)
        values = accumulate(shocks, growth, pull, spread)
        free = (np.diff(values, axis=0, prepend=0.0) - shift[:, None]) / spread[:, None]
        watched = values[: schedule.size]
        inside = (watched.min(axis=0) > lower) & (watched.max(axis=0) < upper)
        log_ratio = np.where(inside, (drawn - np.einsum("kn,kn->n", free, free)) / 2, -np.inf)
        return Sample(discount * contract.intrinsic(model.state(values[-1])) * np.exp(log_ratio))

    return Integrand("tethered_walk", evaluate, factors.size, block_size(held=schedule.knots.size))
