"""Options on the close alone."""

from dataclasses import dataclass
from typing import ClassVar

from supremum.claims import Close, Vanilla
from supremum.contracts.base import Struck


@dataclass(frozen=True)
class European(Struck):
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
    families: ClassVar = {"european": {}}

    def claim(self, spot: float) -> Close:
        """Restate the contract."""
        return Close(self.schedule, Vanilla(self.sign, self.strike))
