"""Processes whose coordinate has normal steps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from supremum._checks import Array
from supremum.curve import Curve, response
from supremum.processes.base import Lamperti, Process
from supremum.schedule import increments


@dataclass(frozen=True, eq=False, kw_only=True)
class Gaussian(Process):
    """A process whose coordinate is Gaussian.

    Attributes
    ----------
    transitions : callable
        Of increasing times: g, m and s such that Y moves to ``g Y + m + s Z`` at each.
    has_simple_state : bool
        Whether S is affine or exponential in Y, as the closed forms need.
    scale : float
        The derivative of S with respect to Y, at the spot.
    slope : float
        The derivative of Y's drift with respect to Y, which is negative under mean reversion.
    """

    transitions: Callable[[Array], tuple[Array, Array, Array]]
    scale: float
    has_simple_state: bool = True
    slope: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class PiecewiseBrownian(Gaussian):
    """Brownian motion whose drift and volatility are constant between its `breaks`.

    Its variance need not grow at the rate 1, so a bridge's duration is that variance.
    """


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearDiffusion(Gaussian, Lamperti):
    """An Ornstein-Uhlenbeck process: ``dY = (drift + slope * Y) dt + dW``."""

    drift: float

    def marginals(self, times: Array) -> tuple[Array, Array, Array]:
        """Return the `transitions` from time zero to each of the times."""
        return linear_step(self.drift, self.slope, times)


@dataclass(frozen=True, eq=False, kw_only=True)
class PiecewiseLinearDiffusion(Gaussian):
    """An Ornstein-Uhlenbeck process whose level steps: ``dY = (drift(t) + slope * Y) dt + dW``.

    Attributes
    ----------
    drift : Curve
        It steps at the `breaks`. The slope is never zero.
    pieces : tuple of LinearDiffusion
        The process before each of the `breaks`, and after the last. All have the same coordinate.
    """

    drift: Curve
    pieces: tuple[LinearDiffusion, ...]

    def marginals(self, times: Array) -> tuple[Array, Array, Array]:
        """Return the `transitions` from time zero to each of the times."""
        growth, _, std = linear_step(0.0, self.slope, times)
        return growth, response(self.drift, self.slope, times), std


@dataclass(frozen=True, eq=False, kw_only=True)
class Brownian(LinearDiffusion, PiecewiseBrownian):
    """Brownian motion: ``dY = drift * dt + dW``."""


def linear_step(drift: float, slope: float, dt: Array) -> tuple[Array, Array, Array]:
    """Return g, m and s for steps of a `LinearDiffusion` that have these lengths."""
    if not slope:
        return np.ones(dt.size), drift * dt, np.sqrt(dt)
    std = np.sqrt(dt * exprel(2 * slope * dt))
    return np.exp(slope * dt), drift * dt * exprel(slope * dt), std


def stepped_linear_steps(drift: Curve, slope: float, times: Array) -> tuple[Array, Array, Array]:
    """Return the `transitions` of a `PiecewiseLinearDiffusion`."""
    growth, _, std = linear_step(0.0, slope, increments(times))
    means = response(drift, slope, np.append(0.0, times))
    return growth, means[1:] - growth * means[:-1], std


def variances(volatility: Curve, times: Array) -> Array:
    """Return the integral of the squared volatility over the step to each of the times."""
    squares = Curve(volatility.times, np.square(volatility.values).tolist())
    return increments(squares.integral(times))
