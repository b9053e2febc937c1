"""Figures 5.10 and 5.11: the mean close of survivors, for GBM and for Brownian motion.

The mean close of all paths is held fixed. Figure 5.11 states no volatility, so those are ours.
"""

import math

import numpy as np

import supremum as sup
from replication.job import Job
from supremum.market import simulate_survivor_mean, survivor_mean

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
