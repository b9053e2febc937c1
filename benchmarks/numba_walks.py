"""What an informed user would compile for a simulation on dates: a plain walk, and a control.

Each function returns a price and its standard error. Calls are struck at the spot, and the variable
x is the logarithm of the price over the spot.
"""

import math

import numpy as np
from numba import njit
from scipy.special import ndtr

from jobs import MERTON, STOCK
from numpy_formulas import CARRY, DISCOUNT, MERTON_DRIFT, log_level, step

Result = tuple[float, float]

_SHIFT = 0.5826  # Broadie, Glasserman and Kou's continuity correction, in standard deviations
_FAR = 10.0  # stands for a missing barrier, as fast math allows no infinity
# Numba compiles plain numbers in as constants, but cannot read a model.
_DRIFT, _VOLATILITY = step(1)
_DIFFUSION, _JUMP_RATE = MERTON.volatility, MERTON.jump_rate
_JUMP_MEAN, _JUMP_SPREAD = MERTON.jump_mean, MERTON.jump_volatility

compiled = njit(fastmath=True)


def generator(seed: int) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(seed))  # NumPy's fastest


def _price(known: float, total: float, squares: float, n: int) -> Result:
    """Add a sample's mean to the control's known mean, and convert to today's money."""
    scale, mean = DISCOUNT * STOCK.spot, total / n
    return scale * (known + mean), scale * math.sqrt((squares / n - mean**2) / n)


@compiled
def _call_above(level: float, mean: float, variance: float) -> float:
    """Return E[exp(X) - 1; X > level] for a normal X."""
    width, shares = math.sqrt(2 * variance), math.exp(mean + variance / 2)
    z = (level - mean) / width
    return (shares * math.erfc(z - width / 2) - math.erfc(z)) / 2


@compiled
def _by_images(x: float, left: float, low: float, high: float, gap: float) -> float:
    """Return the call's value with continuous barriers, each moved outward by a gap.

    Every image is a martingale that ends at zero between the barriers, so leaving out the far ones
    adds variance and no bias.
    """
    variance, total = _VOLATILITY**2 * max(left, 1e-14), 0.0
    mirror = high + gap if high < _FAR else low - gap
    repeats = 1 if low > -_FAR and high < _FAR else 0
    for k in range(-repeats, repeats + 1):
        for sign, source in (1.0, x), (-1.0, 2 * mirror - x):
            image = source + 2 * k * (high - low + 2 * gap)
            mean = image + _DRIFT * left
            value = _call_above(max(low, 0.0), mean, variance)
            if high < _FAR:
                value -= _call_above(high, mean, variance)
            total += sign * math.exp(_DRIFT * (image - x) / _VOLATILITY**2) * value
    return total


@compiled
def _knock_out(rng: np.random.Generator, n: int, dates: int, low: float, high: float) -> tuple:
    shift, spread = _DRIFT / dates, _VOLATILITY / math.sqrt(dates)
    total = squares = 0.0
    for _ in range(n):
        x = 0.0
        for date in range(1, dates + 1):
            x += shift + spread * rng.standard_normal()
            if x <= low or x >= high:
                lost = _by_images(x, 1 - date / dates, low, high, _SHIFT * spread)
                total, squares = total - lost, squares + lost * lost
                break
    return _by_images(0.0, 1.0, low, high, _SHIFT * spread), total, squares


def knock_out(lower: float, upper: float, dates: int, n: int, seed: int) -> Result:
    """The continuous price is a martingale: take its value now, less its value at the knock-out."""
    low, high = max(log_level(lower), -_FAR), min(log_level(upper), _FAR)
    return _price(*_knock_out(generator(seed), n, dates, low, high), n)


@compiled
def _merton_call(x: float, left: float) -> float:
    """Sum Merton's series over the number of jumps."""
    total, jumps, probability = 0.0, 0, math.exp(-_JUMP_RATE * left)
    while probability > 1e-10:
        mean = x + MERTON_DRIFT * left + jumps * _JUMP_MEAN
        variance = _DIFFUSION**2 * max(left, 1e-14) + jumps * _JUMP_SPREAD**2
        total += probability * _call_above(0.0, mean, variance)
        jumps += 1
        probability *= _JUMP_RATE * left / jumps
    return total


@compiled
def _merton_down_and_out(rng: np.random.Generator, n: int, dates: int, low: float) -> tuple:
    shift, spread, wait = MERTON_DRIFT / dates, _DIFFUSION / math.sqrt(dates), dates / _JUMP_RATE
    total = squares = 0.0
    for _ in range(n):
        x, next_jump = 0.0, wait * rng.standard_exponential()
        for date in range(1, dates + 1):
            x += shift + spread * rng.standard_normal()
            while next_jump < date:
                x += _JUMP_MEAN + _JUMP_SPREAD * rng.standard_normal()
                next_jump += wait * rng.standard_exponential()
            if x <= low:
                lost = _merton_call(x, 1 - date / dates)
                total, squares = total - lost, squares + lost * lost
                break
    return _merton_call(0.0, 1.0), total, squares


def merton_down_and_out(lower: float, dates: int, n: int, seed: int) -> Result:
    """Likewise, with the European call as the martingale."""
    return _price(*_merton_down_and_out(generator(seed), n, dates, log_level(lower)), n)


@compiled
def _lookback(rng: np.random.Generator, n: int, dates: int, weight: float) -> tuple:
    shift, spread = _DRIFT / dates, _VOLATILITY / math.sqrt(dates)
    x, total, squares = np.zeros(dates + 1), 0.0, 0.0
    for _ in range(n):
        on_dates = 0.0
        for k in range(dates):
            x[k + 1] = x[k] + shift + spread * rng.standard_normal()
            on_dates = max(on_dates, x[k + 1])
        between = on_dates
        for k in range(dates):
            # Any other bridge passes the maximum with a probability under exp(-24).
            if (on_dates - x[k]) * (on_dates - x[k + 1]) < 12 * spread**2:
                square = (x[k + 1] - x[k]) ** 2 + 2 * spread**2 * rng.standard_exponential()
                between = max(between, (x[k] + x[k + 1] + math.sqrt(square)) / 2)
        excess = math.exp(on_dates) - weight * math.exp(between)
        total, squares = total + excess, squares + excess * excess
    return total, squares


def lookback(dates: int, n: int, seed: int) -> Result:
    """A floating put, with the same path's continuous maximum as the control."""
    weight = math.exp(-_SHIFT * step(dates)[1])
    d, ratio = CARRY / _VOLATILITY + _VOLATILITY / 2, _VOLATILITY**2 / (2 * CARRY)
    maximum = math.exp(CARRY) * (1 + ratio) * ndtr(d) + (1 - ratio) * ndtr(_VOLATILITY - d)
    known = weight * maximum - math.exp(CARRY)
    return _price(known, *_lookback(generator(seed), n, dates, weight), n)
