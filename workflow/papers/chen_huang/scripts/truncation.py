"""Theorem 3: the error from truncating phi at +-U, for Table 3's contract, in two ways."""

import numpy as np

from papers.chen_huang.problems import problem
from papers.chen_huang.truncation import simulated_errors, truncation_error
from replication.job import Job
from replication.statistics import check

BATCHES = 100

job = Job(snakemake)
put, model = problem(job.table3)
rng, size = np.random.default_rng(job.seeds()), max(1, job.samples // BATCHES)
means = [
    simulated_errors(model, put.maturity, job.truncations, size, rng).mean(axis=1)
    for _ in range(BATCHES)
]
rows = []
for level, found in zip(job.truncations, np.transpose(means), strict=True):
    exact = truncation_error(model, put.maturity, level)
    row = check("Theorem 3", f"truncation error, U = {level}", found, exact)
    rows.append(row | {"truncation": level})
job.write(rows, columns="exhibit quantity truncation value std_error exact".split())
