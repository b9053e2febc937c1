"""What five Greeks cost against a price, and against QuantLib's two ways to them."""

import tracemalloc
from dataclasses import replace
from functools import partial
from statistics import fmean

import supremum as sup
from jobs import ASIAN, LOOKBACK, STOCK, UP
from rivals import peer
from timing import Row, best_times, duration, rounded

NEAR = sup.Barrier("call", 100, 0.25, barrier_type="up-and-out", barrier=120, monitoring=63)
CLOSE_BY = sup.GBM(119, 0.03, 0.25, dividend=0.01)
CEV = sup.CEV(100, 0.05, 0.25, beta=-0.25)
COSTS = {
    "Barrier, 63 dates, 1% from the spot": (NEAR, CLOSE_BY, 2**18),
    "Barrier, 252 dates": (UP, STOCK, 2**17),
    "Barrier, continuous": (replace(UP, monitoring=None), STOCK, 2**20),
    "Lookback, 252 dates": (replace(LOOKBACK, monitoring=252), STOCK, 2**17),
    "Lookback, continuous": (LOOKBACK, STOCK, 2**20),
    "Arithmetic Asian, 52 dates": (ASIAN, STOCK, 2**17),
    "Barrier, continuous, CEV": (replace(UP, monitoring=None), CEV, 2**17),
}


def costs() -> list[Row]:
    rows = []
    for title, (contract, model, n) in COSTS.items():
        run = {"rng": 1, "workers": 1}
        jobs = (partial(f, contract, model, n, **run) for f in (sup.price, sup.greeks))
        alone, both = best_times(*jobs, rounds=3)
        peaks = []
        for paths in n, 4 * n:
            tracemalloc.start()
            sup.greeks(contract, model, paths, **run)
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        row = {"contract": title, "a path, with Greeks": duration(both / n)}
        row["over the price alone"] = f"{both / alone:.1f}x"
        row["at most 10x"] = "yes" if both <= 10 * alone else "**no**"
        rows.append(row | {"peak memory, at 4n over n": f"{peaks[1] / peaks[0]:.2f}x"})
    return rows


def against_quantlib(python: str) -> list[Row]:
    rows = []

    def add(option: sup.Barrier, method: str, runs: list[dict[str, float]]) -> None:
        exact = sup.reference_greeks(option, CLOSE_BY).found
        row = {"barrier": "63 dates" if option.monitoring else "continuous", "method": method}
        row["time"] = duration(seconds := fmean(run["seconds"] for run in runs))
        for name in "delta", "gamma":
            square = fmean((run[name] - exact[name]) ** 2 for run in runs)
            row[f"error of {name}"] = f"{square**0.5:.1e}" if square else "(the standard)"
        work.append(seconds * square)
        is_noisy = len(runs) > 1 and option.monitoring
        rows.append(row | {"work for gamma": f"{rounded(work[-1] / work[0])}x" if is_noisy else ""})

    def ours(option: sup.Barrier) -> list[dict[str, float]]:
        run = partial(sup.greeks, option, CLOSE_BY, 2**16, workers=1)
        (seconds,) = best_times(partial(run, rng=0), rounds=3)
        found = (run(rng=seed) for seed in range(16))
        return [{"delta": x.delta.value, "gamma": x.gamma.value, "seconds": seconds} for x in found]

    work: list[float] = []
    add(NEAR, "`greeks`, 65,536 paths", ours(NEAR))
    add(NEAR, "QuantLib's simulation, bumped, 8,192 paths", peer(python, "bumped"))
    watched = replace(NEAR, monitoring=None)
    add(watched, "`greeks`, 65,536 paths", ours(watched))
    (seconds,) = best_times(partial(sup.reference_greeks, watched, CLOSE_BY))
    exact = sup.reference_greeks(watched, CLOSE_BY).found
    add(watched, "`reference_greeks`", [{**exact, "seconds": seconds}])
    for run in peer(python, "finite_differences"):
        add(watched, f"QuantLib's finite differences, {run['size']:,} nodes", [run])
    return rows
