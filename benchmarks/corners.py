"""Every ordinary contract under every model, so that no slow corner can hide."""

import math
import signal
import time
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
CAP = 3  # seconds of CPU, after which a call is abandoned
_SLOW = 1  # second


class _OutOfTime(BaseException):
    """Not an `Exception`, which the library might catch."""


def _least_time(job: Callable[[], Any]) -> tuple[float, Any]:
    """Return a job's time and result, or infinity and None if a call outlasts the cap."""
    result, deadline = None, math.inf

    def timed() -> None:
        nonlocal result, deadline
        deadline = time.process_time() + CAP
        result = job()

    def check(*_: Any) -> None:
        if time.process_time() > deadline:
            raise _OutOfTime

    signal.signal(signal.SIGALRM, check)
    signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)  # a timer on CPU time would coarsen that clock
    try:
        return *cpu_times(timed, seconds=0.05, rounds=2), result
    except _OutOfTime:
        return math.inf, None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def cell(contract: sup.Contract, model: Callable[[], sup.Model]) -> tuple[float, float | None]:
    """Return the times of the default `price` and of the reference, if there is one."""
    price = partial(sup.price, contract, rng=1, workers=1)
    rough = price(model(), rel_tol=0.01)  # compiles, and stands in for a run that is abandoned
    simulated, estimate = _least_time(lambda: price(model()))
    estimate = rough if estimate is None else estimate
    try:
        exact = sup.reference_price(contract, model())
    except sup.NoMethodError:
        return simulated, None
    variance = estimate.std_error**2 + (1e-7 * exact) ** 2  # the reference has an error too
    require_same_contract(f"{contract} under {model()}", estimate.value, variance, exact)
    return simulated, _least_time(lambda: sup.reference_price(contract, model()))[0]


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
