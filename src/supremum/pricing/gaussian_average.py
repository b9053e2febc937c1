"""An average that is a function of one normal, however it is monitored."""

import math

from supremum._checks import Array
from supremum.claims import Average, Claim, Vanilla
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.stream import Stream
from supremum.reference import gaussian_average


def serves(claim: Claim, model: Model) -> bool:
    """Return whether this is the geometric mean of GBM, or the mean of another Gaussian model."""
    return isinstance(claim, Average) and gaussian_average.serves(claim, model)


def integrand(claim: Average, model: Model) -> Integrand:
    """Return the discounted payment."""
    mean, variance = gaussian_average.moments(claim, model)
    discount, payoff = model.discount(claim.schedule.horizon), Vanilla(claim.sign, claim.strike)

    def evaluate(_: Stream, z: Array, __: Array | None) -> Sample:
        return Sample(discount * payoff(model.state(mean + math.sqrt(variance) * z[0])))

    return Integrand("average", evaluate, 1, block_size())
