"""Draws of a path's largest fall from a peak."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, allocate, count, non_negative, require_finite, usual_errors
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.stream import Stream
from supremum.processes.timeline import MonitoredLevels, noiseless_marks
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Monitoring, Schedule


@dataclass(frozen=True)
class Drawdowns:
    """Joint draws of a path's maximum drawdown and its terminal value.

    Attributes
    ----------
    drawdown : ndarray
        The largest fall from an earlier peak. Under `GBM`, `CEV`, `Merton` and `Kou` it is a
        fraction of that peak, and under any other model it is in the units of the state.
    terminal : ndarray
        The value at the horizon.

    Examples
    --------
    >>> draws = sup.sample_drawdown(sup.GBM(100, 0.05, 0.2), horizon=1.0, n=10**5, rng=1)
    >>> round(float((draws.drawdown > 0.35).mean()), 2)
    0.05
    """

    drawdown: Array
    terminal: Array


@usual_errors
def sample_drawdown(
    model: Model,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Drawdowns:
    r"""Draw a path's maximum drawdown and its terminal value, with no discretisation error.

    The drawdown is :math:`\max_{s \le t} (1 - S_t / S_s)` under `GBM`, `CEV`, `Merton` and `Kou`,
    and :math:`\max_{s \le t} (S_s - S_t)` under any other model. The path's Brownian bridges are
    bisected until none can hold both a new peak and a new drawdown.

    Parameters
    ----------
    model, horizon, n, monitoring, rng, workers
        As for `sample_maximum`. The starting value always counts as a peak.

    Returns
    -------
    Drawdowns
        The arrays ``drawdown`` and ``terminal``.

    Raises
    ------
    NoMethodError
        If the path rises so steeply against its volatility that it needs a million bridges.

    Examples
    --------
    >>> draws = sup.sample_drawdown(sup.BrownianMotion(), horizon=1.0, n=10**5, rng=1)
    >>> round(float(draws.drawdown.mean()), 2)  # sqrt(pi / 2)
    1.25
    """
    schedule, n = Schedule.of(non_negative("horizon", horizon), monitoring), count("n", n)
    process, driver = process_of(model, schedule.horizon), Driver.of(rng, workers)
    drawdown, terminal = allocate("n", 2, n)
    if not process.is_random or horizon == 0:
        states = np.append(process.spot, noiseless_marks(schedule, process)[1])
        drawdown[:] = process.fall(np.maximum.accumulate(states), states).max()
        terminal[:] = process.without_noise(schedule.horizon)
        require_finite(drawdown, terminal)
        return Drawdowns(drawdown, terminal)
    generator = unweighted(process, schedule, MonitoredLevels.everywhere())

    def fill(stream: Stream, rows: slice) -> None:
        paths = generator.draw(stream, rows.stop - rows.start)
        with np.errstate(over="ignore"):
            terminal[rows] = generator.transform.state(paths.terminal)
        drawdown[rows] = paths.drawdown(stream, process)
        require_finite(drawdown[rows], terminal[rows])

    driver.fill(fill, n, generator.block)
    return Drawdowns(drawdown, terminal)
