r"""Lookbacks and discretely monitored barriers, by sampling the continuous maximum first.

The close x and the continuous maximum M come from Sobol points. M is sampled conditional on passing
the level b at which it starts to matter, which for unit volatility has the probability

.. math:: p = P(M \ge b \mid x) = e^{-2 b (b - x) / T}

(Abrahamson, 2002, equation 4). A lookback with the payoff g is then estimated by
:math:`p \, g(M - G) + (1 - p) \, g(b)`, so a remote strike costs no accuracy. G is the gap between
M and the maximum over the dates, which the skip rule samples (after Calvin, 2001).

A barrier on dates is hit with the probability p, less that of passing it between dates. For that
correction, M is importance-sampled just beyond the barrier.

It needs a constant drift, and one extreme from time zero on. Its cost does not grow with the dates.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.claims import Corridor, Extreme
from supremum.claims.payoffs import paid
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.method import Method
from supremum.processes import Brownian
from supremum.samplers.bridges.extremum import crossing_probabilities, maxima_beyond
from supremum.samplers.discrete.skip_rule import gaps
from supremum.samplers.discrete.walk import accumulate
from supremum.schedule import increments

_FEW_DATES = 16  # up to this many, Sobol points on the whole walk beat the skip rule
_OVERSHOOT = 0.5  # steps: the scale of how far a path can pass a barrier between dates


def _is_valid(claim: Extreme | Corridor, process: Brownian) -> bool:
    is_correction = isinstance(claim, Corridor)  # of the continuous barrier, for the dates
    if is_correction and claim.schedule.is_continuous:
        return False
    return claim.is_decided_by_extreme(process.spot)


def _has_many_dates(claim: Extreme | Corridor, process: Brownian) -> bool:
    drift, schedule = process.drift, claim.schedule
    if isinstance(claim, Corridor):
        return schedule.size > _FEW_DATES
    # Dates are also few if a step's drift exceeds its noise.
    return not 0 < schedule.size <= max(_FEW_DATES, min(drift**2 * schedule.last, 1000))


def integrand(claim: Extreme | Corridor, process: Brownian) -> Integrand:
    """Return the discounted payment."""
    schedule, side, discount = claim.schedule, claim.side, process.discount(claim.schedule.horizon)
    knots = np.unique([schedule.last, schedule.horizon])
    factors, steps = Factors.of(knots, 2), process.transitions(knots)
    threshold = claim._threshold
    level = min(side * float(process.coordinate(threshold)), 1e150)
    longest = schedule.horizon / max(schedule.size, 1)
    if schedule.uneven is not None:
        longest = increments(schedule.uneven).max()
    margin = _OVERSHOOT * math.sqrt(longest)

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        values = accumulate(factors.shocks(stream, z), *steps)
        last, close = side * values[0], process.state(values[-1])
        assert exponential is not None
        if isinstance(claim, Corridor):
            stayed = paid(claim.if_stayed, close)
            change = np.broadcast_to(paid(claim.if_left, close) - stayed, close.shape)
            hit = crossing_probabilities(0 * last, last, np.full(last.size, schedule.last), level)
            rows = np.flatnonzero((change != 0) & (last < level))
            over, odds = _just_beyond(last[rows], schedule.last, level, margin, exponential[rows])
            unseen = gaps(stream, level + over, last[rows], schedule, level)[0] > over
            hit[rows] *= 1 - odds * unseen
            return Sample(discount * (stayed + hit * change))
        top, probability = maxima_beyond(last, schedule.last, level, exponential)
        if not schedule.is_continuous:
            top -= gaps(stream, top, last, schedule)[0]
        reached = claim.pays(process.state(side * top), close)
        if level == 0:
            return Sample(discount * reached)
        return Sample(
            discount * (probability * reached + (1 - probability) * claim.pays(threshold, close))
        )

    name, work = ("bridge", 1) if schedule.is_continuous else ("skip_rule", 1000)
    found = Integrand(name, evaluate, factors.size, block_size(work), takes_exponential=True)
    return found._replace(is_unimodal=claim._is_unimodal)


def _just_beyond(
    last: Array, time: float, level: float, margin: float, exponential: Array
) -> tuple[Array, Array]:
    """Draw by how much bridges pass a level, and return the likelihood ratio given that they do."""
    decay = 2 * (2 * level - last) / time  # of the true distribution, at the level
    rate = decay + 1 / margin
    over = exponential / rate
    density = (decay + 4 * over / time) * np.exp(exponential - over * (decay + 2 * over / time))
    return over, density / rate


METHOD = Method(
    ("bridge", "skip_rule"), Extreme | Corridor, Brownian, integrand, _is_valid, _has_many_dates
)
