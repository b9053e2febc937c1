"""Every ordinary contract under every model, so that no slow corner can hide."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import jobs
import supremum as sup
from rivals import require_same_contract
from timing import Row, cpu_times, duration, target

CONTRACTS = {
    "European": sup.European("call", 100, 1.0),
    "barrier": jobs.WATCHED,
    "barrier, 252 dates": jobs.DOWN,
    "lookback": jobs.LOOKBACK,
    "lookback, 252 dates": replace(jobs.LOOKBACK, monitoring=252),
    "Asian": replace(jobs.ASIAN, monitoring=None),
    "Asian, 52 dates": jobs.ASIAN,
}
MODELS = {
    "GBM": jobs.gbm,
    "GBM, curve": jobs.with_curve,
    "GBM, dividends": jobs.with_dividends,
    "Merton": jobs.merton,
    "Kou": jobs.kou,
    "CEV": jobs.cev,
    "CIR": jobs.cir,
    "OU": jobs.ornstein_uhlenbeck,
}
CAP = 2  # seconds, after which a simulation is cut short
_SLOW = 1  # second


def _timed(job: Callable[[], Any]) -> tuple[float, Any]:
    """Return a job's least time and its result. The first of two calls may compile."""
    results = []
    (seconds,) = cpu_times(lambda: results.append(job()), seconds=0.05, rounds=2)
    return seconds, results[-1]


def _simulated(
    contract: sup.Contract, model: Callable[[], sup.Model]
) -> tuple[float, sup.Estimate]:
    """Allow ever more paths, until the default call needs no more, or it outlasts the cap."""

    def price(**limit: int) -> sup.Estimate:
        return sup.price(contract, model(), rng=1, workers=1, **limit)

    paths = 2**14
    while True:
        with warnings.catch_warnings(action="ignore", category=sup.AccuracyWarning):
            seconds, estimate = _timed(partial(price, max_n=paths))
        if estimate.n < paths or not estimate.capped:  # a doubted error bar sets `capped` too
            return _timed(price)
        if seconds > CAP:
            return math.inf, estimate
        paths = int(paths * max(1.5, 1.25 * CAP / seconds))


def cell(contract: sup.Contract, model: Callable[[], sup.Model]) -> tuple[float, float | None]:
    """Return the times of the default `price` and of the reference, if there is one."""
    simulated, estimate = _simulated(contract, model)
    try:
        seconds, exact = _timed(lambda: sup.reference_price(contract, model()))
    except sup.NoMethodError:
        return simulated, None
    variance = estimate.std_error**2 + (1e-7 * exact) ** 2  # the reference has an error too
    require_same_contract(f"{contract} under {model()}", estimate.value, variance, exact)
    return simulated, seconds


def _written(seconds: float | None) -> str:
    if seconds is None:
        return "none"
    text = f"over {CAP} s" if seconds == math.inf else duration(seconds)
    return f"**{text}**" if seconds > _SLOW else text


def run() -> tuple[list[Row], list[Row]]:
    """Return the table of times, and the counts of its slow cells."""
    rows, cells = [], []
    for name, contract in CONTRACTS.items():
        found = {title: cell(contract, model) for title, model in MODELS.items()}
        cells += found.values()
        written = {title: "<br>".join(map(_written, pair)) for title, pair in found.items()}
        rows.append({"contract": name} | written)
    counts = []
    for column, (name, most) in enumerate([("`price`", 5), ("`reference_price`", 0)]):
        times = [pair[column] for pair in cells if pair[column] is not None]
        slow = sum(seconds > _SLOW for seconds in times)
        reached, aim = f"{slow} of {len(times)} are slower", f"at most {most}" if most else "none"
        counts.append(target(name, duration(_SLOW), reached, aim, slow <= most))
    return rows, counts
