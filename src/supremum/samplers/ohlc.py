"""Exact, joint open, high, low and close."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, allocate, count, non_negative, require_finite, usual_errors
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.stream import Stream
from supremum.processes.timeline import MonitoredLevels, noiseless_range
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Monitoring, Schedule


@dataclass(frozen=True)
class Bars:
    """Independent bars that all open at the model's spot.

    Attributes
    ----------
    open : ndarray
        The first value of each bar, which is the spot.
    high : ndarray
        Its maximum.
    low : ndarray
        Its minimum.
    close : ndarray
        Its last value.

    Examples
    --------
    >>> bars = sup.sample_ohlc(sup.GBM(100, 0.05, 0.2), horizon=1 / 252, n=10**5, rng=1)
    >>> round(float((bars.high - bars.low).mean()), 1)  # the mean daily range
    2.0
    """

    open: Array
    high: Array
    low: Array
    close: Array


@usual_errors
def sample_ohlc(
    model: Model,
    horizon: float,
    n: int,
    monitoring: Monitoring = None,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Bars:
    r"""Draw the open, high, low and close, exactly, jointly and with no weights.

    For Brownian motion the close is normal, the high given the close comes from McLeish's Theorem
    44, and the low given both from inverting his (5.33), :math:`F(a \mid b, u)`. Other models are
    chains of such bridges.

    Parameters
    ----------
    model, horizon, n, monitoring, rng, workers
        As for `sample_maximum`. The open and the close always count in the high and the low.

    Returns
    -------
    Bars

    Examples
    --------
    >>> import numpy as np
    >>> bars = sup.sample_ohlc(sup.BrownianMotion(), horizon=1.0, n=10**5, rng=1)
    >>> round(float(np.mean((bars.high - bars.low) ** 2)), 1)  # 4 log 2
    2.8
    """
    schedule, n = Schedule.of(non_negative("horizon", horizon), monitoring), count("n", n)
    process, driver = process_of(model, horizon), Driver.of(rng, workers)
    out = allocate("n", 4, n)
    opens, highs, lows, closes = out
    if not process.is_random or horizon == 0:
        low, high = noiseless_range(schedule.with_close(), process)
        out.T[:] = process.spot, high, low, process.without_noise(horizon)
        return Bars(opens, highs, lows, closes)
    generator = unweighted(process, schedule, MonitoredLevels.extremes(1, -1))
    state = generator.transform.state

    def fill(stream: Stream, rows: slice) -> None:
        paths = generator.draw(stream, rows.stop - rows.start)
        high, low = paths.extreme(stream, 1), paths.extreme(stream, -1)
        opens[rows], closes[rows] = process.spot, state(paths.terminal)
        highs[rows] = np.maximum(state(high), closes[rows])
        lows[rows] = np.minimum(state(low), closes[rows])
        require_finite(highs[rows])

    driver.fill(fill, n, generator.block)
    return Bars(opens, highs, lows, closes)
