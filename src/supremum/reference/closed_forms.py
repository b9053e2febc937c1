"""Closed forms for options on a normal or a lognormal variable."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtr

from supremum._checks import finite_array, usual_errors
from supremum.models import Model
from supremum.reference.quadrature import normal_excess


@usual_errors
def black_scholes(
    spot: Any, strike: Any, rate: Any, maturity: Any, volatility: Any, sign: Any = 1
) -> Any:
    r"""Return :math:`S \Phi(d_1) - K e^{-rT} \Phi(d_2)` (McLeish, 5.4), or for sign -1 the put.

    All the arguments may be arrays or lists, and are broadcast together.

    Examples
    --------
    >>> black_scholes(100, [100, 90], 0.05, [1.0, 0.0], 0.2).round(6).tolist()
    [10.450584, 10.0]
    """
    terms = {"spot": spot, "strike": strike, "maturity": maturity, "volatility": volatility}
    spot, strike, maturity, volatility = arrays = [finite_array(*term) for term in terms.items()]
    for name, values in zip(terms, arrays, strict=True):
        if (values < 0).any():
            raise ValueError(f"{name} must not be negative, but holds {values.min()}")
    present = strike * np.exp(-finite_array("rate", rate) * maturity)
    return _black(spot, present, volatility * np.sqrt(maturity), finite_array("sign", sign))


def _black(forward: Any, strike: Any, spread: Any, sign: Any) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        d1 = np.log(np.divide(forward, strike)) / spread + spread / 2
    d1 = np.where(np.isnan(d1), 0.0, d1)  # at the money with no noise, any d1 gives zero
    return sign * (forward * ndtr(sign * d1) - strike * ndtr(sign * (d1 - spread)))


def option_on_gaussian(
    model: Model, mean: float, variance: float, strike: float, sign: int
) -> float:
    """Return the expected payoff of a call or put on the state at a normal coordinate."""
    if model.exponent:
        forward = model.state(mean + model.exponent * variance / 2)
        if strike <= 0:
            return max(sign * float(forward - strike), 0.0)
        return float(_black(forward, strike, model.exponent * math.sqrt(variance), sign))
    spread = model.volatility_at(model.spot) * math.sqrt(variance)
    d = sign * (model.state(mean) - strike) / spread
    return float(spread * normal_excess(d))
