"""The peers' side, run in their own environment: ``peer_jobs.py JOB`` prints its runs as JSON."""

import itertools
import json
import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import QuantLib as ql

from timing import cpu_times

SPOT, RATE, DIVIDEND, VOLATILITY = 100.0, 0.05, 0.02, 0.25  # over one year
SEED = 42  # QuantLib's barrier engine shares its seed with a stream that is always seeded 5

TODAY, DAYS = ql.Date(2, 1, 2025), ql.Actual364()  # so that 52 weeks are exactly a year
ql.Settings.instance().evaluationDate = TODAY
EXERCISE, CALL = ql.EuropeanExercise(TODAY + 364), ql.PlainVanillaPayoff(ql.Option.Call, 100)

Runs = Iterator[dict[str, Any]]


def process(spot: float, dividend: float, rate: float, volatility: float) -> Any:
    return ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        *(ql.YieldTermStructureHandle(ql.FlatForward(TODAY, x, DAYS)) for x in (dividend, rate)),
        ql.BlackVolTermStructureHandle(
            ql.BlackConstantVol(TODAY, ql.NullCalendar(), volatility, DAYS)
        ),
    )


PROCESS = process(SPOT, DIVIDEND, RATE, VOLATILITY)


def least_time(job: Callable[[], float], seconds: float = 0.5) -> Runs:
    yield {"value": job(), "seconds": cpu_times(job, seconds=seconds)[0]}


def barrier() -> float:
    option = ql.BarrierOption(ql.Barrier.DownOut, 85, 0.0, CALL, EXERCISE)
    option.setPricingEngine(ql.AnalyticBarrierEngine(PROCESS))
    return option.NPV()


def lookback() -> float:
    option = ql.ContinuousFloatingLookbackOption(
        SPOT, ql.FloatingTypePayoff(ql.Option.Put), EXERCISE
    )
    option.setPricingEngine(ql.AnalyticContinuousFloatingLookbackEngine(PROCESS))
    return option.NPV()


def qmcpy_asian() -> Runs:
    """Its option has no dividend, so the rate is lowered and the rest discounted here."""
    import qmcpy

    def price(seed: int) -> float:
        terms = {"volatility": VOLATILITY, "start_price": SPOT, "strike_price": 100.0}
        terms |= {"interest_rate": RATE - DIVIDEND, "asian_mean_quadrature_rule": "RIGHT"}
        option = qmcpy.FinancialOption(qmcpy.DigitalNetB2(52, seed=seed), option="ASIAN", **terms)
        found, _ = qmcpy.CubQMCNetG(option, abs_tol=0, rel_tol=1e-3).integrate()
        return math.exp(-DIVIDEND) * float(np.ravel(found)[0])

    for seed in range(1, 6):
        yield from least_time(partial(price, seed), seconds=0)


def near_barrier(engine: Callable[[Any], Any], **moves: float) -> Any:
    """An up-and-out call at 120, struck at 100, over a quarter; with some terms moved."""
    terms = {"spot": 119, "dividend": 0.01, "rate": 0.03, "volatility": 0.25, "days": 91}
    *market, days = (x + moves.get(name, 0) for name, x in terms.items())
    payoff, end = ql.PlainVanillaPayoff(ql.Option.Call, 100), ql.EuropeanExercise(TODAY + int(days))
    option = ql.BarrierOption(ql.Barrier.UpOut, 120, 0.0, payoff, end)
    option.setPricingEngine(engine(process(*market)))
    return option


def bumped_simulations() -> Runs:
    """Nine prices on one seed. The spot's step is the longest that stays under the barrier."""
    for seed in range(SEED, SEED + 16):
        settings = {"timeSteps": 63, "isBiased": True, "requiredSamples": 2**13, "seed": seed}
        engine = partial(ql.MCBarrierEngine, traits="pr", **settings)
        started = time.process_time()
        down, here, up = (near_barrier(engine, spot=k * 0.99).NPV() for k in (-1, 0, 1))
        for name, step in ("volatility", 0.01), ("rate", 0.01), ("days", 1):
            for by in step, -step:
                near_barrier(engine, **{name: by}).NPV()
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

        def engine(process: Any, size: int = size) -> Any:
            return ql.FdBlackScholesBarrierEngine(process, size // 2, size, 2)  # 2 damping steps

        option = near_barrier(engine)
        found = {"delta": option.delta(), "gamma": option.gamma(), "size": size}
        for name, by in itertools.product(("volatility", "rate"), (1e-4, -1e-4)):
            near_barrier(engine, **{name: by}).NPV()
        yield found | {"seconds": time.process_time() - started}


JOBS: dict[str, Callable[[], Runs]] = {
    "barrier_formula": partial(least_time, barrier),
    "lookback_formula": partial(least_time, lookback),
    "qmcpy_asian": qmcpy_asian,
    "bumped": bumped_simulations,
    "finite_differences": finite_differences,
}

if __name__ == "__main__":
    print(json.dumps(list(JOBS[sys.argv[1]]())))
