"""Count the intervals that cover the reference price, and the runs that warned."""

from beyond.pricing.cases import CASES, reference
from replication.job import Job
from replication.statistics import mean

job = Job(snakemake)
rows = []
for (case, method), runs in job.read_all().groupby(["case", "method"], sort=False):
    exact = reference(*CASES[case])
    row = {"case": case, "method": method, "exact": exact, "seeds": sum(runs.goal == "fixed")}
    for goal, found in runs.groupby("goal"):
        row[goal], row[f"{goal}_se"] = mean((found.low <= exact) & (exact <= found.high))
    rows.append(row | {"warned": runs.warned.sum()})
job.write(rows)
