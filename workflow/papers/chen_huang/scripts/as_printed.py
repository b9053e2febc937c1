"""Run what the misprints change in each row of the three tables."""

import numpy as np

from papers.chen_huang.as_printed import closes, euler_shift
from papers.chen_huang.problems import problem
from replication.job import Job
from replication.statistics import mean

job = Job(snakemake)
rows = []
for number, table in enumerate(job.tables, 1):
    (contract, model), rng = problem(table), np.random.default_rng(job.seeds(number))
    undefined = np.isnan(closes(contract.maturity, job.samples, rng)).mean()
    rows.append({"table": number, "method": "wiener", "steps": None, "undefined": undefined})
    for _, steps in table["euler"]:
        shift, error = mean(euler_shift(contract, model, steps, job.samples, rng))
        row = {"table": number, "method": "euler", "steps": steps, "undefined": 0}
        rows.append(row | {"shift": shift, "shift_se": error})
job.write(rows)
