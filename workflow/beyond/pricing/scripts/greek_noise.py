"""The noise of three ways to delta and gamma, beside a barrier that is watched on dates."""

import math

import numpy as np

import supremum as sup
from replication.job import Job
from replication.statistics import mean

BLOCK = 2**14

job = Job(snakemake)
model = sup.GBM(job.spot, **job.model)
terms = {"barrier_type": "up-and-out", "barrier": job.barrier, "monitoring": job.dates}
option = sup.Barrier("call", job.strike, job.maturity, **terms)
spread = model.volatility * math.sqrt(job.maturity / job.dates)  # of one step of the log price

walks = []
for block in range(math.ceil(job.samples / BLOCK)):
    growth = sup.sample_paths(model, option.schedule.dates, BLOCK, **job.run(block)) / job.spot
    walks.append([growth[:, 0].copy(), growth.max(axis=1), growth[:, -1].copy()])
first, top, last = np.hstack(walks)


def payoff(spot):
    alive = spot * top < job.barrier
    return model.discount(job.maturity) * alive * option.intrinsic(spot * last)


estimates = {}
for share in job.bumps:
    step = share * spread * job.spot
    down, here, up = (payoff(job.spot + k * step) for k in (-1, 0, 1))
    differences = (up - down) / (2 * step), (up - 2 * here + down) / step**2
    estimates[f"Plain bump of {step:.2g}"] = list(map(mean, differences))
# The score function: only the first step's density depends on the spot.
z = np.log(first) / spread - model.constant_drift * spread / model.volatility
scores = z / (spread * job.spot), (z * z - 1 - z * spread) / (spread * job.spot) ** 2
estimates["Score function"] = [mean(payoff(job.spot) * score) for score in scores]
ours = sup.greeks(option, model, top.size, **job.run("ours"))
estimates["Cut first step (ours)"] = [(x.value, x.std_error) for x in (ours.delta, ours.gamma)]

exact, rows = sup.reference_greeks(option, model), []
for method, ((delta, delta_se), (gamma, gamma_se)) in estimates.items():
    row = {"method": method, "paths": top.size, "delta": delta, "delta_se": delta_se}
    row |= {"exact_delta": exact.delta, "gamma": gamma, "gamma_se": gamma_se}
    rows.append(row | {"exact_gamma": exact.gamma, "noise": gamma_se / ours.gamma.std_error})
job.write(rows)
