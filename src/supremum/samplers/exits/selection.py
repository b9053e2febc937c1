"""Which algorithm draws a passage, for one model or for arrays of parameters and levels."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from supremum._checks import (
    Array,
    NoMethodError,
)
from supremum.broadcasting import array_terms, element
from supremum.claims.barrier import corridor_of
from supremum.claims.moving_barrier import barrier_claim
from supremum.levels import Level, moves
from supremum.models import BrownianMotion, Model
from supremum.models.base import process_of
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
from supremum.samplers.exits.trailing_stop import trailing_stops
from supremum.schedule import Schedule

_NOISELESS_HORIZONS = 4.0 ** np.arange(20)  # tried in turn, in place of an infinite one


def level_exits(driver: Driver, shape: Any, model: Model, schedule: Schedule, levels: Any) -> Exits:
    """Draw a passage at each place of a shape: all at once, or else an element at a time."""
    if not _arrays_of(model, levels):
        return _exits(driver, math.prod(shape), model, schedule, levels)
    terms = _brownian_terms(model)
    if terms and schedule.is_continuous and schedule.horizon and not any(map(moves, levels)):
        flat = (np.broadcast_to(x, shape).ravel() for x in (*terms, *levels))
        return _of_brownian_arrays(driver, model.is_positive, schedule.horizon, *flat)
    return _by_element(_exits, driver, shape, model, schedule, levels)


def drawdown_exits(
    driver: Driver, shape: Any, model: Model, schedule: Schedule, sizes: Any
) -> Exits:
    """Draw a trailing stop at each place of a shape. `sizes` holds one number or array."""
    if not _arrays_of(model, sizes):
        return _stops(driver, math.prod(shape), model, schedule, sizes)
    return _by_element(_stops, driver, shape, model, schedule, sizes)


def _arrays_of(model: Model, levels: Any) -> list[Array]:
    return [*array_terms(model).values(), *(x for x in levels if isinstance(x, np.ndarray))]


def _require_prices(lower: Any, upper: Any) -> None:
    if np.any((lower < 0) & (lower > -math.inf)) or np.any(upper <= 0):
        raise ValueError("lower must not be negative, and upper must be positive, as prices are")


def _exits(driver: Driver, n: int, model: Model, schedule: Schedule, given: Any) -> Exits:
    """Draw n passages of one model, by the quickest way that suits it."""
    process, horizon = process_of(model, schedule.horizon), schedule.horizon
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
        later = model._member("later")
        return exits_ever(driver, n, process, levels, lambda t: process_of(later(t)))
    return path_exits(driver, n, generator_for(process, schedule, levels), levels)


def _stops(driver: Driver, n: int, model: Model, schedule: Schedule, given: Any) -> Exits:
    return trailing_stops(driver, n, process_of(model, schedule.horizon), schedule, given[0])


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


def _by_element(
    draw: Callable[..., Exits],
    driver: Driver,
    shape: Any,
    model: Model,
    schedule: Schedule,
    levels: Any,
) -> Exits:
    own = np.broadcast_shapes(*(array.shape for array in _arrays_of(model, levels)))
    elements = np.broadcast_to(np.arange(math.prod(own)).reshape(own), shape).ravel()
    found, places = Exits.of(elements.size), np.argsort(elements, kind="stable")
    for index, rows in zip(np.ndindex(own), places.reshape(math.prod(own), -1), strict=True):
        given = [x if moves(x) else np.broadcast_to(x, own).item(index) for x in levels]
        try:
            found.put(rows, draw(driver, rows.size, element(model, own, index), schedule, given))
        except ValueError as error:
            error.args = (f"element {list(index)}: {error}",)
            raise
    return found


def _brownian_terms(model: Model) -> tuple[Any, Any, Any] | None:
    """Return the spot, and the drift and the volatility of a Brownian state or log price."""
    terms = None
    if lognormal := model._lognormal:
        spot, _, carry, volatility = lognormal
        terms = spot, carry - volatility**2 / 2, volatility
    elif type(model) is BrownianMotion:
        terms = model.start, model.drift, model.volatility
    return terms if terms and not any(map(moves, terms)) and np.all(terms[2] > 0) else None


def _of_brownian_arrays(driver: Driver, is_log: bool, horizon: float, *terms: Array) -> Exits:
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
