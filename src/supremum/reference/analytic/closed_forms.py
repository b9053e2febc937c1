"""Closed forms for options on a normal or a lognormal variable."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtr

from supremum._checks import finite_array, float_array, usual_errors
from supremum._quadrature import normal_excess
from supremum.processes import Gaussian


@usual_errors
def black_scholes(
    spot: Any, strike: Any, rate: Any, maturity: Any, volatility: Any, sign: Any = 1
) -> Any:
    r"""Return :math:`S \Phi(d_1) - K e^{-rT} \Phi(d_2)` (McLeish, 5.4), or for sign -1 the put.

    All the arguments may be arrays or lists, and are broadcast together. A pandas Series gives a
    Series, and a missing value (NaN) gives a missing price.

    Examples
    --------
    >>> sup.reference.black_scholes(100, [100, 90], 0.05, [1.0, 0.0], 0.2).round(6).tolist()
    [10.450584, 10.0]
    """
    terms = {"spot": spot, "strike": strike, "maturity": maturity, "volatility": volatility}
    spot, strike, maturity, volatility = (_numbers(*term, least=0.0) for term in terms.items())
    present = strike * np.exp(-_numbers("rate", rate) * maturity)
    return black(spot, present, volatility * np.sqrt(maturity), _numbers("sign", sign))


def _numbers(name: str, values: Any, least: float = -math.inf) -> Any:
    """Check an argument. One with labels, or with a mask, keeps them."""
    if values is None:
        raise TypeError(f"{name} must be numbers, not None")
    array = float_array(name, values)
    known = finite_array(name, array[~np.isnan(array)])
    if (known < least).any():
        raise ValueError(f"{name} must not be negative, but holds {known.min()}")
    return values.astype(float) if hasattr(values, "astype") and array.ndim else array


def black(forward: Any, strike: Any, std: Any, sign: Any) -> Any:
    """Return Black's undiscounted price, given the standard deviation of the log."""
    with np.errstate(divide="ignore", invalid="ignore"):
        d1 = np.log(np.divide(forward, strike)) / std + std / 2
    # At the money with no noise, any d1 gives zero. Unlike np.where, these keep a Series.
    d1 = np.fmax(d1, 0.0) + np.fmin(d1, 0.0)
    return sign * (forward * ndtr(sign * d1) - strike * ndtr(sign * (d1 - std)))


def option_on_gaussian(
    process: Gaussian, mean: float, variance: float, strike: float, sign: int
) -> float:
    """Return the expected payoff of a call or put on the state at a normal coordinate."""
    if process.exponent:
        forward = process.state(mean + process.exponent * variance / 2)
        if strike <= 0:
            return max(sign * float(forward - strike), 0.0)
        return float(black(forward, strike, process.exponent * math.sqrt(variance), sign))
    std = process.scale * math.sqrt(variance)
    d = sign * (process.state(mean) - strike) / std
    return float(std * normal_excess(d))
