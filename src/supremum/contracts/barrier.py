"""Options that start or end when the path reaches a barrier."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from supremum._checks import choice
from supremum.claims import Corridor, Payoff
from supremum.claims.barrier import BarrierClaim, corridor_of, left_already
from supremum.claims.moving_barrier import barrier_claim
from supremum.claims.overridden import OwnPayoff
from supremum.contracts.base import Exercised
from supremum.contracts.european import European
from supremum.schedule import Monitoring, Window
from supremum.terms import BARRIER_TYPES, DOUBLE_BARRIER_TYPES, default


class Knock(Exercised):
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
        pays = self._term("pays")
        payout = self._term("payout") if pays == "cash" else default("payout")
        return European(self.kind, self.strike, self.maturity, pays=pays, payout=payout)

    def claim(self, spot: float) -> BarrierClaim:
        """Restate the contract. A knock-in is the option on the paths that left."""
        (stayed, left), (lower, upper), schedule = self._amounts(), self.corridor, self.schedule
        if not self._is_ours:
            if self._overrides("payoff"):
                stayed, left = self._own_amount(hit=0.0), self._own_amount(hit=1.0)
            if self._overrides("is_outside") and schedule.is_unbroken and self.is_outside(spot):
                lower, upper = 2 * abs(spot) + 1, math.inf  # it was hit, wherever the spot is
        if self._term("already_hit"):
            return left_already(self.maturity, spot, left)
        at_exit = 0.0 if self.knocks_in else self.rebate
        return barrier_claim(
            schedule, lower, upper, if_stayed=stayed, if_left=left, at_exit=at_exit
        )

    def _amounts(self) -> tuple[Payoff | float, Payoff | float]:
        """Return what is paid at maturity if the path stayed, and if it left."""
        option = self._member("at_exercise", Payoff)
        return (self.rebate, option) if self.knocks_in else (option, 0.0)

    def _own_amount(self, hit: float) -> Payoff | float:
        def pays(close: Any) -> Any:
            ones = np.ones_like(close, dtype=float)
            return self.payoff(close, (1 - hit) * ones, hit * ones)

        amount = OwnPayoff(pays, self.strike)
        return amount if hit == self.knocks_in else amount.simplified()

    def is_outside(self, s: Any) -> Any:
        """Return whether a state is on or beyond a barrier."""
        return Corridor(self.schedule, *self.corridor).is_outside(s)

    def payoff(self, close: Any, missed: Any, hit: Any) -> Any:
        """Return what is paid at maturity, given the probabilities of no hit and of a hit.

        A knock-out's rebate is paid earlier, and is not included.
        """
        return Corridor(self.schedule, *self.corridor, *self._amounts()).pays(close, missed, hit)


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
    window : pair of float, optional
        The barrier is monitored only from the first time to the second. To be beyond it when a
        continuous window opens is a hit.
    pays, payout
        As for `European`.
    already_hit : bool
        Whether the barrier was hit before today. A knock-in is then a European option, and a
        knock-out is worth nothing, since its rebate has been paid.

    Examples
    --------
    >>> option = sup.Barrier("call", 100, 1.0, barrier_type="up-and-out", barrier=130)
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(option, stock), 4)
    3.3329
    >>> round(sup.price(option, stock, rng=1).value, 1)
    3.3
    """

    kind: str
    strike: float
    maturity: float
    _: KW_ONLY
    barrier_type: str
    barrier: float
    rebate: float = default("rebate")
    monitoring: Monitoring = default("monitoring")
    window: Window = default("window")
    pays: str = default("pays")
    payout: float = default("payout")
    already_hit: bool = default("already_hit")
    families: ClassVar = {"barrier": {}}

    def __post_init__(self) -> None:
        choice("barrier_type", self.barrier_type, BARRIER_TYPES)
        super().__post_init__()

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
    monitoring, rebate, window, pays, payout, already_hit
        As for `Barrier`.

    Examples
    --------
    >>> option = sup.DoubleBarrier("call", strike=100, maturity=1.0, lower=80, upper=120)
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(option, stock), 4)
    1.1147
    >>> round(sup.price(option, stock, rng=1).value, 1)
    1.1
    """

    kind: str
    strike: float
    maturity: float
    _: KW_ONLY
    lower: float
    upper: float
    barrier_type: str = default("barrier_type")
    monitoring: Monitoring = default("monitoring")
    rebate: float = default("rebate")
    window: Window = default("window")
    pays: str = default("pays")
    payout: float = default("payout")
    already_hit: bool = default("already_hit")
    families: ClassVar = {"double_barrier": {}}

    def __post_init__(self) -> None:
        choice("barrier_type", self.barrier_type, DOUBLE_BARRIER_TYPES)
        super().__post_init__()
        corridor_of(self.lower, self.upper)

    @property
    def corridor(self) -> tuple[float, float]:
        """The lower and the upper barrier."""
        return self.lower, self.upper
