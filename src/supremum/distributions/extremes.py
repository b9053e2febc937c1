"""The distributions of a path's maximum, its minimum and its range."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, NoMethodError, non_negative, positive, real
from supremum.distributions.base import Distribution, checked, checked_monitoring
from supremum.distributions.brownian import (
    BridgeMaximum,
    BrownianMaximum,
    BrownianRange,
    as_brownian,
)
from supremum.distributions.distance import Axis, DistanceDistribution, PointMass
from supremum.distributions.solved import SolvedExtreme
from supremum.models import Model
from supremum.models.base import process_of
from supremum.samplers.extremes import sample_maximum, sample_minimum
from supremum.samplers.given_terminal import sample_maximum_given, sample_minimum_given
from supremum.samplers.ohlc import sample_ohlc
from supremum.schedule import Monitoring, Schedule

_NEEDS_BROWNIAN = "BrownianMotion or GBM, with constant terms and a positive volatility"


class _Extreme(Distribution):
    """What the maximum and the minimum share."""

    _side: ClassVar[int]
    horizon: Any
    monitoring: Any
    terminal: Any

    def __init__(
        self,
        model: Model,
        horizon: ArrayLike,
        monitoring: Monitoring = None,
        terminal: ArrayLike | None = None,
    ) -> None:
        horizon = checked(non_negative if terminal is None else positive, "horizon", horizon)
        monitoring = checked_monitoring(monitoring, horizon)
        if terminal is not None:
            is_price = isinstance(model, Model) and model.is_positive
            terminal = checked(positive if is_price else real, "terminal", terminal)
            if monitoring is not None:
                raise NoMethodError("terminal needs continuous monitoring")
        super().__init__(model, horizon=horizon, monitoring=monitoring, terminal=terminal)

    def _closed_form(self) -> DistanceDistribution | None:
        if self.monitoring is not None or not (found := as_brownian(self.model, self.horizon)):
            return None
        (axis, drift), side, root = found, self._side, np.sqrt(self.horizon)
        axis = axis._replace(unit=side * axis.unit * root)
        if self.terminal is None:
            return BrownianMaximum(axis, side * drift * root)
        origin = side * np.maximum(side * axis.origin, side * self.terminal)
        return BridgeMaximum(axis._replace(origin=origin), np.abs(axis.distance(self.terminal)))

    def _solved(self) -> DistanceDistribution:
        process = process_of(self.model, self.horizon)
        if self.terminal is not None:
            raise NoMethodError(f"terminal needs the model to be {_NEEDS_BROWNIAN}")
        if not process.is_random or self.horizon == 0:
            return PointMass(self.rvs(rng=0))
        if self._side < 0 and process.is_positive and process.spot == 0:
            return PointMass(0.0)
        return SolvedExtreme(process, Schedule.of(self.horizon, self.monitoring), self._side)

    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        if self.terminal is not None:
            given = sample_maximum_given if self._side > 0 else sample_minimum_given
            return given(self.model, self.horizon, self.terminal, n, rng=rng)
        sample = sample_maximum if self._side > 0 else sample_minimum
        return sample(self.model, self.horizon, n, self.monitoring, rng=rng).extreme


class Maximum(_Extreme):
    r"""The distribution of a path's maximum M up to a horizon, the start included.

    For Brownian motion from zero with unit volatility, the reflection principle gives

    .. math:: P(M > b) = \Phi((\mu T - b) / \sqrt{T}) + e^{2 \mu b} \Phi(-(\mu T + b) / \sqrt{T}),

    and given the close c it is :math:`\exp(-2 b (b - c) / T)` (Abrahamson, 2002, equation 4). Other
    models, and dates, take the probability of a hit from the solvers of `reference_price`. On dates
    there is an atom at the spot, of probability ``cdf(spot)``. The methods are `Distribution`'s.

    Parameters
    ----------
    model : Model
    horizon : float or array_like
    monitoring : None, int or sequence of float
        Every instant, the m dates T/m, 2T/m, .., T, or the times listed.
    terminal : float or array_like, optional
        The close on which to condition, under Brownian motion or GBM with continuous monitoring.

    Examples
    --------
    >>> high = sup.distributions.Maximum(sup.GBM(50, 0.10, 0.40), horizon=1.0)
    >>> round(high.mean(), 4), round(high.ppf(0.95), 2)
    (71.8049, 111.37)
    >>> monthly = sup.distributions.Maximum(sup.GBM(100, 0.05, 0.3), 1.0, monitoring=12)
    >>> round(monthly.cdf(100), 6)  # no month ends above the spot
    0.158247
    """

    _side = 1


class Minimum(_Extreme):
    r"""The distribution of a path's minimum m up to a horizon: the mirror image of `Maximum`.

    :math:`P(m \le a)` is the probability that the level a is reached. On dates there is an atom at
    the spot. Under CIR, CEV or cash dividends there may be one at zero, of probability ``cdf(0)``.
    The parameters are those of `Maximum`.

    Examples
    --------
    >>> low = sup.distributions.Minimum(sup.GBM(100, 0.05, 0.3), horizon=1.0, terminal=110)
    >>> round(low.cdf(85), 6)
    0.394097
    >>> round(sup.distributions.Minimum(sup.CIR(0.04, 1.5, 0.04, 0.6), 1.0).cdf(0), 6)
    0.776793
    """

    _side = -1


class Range(Distribution):
    r"""The distribution of the high less the low under Brownian motion, or their ratio under GBM.

    With no drift and unit variance, the range R and the close C have

    .. math:: P(R \le r, C \in dc) = \sum_k [(1 + 2k) \phi(y_k) + 2k (r - |c|) \phi'(y_k)] \, dc,

    where :math:`y_k = |c| + 2kr`. This follows from McLeish (2005, Theorem 47), and Girsanov's
    theorem adds the drift. The model's terms must be constant. The methods are `Distribution`'s.

    Parameters
    ----------
    model : BrownianMotion or GBM
    horizon : float or array_like

    Examples
    --------
    >>> round(sup.distributions.Range(sup.BrownianMotion(), horizon=1.0).mean(), 6)  # sqrt(8 / pi)
    1.595769
    >>> round(sup.distributions.Range(sup.GBM(100, 0.15, 0.3), 1.0).cdf(1.5), 6)
    0.332163
    """

    horizon: Any

    def __init__(self, model: Model, horizon: ArrayLike) -> None:
        super().__init__(model, horizon=checked(non_negative, "horizon", horizon))

    def _closed_form(self) -> DistanceDistribution | None:
        if not (found := as_brownian(self.model, self.horizon)):
            return None
        ((_, unit, is_log), drift), root = found, np.sqrt(self.horizon)
        return BrownianRange(Axis(float(is_log), unit * root, is_log), drift * root)

    def _solved(self) -> DistanceDistribution:
        if self.horizon and process_of(self.model, self.horizon).is_random:
            raise NoMethodError(f"Range needs the model to be {_NEEDS_BROWNIAN}")
        return PointMass(self.rvs(rng=0))

    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        bars, found = sample_ohlc(self.model, self.horizon, n, rng=rng), self._closed_form()
        is_ratio = found.axis.is_log if found else self.model.is_positive
        return bars.high / bars.low if is_ratio else bars.high - bars.low
