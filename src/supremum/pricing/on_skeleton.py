"""Every claim under every model, as a function of the weighted skeleton's leading factors."""

from collections.abc import Callable
from functools import singledispatch

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Average, Claim, Close, Corridor, Extreme, Payoff
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.sobol import MOST_DIMENSIONS
from supremum.montecarlo.stream import Stream, uniforms
from supremum.samplers.chain import Passage
from supremum.samplers.skeleton import Paths, Skeleton

MOST_FACTORS = MOST_DIMENSIONS - 1  # one is kept for an extreme's exponential

Reading = Callable[[Stream, Paths, Array | None], Array]


def on_paths(
    skeleton: Skeleton,
    payoff: Reading,
    takes_exponential: bool = False,
    tilted: int = 1,
    influence: Array | float = 1.0,
) -> Integrand:
    """Return the integrand that applies a payoff to the skeleton's paths."""
    factors = Factors.of(skeleton.knots, MOST_FACTORS, influence)

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        paths = skeleton.paths(stream, factors.shocks(stream, z))
        values = payoff(stream, paths, exponential)
        return Sample(values if paths.weight is None else values * paths.weight, paths.weight)

    name = "bridge" if skeleton.schedule.is_continuous else "walk"
    name = name if skeleton.table is None else "skeleton"
    return Integrand(name, evaluate, factors.size, skeleton.block, takes_exponential, tilted)


@singledispatch
def on_skeleton(claim: Claim, model: Model, conditioned: bool = True) -> Integrand:
    """Return the discounted payment. Conditioned, a barrier counts by its chance of being hit."""
    raise NotImplementedError


@on_skeleton.register
def _close(claim: Close, model: Model, conditioned: bool = True) -> Integrand:
    skeleton, discount = Skeleton.of(model, claim.schedule), model.discount(claim.schedule.horizon)
    found = on_paths(skeleton, lambda _, p, __: discount * claim.payoff(model.state(p.terminal)))
    return found._replace(name="terminal") if skeleton.table is None else found


@on_skeleton.register
def _extreme(claim: Extreme, model: Model, conditioned: bool = True) -> Integrand:
    skeleton, discount = Skeleton.of(model, claim.schedule), model.discount(claim.schedule.horizon)

    def payment(stream: Stream, paths: Paths, exponential: Array | None) -> Array:
        extreme = model.state(paths.extreme(stream, claim.side, exponential))
        return discount * claim.pays(extreme, model.state(paths.terminal))

    influence = _near_the_extreme(claim, model, skeleton.knots)
    return on_paths(skeleton, payment, claim.schedule.is_continuous, influence=influence)


def _near_the_extreme(claim: Extreme, model: Model, knots: Array) -> Array | float:
    """Weigh the steps that decide the payment: a strong drift pins the extreme to one end."""
    drift = claim.side * (model.constant_drift or 0.0)
    if claim.strike is None and drift > 0:
        return np.exp(-(drift**2) / 2 * (knots[-1] - knots))
    if claim.strike is not None and drift < 0:
        return np.exp(-(drift**2) / 2 * (knots - knots[0]))
    return 1.0


@on_skeleton.register
def _average(claim: Average, model: Model, conditioned: bool = True) -> Integrand:
    if claim.schedule.is_continuous:
        raise NoMethodError(
            "a continuous average has no unbiased simulation here. Give monitoring dates, "
            "or under GBM use reference_price (--reference)"
        )
    skeleton, discount = Skeleton.of(model, claim.schedule), model.discount(claim.schedule.horizon)

    def payment(_: Stream, paths: Paths, __: Array | None) -> Array:
        return discount * claim.pays(claim.mean(model.state(paths.on_dates)))

    return on_paths(skeleton, payment, influence=fixings_ahead(claim, skeleton.knots))


def fixings_ahead(claim: Average, knots: Array) -> Array:
    """Return how many fixings the step to each knot moves."""
    return claim.schedule.size - np.searchsorted(claim.schedule.dates, knots).astype(float)


@on_skeleton.register
def _corridor(claim: Corridor, model: Model, conditioned: bool = True) -> Integrand:
    schedule, discount = claim.schedule, model.discount(claim.schedule.horizon)
    # What a path does after it is knocked out is irrelevant, even if it would reach zero.
    stops = schedule.is_continuous and not isinstance(claim.if_left, Payoff)
    skeleton = Skeleton.of(model, schedule, *(claim.levels if stops else ()))
    lower, upper = model.coordinates(claim.levels)

    def payment(stream: Stream, paths: Paths, _: Array | None) -> Array:
        rate = model.rate if claim.at_exit else 0.0
        if paths.chain is None or not schedule.is_continuous:
            passage = _on_dates(paths.on_dates, schedule.dates, lower, upper, rate)
        else:
            passage = paths.chain.passage(stream, lower, upper, rate)
            passage = passage if conditioned else _decided(stream, passage)
        value = discount * claim.pays(model.state(paths.terminal), passage.missed, passage.hit)
        return value + claim.at_exit * passage.discounted_hit if claim.at_exit else value

    # A path may have to go out to the barrier and come back, which takes a second factor.
    return on_paths(skeleton, payment, tilted=2 if claim.if_left else 1)


def _on_dates(values: Array, dates: Array, lower: float, upper: float, rate: float) -> Passage:
    if rate:
        outside = (values <= lower) | (values >= upper)
        hit = np.asarray(outside.any(axis=0), dtype=float)
        return Passage(1 - hit, hit, hit * np.exp(-rate * dates[outside.argmax(axis=0)]))
    hit = ((values.min(axis=0) <= lower) | (values.max(axis=0) >= upper)) * 1.0
    return Passage(1 - hit, hit, hit)


def _decided(stream: Stream, passage: Passage) -> Passage:
    """Toss for each hit, as plain Monte Carlo does."""
    hit = np.asarray(uniforms(stream, passage.hit.size) < passage.hit, dtype=float)
    return Passage(1 - hit, hit, hit * passage.discounted_hit / np.maximum(passage.hit, 1e-300))
