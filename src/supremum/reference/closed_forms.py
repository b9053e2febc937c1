"""Closed forms for options on a normal or a lognormal variable, and for survivors' means."""

import math
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr

from supremum.models import Model
from supremum.reference.quadrature import normal_density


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
    if model.exponent:
        forward = model.state(mean + model.exponent * variance / 2)
        if strike <= 0:
            return max(sign * float(forward - strike), 0.0)
        return float(black_scholes(forward, strike, 0.0, variance, model.exponent, sign))
    spread = model.volatility_at(model.spot) * math.sqrt(variance)
    d = sign * (model.state(mean) - strike) / spread
    return float(spread * (d * ndtr(d) + normal_density(d)))


def mean_above_barrier(model: Model, horizon: float, lower: float) -> float:
    """Return E[S_T | the path stays above `lower`] for Brownian motion or GBM (McLeish, 5.37).

    The survivors' density is the free one less its image in the barrier.
    """
    drift, barrier, root = model.constant_drift or 0.0, model.coordinate(lower), math.sqrt(horizon)
    centres = np.array([0.0, 2 * barrier]) + drift * horizon
    log_size, d = np.array([0.0, 2 * drift * barrier]), (centres - barrier) / root
    log_size -= log_ndtr(d[0])  # keeps the terms finite when survivors are very rare
    mass = np.exp(log_size + log_ndtr(d))
    if model.exponent:
        spread = model.exponent * root
        growth = model.exponent * centres + spread**2 / 2
        total = model.spot * np.exp(log_size + growth + log_ndtr(d + spread))
    else:
        total = model.state(centres) * mass  # the two density terms at the barrier cancel
    return float((total[0] - total[1]) / (mass[0] - mass[1]))
