"""The distribution of the time at which a path first reaches a level, or one of two."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, any_of, float_array, real
from supremum.broadcasting import Index
from supremum.claims.barrier import corridor_of
from supremum.distributions.base import Distribution, checked, exponential
from supremum.distributions.brownian import BrownianPassage, as_brownian
from supremum.distributions.distance import DistanceDistribution, PointMass
from supremum.distributions.solved import SolvedPassage, move_of
from supremum.levels import Level, checked_level, moves
from supremum.models import Model
from supremum.models.base import process_of
from supremum.reference.passage.distribution import PassageDistribution
from supremum.samplers.passage import sample_passage


class PassageTime(Distribution):
    r"""The distribution of :math:`\tau = \inf \{t : S_t \le a(t) \text{ or } S_t \ge b(t)\}`.

    For Brownian motion with unit volatility, a drift :math:`\mu` towards a level at the distance d,
    and a corridor of width W, the density of leaving there is (from McLeish, 2005, Theorem 47)

    .. math:: e^{\mu d - \mu^2 t / 2} \sum_k (d + 2kW) \, \phi_t(d + 2kW) / t.

    Other models, and levels that move, are solved numerically. Then `cdf` and `sf` are confirmed
    to 1e-7, and `pdf` to that share of its peak, so a smaller value says only that it is small.
    The logs and the quantiles are accurate in a far tail, or else refused.

    A path may never reach a level. The distribution is then defective: `cdf` rises only to
    `probability`, `ppf` is infinite beyond that, and so are the mean and some draws. A level that
    steps inward puts an atom at its step. A start on or beyond a level is a passage at time zero.
    The other methods are `Distribution`'s.

    Parameters
    ----------
    model : Model
    lower, upper : float, array_like, Curve or callable, optional
        One or both. A function takes an array of times, and must be smooth.

    Examples
    --------
    >>> ruin = sup.distributions.PassageTime(sup.GBM(100, 0.08, 0.2), lower=80)
    >>> round(ruin.probability(), 3), round(ruin.ppf(0.3), 4), ruin.ppf(0.6)
    (0.512, 2.0587, inf)

    The log-likelihood of three decisions, each with its own drift:

    >>> evidence = sup.BrownianMotion(start=0.6, drift=[1.0, 0.5, -0.2], volatility=1.0)
    >>> decision = sup.distributions.PassageTime(evidence, lower=0.0, upper=1.5)
    >>> round(float(decision.logpdf([0.3, 0.8, 1.1], side=[1, 1, -1]).sum()), 4)
    -2.9816
    """

    lower: Any
    upper: Any

    def __init__(self, model: Model, lower: Any = None, upper: Any = None) -> None:
        super().__init__(model, lower=_level("lower", lower), upper=_level("upper", upper))
        lower, upper = corridor_of(*self._at_start())
        if model.is_positive and any_of((-math.inf < lower) & (lower < 0) | (upper <= 0)):
            raise ValueError(
                "lower must not be negative, and upper must be positive, as prices are"
            )

    def _at_start(self) -> list[Any]:
        given = {"lower": self.lower, "upper": self.upper}
        return [float(Level(name, x)(0.0)) if moves(x) else x for name, x in given.items()]

    def _closed_form(self) -> DistanceDistribution | None:
        if moves(self.lower) or moves(self.upper):
            return None
        if not (found := as_brownian(self.model, math.inf)):
            return None
        axis, drift = found
        down = math.inf if self.lower is None else -axis.distance(self.lower)
        up = math.inf if self.upper is None else axis.distance(self.upper)
        return None if any_of(down <= 0) or any_of(up <= 0) else BrownianPassage(down, up, drift)

    def _solved(self) -> DistanceDistribution:
        process, (low, high) = process_of(self.model), corridor_of(*self._at_start())
        if not low < process.spot < high:
            return PointMass(0.0, 1 if process.spot >= high else -1)
        if not process.is_random:
            only = self._passages(1, rng=0)
            return PointMass(float(only.time[0]), int(only.side[0]))
        lower, upper = corridor_of(self.lower, self.upper)
        method = PassageDistribution(process, Level("lower", lower), Level("upper", upper))
        gap = min(process.spot - low, high - process.spot)
        typical = min((gap / move_of(process, 1.0)) ** 2, 1.0)
        return SolvedPassage(method, typical, callable(lower) or callable(upper))

    def _passages(self, n: int, rng: Any) -> Any:
        return sample_passage(self.model, math.inf, n, lower=self.lower, upper=self.upper, rng=rng)

    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        return self._passages(n, rng).time

    def _draws(self, shape: Index, rng: np.random.Generator) -> Array:
        if not (self._shape and self._of_distance):
            return super()._draws(shape, rng)
        given = {"lower": self.lower, "upper": self.upper}
        levels: Any = {k: np.broadcast_to(x, shape) for k, x in given.items() if x is not None}
        return sample_passage(self.model, math.inf, shape[-1], **levels, rng=rng).time

    def probability(self, side: ArrayLike | None = None) -> Any:
        """Return the probability of ever leaving: by the lower level (-1), the upper (1) or any."""
        return self.cdf(math.inf, side)

    def logcdf(self, x: ArrayLike, side: ArrayLike | None = None) -> Any:
        """Return the log of `cdf`."""
        return self._tail(x, _sides(side), is_cdf=True)

    def logpdf(self, x: ArrayLike, side: ArrayLike | None = None) -> Any:
        """Return the log of `pdf`."""
        return self._density(x, _sides(side))

    def cdf(self, x: ArrayLike, side: ArrayLike | None = None) -> Any:
        """Return the probability of leaving by the time x, and on that side if one is given."""
        return exponential(self._tail(x, _sides(side), is_cdf=True, is_strict=False))

    def sf(self, x: ArrayLike) -> Any:
        """Return the probability of not having left by the time x."""
        return exponential(self._tail(x, 0, is_cdf=False, is_strict=False))

    def pdf(self, x: ArrayLike, side: ArrayLike | None = None) -> Any:
        """Return the derivative of `cdf`, which leaves out any atom."""
        return exponential(self._density(x, _sides(side), is_strict=False))


def _level(name: str, value: Any) -> Any:
    if value is None:
        return None
    return checked_level(name, value) if moves(value) else checked(real, name, value)


def _sides(side: ArrayLike | None) -> Any:
    """Check the sides. Zero is refused, since data often code the lower level so."""
    if side is None:
        return 0
    sides = float_array("side", side)
    if any_of(is_bad := np.abs(sides) != 1):
        raise ValueError(f"side must be -1 (lower) or 1 (upper), but holds {sides[is_bad][0]:g}")
    return sides
