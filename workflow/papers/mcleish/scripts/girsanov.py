"""Girsanov's weight (5.14): a mean-reverting rate from Brownian paths, for several drifts."""

import numpy as np

import supremum as sup
from papers.mcleish.short_rates import girsanov_weight
from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
target, dt = sup.OrnsteinUhlenbeck(**job.model), job.horizon / job.dates
times = np.linspace(0, job.horizon, job.dates + 1)
rows = []
for drift in job.drifts:
    paths = sup.sample_paths(
        sup.BrownianMotion(target.spot, drift, target.volatility),
        times,
        job.samples,
        **job.run(drift),
    )
    weight = girsanov_weight(paths, target.drift_at, drift, target.volatility, dt)
    values = weight * paths[:, -1]
    row = check(
        "Equation 5.14",
        f"mean final rate, sampled with drift {drift}",
        values,
        target.without_noise(job.horizon),
    )
    rows.append({**row, "effective_share": weight.mean() ** 2 / np.mean(weight**2)})
job.write(rows)
