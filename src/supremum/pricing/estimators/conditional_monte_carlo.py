r"""Conditional Monte Carlo for a continuously monitored barrier or lookback under GBM.

A unit-volatility bridge from 0 to x passes a level y beyond both with the probability
:math:`p(y) = e^{-2 y (y - x) / T}` (Abrahamson, 2002, equation 4). That prices a barrier given the
close. For a lookback whose record is at b, with :math:`m = \max(b, x)` and :math:`S = S_0 e^{c Y}`,

.. math:: E[e^{c \max(M, b)} \mid x] = e^{c m} + c \int_m^\infty e^{c y} p(y) \, dy,

and the integral is a normal tail. Only the close is then sampled, on a randomly shifted grid.

The grid has no importance sampling, so this is the default only if the payoff is continuous and
lies within two standard deviations of the spot.
"""

import math

import numpy as np
from scipy.special import erfcx

from supremum._checks import Array
from supremum.claims import Corridor, Extreme, Vanilla
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.method import Method
from supremum.processes import Brownian
from supremum.samplers.bridges.extremum import crossing_probabilities

# Beyond these limits a grid's error bar is unreliable. Each is in standard deviations of the close.
_NEAREST = 0.25  # between two kinks of the payoff
_FURTHEST = 2.0  # from the spot to a kink
_FASTEST = 1.0  # the drift over the whole horizon


def _is_valid(claim: Extreme | Corridor, process: Brownian) -> bool:
    is_plain = claim.schedule.is_unbroken and claim.is_standard
    return process.exponent > 0 and is_plain and claim.is_decided_by_extreme(process.spot)


def _pays_near_the_centre(claim: Extreme | Corridor, process: Brownian) -> bool:
    """Return whether the payoff is continuous and nothing that it pays on is rare."""
    drift, root = process.drift, math.sqrt(claim.schedule.horizon)
    kinks = [_level(claim, process) / root]
    if isinstance(claim, Corridor):
        option = claim.if_left or claim.if_stayed
        if not isinstance(option, Vanilla) or (claim.if_left and callable(claim.if_stayed)):
            return False
        kinks.append(claim.side * float(process.coordinate(option.strike)) / root)
        if min(kinks[0], abs(kinks[0] - kinks[1])) < _NEAREST:
            return False
        if claim.if_left and option.sign != claim.side:  # it must go to the barrier and come back
            kinks.append(2 * kinks[0] - min(kinks))
    return max(map(abs, kinks)) < _FURTHEST and max(abs(drift), process.exponent) * root < _FASTEST


def integrand(claim: Extreme | Corridor, process: Brownian) -> Integrand:
    """Return the discounted payment."""
    side, horizon, level = claim.side, claim.schedule.horizon, _level(claim, process)
    mean, discount = process.drift * horizon, process.discount(horizon)
    growth = side * process.exponent

    def evaluate(_: Stream, z: Array, __: Array | None) -> Sample:
        y = mean + math.sqrt(horizon) * z[0]
        end, close = side * y, process.state(y)
        probability = crossing_probabilities(0 * end, end, np.full(end.size, horizon), level)
        if isinstance(claim, Corridor):
            return Sample(discount * claim.pays(close, 1 - probability, probability))
        top = np.maximum(end, level)
        tail = erfcx((2 * top - end - growth * horizon / 2) / math.sqrt(2 * horizon))
        beyond = growth * math.sqrt(math.pi * horizon / 8) * probability * tail
        return Sample(discount * claim.pays(process.state(side * top) * (1 + beyond), close))

    return Integrand("bridge", evaluate, 1, block_size(), suits_grid=True)


def _level(claim: Extreme | Corridor, process: Brownian) -> float:
    """Return how far Y must go to reach the barrier or the record."""
    return claim.side * float(process.coordinate(claim._threshold))


METHOD = Method(
    ("bridge",), Extreme | Corridor, Brownian, integrand, _is_valid, _pays_near_the_centre
)
