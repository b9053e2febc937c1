"""Sigman's algorithms and applications. He gives no parameters, so all of these are ours."""

import numpy as np

import supremum as sup
from papers.sigman.methods import portfolio_probability, stock
from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
model, n, horizon = stock(**job.stock), job.samples, job.horizon
mu, sigma, first, last = job.stock["log_drift"], model.volatility, job.times[0], job.times[-1]

x = sup.sample_paths(sup.BrownianMotion(0, mu, sigma), job.times, n, **job.run("brownian"))
centred = x - mu * np.array(job.times)
s = sup.sample_paths(model, job.times, n, **job.run("geometric"))
rows = [
    check("Section 1.1", f"E X({last})", x[:, -1], mu * last),
    check(
        "Section 1.1",
        f"Cov(X({first}), X({last}))",
        centred[:, 0] * centred[:, -1],
        sigma**2 * first,
    ),
    check("Section 1.2", f"E S({last})", s[:, -1], model.spot * np.exp((mu + sigma**2 / 2) * last)),
]

terms = {"barrier_type": "up-and-out", "barrier": job.barrier, "monitoring": job.checks}
for name, contract, erratum in (
    ("Asian call", sup.Asian("call", job.strike, horizon, job.dates), ""),
    ("up-and-out call", sup.Barrier("call", job.strike, horizon, **terms), "S1"),
):
    found = sup.price(contract, model, n, method="plain", **job.run(name))
    rows.append(
        check(
            "Section 1.3",
            f"expected payoff of the {name}",
            found,
            sup.reference_price(contract, model),
            erratum,
        )
    )

assets = [stock(model.spot, *pair) for pair in zip(job.log_drifts, job.volatilities, strict=True)]
for rho in job.correlations:
    portfolio = sup.Correlated(assets[:2], [[1, rho], [rho, 1]])
    ends = sup.sample_paths(portfolio, [horizon], n, **job.run(rho))
    target = job.gain * 2 * model.spot
    exact = portfolio_probability(assets[:2], rho, horizon, target)
    rows.append(
        check(
            "Section 1.4",
            f"P(two stocks gain 10%), rho = {rho}",
            ends.sum(axis=(1, 2)) >= target,
            exact,
        )
    )

paths = sup.sample_paths(sup.Correlated(assets, job.correlation), job.times, n, **job.run("assets"))
z = [
    (a.coordinate(paths[:, -1, k]) - a.constant_drift * last) / last**0.5
    for k, a in enumerate(assets)
]
for i, j in zip(*np.triu_indices(len(assets), 1), strict=True):
    rows.append(
        check(
            "Section 1.4",
            f"correlation of stocks {i + 1} and {j + 1}",
            z[i] * z[j],
            job.correlation[i][j],
        )
    )
job.write(rows)
