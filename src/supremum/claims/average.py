"""A call or a put on an average."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._quadrature import panels
from supremum.claims.base import Claim
from supremum.claims.engines import Drawn, Expectations, Generator, Pathwise
from supremum.claims.payoffs import intrinsic
from supremum.montecarlo.stream import Stream
from supremum.processes import Gaussian, Process
from supremum.schedule import Schedule, increments


@dataclass(frozen=True, eq=False)
class Average(Claim):
    r"""Pays :math:`(\pm (A - K))^+`, where A blends a known past with the mean over the schedule.

    Parameters
    ----------
    schedule : Schedule
        The dates of the mean, or the window over which it is continuous.
    sign : {1, -1}
    strike : float or None
        K. None stands for the close.
    geometric : bool
        Whether the mean and the blend are geometric.
    share, past : float
        The schedule's share of A, and the value that has the rest.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class AverageGain(sup.Contract):
    ...     maturity: float
    ...     monitoring: int
    ...     def claim(self, spot):
    ...         return sup.claims.Average(self.schedule, sign=1, strike=spot)
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(AverageGain(maturity=1.0, monitoring=12), stock), 4)
    6.156
    """

    sign: int
    strike: float | None
    geometric: bool = False
    share: float = 1.0
    past: float = 1.0

    def _decided(self, process: Process) -> Claim | float:
        schedule = self.schedule
        if not self.is_standard:
            return self
        if self.strike is None:  # an average of the close alone is its own strike
            is_close = schedule.size == self.share == 1 and schedule.last == schedule.horizon
            return 0.0 if is_close else self
        if not (process.is_positive and self.blend(0.0) >= self.strike):
            return self
        # The past alone puts the average over the strike, so a call is a forward contract.
        if self.sign < 0:
            return 0.0
        is_linear = isinstance(process, Gaussian) and not self.geometric and process.is_random
        return float(self._noiseless_value(process)) if is_linear else self

    def _noiseless_value(self, process: Process) -> float:
        horizon, mean = self.schedule.horizon, self._noiseless_mean(process)
        return process.discount(horizon) * self.pays(mean, process.without_noise(horizon))

    def _noiseless_mean(self, process: Process) -> float:
        """Return the mean over the schedule of a path with no volatility."""
        schedule, path = self.schedule, process.without_noise
        if not schedule.is_continuous:
            return self.mean(path(schedule.dates))
        breaks = (np.array(process.breaks) - schedule.opens) / (schedule.duration or 1)
        share, weights = panels(0, 1, 0.125, breaks, graded=True)
        states = path(schedule.opens + share * schedule.duration)
        with np.errstate(divide="ignore"):
            return np.exp(weights @ np.log(states)) if self.geometric else weights @ states

    def _value(self, engine: Expectations) -> float:
        schedule, claim = self.schedule, self
        if schedule.window and self.strike is not None:  # the path after the window is irrelevant
            claim = replace(self, schedule=Schedule(schedule.last).within(schedule.window))
        return engine.process.discount(schedule.horizon) * engine.average(claim)

    @property
    def _is_integral(self) -> bool:
        return self.schedule.is_continuous

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        discount, state = generator.discount, generator.transform.state

        def read(_: Stream, paths: Drawn, __: Array | None) -> Array:
            return discount * self.pays(self.mean(state(paths.on_dates)), state(paths.terminal))

        return Pathwise(read, influence=self._influence(generator.knots))

    def _influence(self, knots: Array) -> Array:
        """Return how far the step to each knot moves the average against the strike."""
        return self.share * self._ahead(knots) - (self.strike is None)

    def _ahead(self, knots: Array) -> Array:
        """Return the part of the schedule that the step to each knot moves."""
        schedule = self.schedule
        if schedule.is_continuous:
            middles = knots - increments(knots) / 2
            return 1 - np.clip((middles - schedule.opens) / schedule.duration, 0, 1)
        return 1 - np.searchsorted(schedule.dates, knots) / schedule.size

    def _smoothing_time(self, process: Process, time: float, drift: float) -> float:
        schedule = self.schedule  # the time is the variance of the mean
        knots = schedule.knots
        if schedule.is_continuous:
            knots = np.trim_zeros(np.linspace(schedule.opens, schedule.last, 33))
        return float(increments(knots) @ self._ahead(knots) ** 2)

    def _later(self, elapsed: float, spot: float) -> "Average":
        later = replace(self, schedule=self.schedule.later(elapsed))
        if not (self.schedule.starts_now and elapsed):
            return later
        gone = self.share * elapsed / self.schedule.duration
        past = replace(self, share=gone / (1 - self.share + gone)).blend(spot)
        return replace(later, share=self.share - gone, past=past)

    @property
    def has_usual_mean(self) -> bool:
        """Whether the mean is the arithmetic or the geometric one."""
        return True

    @property
    def has_usual_payoff(self) -> bool:
        """Whether it is a call or a put on the average."""
        return True

    @property
    def geometric_twin(self) -> "Average":
        """The standard option on the geometric mean, which serves as a control variate."""
        return Average(self.schedule, self.sign, self.strike, True, self.share, self.past)

    def blend(self, mean: Any) -> Any:
        """Return A, given the mean over the schedule."""
        if self.share == 1:
            return mean
        if self.geometric:
            return self.past * (mean / self.past) ** self.share
        return self.past + self.share * (mean - self.past)

    def unblend(self, average: Any) -> Any:
        """Return the mean over the schedule at which an arithmetic A has this value."""
        return self.past + (average - self.past) / self.share

    def mean(self, on_dates: Array) -> Any:
        """Return the mean of a row of states for each date."""
        if not self.geometric:
            return on_dates.mean(axis=0)
        with np.errstate(divide="ignore"):  # a path at zero has the mean zero
            return np.exp(np.log(on_dates).mean(axis=0))

    def pays(self, mean: Any, close: Any) -> Any:
        """Return the payment, given the mean over the schedule."""
        return self.exercised(self.blend(mean), close if self.strike is None else self.strike)

    def exercised(self, average: Any, strike: Any) -> Any:
        """Return the payment, given A."""
        return intrinsic(self.sign, average, strike)

    @property
    def _is_continuous(self) -> bool:
        return self.is_standard

    def _growth(self, spot: float) -> float | None:
        return float(self.strike is None or self.sign > 0) if self.is_standard else None

    def _earliest(self) -> float:
        if not (self.schedule.starts_now and self.share < 1):
            return -math.inf
        return -self.schedule.duration * (1 / self.share - 1) / 2  # half of the past is undone
