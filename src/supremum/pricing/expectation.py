"""The expectation of a user's own function of a path's extremes and its close."""

from collections.abc import Callable
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError, choice, instance, non_negative, require_finite
from supremum.models import Model
from supremum.montecarlo.average import DEFAULT_CAP, Goal, average
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.quasi import pseudo_random, quasi_random
from supremum.montecarlo.stream import Stream
from supremum.pricing.by_sampler import from_sampler
from supremum.pricing.on_skeleton import on_paths
from supremum.samplers.methods import METHODS, default_method, sampler
from supremum.samplers.skeleton import Paths, Skeleton
from supremum.schedule import Monitoring, Schedule

_SIDES = {"maximum": 1, "minimum": -1, "high_low": 0}
_MANY_DATES = 256  # beyond this, a sampler that skips dates beats Sobol points on the walk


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
    The chance that a fortune of 10, gaining 1 a year, is ruined within five years:

    >>> from supremum import BrownianMotion
    >>> fortune = BrownianMotion(start=10.0, drift=1.0, volatility=4.0)
    >>> ruin = expectation(lambda low, close: low <= 0, fortune, 5.0, of="minimum", rng=1)
    >>> round(ruin.value, 2)
    0.13
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    instance("model", model, Model)
    schedule = Schedule.of(non_negative("horizon", horizon), monitoring)
    side = _SIDES[choice("of", of, _SIDES)]
    goal, driver = Goal.of(n, abs_tol, rel_tol, max_n), Driver.of(rng, workers)
    if method is not None:
        choice("method", method, ("plain", *METHODS))

    def checked(*arguments: Array) -> Array:
        advice = "function must take arrays and return one value a path, as np.maximum does"
        try:
            values = np.asarray(function(*arguments), dtype=float)
        except (TypeError, ValueError) as error:
            raise type(error)(f"{advice}, but it failed: {error}") from error
        if values.shape != arguments[0].shape:
            raise ValueError(f"{advice}, not shape {values.shape}")
        return values

    if not model.is_random or horizon == 0:
        low, high = np.sort([model.spot, model.without_noise(schedule.last)])[:, None]
        extremes = {1: [high], -1: [low], 0: [high, low]}[side]
        value = checked(*extremes, model.without_noise(np.array([horizon])))
        require_finite(value)
        return Estimate(float(value[0]), 0.0, 0, "exact")

    if method is None and side and schedule.size > _MANY_DATES and model.constant_drift is not None:
        method = default_method(model, schedule)
    if method not in (None, "plain"):
        if not side:
            raise NoMethodError(f"method {method!r} draws one extreme, not the high and the low")
        chosen = sampler(str(method), model, schedule, side)
        return average(from_sampler(str(method), chosen, checked), goal, driver)

    def payoff(stream: Stream, paths: Paths, exponential: Array | None) -> Array:
        found = [paths.extreme(stream, side, exponential)] if side else paths.high_and_low(stream)
        return checked(*map(model.state, (*found, paths.terminal)))

    integrand = on_paths(
        Skeleton.of(model, schedule), payoff, schedule.is_continuous and bool(side)
    )
    chosen_estimator = (
        pseudo_random(integrand, method) if method else quasi_random(integrand, driver)
    )
    return average(chosen_estimator, goal, driver)
