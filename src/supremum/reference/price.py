"""Deterministic prices: which solver serves a model, and how each contract follows from it."""

import math

import numpy as np

from supremum._checks import NoMethodError, instance, require_finite
from supremum.contracts import Asian, Contract, European, FloatingLookback, Knock, Lookback
from supremum.models import GBM, Model
from supremum.reference.asian_pde import continuous_arithmetic_asian
from supremum.reference.certain import simplify
from supremum.reference.closed_forms import average_of_coordinate, option_on_gaussian
from supremum.reference.integrals import Integrals
from supremum.reference.pde import FiniteDifferences
from supremum.reference.recursion import Recursion, arithmetic_asian
from supremum.reference.solver import EVERYWHERE, Solver
from supremum.schedule import Schedule

_WIDEST = 21  # deviations of the log price; further, the paths that matter underflow


def reference_price(contract: Contract, model: Model) -> float:
    r"""Return :math:`E[e^{-rT} \text{payoff}]` with no randomness.

    Brownian motion and GBM take closed-form laws and single integrals of them; Gaussian models on
    discrete dates take Spitzer's identity or a quadrature recursion; other diffusions and the
    continuous arithmetic average take a PDE.

    Parameters
    ----------
    contract : Contract
    model : Model

    Returns
    -------
    float

    Raises
    ------
    NoMethodError
        For an Asian option under CIR, CEV or `Diffusion`, or past a method's limits.

    Examples
    --------
    >>> from supremum import GBM, FloatingLookback
    >>> round(reference_price(FloatingLookback("put", 1.0), GBM(50, 0.10, 0.40)), 6)
    14.971803
    """
    instance("contract", contract, Contract)
    contract.check_against(model)
    with np.errstate(over="ignore", invalid="ignore"):
        simplest = simplify(contract, model)
        value = simplest if isinstance(simplest, float) else _price(simplest, model)
    require_finite(value)
    return max(float(value), 0.0)  # a difference of two solutions may round below zero


def solver(model: Model, schedule: Schedule) -> Solver:
    """Return the most accurate solver that applies."""
    if schedule.is_continuous and model.constant_drift is not None:
        return Integrals(model, schedule)
    if not schedule.is_continuous and model.linear_drift is not None:
        return Recursion(model, schedule)
    return FiniteDifferences(model, schedule)


def _price(contract: Contract, model: Model) -> float:
    discount = math.exp(-model.rate * contract.maturity)
    if isinstance(contract, European):
        return discount * _european(contract, model)
    if isinstance(model, GBM) and model.volatility**2 * contract.maturity > _WIDEST**2:
        raise NoMethodError(f"volatility times the root of maturity is over {_WIDEST}, the limit")
    if isinstance(contract, Asian):
        return discount * _asian(contract, model)
    method = solver(model, contract.schedule)
    if isinstance(contract, Lookback):
        record = contract.record(model.spot)
        close = _mean_close(contract, model) if isinstance(contract, FloatingLookback) else 0.0
        return discount * (contract.payoff(record, close) + method.excess(contract.side, record))
    assert isinstance(contract, Knock)
    out = method.surviving(contract.intrinsic, contract.strike, contract.corridor)
    if contract.knocks_in:
        rebate = contract.rebate and contract.rebate * (1 - method.hit(contract.corridor))
        return discount * (_european(contract.vanilla, model) - out + rebate)
    rebate = contract.rebate and contract.rebate * method.hit(contract.corridor, model.rate)
    return discount * out + rebate


def _european(contract: European, model: Model) -> float:
    if model.linear_drift is None:
        method = FiniteDifferences(model, Schedule(contract.maturity))
        return method.surviving(contract.intrinsic, contract.strike, EVERYWHERE)
    _, mean, spread = model.transitions(contract.schedule.dates)
    return option_on_gaussian(model, mean[0], spread[0] ** 2, contract.strike, contract.sign)


def _mean_close(contract: Contract, model: Model) -> float:
    if model.linear_drift is not None:
        return float(model.without_noise(contract.maturity))
    method = FiniteDifferences(model, Schedule(contract.maturity))
    return model.spot + method.surviving(lambda s: s - model.spot, model.spot, EVERYWHERE)


def _asian(contract: Asian, model: Model) -> float:
    if model.linear_drift is None:
        raise NoMethodError(
            f"model: an Asian option under {type(model).__name__} has no reference price; "
            "`price` simulates one on discrete dates, unless paths can come near a boundary"
        )
    if isinstance(model, GBM) and contract.average == "arithmetic":
        continuous = contract.schedule.is_continuous
        return (continuous_arithmetic_asian if continuous else arithmetic_asian)(contract, model)
    mean, variance = average_of_coordinate(contract, model)
    return option_on_gaussian(model, mean, variance, contract.strike, contract.sign)
