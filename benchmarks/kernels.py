"""Our samplers against NumPy, against each other, and against their random numbers alone."""

import math
from functools import partial
from typing import Any

import numpy as np

import supremum as sup
from jobs import LOOKBACK, PAPER_STOCK
from rivals import require_same_contract
from supremum._jit import kernel
from supremum.montecarlo.stream import LANES, Stream, new_stream, normal_row
from timing import Row, at_least, best_times, duration, target

OU = sup.OrnsteinUhlenbeck(spot=0.04, speed=0.2, level=0.05, volatility=0.1, rate=0.05)  # Table 3
ONE = {"rng": 1, "workers": 1}
_CHUNK = 2**14  # NumPy is fastest on arrays that stay in the cache, and with SFC64


def numpy_euler(n: int, steps: int) -> np.ndarray:
    rng, dt, payoffs = np.random.Generator(np.random.SFC64(1)), 1 / steps, []
    for _ in range(n // _CHUNK):
        s, top, z = (
            np.full(_CHUNK, PAPER_STOCK.spot),
            np.full(_CHUNK, PAPER_STOCK.spot),
            np.empty(_CHUNK),
        )
        for _ in range(steps):
            rng.standard_normal(out=z)
            z *= PAPER_STOCK.volatility * math.sqrt(dt)
            z += 1 + PAPER_STOCK.rate * dt
            s *= z
            np.maximum(top, s, out=top)
        payoffs.append(top - s)
    return math.exp(-PAPER_STOCK.rate) * np.concatenate(payoffs)


def numpy_exact(n: int) -> tuple[np.ndarray, np.ndarray]:
    rng, sigma = np.random.Generator(np.random.SFC64(1)), PAPER_STOCK.volatility
    top, end = np.empty(n), np.empty(n)
    for start in range(0, n, _CHUNK):
        x = rng.normal(PAPER_STOCK.rate - sigma**2 / 2, sigma, _CHUNK)
        peak = (x + np.sqrt(x * x + 2 * sigma**2 * rng.standard_exponential(_CHUNK))) / 2
        np.multiply(PAPER_STOCK.spot, np.exp(peak), out=top[start : start + _CHUNK])
        np.multiply(PAPER_STOCK.spot, np.exp(x), out=end[start : start + _CHUNK])
    return top, end


def _agree(theirs: np.ndarray, ours: sup.Estimate) -> None:
    variance = theirs.var() / theirs.size + ours.std_error**2
    require_same_contract("NumPy", theirs.mean(), variance, ours.value)


def against_numpy() -> list[Row]:
    euler = partial(sup.price, LOOKBACK, PAPER_STOCK, 2**15, method="euler", steps=252, **ONE)
    _agree(numpy_euler(2**15, 252), euler())
    theirs, ours = best_times(partial(numpy_euler, 2**15, 252), euler, rounds=60)
    rows = [at_least("Euler step", "vectorised NumPy", theirs / ours, 8)]

    _agree(
        math.exp(-PAPER_STOCK.rate) * np.subtract(*numpy_exact(2**20)),
        sup.price(LOOKBACK, PAPER_STOCK, **ONE),
    )
    n = 2**19  # much more, and both sides mostly wait for the system to hand them fresh memory
    draws = partial(sup.sample_maximum, PAPER_STOCK, 1.0, n, **ONE)
    theirs, ours = best_times(partial(numpy_exact, n), draws, rounds=200)
    return [
        *rows,
        at_least("Exact (maximum, terminal) draws", "vectorised NumPy", theirs / ours, 3),
    ]


def many_dates() -> Row:
    few, many = best_times(
        *(partial(sup.sample_maximum, PAPER_STOCK, 1.0, 2**19, m, **ONE) for m in (252, 252_000)),
        rounds=30,
    )
    return target(
        "252,000 even dates",
        "our time for 252",
        f"{many / few:.2f}x",
        "under 2.5x",
        many < 2.5 * few,
    )


def threads() -> list[Row]:
    jobs = {
        "Euler steps": partial(sup.price, LOOKBACK, PAPER_STOCK, 2**22, method="euler", steps=252),
        "price on 252 dates": partial(
            sup.price, sup.FloatingLookback("put", 1.0, 252), PAPER_STOCK, 2**22
        ),
        "continuous price": partial(sup.price, LOOKBACK, PAPER_STOCK, 2**26),
    }
    rows = []
    for name, job in jobs.items():
        one, two = best_times(*(partial(job, rng=1, workers=k) for k in (1, 2)), rounds=5)
        rows.append(at_least(f"Two threads: {name}", "one", one / two, 1.8))
    return rows


@kernel
def _only_normals(stream: Stream, rows: int) -> None:
    for _ in range(rows):
        normal_row(stream)


def costs() -> list[Row]:
    """Return each sampler's time a draw, over that of its variates as vectorised normals."""
    uneven = np.sort(np.random.default_rng(1).random(2520))
    samplers: dict[str, tuple[Any, ...]] = {
        "conditional": (PAPER_STOCK, None, "conditional", 2**19),
        "stick_breaking, 252 dates": (PAPER_STOCK, 252, "stick_breaking", 2**19),
        "walk, 252 dates": (PAPER_STOCK, 252, "walk", 2**17),
        "euler, 252 steps": (PAPER_STOCK, 252, "euler", 2**17),
        "skip_rule, 2,520 uneven dates": (PAPER_STOCK, uneven, "skip_rule", 2**17),
        "calvin, 252 dates": (PAPER_STOCK, 252, "calvin", 2**17),
        "chen_huang, Table 3": (OU, None, "chen_huang", 2**19),
        "skeleton, Table 3": (OU, None, "skeleton", 2**19),
    }
    jobs = {
        name: (partial(sup.sample_maximum, model, 1.0, n, dates, method=method, **ONE), n)
        for name, (model, dates, method, n) in samplers.items()
    }
    variates = {name: job().variates.mean() for name, (job, _) in jobs.items()}
    jobs["sample_ohlc"], variates["sample_ohlc"] = (
        (partial(sup.sample_ohlc, PAPER_STOCK, 1.0, 2**17, **ONE), 2**17),
        5,
    )

    normals = partial(_only_normals, new_stream(np.random.SeedSequence(1)), 2**17)
    normal, *times = best_times(normals, *(job for job, _ in jobs.values()), rounds=20)
    normal /= 2**17 * LANES
    rows = [
        {
            "sampler": "one normal",
            "time a draw": duration(normal),
            "variates": "1",
            "over its variates": "1x",
        }
    ]
    for (name, (_, n)), seconds in zip(jobs.items(), times, strict=True):
        row = {
            "sampler": name,
            "time a draw": duration(seconds / n),
            "variates": f"{variates[name]:.3g}",
        }
        rows.append(row | {"over its variates": f"{seconds / n / (variates[name] * normal):.1f}x"})
    return rows
