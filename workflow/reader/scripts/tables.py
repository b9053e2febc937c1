"""Typeset every table as Markdown and as LaTeX."""

from replication.job import Job
from replication.tables import latex, markdown, typeset

job = Job(snakemake)
for (name, entry), md, tex in zip(
    job.settings.items(), job.output.markdown, job.output.latex, strict=True
):
    text = typeset(job.read(f"results/{name}", dtype={"published": str}), entry.get("hide", ()))
    job.write_text(f"{entry['caption']}\n\n{markdown(text)}", md)
    job.write_text(latex(text, entry["caption"]), tex)
