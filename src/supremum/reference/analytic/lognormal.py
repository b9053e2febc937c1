"""Which closed form prices a claim under GBM with constant parameters.

A claim and its market may hold arrays, which broadcast to a given shape. A price is NaN if the
claim has no closed form, or if the formula declines it; the general methods then take over.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import any_of
from supremum.broadcasting import Index
from supremum.claims import Average, Claim, Close, Corridor, Extreme, Vanilla
from supremum.processes import Brownian, Process
from supremum.reference.analytic.images import holding_of
from supremum.reference.analytic.kernels import DOUBLE_BARRIER, LOOKBACK, PASSAGE, SINGLE_BARRIER
from supremum.schedule import Schedule, increments

Market = tuple[Any, Any, Any, Any]  # the spot, the rate, the cost of carry and the volatility


def closed_form(claim: Claim, market: Market, shape: Index = ()) -> Any:
    """Return a claim's price, or NaN. A subclass of a claim may pay anything, and so has none."""
    formula = _FORMULAS.get(type(claim))
    return formula(claim, (*market, claim.schedule.horizon), shape) if formula else math.nan


def closed_form_under(claim: Claim, process: Process) -> float:
    """Return the same for any process, which may be GBM under another name."""
    if not (isinstance(process, Brownian) and (volatility := process.exponent) > 0):
        return math.nan
    carry, horizon = float(process.drift_at(1.0)), claim.schedule.horizon
    value = closed_form(claim, (process.spot, process.rate, carry, volatility))
    # A user's model may discount in its own way, or give a drift that only its coordinate obeys.
    is_plain = math.isclose(carry / volatility - volatility / 2, process.drift, rel_tol=1e-13)
    if math.isnan(value) or not is_plain:
        return math.nan
    return value if process.discount(horizon) == math.exp(-process.rate * horizon) else math.nan


def _european(claim: Close, terms: tuple[Any, ...], shape: Index) -> Any:
    if (holding := holding_of(claim.payoff)) is None:
        return math.nan
    return SINGLE_BARRIER.at((*terms, -math.inf, math.inf, *holding, 0.0), shape)


def _corridor(claim: Corridor, terms: tuple[Any, ...], shape: Index) -> Any:
    if not claim.schedule.is_unbroken:
        return math.nan
    lower, upper, parts = claim.lower, claim.upper, []
    is_double = any_of(upper < math.inf) and any_of(lower > 0)
    formula, terms = DOUBLE_BARRIER if is_double else SINGLE_BARRIER, (*terms, lower, upper)
    for if_hit, amount in (0.0, claim.if_stayed), (1.0, claim.if_left):
        if type(amount) is not float or amount:
            if (holding := holding_of(amount)) is None:
                return math.nan
            parts.append(formula.at((*terms, *holding, if_hit), shape))
    if any_of(claim.at_exit != 0):
        parts.append(claim.at_exit * PASSAGE.at(terms, shape))
    return sum(parts[1:], parts[0]) if parts else 0.0


def _lookback(claim: Extreme, terms: tuple[Any, ...], shape: Index) -> Any:
    if not claim.schedule.is_unbroken:
        return math.nan
    strike = (0.0, 1.0) if claim.strike is None else (claim.strike, 0.0)
    return LOOKBACK.at((*terms, claim.side, claim.record, *strike), shape)


def _geometric_asian(claim: Average, terms: tuple[Any, ...], shape: Index) -> Any:
    """Price it as a European on a lognormal average (Kemna and Vorst, 1990), on dates too."""
    schedule, share = claim.schedule, claim.share
    if not claim.geometric or claim.strike is None or any_of(claim.past <= 0):
        return math.nan
    if schedule.uneven is not None and not shape:  # `gaussian_average` serves one price
        return math.nan
    spot, rate, carry, volatility, time = terms
    mean, variance = _moments_of_mean(schedule)
    drift = (carry - volatility * volatility / 2) * share * mean
    volatility = volatility * share * math.sqrt(variance)
    start, carry = spot**share * claim.past ** (1 - share), drift + volatility * volatility / 2
    option = Close(schedule, Vanilla(claim.sign, claim.strike))
    return _european(option, (start, rate, carry, volatility, time), shape)


def _moments_of_mean(schedule: Schedule) -> tuple[float, float]:
    """Return the mean and the variance of the average of t + W(t), each over the horizon."""
    if schedule.window:
        opens, duration = schedule.opens / schedule.horizon, schedule.duration / schedule.horizon
        return opens + duration / 2, opens + duration / 3
    if schedule.uneven is not None:
        steps = increments(schedule.uneven) / schedule.horizon
        ahead = 1 - np.arange(schedule.size) / schedule.size
        return float(steps @ ahead), float(steps @ ahead**2)
    step = 1 / schedule.size if schedule.size else 0.0
    return (1 + step) / 2, (1 + step) * (2 + step) / 6


_FORMULAS: dict[type, Any] = {
    Close: _european,
    Corridor: _corridor,
    Extreme: _lookback,
    Average: _geometric_asian,
}
