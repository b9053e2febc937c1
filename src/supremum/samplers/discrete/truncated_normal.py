r"""One-step survival: a Gaussian walk whose steps are truncated normals, with its likelihood ratio.

A standard normal within (a, b) is :math:`Z = \Phi^{-1}((1 - U) \Phi(a) + U \Phi(b))`. Each step
multiplies the weight by :math:`\Phi(b) - \Phi(a)`. If the step's mean is moved as well, it also
multiplies it by :math:`\exp((Z^2 - Z'^2) / 2)`, where Z' is the same step standardised by its true
mean.

Source: Glasserman and Staum (2001), for the conditioning on survival.

Limits: every walk survives, so it estimates only what is paid on survival.
"""

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp, normal_cdf, normal_quantile
from supremum.montecarlo.stream import Stream, uniform


@inline
def truncated_normal(low: float, high: float, u: float) -> tuple[float, float]:
    """Return the u-quantile of a standard normal truncated to an interval, and its probability."""
    way = -1.0 if low + high > 0.0 else 1.0  # work in the lower tail, where digits are kept
    first, last, u = normal_cdf(way * low), normal_cdf(way * high), min(u, 1.0 - 2.0**-53)
    tail = (1.0 - u) * first + u * last  # never zero by rounding, which would give a vast normal
    return way * normal_quantile(min(max(tail, 1e-300), 1.0 - 2.0**-53)), abs(last - first)


@kernel
def truncated_walk(stream: Stream, steps: Array, last_uniforms: Array) -> tuple[Array, Array]:
    """Return each walk's end and its weight; `last_uniforms` place the last step.

    A row of `steps` holds (shift, std, growth, intercept, lower, upper). The true step goes to
    ``x + shift + std Z``; the one drawn goes to ``growth x + intercept + std Z``, within bounds.
    """
    x, weight = np.zeros(last_uniforms.size), np.ones(last_uniforms.size)
    for k in range(len(steps)):
        shift, std, growth, intercept, lower, upper = steps[k]
        for i in range(x.size):
            centre = growth * x[i] + intercept
            u = last_uniforms[i] if k == len(steps) - 1 else uniform(stream)
            z, inside = truncated_normal((lower - centre) / std, (upper - centre) / std, u)
            true_z = z + (centre - x[i] - shift) / std
            weight[i] *= inside * exp(0.5 * (z * z - true_z * true_z))
            x[i] = centre + std * z
    return x, weight
