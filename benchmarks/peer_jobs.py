"""The peers' side, run in their own environment: ``peer_jobs.py JOB`` prints its runs as JSON.

Unless it says otherwise, a job is a call or put on a stock at 50, with rate 0.1 and volatility
0.4, over one year.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import QuantLib as ql

SPOT, STRIKE, BARRIER, RATE, VOLATILITY = 50.0, 50.0, 70.0, 0.1, 0.4
SEED = 42  # QuantLib's barrier engine shares its seed with a stream that is always seeded 5

TODAY, DAYS = ql.Date(2, 1, 2025), ql.Actual364()  # so that 52 weeks are exactly a year
ql.Settings.instance().evaluationDate = TODAY
EXERCISE, CALL = ql.EuropeanExercise(TODAY + 364), ql.PlainVanillaPayoff(ql.Option.Call, STRIKE)
PROCESS = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(SPOT)),
    ql.YieldTermStructureHandle(ql.FlatForward(TODAY, RATE, DAYS)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), VOLATILITY, DAYS)),
)

Runs = Iterator[dict[str, Any]]


def barrier() -> Any:
    return ql.BarrierOption(ql.Barrier.UpIn, BARRIER, 0.0, CALL, EXERCISE)


def asian() -> Any:
    weeks = [TODAY + 7 * week for week in range(1, 53)]
    return ql.DiscreteAveragingAsianOption(ql.Average.Arithmetic, 0.0, 0, weeks, CALL, EXERCISE)


def lookback() -> Any:
    return ql.ContinuousFloatingLookbackOption(SPOT, ql.FloatingTypePayoff(ql.Option.Put), EXERCISE)


def timed(option: Any, engine: Any, reports_error: bool = True) -> dict[str, Any]:
    option.setPricingEngine(engine)
    started = time.process_time()
    run = {"value": option.NPV(), "seconds": time.process_time() - started}
    return run | ({"variance": option.errorEstimate() ** 2} if reports_error else {})


def simulations(make: Callable[[], Any], engine: Any, n: int, **options: Any) -> Runs:
    """Yield the pseudo-random engine with and without antithetics, then the Sobol one by size."""
    for antithetic in False, True:
        settings = {"antitheticVariate": antithetic, "requiredSamples": n, "seed": SEED}
        yield timed(make(), engine(PROCESS, "pr", **options, **settings))
    # Sobol points give no error, and theirs are not randomised, so measure it over many sizes.
    for size in np.geomspace(n / 4, n, 8).astype(int).tolist():
        settings = {"brownianBridge": True, "requiredSamples": size, "seed": SEED}
        yield timed(make(), engine(PROCESS, "ld", **options, **settings), False)


def formula(make: Callable[[], Any], engine: Callable[[], Any], repeats: int) -> Runs:
    """Time a deterministic engine, with the building of the option, as ours is timed."""
    started = time.process_time()
    for _ in range(repeats):
        value = timed(make(), engine(), False)["value"]
    yield {"value": value, "seconds": (time.process_time() - started) / repeats}


def financepy_lookback() -> Runs:
    """It reports no error, so take the variance of many runs, at several sizes."""
    from financepy.market.curves.flat_discount_curve import FlatDiscountCurve
    from financepy.products.equity.equity_float_lookback_option import EquityFloatLookbackOption
    from financepy.utils.date import Date
    from financepy.utils.global_types import OptionTypes
    from financepy.utils.global_vars import G_DAYS_IN_YEAR

    assert G_DAYS_IN_YEAR == 365
    today = Date(2, 1, 2025)
    option = EquityFloatLookbackOption(today.add_days(365), OptionTypes.EUROPEAN_PUT)
    market = today, SPOT, FlatDiscountCurve(today, RATE), FlatDiscountCurve(today, 0.0), VOLATILITY
    option.value_mc(*market, SPOT, 2, 252, 0)
    seeds = itertools.count(1)
    for paths, repeats in (500, 1000), (2000, 400):
        started = time.process_time()
        values = [option.value_mc(*market, SPOT, paths, 252, next(seeds)) for _ in range(repeats)]
        seconds, variance = time.process_time() - started, np.var(values, ddof=1) / repeats
        yield {"value": np.mean(values), "seconds": seconds, "variance": variance}


def near_barrier(spot: float, engine: Callable[[Any], Any], **moves: float) -> Any:
    """An up-and-out call at 120, struck at 100, over a quarter; with some terms moved."""
    terms = {"spot": spot, "dividend": 0.01, "rate": 0.03, "volatility": 0.25, "days": 91}
    spot, *rates, volatility, days = (x + moves.get(name, 0) for name, x in terms.items())
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        *(ql.YieldTermStructureHandle(ql.FlatForward(TODAY, x, DAYS)) for x in rates),
        ql.BlackVolTermStructureHandle(
            ql.BlackConstantVol(TODAY, ql.NullCalendar(), volatility, DAYS)
        ),
    )
    payoff, end = ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(TODAY + int(days))
    option = ql.BarrierOption(ql.Barrier.UpOut, 120, 0.0, payoff, end)
    option.setPricingEngine(engine(process))
    return option


def bumped_simulations() -> Runs:
    """Nine prices on one seed. The spot's step is the longest that stays under the barrier."""
    for seed in range(SEED, SEED + 16):
        settings = {"timeSteps": 63, "isBiased": True, "requiredSamples": 2**13, "seed": seed}
        engine = partial(ql.MCBarrierEngine, traits="pr", **settings)
        started = time.process_time()
        down, here, up = (near_barrier(119, engine, spot=k * 0.99).NPV() for k in (-1, 0, 1))
        for name, step in ("volatility", 0.01), ("rate", 0.01), ("days", 1):
            for by in step, -step:
                near_barrier(119, engine, **{name: by}).NPV()
        gamma = (up - 2 * here + down) / 0.99**2
        yield {
            "delta": (up - down) / 1.98,
            "gamma": gamma,
            "seconds": time.process_time() - started,
        }


def finite_differences() -> Runs:
    """Its grid gives delta, gamma and theta; vega and rho take four more solutions."""
    for size in 100, 400, 1600:
        started = time.process_time()
        engine = partial(
            ql.FdBlackScholesBarrierEngine, tGrid=size // 2, xGrid=size, dampingSteps=2
        )
        option = near_barrier(119, engine)
        found = {"delta": option.delta(), "gamma": option.gamma(), "size": size}
        for name, by in itertools.product(("volatility", "rate"), (1e-4, -1e-4)):
            near_barrier(119, engine, **{name: by}).NPV()
        yield found | {"seconds": time.process_time() - started}


JOBS: dict[str, Callable[[], Runs]] = {
    "daily_barrier": lambda: simulations(
        barrier, ql.MCBarrierEngine, 2**14, timeSteps=252, isBiased=True
    ),
    "barrier": lambda: simulations(barrier, ql.MCBarrierEngine, 2**20, timeSteps=1),
    "asian": lambda: simulations(
        asian, ql.MCDiscreteArithmeticAPEngine, 2**16, controlVariate=True
    ),
    "bumped": bumped_simulations,
    "finite_differences": finite_differences,
    "daily_lookback": financepy_lookback,
    "barrier_formula": lambda: formula(barrier, lambda: ql.AnalyticBarrierEngine(PROCESS), 5000),
    "lookback_formula": lambda: formula(
        lookback, lambda: ql.AnalyticContinuousFloatingLookbackEngine(PROCESS), 5000
    ),
    "asian_formula": lambda: formula(asian, lambda: ql.ChoiAsianEngine(PROCESS, 6.0), 50),
}

if __name__ == "__main__":
    print(json.dumps(list(JOBS[sys.argv[1]]())))
