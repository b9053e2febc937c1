"""The call under Brennan-Schwartz rates by each estimator, and the bias of the time step.

No closed form exists. Each estimator is held against conditioning, on the same paths, by the error
of their difference. The formula of Merton for Gaussian rates is an approximate, independent check.
"""

import numpy as np

from papers.mcleish.short_rates import Call
from replication.job import Job
from replication.statistics import check, mean

job = Job(snakemake)
call = Call(**job.call)
rows, biases = [], []
for rho in job.correlations:
    parts = [
        call.estimators(rho, job.dates, job.samples // 10, job.seeds(rho, k)) for k in range(10)
    ]
    values = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    for name, found in values.items():
        erratum = "" if name != "importance" else "M6, M7" if rho else "M6"
        quantity = f"{name} less conditioning, rho = {rho}"
        row = check("Stochastic rates", quantity, found - values["conditioning"], 0, erratum)
        # With no correlation, the uncorrelated control is conditioning itself.
        is_conditioning = name == "conditioning" or (name == "uncorrelated control" and not rho)
        price, error = mean(found)
        extra = {
            "price": price,
            "price_se": error,
            "efficiency": values["crude"].var() / found.var(),
        }
        rows.append(
            {
                "correlation": rho,
                "method": name,
                **extra,
                "gaussian_rates": call.nearly_exact(rho),
                **(dict.fromkeys(row) if is_conditioning else row),
            }
        )

    driver, finest = (
        call.increments(job.steps[-1], job.samples // 20, job.seeds(rho, "bias"))[0],
        None,
    )
    for steps in reversed(job.steps):
        rate = call.rates(driver.reshape(steps, -1, driver.shape[1]).sum(axis=1)).mean(axis=0)
        found = call.given_rates(rate, rate, driver.sum(axis=0), rho)
        if finest is None:
            finest = found
        else:
            bias, error = mean(found - finest)
            biases.append({"correlation": rho, "steps": steps, "bias": bias, "std_error": error})
job.write(rows)
job.write(sorted(biases, key=lambda row: (row["correlation"], row["steps"])), 1)
