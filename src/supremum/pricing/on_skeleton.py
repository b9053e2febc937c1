"""Every contract under every model, as a function of the weighted skeleton's leading factors."""

import math
from collections.abc import Callable

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.contracts import Asian, Contract, European, FloatingLookback, Knock, Lookback
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.sobol import MOST_DIMENSIONS
from supremum.montecarlo.stream import Stream, uniforms
from supremum.samplers.chain import Passage
from supremum.samplers.skeleton import Paths, Skeleton

MOST_FACTORS = MOST_DIMENSIONS - 1  # one is kept for an extreme's exponential

Payoff = Callable[[Stream, Paths, Array | None], Array]


def on_paths(
    skeleton: Skeleton,
    payoff: Payoff,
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


def on_skeleton(contract: Contract, model: Model, conditioned: bool = True) -> Integrand:
    """Return the discounted payoff. Conditioned, a barrier counts by its chance of being hit."""
    discount, schedule = math.exp(-model.rate * contract.maturity), contract.schedule
    if isinstance(contract, Knock):
        return _knock(contract, model, conditioned)
    if isinstance(contract, Asian) and schedule.is_continuous:
        raise NoMethodError(
            "a continuous average has no unbiased simulation here. Give monitoring dates, "
            "or under GBM use reference_price (--reference)"
        )
    skeleton = Skeleton.of(model, schedule)
    if isinstance(contract, Lookback):

        def lookback(stream: Stream, paths: Paths, exponential: Array | None) -> Array:
            extreme = model.state(paths.extreme(stream, contract.side, exponential))
            return discount * contract.payoff(extreme, model.state(paths.terminal))

        influence = _near_the_extreme(contract, model, skeleton.knots)
        return on_paths(skeleton, lookback, schedule.is_continuous, influence=influence)
    if isinstance(contract, Asian):

        def asian(_: Stream, paths: Paths, __: Array | None) -> Array:
            return discount * contract.intrinsic(
                contract.mean(model.spot, model.state(paths.on_dates))
            )

        return on_paths(skeleton, asian, influence=fixings_ahead(contract, skeleton.knots))
    assert isinstance(contract, European)
    european = on_paths(
        skeleton, lambda _, p, __: discount * contract.intrinsic(model.state(p.terminal))
    )
    return european._replace(name="terminal") if skeleton.table is None else european


def _near_the_extreme(contract: Lookback, model: Model, knots: Array) -> Array | float:
    """Weigh the steps that decide the payoff: a strong drift pins the extreme to one end."""
    drift = contract.side * (model.constant_drift or 0.0)
    if isinstance(contract, FloatingLookback) and drift > 0:
        return np.exp(-(drift**2) / 2 * (knots[-1] - knots))
    if not isinstance(contract, FloatingLookback) and drift < 0:
        return np.exp(-(drift**2) / 2 * (knots - knots[0]))
    return 1.0


def fixings_ahead(contract: Asian, knots: Array) -> Array:
    """Return how many fixings the step to each knot moves."""
    return contract.schedule.size - np.searchsorted(contract.schedule.dates, knots).astype(float)


def _knock(contract: Knock, model: Model, conditioned: bool) -> Integrand:
    schedule, discount = contract.schedule, math.exp(-model.rate * contract.maturity)
    # What a path does after it is knocked out is irrelevant, even if it would reach zero.
    stops = schedule.is_continuous and not contract.knocks_in
    skeleton = Skeleton.of(model, schedule, *(contract.corridor if stops else ()))
    lower, upper = model.coordinates(contract.corridor)
    early_rebate = 0.0 if contract.knocks_in else contract.rebate

    def payoff(stream: Stream, paths: Paths, _: Array | None) -> Array:
        rate = model.rate if early_rebate else 0.0
        if paths.chain is None or not schedule.is_continuous:
            passage = _on_dates(paths.on_dates, schedule.dates, lower, upper, rate)
        else:
            passage = paths.chain.passage(stream, lower, upper, rate)
            passage = passage if conditioned else _decided(stream, passage)
        value = discount * contract.payoff(model.state(paths.terminal), passage.missed, passage.hit)
        return value + early_rebate * passage.discounted_hit if early_rebate else value

    # A path may have to go out to the barrier and come back, which takes a second factor.
    return on_paths(skeleton, payoff, tilted=2 if contract.knocks_in else 1)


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
