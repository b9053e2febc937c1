"""Which estimator prices a contract under a model: the default, or one asked for by name."""

import math
from collections.abc import Callable

import numpy as np

from supremum._checks import Array, NoMethodError, choice, count
from supremum.contracts import Asian, Barrier, Contract, DoubleBarrier, European, Lookback
from supremum.models import GBM, Model
from supremum.montecarlo.average import Estimator, Sample
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.quasi import Integrand, pseudo_random, quasi_random
from supremum.montecarlo.stream import Stream
from supremum.pricing import mcleish
from supremum.pricing.asian import controlled, gaussian_average
from supremum.pricing.extreme_first import extreme_first
from supremum.pricing.on_skeleton import on_skeleton
from supremum.pricing.tethered import is_narrow, tethered
from supremum.samplers import methods as samplers
from supremum.samplers.draws import Sampler
from supremum.schedule import MOST_LISTED_DATES, Schedule

NAMES = ("plain", "survival_weight", "reflection", *mcleish.PARTS, *samplers.METHODS)
_FEW_DATES = 16  # up to this many, Sobol points on the whole walk beat the skip rule


def best_integrand(contract: Contract, model: Model) -> Integrand:
    """Return the most efficient unbiased way to write the price as an expectation."""
    schedule = contract.schedule
    if isinstance(contract, Asian) and model.linear_drift is not None:
        if not isinstance(model, GBM) or contract.average == "geometric":
            return gaussian_average(contract, model)
        if schedule.size > 1:
            return controlled(contract, model)
    if model.constant_drift is not None:
        # Dates are also few if a step's drift exceeds its noise.
        few = (
            0 < schedule.size <= max(_FEW_DATES, min(model.constant_drift**2 * schedule.last, 1000))
        )
        if isinstance(contract, Lookback) and not few:
            return extreme_first(contract, model)
        if (
            isinstance(contract, Barrier)
            and schedule.size > _FEW_DATES
            and _by_extreme(contract, model)
        ):
            return extreme_first(contract, model)
        if isinstance(contract, DoubleBarrier) and is_narrow(contract, model):
            return tethered(contract, model)
    return on_skeleton(contract, model)


def _by_extreme(contract: Barrier, model: Model) -> bool:
    """Return whether an extreme that includes the spot decides the barrier's payoff."""
    return not contract.is_outside(model.spot) and (contract.knocks_in or not contract.rebate)


def check_name(method: str | None, steps: int | None, truncation: float | None) -> None:
    """Refuse a method that does not exist, or an option that is not its own."""
    for name, value, owner in ("steps", steps, "euler"), ("truncation", truncation, "chen_huang"):
        if value is not None and method != owner:
            raise ValueError(f"{name} applies to method {owner!r} only")
    if method is not None and not (_is_mcleish(method) or str(method).endswith("+sobol")):
        choice("method", method, NAMES)


def _is_mcleish(method: str) -> bool:
    return set(str(method).split("+")) <= set(mcleish.PARTS)


def estimator(
    contract: Contract,
    model: Model,
    method: str | None,
    driver: Driver,
    steps: int | None,
    truncation: float | None,
) -> Estimator:
    """Return the named estimator, or by default the most efficient unbiased one."""
    if method is None or method.endswith("+sobol"):  # the default also answers to its own name
        default = quasi_random(best_integrand(contract, model), driver)
        choice("method", method or default.name, (default.name, *NAMES))
        return default
    if _is_mcleish(method):
        return mcleish.combination(contract, model, method)
    if method in ("plain", "survival_weight"):
        return pseudo_random(on_skeleton(contract, model, method == "survival_weight"), method)
    if method == "reflection":
        return mcleish.reflection(contract, model)
    return _with_sampler(contract, model, method, steps, truncation)


def _with_sampler(
    contract: Contract, model: Model, method: str, steps: int | None, truncation: float | None
) -> Estimator:
    schedule, discount = contract.schedule, math.exp(-model.rate * contract.maturity)
    if isinstance(contract, European):  # any sampler's terminal value will do
        continuous = "continuous" in samplers.METHODS[method] or method == "euler"
        schedule = Schedule(contract.maturity) if continuous else schedule
    if method == "euler" and schedule.is_continuous:
        if steps is None:
            raise ValueError("method 'euler' needs the number of steps")
        schedule = Schedule(contract.maturity, count("steps", steps, most=MOST_LISTED_DATES))
    elif steps is not None:
        raise ValueError("steps cannot be set: method 'euler' steps from date to date")

    def payoff(extreme: Array, close: Array) -> Array:
        if isinstance(contract, Lookback):
            return discount * contract.payoff(extreme, close)
        if isinstance(contract, Barrier):
            hit = contract.side * extreme >= contract.side * contract.barrier
            return discount * contract.payoff(close, ~hit, hit)
        assert isinstance(contract, European)
        return discount * contract.intrinsic(close)

    decided = isinstance(contract, Barrier) and _by_extreme(contract, model)
    if not (decided or isinstance(contract, Lookback | European)):
        raise NoMethodError(
            f"method {method!r} draws one extreme and the close, which do not decide this "
            "contract's payoff; the default method or 'plain' would work"
        )
    side = getattr(contract, "side", 1)
    return from_sampler(method, samplers.sampler(method, model, schedule, side, truncation), payoff)


def from_sampler(name: str, sampler: Sampler, payoff: Callable[[Array, Array], Array]) -> Estimator:
    """Return the estimator that averages a payoff of a sampler's extreme and close."""

    def draw(stream: Stream, n: int, _: int) -> Sample:
        extreme, close, weight, _variates = sampler.draw(stream, n)
        values = payoff(extreme, close)
        return Sample(values * weight, weight) if isinstance(weight, np.ndarray) else Sample(values)

    return Estimator(name, draw, sampler.block)
