"""Options on an average price."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.contracts.base import Struck
from supremum.models import Model
from supremum.schedule import Monitoring
from supremum.terms import default


@dataclass(frozen=True)
class Asian(Struck):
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
    monitoring: Monitoring = default("monitoring")
    _: KW_ONLY
    average: str = default("average")
    include_spot: bool = default("include_spot")
    families: ClassVar = {f"asian_{way}": {"average": way} for way in ("arithmetic", "geometric")}

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.monitoring, tuple) and self.monitoring[0] == 0:
            object.__setattr__(self, "include_spot", True)

    @property
    def fixings(self) -> Array:
        """The times of a discrete average."""
        return np.append([0.0] * self.include_spot, self.schedule.dates)

    def claim(self, spot: float) -> Average:
        """Restate the contract. A spot that counts is a fixing that is already known."""
        size = self.schedule.size
        share = size / (size + self.include_spot) if size else 1.0
        geometric = self.average == "geometric"
        return Average(self.schedule, self.sign, self.strike, geometric, share, spot)

    def mean(self, spot: float, on_dates: Array) -> Any:
        """Return the discrete average, given a row of states for each date."""
        claim = self.claim(spot)
        return claim.blend(claim.mean(on_dates))

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        super().check_against(model)
        if self.average == "geometric" and (model.spot <= 0 or _goes_negative(model)):
            raise ValueError(
                f"average is geometric, but {type(model).__name__} can take negative values"
            )


def _goes_negative(model: Model) -> bool:
    return not model.is_positive and bool(model.volatility_at(0.0) > 0)
