"""GBM with curves or cash dividends: Brownian in pieces, with dividends between some."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.curve import Curve
from supremum.processes.base import Process
from supremum.processes.gaussian import PiecewiseBrownian, variances
from supremum.schedule import SAME_TIME, increments, nearest


@dataclass(frozen=True, eq=False, kw_only=True)
class WithDividends(Process):
    """A process that drops by cash amounts at known times, to no less than zero.

    `dividends` takes knots that include the `breaks`, and returns what is paid at each.
    """

    between_dividends: PiecewiseBrownian
    dividends: Callable[[Array], Array]

    @property
    def diffusion(self) -> PiecewiseBrownian:
        """The process between its dividends."""
        return self.between_dividends


class Curves(NamedTuple):
    """The terms of GBM as functions of time. Y is the log price over the largest volatility."""

    rates: Curve
    volatilities: Curve
    yields: Curve
    cash: tuple[tuple[float, float], ...]

    def dividends(self, knots: Array) -> Array:
        """Return the dividend paid at each knot. The knots must include the `breaks`."""
        times, amounts = np.reshape(self.cash, (-1, 2)).T
        due = times <= knots[-1] * (1 + SAME_TIME)
        return np.bincount(nearest(knots, times), amounts * due, knots.size).astype(float)

    def _growth(self, t: Any) -> Any:
        return self.rates.integral(t) - self.yields.integral(t)

    def without_noise(self, spot: float, t: Any) -> Any:
        """Return S at the times t, after any dividend then, had it no volatility."""
        left = spot + 0.0 * t
        for time, amount in self.cash:
            left = left - (t >= time * (1 - SAME_TIME)) * amount * np.exp(-self._growth(time))
        return np.maximum(left, 0.0) * np.exp(self._growth(t))

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return the `Gaussian.transitions` of Y between dividends."""
        variance, scale = variances(self.volatilities, times), max(self.volatilities.values)
        shift = increments(self._growth(times)) - variance / 2
        return np.ones(times.size), shift / scale, np.sqrt(variance) / scale
