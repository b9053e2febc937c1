"""Price every case with one job's share of the seeds. A seed does not depend on the split."""

import warnings

import supremum as sup
from replication.coverage import CASES
from replication.job import Job

warnings.simplefilter("error", sup.AccuracyWarning)  # these are the runs that claim to be sound
job = Job(snakemake)
goals = {"fixed": {"n": job.samples}, "to_tolerance": {"rel_tol": job.tolerance}}
rows = []
for trial in range(*job.share):
    for case, (contract, model) in CASES.items():
        for goal, options in goals.items():
            estimate = sup.price(contract, model, **options, **job.run(case, goal, trial))
            low, high = estimate.confidence_interval(0.95)
            rows.append(
                {"case": case, "method": estimate.method, "goal": goal, "low": low, "high": high}
            )
job.write(rows, digits=17)
