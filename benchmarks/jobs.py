"""What is timed: the models, the contracts and the files."""

import itertools
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import supremum as sup

PAPER_STOCK = sup.GBM(spot=50, rate=0.1, volatility=0.4)  # Chen and Huang's Tables 1 and 2
STOCK = sup.GBM(spot=100, rate=0.05, volatility=0.25, dividend=0.02)
VOLATILITIES = sup.Curve([0.25, 0.5, 1], [0.3, 0.25, 0.22])
DIVIDENDS = {0.125: 0.5, 0.375: 0.5, 0.625: 0.5, 0.875: 0.5}  # midway between two dates
MERTON = sup.Merton(100, 0.05, 0.15, 3, -0.05, 0.086, dividend=0.02)
CIR = sup.CIR(spot=100, speed=1.5, level=100, volatility=2.5, rate=0.05)
STRIKES = np.linspace(86, 120, 100)
GRID = {"spot": np.linspace(86, 135, 50), "volatility": np.linspace(0.1, 0.48, 20)[:, None]}

_NUDGES = itertools.count(1)


def fresh(value: Any) -> Any:
    """Change the last digits, since the library keeps recent results and a timing must not."""
    return value * (1 + 4e-15 * next(_NUDGES))


def gbm(spot: Any = STOCK.spot, volatility: Any = STOCK.volatility) -> sup.GBM:
    return sup.GBM(spot, STOCK.rate, fresh(volatility), STOCK.dividend)


def with_curve() -> sup.GBM:
    curve = sup.Curve(VOLATILITIES.times, [fresh(x) for x in VOLATILITIES.values])
    return sup.GBM(STOCK.spot, STOCK.rate, curve, STOCK.dividend)


def with_dividends() -> sup.GBM:
    return sup.GBM(STOCK.spot, STOCK.rate, fresh(STOCK.volatility), cash_dividends=DIVIDENDS)


def merton() -> sup.Merton:
    return replace(MERTON, volatility=fresh(MERTON.volatility))


def kou() -> sup.Kou:
    return sup.Kou(100, 0.05, fresh(0.15), 3, 0.2, 25, 10, dividend=0.02)


def cev() -> sup.CEV:
    return sup.CEV(100, 0.05, fresh(0.25), beta=-0.5, dividend=0.02)


def cir() -> sup.CIR:
    return replace(CIR, volatility=fresh(CIR.volatility))


def ornstein_uhlenbeck() -> sup.OrnsteinUhlenbeck:
    return sup.OrnsteinUhlenbeck(spot=100, speed=1.5, level=100, volatility=fresh(25), rate=0.05)


def down_and_out(dates: int | None, strike: Any = 100) -> sup.Barrier:
    terms = {"barrier_type": "down-and-out", "barrier": 85, "monitoring": dates}
    return sup.Barrier("call", strike, 1.0, **terms)


DOWN = down_and_out(252)
UP = replace(DOWN, barrier_type="up-and-out", barrier=130)
DOUBLE = sup.DoubleBarrier("call", 100, 1.0, lower=80, upper=130, monitoring=252)
WATCHED = down_and_out(None)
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
    """Write contracts under GBM, no two of which share a distribution."""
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
