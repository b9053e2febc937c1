"""Turns a function of whole paths into a function of their leading factors."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand, Walk
from supremum.montecarlo.sobol import MOST_DIMENSIONS
from supremum.montecarlo.stream import Stream
from supremum.samplers.block import Paths
from supremum.samplers.source import Source
from supremum.schedule import increments

MOST_FACTORS = MOST_DIMENSIONS - 1  # one is kept for an extreme's exponential

Reading = Callable[[Stream, Paths, Array | None], Array]


def on_paths(
    source: Source,
    payoff: Reading,
    takes_exponential: bool = False,
    tilted: int = 1,
    influence: Array | float = 1.0,
) -> Integrand:
    """Return the integrand that applies a payoff to a source's paths."""
    factors = Factors.of(np.cumsum(source.durations), MOST_FACTORS, influence)
    branches = source.branches

    def of_branch(
        branch: Source, stream: Stream, shocks: Array, exponential: Array | None
    ) -> Sample:
        paths = branch.paths(stream, shocks)
        values = payoff(stream, paths, exponential)
        return Sample(values if paths.weight is None else values * paths.weight, paths.weight)

    def of_shocks(stream: Stream, shocks: Array, exponential: Array | None) -> Sample:
        if len(branches) == 1:
            return of_branch(source, stream, shocks, exponential)
        parts = (x * of_branch(b, stream, shocks.copy(), exponential).values for x, b in branches)
        return Sample(reduce(np.add, parts))

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        return of_shocks(stream, factors.shocks(stream, z), exponential)

    walk = Walk(source.knots, factors, of_shocks)
    return Integrand(
        source.name, evaluate, factors.size, source.block, takes_exponential, tilted, walk=walk
    )


def influence_on(claim: Average, knots: Array) -> Array:
    """Return in proportion how far the step to each knot moves the average against the strike."""
    schedule = claim.schedule
    if schedule.is_continuous:
        ahead = 1 - (knots - increments(knots) / 2) / schedule.horizon
    else:
        ahead = 1 - np.searchsorted(schedule.dates, knots) / schedule.size
    return claim.share * ahead - (claim.strike is None)
