"""Asian options under GBM, where the geometric average is lognormal (McLeish, 5.1 to 5.7)."""

import math
from dataclasses import replace

import numpy as np

from supremum._checks import Array
from supremum.contracts import Asian
from supremum.models import GBM, Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.on_skeleton import fixings_ahead, on_paths
from supremum.reference.closed_forms import average_of_coordinate
from supremum.reference.price import reference_price
from supremum.samplers.skeleton import Paths, Skeleton

_HEAVY_TAIL = 1.0  # of volatility * sqrt(T), beyond which a call is priced through its put


def gaussian_average(contract: Asian, model: Model) -> Integrand:
    """Return the payoff on an average that is a function of one normal, however it is monitored."""
    mean, variance = average_of_coordinate(contract, model)
    discount = math.exp(-model.rate * contract.maturity)

    def evaluate(_: Stream, z: Array, __: Array | None) -> Sample:
        return Sample(discount * contract.intrinsic(model.state(mean + math.sqrt(variance) * z[0])))

    return Integrand("average", evaluate, 1, block_size())


def both_payoffs(contract: Asian, model: GBM, on_dates: Array) -> tuple[Array, Array]:
    """Return the discounted payoffs on the arithmetic and on the geometric average."""
    discount, terms = math.exp(-model.rate * contract.maturity), contract.fixings.size
    geometric = model.state(on_dates.sum(axis=0) / terms)
    arithmetic = contract.mean(model.spot, model.state(on_dates))
    return discount * contract.intrinsic(arithmetic), discount * contract.intrinsic(geometric)


def geometric_price(contract: Asian, model: GBM) -> float:
    """Return the known mean of the control variate."""
    return reference_price(replace(contract, average="geometric"), model)


def controlled(contract: Asian, model: GBM) -> Integrand:
    """Return the arithmetic payoff less the geometric one, whose price is added back."""
    forward = float(np.mean(model.without_noise(contract.fixings)))
    parity = 0.0
    spread = model.volatility * math.sqrt(contract.schedule.last)
    if contract.sign > 0 and spread > _HEAVY_TAIL and contract.strike < forward * math.exp(spread):
        parity = math.exp(-model.rate * contract.maturity) * (forward - contract.strike)
        contract = replace(contract, kind="put")

    def difference(_: Stream, paths: Paths, __: Array | None) -> Array:
        arithmetic, geometric = both_payoffs(contract, model, paths.on_dates)
        return arithmetic - geometric

    skeleton = Skeleton.of(model, contract.schedule)
    influence = fixings_ahead(contract, skeleton.knots)
    known = geometric_price(contract, model)
    integrand = on_paths(skeleton, difference, influence=influence)
    return integrand._replace(name="walk+control", offset=known + parity)
