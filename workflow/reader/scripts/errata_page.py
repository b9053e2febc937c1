"""Fill the errata page with the measured misses."""

from pathlib import Path

from jinja2 import StrictUndefined, Template

from replication.job import Job
from replication.tables import markdown, typeset

job = Job(snakemake)
misses = job.read("errata").groupby("erratum")


def miss(erratum: str) -> str:
    text = typeset(misses.get_group(erratum), ["erratum"])
    return markdown(text.rename(columns={"printed": "as printed"})).rstrip()


page = Template(
    "\n".join(Path(path).read_text("utf-8") for path in job.input.parts),
    undefined=StrictUndefined,
    keep_trailing_newline=True,
)
job.write_text(page.render(miss=miss))
