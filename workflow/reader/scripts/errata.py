"""Run each formula as printed beside the corrected one. An entry may have nothing to run."""

from importlib import import_module

import numpy as np
import pandas as pd

from replication.errata import entries
from replication.job import Job
from replication.parts import PAPERS, PARTS

job = Job(snakemake)
kinds, rows = {}, []
for paper in PAPERS:
    kinds |= {e.name: e.kind for e in entries(PARTS[paper].folder) if e.kind != "withdrawn"}
    rng = np.random.default_rng(job.seeds(paper))
    rows += import_module(f"papers.{paper}.as_printed").misses(job.experiments, job.samples, rng)
if strays := {row["erratum"] for row in rows} - set(kinds):
    raise ValueError(f"no entry of the errata explains {sorted(strays)}")
listed = pd.DataFrame({"erratum": list(kinds), "kind": list(kinds.values())})
columns = "erratum quantity printed std_error right right_se kind".split()
job.write(listed.merge(pd.DataFrame(rows), "left"), columns=columns)
