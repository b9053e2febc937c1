"""When a path first reaches a level, or one of two: the time of ruin, as Abrahamson poses it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import (
    Array,
    allocate,
    count,
    non_negative,
    real,
    require_finite,
    usual_errors,
)
from supremum.claims import Corridor
from supremum.claims.barrier import corridor_of
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.driver import Driver, block_size
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.bridges.hitting_times import first_exits
from supremum.samplers.brownian_passage import write_passages
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Monitoring, Schedule

_AT_ZERO = -1e8  # a log price that only a path which a dividend has ruined is below


@dataclass(frozen=True)
class Passages:
    """Draws of a first passage.

    Attributes
    ----------
    time : ndarray
        When a level is first reached, or infinity if none is before the horizon.
    side : ndarray
        -1 for the lower level, 1 for the upper, and 0 for none.
    weight : ndarray
        All 1, and read-only.

    Examples
    --------
    >>> hits = sup.sample_passage(sup.GBM(100, 0.05, 0.2), horizon=1.0, n=10**5, upper=120, rng=1)
    >>> round(float((hits.time <= 0.5).mean()), 2)  # the probability of a hit within six months
    0.23
    """

    time: Array
    side: Array
    weight: Array


@usual_errors
def sample_passage(
    model: Model,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    lower: float | None = None,
    upper: float | None = None,
    rng: Any = None,
    workers: int | None = None,
) -> Passages:
    r"""Draw :math:`\tau = \inf \{t : S_t \le a \text{ or } S_t \ge b\}` and its side, exactly.

    A bridge crosses b with probability :math:`\exp(-2 (b - x)(b - y) / t)` (Abrahamson's (4)), and
    then does so at a time whose odds against the rest of the bridge are inverse Gaussian. Brownian
    motion and GBM with constant terms need no bridge: the time is drawn directly.

    Parameters
    ----------
    model, horizon, n, monitoring, rng, workers
        As for `sample_maximum`, but that dates do not include time 0.
    lower, upper : float, optional
        The levels a and b: one or both. A lower one of 0 gives the time of ruin under CIR, CEV or
        cash dividends.

    Returns
    -------
    Passages

    Examples
    --------
    >>> model = sup.BrownianMotion()
    >>> exits = sup.sample_passage(model, horizon=50.0, n=10**6, lower=-1, upper=2, rng=1)
    >>> round(float(exits.time.mean()), 1), round(float((exits.side > 0).mean()), 2)
    (2.0, 0.33)
    """
    schedule, n = Schedule.of(non_negative("horizon", horizon), monitoring), count("n", n)
    process, driver = process_of(model, horizon), Driver.of(rng, workers)
    given = {"lower": lower, "upper": upper}
    levels = corridor_of(*(None if s is None else real(name, s) for name, s in given.items()))
    if process.is_positive and (-math.inf < levels[0] < 0 or levels[1] <= 0):
        raise ValueError("lower must not be negative, and upper must be positive, as prices are")
    times, spare = allocate("n", 2, n)
    sides = spare.view(np.int64)
    claim = Corridor(schedule, *levels)
    if schedule.is_continuous and claim.is_outside(process.spot):
        times[:], sides[:] = 0.0, 1 if process.spot >= levels[1] else -1
    elif not process.is_random or horizon == 0:
        time = claim._noiseless_exit(process)
        gaps = np.subtract(levels, process.without_noise(time or 0.0)) * [-1, 1]
        times[:], sides[:] = (math.inf, 0) if time is None else (time, 2 * gaps.argmin() - 1)
    elif isinstance(process, Brownian) and schedule.is_unbroken:
        require_finite(process.drift)
        terms = process.drift, *process.coordinates(levels), horizon
        driver.fill(lambda s, k: write_passages(s, times[k], sides[k], *terms), n, block_size())
    else:
        generator = unweighted(
            process, schedule, MonitoredLevels(*levels, stops=schedule.is_continuous)
        )
        low, high = generator.transform.coordinates(levels)
        low = max(low, _AT_ZERO / process.exponent) if lower == 0 and process.exponent else low

        def fill(stream: Stream, rows: slice) -> None:
            paths = generator.draw(stream, rows.stop - rows.start)
            times[rows], sides[rows] = math.inf, 0
            if generator.dates.size:
                beyond = (paths.on_dates >= high) * 1 - (paths.on_dates <= low)
                first = (beyond != 0).argmax(axis=0)
                sides[rows] = np.take_along_axis(beyond, first[None], 0)[0]
                times[rows] = np.where(sides[rows], generator.dates[first], math.inf)
            if paths.segments is not None:
                clock, side = first_exits(stream, paths.segments, low, high)
                times[rows] = np.where(side, generator.time_at(clock), times[rows])
                sides[rows] = np.where(side, side, sides[rows])

        driver.fill(fill, n, generator.block)
    return Passages(times, sides, np.broadcast_to(1.0, n))
