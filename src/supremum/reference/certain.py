"""Contracts whose outcome needs no probability: no volatility, no time left, or already decided."""

import math

import numpy as np

from supremum.contracts import Asian, Contract, European, Knock, Lookback
from supremum.models import Model
from supremum.reference.quadrature import panels


def simplify(contract: Contract, model: Model) -> Contract | float:
    """Return the price if it is certain, and otherwise the simplest equivalent contract."""
    if isinstance(contract, Knock):
        if contract.schedule.is_continuous and contract.is_outside(model.spot):
            return simplify(contract.vanilla, model) if contract.knocks_in else contract.rebate
        lower, upper = contract.corridor
        must_cross = contract.strike >= upper if contract.sign > 0 else contract.strike <= lower
        if must_cross and contract.schedule.last == contract.maturity and not contract.rebate:
            return simplify(contract.vanilla, model) if contract.knocks_in else 0.0
    worthless = model.is_positive and contract.sign < 0 and getattr(contract, "strike", None) == 0
    if worthless and not getattr(contract, "rebate", 0.0):
        return 0.0
    if model.is_random and contract.maturity > 0:
        return contract
    return float(_without_noise(contract, model))


def _without_noise(contract: Contract, model: Model) -> float:
    """Price along the one possible path, which is monotone."""
    schedule, path = contract.schedule, model.without_noise
    close, discount = path(contract.maturity), math.exp(-model.rate * contract.maturity)
    if isinstance(contract, Lookback):
        extreme = max(model.spot, path(schedule.last), key=lambda s: contract.side * s)
        return discount * contract.payoff(extreme, close)
    if isinstance(contract, Asian):
        if not schedule.is_continuous:
            return discount * contract.intrinsic(contract.mean(model.spot, path(schedule.dates)))
        share, weights = panels(0, 1, 0.125, graded=True)
        states = path(share * contract.maturity)
        geometric = contract.average == "geometric"
        mean = np.exp(weights @ np.log(states)) if geometric else weights @ states
        return discount * contract.intrinsic(mean)
    if isinstance(contract, Knock):
        time = _hitting_time(contract, model)
        rebate = 0 if time is None or contract.knocks_in else math.exp(-model.rate * time)
        value = discount * contract.payoff(close, time is None, time is not None)
        return value + contract.rebate * rebate
    assert isinstance(contract, European)
    return discount * contract.intrinsic(close)


def _hitting_time(contract: Knock, model: Model) -> float | None:
    if not contract.schedule.is_continuous:
        dates = contract.schedule.dates
        hits = dates[contract.is_outside(model.without_noise(dates))]
        return hits[0] if hits.size else None
    close = model.without_noise(contract.maturity)
    if not contract.is_outside(close):
        return None
    from scipy.optimize import brentq

    barrier = np.clip(close, *contract.corridor)
    return float(brentq(lambda t: model.without_noise(t) - barrier, 0, contract.maturity))
