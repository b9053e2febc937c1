"""Sigman's examples in the library's terms. His mu is a log drift, and he does not discount."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

import supremum as sup
from supremum._quadrature import normal_density, panels


def stock(spot: float, log_drift: float, volatility: float) -> sup.GBM:
    return sup.GBM(spot, rate=0.0, volatility=volatility, dividend=-log_drift - volatility**2 / 2)


def portfolio_probability(
    stocks: Sequence[sup.GBM], rho: float, horizon: float, target: float
) -> float:
    """Return P(S_1 + S_2 >= target) by quadrature over the first stock."""
    (first, second), root = stocks, math.sqrt(horizon)
    enough = (first.coordinate(target) - first.constant_drift * horizon) / root
    z, weights = panels(-10, enough, 0.5, graded=True)
    needed = np.maximum(target - first.state(first.constant_drift * horizon + root * z), 1e-300)
    distance = (second.coordinate(needed) - second.constant_drift * horizon) / root - rho * z
    return float(
        weights @ (normal_density(z) * ndtr(-distance / math.sqrt(1 - rho**2))) + ndtr(-enough)
    )
