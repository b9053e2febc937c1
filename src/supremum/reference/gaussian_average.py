"""Averages that are functions of a normal: the mean of a Gaussian coordinate Y.

Under GBM that gives the geometric mean of the prices (McLeish, 5.1); under the other Gaussian
models, the arithmetic one.
"""

import math

import numpy as np
from scipy.special import exprel

from supremum._checks import Array
from supremum.claims import Average
from supremum.models import GBM, Model
from supremum.reference.closed_forms import option_on_gaussian
from supremum.reference.quadrature import panels


def serves(claim: Average, model: Model) -> bool:
    """Return whether the average is the state at the mean of a Gaussian coordinate."""
    return model.linear_drift is not None and claim.geometric == isinstance(model, GBM)


def mean_payment(claim: Average, model: Model) -> float:
    """Return the expected payment."""
    return option_on_gaussian(model, *moments(claim, model), claim.strike, claim.sign)


def moments(claim: Average, model: Model) -> tuple[float, float]:
    """Return the mean and variance of the coordinate of the average, its past included."""
    schedule = claim.schedule
    if schedule.is_continuous:
        mean, variance = _continuous(model, schedule.horizon)
    else:
        growth, shift, spread = model.transitions(schedule.dates)
        influence = _influence(growth) / schedule.size
        mean, variance = float(influence @ shift), float(np.sum((influence * spread) ** 2))
    known = (1 - claim.share) * float(model.coordinate(claim.past))
    return known + claim.share * mean, claim.share**2 * variance


def _influence(growth: Array) -> Array:
    """Return how much a shock at each date adds to the sum of that and all later values."""
    if (growth == 1).all():
        return np.arange(growth.size, 0.0, -1)
    influence = np.ones(growth.size)
    for k in range(growth.size - 2, -1, -1):
        influence[k] += growth[k + 1] * influence[k + 1]
    return influence


def _continuous(model: Model, horizon: float) -> tuple[float, float]:
    intercept, slope = model.linear_drift or (math.nan, math.nan)
    left, weights = panels(0, horizon, horizon / 4, graded=True)
    influence = left * exprel(slope * left) / horizon
    return intercept * float(weights @ influence), float(weights @ influence**2)
