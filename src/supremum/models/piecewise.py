"""GBM with curves or cash dividends, as the engines see it: in pieces, with drops between some."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.curve import Curve
from supremum.models.base import Model
from supremum.models.exponential import Exponential
from supremum.schedule import SAME_TIME, increments, nearest


@dataclass(frozen=True)
class PiecewiseGBM(Exponential):
    """What `GBM.until` returns if the terms change.

    Y is the log price over the largest volatility. So its variance grows with time only piece by
    piece, and a bridge's duration is that variance.
    """

    spot: float
    rates: Curve
    volatilities: Curve
    yields: Curve
    cash: tuple[tuple[float, float], ...]

    def _refuse(self, _: Any) -> NoReturn:
        raise NoMethodError(
            "model: this method needs constant coefficients, and so takes no curves or cash "
            "dividends; the default method does"
        )

    drift_at = volatility_at = alpha = _refuse  # type: ignore[assignment]

    @cached_property
    def exponent(self) -> float:
        """The largest volatility."""
        return max(self.volatilities.values)

    @property
    def is_random(self) -> bool:
        """Whether the model has any volatility."""
        return self.exponent > 0

    @property
    def is_gaussian(self) -> bool:
        """Whether there are no cash dividends."""
        return not self.cash

    @property
    def has_bridges(self) -> bool:
        """Always, as the coefficients are constant between breaks."""
        return True

    @cached_property
    def breaks(self) -> tuple[float, ...]:
        """The curves' knots and the times of the dividends."""
        curves = self.rates, self.volatilities, self.yields
        return tuple(sorted({t for curve in curves for t in curve.times[:-1]} | {*dict(self.cash)}))

    def drops(self, knots: Array) -> Array:
        """Return the dividend paid at each knot. The knots must include the `breaks`."""
        times, amounts = np.reshape(self.cash, (-1, 2)).T
        return np.bincount(nearest(knots, times), amounts, knots.size).astype(float)

    @cached_property
    def between_drops(self) -> Model:
        """The same curves with no cash dividends."""
        return replace(self, cash=())

    def interest(self, t: Any) -> Any:
        """Return the integral of the rate up to the times t."""
        return self.rates.integral(t)

    def _growth(self, t: Any) -> Any:
        return self.rates.integral(t) - self.yields.integral(t)

    def without_noise(self, t: Any) -> Any:
        """Return S at the times t, after any drop then, had it no volatility."""
        left = self.spot + 0.0 * t
        for time, amount in self.cash:
            left = left - (t >= time * (1 - SAME_TIME)) * amount * np.exp(-self._growth(time))
        return np.maximum(left, 0.0) * np.exp(self._growth(t))

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return g, m and s such that Y moves to ``g Y + m + s Z`` at each of the times."""
        if self.cash:
            self._refuse(times)
        squares = Curve(self.volatilities.times, np.square(self.volatilities.values).tolist())
        variance = increments(squares.integral(times))
        shift = increments(self._growth(times)) - variance / 2
        return np.ones(times.size), shift / self.exponent, np.sqrt(variance) / self.exponent
