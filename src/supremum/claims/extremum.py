"""A payoff of the maximum or the minimum."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims.base import Claim, ExtremePayoff
from supremum.claims.engines import Drawn, Expectations, Generator, Pathwise
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian, Process
from supremum.processes.hitting_bounds import infinity_is_near
from supremum.processes.timeline import MonitoredLevels, noiseless_marks


@dataclass(frozen=True, eq=False)
class Extreme(Claim):
    r"""Pays :math:`\max(H, R) - K` on the maximum, or :math:`K - \min(L, R)` on the minimum.

    Parameters
    ----------
    schedule : Schedule
    side : {1, -1}
        1 for the maximum H over the schedule, and -1 for the minimum L. Dates do not include the
        spot.
    record : float
        R, the level to be passed. It is infinite if any will do.
    strike : float or None
        K. None stands for the close, which must then count in the extreme.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class BestGain(sup.Contract):
    ...     maturity: float
    ...     monitoring: int | None = None  # None is continuous monitoring
    ...     def claim(self, spot):
    ...         return sup.claims.Extreme(self.schedule, side=1, record=spot, strike=spot)
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(BestGain(maturity=1.0), stock), 4)
    19.1676
    """

    side: int
    record: float
    strike: float | None

    _has_levels = True

    @property
    def can_be_negative(self) -> bool:
        """Whether the holder may have to pay."""
        return self.strike is not None and self.side * (self.record - self.strike) < 0

    def _decided(self, process: Process) -> Claim | float:
        schedule = self.schedule
        if not self.is_standard:
            return self
        is_random = process.is_random and schedule.last > 0 and schedule.is_continuous
        if self.side > 0 and is_random and infinity_is_near(process, schedule.last):
            raise NoMethodError(
                "model: the price is infinite. The volatility grows faster than the state (as for "
                "CEV with a positive beta), so the probability of reaching a high level L falls "
                "only as 1/L, and the continuous maximum has no mean. On monitoring dates it has "
                "one"
            )
        if process.is_positive and self.side < 0 and self.record == 0 and self.strike is not None:
            return float(process.discount(schedule.horizon) * self.strike)  # no path goes lower
        return self

    def _noiseless_value(self, process: Process) -> float:
        horizon, (_, states) = self.schedule.horizon, noiseless_marks(self.schedule, process)
        extreme = states.max() if self.side > 0 else states.min()
        return process.discount(horizon) * self.pays(extreme, process.without_noise(horizon))

    def _value(self, engine: Expectations) -> float:
        process, close = engine.process, engine.mean_close() if self.strike is None else 0.0
        mean = self.pays(process.spot, close) + engine.excess(self.side, self.record)
        return process.discount(self.schedule.horizon) * mean

    @property
    def _monitored(self) -> MonitoredLevels:
        levels = (-math.inf, self.record) if self.side > 0 else (self.record, math.inf)
        return MonitoredLevels(*levels, moves=True)

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        discount, state, certain = generator.discount, generator.transform.state, 0.0
        if conditioned and self.is_standard and self.strike is not None:
            certain = float(self.pays(self.record, None))

        def read(stream: Stream, paths: Drawn, exponential: Array | None) -> Array:
            extreme = state(paths.extreme(stream, self.side, exponential, with_start=False))
            return discount * (self.pays(extreme, state(paths.terminal)) - certain)

        # A strong drift pins the extreme to one end, and the steps there decide the payment.
        process, knots, influence = generator.process, generator.knots, 1.0
        drift = self.side * process.drift if isinstance(process, Brownian) else 0.0
        if drift > 0 if self.strike is None else drift < 0:
            influence = np.exp(-(drift**2) / 2 * np.abs(knots - knots[-(drift > 0)]))
        return Pathwise(read, self.schedule.is_continuous, 0, influence, offset=discount * certain)

    def _smoothing_time(self, process: Process, time: float, drift: float) -> float:
        distance = abs(process.coordinates((self.record, self.record))[0])
        return self._before_level(process, distance, time, drift)

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        return max(float(usual.std()) / 2, super()._stake(spot, usual, jumped))

    def is_decided_by_extreme(self, spot: float) -> bool:
        """Return whether the payment follows from the close and one extreme, the spot included."""
        return self.side * (self.record - spot) >= 0 and not self.schedule.window

    def _regime(self, spot: float) -> int:
        return int(self.record == spot)

    def pays(self, extreme: Any, close: Any) -> Any:
        """Return the payment, given the extreme over the schedule."""
        strike = close if self.strike is None else self.strike
        if self.side > 0:
            return np.maximum(extreme, self.record) - strike
        return strike - np.minimum(extreme, self.record)

    @property
    def _is_unimodal(self) -> bool:
        return self.is_standard

    @property
    def _is_continuous(self) -> bool:
        return self.is_standard

    @property
    def _threshold(self) -> float:
        """The level beyond which the extreme counts."""
        return self.record

    def _growth(self, spot: float) -> float | None:
        return float(self.strike is None or self.side > 0) if self.is_standard else None

    def _of_one_extreme(self, spot: float) -> ExtremePayoff | None:
        return (self.side, self.pays) if self.is_decided_by_extreme(spot) else None
