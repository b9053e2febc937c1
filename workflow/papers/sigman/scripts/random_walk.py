"""The scaled simple random walk B_k of Sigman's appendix, on its way to Brownian motion."""

import math

import numpy as np
from scipy.stats import binom, norm

from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
rows = []
for k in job.steps:
    rng, position, top = np.random.default_rng(job.seeds(k)), np.zeros(job.samples, int), 0
    for _ in range(k):
        position += 2 * rng.integers(2, size=job.samples, dtype=np.int8) - 1
        top = np.maximum(top, position)

    ends, probabilities = 2 * np.arange(k + 1) - k, binom.pmf(np.arange(k + 1), k, 0.5)
    level = math.floor(math.sqrt(k)) + 1  # the first point above B_k = 1
    exact = probabilities @ ((ends >= level) * 1.0 + (ends > level))  # by reflection
    cdf = probabilities.cumsum()
    gaps = np.array([cdf, cdf - probabilities]) - norm.cdf(ends / math.sqrt(k))
    row = check("Appendix", f"P(max B_k > 1), k = {k}", top >= level, exact)
    rows.append(
        {"steps": k, **row, "brownian": 2 * norm.sf(1), "distance_to_normal": np.abs(gaps).max()}
    )
job.write(rows)
