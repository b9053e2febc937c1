"""Closed forms for options on a normal or a lognormal variable, and for survivors' means."""

import math
from typing import Any

import numpy as np
from scipy.special import exprel, log_ndtr, ndtr

from supremum._checks import Array
from supremum.contracts import Asian
from supremum.models import GBM, Model
from supremum.reference.quadrature import normal_density, panels


def black_scholes(
    spot: Any, strike: Any, rate: Any, maturity: float, volatility: Any, sign: int = 1
) -> Any:
    r"""Return :math:`S \Phi(d_1) - K e^{-rT} \Phi(d_2)` (McLeish, 5.4), or for sign -1 the put.

    The arguments may be arrays. The volatility and the maturity must be positive.

    Examples
    --------
    >>> round(float(black_scholes(100, 100, 0.05, 1.0, 0.2)), 6)
    10.450584
    """
    spread, present = volatility * math.sqrt(maturity), strike * np.exp(-rate * maturity)
    with np.errstate(divide="ignore"):
        d1 = np.log(np.divide(spot, present)) / spread + spread / 2
    return sign * (spot * ndtr(sign * d1) - present * ndtr(sign * (d1 - spread)))


def option_on_gaussian(
    model: Model, mean: float, variance: float, strike: float, sign: int
) -> float:
    """Return the expected payoff of a call or put on the state at a normal coordinate."""
    if isinstance(model, GBM):
        forward = model.state(mean + model.volatility * variance / 2)
        return float(black_scholes(forward, strike, 0.0, variance, model.volatility, sign))
    spread = model.volatility_at(model.spot) * math.sqrt(variance)
    d = sign * (model.state(mean) - strike) / spread
    return float(spread * (d * ndtr(d) + normal_density(d)))


def average_of_coordinate(contract: Asian, model: Model) -> tuple[float, float]:
    """Return the mean and variance of the average of a Gaussian coordinate Y over the fixings.

    Under GBM that average gives the geometric mean of the prices (McLeish, 5.1).
    """
    if contract.schedule.is_continuous:
        return _continuous_average(model, contract.maturity)
    growth, shift, spread = model.transitions(contract.schedule.dates)
    influence = _influence(growth) / contract.fixings.size
    return float(influence @ shift), float(np.sum((influence * spread) ** 2))


def _influence(growth: Array) -> Array:
    """Return how much a shock at each date adds to the sum of that and all later values."""
    if (growth == 1).all():
        return np.arange(growth.size, 0.0, -1)
    influence = np.ones(growth.size)
    for k in range(growth.size - 2, -1, -1):
        influence[k] += growth[k + 1] * influence[k + 1]
    return influence


def _continuous_average(model: Model, horizon: float) -> tuple[float, float]:
    intercept, slope = model.linear_drift or (math.nan, math.nan)
    left, weights = panels(0, horizon, horizon / 4, graded=True)
    influence = left * exprel(slope * left) / horizon
    return intercept * float(weights @ influence), float(weights @ influence**2)


def mean_above_barrier(model: Model, horizon: float, lower: float) -> float:
    """Return E[S_T | the path stays above `lower`] for Brownian motion or GBM (McLeish, 5.37).

    The survivors' density is the free one less its image in the barrier.
    """
    drift, barrier, root = model.constant_drift or 0.0, model.coordinate(lower), math.sqrt(horizon)
    centres = np.array([0.0, 2 * barrier]) + drift * horizon
    log_size, d = np.array([0.0, 2 * drift * barrier]), (centres - barrier) / root
    log_size -= log_ndtr(d[0])  # keeps the terms finite when survivors are very rare
    mass = np.exp(log_size + log_ndtr(d))
    if isinstance(model, GBM):
        spread = model.volatility * root
        growth = model.volatility * centres + spread**2 / 2
        total = model.spot * np.exp(log_size + growth + log_ndtr(d + spread))
    else:
        total = model.state(centres) * mass  # the two density terms at the barrier cancel
    return float((total[0] - total[1]) / (mass[0] - mass[1]))
