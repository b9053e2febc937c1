"""Claims whose outcome needs no probability: no volatility, no time left, or already decided."""

import math
from functools import singledispatch

import numpy as np

from supremum.claims import Average, Claim, Close, Corridor, Extreme, Payoff
from supremum.claims.payoffs import vanishes
from supremum.models import Model
from supremum.reference.quadrature import panels
from supremum.schedule import Schedule


def simplify(claim: Claim, model: Model) -> Claim | float:
    """Return the price if it is certain, and otherwise the simplest equivalent claim."""
    simplest = _decided(claim, model)
    if isinstance(simplest, float) or (model.is_random and claim.schedule.horizon > 0):
        return simplest
    return float(_without_noise(simplest, model))


@singledispatch
def _decided(claim: Claim, model: Model) -> Claim | float:
    return claim


@_decided.register
def _close_decided(claim: Close, model: Model) -> Claim | float:
    return 0.0 if model.is_positive and vanishes(claim.payoff, 0, math.inf) else claim


@_decided.register(Extreme)
@_decided.register(Average)
def _put_at_zero(claim: Extreme | Average, model: Model) -> Claim | float:
    is_put = (claim.side if isinstance(claim, Extreme) else claim.sign) < 0
    return 0.0 if model.is_positive and is_put and claim.strike == 0 else claim


@_decided.register
def _corridor_decided(claim: Corridor, model: Model) -> Claim | float:
    schedule = claim.schedule
    if schedule.is_continuous and claim.is_outside(model.spot):
        return _at_maturity(claim.if_left, claim.at_exit, schedule.horizon, model)
    # If nothing is paid on a close in the corridor, and the close is watched, the rest is idle.
    least = 0 if model.is_positive else -math.inf
    ends = claim.levels if schedule.last == schedule.horizon else (least, math.inf)
    idle = all(vanishes(amount, *ends) for amount in (claim.if_stayed, claim.if_left))
    if idle and not claim.at_exit:
        return _at_maturity(claim.if_left, 0.0, schedule.horizon, model)
    nothing = all(vanishes(amount, least, math.inf) for amount in (claim.if_stayed, claim.if_left))
    return 0.0 if nothing and not claim.at_exit else claim


def _at_maturity(amount: Payoff | float, now: float, horizon: float, model: Model) -> Claim | float:
    """Return the claim to an amount at maturity, and to cash now."""
    if not isinstance(amount, Payoff):
        return float(now + (amount and amount * model.discount(horizon)))
    if now:
        later, option = now / model.discount(horizon), amount
        amount = Payoff(lambda close: option(close) + later, option.kinks)
    return _decided(Close(Schedule(horizon, 1), amount), model)


@singledispatch
def _without_noise(claim: Claim, model: Model) -> float:
    """Price along the one possible path, which is monotone."""
    raise NotImplementedError


@_without_noise.register
def _close(claim: Close, model: Model) -> float:
    horizon = claim.schedule.horizon
    return model.discount(horizon) * claim.payoff(model.without_noise(horizon))


@_without_noise.register
def _extreme(claim: Extreme, model: Model) -> float:
    schedule, path = claim.schedule, model.without_noise
    return model.discount(schedule.horizon) * claim.pays(
        path(schedule.last), path(schedule.horizon)
    )


@_without_noise.register
def _average(claim: Average, model: Model) -> float:
    schedule, path = claim.schedule, model.without_noise
    if schedule.is_continuous:
        share, weights = panels(0, 1, 0.125, graded=True)
        states = path(share * schedule.horizon)
        mean = np.exp(weights @ np.log(states)) if claim.geometric else weights @ states
    else:
        mean = claim.mean(path(schedule.dates))
    return model.discount(schedule.horizon) * claim.pays(mean)


@_without_noise.register
def _corridor(claim: Corridor, model: Model) -> float:
    horizon, time = claim.schedule.horizon, _hitting_time(claim, model)
    at_maturity = claim.pays(model.without_noise(horizon), time is None, time is not None)
    at_exit = 0.0 if time is None else claim.at_exit * model.discount(time)
    return model.discount(horizon) * at_maturity + at_exit


def _hitting_time(claim: Corridor, model: Model) -> float | None:
    if not claim.schedule.is_continuous:
        dates = claim.schedule.dates
        hits = dates[claim.is_outside(model.without_noise(dates))]
        return hits[0] if hits.size else None
    close = model.without_noise(claim.schedule.horizon)
    if not claim.is_outside(close):
        return None
    from scipy.optimize import brentq

    barrier = np.clip(close, *claim.levels)
    return float(brentq(lambda t: model.without_noise(t) - barrier, 0, claim.schedule.horizon))
