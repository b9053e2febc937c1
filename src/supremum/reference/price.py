"""Deterministic prices: by a closed form, by a shared pass, or from the engine's expectations."""

import math
from typing import Any

import numpy as np

from supremum._checks import any_of, require_finite, usual_errors
from supremum.broadcasting import Index, each, shape_of
from supremum.claims import Claim, Payoff
from supremum.claims.overridden import OwnPayoff, refusal
from supremum.claims.probing import probes, values_at
from supremum.contracts.base import Contract, restated, restated_lognormal
from supremum.models import Model
from supremum.processes import Process
from supremum.reference.analytic.lognormal import closed_form, closed_form_under
from supremum.reference.engine import Engine
from supremum.reference.ladder import shared_prices


@usual_errors
def reference_price(contract: Contract, model: Model) -> Any:
    r"""Return :math:`E[e^{-rT} \text{payoff}]` with no randomness.

    Brownian motion and GBM take closed forms, and single integrals of them. Dates, windows,
    curves and cash dividends take a quadrature recursion. Continuous monitoring under other models,
    or of a level that moves, takes collocation or finite differences. Averages take a PDE or a
    transform.

    Parameters
    ----------
    contract : Contract
    model : Model
        Any numeric term of either may be an array.

    Returns
    -------
    float or ndarray
        An array if any term is one. The terms broadcast as in NumPy.

    Raises
    ------
    NoMethodError
        For a `PathPayoff`, some payoffs of a subclass's own, a price that is infinite, or past a
        method's limits.

    Examples
    --------
    >>> round(sup.reference_price(sup.FloatingLookback("put", 1.0), sup.GBM(50, 0.10, 0.40)), 6)
    14.971803
    >>> ladder = sup.European("call", [90, 100, 110], 1.0)
    >>> sup.reference_price(ladder, sup.GBM(100, 0.05, [[0.2], [0.3]])).round(2).tolist()
    [[16.7, 10.45, 6.04], [19.7, 14.23, 10.02]]
    """
    if not (shape := shape_of(contract, model)):
        value = _by_formula(contract, model, shape)
        return value_of(*restated(contract, model)) if math.isnan(value) else value
    with np.errstate(over="ignore", invalid="ignore"):
        prices = _by_formula(contract, model, shape)
    if isinstance(prices, float):
        prices = np.full(shape, prices)
    # Each further method fills in what it can of the elements that are still NaN.
    if any_of(np.isnan(prices)):
        prices = np.where(np.isnan(prices), shared_prices(contract, model), prices)
    if any_of(is_left := np.isnan(prices)):
        prices[is_left] = each(reference_price, contract, model, indices=np.argwhere(is_left))
    return prices


def _by_formula(contract: Contract, model: Model, shape: Index) -> Any:
    """Return the closed form for a contract of ours under plain GBM, and otherwise NaN."""
    restatement = restated_lognormal(contract, model)
    return closed_form(*restatement, shape) if restatement else math.nan


def value_of(claim: Claim, process: Process) -> float:
    """Return the price of a claim."""
    if not math.isnan(value := closed_form_under(claim, process)):
        return value
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        simplest = claim._simplified(process)
        if isinstance(simplest, float):
            value = simplest
        elif any(isinstance(x, OwnPayoff) and x.found_kinks is None for x in vars(claim).values()):
            raise refusal("and the prices at which that jumps or bends are too many, or unknown")
        else:
            value = simplest._value(Engine(process, simplest.schedule))
    require_finite(value)
    # A difference of two solutions may round below zero.
    return 0.0 if value < 0 and _is_never_negative(claim, process) else float(value)


def _is_never_negative(claim: Claim, process: Process) -> bool:
    """Return whether the holder pays on no close that the model can reach."""
    if not (claim.can_be_negative and claim._amounts):
        return not claim.can_be_negative
    closes = probes(process.spot)
    closes = closes[(closes > 0) | (not process.is_positive)]
    return all(
        np.all((values_at(x, closes) if isinstance(x, Payoff) else x) >= 0) for x in claim._amounts
    )
