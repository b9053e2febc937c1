"""The peers' side, run in their own environment: ``peer_jobs.py JOB`` prints its runs as JSON.

Every job is a call or put on a stock at 50, with rate 0.1 and volatility 0.4, over one year.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable, Iterator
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


JOBS: dict[str, Callable[[], Runs]] = {
    "daily_barrier": lambda: simulations(
        barrier, ql.MCBarrierEngine, 2**14, timeSteps=252, isBiased=True
    ),
    "barrier": lambda: simulations(barrier, ql.MCBarrierEngine, 2**20, timeSteps=1),
    "asian": lambda: simulations(
        asian, ql.MCDiscreteArithmeticAPEngine, 2**16, controlVariate=True
    ),
    "daily_lookback": financepy_lookback,
    "barrier_formula": lambda: formula(barrier, lambda: ql.AnalyticBarrierEngine(PROCESS), 5000),
    "lookback_formula": lambda: formula(
        lookback, lambda: ql.AnalyticContinuousFloatingLookbackEngine(PROCESS), 5000
    ),
    "asian_formula": lambda: formula(asian, lambda: ql.ChoiAsianEngine(PROCESS, 6.0), 50),
}

if __name__ == "__main__":
    print(json.dumps(list(JOBS[sys.argv[1]]())))
