r"""Greeks of barriers and lookbacks on dates, by conditioning on all but the first step.

The walk after the first date is drawn once, and only its highest, lowest and last values are kept.
Given those, the payoff is smooth in the first step X between known points a and b. Each such
piece is sampled at one quantile u, and weighted by its probability,

.. math:: p = \Phi(b) - \Phi(a), \qquad X = m + s \Phi^{-1}(\Phi(a) + u p).

Each path's value is then smooth in every parameter, so tiny bumps add no variance. This is
conditional Monte Carlo (Glasserman, 2004, section 7.2). It needs a constant drift.
"""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum._jit import kernel
from supremum.claims import Claim, Corridor, Extreme, Payoff
from supremum.claims.payoffs import paid
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian
from supremum.samplers.discrete.truncated_normal import truncated_normal
from supremum.sensitivities.plan import Differences, Plan, tiny
from supremum.sensitivities.remaining_walk import RemainingWalk, by_sticks, by_walking
from supremum.sensitivities.risk_factors import Axis

_FACTORS = 8
_MANY_DATES = 64  # beyond this, one extreme on even dates is drawn by stick-breaking
_SOONEST = 3e-4  # of the horizon: too few paths have a or b within a shorter first step
_CERTAIN, _IMPOSSIBLE = 8.6, 13.0  # standard deviations: a probability is then taken as 1, or 0


def serves(claim: Claim) -> bool:
    """Return whether a walk follows the first date, and the points a and b are known."""
    schedule = claim.schedule
    if schedule.is_continuous or schedule.knots.size == 1:
        return False
    if schedule.dates[0] < _SOONEST * schedule.horizon:
        return False
    if isinstance(claim, Corridor):
        return claim._has_known_form and not claim.at_exit
    return isinstance(claim, Extreme) and claim.is_standard


def plans(claim: Claim, process: Brownian, axes: list[Axis]) -> list[Plan]:
    """Return one run for all the Greeks."""
    differences = Differences.of([tiny(axis) for axis in axes])
    knots, drift = claim.schedule.knots, process.drift
    times = knots[1:] - knots[0]
    side = getattr(claim, "side", 0) * (claim.schedule.uneven is None and knots.size > _MANY_DATES)
    factors = Factors.of(times[-1:] if side else times, _FACTORS)

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        shocks = factors.shocks(stream, np.delete(z, 1, axis=0))
        if side:
            last = drift * times[-1] + math.sqrt(times[-1]) * shocks[0]
            found, when = by_sticks(stream, last, times[-1], times.size, side)
        else:
            found, when = by_walking(shocks, times, drift, claim.schedule.size - 1)
        first = np.array([z[1], ndtr(z[1])])
        values = np.empty((len(differences.scenarios), z.shape[1]))
        for row, (moved, under) in enumerate(differences.scenarios):
            # Over a tiny change of drift, each extreme stays on its date.
            change = cast(Brownian, under).drift - drift
            rest = RemainingWalk(*(found + change * when if change else found))
            values[row] = _value(moved, under, rest, first)
        return Sample(values)

    block = block_size(held=64 if side else max(knots.size, 64))
    tilted = 3 if isinstance(claim, Corridor) and claim.if_left and factors.size > 1 else 1
    return [Plan(differences, Integrand("cut", evaluate, factors.size + 1, block, tilted=tilted))]


def _value(claim: Any, process: Any, rest: RemainingWalk, first: Array) -> Array:
    time = float(claim.schedule.dates[0])
    mean, std = process.drift * time, math.sqrt(time)
    infinity = np.full(rest.last.size, math.inf)

    def piece(low: Array, high: Array, pays: Callable[[Array], Any]) -> Array:
        x, probability = _truncated(low, high, mean, std, first)
        return probability * pays(x)

    def amount(given: Payoff | float, low: Array, high: Array) -> Array | float:
        if not given:
            return 0.0
        if isinstance(given, Payoff):
            least, most = process.coordinates(given.support)
            low, high = np.maximum(low, least - rest.last), np.minimum(high, most - rest.last)
        return piece(low, high, lambda x: paid(given, process.state(x + rest.last)))

    if isinstance(claim, Corridor):
        lower, upper = process.coordinates(claim.levels)
        stays = lower - rest.bottom, upper - rest.top
        value = amount(claim.if_stayed, *stays)
        if claim.if_left:
            opening = np.minimum(*stays)  # if the rest is too wide, every X leaves
            below = amount(claim.if_left, -infinity, opening)
            value += below + amount(claim.if_left, stays[1], infinity)
    else:
        extreme = rest.top if claim.side > 0 else rest.bottom
        kink = process.coordinates((claim.record, claim.record))[0] - extreme

        def pays(x: Array) -> Any:
            return claim.pays(process.state(x + extreme), process.state(x + rest.last))

        value = piece(-infinity, kink, pays) + piece(kink, infinity, pays)
    return process.discount(claim.schedule.horizon) * value


@kernel
def _truncated(
    low: Array, high: Array, mean: float, std: float, first: Array
) -> tuple[Array, Array]:
    """Return X in its interval, and that probability. `first` holds a normal, and its uniform."""
    x, probability = np.empty(low.size), np.empty(low.size)
    for i in range(low.size):
        a, b = (low[i] - mean) / std, (high[i] - mean) / std
        z, probability[i] = first[0, i], 1.0
        if a >= b or a > _IMPOSSIBLE or b < -_IMPOSSIBLE:
            probability[i] = 0.0
        elif a > -_CERTAIN or b < _CERTAIN:
            z, probability[i] = truncated_normal(a, b, first[1, i])
        x[i] = mean + std * z
    return x, probability
