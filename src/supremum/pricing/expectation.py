"""The expectation of a user's own function of a path's extremes and its close."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from supremum._checks import (
    Array,
    NoMethodError,
    choice,
    non_negative,
    require_finite,
    usual_errors,
)
from supremum.claims.on_path import OnPath, Path, one_a_path
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.average import DEFAULT_CAP, Goal, average
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.quasi import pseudo_random, quasi_random
from supremum.pricing.audit import audited
from supremum.pricing.estimators.by_sampler import from_sampler
from supremum.pricing.pathwise import general_integrand
from supremum.pricing.tails import warn_of_heavy_tail
from supremum.processes import Brownian
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.registry import METHODS as SAMPLERS
from supremum.samplers.registry import default_method, sampler
from supremum.schedule import Monitoring, Schedule

_SIDES = {"maximum": 1, "minimum": -1, "high_low": 0}
_MANY_DATES = 256  # beyond this, a sampler that skips dates beats Sobol points on the walk


@dataclass(frozen=True, eq=False)
class _OfExtremes(OnPath):
    read: tuple[int, ...] = ()

    @property
    def _monitored(self) -> MonitoredLevels:
        return MonitoredLevels.extremes(*self.read)


@usual_errors
def expectation(
    function: Callable[..., Any],
    model: Model,
    horizon: float,
    n: int | None = None,
    monitoring: Monitoring = None,
    *,
    of: str = "maximum",
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    max_n: int = DEFAULT_CAP,
    method: str | None = None,
    rng: Any = None,
    workers: int | None = None,
) -> Estimate:
    r"""Estimate :math:`E[g(M_T, S_T)]` (Chen and Huang, Theorem 1), with no discounting.

    Parameters
    ----------
    function : callable
        Takes arrays and returns one value for each path. It is called from several threads, and
        on unlikely paths too.
    model, horizon, monitoring, rng, workers
        As for `sample_maximum`.
    of : {"maximum", "minimum", "high_low"}
        Whether the call is ``function(maximum, close)``, ``function(minimum, close)`` or
        ``function(high, low, close)``.
    n, abs_tol, rel_tol, max_n
        As for `price`.
    method : str, optional
        ``plain``, or for one extreme a sampler that `sample_maximum` names.

    Returns
    -------
    Estimate

    Examples
    --------
    The probability that a fortune of 10, gaining 1 a year, is ruined within five years:

    >>> fortune = sup.BrownianMotion(start=10.0, drift=1.0, volatility=4.0)
    >>> ruin = sup.expectation(lambda low, close: low <= 0, fortune, 5.0, of="minimum", rng=1)
    >>> round(ruin.value, 2)
    0.13
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    schedule = Schedule.of(non_negative("horizon", horizon), monitoring)
    process = replace(process_of(model, horizon), discount=lambda _: 1.0)
    side = _SIDES[choice("of", of, _SIDES)]
    goal, driver = Goal.of(n, abs_tol, rel_tol, max_n), Driver.of(rng, workers)
    if method is not None:
        choice("method", method, ("plain", *SAMPLERS))

    def of_extremes(path: Path) -> Any:
        sides = {1: ["high"], -1: ["low"], 0: ["high", "low"]}[side]
        extremes = (getattr(path, name) for name in sides)
        return one_a_path(function, path.close.size, *extremes, path.close)

    claim = _OfExtremes(schedule, of_extremes, read=(side,) if side else (1, -1))
    if not process.is_random or horizon == 0:
        value = claim.pays(claim._noiseless_path(process))
        require_finite(value)
        return Estimate(float(value[0]), 0.0, 0, "exact")

    if method is None and side and schedule.size > _MANY_DATES and isinstance(process, Brownian):
        method = default_method(process, schedule)
    warn_of_heavy_tail(claim, process, method)
    if method in (None, "plain"):
        integrand = general_integrand(claim, process)
        if method is None:
            return average(quasi_random(integrand, driver), goal, driver)
        estimator = pseudo_random(integrand, method)
    elif side:

        def of_draws(extreme: Array, close: Array) -> Array:
            return one_a_path(function, close.size, extreme, close)

        estimator = from_sampler(method, sampler(method, process, schedule, side), of_draws)
    else:
        raise NoMethodError(f"method {method!r} draws one extreme, not the high and the low")
    return average(audited(estimator, claim, process, driver), goal, driver)
