"""The six payoffs of McLeish's table, and his two estimators for a barrier."""

from functools import partial

import supremum as sup
from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
model, horizon = sup.GBM(**job.model), job.maturity


def barrier(kind: str, level: float) -> sup.Barrier:
    return sup.Barrier("call", job.strike, horizon, barrier_type=kind, barrier=level)


payoffs = {
    "knock-out call": barrier("up-and-out", job.barrier),
    "knock-in call": barrier("up-and-in", job.barrier),
    "lookback put": sup.FloatingLookback("put", horizon),
    "lookback call": sup.FloatingLookback("call", horizon),
    "hindsight call": sup.FixedLookback("call", job.strike, horizon),
    "hindsight put": sup.FixedLookback("put", job.strike, horizon),
}
runs = [("Payoff table", name, contract, "conditional", "") for name, contract in payoffs.items()]
for kind, level in ("up-and-out", job.barrier), ("down-and-out", job.lower):
    for method, erratum in ("survival_weight", "M11"), ("reflection", "M10, M19"):
        runs.append(
            ("Barrier estimators", f"{kind} call, {method}", barrier(kind, level), method, erratum)
        )

rows = []
for exhibit, name, contract, method, erratum in runs:
    price = partial(sup.price, contract, model, job.samples, **job.run(name))
    crude = price(method="conditional")
    found = crude if method == "conditional" else price(method=method)
    row = check(exhibit, name, found, sup.reference_price(contract, model), erratum)
    rows.append({**row, "efficiency": (crude.std_error / found.std_error) ** 2})
job.write(rows)
