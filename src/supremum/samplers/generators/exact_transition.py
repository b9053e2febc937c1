r"""The exact transition of :math:`dR = ((\nu + 1/2) / R - \kappa R) dt + dW`, and of OU.

With :math:`x = R e^{-\kappa t}` and :math:`v = (1 - e^{-2 \kappa t}) / 2 \kappa`, the next
:math:`R^2 / v` is noncentral chi-square. For :math:`\nu \ge 0` it is a shifted normal's square plus
a gamma. Otherwise a Bessel process from x reaches zero at the time :math:`x^2 / 2G`, where G is a
gamma of shape :math:`-\nu`; until then it is a planar one from :math:`\sqrt{x^2 - 2vG}`.

Source: Makarov and Glew (2010) treat the exact simulation of these processes, with absorption.

Limits: the coefficients are constant. A step gives its end and its first touch of zero, but no
other extremum; `beskos_roberts.py` fills in the path.
"""

import math
from typing import NamedTuple

from supremum._jit import inline
from supremum.montecarlo.stream import Stream, gamma, normal


class Coefficients(NamedTuple):
    """The coefficients. If it is not radial, R is an Ornstein-Uhlenbeck process about zero."""

    start: float
    order: float
    reversion: float
    absorbs: bool
    is_radial: bool


@inline
def decay(reversion: float, dt: float) -> tuple[float, float]:
    """Return the factor by which a step shrinks R, and the variance v."""
    x = reversion * dt
    lost = 1.0 - x / 2 * (1.0 - x / 3 * (1.0 - x / 4)) if abs(x) < 1e-3 else -math.expm1(-x) / x
    return 1.0 - x * lost, dt * lost * (1.0 - 0.5 * x * lost)


@inline
def exact_step(
    stream: Stream, sde: Coefficients, r: float, z: float, dt: float, step: tuple[float, float]
) -> tuple[float, float]:
    """Return the next R, given the step's normal and `decay`; and when zero was touched, or -1."""
    shrink, v = step
    x, noise = r * shrink, math.sqrt(v) * z
    if not sde.is_radial:
        return x + noise, -1.0
    if sde.order >= 0.0:
        return math.sqrt((x + noise) ** 2 + 2.0 * v * gamma(stream, sde.order + 0.5)), -1.0
    g = max(gamma(stream, -sde.order), 1e-300)
    left = x * x - 2.0 * v * g
    if left > 0.0:
        return math.sqrt((math.sqrt(left) + noise) ** 2 + v * normal(stream) ** 2), -1.0
    clock = r * r / (2.0 * g)
    bend = 2.0 * sde.reversion * clock
    touched = min(clock * math.log1p(bend) / bend if abs(bend) > 1e-12 else clock, dt)
    return 0.0 if sde.absorbs else math.sqrt(-left / g * gamma(stream, sde.order + 1.0)), touched
