"""How much the RMSE falls when the budget grows sixteenfold."""

import numpy as np

from papers.chen_huang.rmse import reduction_rate, repeated_rates
from replication.job import Job

LIMITS = {"wiener": 16 ** (-1 / 2), "euler": 16 ** (-1 / 6)}

job = Job(snakemake)
rows = []
for number in 1, 2, 3:
    for method, table in job.read(f"table{number}").groupby("method", sort=False):
        trials = table.trials.iloc[0]
        spread = table.std_error.to_numpy() * np.sqrt(trials)
        bias = (method == "euler") * (table.price - table.exact).to_numpy()
        ours, theirs = (
            repeated_rates(bias, spread, count, job.seeds(number, method))
            for count in (trials, job.paper_trials)
        )
        row = {"table": number, "method": method, "rate": reduction_rate(table.rmse)}
        row |= {"std_error": ours.std(), "paper_error": theirs.std(), "limit": LIMITS[method]}
        rows.append(row)
job.write(rows)
