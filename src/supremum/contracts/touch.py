"""Contracts that pay a fixed sum if the path does, or does not, reach a level."""

from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from supremum.claims.barrier import BarrierClaim, corridor_of, left_already
from supremum.claims.moving_barrier import barrier_claim
from supremum.contracts.base import Contract
from supremum.schedule import Monitoring, Window
from supremum.terms import default


@dataclass(frozen=True)
class _Touch(Contract):
    maturity: float
    _: KW_ONLY
    lower: float | None = default("lower")
    upper: float | None = default("upper")
    payout: float = default("payout")
    monitoring: Monitoring = default("monitoring")
    window: Window = default("window")
    already_hit: bool = default("already_hit")

    def __post_init__(self) -> None:
        super().__post_init__()
        corridor_of(self.lower, self.upper)

    def _claim(self, spot: float, **amounts: float) -> BarrierClaim:
        if self._term("already_hit"):
            return left_already(self.maturity, spot, amounts.get("if_left", 0.0))
        return barrier_claim(self.schedule, *corridor_of(self.lower, self.upper), **amounts)


@dataclass(frozen=True)
class OneTouch(_Touch):
    r"""Pays a sum if a level is reached; at the hit, it is worth :math:`E[e^{-r\tau}; \tau \le T]`.

    Parameters
    ----------
    maturity : float
        T, in years.
    lower, upper : float, optional
        One level or both.
    payout : float
    pay_at : {"maturity", "hit"}
    monitoring, window
        As for `Barrier`.
    already_hit : bool
        Whether a level was reached before today. A sum that is paid at the hit has then been paid.

    Examples
    --------
    >>> touch = sup.OneTouch(maturity=0.5, upper=1.15, pay_at="hit")
    >>> round(sup.reference_price(touch, sup.GBM(1.1, 0.04, 0.08, dividend=0.02)), 6)
    0.478755
    """

    _: KW_ONLY
    pay_at: str = default("pay_at")
    families: ClassVar = {"one_touch": {}}

    def claim(self, spot: float) -> BarrierClaim:
        """Restate the contract."""
        when = "at_exit" if self.pay_at == "hit" else "if_left"
        return self._claim(spot, **{when: self.payout})


@dataclass(frozen=True)
class NoTouch(_Touch):
    r"""Pays a sum at maturity if no level is reached: it is worth :math:`e^{-rT} P(\tau > T)`.

    Parameters
    ----------
    maturity, lower, upper, payout, monitoring, window, already_hit
        As for `OneTouch`.

    Examples
    --------
    >>> option = sup.NoTouch(maturity=1.0, lower=-1, upper=1)
    >>> round(sup.reference_price(option, sup.BrownianMotion()), 6)
    0.370777
    """

    families: ClassVar = {"no_touch": {}}

    def claim(self, spot: float) -> BarrierClaim:
        """Restate the contract."""
        return self._claim(spot, if_stayed=self.payout)
