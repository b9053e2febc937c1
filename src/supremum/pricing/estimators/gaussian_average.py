"""An option on an average that is a function of one normal variable, however it is monitored.

If Y is Gaussian, so is its mean over the schedule. The geometric average of GBM, and the arithmetic
average of Brownian motion or of the Ornstein-Uhlenbeck process, is the state at that mean (McLeish,
5.1). One normal variate therefore gives the average, and a second gives the close if that is the
strike. No path is sampled.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.method import Method
from supremum.processes import Gaussian
from supremum.reference.asian import gaussian_average


def integrand(claim: Average, process: Gaussian) -> Integrand:
    """Return the discounted payment. The first factor moves the average against the strike."""
    means, covariance = gaussian_average.moments(claim, process)
    discount = process.discount(claim.schedule.horizon)
    loadings = np.sqrt(covariance[:1, :1]) * [[1.0], [0.0]]
    if claim.strike is None:
        gap = covariance @ [1.0, -1.0]
        first = gap / math.sqrt(gap[0] - gap[1])
        second = math.sqrt(max(covariance[1, 1] - first[1] ** 2, 0.0))
        loadings = np.column_stack([first, [second, second]])

    def evaluate(_: Stream, z: Array, __: Array | None) -> Sample:
        def state(row: int) -> Array:
            return process.state(means[row] + (loadings[row, :, None] * z).sum(axis=0))

        strike = state(1) if claim.strike is None else claim.strike
        return Sample(discount * claim.exercised(state(0), strike))

    return Integrand(
        "average", evaluate, loadings.shape[1], block_size(), is_unimodal=claim.is_standard
    )


METHOD = Method(("average",), Average, Gaussian, integrand, valid=gaussian_average.serves)
