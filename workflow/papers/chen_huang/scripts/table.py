"""Merge a table's trials. The RMSE is measured against the exact price."""

import numpy as np

import supremum as sup
from papers.chen_huang.problems import problem
from papers.chen_huang.rmse import rmse_noise
from replication.job import Job

job = Job(snakemake)
exact = sup.reference_price(*problem(job.settings))
rows, timings = [], []
for (method, n, steps), trials in job.read_all().groupby(
    ["method", "samples", "steps"], sort=False
):
    row = {"method": method, "samples": n, "steps": steps or None}
    spread = np.sqrt(np.mean(trials.std_error**2))
    bias = 0.0 if method == "wiener" else trials.price.mean() - exact
    rows.append(
        {
            **row,
            "trials": len(trials),
            "price": trials.price.mean(),
            "std_error": spread / np.sqrt(len(trials)),
            "rmse": np.sqrt(np.mean((trials.price - exact) ** 2)),
            "rmse_se": rmse_noise(bias, spread, len(trials)),
            "expected_rmse": np.hypot(bias, spread),
            "variates": round(trials.variates.iloc[0]),
            "exact": exact,
        }
    )
    timings.append({**row, "seconds": trials.seconds.mean()})
job.write(rows)
job.write(timings, 1, digits=4)
