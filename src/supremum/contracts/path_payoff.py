"""A payoff of the user's own."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from numbers import Real
from typing import Any

from supremum.claims import OnPath, Path
from supremum.contracts.base import Contract
from supremum.schedule import Monitoring, Schedule, Window
from supremum.terms import TERMS, default


@dataclass(frozen=True)
class PathPayoff(Contract):
    """Pays any function of a path, at maturity or on dates. It is simulated only.

    Parameters
    ----------
    function : callable
        Takes a `supremum.claims.Path`, whose ``close``, ``high``, ``low``, ``drawdown`` and
        ``on_dates`` are arrays with a row for each path. It returns one value for each path, paid
        at maturity; or cash flows of shape (paths, dates), each paid on its date. It is called
        from several threads, and on unlikely paths too. Under `Correlated` it must reduce the
        last axis, which holds the assets.
    maturity : float
        T, in years.
    monitoring, window
        When the high, the low and the drawdown are measured, as for `Barrier`.
    dates : int or sequence of float, optional
        The dates of ``on_dates`` and of the cash flows: a number of equal steps, or times after
        zero. The window does not cut them. By default they are the monitoring dates in the window.

    Examples
    --------
    >>> spread = sup.PathPayoff(lambda path: path.high - path.low, maturity=1.0)
    >>> round(sup.price(spread, sup.BrownianMotion(), rng=1).value, 1)  # sqrt(8 / pi)
    1.6
    """

    function: Callable[[Path], Any]
    maturity: float
    monitoring: Monitoring = default("monitoring")
    _: KW_ONLY
    window: Window = default("window")
    dates: Monitoring = None
    _takes_basket = True

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise TypeError(f"function must be callable, not {self.function!r}")
        super().__post_init__()
        if self.dates is not None:
            object.__setattr__(self, "dates", TERMS["monitoring"].check("dates", self.dates))
            if not self._arrays:
                self._fixings()

    def _fixings(self) -> tuple[float, ...]:
        if self.dates is None:
            return ()
        if not isinstance(self.dates, Real) and 0 in self.dates:  # type: ignore[operator]
            raise ValueError("dates must be after time 0")
        return tuple(Schedule.of(self.maturity, self.dates, "dates").dates.tolist())

    def claim(self, spot: float) -> OnPath:
        """Restate the contract."""
        schedule = replace(self.schedule, fixings=self._fixings())
        return OnPath(schedule, self.function, with_spot=not self.opens_later)
