"""Our prices against QuantLib's and FinancePy's, on the same contracts and one thread each."""

import json
import subprocess
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median
from typing import Any

import supremum as sup
from timing import GBM, LOOKBACK, Row, at_least, best_times, duration, rounded

BARRIER = sup.Barrier("call", 50, 1.0, barrier_type="up-and-in", barrier=70)
ASIAN = sup.Asian("call", 50, 1.0, 52)

# The peer's job, our contract, its description, the peer's, and the target.
SIMULATIONS = [
    ("daily_barrier", replace(BARRIER, monitoring=252), "Barrier, 252 dates", "QuantLib", 1_000),
    ("daily_lookback", replace(LOOKBACK, monitoring=252), "Lookback, 252 dates", "FinancePy", 200),
    ("barrier", BARRIER, "Barrier, continuous", "QuantLib, one step", 50_000),
    ("asian", ASIAN, "Arithmetic Asian, 52 dates", "QuantLib, with its control", 10_000),
]
FORMULAS = [
    ("barrier_formula", BARRIER, "Barrier, continuous", "closed form"),
    ("lookback_formula", LOOKBACK, "Lookback, continuous", "closed form"),
    ("asian_formula", ASIAN, "Arithmetic Asian, 52 dates", "Choi's quadrature, lambda 6"),
]


def peer(python: str, job: str) -> list[dict[str, float]]:
    script = Path(__file__).with_name("peer_jobs.py")
    output = subprocess.run([python, script, job], stdout=subprocess.PIPE, check=True, text=True)
    return json.loads(output.stdout.splitlines()[-1])


def require_same_contract(who: str, value: float, variance: float, exact: float) -> None:
    if abs(value - exact) > 5 * variance**0.5 + 1e-9 * exact:
        raise RuntimeError(f"{who} gives {value} +- {variance**0.5:.2g}, but the price is {exact}")


def our_runs(contract: sup.Contract, exact: float) -> tuple[float, float]:
    """Return the seconds and the variance of a run that takes under a second."""

    def run(n: int, seed: int) -> tuple[float, sup.Estimate]:
        started = time.process_time()
        estimate = sup.price(contract, GBM, n, rng=seed, workers=1)
        return time.process_time() - started, estimate

    n = 2**14
    run(n, 0)
    while run(n, 0)[0] < 0.35:
        n *= 2
    times, estimates = zip(*(run(n, seed) for seed in range(1, 9)), strict=True)
    for estimate in estimates:
        require_same_contract("supremum", estimate.value, estimate.std_error**2, exact)
    return median(times), fmean(estimate.std_error**2 for estimate in estimates)


def simulations(python: str) -> tuple[list[Row], list[Row]]:
    """Return the rows of the targets, and the work behind them."""
    targets, details = [], []
    for job, contract, title, against, aim in SIMULATIONS:
        exact, runs = sup.reference_price(contract, GBM), peer(python, job)
        seconds, variance = our_runs(contract, exact)
        work, reported = seconds * variance, [run for run in runs if "variance" in run]
        for run in reported:
            require_same_contract(against, run["value"], run["variance"], exact)
        theirs = min(run["seconds"] * run["variance"] for run in reported)
        sobol = [r["seconds"] * (r["value"] - exact) ** 2 for r in runs if "variance" not in r]
        targets.append(at_least(title, against, theirs / work, aim, "less work"))
        details.append(
            {
                "contract": title,
                "our run": duration(seconds),
                "our work": f"{work:.1e}",
                "peer's work": f"{theirs:.1e}",
                "QuantLib's Sobol work": f"{fmean(sobol):.1e}" if sobol else "",
                "Sobol over ours": f"{rounded(fmean(sobol) / work)}x" if sobol else "",
            }
        )
    return targets, details


def formulas(python: str) -> list[Row]:
    rows = []
    for job, contract, title, engine in FORMULAS:
        (theirs,) = peer(python, job)

        def ours(contract: Any = contract) -> float:
            return sup.reference_price(replace(contract), GBM)

        (seconds,) = best_times(lambda: [ours() for _ in range(20)])
        rows.append(
            {
                "contract": title,
                "QuantLib's engine": engine,
                "its time": duration(theirs["seconds"]),
                "reference_price": duration(seconds / 20),
                "ours over theirs": f"{rounded(seconds / 20 / theirs['seconds'])}x",
                "relative difference": f"{abs(theirs['value'] / ours() - 1):.0e}",
            }
        )
    return rows
