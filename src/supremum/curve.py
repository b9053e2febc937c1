"""A rate, a volatility, a drift or a level that changes at known times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import exprel

from supremum._checks import Array, finite_array
from supremum.schedule import increasing_times, increments

_ROUNDING = 1e-12  # of a variance: a forward variance this small is zero


@dataclass(frozen=True)
class Curve:
    """A step function of time: each value holds until its time, and the last goes on.

    The values are instantaneous: forward rates and forward volatilities. For quoted ones, use
    `from_zero_rates` or `from_implied_volatilities`.

    Parameters
    ----------
    times : sequence of float
        In years, positive and increasing.
    values : sequence of float
        One for each time.

    Examples
    --------
    >>> rate = sup.Curve([0.5, 1.0], [0.02, 0.04])  # 2% for six months, and 4% from then on
    >>> round(sup.reference_price(sup.European("call", 100, 1.0), sup.GBM(100, rate, 0.2)), 4)
    9.4134
    """

    times: Sequence[float]
    values: Sequence[float]

    def __post_init__(self) -> None:
        times = increasing_times("a curve's times", self.times)
        values = finite_array("a curve's values", self.values)
        if times[0] == 0:
            raise ValueError("a curve's times say until when each value holds, so none can be 0")
        if values.shape != times.shape:
            raise ValueError(
                f"a curve needs one value for each of its {times.size} times, not {self.values!r}"
            )
        object.__setattr__(self, "times", tuple(times.tolist()))
        object.__setattr__(self, "values", tuple(values.tolist()))

    @classmethod
    def from_zero_rates(cls, times: Sequence[float], rates: Sequence[float]) -> "Curve":
        r"""Return the forward rates that discount each time t by :math:`e^{-R(t) t}`.

        Between two times the forward rate is
        :math:`(R_i t_i - R_{i-1} t_{i-1}) / (t_i - t_{i-1})`, and the last one goes on.

        Parameters
        ----------
        times : sequence of float
            In years, positive and increasing.
        rates : sequence of float
            The zero rates R, continuously compounded. They may also be dividend yields.

        Examples
        --------
        >>> curve = sup.Curve.from_zero_rates([0.5, 1.0], [0.02, 0.03])
        >>> [round(forward, 4) for forward in curve.values]
        [0.02, 0.04]
        """
        quoted = cls(times, rates)
        return cls(times, _forwards(quoted.times, np.array(quoted.values)).tolist())

    @classmethod
    def from_implied_volatilities(
        cls, times: Sequence[float], volatilities: Sequence[float]
    ) -> "Curve":
        r"""Return the forward volatilities that give a total variance of :math:`\Sigma(t)^2 t`.

        Between two times the forward variance is
        :math:`(\Sigma_i^2 t_i - \Sigma_{i-1}^2 t_{i-1}) / (t_i - t_{i-1})`, and the last one
        goes on.

        Parameters
        ----------
        times : sequence of float
            The expiries in years, positive and increasing.
        volatilities : sequence of float
            The implied volatility at each.

        Raises
        ------
        ValueError
            If a forward variance is negative, which is a calendar arbitrage; or is zero, which no
            model takes on a curve.

        Examples
        --------
        >>> curve = sup.Curve.from_implied_volatilities([0.5, 1.0], [0.3, 0.25])
        >>> [round(forward, 4) for forward in curve.values]
        [0.3, 0.1871]
        """
        quoted = cls(times, volatilities)
        t, implied = quoted.times, np.array(quoted.values)
        if implied.min() <= 0:
            raise ValueError(f"implied volatilities must be positive, not {implied.min():g}")
        variances = _forwards(t, implied**2)
        for k in np.flatnonzero(variances <= _ROUNDING * implied**2).tolist():
            raise ValueError(
                f"implied volatilities of {implied[k - 1]:g} at {t[k - 1]:g} years and "
                f"{implied[k]:g} at {t[k]:g} imply a negative forward variance, or none"
            )
        return cls(times, np.sqrt(variances).tolist())

    def integral(self, t: Any) -> Any:
        """Return the curve's integral from 0 to each of the times t."""
        starts, values = np.array([0.0, *self.times[:-1]]), np.array(self.values)
        before = np.append(0.0, np.cumsum(values[:-1] * np.diff(starts)))
        piece = np.searchsorted(starts[1:], t)
        return before[piece] + values[piece] * (t - starts[piece])


def _forwards(times: Sequence[float], means: Array) -> Array:
    """Return the steps with these means from time zero. Equal means give exactly equal steps."""
    t = np.array(times)
    return means + increments(means) * np.append(0.0, t[:-1]) / increments(t)


def up_to(horizon: float, term: Curve | float) -> Curve:
    """Return a number or a curve as the curve with fewest knots that agrees up to the horizon."""
    if not isinstance(term, Curve):
        return Curve([1.0], [term])
    times, values = np.array(term.times), np.array(term.values)
    ends = np.flatnonzero((np.diff(values) != 0) & (times[:-1] < horizon))
    kept = np.append(ends, ends[-1] + 1 if ends.size else 0)
    return Curve(times[kept].tolist(), values[kept].tolist())


def simplest(horizon: float, term: Curve | float) -> Curve | float:
    """Return a term with no step after the horizon. A curve with none left becomes a number."""
    if not isinstance(term, Curve):
        return term
    curve = up_to(horizon, term)
    return curve if len(curve.times) > 1 else curve.values[0]


def values_of(term: Curve | float) -> Sequence[float]:
    """Return the values that a number or a curve takes, in order."""
    return term.values if isinstance(term, Curve) else (term,)


def breaks_of(*terms: Curve | float) -> tuple[float, ...]:
    """Return the times at which any of some numbers or curves may step."""
    return tuple(sorted({t for x in terms if isinstance(x, Curve) for t in x.times[:-1]}))


def response(curve: Curve, slope: float, t: Any) -> Any:
    """Return x at the times t, where ``x' = curve + slope * x`` and x starts at zero."""
    starts, values = np.array([0.0, *curve.times[:-1]]), np.array(curve.values)

    def moved(x: Any, piece: Any, dt: Any) -> Any:
        return x * np.exp(slope * dt) + values[piece] * dt * exprel(slope * dt)

    at_starts = np.zeros(starts.size)
    for k, dt in enumerate(np.diff(starts)):
        at_starts[k + 1] = moved(at_starts[k], k, dt)
    piece = np.searchsorted(starts[1:], t)
    return moved(at_starts[piece], piece, t - starts[piece])


def raised(term: Curve | float, by: float) -> Curve | float:
    """Add to a number, or to every value of a curve."""
    if not isinstance(term, Curve):
        return term + by
    return Curve(term.times, [value + by for value in term.values])


def later(term: Curve | float, elapsed: float) -> Curve | float:
    """Return what is left of a number or a curve once some time has passed."""
    if not isinstance(term, Curve):
        return term
    left = [(t - elapsed, x) for t, x in zip(term.times, term.values, strict=True) if t > elapsed]
    return Curve(*zip(*left, strict=True)) if left else term.values[-1]
