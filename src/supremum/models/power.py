"""Models whose volatility is a power of the state, so that Y's range has a finite end."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.special import boxcox, inv_boxcox

from supremum._checks import non_negative, positive
from supremum.models.base import Model
from supremum.processes.bessel import Radial
from supremum.terms import default, no_curve


class _Power(Model):
    """Volatility is ``scale * S * (S / spot)**beta``. Y is then a Box-Cox transform of S."""

    is_positive = True

    @property
    @abstractmethod
    def _shape(self) -> tuple[float, float]:
        """The scale and beta."""

    def volatility_at(self, s: Any) -> Any:
        scale, beta = self._shape
        return scale * self.spot * (s / self.spot) ** (1 + beta)

    def state(self, y: Any) -> Any:
        scale, beta = self._shape
        inside = np.maximum(-beta * scale * y, -1 + 1e-16) / -beta if beta else scale * y
        return self.spot * inv_boxcox(inside, -beta)

    def coordinate(self, s: Any) -> Any:
        scale, beta = self._shape
        return boxcox(np.maximum(s, 0.0) / self.spot, -beta) / scale

    def alpha(self, y: Any) -> Any:
        s = self.state(y)
        volatility = self.volatility_at(s)
        return self.drift_at(s) / volatility - (1 + self._shape[1]) * volatility / (2 * s)

    def limits(self, extent: float) -> tuple[float, float]:
        return float(self.coordinate(0.0)), float(self.coordinate(math.inf))


@dataclass(frozen=True)
class CEV(_Power):
    r"""Constant elasticity of variance, :math:`dS = (r - q) S dt + \sigma S (S / S_0)^\beta dW`.

    A path that reaches zero stays there.

    Parameters
    ----------
    spot, rate, volatility, beta, dividend : float
        :math:`S_0`, :math:`r`, :math:`\sigma` (the local volatility at the spot), :math:`\beta`
        and :math:`q`.

    Examples
    --------
    >>> option = sup.FixedLookback("call", strike=100, maturity=0.5)
    >>> stock = sup.CEV(spot=100, rate=0.1, volatility=0.25, beta=-0.5)
    >>> round(sup.reference_price(option, stock), 3)
    16.608
    """

    spot: float
    rate: float
    volatility: float
    beta: float
    dividend: float = default("dividend")
    _is_relative = True

    def __post_init__(self) -> None:
        self._check_terms(spot=positive)

    def moved(self, term: str, by: float) -> Model:
        """Return the model with one term raised. A new spot keeps each level's local volatility."""
        if term != "spot":
            return super().moved(term, by)
        volatility = self.volatility * positive("spot", 1 + by / self.spot) ** self.beta
        return replace(self, spot=self.spot + by, volatility=volatility)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return (self.rate - self.dividend) * s

    @property
    def _shape(self) -> tuple[float, float]:
        return self.volatility, self.beta

    @property
    def radial(self) -> Radial | None:
        """The model as a Bessel process, unless beta is zero."""
        if not (self.beta and self.volatility):
            return None
        start, pull = 1 / abs(self.volatility * self.beta), self.beta * (self.rate - self.dividend)
        return Radial(start, 1 / (2 * self.beta), pull, self.beta < 0, self.spot, self.beta)


@dataclass(frozen=True)
class CIR(_Power):
    r"""The Cox-Ingersoll-Ross process, :math:`dS = a (b - S) dt + \sigma \sqrt{S} dW`.

    Parameters
    ----------
    spot, speed, level, volatility : float
        :math:`S_0`, :math:`a`, :math:`b` and :math:`\sigma`. The spot may be zero. The path then
        leaves zero at once, unless :math:`a b = 0`, when it stays there.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> option = sup.OneTouch(maturity=1.0, upper=0.4)
    >>> variance = sup.CIR(spot=0.25, speed=0.5, level=0.25, volatility=0.25)
    >>> round(sup.reference_price(option, variance), 3)
    0.218
    """

    spot: float
    speed: float
    level: float
    volatility: float
    rate: float = default("rate")

    def __post_init__(self) -> None:
        self._check_terms(spot=non_negative, level=partial(no_curve, non_negative))

    @property
    def is_random(self) -> bool:
        """Whether the model has any volatility, and is not held at zero."""
        return bool(self.volatility > 0 and (self.spot > 0 or self.drift_at(0.0) > 0))

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return self.speed * (self.level - s)

    @property
    def _shape(self) -> tuple[float, float]:
        return self.volatility / math.sqrt(self.spot), -0.5

    # The Box-Cox transform divides by the spot. From zero, Y is 2 sqrt(S) / volatility.

    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S."""
        return super().volatility_at(s) if self.spot else self.volatility * np.sqrt(s)

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        if self.spot:
            return super().state(y)
        return (self.volatility * np.maximum(y, 0.0) / 2) ** 2

    def coordinate(self, s: Any) -> Any:
        """Return Y at the state s."""
        if self.spot:
            return super().coordinate(s)
        return 2 * np.sqrt(np.maximum(s, 0.0)) / self.volatility

    def alpha(self, y: Any) -> Any:
        """Return the drift of Y."""
        if self.spot:
            return super().alpha(y)
        r = np.maximum(y, 1e-100)  # this near zero, the drift and its square are still finite
        return (2 * self.drift_at(self.state(r)) / self.volatility**2 - 0.5) / r

    @property
    def radial(self) -> Radial | None:
        """The model as a Bessel process. Feller's condition says that its order is not negative."""
        if not self.volatility:
            return None
        feller = 2 * self.speed * self.level / self.volatility**2
        start = 2 * math.sqrt(self.spot) / self.volatility
        at_unit = self.spot or self.volatility**2 / 4
        return Radial(start, feller - 1, self.speed / 2, feller == 0, at_unit, -0.5)
