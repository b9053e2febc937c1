"""Importance sampling of a far out-of-the-money call, against the printed efficiency of 73."""

import numpy as np

from papers.mcleish.mean_shift import Call
from replication.job import Job
from replication.statistics import check
from supremum.reference import black_scholes

job = Job(snakemake)
call, rng = Call(**job.call), np.random.default_rng(job.seeds())
exact = black_scholes(call.spot, call.strike, call.rate, call.maturity, call.volatility)
means = call.means()

# The listing's own estimate of the efficiency, run again and again: it does not state its size.
listed = {name: [] for name in means}
values = {name: [] for name in means}
for z in rng.standard_normal((job.repeats, job.samples)):
    runs = {name: call.values(mean, z) for name, mean in means.items()}
    for name, run in runs.items():
        values[name].append(run.mean())
        listed[name].append(runs["crude"].var() / run.var() if run.any() else 1.0)

rows = []
for name, mean in means.items():
    row = check(
        "Importance sampling",
        f"call price, {name} mean",
        np.array(values[name]),
        exact,
        "M5" * (name == "listing"),
    )
    low, high = np.quantile(listed[name], [0.05, 0.95])
    rows.append(
        {
            **row,
            "mean": mean,
            "efficiency": call.efficiency(mean),
            "one_run_5%": low,
            "one_run_95%": high,
            "shift": name,
        }
    )
job.write(rows)
grid = np.linspace(means["crude"], means["best"] + 3 * call.spread, 80)
job.write({"mean": grid, "efficiency": [call.efficiency(mean) for mean in grid]}, 1)
