"""Claims whose outcome needs no probability: no volatility, no time left, or already decided."""

import math
from functools import singledispatch

import numpy as np

from supremum._checks import NoMethodError
from supremum.claims import Average, Claim, Close, Corridor, Extreme, OnPath, Path, Payoff
from supremum.claims.payoffs import vanishes
from supremum.models import Model
from supremum.models.reach import infinity_is_near
from supremum.models.timeline import noiseless_marks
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


@_decided.register
def _extreme_decided(claim: Extreme, model: Model) -> Claim | float:
    schedule = claim.schedule
    is_random = model.is_random and schedule.last > 0 and schedule.is_continuous
    if claim.side > 0 and is_random and infinity_is_near(model, schedule.last):
        raise NoMethodError(
            "model: the price is infinite. The volatility grows faster than the state (as for CEV "
            "with a positive beta), so the chance of reaching a high level L falls only as 1/L, "
            "and the continuous maximum has no mean. On monitoring dates it has one"
        )
    is_void = claim.side < 0 and claim.record == claim.strike == 0
    return 0.0 if model.is_positive and is_void else claim


@_decided.register
def _average_decided(claim: Average, model: Model) -> Claim | float:
    schedule = claim.schedule
    if claim.strike is None:  # an average of the close alone is its own strike
        is_close = schedule.size == claim.share == 1 and schedule.last == schedule.horizon
        return 0.0 if is_close else claim
    if not (model.is_positive and claim.blend(0.0) >= claim.strike):
        return claim
    # The past alone puts the average over the strike, so a call is a forward contract.
    if claim.sign < 0:
        return 0.0
    is_linear = model.is_gaussian and not claim.geometric and model.is_random
    return float(_without_noise(claim, model)) if is_linear else claim


@_decided.register
def _corridor_decided(claim: Corridor, model: Model) -> Claim | float:
    schedule = claim.schedule
    if schedule.is_continuous and not schedule.opens and claim.is_outside(model.spot):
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
    """Price along the one possible path."""
    raise NotImplementedError


@_without_noise.register
def _close(claim: Close, model: Model) -> float:
    horizon = claim.schedule.horizon
    return model.discount(horizon) * claim.payoff(model.without_noise(horizon))


@_without_noise.register
def _extreme(claim: Extreme, model: Model) -> float:
    horizon, (_, states) = claim.schedule.horizon, noiseless_marks(claim.schedule, model)
    extreme = states.max() if claim.side > 0 else states.min()
    return model.discount(horizon) * claim.pays(extreme, model.without_noise(horizon))


@_without_noise.register
def _on_path(claim: OnPath, model: Model) -> float:
    return model.discount(claim.schedule.horizon) * claim.pays(noiseless_path(claim, model))[0]


def noiseless_path(claim: OnPath, model: Model) -> Path:
    """Return the one possible path."""
    schedule, path = claim.schedule, model.without_noise
    states = np.append(noiseless_marks(schedule, model)[1], [model.spot] * claim.with_spot)
    return Path(
        path(np.array([schedule.horizon])),
        lambda side: side * (side * states).max(keepdims=True),
        None if schedule.is_continuous else lambda: path(schedule.dates)[:, None],
    )


@_without_noise.register
def _average(claim: Average, model: Model) -> float:
    horizon, mean = claim.schedule.horizon, noiseless_mean(claim, model)
    return model.discount(horizon) * claim.pays(mean, model.without_noise(horizon))


def noiseless_mean(claim: Average, model: Model) -> float:
    """Return the mean over the schedule of a path with no noise."""
    schedule, path = claim.schedule, model.without_noise
    if schedule.is_continuous:
        breaks = np.array(model.breaks) / (schedule.horizon or 1)
        share, weights = panels(0, 1, 0.125, breaks, graded=True)
        states = path(share * schedule.horizon)
        with np.errstate(divide="ignore"):
            return np.exp(weights @ np.log(states)) if claim.geometric else weights @ states
    return claim.mean(path(schedule.dates))


@_without_noise.register
def _corridor(claim: Corridor, model: Model) -> float:
    horizon, time = claim.schedule.horizon, hitting_time(claim, model)
    at_maturity = claim.pays(model.without_noise(horizon), time is None, time is not None)
    at_exit = 0.0 if time is None else claim.at_exit * model.discount(time)
    return model.discount(horizon) * at_maturity + at_exit


def hitting_time(claim: Corridor, model: Model) -> float | None:
    """Return when a path with no noise leaves the corridor, if it does."""
    schedule = claim.schedule
    times = noiseless_marks(schedule, model)[0] if schedule.is_continuous else schedule.dates
    states = model.without_noise(times)
    if not (outside := claim.is_outside(states)).any():
        return None
    first = int(outside.argmax())
    if first == 0 or not schedule.is_continuous:
        return times[first]
    from scipy.optimize import brentq

    barrier = np.clip(states[first], *claim.levels)
    return float(brentq(lambda t: model.without_noise(t) - barrier, *times[first - 1 : first + 1]))
