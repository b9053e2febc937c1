"""Options on the highest or the lowest price."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from supremum._checks import any_of
from supremum._subclasses import accepts_astuple, cached
from supremum.claims import Extreme
from supremum.claims.overridden import OwnExtreme
from supremum.contracts.base import Option, Struck
from supremum.models import Model
from supremum.schedule import Monitoring, Schedule, Window
from supremum.terms import default


class Lookback(Option):
    """A contract on the maximum or the minimum."""

    extreme: float | None
    monitoring: Monitoring

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        raise NotImplementedError

    @property
    def _strike(self) -> float | None:
        return getattr(self, "strike", None)

    @property
    def _has_own_payoff(self) -> bool:
        return self._overrides("payoff", "intrinsic")

    @property
    def _opens_later(self) -> bool:
        return bool(self._member("opens_later", bool))

    @property
    def _spot_counts(self) -> bool:
        """Whether the spot is monitored: not before a window opens, nor on dates if seasoned."""
        listed = isinstance(self.monitoring, tuple) and self.monitoring[0] == 0
        now = self.extreme is None or self.monitoring is None or listed
        return now and not self._opens_later

    def _furthest(self, *levels: float | None) -> float:
        """Return the highest of the levels given, or for a minimum the lowest."""
        side, best = self.side, -math.inf
        for level in levels:
            if level is not None:
                is_array = type(level) is np.ndarray or type(best) is np.ndarray
                best = np.maximum(best, side * level) if is_array else max(best, side * level)
        return side * best

    def record(self, spot: float) -> float:
        """Return the level that a new extreme must pass to change the payoff."""
        return self._furthest(self.extreme, self._strike, spot if self._spot_counts else None)

    def claim(self, spot: float) -> Extreme:
        """Restate the contract. A strike is one more record to be passed."""
        own = self.record(spot) if self._overrides("record") else None
        if not self._has_own_payoff:
            record = (
                self.record(spot)
                if own is None
                else self._furthest(own, Lookback.record(self, spot))
            )
            return Extreme(self.schedule, self.side, record, self._strike)
        # The payoff may tell apart extremes behind the usual record, so it gets the path's own.
        start = None if self._opens_later else spot
        if (
            start is not None
            and not self._spot_counts
            and self._furthest(spot, self.extreme) == spot
        ):
            start = self.extreme
        record, flat_until = self._furthest(start, own), self._furthest(start, self.record(spot))
        return OwnExtreme(self.schedule, self.side, record, self._strike, self.payoff, flat_until)

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        record = self._furthest(self.extreme, self._strike)
        return Extreme(self.schedule, self.side, record, self._strike).pays(extreme, close)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.extreme is None or self.monitoring is not None or self._opens_later:
            return
        if any_of(self.side * (self.extreme - model.spot) < 0):
            which, where = ("maximum", "below") if self.side > 0 else ("minimum", "above")
            raise ValueError(
                f"extreme is this contract's {which} so far, so {self.extreme} cannot be "
                f"{where} the spot {model.spot}"
            )


@accepts_astuple
@dataclass(frozen=True)
class FloatingLookback(Lookback):
    """Pays :math:`S_T - L` for a call and :math:`H - S_T` for a put (McLeish's payoff table).

    Parameters
    ----------
    kind : {"call", "put"}
    maturity : float
        T, in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed. The spot and the close count too.
    extreme : float, optional
        A seasoned contract's minimum (call) or maximum (put) so far. On dates the spot is then no
        fixing, and may lie beyond it.
    window : pair of float, optional
        Only these times are looked at, and the close. The spot counts if the first is 0.

    Examples
    --------
    >>> option = sup.FloatingLookback("put", maturity=1.0, monitoring=52)
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(option, stock), 4)
    12.5449
    >>> round(sup.price(option, stock, rng=1).value, 1)
    12.5
    """

    kind: str
    maturity: float
    monitoring: Monitoring = default("monitoring")
    extreme: float | None = default("extreme")
    _: KW_ONLY
    window: Window = default("window")
    families: ClassVar = {"floating_lookback": {}}

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        return -self.sign

    @property
    def _strike(self) -> None:
        return None

    @cached
    def schedule(self) -> Schedule:
        """The dates that the payoff looks at. Maturity is one, since it never pays below zero."""
        return super().schedule.with_close()


@accepts_astuple
@dataclass(frozen=True)
class FixedLookback(Lookback, Struck):
    """Pays :math:`(H - K)^+` for a call and :math:`(K - L)^+` for a put: McLeish's hindsight.

    Parameters
    ----------
    kind : {"call", "put"}
    strike, maturity : float
        K, and T in years.
    monitoring : None, int or sequence of float
        Every instant, m even dates, or the times listed. The spot counts too.
    extreme : float, optional
        A seasoned contract's maximum (call) or minimum (put) so far. On dates the spot is then no
        fixing, and may lie beyond it.
    window : pair of float, optional
        Only these times are looked at. The spot counts if the first is 0.

    Examples
    --------
    >>> option = sup.FixedLookback("call", strike=105, maturity=1.0)
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(option, stock), 4)
    14.8029
    >>> round(sup.price(option, stock, rng=1).value, 1)
    14.8
    """

    kind: str
    strike: float
    maturity: float
    monitoring: Monitoring = default("monitoring")
    extreme: float | None = default("extreme")
    _: KW_ONLY
    window: Window = default("window")
    families: ClassVar = {"fixed_lookback": {}}

    @property
    def side(self) -> int:
        """1 if the payoff looks at the maximum, -1 if at the minimum."""
        return self.sign

    @property
    def _has_own_payoff(self) -> bool:
        return super()._has_own_payoff or self.side != self.sign  # such as a call on the minimum

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        further = np.maximum if self.side > 0 else np.minimum
        return self.intrinsic(further(extreme, self._furthest(self.extreme)))
