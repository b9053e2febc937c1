"""When a path first reaches a level, or one of two: the time of ruin, as Abrahamson poses it."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, InitVar, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from supremum._checks import (
    Array,
    NoMethodError,
    count,
    non_negative,
    positive,
    real,
    usual_errors,
)
from supremum.broadcasting import array_terms, element, shape_of
from supremum.claims.barrier import corridor_of
from supremum.claims.moving_barrier import barrier_claim
from supremum.levels import Level, checked_level, moves
from supremum.models import BrownianMotion, Model
from supremum.models.base import process_of, require_model
from supremum.montecarlo.driver import Driver
from supremum.processes import Process
from supremum.samplers.drawdown import trailing_stops
from supremum.samplers.first_exit import Exits, direct_exits, generator_for, is_direct, path_exits
from supremum.samplers.infinite_horizon import exits_ever
from supremum.schedule import Monitoring, Schedule
from supremum.terms import checked_array, is_many

_NOISELESS_HORIZONS = 4.0 ** np.arange(20)  # tried in turn, in place of an infinite one


@dataclass(frozen=True)
class Passages:
    """Draws of a first passage.

    Attributes
    ----------
    time : ndarray
        When a level is first reached, or infinity if none is before the horizon.
    side : ndarray
        -1 for the lower level or a trailing stop, 1 for the upper, and 0 for none.
    weight : ndarray
        All 1, and read-only.
    value : ndarray
        The state at the passage. It is beyond the level after a jump, a dividend or an inward step
        of the level, and on dates. With no passage it is the close, or at an infinite horizon the
        state's limit, which is 0 or infinite. `dataclasses.astuple` leaves it out.

    Examples
    --------
    >>> hits = sup.sample_passage(sup.GBM(100, 0.05, 0.2), horizon=1.0, n=10**5, upper=120, rng=1)
    >>> round(float((hits.time <= 0.5).mean()), 2)  # the probability of a hit within six months
    0.23
    """

    time: Array
    side: Array
    weight: Array
    _: KW_ONLY
    if TYPE_CHECKING:
        value: Array = np.empty(0)
    else:  # not a field, so that programs which unpack the three above still work
        value: InitVar[Array | None] = None

        def __post_init__(self, value: Array | None) -> None:
            object.__setattr__(self, "value", value)


@usual_errors
def sample_passage(
    model: Model,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    lower: Any = None,
    upper: Any = None,
    drawdown: Any = None,
    rng: Any = None,
    workers: int | None = None,
) -> Passages:
    r"""Draw :math:`\tau = \inf \{t : S_t \le a_t \text{ or } S_t \ge b_t\}` and its side, exactly.

    A bridge crosses b with probability :math:`\exp(-2 (b - x)(b - y) / t)` (Abrahamson's (4)), and
    then does so at a time whose odds against the rest of the bridge are inverse Gaussian. Brownian
    motion and GBM with constant terms need no bridge: the time is drawn directly. A level
    that moves is approached along lines inside it, to within 1e-10 of a standard deviation.

    Parameters
    ----------
    model, horizon, n, monitoring, rng, workers
        As for `sample_maximum`, but that dates do not include time 0. Under continuous monitoring
        the horizon may be infinite.
    lower, upper : float, array, Curve or callable, optional
        The levels a and b: one or both. A function takes an array of times, and must be smooth. The
        levels may meet. A lower one of 0 gives the time of ruin under CIR, CEV or cash dividends.
    drawdown : float or array, optional
        A trailing stop, in place of the levels: the passage is the first fall of this size from
        the running peak, measured as in `sample_drawdown`. The horizon must be finite.

    Returns
    -------
    Passages
        Arrays among the model's parameters and the levels broadcast with the shape (n,). So that
        shape gives one draw for each element, and the shape (k, 1) gives k rows of n draws.

    Raises
    ------
    NoMethodError
        If the horizon is infinite, and it cannot be told whether some paths ever reach a level. Or
        if `drawdown` comes with a level or with an infinite horizon.

    Examples
    --------
    >>> model = sup.BrownianMotion()
    >>> exits = sup.sample_passage(model, horizon=50.0, n=10**6, lower=-1, upper=2, rng=1)
    >>> round(float(exits.time.mean()), 1), round(float((exits.side > 0).mean()), 2)
    (2.0, 0.33)
    >>> import numpy as np
    >>> bound = lambda t: 1.2 * np.exp(-0.7 * t)
    >>> exits = sup.sample_passage(model, np.inf, 1000, lower=lambda t: -bound(t), upper=bound)
    >>> bool(np.allclose(exits.value, exits.side * bound(exits.time)))
    True
    """
    require_model(model)
    is_endless = isinstance(horizon, float | np.floating) and horizon == math.inf
    if is_endless and monitoring is not None:
        raise ValueError("horizon must be finite if there are monitoring dates")
    schedule = Schedule.of(math.inf if is_endless else non_negative("horizon", horizon), monitoring)
    n, driver = count("n", n), Driver.of(rng, workers)
    levels: Any = _checked("lower", lower), _checked("upper", upper)
    if drawdown is not None:
        if lower is not None or upper is not None:
            raise NoMethodError("drawdown cannot be combined with lower or upper")
        if is_endless:
            raise NoMethodError("horizon must be finite if there is a drawdown")
        is_array = is_many(drawdown)
        levels = (
            checked_array(positive, "drawdown", drawdown)
            if is_array
            else positive("drawdown", drawdown),
        )
    shapes = shape_of(model), *(np.shape(x) for x in levels if isinstance(x, np.ndarray))
    try:
        shape = np.broadcast_shapes(*shapes, (n,))
    except ValueError:
        raise ValueError(
            f"arrays of parameters and levels must broadcast with n = {n} draws, but have the "
            f"shapes {', '.join(map(str, filter(None, shapes)))}. For n draws of each element, "
            "add an axis: x[:, None]"
        ) from None
    if drawdown is not None and any(shapes):
        found = _by_element(_stops, driver, shape, model, schedule, levels)
    elif drawdown is not None:
        found = _stops(driver, n, model, schedule, levels)
    elif any(shapes):
        found = _of_arrays(driver, shape, model, schedule, corridor_of(*levels))
    else:
        found = _exits(driver, n, model, schedule, corridor_of(*levels))
    time, side, value = (field.reshape(shape) for field in found)
    return Passages(time, side, np.broadcast_to(1.0, shape), value=value)


def _checked(name: str, level: Any) -> Any:
    if is_many(level):
        return checked_array(real, name, level)
    return None if level is None else checked_level(name, level)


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


def _of_arrays(driver: Driver, shape: Any, model: Model, schedule: Schedule, levels: Any) -> Exits:
    """Draw a passage at each place of a shape: all at once, or else an element at a time."""
    terms = _brownian_terms(model)
    if terms and schedule.is_continuous and schedule.horizon and not any(map(moves, levels)):
        flat = (np.broadcast_to(x, shape).ravel() for x in (*terms, *levels))
        return _of_brownian_arrays(driver, model.is_positive, schedule.horizon, *flat)
    return _by_element(_exits, driver, shape, model, schedule, levels)


def _by_element(
    draw: Callable[..., Exits],
    driver: Driver,
    shape: Any,
    model: Model,
    schedule: Schedule,
    levels: Any,
) -> Exits:
    arrays = [*array_terms(model).values(), *(x for x in levels if isinstance(x, np.ndarray))]
    own = np.broadcast_shapes(*(array.shape for array in arrays))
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
