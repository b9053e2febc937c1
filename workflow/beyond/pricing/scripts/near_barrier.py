"""Delta and gamma of an up-and-out call as the spot nears its barrier."""

import supremum as sup
from replication.job import Job

job = Job(snakemake)
rows = []
for watched, dates in (f"{job.dates} dates", job.dates), ("Continuous", None):
    terms = {"barrier_type": "up-and-out", "barrier": job.barrier, "monitoring": dates}
    option = sup.Barrier("call", job.strike, job.maturity, **terms)
    for spot in job.spots:
        if dates is None and spot >= job.barrier:
            continue
        model = sup.GBM(spot, **job.model)
        found = sup.greeks(option, model, job.samples, **job.run(watched, spot)).found
        exact = sup.reference_greeks(option, model).found
        row = {"watched": watched, "spot": spot}
        for name in "delta", "gamma":
            row |= {name: found[name].value, f"{name}_se": found[name].std_error}
            row[f"exact_{name}"] = exact[name]
        rows.append(row)
job.write(rows)
