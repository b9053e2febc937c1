"""Our time to an accuracy over that of the strongest rival, on one thread each."""

import itertools
import math
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import pyarrow

import numpy_recursions as recursions
import numpy_sobol as sobol
import supremum as sup
from jobs import ASIAN, DOUBLE, DOWN, LOOKBACK, STOCK, UP, WATCHED, write_bars
from rivals import peer, require_same_contract
from timing import Row, best_times, duration, rounded

BARRIERS = {
    "Down-and-out, 252 dates": (DOWN, 85, np.inf),
    "Up-and-out, 252 dates": (UP, 0, 130),
    "Double barrier, 252 dates": (DOUBLE, 80, 130),
}
STRIKES = np.linspace(86, 120, 100)  # under the barrier, pyfeng differs from QuantLib and us

_NUDGES = itertools.count()


def row(job: str, rival: str, theirs: float, ours: float) -> Row:
    ratio = rounded(max(theirs / ours, ours / theirs))
    verdict = f"{ratio}x faster" if ours <= theirs else f"**{ratio}x slower**"
    verdict = "level" if ratio == "1.0" else verdict
    return {
        "job": job,
        "rival": rival,
        "its time": duration(theirs),
        "ours": duration(ours),
        "we are": verdict,
    }


def _fresh_volatility() -> float:
    """The library keeps recent laws, so each timed call gets a model that it has not seen."""
    return STOCK.volatility + 1e-15 * next(_NUDGES)


def _reference(contract: sup.Contract) -> float:
    return sup.reference_price(replace(contract), replace(STOCK, volatility=_fresh_volatility()))


def _ladder(**terms: Any) -> np.ndarray:
    market = {"spot": STOCK.spot, "rate": STOCK.rate, "dividend": STOCK.dividend}
    market |= {"volatility": _fresh_volatility(), "kind": "call", "maturity": 1.0}
    table = sup.price_table(pd.DataFrame({"strike": STRIKES, **market, **terms}), reference=True)
    return table.price.to_numpy()


def _against_recursion(job: str, ours: Callable[[], Any], *rivals: Callable[[float], Any]) -> Row:
    """Give each recursion the coarsest grid that is right to 1e-6, and keep the fastest."""
    exact, grids = ours(), 1.15 ** np.arange(24)
    tuned = [
        partial(rival, next(x for x in grids if np.allclose(rival(x), exact, rtol=1e-6, atol=0)))
        for rival in rivals
    ]
    our_time, *times = best_times(ours, *tuned, rounds=15)
    return row(job, "NumPy recursion", min(times), our_time)


def _barrier_recursions(strikes: np.ndarray, lower: float, upper: float) -> list[Any]:
    recursion = partial(recursions.knock_out, strikes, lower, upper, 252)
    return [partial(recursion, by_fourier=way) for way in (True, False)]


def references(python: str) -> list[Row]:
    rows, strike = [], np.array([100.0])
    for job, (contract, *levels) in BARRIERS.items():
        rivals = _barrier_recursions(strike, *levels)
        rows.append(_against_recursion(job, partial(_reference, contract), *rivals))
    for dates in 52, 252:
        ours = partial(_reference, replace(ASIAN, monitoring=dates))
        rival = partial(recursions.asian, strike, dates)
        rows.append(_against_recursion(f"Asian, {dates} dates", ours, rival))
    down = partial(_ladder, family="barrier", barrier_type="down-and-out", barrier=85)
    rivals = _barrier_recursions(STRIKES, 85, np.inf)
    rows.append(
        _against_recursion(
            "100 strikes, down-and-out, 252 dates", partial(down, monitoring=252), *rivals
        )
    )
    ours, rival = (
        partial(_ladder, family="asian_arithmetic", monitoring=52),
        partial(recursions.asian, STRIKES, 52),
    )
    rows.append(_against_recursion("100 strikes, Asian, 52 dates", ours, rival))
    for job, name, rival_name, mine in [
        ("Continuous barrier", "barrier_formula", "QuantLib", partial(_reference, WATCHED)),
        ("Continuous lookback", "lookback_formula", "QuantLib", partial(_reference, LOOKBACK)),
        ("100 strikes, continuous barrier", "barrier_ladder", "pyfeng", down),
    ]:
        (theirs,) = peer(python, name)
        require_same_contract(rival_name, np.sum(theirs["value"]), 0.0, np.sum(mine()))
        rows.append(row(job, rival_name, theirs["seconds"], *best_times(mine, rounds=200)))
    return rows


def _sobol_time(payoff: sobol.Payoff, exact: float, seed: int) -> float:
    """Time only the first size that is enough, as if it had been known."""
    for size in (2**k for k in itertools.count(4)):
        sobol.net(payoff.dimensions, size)
        started = time.perf_counter()
        value, error = sobol.estimate(payoff, size, seed)
        seconds = time.perf_counter() - started
        if 2.131 * error <= 1e-3 * value:  # Student's quantile for 16 shifts
            require_same_contract("NumPy", value, error**2, exact)
            again = partial(sobol.estimate, payoff, size, seed)
            return seconds if seconds > 0.2 else best_times(again)[0]
    raise AssertionError


def simulations(python: str) -> list[Row]:
    jobs = {
        "Continuous barrier": (WATCHED, sobol.continuous_barrier(100, 85)),
        "Continuous lookback": (LOOKBACK, sobol.continuous_lookback()),
        "Asian, 52 dates": (ASIAN, sobol.asian(100, 52)),
        "Lookback, 252 dates": (replace(LOOKBACK, monitoring=252), sobol.lookback(252)),
    }
    jobs |= {job: (x, sobol.knock_out(100, *levels, 252)) for job, (x, *levels) in BARRIERS.items()}
    rows = []
    for job, (contract, payoff) in jobs.items():
        exact = sup.reference_price(contract, STOCK)
        runs = [partial(sup.price, contract, STOCK, rng=seed, workers=1) for seed in range(5)]
        for found in (run() for run in runs):
            require_same_contract("supremum", found.value, found.std_error**2, exact)
        ours = median(best_times(*runs, rounds=3))
        rows.append(
            row(
                job,
                "NumPy on Sobol points",
                median(_sobol_time(payoff, exact, seed) for seed in range(3)),
                ours,
            )
        )
        if contract is ASIAN:
            theirs = peer(python, "qmcpy_asian")
            require_same_contract("QMCPy", theirs[0]["value"], (1e-3 * exact) ** 2, exact)
            rows.append(row(job, "QMCPy", median(run["seconds"] for run in theirs), ours))
    return rows


def reading() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        write_bars(path := Path(folder, "bars.csv"), 10**6)
        read = partial(pd.read_csv, path, index_col="date", parse_dates=["date"])
        if not math.isclose(read().close.sum(), sup.read_ohlc(path).close.sum()):
            raise RuntimeError("pandas reads other prices")
        pyarrow.set_cpu_count(1)
        ours, *times = best_times(
            partial(sup.read_ohlc, path), read, partial(read, engine="pyarrow"), rounds=3
        )
    rivals = "`pandas.read_csv`", "the same, with pyarrow"
    return [
        row("`read_ohlc`, a million bars", *pair, ours) for pair in zip(rivals, times, strict=True)
    ]
