"""Take every case's Greeks with one job's share of the seeds."""

import warnings

import supremum as sup
from beyond.pricing.cases import GREEK_CASES
from replication.job import Job

warnings.simplefilter("error", sup.AccuracyWarning)  # these are the runs that claim to be sound
job = Job(snakemake)
rows = []
for trial in range(*job.share):
    for case, position in GREEK_CASES.items():
        for greek, found in sup.greeks(
            *position, job.samples, **job.run(case, trial)
        ).found.items():
            low, high = found.confidence_interval(0.95)
            rows.append({"case": case, "greek": greek, "low": low, "high": high})
job.write(rows, digits=17)
