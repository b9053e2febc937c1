"""Our time to an accuracy against that of the strongest rival, on one thread each."""

import math
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
import pyarrow

import jobs
import numba_exits
import numba_walks as walks
import numpy_formulas as formulas
import numpy_lookbacks as lookbacks
import numpy_recursions as recursions
import numpy_sobol as sobol
import supremum as sup
from jobs import ASIAN, DOUBLE, DOWN, GRID, LOOKBACK, STOCK, STRIKES, UP, WATCHED, down_and_out, gbm
from races import Race
from rivals import peer, require_close, require_same_contract
from timing import cpu_times

Job = Callable[[], Any]
Maker = Callable[[], sup.Model]

BARRIERS = {
    "down-and-out, 252 dates": (DOWN, 85, np.inf),
    "up-and-out, 252 dates": (UP, 0, 130),
    "double barrier, 252 dates": (DOUBLE, 80, 130),
}
SEEDS = range(5)
_GRIDS = [0.95 * 1.02**k for k in range(110)]  # nodes to a standard deviation of one step
_PILOT = 2**17  # paths that tell a rival how many it needs


def _on_sobol_points(payoff: sobol.Payoff, exact: float, tolerance: float) -> list[Job]:
    """Return a run for each seed, at the first size that is enough."""
    runs = []
    for seed in SEEDS:
        size = 16
        while 2.131 * sobol.estimate(payoff, size, seed)[1] > tolerance * exact:  # Student's t
            size *= 2
        runs.append(partial(sobol.estimate, payoff, size, seed))
    return runs


def _by_walks(walk: Callable[[int, int], Any], exact: float, tolerance: float) -> list[Job]:
    """Return a run for each seed, with just as many paths as are enough."""
    value, error = walk(_PILOT, len(SEEDS))
    require_same_contract("numba", value, error**2, exact)
    n = math.ceil(_PILOT * (1.96 * error / (tolerance * exact)) ** 2)
    return [partial(walk, n, seed) for seed in SEEDS]


def _simulation(
    group: str,
    job: str,
    contract: sup.Contract,
    model: Maker,
    rival: Any,
    limit: float | None = None,
    tolerance: float = 1e-3,
) -> Race:
    def price(seed: int) -> tuple[float, float]:
        estimate = sup.price(contract, model(), rel_tol=tolerance, rng=seed, workers=1)
        return estimate.value, estimate.std_error

    exact = sup.reference_price(contract, model())
    if isinstance(rival, sobol.Payoff):
        name, theirs = "NumPy on Sobol points", _on_sobol_points(rival, exact, tolerance)
    else:
        name, theirs = "numba, with a control variate", _by_walks(rival, exact, tolerance)
    ours = [partial(price, seed) for seed in SEEDS]
    for who, runs in ("supremum", ours), (name, theirs):
        for value, error in (run() for run in runs):
            require_same_contract(f"{job}: {who}", value, error**2, exact)
    times = cpu_times(*(run for pair in zip(ours, theirs, strict=True) for run in pair), rounds=2)
    return Race(group, f"`price`: {job}", name, median(times[::2]), median(times[1::2]), limit)


def simulations(python: str) -> list[Race]:
    race = partial(_simulation, "simulate a barrier or a lookback on 252 dates")
    races = [
        race(job, x, gbm, partial(walks.knock_out, *levels, 252), 1 if x is DOWN else None)
        for job, (x, *levels) in BARRIERS.items()
    ]
    daily = replace(LOOKBACK, monitoring=252)
    races.append(race("lookback, 252 dates", daily, gbm, partial(walks.lookback, 252)))

    race = partial(_simulation, "simulate a continuously monitored one, or an Asian")
    races += [
        race("continuous barrier", WATCHED, gbm, sobol.continuous_barrier(100, 85)),
        race("continuous lookback", LOOKBACK, gbm, sobol.continuous_lookback()),
        asian := race("Asian, 52 dates", ASIAN, gbm, sobol.asian(100, 52)),
    ]
    runs, exact = peer(python, "qmcpy_asian"), sup.reference_price(ASIAN, STOCK)
    require_same_contract("QMCPy", runs[0]["value"], (1e-3 * exact) ** 2, exact)
    races.append(asian._replace(rival="QMCPy", theirs=median(run["seconds"] for run in runs)))

    race = partial(_simulation, "simulate a European or a barrier under jumps")
    call, walk = sup.European("call", 100, 1.0), partial(walks.merton_down_and_out, 85, 252)
    return [
        *races,
        race("European, Merton", call, jobs.merton, sobol.merton_european(100)),
        race("down-and-out, 252 dates, Merton, to 0.5%", DOWN, jobs.merton, walk, 3, 5e-3),
    ]


def _recursion(
    group: str,
    job: str,
    ours: Job,
    rival: Callable[[float], Any],
    limit: float | None = None,
    tolerance: float = 1e-6,
) -> Race:
    """Give the recursion the coarsest grid that agrees with us, if the next two do as well.

    One grid alone may agree by luck, where its error changes sign.
    """
    exact, agreeing = np.ravel(ours()), []
    for fineness in _GRIDS:
        agrees = np.allclose(np.ravel(rival(fineness)), exact, rtol=tolerance, atol=0)
        agreeing = [*agreeing, fineness] if agrees else []
        if len(agreeing) == 3:
            times = cpu_times(ours, partial(rival, agreeing[0]))
            return Race(group, job, "NumPy recursion", *times, limit)
    raise RuntimeError(f"{job}: the recursion does not agree with us on any grid")


def _reference(contract: sup.Contract, model: Maker) -> Job:
    return lambda: sup.reference_price(replace(contract), model())


def _drops(dates: int) -> dict[int, float]:
    """Return the cash dividends by the step in which each falls."""
    return {int(time * dates): amount for time, amount in jobs.DIVIDENDS.items()}


def references() -> list[Race]:
    def race(job: str, contract: sup.Contract, model: Maker, *rest: Any) -> Race:
        group = "under GBM" if model is gbm else "with curves, dividends, jumps or CIR"
        ours = _reference(contract, model)
        return _recursion(f"reference price on dates, {group}", f"reference: {job}", ours, *rest)

    at_100 = np.array([100.0])
    races = [
        race(job, x, gbm, partial(recursions.knock_out, *levels, at_100, STOCK.volatility, 252))
        for job, (x, *levels) in BARRIERS.items()
    ]
    for dates in 52, 252:
        asian, rival = replace(ASIAN, monitoring=dates), partial(recursions.asian, at_100, dates)
        races.append(race(f"Asian, {dates} dates", asian, gbm, rival))

    curve, convolution = jobs.VOLATILITIES, partial(recursions.down_and_out_by_convolution, 85)
    each_step = np.repeat(curve.values, np.rint(252 * np.diff([0, *curve.times])).astype(int))
    curved = partial(convolution, each_step.tolist(), formulas.CARRY, {})
    paying = partial(convolution, [STOCK.volatility] * 252, STOCK.rate, _drops(252))
    jumping = partial(recursions.merton_down_and_out, 85, 252)
    races += [
        race("down-and-out, 252 dates, volatility curve", DOWN, jobs.with_curve, curved, 2),
        race("down-and-out, 252 dates, dividends", DOWN, jobs.with_dividends, paying),
        race("down-and-out, 252 dates, Merton", DOWN, jobs.merton, jumping, 2),
    ]
    weekly = replace(LOOKBACK, monitoring=52)
    paying = partial(lookbacks.with_dividends, _drops(52), 52, 32)
    reverting = partial(lookbacks.under_cir, 52, 36)
    return [
        *races,
        race("lookback, 52 dates, dividends", weekly, jobs.with_dividends, paying, 2, 1e-5),
        race("lookback, 52 dates, CIR", weekly, jobs.cir, reverting, 2, 1e-5),
    ]


def closed_forms(python: str) -> list[Race]:
    """Both sides keep their model and build their contract. QuantLib has its own process."""
    races = []
    for name, contract, limit in [
        ("barrier", partial(down_and_out, None), 2),
        ("lookback", partial(sup.FloatingLookback, "put", 1.0), None),
    ]:

        def price(contract: Job = contract) -> float:
            return sup.reference_price(contract(), STOCK)

        ours = theirs = math.inf
        for _ in range(3):
            (run,) = peer(python, f"{name}_formula")
            require_close("QuantLib", run["value"], price(), 1e-9)
            ours, theirs = min(ours, *cpu_times(price)), min(theirs, run["seconds"])
        job = f"one closed form: continuous {name}"
        races.append(Race("one closed form", job, "QuantLib", ours, theirs, limit))
    return races


def _on_arrays(dates: int | None, strike: Any = 100, **market: Any) -> np.ndarray:
    return sup.reference_price(down_and_out(dates, strike), gbm(**market))


def _on_a_table(dates: int | None, **terms: Any) -> np.ndarray:
    """Price the same contracts as rows of a data frame."""
    columns = {name: getattr(STOCK, name) for name in ("spot", "rate", "volatility", "dividend")}
    columns |= {"family": "barrier", "barrier_type": "down-and-out", "barrier": 85}
    columns |= {"kind": "call", "strike": 100, "maturity": 1.0}
    columns |= zip(terms, map(np.ravel, np.broadcast_arrays(*terms.values())), strict=True)
    columns["volatility"] = jobs.fresh(columns["volatility"])
    if dates:
        columns["monitoring"] = dates
    return sup.price_table(pd.DataFrame(columns), reference=True).price.to_numpy()


def _formula(group: str, job: str, ours: Job, terms: dict[str, Any], limit: float | None) -> Race:
    usual = {"spot": STOCK.spot, "strike": 100.0, "volatility": STOCK.volatility, "barrier": 85.0}
    rival = partial(formulas.down_and_out, **usual | terms)
    require_close("NumPy", np.ravel(rival()), np.ravel(ours()), 1e-8)
    return Race(group, job, "NumPy formula", *cpu_times(ours, rival), limit)


def arrays() -> list[Race]:
    def grid(fineness: float) -> list[np.ndarray]:
        one_pass = partial(recursions.knock_out, 85, np.inf, GRID["spot"])
        return [one_pass(volatility, 252, fineness) for volatility in GRID["volatility"].ravel()]

    def asians() -> np.ndarray:
        return sup.reference_price(replace(ASIAN, strike=STRIKES), gbm())

    ladder, strikes = partial(recursions.down_and_out_ladder, STRIKES, 85, 252), {"strike": STRIKES}
    on_dates = "100 strikes or a grid of 1,000, as arrays, on dates"
    closed, in_a_table = "the same, in closed form", "the same, as rows of `price_table`"
    races = []
    for job, terms, rival, limit in [
        ("100 strikes", strikes, ladder, 3),
        ("50 x 20 grid", GRID, grid, 2),
    ]:
        ours = partial(_on_arrays, 252, **terms)
        races.append(_recursion(on_dates, f"arrays: {job}, 252 dates", ours, rival, 1))
        ours, aim = partial(_on_arrays, None, **terms), 1 if terms is GRID else None
        races.append(_formula(closed, f"arrays: {job}, continuous", ours, terms, aim))
        ours = partial(_on_a_table, 252, **terms)
        races.append(_recursion(in_a_table, f"`price_table`: {job}, 252 dates", ours, rival, limit))
        ours = partial(_on_a_table, None, **terms)
        races.append(_formula(in_a_table, f"`price_table`: {job}, continuous", ours, terms, None))
    rival = partial(recursions.asian, STRIKES, 52)
    races.append(_recursion(on_dates, "arrays: 100 strikes, Asian, 52 dates", asians, rival))
    return sorted(races, key=lambda race: [on_dates, closed, in_a_table].index(race.group))


def passages() -> list[Race]:
    n, walker, rng = 200_000, sup.BrownianMotion(0, drift=1, volatility=1), walks.generator(1)
    horizon = 20.0  # which a path outlasts with a probability of 1e-15
    ours = partial(sup.sample_passage, walker, horizon, n, lower=-1, upper=1, rng=1, workers=1)
    theirs, draws = partial(numba_exits.exits, rng, n, 1.0), ours()
    for who, both in ("supremum", (draws.time, draws.side)), ("numba", theirs()):
        for sample in both:  # by Wald's identity, the time and the side have one mean
            require_same_contract(who, sample.mean(), sample.var() / n, math.tanh(1))
    job, rival = "`sample_passage`: two levels, 200,000 draws", "numba, Devroye's method"
    return [Race("draw exit times between two levels", job, rival, *cpu_times(ours, theirs), 1.5)]


def reading() -> list[Race]:
    with tempfile.TemporaryDirectory() as folder:
        jobs.write_bars(path := Path(folder, "bars.csv"), 10**6)
        read = partial(pd.read_csv, path, index_col="date", parse_dates=["date"])
        require_close("pandas", read().close.sum(), sup.read_ohlc(path).close.sum(), 1e-9)
        pyarrow.set_cpu_count(1)
        by_arrow = partial(read, engine="pyarrow")
        ours, *times = cpu_times(partial(sup.read_ohlc, path), read, by_arrow)
    group, job = "read and check a million price bars", "`read_ohlc`: a million bars"
    rivals = "pandas, with no checks", "pandas and pyarrow, with no checks"
    return [Race(group, job, x, ours, theirs) for x, theirs in zip(rivals, times, strict=True)]
