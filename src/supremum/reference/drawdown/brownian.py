r"""The maximum drawdown D of Brownian motion with drift m, over unit time with unit variance.

The drawdown first reaches h at a time whose Laplace transform is (Taylor, 1975)

.. math:: L(s) = \gamma e^{-mh} / (\gamma \cosh \gamma h - m \sinh \gamma h),

where :math:`\gamma^2 = m^2 + 2s`. It is inverted on Talbot's contour, with the parameters of
Trefethen, Weideman and Schmelzer (2006). For a large h, the first term of its series in
:math:`e^{-2 \gamma h}` is enough, and has a closed inverse. Probabilities err by about 1e-12, and
both tails keep their leading digits until they underflow.
"""

import math
from typing import Any

import numpy as np
from scipy.special import erfcx, log_ndtr

from supremum._checks import Array

_DEEP = 2.77  # from this h on, the series' second term is below the inversion's error
_RARE = 1e-3  # below this P(D <= h), the contour is moved to keep the relative error small
_BISECTIONS = 60  # which find the first pole to rounding
_TINY = 1e-300  # stands for a factor that rounding has lost, where the probability underflows
_NODES = 14  # on the upper half of the contour; with more, rounding outweighs the gain

_ANGLES = (np.arange(_NODES) + 0.5) * math.pi / _NODES
_COT = 1 / np.tan(0.6407 * _ANGLES)
_CONTOUR = 2 * _NODES * (0.5017 * _ANGLES * _COT - 0.6122 + 0.2645j * _ANGLES)
_WEIGHTS = 2 * np.exp(_CONTOUR) * (0.5017 * (_COT - 0.6407 * _ANGLES * (1 + _COT**2)) + 0.2645j)


def log_probabilities(depth: Any, drift: Any) -> Array:
    """Return the logs of P(D <= h), P(D > h) and the density, along a new first axis."""
    h, m = np.broadcast_arrays(depth, drift)
    out = np.zeros((3, *h.shape))
    out[::2] = -math.inf
    for is_used, method in (h >= _DEEP, _first_image), ((h > 0) & (h < _DEEP), _inverted):
        if is_used.any():
            out[:, is_used] = method(h[is_used], m[is_used])
    return out


def _first_image(h: Array, m: Array) -> Array:
    z = m - h
    hazard = math.sqrt(2 / math.pi) / erfcx(-z / math.sqrt(2))
    excess, common = np.maximum(z + hazard, 0), log_ndtr(z) - 2 * m * h
    image, stayed = common + np.log(3 + 2 * m * excess), log_ndtr(m + h)
    within = stayed + np.log1p(-np.exp(np.minimum(image - stayed, 0)))
    density = common + np.log(4 * np.maximum(hazard + m * (2 + m * excess), _TINY))
    return np.array([within, np.minimum(np.logaddexp(log_ndtr(-m - h), image), 0), density])


def _terms(s: Any, h: Array, m: Array) -> tuple[Any, Any, Any]:
    """Return gamma, gamma + m, and L's denominator over exp(gamma h) / 2, without cancellation."""
    gamma = np.sqrt(m * m + 2 * s + 0j)
    large = gamma + np.abs(m)
    plus, minus = np.where(m > 0, large, 2 * s / large), np.where(m > 0, 2 * s / large, large)
    return gamma, plus, minus + plus * np.exp(-2 * gamma * h)


def _talbot(h: Array, m: Array, decay: Any) -> Array:
    """Return the three logs, from a contour moved left by `decay`. The second needs it unmoved."""
    s = _CONTOUR[:, None] - decay
    gamma, plus, denominator = _terms(s, h, m)
    passage = 2 * gamma * np.exp(-plus * h) / denominator
    density = -2 * passage * np.expm1(-2 * gamma * h) / denominator
    found = (_WEIGHTS @ np.array([(1 - passage) / s, passage / s, density])).imag
    return np.log(np.fmax(found, _TINY)) - decay


def _decay(h: Array, m: Array) -> Array:
    """Return the rate at which P(D <= h) finally falls with time: minus the first pole of L."""
    low, high = np.zeros(h.size), (m * m + (math.pi / h) ** 2) / 2
    for _ in range(_BISECTIONS):
        gamma, _, denominator = _terms(-(middle := (low + high) / 2), h, m)
        is_past = (denominator * np.exp(1j * gamma.imag * h) / gamma).real < 0
        low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    return low


def _inverted(h: Array, m: Array) -> Array:
    logs = _talbot(h, m, 0.0)
    if (is_rare := logs[0] < math.log(_RARE)).any():
        h, m = h[is_rare], m[is_rare]
        logs[:, is_rare] = _talbot(h, m, _decay(h, m))
    smaller, places = logs[:2].min(axis=0), np.arange(is_rare.size)
    is_low = is_rare | (logs[0] < logs[1])
    logs[is_low.astype(int), places] = np.log1p(-np.exp(np.where(is_rare, logs[0], smaller)))
    return logs
