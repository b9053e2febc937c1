"""Sobol points in one dimension are an even grid. Shifted, and not scrambled, they need no pilot.

The grid is mapped to a logistic distribution, so the weighted payoff fades out at both ends. If
that is continuous, the error falls as the square of the number of points, or faster.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.average import Estimator, Sample
from supremum.montecarlo.elementary import exp, log
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.sobol import net_size
from supremum.montecarlo.stream import Stream, uniform

_FIRST_ROUND = 2**10


def on_grids(integrand: Integrand) -> Estimator:
    """Return the integrand on shifted grids: twice as many as nets, since a kink skews them."""

    def draw(stream: Stream, n: int, size: int) -> Sample:
        z, likelihood = _points(stream, n, size)
        return Sample(integrand.evaluate(stream, z, None).values * likelihood)

    def size(n: int) -> int:
        return net_size(n // 2, integrand.block)

    name = f"{integrand.name}+sobol"
    return Estimator(name, draw, integrand.block, size, integrand.offset, first_round=_FIRST_ROUND)


@kernel
def _points(stream: Stream, n: int, size: int) -> tuple[Array, Array]:
    """Return a row of logistic variates, and the normal distribution's likelihood ratio."""
    z, likelihood = np.empty((1, n)), np.empty(n)
    for start in range(0, n, size):
        shift = uniform(stream)
        row, ratio = z[0, start : start + size], likelihood[start : start + size]
        for i in range(size):
            below, above = i + shift, (size - 1 - i) + (1.0 - shift)
            row[i] = log(below / above)
            ratio[i] = exp(-0.5 * row[i] ** 2) * size**2 / (below * above * math.sqrt(2 * math.pi))
    return z, likelihood
