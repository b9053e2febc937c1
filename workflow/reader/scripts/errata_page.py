"""Sort the papers' errata by kind, and put each one's measurements under it."""

from pathlib import Path

from replication.errata import KINDS, Entry, entries
from replication.job import Job
from replication.parts import PAPERS, PARTS
from replication.typeset import markdown
from replication.typeset.table import table_of

job = Job(snakemake)


def written(entry: Entry) -> str:
    if entry.kind == "withdrawn":
        return f"**{entry.name}. {entry.place}.** {entry.text}\n"
    heads = (
        ["As printed", "Mended"] if entry.kind == "misprint" else ["As it stands", "By this entry"]
    )
    columns = {"quantity": "Quantity", "printed": heads[0], "right": heads[1]}
    where = f"erratum == '{entry.name}' and printed.notna()"
    table = table_of("errata", job.result, where=where, columns=columns, sections=[])
    measured = f"\n{markdown.table(table)}" if table.sections else ""
    return f"#### {entry.name}. {entry.place}\n\n{entry.text}\n{measured}"


page = [Path(job.input.introduction).read_text("utf-8")]
for kind in KINDS:
    page.append("## Withdrawn\n" if kind == "withdrawn" else f"## {kind.title()}s\n")
    for part in map(PARTS.get, PAPERS):
        if found := [entry for entry in entries(part.folder) if entry.kind == kind]:
            page += [f"### {part.source}\n", *map(written, found)]
job.write_text("\n".join(page))
