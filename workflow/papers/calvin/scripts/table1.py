"""Count the Gaussian variates of Calvin's algorithm."""

import numpy as np

import supremum as sup
from papers.calvin.as_printed import as_printed
from replication.job import Job
from replication.statistics import deviation, mean

job = Job(snakemake)
rows = []
for steps in job.steps:
    draws = sup.sample_minimum(
        sup.BrownianMotion(), 1.0, job.samples, steps, method="calvin", **job.run(steps)
    )
    # Two other readings: the end value costs three more even when it is the last grid point,
    # or the steps run on past the grid (remark C4).
    (*_, used, ended), (*_, overrun, _) = (
        as_printed(np.random.default_rng(job.seeds(steps, label)), job.samples, steps, runs_on)
        for label, runs_on in (("end", False), ("overrun", True))
    )
    readings = {"variates": draws.variates, "recounted": used + 3 * ended, "overrun": overrun}
    row = {"steps": steps}
    for name, counts in readings.items():
        row[f"mean_{name}"], row[f"mean_{name}_se"] = mean(counts)
        row[f"sd_{name}"], row[f"sd_{name}_se"] = deviation(counts)
    rows.append(row)
job.write(rows)
