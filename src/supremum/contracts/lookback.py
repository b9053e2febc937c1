"""Options on the highest or the lowest price."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, ClassVar

from supremum.claims import Extreme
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
    def _spot_counts(self) -> bool:
        """Not before a window opens, nor between the dates of a contract with a record."""
        listed = isinstance(self.monitoring, tuple) and self.monitoring[0] == 0
        now = self.extreme is None or self.monitoring is None or listed
        return now and not self.opens_later

    def record(self, spot: float) -> float:
        """Return the level that a new extreme must pass to change the payoff."""
        known = self.extreme, getattr(self, "strike", None), spot if self._spot_counts else None
        passed = (self.side * level for level in known if level is not None)
        return self.side * max(passed, default=-math.inf)

    def claim(self, spot: float) -> Extreme:
        """Restate the contract. A strike is one more record to be passed."""
        return Extreme(self.schedule, self.side, self.record(spot), getattr(self, "strike", None))

    def payoff(self, extreme: Any, close: Any) -> Any:
        """Return the payoff, given the extreme from now to maturity."""
        return self.claim(-self.side * math.inf).pays(extreme, close)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.extreme is None or self.monitoring is not None or self.opens_later:
            return
        if self.side * (self.extreme - model.spot) < 0:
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
        Every instant, m even dates, or the times listed. The spot and the close count too.
    extreme : float, optional
        A seasoned contract's minimum (call) or maximum (put) so far. On dates the spot is then no
        fixing, and may lie beyond it.
    window : pair of float, optional
        Only these times are looked at, and the close. The spot counts if the first is 0.

    Examples
    --------
    >>> float(FloatingLookback("put", maturity=1.0, extreme=130).payoff(120.0, 100.0))
    30.0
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

    @cached_property
    def schedule(self) -> Schedule:
        """The dates that the payoff looks at. Maturity is one, since it never pays below zero."""
        return super().schedule.with_close()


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
    >>> float(FixedLookback("call", strike=105, maturity=1.0).payoff(120.0, 100.0))
    15.0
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
