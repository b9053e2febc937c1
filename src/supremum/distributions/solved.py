"""The distributions that come from the solvers that prices use."""

import math
from collections.abc import Callable, Iterator
from copy import copy
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.distributions.distance import Axis, DistanceDistribution, log_complement
from supremum.distributions.interpolation import LogInterpolant
from supremum.levels import Level
from supremum.processes import Bessel, Gaussian, Process, WithDividends
from supremum.processes.timeline import is_exact_on
from supremum.reference.analytic.integrals import AnalyticSolver
from supremum.reference.collocation.solver import CollocationSolver
from supremum.reference.engine import solver
from supremum.reference.passage.distribution import PassageDistribution
from supremum.reference.quadrature.propagator import RARE
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.reference.solver import level_by_level
from supremum.schedule import Schedule

CONFIRMED = 1e-4  # the largest relative error of a value that is returned
_LEAST = 1e-13  # what a solver may leave out of any probability
_LEAST_GAUSSIAN = 1e-16  # the same for normal steps, whose tails are followed further
_LEAST_SURVIVAL = 1e-9  # and for collocation's survivors on dates, which are confirmed to 1e-7
_LEAST_PASSAGE = 1e-9  # a passage's probability is confirmed to 1e-11, and errs by much less
_RUINED = 1e-10  # of the spot: in effect, only a dividend takes a price below this
MOST_PANELS = 12  # for a moment; they reach 4,000 times as far as the first


def move_of(process: Process, horizon: float) -> float:
    """Return the standard deviation over the horizon, had the state its present volatility."""
    return abs(process.move_over(1e-4 * math.sqrt(horizon), horizon)) / 1e-4


class Solved(DistanceDistribution):
    """A distribution that refuses a value whose relative error may be large."""

    is_strict = True

    @cached_property
    def lenient(self) -> DistanceDistribution:
        """The distribution, but with a rough value in a far tail where it would refuse."""
        other = copy(self)
        other.is_strict = False
        return other

    def _confirmed(self, d: Array, logs: Array, is_sound: Any) -> Array:
        if self.is_strict and not is_sound.all():
            raise NoMethodError(
                f"{self.axis.value(d[~is_sound][0]):.6g} is so far into a tail that the solver "
                "cannot confirm its probability or its density"
            )
        return logs


class SolvedExtreme(Solved):
    """The maximum (side 1) or the minimum (side -1), from the probability of reaching each level.

    Where a hit is nearly certain, the probability of none is interpolated in its place. Positive
    states are on a log axis, so an atom at zero is at an infinite distance.
    """

    def __init__(self, process: Process, schedule: Schedule, side: int) -> None:
        self.process, self.schedule, self.side = process, schedule, side
        self.solver = solver(process, schedule)
        if not isinstance(self.solver, AnalyticSolver | QuadratureSolver | CollocationSolver):
            self.solver = CollocationSolver(process, schedule)  # no other is sound in a tail
        self._is_collocated = isinstance(self.solver, CollocationSolver)
        # From zero there is no atom at the spot, and the cdf is too singular there to interpolate.
        self._is_from_zero = process.is_positive and process.spot == 0
        unit, is_log = move_of(process, schedule.last), process.is_positive and process.spot > 0
        unit = min(unit / process.spot, 0.5) if is_log else unit
        self.axis = Axis(process.spot, side * unit, is_log)
        is_normal = isinstance(process, Gaussian) and is_exact_on(schedule, process)
        least = _LEAST_GAUSSIAN if is_normal else _LEAST
        self._hit = LogInterpolant(self._hits, 2.0, least, falls=True)
        least = _LEAST_SURVIVAL if self._is_collocated and not schedule.is_continuous else least
        self._missed = LogInterpolant(self._misses, 2.0, least, falls=False)

    def _hits(self, d: Array) -> Array:
        levels = self.axis.value(d)
        if self._is_collocated:
            return level_by_level(self._leaves, self.side)(levels)
        found = self.solver.hitting(self.side, float(levels[0]))(levels)
        if found.min() < RARE:  # ask for the longer tails
            return self.solver.hitting(self.side, float(levels[-1]))(levels)
        return found

    def _leaves(self, corridor: Levels) -> float:
        try:
            return self.solver.hit(corridor)
        except NoMethodError:  # a passage's solution is slower, but is graded in time
            if not self.schedule.is_continuous:
                raise
        found = self._passage(corridor).cdf(np.array([self.schedule.horizon]), 0)[0]
        return float(found) if found > _LEAST_PASSAGE else 0.0  # which is then never confirmed

    def _passage(self, corridor: Levels) -> PassageDistribution:
        return PassageDistribution(self.process, *(Level("level", x) for x in corridor))

    def _misses(self, d: Array) -> Array:
        """Return the probability of no hit, over the `_factor` that takes it to zero."""
        return level_by_level(self._stays, self.side)(self.axis.value(d)) / self._factor(d)

    def _stays(self, corridor: Levels) -> float:
        if not (self._is_collocated and self.schedule.is_continuous):
            return self.solver.surviving(Payoff(np.ones_like), corridor)
        return float(self._passage(corridor).sf(np.array([self.schedule.horizon]))[0])

    def _factor(self, d: Array) -> Any:
        return -np.expm1(-d) if self.schedule.is_continuous else np.ones(d.size)

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        if self._is_from_zero and not d.all():
            return self._where(d > 0, self.log_beyond, 0.0, d)
        hit = self._hit(d)
        return self._confirmed(d, np.minimum(hit.value, 0.0), hit.error < CONFIRMED)

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        if self._is_from_zero and not d.all():
            return self._where(d > 0, self.log_within, -math.inf, d)
        hit, factor = self._hit(d), self._factor(d)
        logs = np.where(factor > 0, log_complement(hit.value), -math.inf)
        error = np.where(factor > 0, np.minimum(hit.error, 1.0) * np.exp(hit.value - logs), 0.0)
        if (is_rare := error >= CONFIRMED).any():
            missed = self._missed(d[is_rare])
            logs[is_rare], error[is_rare] = missed.value + np.log(factor[is_rare]), missed.error
        return self._confirmed(d, logs, error < CONFIRMED)

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D, atoms apart."""
        hit = self._hit(d)
        logs, error = hit.value + np.log(-hit.slope), hit.slope_error / np.maximum(-hit.slope, 0)
        if (is_rare := (error >= CONFIRMED) & (hit.value > -1)).any():
            missed, factor = self._missed(d[is_rare]), self._factor(d[is_rare])
            slope = np.maximum(missed.slope * factor + (1 - factor), 0)
            logs[is_rare] = missed.value + np.log(slope)
            error[is_rare] = missed.error + missed.slope_error * factor / slope
        return self._confirmed(d, logs, error < CONFIRMED)

    @cached_property
    def _ruin(self) -> float:
        """The probability that the minimum is zero."""
        process = self.process
        if isinstance(process, WithDividends):
            return self.solver.hit((_RUINED * process.spot, math.inf))
        if isinstance(process, Bessel) and process.radial.side > 0 and process.radial.order < 0:
            is_seen = process.radial.absorbs or self.schedule.is_continuous
            return is_seen * process.radial.probability_of_end(self.schedule.last)
        return 0.0

    def log_mass(self, side: Any = 0) -> Any:
        """Return the log probability that D is finite."""
        return np.log1p(-self._ruin) if self.side < 0 else 0.0

    def edges(self) -> Iterator[Any]:
        """Yield the edges of panels on which the distribution is smooth."""
        yield (low := 0.0)
        for high in islice(self._hit.edges(), MOST_PANELS):
            graded: Any = high * 4.0 ** np.arange(-4, 0) if low == 0 else []
            yield from np.union1d(graded, np.linspace(low, low := high, 9)[1:])

    def mean(self) -> Any:
        """Return the mean, as a lookback's price has it."""
        excess = solver(self.process, self.schedule).excess(self.side, self.process.spot)
        return self.process.spot + self.side * excess


class SolvedPassage(Solved):
    """A passage time, from a method that confirms its own values."""

    def __init__(self, method: PassageDistribution, typical: float, is_curved: bool) -> None:
        self.method, self.typical, self.is_curved = method, typical, is_curved
        self.atoms = method.atoms

    @staticmethod
    def _by_side(
        function: Callable[[Array, int], Array], t: Array, sides: Any, nil: float
    ) -> Array:
        out = np.full(t.size, nil)
        for side in -1, 0, 1:
            if (is_asked := (sides == side) & (t > 0)).any():
                out[is_asked] = function(t[is_asked], side)
        return out

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        left = self._by_side(self.method.cdf, d, side, 0.0)
        return self._confirmed(d, np.log(left), (left > _LEAST_PASSAGE) | (d == 0))

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        inside = self._by_side(lambda t, _: self.method.sf(t), d, 0, 1.0)
        return self._confirmed(d, np.log(inside), (inside > _LEAST_PASSAGE) | (not self.is_curved))

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D, atoms apart."""
        if self.is_strict:
            return self._by_side(self.method.logpdf, d, side, -math.inf)
        return np.log(self._by_side(self.method.pdf, d, side, 0.0))

    def log_mass(self, side: Any = 0) -> Any:
        """Return the log probability of ever leaving on that side."""
        sides, places = np.unique(side, return_inverse=True)
        found = np.log(np.clip([self.method.probability(int(x)) for x in sides], 0, 1))
        return found[places].reshape(np.shape(side))

    def mean(self) -> float:
        """Return the mean time."""
        return self.method.moment(1)

    def variance(self) -> float:
        """Return the variance of the time."""
        second = self.method.moment(2)
        return second - self.mean() ** 2 if second < math.inf else second
