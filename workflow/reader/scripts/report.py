"""Gather the scorecard, the tables and the figures in one HTML file that needs nothing else."""

import base64
import json
from collections import defaultdict
from pathlib import Path

from jinja2 import StrictUndefined, Template

from replication.job import Job
from replication.tables import is_numeric, typeset
from replication.verdict import Z

job = Job(snakemake)
sections = defaultdict(list)
for kind, folder, suffix in ("tables", "results", "csv"), ("figures", "figures", "png"):
    for name, entry in job.exhibits[kind].items():
        path = Path(job.root, folder, f"{name}.{suffix}")
        item = {
            "id": f"{kind}-{name}",
            "file": f"{folder}/{name}.{suffix}",
            "rule": job.makers[str(path)],
        }
        if kind == "tables":
            table = job.read(f"results/{name}", dtype={"published": str})
            text = typeset(table, entry.get("hide", ()))
            item |= {"caption": entry["caption"], "columns": {c: is_numeric(text[c]) for c in text}}
            item["rows"] = text.to_dict("records")
        else:
            item |= {"caption": entry, "image": base64.b64encode(path.read_bytes()).decode()}
        sections[name.split("/")[0]].append(item)

scorecard = sections.pop("scorecard")[0]
counts = job.read("results/scorecard").value_counts(["source", "verdict"]).unstack(fill_value=0)
page = Template(
    Path(job.input.template).read_text("utf-8"), autoescape=True, undefined=StrictUndefined
)
provenance = json.loads(Path(job.input.provenance).read_text())
titles = job.exhibits["sections"]
job.write_text(
    page.render(
        sections=sections, titles=titles, scorecard=scorecard, counts=counts, run=provenance, z=Z
    )
)
