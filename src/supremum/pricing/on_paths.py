"""Turns a function of whole paths into a function of their leading factors."""

from functools import reduce

import numpy as np

from supremum._checks import Array
from supremum.claims.engines import Pathwise
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.integrand import Integrand, Walk
from supremum.montecarlo.sobol import MOST_DIMENSIONS
from supremum.montecarlo.stream import Stream
from supremum.samplers.generators.base import PathGenerator

MOST_FACTORS = MOST_DIMENSIONS - 1  # one is kept for an extreme's exponential
_TILTED_FOR_JUMPS = 2  # their number and their mean size


def on_paths(generator: PathGenerator, payment: Pathwise) -> Integrand:
    """Return the integrand that reads a payment off a generator's paths.

    The payment's own normals, and the variates of the jumps, are factors too. They follow the
    `tilted` factors of the walk.
    """
    normals, branches = payment.normals, generator.branches
    variates = generator.variates + normals
    factors = Factors.of(np.cumsum(generator.durations), MOST_FACTORS - variates, payment.influence)
    tilted = min(payment.tilted, factors.size)
    factors = factors.with_variates(variates, after=tilted)

    def of_branch(
        branch: PathGenerator, stream: Stream, shocks: Array, exponential: Array | None
    ) -> Sample:
        paths = branch.paths(stream, shocks[: len(shocks) - normals])
        own = exponential
        if normals:
            own = shocks[-normals:] if own is None else np.vstack([own, shocks[-normals:]])
        values = payment.read(stream, paths, own)
        return Sample(values if paths.weight is None else values * paths.weight, paths.weight)

    def of_shocks(stream: Stream, shocks: Array, exponential: Array | None) -> Sample:
        if len(branches) == 1:
            return of_branch(generator, stream, shocks, exponential)
        parts = (of_branch(b, stream, shocks.copy(), exponential).values for b in branches)
        return Sample(reduce(np.add, parts))

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        return of_shocks(stream, factors.shocks(stream, z), exponential)

    return Integrand(
        generator.name,
        evaluate,
        factors.size,
        generator.block,
        payment.takes_exponential,
        tilted=tilted + min(generator.variates, _TILTED_FOR_JUMPS),
        searched=payment.searched + variates,
        offset=payment.offset,
        jump_factors=range(tilted, tilted + generator.variates),
        walk=Walk(generator.knots, factors, of_shocks),
    )
