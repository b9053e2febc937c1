"""The methods that every distribution has, on arrays."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from copy import copy
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, count, float_array, usual_errors
from supremum.broadcasting import Index, array_terms, element, naming, shape_of
from supremum.distributions.distance import DistanceDistribution
from supremum.models import Model
from supremum.models.base import require_model
from supremum.schedule import Schedule
from supremum.terms import checked_array, is_many


def checked(check: Callable[[str, Any], Any], name: str, value: Any) -> Any:
    """Check a term that may be an array."""
    return checked_array(check, name, value) if is_many(value) else check(name, value)


def checked_monitoring(monitoring: Any, horizon: Any) -> Any:
    """Check dates against each horizon. A list becomes a tuple, which does not broadcast."""
    if monitoring is None or not np.size(horizon):
        return monitoring
    Schedule.of(float(np.min(horizon)), monitoring)
    return tuple(np.ravel(monitoring).tolist()) if np.ndim(monitoring) else monitoring


class Distribution(ABC):
    """The base class, with the methods of SciPy's frozen distributions. Nothing is discounted.

    Arguments broadcast with the model's parameters and the other terms. Scalars give a float, and
    NaN gives NaN. Calling the object gives its `cdf`, so `scipy.stats.kstest` takes either.

    `cdf` and `sf` include any atom, and `pdf` leaves it out. A Kolmogorov-Smirnov test assumes that
    there is none. Under Brownian motion and GBM with constant terms the values are closed forms,
    accurate far into both tails. Otherwise a value that cannot be confirmed raises `NoMethodError`.

    Examples
    --------
    >>> from scipy.stats import kstest
    >>> high = sup.distributions.Maximum(sup.GBM(100, 0.05, 0.2), horizon=0.5)
    >>> isinstance(high, sup.distributions.Distribution)
    True
    >>> bool(kstest(high.rvs(10_000, rng=1), high).pvalue > 0.001)
    True
    """

    # A subclass passes its checked terms here, and gives `_closed_form`, `_solved` and `_draw`.
    def __init__(self, model: Model, **terms: Any) -> None:
        require_model(model)
        self.model, self._terms = model, tuple(terms)
        vars(self).update(terms)
        self._arrays = tuple(name for name, x in terms.items() if isinstance(x, np.ndarray))
        self._shape = shape_of(model, self)

    def __repr__(self) -> str:
        terms = (f"{n}={x!r}" for n in self._terms if (x := getattr(self, n)) is not None)
        return f"{type(self).__name__}({', '.join([repr(self.model), *terms])})"

    @abstractmethod
    def _closed_form(self) -> DistanceDistribution | None:
        """Return one distribution for all the elements, if there is one."""

    @abstractmethod
    def _solved(self) -> DistanceDistribution:
        """Return the distribution for scalar terms that have no closed form."""

    @abstractmethod
    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        """Return n draws for scalar terms."""

    @cached_property
    def _of_distance(self) -> DistanceDistribution | None:
        return self._closed_form() or (None if self._shape else self._solved())

    @cached_property
    def _elements(self) -> list[Self]:
        """The scalar distribution at each index, in C order."""
        found, arrays = [], array_terms(self).items()
        for index in np.ndindex(self._shape):
            found.append(one := copy(self))
            vars(one).pop("_of_distance", None)
            vars(one).update({n: np.broadcast_to(x, self._shape).item(index) for n, x in arrays})
            one.model, one._arrays, one._shape = element(self.model, self._shape, index), (), ()
        return found

    def _fill(self, shape: Index, function: Callable[[Self, Any], Any]) -> Array:
        """Return an array in which each element has filled its own flat places."""
        owners = np.arange(math.prod(self._shape)).reshape(self._shape)
        order = np.argsort(np.broadcast_to(owners, shape), axis=None, kind="stable")
        out, indices = np.empty(order.size), np.ndindex(self._shape)
        groups: Iterator[Any] = iter(order.reshape(owners.size, -1) if order.size else ())
        for places, one, index in zip(groups, self._elements, indices, strict=False):
            with naming(index, self.model, self):
                out[places] = function(one, places)
        return out.reshape(shape)

    @usual_errors
    def _apply(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Return a function of the distribution and of arguments that broadcast with its terms."""
        try:
            shape = np.broadcast_shapes(self._shape, *map(np.shape, arguments))
        except ValueError:
            given = " and ".join(str(np.shape(x)) for x in arguments)
            raise ValueError(
                f"arguments of shape {given} do not broadcast with terms of shape {self._shape}"
            ) from None
        with np.errstate(all="ignore"):
            if self._of_distance:
                found = function(self._of_distance, *arguments)
            else:
                flat = [np.broadcast_to(x, shape).ravel() for x in arguments]
                found = self._fill(
                    shape, lambda one, k: function(one._of_distance, *(x[k] for x in flat))
                )
        if not shape:
            return float(found)
        return found if np.shape(found) == shape else np.broadcast_to(found, shape).copy()

    def _tail(self, x: ArrayLike, side: Any, is_cdf: bool, is_strict: bool = True) -> Any:
        def evaluate(distribution: DistanceDistribution, x: Array, side: Any) -> Array:
            return (distribution if is_strict else distribution.lenient).log_tail(x, side, is_cdf)

        return self._apply(evaluate, float_array("x", x), side)

    def _density(self, x: ArrayLike, side: Any, is_strict: bool = True) -> Any:
        def evaluate(distribution: DistanceDistribution, x: Array, side: Any) -> Array:
            return (distribution if is_strict else distribution.lenient).logpdf(x, side)

        return self._apply(evaluate, float_array("x", x), side)

    def _quantile(self, q: ArrayLike, is_cdf: bool) -> Any:
        return self._apply(
            lambda distribution, q: distribution.quantile(q, is_cdf), _probabilities("q", q)
        )

    def logcdf(self, x: ArrayLike) -> Any:
        """Return the log of `cdf`."""
        return self._tail(x, 0, is_cdf=True)

    def logsf(self, x: ArrayLike) -> Any:
        """Return the log of `sf`."""
        return self._tail(x, 0, is_cdf=False)

    def logpdf(self, x: ArrayLike) -> Any:
        """Return the log of `pdf`."""
        return self._density(x, 0)

    def cdf(self, x: ArrayLike) -> Any:
        """Return P(X <= x)."""
        return exponential(self.logcdf(x))

    def __call__(self, x: ArrayLike) -> Any:
        """Return `cdf`."""
        return self.cdf(x)

    def sf(self, x: ArrayLike) -> Any:
        """Return P(X > x), which keeps its digits where `cdf` is near 1."""
        return exponential(self.logsf(x))

    def pdf(self, x: ArrayLike) -> Any:
        """Return the density, which leaves out any atom."""
        return exponential(self.logpdf(x))

    def ppf(self, q: ArrayLike) -> Any:
        """Return the least x whose `cdf` is at least q, or infinity if there is none."""
        return self._quantile(q, is_cdf=True)

    def isf(self, q: ArrayLike) -> Any:
        """Return the least x whose `sf` is at most q, or infinity if there is none."""
        return self._quantile(q, is_cdf=False)

    def median(self) -> Any:
        """Return ``ppf(0.5)``."""
        return self.ppf(0.5)

    def interval(self, confidence: ArrayLike) -> tuple[Any, Any]:
        """Return the quantiles that leave equal tails outside this probability."""
        tail = (1 - _probabilities("confidence", confidence)) / 2
        return self.ppf(tail), self.isf(tail)

    def support(self) -> tuple[Any, Any]:
        """Return the ends of an interval that holds every value."""
        low = self._apply(lambda distribution: distribution.support()[0])
        return low, self._apply(lambda distribution: distribution.support()[1])

    def mean(self) -> Any:
        """Return the mean."""
        return self._apply(lambda distribution: distribution.mean())

    def var(self) -> Any:
        """Return the variance."""
        return self._apply(lambda distribution: distribution.variance())

    def std(self) -> Any:
        """Return the standard deviation."""
        return self.var() ** 0.5

    def rvs(self, size: Any = None, *, rng: Any = None, random_state: Any = None) -> Any:
        """Return exact draws, from the library's samplers.

        Parameters
        ----------
        size : int or tuple of int, optional
            The result's shape, to which the terms must broadcast. By default it is theirs.
        rng, random_state : optional
            Either one: whatever `numpy.random.default_rng` takes.
        """
        if rng is not None and random_state is not None:
            raise TypeError("give rng or random_state, not both")
        generator = np.random.default_rng(random_state if rng is None else rng)
        lengths = self._shape if size is None else size if is_many(size) else [size]
        shape = tuple(count("size", length, least=0) for length in lengths)
        pairs = zip(self._shape[::-1], shape[::-1], strict=False)
        if len(shape) < len(self._shape) or any(own not in (1, given) for own, given in pairs):
            raise ValueError(f"size is {size}, but the terms have the shape {self._shape}")
        draws = self._draws(shape, generator) if math.prod(shape) else np.empty(shape)
        return draws if shape else float(draws)

    def _draws(self, shape: Index, rng: np.random.Generator) -> Array:
        if not self._shape:
            return self._draw(math.prod(shape), rng).reshape(shape)
        return self._fill(shape, lambda one, places: one._draw(places.size, rng))


@np.errstate(under="ignore")
def exponential(logs: Any) -> Any:
    """Return the exponential, as a float if it is of one."""
    return math.exp(logs) if isinstance(logs, float) else np.exp(logs)


def _probabilities(name: str, values: ArrayLike) -> Array:
    array = float_array(name, values)
    if (is_bad := (array < 0) | (array > 1)).any():
        raise ValueError(f"{name} must be between 0 and 1, but holds {array[is_bad][0]}")
    return array
