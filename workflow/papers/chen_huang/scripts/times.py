"""The printed run times beside ours. They get no verdict, since the machines differ."""

import pandas as pd

from replication.job import Job
from replication.scorecard import COLUMNS

job = Job(snakemake)
printed = job.read("printed_times", dtype={"published": str})
claims, rows = [], []
for number in 1, 2, 3:
    ours = job.read(f"chen_huang_table{number}").assign(exhibit=f"Table {number}")
    ours["quantity"] = ours.method + " seconds, n = " + ours.samples.astype(str)
    claims.append(both := printed.merge(ours).rename(columns={"seconds": "ours"}))
    wiener, euler = (both[both.method == name].itertuples() for name in ("wiener", "euler"))
    for w, e in zip(wiener, euler, strict=False):
        row = {"table": number, "samples": w.samples}
        for side, a, b in ("printed", w.published, e.published), ("our", w.ours, e.ours):
            a, b = float(a), float(b)
            row |= {f"{side}_wiener": a, f"{side}_euler": b, f"{side}_ratio": b / a}
        rows.append(row)
job.write(pd.concat(claims).assign(kind="run time"), columns=COLUMNS)
job.write(pd.DataFrame(rows), 1, digits=4)
