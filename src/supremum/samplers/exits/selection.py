"""Which algorithm draws a passage, to levels that are constant or move."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from supremum._checks import (
    Array,
    NoMethodError,
)
from supremum.claims.barrier import corridor_of
from supremum.claims.moving_barrier import barrier_claim
from supremum.levels import Level
from supremum.montecarlo.driver import Driver
from supremum.processes import Process
from supremum.samplers.exits.finite_horizon import (
    Exits,
    direct_exits,
    generator_for,
    is_direct,
    path_exits,
)
from supremum.samplers.exits.infinite_horizon import exits_ever
from supremum.schedule import Schedule

_NOISELESS_HORIZONS = 4.0 ** np.arange(20)  # tried in turn, in place of an infinite one


def _require_prices(lower: Any, upper: Any) -> None:
    if np.any((lower < 0) & (lower > -math.inf)) or np.any(upper <= 0):
        raise ValueError("lower must not be negative, and upper must be positive, as prices are")


def level_exits(
    driver: Driver,
    n: int,
    process: Process,
    schedule: Schedule,
    given: Any,
    after: Callable[[float], Process],
) -> Exits:
    """Draw n passages in the quickest way. `after` is as for `exits_ever`."""
    horizon = schedule.horizon
    levels = Level("lower", given[0]).until(horizon), Level("upper", given[1]).until(horizon)
    first = 0.0 if schedule.is_continuous else schedule.dates[0]
    lower, upper = corridor_of(*(float(level(first)) for level in levels))
    if process.is_positive:
        _require_prices(lower, upper)
    if schedule.is_continuous and not lower < process.spot < upper:
        return Exits.of(n, 0.0, 1 if process.spot >= upper else -1, process.spot)
    if not process.is_random or horizon == 0:
        return Exits.of(n, *_noiseless(process, schedule, levels))
    if schedule.is_continuous and is_direct(process, levels):
        terms = process.drift, *process.coordinates((lower, upper)), horizon  # type: ignore[attr-defined]
        return direct_exits(driver, n, terms, (lower, upper), lambda y, _: process.state(y))
    if horizon == math.inf:
        return exits_ever(driver, n, process, levels, after)
    return path_exits(driver, n, generator_for(process, schedule, levels), levels)


def _noiseless(process: Process, schedule: Schedule, levels: Any) -> tuple[float, int, float]:
    """Return the time, the side and the value for the one path of a model with no volatility."""
    is_endless = schedule.horizon == math.inf
    for each in map(Schedule, _NOISELESS_HORIZONS) if is_endless else [schedule]:
        with np.errstate(over="ignore", invalid="ignore"):
            time = barrier_claim(each, *(level.given for level in levels))._noiseless_exit(process)
        if time is not None:
            value = float(process.without_noise(time))
            lower, upper = (level(time, after=schedule.is_continuous) for level in levels)
            return time, 1 if upper - value < value - lower else -1, value
    if is_endless:
        raise NoMethodError("horizon must be finite here: with no volatility, no level is reached")
    return math.inf, 0, process.without_noise(schedule.horizon)


def exits_of_arrays(driver: Driver, is_log: bool, horizon: float, *terms: Array) -> Exits:
    """Draw one passage for each element of the terms, of a Brownian state or log price."""
    spot, drift, volatility, lower, upper = terms
    if is_log:
        _require_prices(lower, upper)
    with np.errstate(divide="ignore"):
        low, high = (np.log(x.clip(0) / spot) if is_log else x - spot for x in (lower, upper))
    outside = np.flatnonzero((low >= 0) | (high <= 0))
    low[outside], high[outside] = -volatility[outside], volatility[outside]  # any will do

    def state(y: Array, rows: Any) -> Array:
        change = volatility[rows] * y
        return spot[rows] * np.exp(change) if is_log else spot[rows] + change

    scaled = drift / volatility, low / volatility, high / volatility, horizon
    found = direct_exits(driver, spot.size, scaled, (lower, upper), state)
    found.put(outside, (0.0, np.where(spot[outside] >= upper[outside], 1, -1), spot[outside]))
    return found
