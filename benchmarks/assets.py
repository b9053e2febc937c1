"""The exact joint minima of three assets, against a daily grid of all three."""

import math
from functools import partial

import numpy as np

import supremum as sup
from supremum._jit import kernel
from supremum.montecarlo.stream import LANES, Stream, new_stream, normal_row
from timing import Row, cpu_times, duration, rounded

STOCKS = [sup.GBM(100, 0.03, volatility) for volatility in (0.25, 0.30, 0.35)]
_DAYS, _PATHS = 252, 2**13
_TARGETS = {0.5: 8, 0.9: None, 1.0: None}  # the most daily grids, at each correlation


@kernel
def _grid_minima(stream: Stream, n: int, drifts: np.ndarray, mixing: np.ndarray) -> np.ndarray:
    """Return the least log returns of three assets, walked a row of paths at a time."""
    lows = np.zeros((n // LANES, 3, LANES))
    for low in lows:
        x = np.zeros((3, LANES))
        for _ in range(_DAYS):
            for factor in range(3):  # `mixing` is lower triangular, so this completes one asset
                z = normal_row(stream)
                for asset in range(factor + 1, 3):
                    loading, row = mixing[asset, factor], x[asset]
                    for i in range(LANES):
                        row[i] += loading * z[i]
                drift, loading = drifts[factor], mixing[factor, factor]
                row, least = x[factor], low[factor]
                for i in range(LANES):
                    row[i] += drift + loading * z[i]
                    least[i] = min(least[i], row[i])
    return lows


def daily_grid(correlation: np.ndarray) -> np.ndarray:
    stds = np.array([stock.volatility for stock in STOCKS]) / math.sqrt(_DAYS)
    mixing = stds[:, None] * np.linalg.cholesky(correlation + 1e-12 * np.eye(3))
    stream = new_stream(np.random.SeedSequence(1))
    lows = _grid_minima(stream, _PATHS, STOCKS[0].rate / _DAYS - stds**2 / 2, mixing)
    return STOCKS[0].spot * np.exp(lows)


def run() -> list[Row]:
    rows = []
    for rho, most in _TARGETS.items():
        correlation = rho + (1 - rho) * np.eye(3)
        basket = sup.Correlated(STOCKS, correlation)
        exact = partial(sup.sample_minimum, basket, 1.0, _PATHS, rng=1, workers=1)
        ours, grid = cpu_times(exact, partial(daily_grid, correlation))
        verdict = most and f"at most {most}x: {'met' if ours <= most * grid else '**missed**'}"
        row = {"correlation": f"{rho:g}", "exact": duration(ours / _PATHS)}
        row |= {"daily grid": duration(grid / _PATHS), "ratio": f"{rounded(ours / grid)}x"}
        rows.append(row | {"target": verdict or "none"})
    return rows
