"""Price Calvin's lookback call with each sampler of the discrete minimum."""

import math
import time

import supremum as sup
from replication.job import Job
from replication.statistics import mean, variance

job = Job(snakemake)
model = sup.GBM(**job.model)
discount = math.exp(-model.rate * job.maturity)
rows, timings = [], []
for steps in job.steps:
    exact = sup.reference_price(sup.FloatingLookback("call", job.maturity, steps), model)
    for method in "walk", "calvin", "calvin_arcsine", "skip_rule", "stick_breaking":
        n = min(job.samples, job.most_steps // steps) if method == "walk" else job.samples
        sup.sample_minimum(model, job.maturity, 1, steps, method=method, rng=0)  # compile first
        started = time.perf_counter()
        draws = sup.sample_minimum(
            model, job.maturity, n, steps, method=method, **job.run(method, steps)
        )
        seconds = (time.perf_counter() - started) / n
        values = discount * draws.weight * (draws.terminal - draws.extreme)
        row = {"method": method, "steps": steps, "samples": n, "variates": draws.variates.mean()}
        row["variance"], row["variance_se"] = variance(values)
        row["price"], row["std_error"] = mean(values)
        rows.append({**row, "exact": exact})
        timings.append({"method": method, "steps": steps, "nanoseconds": 1e9 * seconds})
job.write(rows)
job.write(timings, 1, digits=3)
