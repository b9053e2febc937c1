"""What every model provides."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any, ClassVar, cast

import numpy as np
from scipy.special import exprel

from supremum import processes
from supremum._checks import Array, NoMethodError, instance, real
from supremum._subclasses import is_ours, make_room, our_member
from supremum.curve import raised
from supremum.models.subclasses import ADDED_MEMBERS, is_override, obeys, shape_of_state
from supremum.processes import Process
from supremum.processes.bessel import Radial
from supremum.processes.gaussian import linear_step
from supremum.schedule import increments
from supremum.terms import Checked, checked_array, is_many


class _UncheckedArrays:
    """The `_arrays` of a user's model that does not check its terms, as ours do.

    Only `spot` and `rate` count, since any other array may be a table that the model reads.
    """

    def __get__(self, model: Any, kind: type | None = None) -> tuple[str, ...]:
        if model is None or model._is_ours:
            return ()
        given: Any = {name: getattr(model, name, None) for name in ("spot", "rate")}
        arrays = {name: x for name, x in given.items() if is_many(x) and np.ndim(x)}
        for name, array in arrays.items():
            checked_array(real, name, array)
        return tuple(arrays)


class Model(Checked, ABC):
    r"""A diffusion :math:`dS = \mu(S) dt + \sigma(S) dW`, with a rate that discounts payoffs.

    Lamperti's coordinate :math:`Y = \int_{S_0}^S du / \sigma(u)` starts at zero and obeys
    :math:`dY = \alpha(Y) dt + dW` with :math:`\alpha = \mu / \sigma - \sigma' / 2` (Chen and
    Huang, equation 3). Samplers work on Y alone.

    A model holds the parameters. The engines work on its process, from `process_of`. A numeric
    parameter of a built-in model may be an array, and so may the `spot` and `rate` of any other.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Reverting(sup.Model):  # dS = -S dt + dW
    ...     spot: float
    ...     rate: float = 0.0
    ...     def drift_at(self, s): return -s
    ...     def volatility_at(self, s): return 1 + 0 * s
    ...     def coordinate(self, s): return s - self.spot
    ...     def state(self, y): return self.spot + y
    ...     def alpha(self, y): return -self.state(y)
    ...
    >>> round(sup.reference_price(sup.FloatingLookback("put", 1.0), Reverting(spot=0.5)), 3)
    0.858
    """

    spot: float
    rate: float
    is_positive: ClassVar[bool] = False  # whether S can never be negative
    has_jumps: ClassVar[bool] = False
    _is_relative: ClassVar[bool] = False  # whether a drawdown is a fraction of the peak
    _arrays = cast(Any, _UncheckedArrays())

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if not is_ours(cls):
            make_room(cls, frozenset(ADDED_MEMBERS))

    def until(self, horizon: float) -> "Model":
        """Return the simplest model that agrees with this one up to the horizon."""
        return self

    def moved(self, term: str, by: float) -> "Model":
        """Return the model with its spot, volatility or rate raised, and nothing else changed."""
        if term not in getattr(self, "__dataclass_fields__", ()):
            raise NoMethodError(f"{type(self).__name__} has no field {term!r} to move")
        return replace(self, **{term: raised(getattr(self, term), by)})  # type: ignore[type-var]

    def later(self, elapsed: float) -> "Model":
        """Return the model once some time has passed, but none of its `breaks`."""
        return self

    @abstractmethod
    def drift_at(self, s: Any) -> Any:
        """Return the drift of S."""

    @abstractmethod
    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S."""

    @abstractmethod
    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""

    @abstractmethod
    def coordinate(self, s: Any) -> Any:
        """Return Y at the state s. A level that S cannot take maps to a limit of Y."""

    def coordinates(self, corridor: tuple[float, float]) -> tuple[float, float]:
        """Return Y at a lower and an upper barrier; a missing one is infinite in both."""
        lower, upper = (s if math.isinf(s) else float(self.coordinate(s)) for s in corridor)
        return lower, upper

    def alpha(self, y: Any) -> Any:
        """Return the drift of Y."""
        intercept, slope = self._linear_drift()
        return intercept + slope * y

    @property
    def linear_drift(self) -> tuple[float, float] | None:
        """Intercept and slope of alpha if it is linear, so that Y is Gaussian; otherwise None."""
        return None

    @property
    def constant_drift(self) -> float | None:
        """Alpha if it is constant, so that Y is a Brownian motion; otherwise None."""
        linear = self.linear_drift
        return linear[0] if linear and linear[1] == 0 else None

    @property
    def is_gaussian(self) -> bool:
        """Whether `transitions` takes Y exactly from any time to any other."""
        return isinstance(process_of(self), processes.Gaussian)

    @property
    def has_bridges(self) -> bool:
        """Whether Y, given its values at some times and at the `breaks`, is Brownian bridges."""
        return isinstance(process_of(self), processes.Bridged)

    @property
    def exponent(self) -> float:
        """The c for which S is ``spot * exp(c Y)``, or 0 if there is none."""
        return 0.0

    @property
    def radial(self) -> Radial | None:
        """The model as a Bessel process with linear mean reversion, if it is one."""
        return None

    @property
    def breaks(self) -> tuple[float, ...]:
        """The times at which a coefficient changes or the state drops."""
        return ()

    def drops(self, knots: Array) -> Array:
        """Return by how much S drops, to no less than zero, at each of the knots."""
        return np.zeros(knots.size)

    @property
    def between_drops(self) -> "Model":
        """The same model with no drops."""
        return self

    @property
    def between_jumps(self) -> "Model":
        """The same model with no jumps."""
        return self

    @property
    def is_random(self) -> bool:
        """Whether the model has any volatility."""
        return bool(self.volatility_at(self.spot) > 0)

    def limits(self, extent: float) -> tuple[float, float]:
        """Return the ends of Y's range. One further away than `extent` may be given as infinite."""
        return -math.inf, math.inf

    def interest(self, t: Any) -> Any:
        """Return the integral of the rate up to the times t."""
        return self.rate * t

    def discount(self, t: Any) -> Any:
        """Return what 1 at the times t is worth now."""
        interest = self._member("interest")(t)
        return math.exp(-interest) if isinstance(interest, float) else np.exp(-interest)

    def without_noise(self, t: Any) -> Any:
        """Return S at the times t, had it no volatility. Here the drift is taken to be affine."""
        slope = self.drift_at(1.0) - self.drift_at(0.0)
        return self.spot + self.drift_at(self.spot) * t * exprel(slope * t)

    def transitions(self, times: Array) -> tuple[Array, Array, Array]:
        """Return g, m and s such that Y moves to ``g Y + m + s Z`` at each of the times."""
        return linear_step(*self._linear_drift(), increments(times))

    def _linear_drift(self) -> tuple[float, float]:
        if self.linear_drift is None:
            raise NoMethodError(
                f"model: the coordinate of this {type(self).__name__} has no linear drift, and no "
                "Gaussian transitions"
            )
        return self.linear_drift

    @property
    def _lognormal(self) -> tuple[Any, Any, Any, Any] | None:
        """The spot, rate, cost of carry and volatility, if the model is known to be plain GBM."""
        return None

    def _member(self, name: str) -> Any:
        """Return a member, or ours if a subclass means something else by its name."""
        is_meant = self._is_ours or is_override(self, name)
        return getattr(self, name) if is_meant else our_member(self, name)

    def _basics(self) -> dict[str, Any]:
        """Return the fields of every process."""
        exponent, without_noise = self._member("exponent"), self.without_noise
        if not is_ours(type(self)):
            exponent, _, without_noise = shape_of_state(self, exponent)
        return {
            "name": type(self).__name__,
            "spot": self.spot,
            "is_positive": self.is_positive,
            "is_relative": self._is_relative,
            "is_random": self.is_random,
            "interest": self._member("interest"),
            "discount": self._member("discount"),
            "without_noise": without_noise,
            "state": self.state,
            "coordinate": self.coordinate,
            "coordinates": self.coordinates,
            "exponent": exponent,
            "breaks": tuple(self._member("breaks")),
        }

    def _process(self) -> Process:
        """Return the most special type of process that the model's members describe."""
        fields, is_own = self._basics(), not is_ours(type(self))
        if is_own and is_override(self, "drops"):
            between: Any = process_of(self._member("between_drops"))
            return processes.WithDividends(
                **fields, between_dividends=between, dividends=self.drops
            )
        if not fields["is_random"]:
            return Process(**fields)
        gaussian: Any = {"transitions": self.transitions, "scale": self.volatility_at(self.spot)}
        gaussian["has_simple_state"] = not is_own or shape_of_state(self, 0.0)[1]
        if fields["breaks"] and is_override(self, "has_bridges") and self.has_bridges:
            return processes.PiecewiseBrownian(**fields, **gaussian)
        fields |= {"rate": self.rate, "alpha": self.alpha, "limits": self.limits}
        fields |= {"drift_at": self.drift_at, "volatility_at": self.volatility_at}
        if (linear := self.linear_drift) is not None:
            kind = processes.LinearDiffusion if linear[1] else processes.Brownian
            return kind(**fields, **gaussian, drift=linear[0], slope=linear[1])
        radial = self._member("radial")
        radial = radial if radial and (not is_own or obeys(self, radial)) else None
        return processes.Bessel(**fields, radial=radial) if radial else processes.Lamperti(**fields)


def require_model(model: Any) -> None:
    """Refuse a `model` argument that is not a model of one asset."""
    if getattr(model, "_has_several_assets", False):
        raise NoMethodError(
            "model: Correlated has several assets, but this takes one. It works with "
            "`sample_paths`, `sample_maximum`, `sample_minimum`, and `price` of a PathPayoff"
        )
    instance("model", model, Model)


def process_of(model: Model, horizon: float = math.inf) -> Process:
    """Check a `model` argument, and return what the engines see of it up to the horizon."""
    require_model(model)
    if model._arrays:
        raise TypeError(
            f"model: its {model._arrays[0]} is an array, but this function takes one model. "
            "Prices, Greeks, distributions and `sample_passage` take arrays"
        )
    return model._member("until")(horizon)._process()
