r"""One-step survival for a narrow double knock-out on dates (Glasserman and Staum, 2001).

Each step is sampled conditional on landing inside the corridor, so every path survives. We also
pull each step toward the centre, as surviving paths are pulled. If g is the transition density,
and :math:`q_k` is the pulled and truncated density from which step k is drawn, the payoff is
multiplied by the likelihood ratio

.. math:: \prod_k g(Y_k \mid Y_{k-1}) / q_k(Y_k \mid Y_{k-1}).

It needs a constant drift, two barriers, and no payment to the paths that hit.
"""

import math

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum.claims import Corridor, Payoff
from supremum.claims.payoffs import paid
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.method import Method
from supremum.processes import Brownian
from supremum.samplers.discrete.truncated_normal import truncated_walk
from supremum.samplers.discrete.walk import CONTINUITY_CORRECTION
from supremum.schedule import MOST_LISTED_DATES

_LEAST_DECAY = 2.5  # then under about a tenth of the free paths survive


def _width(claim: Corridor, process: Brownian) -> float:
    lower, upper = process.coordinates(claim.levels)
    step = claim.schedule.last / claim.schedule.size
    return upper - lower + 2 * CONTINUITY_CORRECTION * math.sqrt(step)


def _is_valid(claim: Corridor, process: Brownian) -> bool:
    pays_survivors = not (claim.if_left or claim.at_exit)
    is_on_dates = 0 < claim.schedule.size <= MOST_LISTED_DATES
    return pays_survivors and is_on_dates and math.isfinite(_width(claim, process))


def _is_narrow(claim: Corridor, process: Brownian) -> bool:
    """Return whether few free paths survive, by the corridor's first eigenvalue."""
    return math.pi**2 / 2 * claim.schedule.last / _width(claim, process) ** 2 > _LEAST_DECAY


def integrand(claim: Corridor, process: Brownian) -> Integrand:
    """Return the discounted payment."""
    schedule, discount = claim.schedule, process.discount(claim.schedule.horizon)
    lower, upper = process.coordinates(claim.levels)
    _, shift, std = process.transitions(schedule.knots)
    # The survivors' drift is -(pi / w) tan(pi x / w) at x from the centre; this is its slope there.
    growth = np.exp(-((math.pi * std / _width(claim, process)) ** 2))
    pull = (1 - growth) * (lower + upper) / 2
    steps = np.column_stack(np.broadcast_arrays(shift, std, growth, pull, lower, upper))
    steps[-1, 2:4] = 1.0, shift[-1]  # the last step has no future to steer for
    steps[schedule.size :, 4:] = -math.inf, math.inf
    if isinstance(claim.if_stayed, Payoff):  # and it might as well end in the money
        first, last = process.coordinates(claim.if_stayed.support)
        steps[-1, 4:] = max(steps[-1, 4], first), min(steps[-1, 5], last)

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        close, ratio = truncated_walk(stream, steps, ndtr(z[0]))
        return Sample(discount * paid(claim.if_stayed, process.state(close)) * ratio)

    block = block_size(steps=50 * len(steps))
    return Integrand("tethered_walk", evaluate, 1, block, is_unimodal=claim._is_unimodal)


METHOD = Method(("tethered_walk",), Corridor, Brownian, integrand, _is_valid, _is_narrow)
