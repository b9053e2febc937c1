"""Processes whose coordinate has normal steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from supremum._checks import Array
from supremum.processes.base import Lamperti, Process


@dataclass(frozen=True, eq=False, kw_only=True)
class Gaussian(Process):
    """A process whose coordinate is Gaussian.

    Attributes
    ----------
    transitions : callable
        Of increasing times: g, m and s such that Y moves to ``g Y + m + s Z`` at each.
    has_simple_state : bool
        Whether S is affine or exponential in Y, as the closed forms need.
    """

    transitions: Callable[[Array], tuple[Array, Array, Array]]
    has_simple_state: bool = True


@dataclass(frozen=True, eq=False, kw_only=True)
class PiecewiseBrownian(Gaussian):
    """Brownian motion whose drift and volatility are constant between its `breaks`.

    Its variance need not grow at the rate 1, so a bridge's duration is that variance.
    """


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearDiffusion(Gaussian, Lamperti):
    """An Ornstein-Uhlenbeck process: ``dY = (drift + slope * Y) dt + dW``."""

    drift: float
    slope: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Brownian(LinearDiffusion, PiecewiseBrownian):
    """Brownian motion: ``dY = drift * dt + dW``."""


def linear_step(drift: float, slope: float, dt: Array) -> tuple[Array, Array, Array]:
    """Return g, m and s for steps of a `LinearDiffusion` that have these lengths."""
    if not slope:
        return np.ones(dt.size), drift * dt, np.sqrt(dt)
    std = np.sqrt(dt * exprel(2 * slope * dt))
    return np.exp(slope * dt), drift * dt * exprel(slope * dt), std
