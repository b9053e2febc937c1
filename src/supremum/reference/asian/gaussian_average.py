r"""Averages that are functions of a normal variable: the mean of a Gaussian coordinate Y.

The mean of Y is linear in the independent shocks, :math:`\sum_k c_k (\mu_k + s_k Z_k)`. So it is
normal, with mean :math:`\sum_k c_k \mu_k` and variance :math:`\sum_k c_k^2 s_k^2`, and an option on
the average has Black's or Bachelier's formula.

Under GBM this serves only the geometric average (Kemna and Vorst, 1990; McLeish, 2005, 5.1). Under
the other Gaussian models it serves only the arithmetic one.
"""

from itertools import pairwise

import numpy as np
from scipy.special import exprel

from supremum._checks import Array
from supremum._quadrature import normal_density, panels
from supremum.claims import Average, Payoff
from supremum.claims.overridden import OwnAverage
from supremum.processes import Gaussian, Process
from supremum.reference.analytic.closed_forms import option_on_gaussian
from supremum.schedule import Schedule, increments, with_breaks

_TAIL_STDS = 24  # the integral goes this far, so that a tiny price keeps its relative accuracy


def is_mean_of_coordinate(claim: Average, process: Process) -> bool:
    """Return whether the average is the state at the mean of Y, if Y has Gaussian steps."""
    return claim.geometric == (process.exponent > 0)


def serves(claim: Average, process: Process) -> bool:
    """Return whether the average is the state at the mean of a Gaussian coordinate."""
    is_simple = isinstance(process, Gaussian) and process.has_simple_state and claim.has_usual_mean
    return is_simple and is_mean_of_coordinate(claim, process)


def mean_payment(claim: Average, process: Gaussian) -> float:
    """Return the expected payment. Against the close it is Margrabe's (1978) exchange option."""
    if isinstance(claim, OwnAverage) and claim.payoff:
        return _by_quadrature(claim.payoff, claim, process)
    (mean, close), ((variance, covariance), (_, of_close)) = moments(claim, process)
    if claim.strike is not None:
        return option_on_gaussian(process, mean, variance, claim.strike, claim.sign)
    apart, tilt = variance - 2 * covariance + of_close, process.exponent / 2
    forward = process.state(close + tilt * of_close)
    return option_on_gaussian(process, mean + tilt * (variance - apart), apart, forward, claim.sign)


def _by_quadrature(payoff: Payoff, claim: Average, process: Gaussian) -> float:
    """Return the expectation of any function of the average, by quadrature."""
    means, covariance = moments(claim, process)
    mean, std = means[0], np.sqrt(covariance[0, 0])
    window = (_TAIL_STDS + process.exponent * std) * std
    y, weights = panels(mean - window, mean + window, std, map(process.coordinate, payoff.kinks))
    return float(weights @ (normal_density(y - mean, std**2) * payoff(process.state(y))))


def moments(claim: Average, process: Gaussian) -> tuple[Array, Array]:
    """Return the means and covariances of Y at the average, its past included, and at the close."""
    steps = _continuous if claim.schedule.is_continuous else _on_dates
    on_mean, on_close, shift, variance = steps(process, claim.schedule)
    influence = np.array([claim.share * on_mean, on_close])
    known = (1 - claim.share) * float(process.coordinate(claim.past))
    return influence @ shift + [known, 0.0], (influence * variance) @ influence.T


def _on_dates(process: Gaussian, schedule: Schedule) -> tuple[Array, Array, Array, Array]:
    """Return how much each step adds to the mean and to the close, and its shift and variance."""
    growth, shift, std = process.transitions(schedule.knots)
    on_mean = np.zeros(growth.size)
    on_mean[: schedule.size] = _influence(growth[: schedule.size]) / schedule.size
    return on_mean, np.append(np.cumprod(growth[:0:-1])[::-1], 1.0), shift, std**2


def _influence(growth: Array) -> Array:
    """Return how much a shock at each date adds to the sum of that and all later values."""
    if (growth == 1).all():
        return np.arange(growth.size, 0.0, -1)
    influence = np.ones(growth.size)
    for k in range(growth.size - 2, -1, -1):
        influence[k] += growth[k + 1] * influence[k + 1]
    return influence


def _continuous(process: Gaussian, schedule: Schedule) -> tuple[Array, Array, Array, Array]:
    """Return the same for the instants of a quadrature rule."""
    horizon, slope = schedule.horizon, process.slope
    knots = with_breaks(schedule.knots, process.breaks)
    _, shift, std = process.transitions(knots)
    dt = increments(knots)
    drift, noise = shift / (dt * exprel(slope * dt)), std**2 / (dt * exprel(2 * slope * dt))
    # The rule runs over the time left. Mean reversion makes a thin layer at each end of a window.
    after, until = horizon - schedule.last, horizon - schedule.opens
    parts = pairwise([0, after, until, horizon])
    rules = [panels(low, high, horizon / 4, horizon - knots, graded=True) for low, high in parts]
    left, weights = np.concatenate(rules, axis=1)
    piece = np.searchsorted(knots, horizon - left)
    ahead, wait = np.clip(left - after, 0, schedule.duration), np.maximum(left - until, 0)
    on_mean = np.exp(slope * wait) * ahead * exprel(slope * ahead) / schedule.duration
    return on_mean, np.exp(slope * left), drift[piece] * weights, noise[piece] * weights
