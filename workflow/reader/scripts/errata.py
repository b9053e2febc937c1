"""Run every misprinted formula beside the right one."""

from importlib import import_module

import numpy as np

from replication.job import Job

job = Job(snakemake)
rows = []
for paper in job.papers:
    rng = np.random.default_rng(job.seeds(f"replication.misprints.{paper}"))
    rows += import_module(f"papers.{paper}.as_printed").misses(job.experiments, job.samples, rng)
job.write(rows)
