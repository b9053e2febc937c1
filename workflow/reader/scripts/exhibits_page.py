"""List every table and figure, with its rule, its data and its verdicts."""

from replication.job import Job
from replication.parts import PARTS
from replication.typeset.markdown import text
from replication.verdict import VERDICTS

INTRODUCTION = """\
# Exhibits

<!-- The rule exhibits_page writes this page from each folder's exhibits.yaml. -->

`snakemake RULE` rebuilds one exhibit's data or figure. Each table is also a `.tex` file, and each
figure a `.pdf`, under the same name. The last column counts the [verdicts](reproducing.md#verdicts)
on printed results, and the checks of our own code, that rest on those data.
"""

job = Job(snakemake)
claims, checks = job.result("scorecard").query("kind == 'result'"), job.result("checks")


def tally(name: str) -> str:
    verdicts = claims.verdict[claims.result == name].value_counts()
    outcomes = checks.outcome[checks.result == name].value_counts()
    said = [f"{verdicts[verdict]} {verdict}" for verdict in VERDICTS if verdict in verdicts]
    return ", ".join([*said, *(f"{n} checks {outcome}" for outcome, n in outcomes.items())])


def title(caption: str) -> str:
    return text(caption.partition(". ")[0].rstrip("."))


page = [INTRODUCTION]
for key, part in PARTS.items():
    page.append(f"## {part.title}\n")
    if key != "reader":
        folder = f"workflow/{part.folder.parent.name}/{key}"
        page.append(f"The folder is `{folder}`, and `snakemake {key}` rebuilds all of these.\n")
    page += ["| exhibit | rule | data | verdicts |", "|---|---|---|---|"]
    for name, entry in part.tables.items():
        path = f"results/{part.result_of(name)}.csv"
        link = f"[{title(entry['caption'])}](../results/tables/{name}.md)"
        data = f"[{path.rpartition('/')[2]}](../{path})"
        page.append(f"| Table: {link} | `{job.makers[path]}` | {data} | {tally(name)} |")
    for name, caption in part.figures.items():
        path = f"figures/{name}.png"
        page.append(f"| Figure: [{title(caption)}](../{path}) | `{job.makers[path]}` | | |")
    page.append("")
job.write_text("\n".join(page))
