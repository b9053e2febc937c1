"""Draws of a path's maximum or minimum, jointly with its terminal value."""

from typing import Any, cast

import numpy as np

from supremum._checks import (
    NoMethodError,
    allocate,
    count,
    non_negative,
    require_finite,
    usual_errors,
)
from supremum.models import Correlated, Model
from supremum.models.base import process_of
from supremum.montecarlo.average import warn_of
from supremum.montecarlo.diagnostics import Evidence, Risks, method_doubts
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.stream import Stream
from supremum.processes import Basket
from supremum.processes.timeline import MonitoredLevels, noiseless_marks
from supremum.samplers.draws import Draws
from supremum.samplers.generators.basket import BasketGenerator
from supremum.samplers.registry import default_method, sampler
from supremum.schedule import Monitoring, Schedule


@usual_errors
def sample_maximum(
    model: Model | Correlated,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    method: str | None = None,
    truncation: float | None = None,
    with_time: bool = False,
    rng: Any = None,
    workers: int | None = None,
) -> Draws:
    r"""Draw a path's maximum and its terminal value, with no discretisation error.

    For Brownian motion ending at x, the continuous maximum is
    :math:`(x + \sqrt{x^2 + 2 \sigma^2 T E}) / 2` with E a unit exponential (Abrahamson's (5)).

    Parameters
    ----------
    model : Model or Correlated
        The process. `Correlated` takes no `method`, `truncation` or `with_time`.
    horizon : float
        The time T at which the path ends.
    n : int
        The number of draws.
    monitoring : None, int or sequence of float
        Every instant, the m dates T/m, 2T/m, .., T, or the times listed. The starting value
        always counts.
    method : str, optional
        ``conditional``, ``stick_breaking``, ``skip_rule``, ``walk``, ``thinning``, ``jump_bridges``
        or ``jump_walk``, which are unweighted; ``calvin``, ``calvin_arcsine``, ``chen_huang`` or
        ``skeleton``, which are weighted; or ``euler``, which is biased and steps from date to date.
        The default is the most efficient unweighted one.
    truncation : float, optional
        Chen and Huang's level U, for their method.
    with_time : bool
        Whether to draw also when the extreme is first reached. Every date is then visited.
    rng : optional
        Whatever `numpy.random.default_rng` takes.
    workers : int, optional
        The number of threads, by default all cores. It does not change the draws.

    Returns
    -------
    Draws
        The arrays ``extreme``, ``terminal`` and ``weight``, and if asked for ``time``. Under
        `Correlated`, the first two have a column for each asset.

    Examples
    --------
    >>> draws = sup.sample_maximum(sup.BrownianMotion(), horizon=1.0, n=10**6, rng=1)
    >>> round(float(draws.extreme.mean()), 2)  # sqrt(2 / pi)
    0.8
    """
    return _sample(
        1, model, horizon, n, monitoring, method, truncation, with_time, Driver.of(rng, workers)
    )


@usual_errors
def sample_minimum(
    model: Model | Correlated,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    method: str | None = None,
    truncation: float | None = None,
    with_time: bool = False,
    rng: Any = None,
    workers: int | None = None,
) -> Draws:
    """Draw a path's minimum and its terminal value: the mirror image of `sample_maximum`.

    The parameters and the result are those of `sample_maximum`.

    Examples
    --------
    >>> stock = sup.GBM(100, 0.1, 0.3)
    >>> draws = sup.sample_minimum(stock, horizon=1.0, n=1000, monitoring=252, rng=1)
    >>> draws.method, bool((draws.extreme <= 100).all())
    ('stick_breaking', True)
    """
    return _sample(
        -1, model, horizon, n, monitoring, method, truncation, with_time, Driver.of(rng, workers)
    )


def _sample(
    side: int,
    model: Model | Correlated,
    horizon: float,
    n: int,
    monitoring: Monitoring,
    method: str | None,
    truncation: float | None,
    with_time: bool,
    driver: Driver,
) -> Draws:
    schedule, n = Schedule.of(non_negative("horizon", horizon), monitoring), count("n", n)
    if isinstance(model, Correlated):
        options = {"method": method, "truncation": truncation, "with_time": with_time or None}
        if given := [name for name, value in options.items() if value is not None]:
            raise NoMethodError(f"{given[0]} applies to one asset, not to Correlated; leave it out")
        return _sample_basket(side, model._basket(horizon), schedule, n, driver)
    process = process_of(model, horizon)
    # Columns that a method leaves constant are never touched, so they take no memory.
    columns: list[Any] = list(allocate("n", 5 if with_time else 4, n))
    if not process.is_random or horizon == 0:
        times, states = noiseless_marks(schedule, process)
        times, states = np.append(0.0, times), np.append(process.spot, states)
        columns[0][:] = states[first := np.argmax(side * states)]
        time = np.full(n, times[first]) if with_time else None
        columns[1][:] = process.without_noise(horizon)
        return Draws(columns[0], columns[1], np.ones(n), np.zeros(n), "exact", time)

    method = default_method(process, schedule, with_time) if method is None else method
    chosen = sampler(method, process, schedule, side, truncation, with_time)

    def fill(stream: Stream, rows: slice) -> None:
        if chosen.write:
            block, written = chosen.write(stream, columns[0][rows], columns[1][rows]), 2
        else:
            block, written = chosen.draw(stream, rows.stop - rows.start), 0
            require_finite(block.extreme, block.terminal, block.weight)
        for k, values in enumerate(cast(Any, block)[written : len(columns)], written):
            if np.ndim(values):
                columns[k][rows] = values
            else:
                columns[k] = np.broadcast_to(float(values), n)

    driver.fill(fill, n, chosen.block)
    extreme, terminal, weight, variates = columns[:4]
    draws = Draws(extreme, terminal, weight, variates, method, columns[4] if with_time else None)
    if weight.flags.writeable:
        evidence = Evidence.of(weight, weight)
        doubts = method_doubts(evidence, Risks(bias=chosen.bias), evidence.typical / n**0.5)
        warn_of(doubts, "any average of these draws")
    return draws


def _sample_basket(side: int, basket: Basket, schedule: Schedule, n: int, driver: Driver) -> Draws:
    states, weight = allocate("n", 2, n, len(basket.assets)), np.broadcast_to(1.0, n)
    extreme, terminal = states
    if schedule.horizon == 0:
        states[:] = basket.spot
        return Draws(extreme, terminal, weight, np.zeros(n), "exact")
    generator = BasketGenerator.of(basket, schedule, MonitoredLevels.extremes(side))

    def fill(stream: Stream, rows: slice) -> None:
        paths = generator.draw(stream, rows.stop - rows.start)
        states[:, rows] = basket.state(np.stack([paths.extreme(stream, side), paths.terminal]))
        require_finite(states[:, rows])

    driver.fill(fill, n, generator.block)
    at_knots = float(basket.loadings.shape[1] * generator.knots.size)  # bisection is not counted
    return Draws(extreme, terminal, weight, np.broadcast_to(at_knots, n), generator.name)
