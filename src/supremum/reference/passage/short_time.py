r"""The density of a passage so early that it is too small for the mesh.

With unit variance, a path that reaches the level b(t) so soon runs almost straight. So

.. math:: f(t) \approx \frac{b - t b'}{\sqrt{2 \pi t^3}}
          \exp\left(-\frac{b^2}{2 t} + \int_0^b \alpha - t \bar\phi\right),

where :math:`\bar\phi` is the mean of :math:`(\alpha^2 + \alpha') / 2` along the line. The first
terms that this leaves out, from the path's wandering about the line, estimate its error.
"""

import numpy as np
from scipy.special import exprel, gammaln

from supremum._checks import Array
from supremum.levels import Level
from supremum.processes import Bessel, Process
from supremum.reference.collocation.dynamics import Coefficients, coordinate_of
from supremum.reference.collocation.elements import lobatto

_DEGREE = 24  # of the polynomial that stands for the drift along the line
_RECENT = 1e-3  # of the time: the step of the differences that give the level's slope and curvature
_EARLY = 10.0  # the least b^2 / 2t at which the formula is tried


def early_logpdf(
    process: Process, terms: Coefficients, levels: tuple[Level, Level], t: Array, side: int
) -> tuple[Array, Array]:
    """Return the log density on one side, and an estimate of its error, which may be infinite."""
    if side < 0 and isinstance(process, Bessel) and levels[0].given == 0:
        return _ruin(process, levels[1], t)
    nodes, level, clock = lobatto(_DEGREE), levels[side > 0], terms.variance * t
    b, before, earlier = (
        side * coordinate_of(process, level(t * (1 - k * _RECENT))) for k in range(3)
    )
    is_real = np.isfinite(b + before + earlier) & (b > 0)
    b = np.where(is_real, b, 1e-9)
    lead = b - (3 * b - 4 * before + earlier) / (2 * _RECENT)  # b - t b'
    bend = (b - 2 * before + earlier) / _RECENT**2  # t^2 b''
    x, weights, slope = nodes.points, nodes.integral[-1], nodes.derivative.T
    alpha = side * terms.alpha(side * b[:, None] * x) / terms.variance
    phi = (alpha**2 + alpha @ slope / b[:, None]) / 2
    mean = phi @ weights
    log = np.log(terms.variance * lead / np.sqrt(2 * np.pi * clock**3)) - b**2 / (2 * clock)
    log += b * (alpha @ weights) - clock * mean
    # The variance of the integral of phi, its curvature, and the level's repulsion of the path.
    variance = (phi - mean[:, None]) ** 2 @ weights * clock**3 / (2 * b**2)
    curvature = -((phi @ slope @ slope) * x * (1 - x)) @ weights * clock**2 / (2 * b**2)
    repulsion = (phi[:, -1] - mean) * clock**2 / (b * lead)
    error = variance + np.abs(curvature) + np.abs(repulsion) + np.abs(bend) * clock / lead**3
    share = x[1:-1]  # the line must stay clear of its own level until the end
    gaps = side * coordinate_of(process, level(np.outer(t, share))) - np.outer(b, share)
    is_real &= (gaps > np.outer(np.minimum(b, lead), 1 - share) / 2).all(axis=1)
    is_real &= (b**2 > 2 * _EARLY * clock) & np.isfinite(log + error)
    error += _other_first(process, levels[side < 0], t, side * b, clock)
    return log + variance + curvature + repulsion, np.where(is_real, error, np.inf)


def _other_first(process: Process, other: Level, t: Array, end: Array, clock: Array) -> Array:
    """Return about the probability that a bridge to this end meets the other level on its way."""
    share = lobatto(_DEGREE).points[:-1]
    gaps = np.outer(end, share) - coordinate_of(process, other(np.outer(t, share)))
    gaps = np.maximum(np.sign(end)[:, None] * gaps, 0)
    exponents = gaps**2 / (2 * clock[:, None] * share * (1 - share))
    return np.exp(
        -np.minimum(exponents.min(axis=1), 2 * gaps[:, 0] * (gaps[:, 0] + abs(end)) / clock)
    )


def _ruin(process: Bessel, upper: Level, t: Array) -> tuple[Array, Array]:
    """Return the same at zero, from the derivative of `Radial.probability_of_end`."""
    start, order, pull = process.radial[:3]
    stretch = 2 * pull * t
    log_clock = np.log(t * exprel(-np.abs(stretch))) + np.maximum(stretch, 0)
    log_z = np.log(start**2 / 2) - log_clock
    log = -order * log_z - np.exp(log_z) - gammaln(-order) + stretch - log_clock
    if upper.is_missing:
        return log, np.zeros(t.size)
    error = _other_first(process, upper, t, np.full(t.size, -start), t)
    return log, np.where(np.exp(log_z) > _EARLY, error, np.inf)
