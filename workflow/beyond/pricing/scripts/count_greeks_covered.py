"""Count the intervals that cover the reference Greeks."""

import supremum as sup
from beyond.pricing.cases import GREEK_CASES
from replication.job import Job
from replication.statistics import mean

job = Job(snakemake)
rows = []
for case, runs in job.read_all().groupby("case", sort=False):
    row = {"case": case, "seeds": sum(runs.greek == "delta")}
    for greek, exact in sup.reference_greeks(*GREEK_CASES[case]).found.items():
        found = runs[runs.greek == greek]
        row[greek], row[f"{greek}_se"] = mean((found.low <= exact) & (exact <= found.high))
    rows.append(row)
job.write(rows)
