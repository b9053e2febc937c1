"""What a method gives to a `Distribution`: three log functions of a distance from the origin.

Quantiles and moments follow from those here, and so do the values outside the support.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._quadrature import gauss

_RULE = gauss(np.array([0.0, 1.0]), 20)  # for a moment, on each panel
_NEGLIGIBLE = 3e-7  # of a moment: the integral ends with a panel that adds less
_SCORES = np.arange(-8.0, 38.0, 2.0)  # the panels end at these normal quantiles, until underflow


class Axis(NamedTuple):
    """The value at a distance d: ``origin + unit * d``, or ``origin * exp(unit * d)``.

    The unit is negative if the value falls with the distance, as a minimum does.
    """

    origin: Any = 0.0
    unit: Any = 1.0
    is_log: bool = False

    @property
    def rises(self) -> bool:
        """Whether the value rises with the distance."""
        return bool(np.all(self.unit > 0))

    def move(self, d: Any) -> Any:
        """Return the value at a distance, less the origin."""
        return self.origin * np.expm1(self.unit * d) if self.is_log else self.unit * d

    def value(self, d: Any) -> Any:
        """Return the value at a distance."""
        return self.origin * np.exp(self.unit * d) if self.is_log else self.origin + self.unit * d

    def distance(self, x: Any) -> Any:
        """Return the distance of a value. On a log axis, a negative value counts as zero."""
        moved = np.log(np.maximum(x, 0) / self.origin) if self.is_log else x - self.origin
        return moved / self.unit

    def slope(self, d: Any) -> Any:
        """Return how fast the value moves with the distance, in size."""
        return np.abs(self.unit * (self.value(d) if self.is_log else 1.0))


class FractionAxis(Axis):
    """The fraction of the peak that is lost when the log falls by ``unit * d``."""

    def value(self, d: Any) -> Any:
        """Return the fraction at a distance."""
        return -np.expm1(-self.unit * d)

    move = value

    def distance(self, x: Any) -> Any:
        """Return the distance of a fraction, which is infinite from 1 on."""
        return -np.log1p(-np.minimum(x, 1.0)) / self.unit

    def slope(self, d: Any) -> Any:
        """Return how fast the fraction moves with the distance."""
        return self.unit * np.exp(-self.unit * d)


def log_complement(log_p: Any) -> Any:
    """Return log(1 - p)."""
    return np.where(log_p < -1, np.log1p(-np.exp(log_p)), np.log(-np.expm1(np.minimum(log_p, 0))))


class DistanceDistribution(ABC):
    """The distribution of ``axis.value(D)``, for a distance D from zero to infinity inclusive.

    The abstract methods are given finite distances. If the class `broadcasts`, its parameters may
    be arrays; otherwise the distances come as a flat array. A side is that of a passage, or 0.
    Callers silence NumPy's warnings, since logs of zero are routine.
    """

    broadcasts: ClassVar[bool] = False
    axis: Axis = Axis()
    atoms: tuple[float, ...] = ()  # increasing distances, besides zero, that may be atoms
    typical: Any = 1.0  # a distance from which the search for a quantile starts

    @abstractmethod
    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""

    @abstractmethod
    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""

    @abstractmethod
    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D, atoms apart."""

    def log_mass(self, side: Any = 0) -> Any:
        """Return the log probability that D is finite."""
        return 0.0

    @property
    def lenient(self) -> "DistanceDistribution":
        """The distribution, but with a rough value in a far tail where it would refuse."""
        return self

    def _where(self, is_asked: Any, function: Callable[..., Any], other: Any, *terms: Any) -> Array:
        """Return a function of a distance and further terms where it is asked for."""
        if not np.any(is_asked):
            return np.where(is_asked, 0.0, other)
        if self.broadcasts:
            found = function(np.where(is_asked, terms[0], self.typical), *terms[1:])
            return np.where(is_asked, found, other)
        is_asked, other, *arrays = np.broadcast_arrays(is_asked, other, *terms)
        out = other.astype(float)
        out[is_asked] = function(*(x[is_asked] for x in arrays))
        return out

    def log_tail(self, x: Array, side: Any, is_cdf: bool) -> Array:
        """Return log P(X <= x), or log P(X > x)."""
        axis, d = self.axis, self.axis.distance(x)
        is_before = d < 0 if axis.rises else d <= 0
        is_end, is_inside = d == math.inf, ~is_before & (d < math.inf)
        mass = self.log_mass(side) if is_end.any() else 0.0
        if axis.is_log and not axis.rises:
            mass = np.where(x < 0, 0.0, mass)
        if is_cdf == axis.rises:
            ends = np.where(is_before, -math.inf, np.where(is_end, mass, math.nan))
            return self._where(is_inside, self.log_within, ends, d, side)
        ends = np.where(is_before, 0.0, np.where(is_end, log_complement(mass), math.nan))
        return self._where(is_inside, self.log_beyond, ends, d)

    def logpdf(self, x: Array, side: Any) -> Array:
        """Return the log density of X."""

        def of_distance(d: Array, side: Any) -> Any:
            return self.log_density(d, side) - np.log(self.axis.slope(d))

        d = self.axis.distance(x)
        ends = np.where(np.isnan(d), math.nan, -math.inf)
        return self._where((d >= 0) & (d < math.inf), of_distance, ends, d, side)

    def quantile(self, q: Array, is_cdf: bool) -> Array:
        """Return the least x at which the cdf is at least q, or the survival function at most q."""
        within, beyond = (q, 1 - q) if is_cdf == self.axis.rises else (1 - q, q)
        return self.axis.value(self._distance(within, beyond))

    def _distance(self, within: Any, beyond: Any) -> Array:
        """Return the least d with P(D <= d) >= within, by bisection."""
        is_far, mass = beyond < 0.5, 0.0
        with suppress(NoMethodError):  # a quantile that the search reaches does not need it
            mass = self.log_mass()
        goal = np.where(is_far, -np.log(beyond), np.log(within))

        def is_past(distribution: DistanceDistribution, d: Array, is_asked: Any) -> Any:
            near = distribution._where(is_asked & ~is_far, distribution.log_within, math.nan, d)
            return (
                -distribution._where(is_asked & is_far, distribution.log_beyond, -near, d) >= goal
            )

        is_endless = (within > 0) & (goal >= np.where(is_far, -log_complement(mass), mass))
        low = np.zeros(np.broadcast(goal, mass, self.typical).shape)
        is_open = ~is_endless & (within > 0) & (low == 0)
        high = np.where(is_open | is_endless, math.inf, low)
        for mark in 0.0, *(x for atom in self.atoms for x in (np.nextafter(atom, 0), atom)):
            past = is_past(self.lenient, low * 0 + mark, is_asked := is_open & (mark < high))
            low, high = np.where(is_asked & ~past, mark, low), np.where(past, mark, high)
        d = np.where(high < math.inf, (low + high) / 2, 2 * low + self.typical)
        while (is_open := is_open & (low < d) & (d < high)).any():
            past = is_past(self.lenient, d, is_open)
            low, high = np.where(is_open & ~past, d, low), np.where(past, d, high)
            d = np.where(high < math.inf, low + (high - low) / 2, 2 * low)
        if self.lenient is not self:
            is_past(self, high, (high > 0) & (high < math.inf))  # which may refuse
        return np.where(np.isnan(goal), math.nan, high)

    def support(self) -> tuple[Any, Any]:
        """Return the ends of the range of X."""
        ends = self.axis.value(0.0), self.axis.value(math.inf)
        return ends if self.axis.rises else ends[::-1]

    def edges(self) -> Iterator[Any]:
        """Yield the edges of panels on which the cdf is smooth. D is never below the first."""
        from scipy.special import ndtr

        scores = _SCORES.reshape(-1, *[1] * np.ndim(self.typical))
        yield from self._distance(ndtr(scores), ndtr(-scores))

    @cached_property
    def moments(self) -> tuple[Any, Any]:
        r"""The mean and the variance, from :math:`E Z^k = \int k z^{k-1} P(Z > z) dz`.

        Z is the distance of X from its value at the first of the `edges`.
        """
        axis, edges = self.axis, self.edges()
        start = low = next(edges)
        nodes, weights = (x.reshape(-1, *[1] * np.ndim(start)) for x in _RULE)
        first = second = 0.0
        for high in edges:
            d = low + (high - low) * nodes
            parts = (high - low) * weights * np.exp(self.lenient.log_beyond(d)) * axis.slope(d)
            more = 2 * (parts * np.abs(axis.move(d) - axis.move(start))).sum(axis=0)
            first, second, low = first + parts.sum(axis=0), second + more, high
            if np.all((more <= _NEGLIGIBLE * second) & (second < math.inf)):
                return axis.value(start) + np.sign(axis.unit) * first, second - first**2
        raise NoMethodError("model: the tail is so heavy that the moments cannot be confirmed")

    def mean(self) -> Any:
        """Return the mean of X."""
        return self.moments[0]

    def variance(self) -> Any:
        """Return the variance of X."""
        return self.moments[1]


@dataclass
class PointMass(DistanceDistribution):
    """A value that is certain, and the side on which it falls. Infinity is no passage."""

    point: float
    side: int = 0

    def __post_init__(self) -> None:
        self.axis = Axis(self.point if self.point < math.inf else 0.0)
        self.moments = self.point, 0.0 if self.point < math.inf else math.inf

    def log_mass(self, side: Any = 0) -> Any:
        """Return the log probability of a finite value on that side."""
        return np.log(1.0 * (self.point < math.inf) * ((side == 0) | (side == self.side)))

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return self.log_mass(side) + 0 * d

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return log_complement(self.log_within(d))

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log of zero."""
        return np.full(d.shape, -math.inf)

    def quantile(self, q: Array, is_cdf: bool) -> Array:
        """Return the point."""
        return self.point + 0 * q

    def support(self) -> tuple[float, float]:
        """Return the point, twice."""
        return self.point, self.point
