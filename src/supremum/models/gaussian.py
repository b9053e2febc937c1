"""Models whose unit-volatility coordinate is a Gaussian process."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, positive
from supremum._jit import kernel
from supremum.models.base import Model
from supremum.montecarlo.elementary import exp
from supremum.terms import default

_WORTH_A_KERNEL = 4096  # values; it makes one pass over them where NumPy makes three


class _Additive(Model):
    """A model with constant volatility, whose coordinate is only a change of scale."""

    volatility: float

    def volatility_at(self, s: Any) -> Any:
        return self.volatility + 0 * s

    def state(self, y: Any) -> Any:
        return self.spot + self.volatility * y

    def coordinate(self, s: Any) -> Any:
        return (s - self.spot) / self.volatility


@dataclass(frozen=True)
class BrownianMotion(_Additive):
    r"""Brownian motion with drift, :math:`dS = \mu dt + \sigma dW` (Sigman, section 1.1).

    Parameters
    ----------
    start, drift, volatility : float
        :math:`S_0`, :math:`\mu` and :math:`\sigma`.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> BrownianMotion(start=1.0, drift=0.5, volatility=2.0).constant_drift
    0.25
    """

    start: float = default("start")
    drift: float = default("drift")
    volatility: float = 1.0
    rate: float = default("rate")

    def __post_init__(self) -> None:
        self._check_terms()
        object.__setattr__(self, "spot", self.start)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return self.drift + 0 * s

    @property
    def linear_drift(self) -> tuple[float, float]:
        """Intercept and slope of alpha."""
        return self.drift / self.volatility, 0.0


@dataclass(frozen=True)
class OrnsteinUhlenbeck(_Additive):
    r"""Mean reversion, :math:`dS = a (b - S) dt + \sigma dW` (Chen and Huang, section 5.2).

    Parameters
    ----------
    spot, speed, level, volatility : float
        :math:`S_0`, :math:`a`, :math:`b` and :math:`\sigma`.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> OrnsteinUhlenbeck(spot=0.0, speed=2.0, level=1.0, volatility=0.5).linear_drift
    (4.0, -2.0)
    """

    spot: float
    speed: float
    level: float
    volatility: float
    rate: float = default("rate")

    def __post_init__(self) -> None:
        self._check_terms()

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return self.speed * (self.level - s)

    @property
    def linear_drift(self) -> tuple[float, float]:
        """Intercept and slope of alpha."""
        return self.drift_at(self.spot) / self.volatility, -self.speed


@dataclass(frozen=True)
class GBM(Model):
    r"""Geometric Brownian motion, :math:`dS = (r - q) S dt + \sigma S dW` (Sigman, section 1.2).

    Parameters
    ----------
    spot, rate, volatility, dividend : float
        :math:`S_0`, :math:`r`, :math:`\sigma` and :math:`q`. Rates compound continuously.

    Examples
    --------
    >>> round(GBM(spot=50, rate=0.10, volatility=0.40).constant_drift, 12)
    0.05
    """

    spot: float
    rate: float
    volatility: float
    dividend: float = default("dividend")
    is_positive = True

    def __post_init__(self) -> None:
        self._check_terms(spot=positive)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return (self.rate - self.dividend) * s

    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S."""
        return self.volatility * s

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        if np.size(y) >= _WORTH_A_KERNEL:
            flat = np.ravel(y).astype(float, copy=False)
            return _scaled_exp(self.spot, self.volatility, flat).reshape(np.shape(y))
        return self.spot * np.exp(self.volatility * y)

    def coordinate(self, s: Any) -> Any:
        """Return Y at the state s."""
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(s, 0.0) / self.spot) / self.volatility

    @property
    def linear_drift(self) -> tuple[float, float]:
        """Intercept and slope of alpha."""
        return (self.rate - self.dividend) / self.volatility - self.volatility / 2, 0.0


@kernel
def _scaled_exp(scale: float, rate: float, y: Array) -> Array:
    out = np.empty(y.size)
    for i in range(y.size):
        out[i] = scale * exp(rate * y[i])
    return out
