"""A price with its Greeks, some of which may not exist."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from supremum._checks import NoMethodError

GREEKS = ("delta", "gamma", "vega", "rho", "theta")

Value = TypeVar("Value")


@dataclass(frozen=True)
class Greeks(Generic[Value]):
    """A price V and its derivatives, each per unit and not per 1%.

    Asking for a Greek that is missing raises `NoMethodError`, with the reason. If a term was an
    array, each Greek is one too, and is missing if any element lacks it.

    Attributes
    ----------
    price : Estimate or float
        V: an `Estimate` from `greeks`, and a float from `reference_greeks`.
    delta : Estimate or float
        The derivative in the spot.
    gamma : Estimate or float
        The second derivative in the spot.
    vega : Estimate or float
        The derivative in the volatility.
    rho : Estimate or float
        The derivative in the rate.
    theta : Estimate or float
        The change per year as time passes.
    found : dict
        The Greeks that are given, by name.
    missing : dict
        The names of the others, each with the reason.

    Examples
    --------
    >>> touched = sup.reference_greeks(sup.OneTouch(1.0, upper=100), sup.GBM(100, 0.05, 0.2))
    >>> list(touched.missing), round(touched.rho, 4)
    (['delta', 'gamma'], -0.9512)
    """

    price: Value
    found: Mapping[str, Value]
    missing: Mapping[str, str]

    @classmethod
    def _stacked(
        cls, results: Sequence["Greeks[Any]"], shape: tuple[int, ...], stack: Callable[..., Any]
    ) -> "Greeks[Any]":
        """Return scalar results, in C order, as one. A Greek that an element lacks is missing."""
        missing: dict[str, str] = {}
        for index, result in zip(np.ndindex(shape), results, strict=True):
            for name, reason in result.missing.items():
                missing.setdefault(name, f"element {list(index)}: {reason}")
        names = (name for name in GREEKS if name not in missing)
        found = {name: stack([x.found[name] for x in results], shape) for name in names}
        return cls(stack([x.price for x in results], shape), found, missing)

    @property
    def delta(self) -> Value:
        """The derivative in the spot."""
        return self._get("delta")

    @property
    def gamma(self) -> Value:
        """The second derivative in the spot."""
        return self._get("gamma")

    @property
    def vega(self) -> Value:
        """The derivative in the model's ``volatility``; a curve moves as a whole."""
        return self._get("vega")

    @property
    def rho(self) -> Value:
        """The derivative in the model's ``rate``; a curve moves as a whole."""
        return self._get("rho")

    @property
    def theta(self) -> Value:
        """The change a year as time passes, and every date, window and knot draws nearer."""
        return self._get("theta")

    def _get(self, name: str) -> Value:
        if name in self.missing:
            raise NoMethodError(f"{name} is not given: {self.missing[name]}")
        return self.found[name]

    def __str__(self) -> str:
        shown = {name: f"not given: {why}" for name, why in self.missing.items()}
        lines = {"price": self.price, **shown, **self.found}
        return "\n".join(f"{name:5}  {lines[name]}" for name in ("price", *GREEKS))
