"""The distributions under Brownian motion and GBM with constant terms, for arrays of parameters."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, any_of, require_finite
from supremum.curve import Curve
from supremum.distributions.distance import Axis, DistanceDistribution, log_complement
from supremum.models import BrownianMotion, Model
from supremum.models.base import process_of
from supremum.processes import Brownian
from supremum.reference.analytic import log_distributions as logs
from supremum.reference.analytic.kernels import evaluate
from supremum.reference.drawdown.brownian import log_probabilities


def as_brownian(model: Model, horizon: Any) -> tuple[Axis, Any] | None:
    """Return the axis on which a model has unit volatility, and its drift there, if constant."""
    if lognormal := model._lognormal:
        spot, _, carry, volatility = lognormal
        axis, drift = Axis(spot, volatility, is_log=True), carry - volatility * volatility / 2
    elif type(model) is BrownianMotion and Curve not in (type(model.drift), type(model.volatility)):
        axis, drift = Axis(model.start, model.volatility), model.drift
    elif model._arrays:
        return None
    else:
        process = process_of(model, float(np.max(horizon, initial=0.0)))
        if not (isinstance(process, Brownian) and process.has_simple_state):
            return None
        unit = process.exponent or float(process.volatility_at(process.spot))
        axis, drift = Axis(process.spot, unit, bool(process.exponent)), process.drift * unit
    if any_of(axis.unit == 0) or any_of(horizon == 0):
        return None
    require_finite(drift := drift / axis.unit)
    return axis, drift


class _OverUnitTime(DistanceDistribution):
    """Distances are in standard deviations over the horizon, and the path's mean is `shift`."""

    broadcasts = True

    def __init__(self, axis: Axis, shift: Any) -> None:
        self.axis, self.shift = axis, shift
        self.typical = np.broadcast_to(1 + np.abs(shift), np.broadcast(shift, *axis[:2]).shape)


class BrownianMaximum(_OverUnitTime):
    """The maximum, which is beyond a level if the passage to it has come."""

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return evaluate(logs.exit_sf, 1.0, math.inf, d, self.shift)

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return evaluate(logs.exit_cdf, 1.0, 1, math.inf, d, self.shift)

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D."""
        return evaluate(logs.maximum_density, d, self.shift)


class BridgeMaximum(_OverUnitTime):
    """How far a bridge rises above its higher end. Its ends are `shift` apart."""

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return log_complement(self.log_beyond(d))

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return -2 * d * (d + self.shift)

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D."""
        return np.log(4 * d + 2 * self.shift) + self.log_beyond(d)


class BrownianRange(_OverUnitTime):
    """The maximum less the minimum."""

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return evaluate(logs.range_distribution, d, self.shift, -1)

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return evaluate(logs.range_distribution, d, self.shift, 1)

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D."""
        return evaluate(logs.range_distribution, d, self.shift, 0)


class BrownianDrawdown(_OverUnitTime):
    """The largest fall from a peak."""

    def __init__(self, axis: Axis, shift: Any) -> None:
        super().__init__(axis, shift)
        self.typical = np.ones(self.typical.shape)  # an upward drift makes no fall larger

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return np.asarray(log_probabilities(d, self.shift)[0])

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return np.asarray(log_probabilities(d, self.shift)[1])

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D."""
        return np.asarray(log_probabilities(d, self.shift)[2])


@dataclass
class BrownianPassage(DistanceDistribution):
    """The time of leaving a corridor, given the distances `down` and `up` to its levels."""

    down: Any
    up: Any
    drift: Any
    broadcasts = True

    def log_within(self, d: Any, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return evaluate(logs.exit_cdf, d, side, self.down, self.up, self.drift)

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return evaluate(logs.exit_sf, d, self.down, self.up, self.drift)

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D, at any times."""
        if not any_of(is_either := side == 0):
            return evaluate(logs.exit_density, d, side, self.down, self.up, self.drift)
        above, below = (self.log_density(d, np.where(is_either, x, side)) for x in (1, -1))
        return np.where(is_either, np.logaddexp(above, below), above)

    def logpdf(self, x: Array, side: Any) -> Array:
        """Return the log density, in one pass, since a likelihood calls it often."""
        return self.log_density(x, side)

    def log_mass(self, side: Any = 0) -> Array:
        """Return the log probability of ever leaving on that side."""
        return self.log_within(math.inf, side)

    def mean(self) -> Array:
        """Return the mean time."""
        return logs.exit_moments(self.down, self.up, self.drift)[0]

    def variance(self) -> Array:
        """Return the variance of the time."""
        return logs.exit_moments(self.down, self.up, self.drift)[1]
