"""When a path first falls by a given amount from its running peak."""

import math

import numpy as np

from supremum._checks import require_finite
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.processes.timeline import MonitoredLevels, noiseless_marks
from supremum.samplers.exits.finite_horizon import Exits
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Schedule


def trailing_stops(
    driver: Driver, n: int, process: Process, schedule: Schedule, size: float
) -> Exits:
    """Draw when the drawdown first reaches a size, and the state then."""
    if process.is_relative and size >= 1:
        raise ValueError(
            f"drawdown must be below 1, not {size:g}: under {process.name} it is a fraction of the "
            "peak. For the time of ruin, give lower=0"
        )
    if not process.is_random or schedule.horizon == 0:
        return Exits.of(n, *_noiseless_stop(process, schedule, size))
    generator, found = unweighted(process, schedule, MonitoredLevels.everywhere()), Exits.of(n)

    def fill(stream: Stream, rows: slice) -> None:
        paths = generator.draw(stream, rows.stop - rows.start)
        time, y = paths.trailing_stop(stream, process, size, generator.dates, generator.time_at)
        with np.errstate(over="ignore"):
            found.put(rows, (time, -1 * np.isfinite(time), generator.transform.state(y)))
        require_finite(found.value[rows])

    driver.fill(fill, n, generator.block)
    return found


def _noiseless_stop(process: Process, schedule: Schedule, size: float) -> tuple[float, int, float]:
    """Return the time, the side and the value for the one path of a model with no volatility."""
    times = noiseless_marks(schedule, process)[0] if schedule.is_continuous else schedule.dates
    times, states = np.append(0.0, times), np.append(process.spot, process.without_noise(times))
    peaks = np.maximum.accumulate(states)
    if not (k := np.argmax(process.fall(peaks, states) >= size)):
        return math.inf, 0, process.without_noise(schedule.horizon)
    early, late = times[k - 1 : k + 1]
    while schedule.is_continuous and early < (middle := (early + late) / 2) < late:
        has_fallen = process.fall(peaks[k], process.without_noise(middle)) >= size
        early, late = (early, middle) if has_fallen else (middle, late)
    return late, -1, process.without_noise(late)
