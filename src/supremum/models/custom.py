"""A diffusion given only by its drift and volatility; its coordinate is found numerically."""

import inspect
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError, positive, real
from supremum.models.base import Model
from supremum.terms import default

_LARGEST_STATE = 1e60  # further out, treat the state as infinite
_POINTS_PER_SOLVER_STEP = 32
_MOST_CALLS = 30_000


class _Chart(NamedTuple):
    """Lamperti's transform and its inverse as splines, which hold for Y within the `extent`."""

    extent: float
    limits: tuple[float, float]
    state: Any
    coordinate: Any


@dataclass(frozen=True)
class Diffusion(Model):
    r"""Any smooth diffusion :math:`dS = \mu(S) dt + \sigma(S) dW` (Chen and Huang, equation 1).

    Parameters
    ----------
    spot : float
        :math:`S_0`.
    drift, volatility : callable
        :math:`\mu` and :math:`\sigma`, as functions of a float or of an array. The volatility
        must be positive at the spot; the state space ends where it stops being so.
    rate : float
        Discounts payoffs, and nothing else.

    Examples
    --------
    >>> import math
    >>> option = sup.FloatingLookback("put", maturity=1.0)
    >>> model = sup.Diffusion(spot=0.0, drift=lambda s: -s, volatility=lambda s: math.hypot(1, s))
    >>> round(sup.reference_price(option, model), 3)
    0.83
    """

    spot: float
    drift: Callable[[Any], Any]
    volatility: Callable[[Any], Any]
    rate: float = default("rate")

    _linked = ("spot",)

    def __post_init__(self) -> None:
        self._check_terms(drift=_function, volatility=_function)
        if self._has_linked_arrays:  # each element has been checked
            return
        for name, check in ("drift", real), ("volatility", positive):
            check(f"{name} at the spot", np.asarray(getattr(self, name)(self.spot)).item())

    def moved(self, term: str, by: float) -> Model:
        """Return the model with another spot. Its other terms are hidden in its functions."""
        if term != "spot":
            raise NoMethodError(f"a Diffusion does not say how its functions depend on a {term}")
        return super().moved(term, by)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""
        return _evaluate(self.drift, s)

    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S."""
        return _evaluate(self.volatility, s)

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        spline = self._chart(float(np.max(np.abs(y), initial=0, where=np.isfinite(y)))).state
        return spline(np.clip(y, spline.x[0], spline.x[-1]))[()]

    def coordinate(self, s: Any) -> Any:
        """Return Y at the state s; infinite beyond the largest extent given to `limits`."""
        chart = self._chart(0.0)
        first, last = chart.coordinate.x[[0, -1]]
        inside = chart.coordinate(np.clip(s, first, last))
        return np.where(s < first, chart.limits[0], np.where(s > last, chart.limits[1], inside))[()]

    def alpha(self, y: Any) -> Any:
        """Return the drift of Y."""
        s = self.state(y)
        volatility = self.volatility_at(s)
        step = np.maximum(1e-5 * volatility, 1e-12 * np.abs(s))
        above, below = s + step, s - step
        slope = (self.volatility_at(above) - self.volatility_at(below)) / (above - below)
        return self.drift_at(s) / volatility - slope / 2

    def limits(self, extent: float) -> tuple[float, float]:
        """Return the ends of Y's range. One further away than `extent` may be given as infinite."""
        return self._chart(extent).limits

    def _chart(self, extent: float) -> _Chart:
        """Solve dS/dy = volatility(S) at least as far as `extent`, and keep the solution."""
        from scipy.interpolate import CubicHermiteSpline

        known: _Chart | None = self.__dict__.get("_known")
        if known is None or known.extent < extent:
            extent = 4.0 ** math.ceil(math.log(max(extent, 64.0), 4))
            (down_y, down_s, low), (up_y, up_s, high) = self._trace(-extent), self._trace(extent)
            y, s = np.append(down_y[:0:-1], up_y), np.append(down_s[:0:-1], up_s)
            slope = self.volatility_at(s)
            splines = CubicHermiteSpline(y, s, slope), CubicHermiteSpline(s, y, 1 / slope)
            known = self.__dict__["_known"] = _Chart(extent, (low, high), *splines)
        return known

    def _trace(self, end: float) -> tuple[Array, Array, float]:
        """Return points (y, S) from the spot toward `end`, and the limit of Y on that side."""
        from scipy.integrate import solve_ivp

        calls = itertools.count()

        def slope(_: float, s: Array) -> list[float]:
            if next(calls) > _MOST_CALLS:  # it is creeping along a boundary in rounding errors
                return [math.nan]
            volatility = _at(self.volatility, float(s[0]))
            sound = 0 < volatility < math.inf and abs(s[0]) < _LARGEST_STATE
            return [volatility if sound else math.nan]  # NaN halts the solver at the boundary

        floor = float(self.volatility_at(self.spot)) / _LARGEST_STATE
        with np.errstate(all="ignore"):
            path = solve_ivp(
                slope, (0, end), [self.spot], "DOP853", dense_output=True, rtol=1e-12, atol=floor
            )
            steps = np.arange(path.t.size)
            y = np.interp(
                np.arange(0, steps[-1] + 1e-9, 1 / _POINTS_PER_SOLVER_STEP), steps, path.t
            )
            s = path.sol(y)[0]
            # Near a boundary, rounding makes points collide; stop before the first that does.
            distinct = (np.diff(y) / end > 0) & (np.diff(s) / end > 0)
            sound = distinct & (self.volatility_at(s[1:]) > floor)
        kept = 1 + int(np.cumprod(sound).sum())
        limit = end * math.inf if path.success and kept == y.size else float(y[kept - 1])
        return y[:kept], s[:kept], limit


def _function(name: str, value: Any) -> Any:
    if not callable(value):
        raise TypeError(f"{name} must be a function of the state, not {value!r}")
    try:
        signature = inspect.signature(value)
    except ValueError:  # some built-in functions have none
        return value
    try:
        signature.bind(0.0)
    except TypeError:
        raise TypeError(
            f"{name} must be a function of the state alone, as in lambda s: 0.2 * s, but it takes "
            f"{signature}. For terms that depend on time, give a Curve to GBM, BrownianMotion or "
            "OrnsteinUhlenbeck"
        ) from None
    return value


def _at(function: Callable[[Any], Any], s: float) -> float:
    try:
        return float(function(s))
    except (ArithmeticError, TypeError, ValueError):  # outside the function's domain
        return math.nan


def _evaluate(function: Callable[[Any], Any], s: Any) -> Any:
    """Apply a function to an array, one element at a time if it was written for floats."""
    s = np.asarray(s, dtype=float)
    with np.errstate(all="ignore"):
        try:
            return np.broadcast_to(np.asarray(function(s), dtype=float), s.shape)[()]
        except (TypeError, ValueError):
            return np.reshape([_at(function, x) for x in s.ravel().tolist()], s.shape)[()]
