"""Table 4.1: the Asian call's standard error, crude and with the geometric control.

The average has 51 terms, as in the listing that made the table. Each standard error is that of
the table's sample size, averaged over repeats; their spread is the noise in a printed one.
"""

import math

import numpy as np

import supremum as sup
from replication.job import Job

job = Job(snakemake)
call = sup.Asian("call", job.strike, job.maturity, job.dates, include_spot=True)
rows = []
for volatility in job.volatilities:
    for ratio in job.strike_over_spot:
        model = sup.GBM(job.strike / ratio, job.rate, volatility)
        row = {"volatility": volatility, "spot": model.spot}
        row["moneyness"] = math.exp(job.rate * job.maturity) / ratio
        for name, method in ("crude", "plain"), ("control", "control"):
            runs = [
                sup.price(
                    call,
                    model,
                    job.samples,
                    method=method,
                    **job.run(row["spot"], volatility, name, k),
                )
                for k in range(job.repeats)
            ]
            errors = np.array([run.std_error for run in runs])
            row[f"se_{name}"] = errors.mean()
            row[f"se_{name}_se"] = errors.std(ddof=1) / math.sqrt(job.repeats)
        row["efficiency"] = (row["se_crude"] / row["se_control"]) ** 2
        row["price"] = np.mean([run.value for run in runs])
        row["std_error"] = row["se_control"] / math.sqrt(job.repeats)
        rows.append({**row, "exact": sup.reference_price(call, model), "repeats": job.repeats})
job.write(rows)
