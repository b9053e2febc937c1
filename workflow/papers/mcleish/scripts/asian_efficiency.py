"""Each variance reduction for the Asian call, alone and combined, at the money.

The average has the text's 50 terms. Efficiency is the crude variance over the method's, for equal
numbers of paths.
"""

import itertools
import math

import supremum as sup
from replication.job import Job

job = Job(snakemake)
call = sup.Asian("call", job.strike, job.maturity, job.dates)
choices = itertools.product(["", "importance"], ["", "stratified"], ["", "control", "regression"])
methods = ["+".join(filter(None, parts)) or "plain" for parts in choices]
rows = []
for volatility in job.volatilities:
    model = sup.GBM(job.strike, job.rate, volatility)
    exact = sup.reference_price(call, model)
    runs = [
        sup.price(call, model, job.samples, method=m, **job.run(volatility, m))
        for m in [*methods, None]
    ]
    for run in runs:
        efficiency = runs[0].std_error ** 2 * runs[0].n / (run.std_error**2 * run.n)
        noise = math.sqrt(2 / run.degrees_of_freedom + 2 / runs[0].n)  # as if normal: a floor
        row = {"exhibit": "Asian options", "quantity": f"{run.method}, volatility {volatility}"}
        row |= {
            "method": run.method,
            "volatility": volatility,
            "value": run.value,
            "std_error": run.std_error,
        }
        errata = ["M1"] * any(c in run.method for c in ("control", "regression")) + ["M3, M4"] * (
            "stratified" in run.method
        )
        row |= {
            "exact": exact,
            "efficiency": efficiency,
            "efficiency_se": efficiency * noise * (run is not runs[0]),
        }
        rows.append({**row, "erratum": ", ".join(errata)})
job.write(rows)
