"""Options on an average price, and options struck at one."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array, any_of
from supremum._subclasses import declares_field
from supremum.claims import Average
from supremum.claims.overridden import OwnAverage, OwnPayoff
from supremum.contracts.base import Option, Struck
from supremum.models import Model
from supremum.schedule import Monitoring, Window
from supremum.terms import default

_FAMILIES = {f"asian_{mean}": {"average": mean} for mean in ("arithmetic", "geometric")}


@dataclass(frozen=True, kw_only=True)
class _Averaging(Option):
    """The terms of an average."""

    average: str = default("average")
    include_spot: bool = default("include_spot")
    past_count: int = default("past_count")
    past_time: float = default("past_time")
    past_average: float | None = default("past_average")

    _linked = "past_count", "past_time"

    def __post_init__(self) -> None:
        super().__post_init__()
        monitoring = getattr(self, "monitoring", None)
        # A subclass that declares the field has its own rules for it.
        opens_later = self._member("opens_later", bool) and not declares_field(type(self), "window")
        if isinstance(monitoring, tuple) and monitoring[0] == 0:  # a window cuts this date too
            object.__setattr__(self, "include_spot", not opens_later)
        elif opens_later and self.include_spot and monitoring is not None:
            raise ValueError("include_spot makes time 0 a fixing, but the window opens after it")
        if self._has_linked_arrays:  # each element has been checked
            return
        past = self._term("past_average")
        weight, other, how = "past_count", "past_time", "on dates"
        if monitoring is None:
            weight, other, how = other, weight, "continuous"
        if self._term(other):
            raise ValueError(f"{other} does not fit an average that is {how}; give {weight}")
        if past is None and self._term(weight):
            raise ValueError(f"past_average must be given with {weight}")
        if past is not None and not self._term(weight):
            raise ValueError(f"{weight} must be given with past_average, and be above 0")
        if past is not None and opens_later and monitoring is None:
            raise ValueError(
                "past_time says that the average has begun, but the window opens later; "
                "start the window at 0, or leave out the past"
            )

    @property
    def fixings(self) -> Array:
        """The times of a discrete average, from now on and within any window."""
        return np.append([0.0] * self.include_spot, self.schedule.dates)

    def _claim(self, spot: float, sign: int, strike: float | None) -> Average:
        """Return the claim. A spot that counts is a fixing that is already known."""
        geometric, ahead = self.average == "geometric", self.schedule.size or self.schedule.duration
        behind = self._term("past_count") or self._term("past_time")
        past = self._term("past_average")
        past = spot if past is None else past
        if self.include_spot and self.schedule.size:
            behind += 1
            past = Average(self.schedule, sign, strike, geometric, 1 / behind, past).blend(spot)
        share = ahead / (ahead + behind) if behind else 1.0
        return Average(self.schedule, sign, strike, geometric, share, past)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.average != "geometric":
            return
        if any_of(model.spot <= 0):
            raise ValueError("average is geometric, and so needs a positive spot")
        if not model.is_positive and model.volatility_at(0.0) > 0:
            raise ValueError(
                f"average is geometric, but {type(model).__name__} can take negative values"
            )
        if (past := self._term("past_average")) is not None and any_of(past <= 0):
            raise ValueError(f"past_average must be positive if geometric, not {past}")


@dataclass(frozen=True)
class _Dated(Struck):
    """The positional terms of `Asian`. As its last base, this puts them first in `astuple`."""

    kind: str
    strike: float
    maturity: float
    monitoring: Monitoring = default("monitoring")


@dataclass(frozen=True)
class Asian(_Averaging, _Dated):
    r"""An option on an average; the arithmetic call pays :math:`(\sum_i S_{t_i} / m - K)^+`.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed: only those still to come.
    average : {"arithmetic", "geometric"}
    include_spot : bool
        Whether time 0 is one more term of a discrete average. Listing the time 0 does the same.
    past_count : int
        The number of fixings so far, for an average on dates.
    past_time : float
        The years averaged so far, for a continuous one.
    past_average : float, optional
        Their mean, which is geometric for a geometric average.
    window : (float or None, float or None), optional
        The average runs over this closed interval only, or over the dates that lie in it. The
        payment is still at maturity. If it opens after time 0, the average cannot have
        `include_spot` on dates, or a past if it is continuous.

    Examples
    --------
    >>> option = sup.Asian("call", strike=100, maturity=1.0, monitoring=12)
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(option, stock), 4)
    6.156
    >>> round(sup.price(option, stock, rng=1).value, 1)
    6.2

    An average over the last tenth of the year:

    >>> round(sup.reference_price(sup.Asian("call", 100, 1.0, window=(0.9, 1.0)), stock), 2)
    10.04
    """

    window: Window = field(default=default("window"), kw_only=True)
    families: ClassVar = _FAMILIES

    def claim(self, spot: float) -> Average:
        """Restate the contract."""
        claim = self._claim(spot, self.sign, self.strike)
        payoff = OwnPayoff(self.intrinsic, self.strike) if self._overrides("intrinsic") else None
        if self._overrides("mean") and not self.schedule.is_continuous:
            terms = self.schedule, self.sign, self.strike, claim.geometric
            return OwnAverage(*terms, past=spot, payoff=payoff, own_mean=partial(self.mean, spot))
        return claim if payoff is None else OwnAverage(**vars(claim), payoff=payoff)

    def mean(self, spot: float, on_dates: Array) -> Any:
        """Return the discrete average, given a row of states for each date."""
        claim = self._claim(spot, self.sign, self.strike)
        return claim.blend(claim.mean(on_dates))


@dataclass(frozen=True)
class AverageStrike(_Averaging):
    r"""An option struck at an average; the call pays :math:`(S_T - \sum_i S_{t_i} / m)^+`.

    Parameters
    ----------
    kind : {"call", "put"}
    maturity : float
        T, in years.
    monitoring, average, include_spot, past_count, past_time, past_average, window
        As for `Asian`.

    Examples
    --------
    >>> option = sup.AverageStrike("call", maturity=1.0, monitoring=12)
    >>> round(sup.reference_price(option, sup.GBM(100, 0.05, 0.3, dividend=0.02)), 6)
    6.966646
    """

    kind: str
    maturity: float
    monitoring: Monitoring = default("monitoring")
    window: Window = field(default=default("window"), kw_only=True)
    families: ClassVar = _FAMILIES
    picked_by: ClassVar = {"average_as": "strike"}

    def claim(self, spot: float) -> Average:
        """Restate the contract. Its call is a put on the average, struck at the close."""
        return self._claim(spot, -self.sign, None)
