"""Every claim under every model, as a function of the weighted skeleton's leading factors."""

from collections.abc import Callable
from functools import partial, singledispatch

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Average, Claim, Close, Corridor, Extreme, OnPath, Path, Payoff
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.sobol import MOST_DIMENSIONS
from supremum.montecarlo.stream import Stream, normals, uniforms
from supremum.reference.gaussian_average import is_mean_of_coordinate
from supremum.samplers.block import Paths
from supremum.samplers.chain import Passage
from supremum.samplers.skeleton import Skeleton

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
    factors = Factors.of(np.cumsum(skeleton.durations), MOST_FACTORS, influence)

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
        extreme = model.state(paths.extreme(stream, claim.side, exponential, with_start=False))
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
def _on_path(claim: OnPath, model: Model, conditioned: bool = True) -> Integrand:
    return of_path(claim, model, model.discount(claim.schedule.horizon))


def of_path(claim: OnPath, model: Model, discount: float) -> Integrand:
    """Return the user's function of the skeleton's paths, times a discount factor."""
    continuous = claim.schedule.is_continuous

    def payment(stream: Stream, paths: Paths, exponential: Array | None) -> Array:
        def extreme(side: int) -> Array:
            return model.state(paths.extreme(stream, side, exponential, claim.with_spot))

        on_dates = None if continuous else partial(model.state, paths.on_dates)
        return discount * claim.pays(Path(model.state(paths.terminal), extreme, on_dates))

    return on_paths(Skeleton.of(model, claim.schedule), payment, continuous)


@on_skeleton.register
def _average(claim: Average, model: Model, conditioned: bool = True) -> Integrand:
    schedule, discount = claim.schedule, model.discount(claim.schedule.horizon)
    if schedule.is_continuous and not (model.has_bridges and is_mean_of_coordinate(claim, model)):
        raise NoMethodError(
            "a continuous average has no unbiased simulation here. Give monitoring dates, "
            "or under GBM use reference_price (--reference)"
        )
    skeleton = Skeleton.of(model, schedule)
    shares = np.diff(skeleton.knots, prepend=0.0) / schedule.horizon
    # Given its ends, a bridge's mean is normal: halfway between them, with a twelfth its variance.
    spread = np.sqrt(shares**2 @ skeleton.durations / 12)

    def payment(stream: Stream, paths: Paths, _: Array | None) -> Array:
        if paths.chain is None:
            mean = claim.mean(model.state(paths.on_dates))
        else:
            halfway = ((paths.chain.start + paths.chain.end) / 2).reshape(-1, shares.size)
            noise = spread * normals(stream, len(halfway))
            mean = model.state((halfway * shares).sum(axis=1) + noise)
        return discount * claim.pays(mean, model.state(paths.terminal))

    return on_paths(skeleton, payment, influence=influence_on(claim, skeleton.knots))


def influence_on(claim: Average, knots: Array) -> Array:
    """Return in proportion how far the step to each knot moves the average against the strike."""
    schedule = claim.schedule
    if schedule.is_continuous:
        ahead = 1 - (knots - np.diff(knots, prepend=0.0) / 2) / schedule.horizon
    else:
        ahead = 1 - np.searchsorted(schedule.dates, knots) / schedule.size
    return claim.share * ahead - (claim.strike is None)


@on_skeleton.register
def _corridor(claim: Corridor, model: Model, conditioned: bool = True) -> Integrand:
    schedule, discount = claim.schedule, model.discount(claim.schedule.horizon)
    # What a path does after it is knocked out is irrelevant, even if it would reach zero.
    stops = schedule.is_unbroken and not isinstance(claim.if_left, Payoff)
    skeleton = Skeleton.of(model, schedule, *(claim.levels if stops else ()))
    lower, upper = model.coordinates(claim.levels)
    dates = skeleton.knots[skeleton.timeline.dated]
    discounts = model.discount(dates) if claim.at_exit else None
    interest = _interest_by_duration(skeleton) if claim.at_exit else None

    def payment(stream: Stream, paths: Paths, _: Array | None) -> Array:
        if paths.chain is None:
            passage = _on_dates(paths.on_dates, lower, upper, discounts)
        else:
            passage = paths.chain.passage(stream, lower, upper, interest)
            if dates.size:
                passage = passage.then(_on_dates(paths.on_dates, lower, upper, discounts))
            passage = passage if conditioned else _decided(stream, passage)
        value = discount * claim.pays(model.state(paths.terminal), passage.missed, passage.hit)
        return value + claim.at_exit * passage.discounted_hit if claim.at_exit else value

    # A path may have to go out to the barrier and come back, which takes a second factor.
    return on_paths(skeleton, payment, tilted=2 if claim.if_left else 1)


def _interest_by_duration(skeleton: Skeleton) -> Callable[[Array], Array]:
    """Return the interest from time zero, as a function of the watched bridges' durations."""
    watched = skeleton.timeline.watched
    times = np.append(skeleton.schedule.opens, skeleton.knots[watched])
    clock = np.append(0.0, np.cumsum(skeleton.durations[watched]))
    interest = skeleton.model.interest(times)
    return lambda duration: np.interp(duration, clock, interest)


def _on_dates(values: Array, lower: float, upper: float, discounts: Array | None) -> Passage:
    if discounts is not None:
        outside = (values <= lower) | (values >= upper)
        hit = np.asarray(outside.any(axis=0), dtype=float)
        return Passage(1 - hit, hit, hit * discounts[outside.argmax(axis=0)])
    hit = ((values.min(axis=0) <= lower) | (values.max(axis=0) >= upper)) * 1.0
    return Passage(1 - hit, hit, hit)


def _decided(stream: Stream, passage: Passage) -> Passage:
    """Toss for each hit, as plain Monte Carlo does. What is paid at the hit keeps its chance."""
    hit = np.asarray(uniforms(stream, passage.hit.size) < passage.hit, dtype=float)
    return Passage(1 - hit, hit, passage.discounted_hit)
