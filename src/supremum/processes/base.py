"""What every process provides, and the general diffusion."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Function = Callable[[Any], Any]  # of a float or an array


@dataclass(frozen=True, eq=False, kw_only=True)
class Process:
    """A model up to a horizon, in a coordinate Y that starts at zero and rises with the state S.

    Attributes
    ----------
    name : str
        What a message calls the model.
    spot : float
        S at time zero.
    is_positive : bool
        Whether S can never be negative.
    is_relative : bool
        Whether a drawdown is a fraction of the peak, as for a share. Otherwise it is in units of S.
    is_random : bool
        Whether it has any volatility. If not, it has no coordinate either.
    interest : callable
        Of times: the integral of the rate.
    discount : callable
        Of times: what 1 then is worth now.
    without_noise : callable
        Of times: S if it had no volatility. Under a Gaussian model or jumps, that is the forward.
    state : callable
        S at a value of Y.
    coordinate : callable
        The inverse of that.
    coordinates : callable
        Y at a lower and an upper barrier. A missing one is infinite in both.
    exponent : float
        The c for which S is ``spot * exp(c Y)``, or 0 if there is none.
    breaks : tuple of float
        The times at which a coefficient changes or a dividend is paid.
    """

    name: str
    spot: float
    is_positive: bool
    is_random: bool
    interest: Function
    discount: Function
    without_noise: Function
    state: Function
    coordinate: Function
    coordinates: Callable[[tuple[float, float]], tuple[float, float]]
    is_relative: bool = False
    exponent: float = 0.0
    breaks: tuple[float, ...] = ()

    @property
    def diffusion(self) -> Any:
        """The process between its jumps and its cash dividends."""
        return self

    def typical_coordinate(self, time: float) -> float:
        """Return the Y whose drift and volatility stand for those of the paths up to a time.

        That is the start, unless the coefficients are singular there.
        """
        return 0.0

    def typical_state(self, time: float) -> float:
        """Return S at that Y. It sets the scale of meshes and tolerances."""
        return float(self.state(y)) if (y := self.typical_coordinate(time)) else self.spot

    def move_over(self, step: float, time: float) -> float:
        """Return by how much S changes if Y rises by a step from there."""
        return float(self.state(self.typical_coordinate(time) + step)) - self.typical_state(time)

    def fall(self, peak: Any, state: Any) -> Any:
        """Return the drawdown from a peak to a state. A price that is already zero has lost all."""
        if not self.is_relative:
            return peak - state
        return (peak - state + (peak == 0)) / (peak + (peak == 0))


@dataclass(frozen=True, eq=False, kw_only=True)
class Lamperti(Process):
    r"""A diffusion whose coefficients do not depend on time: :math:`dY = \alpha(Y) dt + dW`.

    Y is Lamperti's transform of S (Chen and Huang, 2009, equation 3). The functions are those of
    `Model`.
    """

    rate: float
    drift_at: Function
    volatility_at: Function
    alpha: Function
    limits: Callable[[float], tuple[float, float]]

    def typical_std(self, time: float) -> float:
        """Return the standard deviation of S at a time, had it kept its typical volatility."""
        return float(self.volatility_at(self.typical_state(time))) * math.sqrt(time)
