"""What is timed: the models, the contracts and the files."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import supremum as sup

PAPER_STOCK = sup.GBM(spot=50, rate=0.1, volatility=0.4)  # Chen and Huang's Tables 1 and 2
STOCK = sup.GBM(spot=100, rate=0.05, volatility=0.25, dividend=0.02)
DOWN = sup.Barrier("call", 100, 1.0, barrier_type="down-and-out", barrier=85, monitoring=252)
UP = replace(DOWN, barrier_type="up-and-out", barrier=130)
DOUBLE = sup.DoubleBarrier("call", 100, 1.0, lower=80, upper=130, monitoring=252)
WATCHED = replace(DOWN, monitoring=None)
ASIAN = sup.Asian("call", 100, 1.0, 52)
LOOKBACK = sup.FloatingLookback("put", 1.0)


def write_bars(path: Path, n: int) -> None:
    rng = np.random.default_rng(n)
    unit = sup.sample_ohlc(sup.GBM(1, 0, 0.2), 1e-5, n, rng=rng)
    opens = 100 * np.cumprod(np.append(1, unit.close[:-1]) * rng.lognormal(0, 1e-4, n))
    bars = {name: opens * getattr(unit, name) for name in ("open", "high", "low", "close")}
    minutes = pd.date_range("2020-01-01", periods=n, freq="min", name="date")
    pd.DataFrame(bars, minutes).to_csv(path, float_format="%.5f")


def write_book(path: Path, n: int) -> None:
    """Write contracts under GBM, no two of which share a law."""
    kinds = [
        {"family": "european"},
        {"family": "barrier", "barrier_type": "down-and-out", "barrier": 85},
        {"family": "barrier", "barrier_type": "up-and-out", "barrier": 130, "monitoring": 252},
        {"family": "double_barrier", "lower": 80, "upper": 130},
        {"family": "floating_lookback"},
        {"family": "floating_lookback", "monitoring": 252},
        {"family": "fixed_lookback"},
        {"family": "asian_arithmetic", "monitoring": 52},
    ]
    rng, book = np.random.default_rng(n), pd.DataFrame([kinds[k % len(kinds)] for k in range(n)])
    ranges = {
        "spot": (95, 105),
        "strike": (90, 110),
        "volatility": (0.15, 0.4),
        "maturity": (0.25, 2),
    }
    book = book.assign(**{name: rng.uniform(*ends, n).round(3) for name, ends in ranges.items()})
    book.loc[book.family == "floating_lookback", "strike"] = None
    book = book.assign(kind=rng.choice(["call", "put"], n), rate=0.05, dividend=0.02)
    book.to_csv(path, index=False, float_format="%g")
