"""Execute a notebook's Markdown source, with the same bytes every time.

In prose, «expression» is an f-string field that the kernel fills in, so that no number is typed.
"""

import os
import re
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

from replication.job import Job

SETUP = """\
import sys

sys.path[:0] = ["../src", "../workflow"]

import numpy as np

import supremum as sup
from reader.notebook import figure, result, scorecard, show, style, tally"""

job = Job(snakemake)
notebook = jupytext.read(job.input.source)
notebook.cells.insert(1, nbformat.v4.new_code_cell(SETUP))
notebook.metadata = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}
}
prose = {}
for k, cell in enumerate(notebook.cells):
    if fields := re.findall("«(.*?)»", cell.source):
        prose[k] = cell
        prints = (f"print(f'''{{{field}}}''')" for field in fields)
        notebook.cells[k] = nbformat.v4.new_code_cell("\n".join(prints))

os.environ.pop("MPLBACKEND", None)  # let the kernel draw inline
folder = {"metadata": {"path": Path(job.output[0]).parent}}
NotebookClient(notebook, record_timing=False, coalesce_streams=True, resources=folder).execute()

count = 0
for k, cell in enumerate(notebook.cells):
    if k in prose:
        values = iter(cell.outputs[0].text.splitlines())
        cell = notebook.cells[k] = prose[k]
        cell.source = re.sub("«.*?»", lambda _, values=values: next(values), cell.source)
    elif cell.cell_type == "code":
        cell.execution_count = count = count + 1
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count
    cell.id, cell.metadata = f"cell-{k}", {}
notebook.metadata["language_info"] = {"name": "python"}
job.write_text(nbformat.writes(nbformat.from_dict(notebook)) + "\n")
