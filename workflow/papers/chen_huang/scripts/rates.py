"""How much the RMSE falls when the budget grows sixteenfold."""

import numpy as np

from papers.chen_huang.methods import rate_noise, reduction_rate
from replication.job import Job

LIMITS = {"wiener": 16 ** (-1 / 2), "euler": 16 ** (-1 / 6)}

job = Job(snakemake)
rows = []
for number in 1, 2, 3:
    for method, table in job.read(f"table{number}").groupby("method", sort=False):
        trials = table.trials.iloc[0]
        spread = table.std_error.to_numpy() * np.sqrt(trials)
        bias = (method == "euler") * (table.price - table.exact).to_numpy()
        rows.append(
            {
                "table": number,
                "method": method,
                "rate": reduction_rate(table.rmse.to_numpy()),
                "std_error": rate_noise(bias, spread, trials, job.seeds(number, method)),
                "paper_error": rate_noise(
                    bias, spread, job.paper_trials, job.seeds(number, method)
                ),
                "limit": LIMITS[method],
            }
        )
job.write(rows)
