"""Models whose unit-volatility coordinate is a Gaussian process."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np

from supremum._checks import Array, non_negative, positive, real
from supremum._subclasses import accepts_astuple, cached
from supremum.curve import Curve, later, response, simplest, up_to, values_of
from supremum.models.base import Model
from supremum.models.exponential import Exponential
from supremum.models.stepped import Stepped
from supremum.processes import (
    LinearDiffusion,
    PiecewiseBrownian,
    PiecewiseLinearDiffusion,
    Process,
    WithDividends,
)
from supremum.processes.gaussian import stepped_linear_steps, variances
from supremum.processes.piecewise import Curves
from supremum.schedule import SAME_TIME, increments
from supremum.terms import default, or_curve

_REAL, _VOLATILITY = partial(or_curve, real, real), partial(or_curve, non_negative, positive)


class _Additive(Stepped):
    """A model whose coordinate is only a change of scale: by the volatility, or by its largest."""

    volatility: Any

    @cached
    def _largest_volatility(self) -> float:
        return max(values_of(self.volatility))

    def volatility_at(self, s: Any) -> Any:
        return _now(self.volatility) + 0 * s

    def state(self, y: Any) -> Any:
        return self.spot + self._largest_volatility * y

    def coordinate(self, s: Any) -> Any:
        return (s - self.spot) / self._largest_volatility


@dataclass(frozen=True)
class BrownianMotion(_Additive):
    r"""Brownian motion with drift, :math:`dS = \mu dt + \sigma dW` (Sigman, section 1.1).

    Parameters
    ----------
    start : float
        :math:`S_0`.
    drift, volatility : float or Curve
        :math:`\mu` and :math:`\sigma`.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> fortune = sup.BrownianMotion(start=10.0, drift=1.0, volatility=4.0)
    >>> ruin = sup.OneTouch(maturity=5.0, lower=0.0)
    >>> round(sup.reference_price(ruin, fortune), 4)
    0.1293
    """

    start: float = default("start")
    drift: Any = default("drift")
    volatility: Any = 1.0
    rate: float = default("rate")
    _curved = "drift", "volatility"

    def __post_init__(self) -> None:
        self._check_terms(drift=_REAL, volatility=_VOLATILITY)
        object.__setattr__(self, "spot", self.start)

    def moved(self, term: str, by: float) -> Model:
        """Return the model with one term raised. Its spot is its start."""
        return super().moved("start" if term == "spot" else term, by)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S, at time zero."""
        return _now(self.drift) + 0 * s

    @property
    def linear_drift(self) -> tuple[float, float] | None:
        """Intercept and slope of alpha; None under curves."""
        return None if self._step_times else (_now(self.drift) / self._largest_volatility, 0.0)

    def without_noise(self, t: Any) -> Any:
        """Return S at the times t, had it no volatility."""
        if not isinstance(self.drift, Curve):
            return super().without_noise(t)
        return self.spot + self.drift.integral(t)

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return g, m and s such that Y moves to ``g Y + m + s Z`` at each of the times."""
        if not self._step_times:
            return super().transitions(times)
        drift, volatility = up_to(times[-1], self.drift), up_to(times[-1], self.volatility)
        shift, std = increments(drift.integral(times)), np.sqrt(variances(volatility, times))
        return np.ones(times.size), shift / self._largest_volatility, std / self._largest_volatility

    def _process(self) -> Process:
        if not (self._step_times and self.is_random):
            return super()._process()
        fields: Any = self._basics() | {"name": "BrownianMotion with curves"}
        return PiecewiseBrownian(
            **fields, transitions=self.transitions, scale=self._largest_volatility
        )


@dataclass(frozen=True)
class OrnsteinUhlenbeck(_Additive):
    r"""Mean reversion, :math:`dS = a (b - S) dt + \sigma dW` (Chen and Huang, section 5.2).

    Parameters
    ----------
    spot, speed, volatility : float
        :math:`S_0`, :math:`a` and :math:`\sigma`.
    level : float or Curve
        :math:`b`.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> option = sup.FloatingLookback("put", maturity=1.0)
    >>> spread = sup.OrnsteinUhlenbeck(spot=0.0, speed=2.0, level=1.0, volatility=0.5)
    >>> round(sup.reference_price(option, spread), 3)
    0.185
    """

    spot: float
    speed: float
    level: Any
    volatility: float
    rate: float = default("rate")
    _curved = ("level",)

    def __post_init__(self) -> None:
        self._check_terms(level=_REAL)

    def _breaks_of_terms(self) -> tuple[float, ...]:
        return super()._breaks_of_terms() if np.any(self.speed) else ()

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S, at time zero."""
        return self.speed * (_now(self.level) - s)

    @property
    def linear_drift(self) -> tuple[float, float] | None:
        """Intercept and slope of alpha; None under a curve."""
        if self._step_times:
            return None
        return self.drift_at(self.spot) / self.volatility, -self.speed

    def _drift_at_spot(self, unit: float) -> Curve:
        drifts = self.speed * (np.array(self.level.values) - self.spot) / unit
        return Curve(self.level.times, drifts.tolist())

    def without_noise(self, t: Any) -> Any:
        """Return S at the times t, had it no volatility."""
        if not self._step_times:
            return super().without_noise(t)
        return self.spot + response(self._drift_at_spot(1.0), -self.speed, t)

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return g, m and s such that Y moves to ``g Y + m + s Z`` at each of the times."""
        if not self._step_times:
            return super().transitions(times)
        return stepped_linear_steps(self._drift_at_spot(self.volatility), -self.speed, times)

    def _process(self) -> Process:
        if not (self._step_times and self.is_random):
            return super()._process()
        fields: Any = self._basics() | {"name": "OrnsteinUhlenbeck with a curve"}
        pieces = (replace(self, level=level)._process() for level in self.level.values)
        return PiecewiseLinearDiffusion(
            **fields,
            transitions=self.transitions,
            scale=self.volatility,
            slope=-self.speed,
            drift=self._drift_at_spot(self.volatility),
            pieces=cast(tuple[LinearDiffusion, ...], tuple(pieces)),
        )


@accepts_astuple
@dataclass(frozen=True)
class GBM(Exponential, Stepped):
    r"""Geometric Brownian motion, :math:`dS = (r - q) S dt + \sigma S dW` (Sigman, section 1.2).

    Parameters
    ----------
    spot : float
        :math:`S_0`.
    rate, volatility, dividend : float or Curve
        :math:`r`, :math:`\sigma` and :math:`q`. Rates compound continuously.
    cash_dividends : mapping of float to float, optional
        At each time the price drops by the amount, to no less than zero. A date at the same time
        sees the price after the drop.

    Examples
    --------
    >>> call = sup.European("call", strike=100, maturity=1.0)
    >>> round(sup.reference_price(call, sup.GBM(spot=100, rate=0.05, volatility=0.2)), 4)
    10.4506
    >>> stock = sup.GBM(100, 0.05, sup.Curve([0.5, 1.0], [0.3, 0.1]), cash_dividends={0.25: 4})
    >>> round(sup.reference_price(call, stock), 4)
    9.1399
    """

    spot: float
    rate: Any
    volatility: Any
    dividend: Any = default("dividend")
    _: KW_ONLY
    cash_dividends: Mapping[float, float] | Sequence[tuple[float, float]] | None = default(
        "cash_dividends"
    )
    _curved = "rate", "volatility", "dividend"

    def __post_init__(self) -> None:
        self._check_terms(spot=positive, rate=_REAL, dividend=_REAL, volatility=_VOLATILITY)

    @cached
    def _is_constant(self) -> bool:
        has_curve = isinstance(self.rate, Curve) or isinstance(self.volatility, Curve)
        return not (has_curve or isinstance(self.dividend, Curve) or self._term("cash_dividends"))

    @property
    def _lognormal(self) -> tuple[Any, Any, Any, Any] | None:
        if not (self._is_ours and self._is_constant):
            return None
        return self.spot, self.rate, self.rate - self.dividend, self.volatility

    @cached
    def _cash_by_time(self) -> tuple[tuple[float, float], ...]:
        return tuple((t, x) for t, x in dict(self._term("cash_dividends") or ()).items() if x)

    @cached
    def _curves(self) -> Curves:
        rate, volatility, dividend = (up_to(np.inf, getattr(self, name)) for name in self._curved)
        return Curves(rate, volatility, dividend, self._cash_by_time)

    def _breaks_of_terms(self) -> tuple[float, ...]:
        return tuple(sorted({*super()._breaks_of_terms(), *dict(self._cash_by_time)}))

    def until(self, horizon: float) -> Model:
        """Return GBM with none of the knots or dividends that come after the horizon."""
        if self._is_constant:
            return self
        paid = tuple((t, x) for t, x in self._cash_by_time if t <= horizon * (1 + SAME_TIME))
        return self._rebuilt(partial(simplest, horizon), cash_dividends=paid or None)

    def _process(self) -> Process:
        if self._is_constant:
            return super()._process()
        fields: Any = self._basics() | {"name": "GBM with curves or cash dividends"}
        scale = self.spot * self._exponent
        smooth = PiecewiseBrownian(**fields, transitions=self._curves.transitions, scale=scale)
        if not self._curves.cash:
            return smooth
        smooth = replace(smooth, without_noise=self.between_drops.without_noise)
        return WithDividends(**fields, between_dividends=smooth, dividends=self.drops)

    def later(self, elapsed: float) -> Model:
        """Return the model with its curves and dividends nearer."""
        if self._is_constant:
            return self
        due = {t - elapsed: x for t, x in self._cash_by_time if t > elapsed}
        return self._rebuilt(partial(later, elapsed=elapsed), cash_dividends=due)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S, at time zero."""
        return (_now(self.rate) - _now(self.dividend)) * s

    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S, at time zero."""
        return _now(self.volatility) * s

    @property
    def exponent(self) -> float:
        """The volatility, or the largest on its curve."""
        volatility = self.volatility
        return max(volatility.values) if isinstance(volatility, Curve) else volatility

    _exponent = exponent  # for `state`, since a subclass may have an `exponent` of its own

    @property
    def linear_drift(self) -> tuple[float, float] | None:
        """Intercept and slope of alpha; None under curves or cash dividends."""
        if self._step_times:
            return None
        return self.drift_at(1.0) / self._exponent - self._exponent / 2, 0.0

    def drops(self, knots: Array) -> Array:
        """Return the dividend paid at each knot. The knots must include the `breaks`."""
        return self._curves.dividends(knots)

    @property
    def between_drops(self) -> Model:
        """The same curves with no cash dividends."""
        return replace(self, cash_dividends=None) if self._curves.cash else self

    def interest(self, t: Any) -> Any:
        """Return the integral of the rate up to the times t."""
        return self.rate.integral(t) if isinstance(self.rate, Curve) else self.rate * t

    def without_noise(self, t: Any) -> Any:
        """Return S at the times t, after any dividend then, had it no volatility."""
        if self._is_constant:
            return super().without_noise(t)
        return self._curves.without_noise(self.spot, t)

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return g, m and s such that Y moves to ``g Y + m + s Z`` at each of the times."""
        if self._is_constant or self._curves.cash:
            return super().transitions(times)
        return self._curves.transitions(times)


def _now(term: Curve | float) -> float:
    return term.values[0] if isinstance(term, Curve) else term
