"""The maximum drawdown where it has no closed form: which method serves, and its interpolation."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.distributions.distance import Axis, FractionAxis, log_complement
from supremum.distributions.interpolation import LogInterpolant
from supremum.distributions.solved import CONFIRMED, MOST_PANELS, Solved, move_of
from supremum.processes import Bessel, Lamperti, Linear, Process, RandomWalk
from supremum.reference.drawdown.continuous import lehoczky, reflected
from supremum.reference.drawdown.dates import lindley, lindley_by_peak
from supremum.schedule import Schedule

_DEGREES = 7, 9, 12, 16, 22  # of the collocation, tried in turn until two agree
_AGREEMENT = 2e-8  # convergence is exponential, so the finer of the two errs far less
_LEAST = 1e-9  # what collocation may leave out of any probability
_LEAST_LINDLEY = 1e-13  # and the recursion for a random walk
# Distances at which to see whether the probability has vanished.
_PROBES = 1.25 ** np.arange(-8, 40)
_MOST_FAILURES = 3  # among those: each takes seconds, and deeper ones do no better


class SolvedDrawdown(Solved):
    """Interpolated from the probability of exceeding each depth."""

    def __init__(self, process: Process, schedule: Schedule) -> None:
        self.process, self.schedule = process, schedule
        is_log, horizon = process.is_relative, schedule.last
        move = move_of(process, horizon)
        self.axis = FractionAxis(0.0, move / process.spot) if is_log else Axis(0.0, move)
        # A drawdown is a fixed multiple of Y's, if the state or its log is affine in Y.
        is_simple = getattr(process.diffusion, "has_simple_state", False)
        is_simple = is_simple and is_log == bool(process.exponent)
        self._scale = self.axis.unit  # the depth that a method is given, at a distance of 1
        if is_simple and (isinstance(process, RandomWalk) or not schedule.is_continuous):
            self._scale /= process.exponent or process.diffusion.scale
        if process.is_positive and process.spot == 0:
            raise NoMethodError(
                f"model: MaxDrawdown has no method for {process.name} from zero. "
                "`sample_drawdown` simulates it"
            )
        self._method: Callable[..., float] | None = None
        if is_simple and isinstance(process, RandomWalk):
            if schedule.is_continuous:
                self._method = partial(reflected, process, horizon)
        elif schedule.is_continuous and isinstance(process, Lamperti):
            self._method = partial(lehoczky, process, horizon, is_log)
        elif is_simple and isinstance(process, Linear) and not schedule.is_continuous:
            self._method = partial(lindley_by_peak, process, schedule.dates)
        else:
            raise NoMethodError(
                f"model: MaxDrawdown has no method for {process.name} with these terms, "
                f"{'in continuous time' if schedule.is_continuous else 'on dates'}. "
                "`sample_drawdown` simulates it"
            )
        self._at_probes: dict[float, float] = {}
        least = _LEAST if self._method else _LEAST_LINDLEY
        self._beyond = LogInterpolant(np.vectorize(self._exceeds, "d"), 2.0, least, falls=True)

    def _lindley(self, d: float) -> tuple[float, float]:
        assert isinstance(self.process, RandomWalk)
        return lindley(self.process, self.schedule.dates, d * self._scale)

    def _exceeds(self, d: float) -> float:
        if self._method is None:
            return self._lindley(d)[1]
        for probe in _PROBES[d > _PROBES]:
            if probe not in self._at_probes:
                if sum(map(math.isnan, self._at_probes.values())) == _MOST_FAILURES:
                    break
                self._at_probes[probe] = math.nan
                with suppress(NoMethodError):
                    self._at_probes[probe] = self._collocated(probe)
            if self._at_probes[probe] < _LEAST:
                return 0.0  # and collocation would struggle with so deep a fall
        return self._collocated(d)

    def _collocated(self, d: float) -> float:
        assert self._method is not None
        previous = math.nan
        for degree in _DEGREES:
            found = self._method(d * self._scale, degree)
            if abs(found - previous) < _AGREEMENT:
                return found
            previous = found
        raise NoMethodError(
            f"model: under {self.process.name}, two resolutions do not confirm the probability of "
            f"a drawdown of {self.axis.value(d):.6g}. `sample_drawdown` simulates it"
        )

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        fit = self._beyond(d)
        return self._confirmed(d, np.minimum(fit.value, 0.0), fit.error < CONFIRMED)

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        logs = log_complement(self._beyond(d).value)
        if self.schedule.is_continuous:
            logs[d == 0] = -math.inf
        elif self._method is None and (d == 0).any():
            logs[d == 0] = np.log(self._lindley(0.0)[0])
        return logs

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D, atoms apart."""
        fit = self._beyond(d)
        return fit.value + np.log(np.maximum(-fit.slope, 0.0))

    def log_mass(self, side: Any = 0) -> Any:
        """Return the log probability that the price is not absorbed at zero."""
        process = self.process
        if isinstance(process, Bessel) and process.radial.absorbs and process.is_relative:
            ruin = process.radial.probability_of_end(self.schedule.last)
            return np.log1p(-ruin * (process.radial.side > 0))
        return 0.0

    def log_tail(self, x: Array, side: Any, is_cdf: bool) -> Array:
        """Return log P(X <= x), or log P(X > x). An atom at a total loss counts from 1 on."""
        is_all = self.axis.distance(x) == math.inf
        return np.where(is_all, 0.0 if is_cdf else -math.inf, super().log_tail(x, side, is_cdf))

    def edges(self) -> Iterator[Any]:
        """Yield the edges of panels on which the distribution is smooth."""
        yield (low := 0.0)
        for high in islice(self._beyond.edges(), MOST_PANELS):
            yield from np.linspace(low, low := high, 17)[1:]
        if low < 2.0**MOST_PANELS:  # the probability has vanished, so the next panel adds nothing
            yield 2 * low
