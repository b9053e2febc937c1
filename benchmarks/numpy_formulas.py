"""What an informed user would write for closed forms on arrays, with NumPy and SciPy."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtr

from jobs import MERTON, STOCK

DISCOUNT, CARRY = math.exp(-STOCK.rate), STOCK.rate - STOCK.dividend
_MEAN_JUMP = math.expm1(MERTON.jump_mean + MERTON.jump_volatility**2 / 2)
MERTON_DRIFT = CARRY - MERTON.volatility**2 / 2 - MERTON.jump_rate * _MEAN_JUMP


def log_level(level: float) -> float:
    return math.log(level / STOCK.spot) if level else -math.inf


def step(
    dates: int, volatility: float = STOCK.volatility, carry: float = CARRY
) -> tuple[float, float]:
    """Return the mean and the standard deviation of the log price's step."""
    return (carry - volatility**2 / 2) / dates, volatility / math.sqrt(dates)


def density(x: np.ndarray, spread: float) -> np.ndarray:
    """Return the normal density, floored so that products of it are never slow subnormals."""
    exponent = np.maximum(x * x * (-0.5 / spread**2), -75.0)
    return np.exp(exponent) * (1 / (spread * math.sqrt(2 * math.pi)))


def call_between(mean: Any, spread: float, strike: Any, low: float, high: float) -> np.ndarray:
    """Return the mean of a call's payoff on a normal log return that lies between two bounds."""
    low = np.maximum(low, np.log(strike / STOCK.spot))
    forward, a = STOCK.spot * np.exp(mean + spread**2 / 2), (mean - low) / spread
    value = forward * ndtr(a + spread) - strike * ndtr(a)
    if high < math.inf:
        b = (mean - np.maximum(high, low)) / spread
        value -= forward * ndtr(b + spread) - strike * ndtr(b)
    return value


def down_and_out(spot: Any, strike: Any, volatility: Any, barrier: float) -> np.ndarray:
    """Merton's formula: a call less its image in the barrier, which is below the strike."""

    def call(spot: Any) -> np.ndarray:
        d = (np.log(spot / strike) + CARRY) / volatility + volatility / 2
        shares = spot * math.exp(-STOCK.dividend)
        return shares * ndtr(d) - strike * DISCOUNT * ndtr(d - volatility)

    weight = (barrier / spot) ** (2 * CARRY / volatility**2 - 1)
    return call(spot) - weight * call(barrier**2 / spot)
