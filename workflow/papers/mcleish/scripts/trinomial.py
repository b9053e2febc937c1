"""Proposition 43, Problem 1 and the inverse-transform high, against all the tree's paths."""

import numpy as np

from papers.mcleish import trinomial
from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
probabilities = job.step_chances
by_close = trinomial.enumerate_paths(probabilities, job.theta).groupby("close")
rows = []
for close in -2, 0, 2:
    paths = by_close.get_group(close)
    for level in range(close + 1, 4, 2):
        exact = np.average(paths.high >= level, weights=paths.probability)
        found, erratum = (
            trinomial.high_tail(probabilities, close, level),
            "M8" * (level < 0),
        )
        rows.append(
            check("Proposition 43", f"P(H >= {level} | C = {close})", found, exact, erratum)
        )
    exact = np.average(paths.high, weights=paths.probability)
    rows.append(
        check(
            "Problem 1",
            f"E[H | C = {close}]",
            trinomial.mean_high(probabilities, close),
            exact,
            "M9" * (close < 0),
        )
    )
    draws = trinomial.sample_high(probabilities, close, job.samples, job.seeds(close))
    rows.append(check("Figure 5.2", f"E[H | C = {close}], sampled", draws, exact))
job.write(rows)
