"""The distribution of a path's maximum drawdown."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, NoMethodError, non_negative
from supremum.distributions.base import Distribution, checked
from supremum.distributions.brownian import as_brownian
from supremum.distributions.distance import Axis, DistanceDistribution, PointMass, log_complement
from supremum.distributions.interpolation import LogInterpolant
from supremum.distributions.solved import _Solved, move_of
from supremum.models import Model
from supremum.models.base import process_of
from supremum.processes import Bessel, Lamperti, Linear, Process, RandomWalk
from supremum.reference.drawdown.brownian import log_probabilities
from supremum.reference.drawdown.continuous import lehoczky, reflected
from supremum.reference.drawdown.dates import lindley, lindley_by_peak
from supremum.samplers.drawdown import sample_drawdown
from supremum.schedule import Monitoring, Schedule

_DEGREES = 7, 9, 12, 16, 22  # of the collocation, tried in turn until two agree
_AGREEMENT = 2e-8  # convergence is exponential, so the finer of the two errs far less
_LEAST = 1e-9  # what collocation may leave out of any probability
_LEAST_LINDLEY = 1e-13  # and the recursion for a random walk
_CONFIRMED = 1e-4  # the largest relative error of an upper tail that is returned
_RUNGS = 1.25 ** np.arange(-8, 40)  # distances at which to see if the probability has vanished
_MOST_PANELS = 12  # for a moment; they reach 4,000 times as far as the first


class _Fraction(Axis):
    """The fraction of the peak that is lost when the log falls by ``unit * d``."""

    def value(self, d: Any) -> Any:
        """Return the fraction at a distance."""
        return -np.expm1(-self.unit * d)

    move = value

    def distance(self, x: Any) -> Any:
        """Return the distance of a fraction, which is infinite from 1 on."""
        return -np.log1p(-np.minimum(x, 1.0)) / self.unit

    def slope(self, d: Any) -> Any:
        """Return how fast the fraction moves with the distance."""
        return self.unit * np.exp(-self.unit * d)


class _BrownianDrawdown(DistanceDistribution):
    """In standard deviations over the horizon, in which the path has a mean `shift`."""

    broadcasts = True

    def __init__(self, axis: Axis, shift: Any) -> None:
        self.axis, self.shift = axis, shift
        self.typical = np.ones(np.broadcast(axis.unit, shift).shape)

    def log_within(self, d: Array, side: Any = 0) -> Array:
        """Return log P(D <= d)."""
        return np.asarray(log_probabilities(d, self.shift)[0])

    def log_beyond(self, d: Array) -> Array:
        """Return log P(D > d)."""
        return np.asarray(log_probabilities(d, self.shift)[1])

    def log_density(self, d: Array, side: Any = 0) -> Array:
        """Return the log density of D."""
        return np.asarray(log_probabilities(d, self.shift)[2])


class _SolvedDrawdown(_Solved):
    """Interpolated from the probability of exceeding each depth."""

    def __init__(self, process: Process, schedule: Schedule) -> None:
        self.process, self.schedule = process, schedule
        is_log, horizon = process.is_relative, schedule.last
        move = move_of(process, horizon)
        self.axis = _Fraction(0.0, move / process.spot) if is_log else Axis(0.0, move)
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
        self._at_rungs: dict[float, float] = {}
        least = _LEAST if self._method else _LEAST_LINDLEY
        self._beyond = LogInterpolant(np.vectorize(self._exceeds, "d"), 2.0, least, falls=True)

    def _lindley(self, d: float) -> tuple[float, float]:
        assert isinstance(self.process, RandomWalk)
        return lindley(self.process, self.schedule.dates, d * self._scale)

    def _exceeds(self, d: float) -> float:
        if self._method is None:
            return self._lindley(d)[1]
        for rung in _RUNGS[d > _RUNGS]:
            if rung not in self._at_rungs:
                self._at_rungs[rung] = math.nan
                with suppress(NoMethodError):
                    self._at_rungs[rung] = self._collocated(rung)
            if self._at_rungs[rung] < _LEAST:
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
        return self._confirmed(d, np.minimum(fit.value, 0.0), fit.error < _CONFIRMED)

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
        for high in islice(self._beyond.edges(), _MOST_PANELS):
            yield from np.linspace(low, low := high, 17)[1:]
        if low < 2.0**_MOST_PANELS:  # the probability has vanished, so the next panel adds nothing
            yield 2 * low


class MaxDrawdown(Distribution):
    r"""The distribution of the largest fall from a peak to a later trough, up to a horizon.

    Under GBM, CEV and jumps it is a fraction of the peak,

    .. math:: D = \max_{s \le t \le T} (1 - S_t / S_s),

    and otherwise it is in the model's units. The start counts as a peak. On dates there is an atom
    at zero, of probability ``cdf(0)``. The methods are `Distribution`'s.

    Brownian motion and GBM invert Taylor's (1975) transform. Curves and jumps take collocation, and
    other diffusions Lehoczky's (1977) transform; two resolutions must agree. Dates take Lindley's
    (1952) recursion. Except in the first case, `cdf` errs by about 1e-7 however small it is, and
    the error of `pdf` is absolute too.

    `NoMethodError` is raised for cash dividends; for CIR, CEV and `Diffusion` on dates, or where
    the fall could take them near zero; and for an Ornstein-Uhlenbeck level that is a curve, in
    continuous time. There can be at most 10,000 dates. `rvs` works under every model.

    Parameters
    ----------
    model : Model
    horizon : float or array_like
    monitoring : None, int or sequence of float
        Every instant, the m dates T/m, 2T/m, .., T, or the times listed.

    Examples
    --------
    >>> fund = sup.GBM(100, 0.05, 0.2)
    >>> round(sup.distributions.MaxDrawdown(fund, horizon=1.0).ppf(0.95), 4)
    0.3474
    >>> round(sup.distributions.MaxDrawdown(fund, 1.0, monitoring=4).cdf(0), 4)  # no quarter falls
    0.0788
    """

    horizon: Any
    monitoring: Any

    def __init__(self, model: Model, horizon: ArrayLike, monitoring: Monitoring = None) -> None:
        horizon = checked(non_negative, "horizon", horizon)
        if monitoring is not None and np.size(horizon):
            Schedule.of(float(np.min(horizon)), monitoring)
            monitoring = tuple(np.ravel(monitoring).tolist()) if np.ndim(monitoring) else monitoring
        super().__init__(model, horizon=horizon, monitoring=monitoring)

    def _closed_form(self) -> DistanceDistribution | None:
        if self.monitoring is not None or not (found := as_brownian(self.model, self.horizon)):
            return None
        ((_, unit, is_log), drift), root = found, np.sqrt(self.horizon)
        if is_log != self.model._is_relative:
            return None
        return _BrownianDrawdown((_Fraction if is_log else Axis)(0.0, unit * root), drift * root)

    def _solved(self) -> DistanceDistribution:
        process = process_of(self.model, self.horizon)
        if not process.is_random or self.horizon == 0:
            return PointMass(self.rvs(rng=0))
        return _SolvedDrawdown(process, Schedule.of(self.horizon, self.monitoring))

    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        return sample_drawdown(self.model, self.horizon, n, self.monitoring, rng=rng).drawdown
