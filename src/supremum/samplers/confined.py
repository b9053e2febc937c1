"""A Gaussian walk that is kept between bounds, with the likelihood ratio that undoes it."""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.elementary import exp, normal_quantile
from supremum.montecarlo.stream import Stream, uniform


@kernel
def confined_walk(stream: Stream, steps: Array, last_uniforms: Array) -> tuple[Array, Array]:
    """Return each walk's end and its weight; `last_uniforms` place the last step.

    A row of `steps` holds (shift, spread, growth, pull, lower, upper). The true step goes to
    ``x + shift + spread Z``; the one drawn goes to ``growth x + pull + spread Z``, within bounds.
    """
    x, weight = np.zeros(last_uniforms.size), np.ones(last_uniforms.size)
    for k in range(len(steps)):
        shift, spread, growth, pull, lower, upper = steps[k]
        for i in range(x.size):
            centre = growth * x[i] + pull
            a, b = (lower - centre) / spread, (upper - centre) / spread
            way = -1.0 if a + b > 0.0 else 1.0  # work in the lower tail, where digits are kept
            first = 0.5 * math.erfc(-way * a / math.sqrt(2.0))
            inside = 0.5 * math.erfc(-way * b / math.sqrt(2.0)) - first
            u = last_uniforms[i] if k == len(steps) - 1 else uniform(stream)
            z = way * normal_quantile(min(max(first + u * inside, 1e-300), 1.0 - 2.0**-53))
            true_z = z + (centre - x[i] - shift) / spread
            weight[i] *= abs(inside) * exp(0.5 * (z * z - true_z * true_z))
            x[i] = centre + spread * z
    return x, weight
