"""Run every misprinted formula beside the right one."""

import numpy as np

from replication.job import Job
from replication.misprints import abrahamson, calvin, chen_huang, mcleish, sigman

job = Job(snakemake)
job.write(
    [
        row
        for source in (calvin, chen_huang, mcleish, sigman, abrahamson)
        for row in source.misses(
            job.experiments, job.samples, np.random.default_rng(job.seeds(source.__name__))
        )
    ]
)
