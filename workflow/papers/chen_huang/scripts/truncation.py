"""Theorem 3: the error from truncating phi at +-U, for Table 3's contract.

Simulation sees the error only while it is large, so a Feynman-Kac equation follows it further.
"""

import supremum as sup
from papers.chen_huang.methods import problem, truncation_error
from replication.job import Job

job = Job(snakemake)
contract, model = problem(job.table3)
exact = sup.reference_price(contract, model)
rows = []
for level in job.truncations:
    found = sup.price(
        contract, model, job.samples, method="chen_huang", truncation=level, **job.run(level)
    )
    row = {
        "exhibit": "Theorem 3",
        "quantity": f"truncation error, U = {level}",
        "truncation": level,
    }
    error = float(f"{truncation_error(model, contract.maturity, level):.3g}")
    rows.append({**row, "value": found.value - exact, "std_error": found.std_error, "exact": error})
job.write(rows)
