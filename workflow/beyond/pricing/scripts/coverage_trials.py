"""Price every case with one job's share of the seeds. A seed does not depend on the split."""

import warnings

import supremum as sup
from beyond.pricing.cases import CASES, TO_DEFAULT, TO_TOLERANCE
from replication.job import Job

job = Job(snakemake)
runs = [(case, "fixed", {"n": job.samples}) for case in CASES]
runs += [(case, "to_tolerance", {"rel_tol": job.tolerance}) for case in TO_TOLERANCE]
runs += [(case, "to_tolerance", {}) for case in TO_DEFAULT]
rows = []
for trial in range(*job.share):
    for case, goal, options in runs:
        with warnings.catch_warnings(record=True, action="always") as said:
            estimate = sup.price(*CASES[case], **options, **job.run(case, goal, trial))
        low, high = estimate.confidence_interval(0.95)
        row = {"case": case, "method": estimate.method, "goal": goal}
        rows.append(row | {"low": low, "high": high, "warned": int(bool(said))})
job.write(rows, digits=17)
