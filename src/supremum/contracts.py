"""Contracts are data: a payoff, and the dates that it looks at."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from numbers import Real
from typing import Any

import numpy as np

from supremum._checks import Array, Checked, choice, instance, non_negative, real
from supremum.models import Model
from supremum.schedule import Monitoring, Schedule

BARRIER_TYPES = ("down-and-out", "down-and-in", "up-and-out", "up-and-in")
DOUBLE_BARRIER_TYPES = ("knock-out", "knock-in")


class Contract(Checked):
    """A call or a put that pays at maturity.

    Examples
    --------
    >>> isinstance(European("call", strike=100, maturity=1.0), Contract)
    True
    """

    kind: str
    maturity: float
    monitoring: Monitoring

    def __post_init__(self) -> None:
        self._check(kind=partial(choice, options=("call", "put")), maturity=non_negative)
        for name in self._levels:
            self._check(**{name: real})
        Schedule.of(self.maturity, self.monitoring)
        if self.monitoring is not None and not isinstance(self.monitoring, Real):
            self._check(monitoring=lambda _, times: tuple(map(float, times)))

    @property
    def sign(self) -> int:
        """1 for a call and -1 for a put."""
        return 1 if self.kind == "call" else -1

    @cached_property
    def schedule(self) -> Schedule:
        """The dates that the payoff looks at."""
        return Schedule.of(self.maturity, self.monitoring)

    @property
    def _levels(self) -> dict[str, float]:
        names = ("strike", "extreme", "barrier", "lower", "upper")
        optional = {"extreme"} if getattr(self, "extreme", None) is None else set()
        return {n: getattr(self, n) for n in names if hasattr(self, n) and n not in optional}

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        instance("model", model, Model)
        for name, level in self._levels.items():
            if model.is_positive and (level < 0 or (level == 0 and name != "strike")):
                raise ValueError(f"{name} must be positive, as the model's prices are, not {level}")


class _Struck(Contract):
    strike: float

    def intrinsic(self, value: Any) -> Any:
        """Return the call's or the put's payoff on a value."""
        return np.maximum(self.sign * (value - self.strike), 0.0)


@dataclass(frozen=True)
class European(_Struck):
    """Pays :math:`(S_T - K)^+` for a call and :math:`(K - S_T)^+` for a put.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.

    Examples
    --------
    >>> float(European("put", strike=100, maturity=1.0).intrinsic(90.0))
    10.0
    """

    kind: str
    strike: float
    maturity: float
    monitoring = 1


class Lookback(Contract):
    """A contract on the maximum or the minimum."""

    extreme: float | None

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        raise NotImplementedError

    def record(self, spot: float) -> float:
        """Return the level that a new extreme must pass to change the payoff."""
        return spot if self.extreme is None else self.extreme

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        raise NotImplementedError

    def _with_past(self, extreme: Any) -> Any:
        better = np.maximum if self.side > 0 else np.minimum
        return extreme if self.extreme is None else better(extreme, self.extreme)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.extreme is not None and self.side * (self.extreme - model.spot) < 0:
            which, where = ("maximum", "below") if self.side > 0 else ("minimum", "above")
            raise ValueError(
                f"extreme is this contract's {which} so far, so {self.extreme} cannot be "
                f"{where} the spot {model.spot}"
            )


@dataclass(frozen=True)
class FloatingLookback(Lookback):
    """Pays :math:`S_T - L` for a call and :math:`H - S_T` for a put (McLeish's payoff table).

    Parameters
    ----------
    kind : {"call", "put"}
    maturity : float
        T, in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed. The spot and the close always count.
    extreme : float, optional
        A seasoned contract's minimum (call) or maximum (put) so far.

    Examples
    --------
    >>> float(FloatingLookback("put", maturity=1.0, extreme=130).payoff(120.0, 100.0))
    30.0
    """

    kind: str
    maturity: float
    monitoring: Monitoring = None
    extreme: float | None = None

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        return -self.sign

    @cached_property
    def schedule(self) -> Schedule:
        """The dates that the payoff looks at. Maturity is one, since it never pays below zero."""
        listed = Schedule.of(self.maturity, self.monitoring)
        return listed if listed.uneven is None else Schedule.of(self.maturity, listed.knots)

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        extreme = self._with_past(extreme)
        return extreme - close if self.side > 0 else close - extreme


@dataclass(frozen=True)
class FixedLookback(Lookback, _Struck):
    """Pays :math:`(H - K)^+` for a call and :math:`(K - L)^+` for a put: McLeish's hindsight.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed. The spot always counts.
    extreme : float, optional
        A seasoned contract's maximum (call) or minimum (put) so far.

    Examples
    --------
    >>> float(FixedLookback("call", strike=105, maturity=1.0).payoff(120.0, 100.0))
    15.0
    """

    kind: str
    strike: float
    maturity: float
    monitoring: Monitoring = None
    extreme: float | None = None

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        return self.sign

    def record(self, spot: float) -> float:
        """Return the level that a new extreme must pass to change the payoff."""
        return self.side * max(self.side * super().record(spot), self.side * self.strike)

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        return self.intrinsic(self._with_past(extreme))


class Knock(_Struck):
    """A European option that starts or ends when the path leaves a corridor."""

    barrier_type: str
    rebate: float

    @property
    def corridor(self) -> tuple[float, float]:
        """The lower and the upper barrier; one may be infinite."""
        raise NotImplementedError

    @property
    def knocks_in(self) -> bool:
        """Whether a hit starts the option."""
        return self.barrier_type.endswith("in")

    @property
    def vanilla(self) -> European:
        """The same option with no barrier."""
        return European(self.kind, self.strike, self.maturity)

    def is_outside(self, s: Any) -> Any:
        """Return whether a state is on or beyond a barrier."""
        lower, upper = self.corridor
        return (s <= lower) | (s >= upper)

    def payoff(self, close: Any, missed: Any, hit: Any) -> Any:
        """Return what is paid at maturity, given the chances that the barrier was and was not hit.

        A knock-out's rebate is paid earlier, and is not included.
        """
        if self.knocks_in:
            return self.intrinsic(close) * hit + self.rebate * missed
        return self.intrinsic(close) * missed


@dataclass(frozen=True)
class Barrier(Knock):
    r"""A single-barrier option; an up-and-out call pays :math:`(S_T - K)^+ 1\{H < B\}`.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.
    barrier_type : {"down-and-out", "down-and-in", "up-and-out", "up-and-in"}
    barrier : float
        B. Touching it counts as a hit.
    rebate : float
        Paid at the hit for a knock-out, and at maturity for a knock-in that was never hit.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed. Dates do not include time 0.

    Examples
    --------
    >>> Barrier("call", strike=50, maturity=1.0, barrier_type="up-and-in", barrier=70).corridor
    (-inf, 70.0)
    """

    kind: str
    strike: float
    maturity: float
    _: KW_ONLY
    barrier_type: str
    barrier: float
    rebate: float = 0.0
    monitoring: Monitoring = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(barrier_type=partial(choice, options=BARRIER_TYPES), rebate=non_negative)

    @property
    def side(self) -> int:
        """1 for an upper barrier and -1 for a lower one."""
        return 1 if self.barrier_type.startswith("up") else -1

    @property
    def corridor(self) -> tuple[float, float]:
        """The lower and the upper barrier; one is infinite."""
        return (-math.inf, self.barrier) if self.side > 0 else (self.barrier, math.inf)


@dataclass(frozen=True)
class DoubleBarrier(Knock):
    r"""A double-barrier option; a knock-out call pays :math:`(S_T - K)^+ 1\{a < L, H < b\}`.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, which may lie outside the corridor, and T in years.
    lower, upper : float
        The barriers a and b.
    barrier_type : {"knock-out", "knock-in"}
    monitoring : None, int or sequence of float
        As for `Barrier`.

    Examples
    --------
    >>> DoubleBarrier("call", strike=100, maturity=1.0, lower=80, upper=120).is_outside(120)
    True
    """

    kind: str
    strike: float
    maturity: float
    _: KW_ONLY
    lower: float
    upper: float
    barrier_type: str = "knock-out"
    monitoring: Monitoring = None
    rebate = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(barrier_type=partial(choice, options=DOUBLE_BARRIER_TYPES))
        if self.lower >= self.upper:
            raise ValueError(f"lower must be below upper, but {self.lower} >= {self.upper}")

    @property
    def corridor(self) -> tuple[float, float]:
        """The lower and the upper barrier."""
        return self.lower, self.upper


@dataclass(frozen=True)
class Asian(_Struck):
    r"""An option on an average; the arithmetic call pays :math:`(\sum_i S_{t_i} / m - K)^+`.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed.
    average : {"arithmetic", "geometric"}
    include_spot : bool
        Whether time 0 is one more term of a discrete average. Listing the time 0 does the same.

    Examples
    --------
    >>> Asian("call", strike=100, maturity=1.0, monitoring=2, include_spot=True).fixings
    array([0. , 0.5, 1. ])
    """

    kind: str
    strike: float
    maturity: float
    monitoring: Monitoring = None
    _: KW_ONLY
    average: str = "arithmetic"
    include_spot: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(average=partial(choice, options=("arithmetic", "geometric")))
        if not isinstance(self.include_spot, bool | np.bool_):
            raise TypeError(f"include_spot must be True or False, not {self.include_spot!r}")
        if isinstance(self.monitoring, tuple) and self.monitoring[0] == 0:
            object.__setattr__(self, "include_spot", True)

    @property
    def fixings(self) -> Array:
        """The times of a discrete average."""
        return np.append([0.0] * self.include_spot, self.schedule.dates)

    def mean(self, spot: float, on_dates: Array) -> Any:
        """Return the discrete average, given a row of states for each date."""
        terms = len(on_dates) + self.include_spot
        if self.average == "arithmetic":
            return (on_dates.sum(axis=0) + self.include_spot * spot) / terms
        return spot * np.exp(np.log(on_dates / spot).sum(axis=0) / terms)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.average == "geometric" and (model.spot <= 0 or _goes_negative(model)):
            raise ValueError(
                f"average is geometric, but {type(model).__name__} can take negative values"
            )


def _goes_negative(model: Model) -> bool:
    return not model.is_positive and bool(model.volatility_at(0.0) > 0)
