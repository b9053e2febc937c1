"""Judge every printed number, and every method for which a source prints none."""

from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from replication.job import Job
from replication.verdict import Finding, verdict

CHECK = ["exhibit", "quantity", "value", "std_error", "exact", "erratum"]

job = Job(snakemake)


def row(
    source: str, exhibit: str, quantity: str, found: Finding, printed: str = "", relation: str = "="
) -> dict[str, Any]:
    bound = {"=": "", "<=": "an upper bound", ">=": "a lower bound"}[relation]
    return {
        "source": source,
        "exhibit": exhibit,
        "quantity": quantity,
        "published": printed,
        "ours": found.ours,
        "std_error": found.std_error,
        "exact": found.exact,
        "verdict": verdict(found, printed, relation),
        "note": "; ".join(filter(None, [bound, found.note])),
    }


rows = []
for path in job.input.published:
    paper = import_module(f"papers.{Path(path).parent.name}.findings")
    findings = paper.times if path.endswith("times.csv") else paper.findings
    found = {(e, q): finding for e, q, finding in findings(job.read)}
    for claim in pd.read_csv(path, dtype=str).itertuples():
        key = claim.exhibit, claim.quantity
        if key in found:
            judged = row(claim.source, *key, found[key], claim.published, claim.relation)
            rows.append(judged | {"result": claim.result})
        else:  # only under a configuration with other sizes; a test holds the full one complete
            print("not run:", *key)
for name, source in job.checks.items():
    for check in job.read(name).reindex(columns=CHECK).fillna({"erratum": ""}).itertuples():
        note = "no number is printed" + (f"; erratum {check.erratum}" if check.erratum else "")
        finding = Finding(check.value, check.std_error, check.exact, 0.0, bool(check.erratum), note)
        rows.append(row(source, check.exhibit, check.quantity, finding) | {"result": name})
job.write(pd.DataFrame(rows).sort_values("source", kind="stable"))
