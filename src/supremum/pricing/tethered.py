"""A double knock-out on dates whose corridor is so narrow that few free paths survive.

Each step is pulled toward the corridor's centre and drawn given that it lands inside (Glasserman
and Staum, 2001). Every path then survives, and carries the likelihood ratio of its steps.
"""

import math

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum.contracts import DoubleBarrier
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.stream import Stream
from supremum.samplers.confined import confined_walk

_OVERSHOOT = 0.5826  # dates widen a barrier by this many steps (Broadie, Glasserman and Kou, 1997)


def _width(contract: DoubleBarrier, model: Model) -> float:
    lower, upper = model.coordinates(contract.corridor)
    step = contract.schedule.last / contract.schedule.size
    return upper - lower + 2 * _OVERSHOOT * math.sqrt(step)


def is_narrow(contract: DoubleBarrier, model: Model) -> bool:
    """Return whether this is a knock-out on dates that under about 10% of free paths survive."""
    if contract.knocks_in or contract.schedule.is_continuous:
        return False
    return math.pi**2 / 2 * contract.schedule.last / _width(contract, model) ** 2 > 2.5


def tethered(contract: DoubleBarrier, model: Model) -> Integrand:
    """Return the discounted payoff, for a constant drift."""
    schedule, discount = contract.schedule, math.exp(-model.rate * contract.maturity)
    lower, upper = model.coordinates(contract.corridor)
    _, shift, spread = model.transitions(schedule.knots)
    # The survivors' drift is -(pi / w) tan(pi x / w) at x from the centre; this is its slope there.
    growth = np.exp(-((math.pi * spread / _width(contract, model)) ** 2))
    pull = (1 - growth) * (lower + upper) / 2
    steps = np.column_stack(np.broadcast_arrays(shift, spread, growth, pull, lower, upper))
    steps[-1, 2:4] = 1.0, shift[-1]  # the last step has no future to steer for
    steps[schedule.size :, 4:] = -math.inf, math.inf
    strike = float(model.coordinate(contract.strike))  # and it might as well end in the money
    if contract.sign > 0:
        steps[-1, 4] = max(steps[-1, 4], strike)
    else:
        steps[-1, 5] = min(steps[-1, 5], strike)

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        close, ratio = confined_walk(stream, steps, ndtr(z[0]))
        return Sample(discount * contract.intrinsic(model.state(close)) * ratio)

    return Integrand("tethered_walk", evaluate, 1, block_size(steps=50 * len(steps)))
