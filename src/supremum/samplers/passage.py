"""When a path first reaches a level, or one of two: the time of ruin, as Abrahamson poses it."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, InitVar, dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from supremum._checks import Array, NoMethodError, count, non_negative, positive, real, usual_errors
from supremum.broadcasting import array_terms, element, shape_of
from supremum.claims.barrier import corridor_of
from supremum.levels import checked_level, moves
from supremum.models import BrownianMotion, Model
from supremum.models.base import process_of, require_model
from supremum.montecarlo.driver import Driver
from supremum.samplers.exits.finite_horizon import Exits
from supremum.samplers.exits.selection import exits_of_arrays, level_exits
from supremum.samplers.exits.trailing_stop import trailing_stops
from supremum.schedule import Monitoring, Schedule
from supremum.terms import checked_array, is_many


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
        check = partial(checked_array, positive) if is_many(drawdown) else positive
        levels = (check("drawdown", drawdown),)
    shapes = shape_of(model), *(np.shape(x) for x in levels if isinstance(x, np.ndarray))
    try:
        shape = np.broadcast_shapes(*shapes, (n,))
    except ValueError:
        raise ValueError(
            f"arrays of parameters and levels must broadcast with n = {n} draws, but have the "
            f"shapes {', '.join(map(str, filter(None, shapes)))}. For n draws of each element, "
            "add an axis: x[:, None]"
        ) from None
    draw, levels = (_exits, corridor_of(*levels)) if drawdown is None else (_stops, levels)
    if not any(shapes):
        found = draw(driver, n, model, schedule, levels)
    elif drawdown is None and (terms := _brownian_terms(model, schedule, levels)):
        flat = (np.broadcast_to(x, shape).ravel() for x in (*terms, *levels))
        found = exits_of_arrays(driver, model.is_positive, schedule.horizon, *flat)
    else:
        found = _by_element(draw, driver, shape, model, schedule, levels)
    time, side, value = (field.reshape(shape) for field in found)
    return Passages(time, side, np.broadcast_to(1.0, shape), value=value)


def _checked(name: str, level: Any) -> Any:
    if is_many(level):
        return checked_array(real, name, level)
    return None if level is None else checked_level(name, level)


def _exits(driver: Driver, n: int, model: Model, schedule: Schedule, levels: Any) -> Exits:
    process, later = process_of(model, schedule.horizon), model._member("later")
    return level_exits(driver, n, process, schedule, levels, lambda t: process_of(later(t)))


def _stops(driver: Driver, n: int, model: Model, schedule: Schedule, sizes: Any) -> Exits:
    return trailing_stops(driver, n, process_of(model, schedule.horizon), schedule, sizes[0])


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


def _brownian_terms(model: Model, schedule: Schedule, levels: Any) -> tuple[Any, Any, Any] | None:
    """Return the spot, the drift and the volatility, if all the elements can be drawn at once."""
    if not (schedule.is_continuous and schedule.horizon) or any(map(moves, levels)):
        return None
    terms = None
    if lognormal := model._lognormal:
        spot, _, carry, volatility = lognormal
        terms = spot, carry - volatility**2 / 2, volatility
    elif type(model) is BrownianMotion:
        terms = model.start, model.drift, model.volatility
    return terms if terms and not any(map(moves, terms)) and np.all(terms[2] > 0) else None
