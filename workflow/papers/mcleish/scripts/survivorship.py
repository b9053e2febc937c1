"""Figures 5.10 and 5.11: the mean close of survivors, for GBM and for Brownian motion.

The mean close of all paths is held fixed. Figure 5.11 states no volatility, so those are ours.
So is the last table, which measures how often the interval for a pooled drift holds the true one.
"""

import math

import numpy as np
import pandas as pd

import supremum as sup
from replication.job import Job
from supremum.market import pooled_survivor_drift, simulate_survivor_mean, survivor_mean

MOST_BATCHES = 100  # of simulated funds, among which to find enough survivors

job = Job(snakemake)


def geometric(volatility: float) -> sup.Model:
    return sup.GBM(job.open, math.log(job.mean_close / job.open) / job.horizon, volatility)


def arithmetic(volatility: float) -> sup.Model:
    return sup.BrownianMotion(job.open, (job.mean_close - job.open) / job.horizon, volatility)


curves = []
for index, (make, grid) in enumerate(
    [(geometric, job.volatilities), (arithmetic, job.brownian_volatilities)]
):
    rows = []
    for volatility in grid:
        model = make(volatility)
        found = simulate_survivor_mean(
            model, job.horizon, job.samples, job.lower, **job.run(volatility)
        )
        exact = {
            "volatility": volatility,
            "survivor_mean": survivor_mean(model, job.horizon, job.lower),
        }
        row = exact | {"simulated": found.value, "std_error": found.std_error}
        row["percent"] = 100 * (found.value / job.open - 1)
        rows.append(row | {"percent_se": 100 * found.std_error / job.open})
    job.write(rows, index)
    for volatility in np.linspace(min(grid), max(grid), 71):
        mean = survivor_mean(make(volatility), job.horizon, job.lower)
        curves.append({"model": make.__name__, "volatility": volatility, "survivor_mean": mean})
job.write(curves, 2)


def surviving_closes(funds: int) -> np.ndarray:
    """Return a row of so many survivors' closes for each repeat."""
    model = sup.GBM(job.open, job.log_drift + job.volatility**2 / 2, job.volatility)
    closes, needed = np.empty(0), funds * job.repeats
    for batch in range(MOST_BATCHES):
        bars = sup.sample_ohlc(model, job.horizon, max(needed, 10**4), **job.run(funds, batch))
        closes = np.append(closes, bars.close[bars.low > job.lower])
        if closes.size >= needed:
            return closes[:needed].reshape(job.repeats, funds)
    raise ValueError("too few funds survive; raise log_drift, or lower the volatility")


rows = []
for funds in job.funds:
    fits = pd.DataFrame(
        pooled_survivor_drift(job.open, closes, job.volatility, job.horizon, job.lower)
        for closes in surviving_closes(funds)
    )
    covered = (fits.low <= job.log_drift) & (job.log_drift <= fits.high)
    row = {"funds": funds}
    for name, values in ("naive", fits.naive), ("pooled", fits.log_drift), ("coverage", covered):
        row |= {name: values.mean(), f"{name}_se": values.sem()}
    rows.append(row | {"median_width": (fits.high - fits.low).median()})
job.write(rows, 3)
