"""A paper's rows of the scorecard, and of the checks of our own code."""

from importlib import import_module
from typing import Any

import pandas as pd

from replication.parts import PARTS
from replication.verdict import UNDECIDABLE, Gap, Read, gap_to_exact, judge

COLUMNS = (
    "source exhibit quantity published ours std_error exact verdict note result "
    "gap allowed_gap kind erratum as_printed"
).split()


def printed(paper: str, name: str = "printed") -> pd.DataFrame:
    return pd.read_csv(PARTS[paper].folder / f"{name}.csv", dtype=str)


def _gaps(gap: Gap) -> dict[str, float]:
    # Further digits of a small difference would show each CPU's rounding.
    return {"gap": float(f"{gap.found:.4g}"), "allowed_gap": float(f"{gap.allowed:.4g}")}


def judged(paper: str, read: Read) -> pd.DataFrame:
    """Return a row for each printed number. Smaller sizes than the paper's leave some out."""
    if not (PARTS[paper].folder / "printed.csv").exists():
        return pd.DataFrame(columns=COLUMNS)
    findings = import_module(f"papers.{paper}.findings").findings(read)
    found = {(exhibit, quantity): finding for exhibit, quantity, finding in findings}
    rows = []
    for claim in printed(paper).to_dict("records"):
        if finding := found.get((claim["exhibit"], claim["quantity"])):
            verdict, gap = judge(finding, claim["published"], claim["relation"])
            notes = [
                "an upper bound" * (claim["relation"] == "<="),
                finding.note,
                f"to decide it we would need {finding.would_decide}" * (verdict == UNDECIDABLE),
            ]
            row = claim | vars(finding) | _gaps(gap) | {"verdict": verdict}
            row["erratum"], row["as_printed"] = finding.as_printed or (None, None)
            rows.append(row | {"note": "; ".join(filter(None, notes))})
    return pd.DataFrame(rows, columns=COLUMNS)


def checked(paper: str, read: Read) -> list[dict[str, Any]]:
    """Return a row for each of our values that has an exact one beside it, and no printed one."""
    part, rows = PARTS[paper], []
    for name in part.checks:
        for check in read(name).dropna(subset="exact").to_dict("records"):
            gap = gap_to_exact(check["value"], check["std_error"], check["exact"])
            row = {"source": part.source, "exhibit": check["exhibit"]}
            row |= {"quantity": check["quantity"], "ours": check["value"]}
            row |= {"std_error": check["std_error"], "exact": check["exact"]} | _gaps(gap)
            row |= {"outcome": "passed" if gap.agrees else "failed"}
            rows.append(row | {"erratum": check.get("erratum"), "result": name})
    return rows
