"""The exact maximum drawdown, against the daily grid that it replaces."""

import math
from typing import Any

import numpy as np

import supremum as sup
from supremum._jit import kernel
from supremum.montecarlo.stream import LANES, new_stream, normal_row
from timing import Row, cpu_times, duration, rounded

_PATHS, _DAYS, _STOP = 400 * LANES, 252, 0.1
_RATE, _VOLATILITY = 0.05, 0.2
_MOST_GRID_PATHS = 4  # the target


@kernel
def _daily_falls(stream: Any, n: int, mean: float, std: float) -> Any:
    """Return the largest falls of the log price, by Lindley's recursion on a row of paths."""
    largest, below = np.zeros(n), np.empty(LANES)
    for first in range(0, n, LANES):
        below[:], row = 0.0, largest[first : first + LANES]
        for _ in range(_DAYS):
            z = normal_row(stream)
            for i in range(LANES):
                below[i] = max(below[i] - mean - std * z[i], 0.0)
                row[i] = max(row[i], below[i])
    return largest


def _grid() -> Any:
    step = (_RATE - _VOLATILITY**2 / 2) / _DAYS, _VOLATILITY / math.sqrt(_DAYS)
    return -np.expm1(-_daily_falls(new_stream(np.random.SeedSequence(1)), _PATHS, *step))


def run() -> list[Row]:
    stock = sup.GBM(100, _RATE, _VOLATILITY)

    def exact() -> Any:
        return sup.sample_drawdown(stock, 1.0, _PATHS, rng=1, workers=1).drawdown

    def stopped() -> Any:
        return sup.sample_passage(stock, 1.0, _PATHS, drawdown=_STOP, rng=1, workers=1).side < 0

    def with_error(draws: Any) -> str:
        return f"{draws.mean():.4f} ± {draws.std() / math.sqrt(draws.size):.4f}"

    *ours, grid = cpu_times(exact, stopped, _grid)
    jobs = [
        ("mean maximum drawdown", exact(), _grid()),
        (f"probability that a {_STOP:.0%} trailing stop is hit", stopped(), _grid() >= _STOP),
    ]
    return [
        {
            "job": job,
            "exact": with_error(draws),
            "daily grid": with_error(daily),
            "the grid's bias": f"{daily.mean() / draws.mean() - 1:.1%}",
            "time of an exact draw": duration(time / _PATHS),
            "in grid paths": rounded(time / grid),
            f"within {_MOST_GRID_PATHS} grid paths": "yes"
            if time <= _MOST_GRID_PATHS * grid
            else "**no**",
        }
        for (job, draws, daily), time in zip(jobs, ours, strict=True)
    ]
