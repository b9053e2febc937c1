"""Chen and Huang's comparison of error against cost, for CIR lookbacks that reach zero."""

import math

import numpy as np

import supremum as sup
from replication.job import Job
from replication.statistics import mean

PILOT_STEPS = 256

job = Job(snakemake)
model, maturity = sup.CIR(**job.model), job.maturity
discount = math.exp(-model.rate * maturity)


def thinning(kind, paths, *label):
    """Return payoffs, and the mean number of variates behind one."""
    sample = sup.sample_maximum if kind == "put" else sup.sample_minimum
    draws = sample(model, maturity, paths, method="thinning", **job.run(kind, *label))
    return discount * np.abs(draws.extreme - draws.terminal), draws.variates.mean()


def euler(kind, paths, steps, *label):
    """Full truncation (Lord, Koekkoek and van Dijk, 2010): x may be negative, but counts as 0."""
    rng, dt = np.random.default_rng(job.seeds(kind, "euler", *label)), maturity / steps
    further = np.maximum if kind == "put" else np.minimum
    x = state = extreme = np.full(paths, model.spot)
    for _ in range(steps):
        noise = model.volatility * np.sqrt(state * dt) * rng.standard_normal(paths)
        x = x + model.speed * (model.level - state) * dt + noise
        state = np.maximum(x, 0)
        extreme = further(extreme, state)
    return discount * np.abs(extreme - state)


rows = []
for kind in "put", "call":
    exact = sup.reference_price(sup.FloatingLookback(kind, maturity), model)
    _, variates = thinning(kind, job.samples, "pilot")
    # Euler gets its best split. Its squared error is about c^2 / steps + variance / paths.
    pilot = euler(kind, 10 * job.samples, PILOT_STEPS, "pilot")
    steps_a_path = (pilot.mean() - exact) ** 2 * PILOT_STEPS / pilot.var()
    for budget in job.budgets:
        steps = max(1, round(math.sqrt(budget * steps_a_path)))
        sizes = {"Thinning": (round(budget / variates), None), "Euler": (budget // steps, steps)}
        for method, (paths, steps) in sizes.items():
            many = paths * job.trials
            payoffs = euler(kind, many, steps, budget) if steps else thinning(kind, many, budget)[0]
            prices = payoffs.reshape(job.trials, paths).mean(axis=1)
            square, square_se = mean((prices - exact) ** 2)
            row = {"contract": f"Lookback {kind}", "method": method, "variates": budget}
            row |= {"paths": paths, "steps": steps, "exact": exact}
            row["price"], row["price_se"] = mean(payoffs)
            row["rmse"], row["rmse_se"] = math.sqrt(square), square_se / (2 * math.sqrt(square))
            rows.append(row)
job.write(
    sorted(rows, key=lambda row: (row["contract"] != "Lookback put", row["steps"] is not None))
)
