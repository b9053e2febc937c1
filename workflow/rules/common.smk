"""Paths and helpers that the rules share."""

import os
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

import yaml
from snakemake.utils import validate

validate(config, "../schemas/config.schema.yaml")

# Jobs import the library from this checkout, whether or not it is installed. Each job has its
# own threads, so BLAS gets none.
os.environ.update(
    PYTHONPATH=os.pathsep.join(map(os.path.abspath, ["src", "workflow"])),
    OPENBLAS_NUM_THREADS="1",
    MPLBACKEND="agg",
)

# Snakemake gives its interpreter's path to a shell unquoted, so an awkward one goes through PATH.
if shlex.quote(sys.executable) != sys.executable:
    folder, sys.executable = os.path.split(sys.executable)
    os.environ.update(PATH=os.pathsep.join([folder, *os.get_exec_path()]))

OUT = Path(config["output"])
WORK = Path("build" if OUT == Path(".") else OUT, "work")
PACKAGES = {name: version(name) for name in ["numpy", "scipy", "numba", "pandas", "matplotlib", "bokeh-sampledata"]}
PAPERS = ["calvin", "chen_huang", "mcleish", "sigman", "abrahamson"]
FOLDERS = {name: f"workflow/papers/{name}" for name in PAPERS}
FOLDERS |= {name: f"workflow/beyond/{name}" for name in ["pricing", "market"]} | {"errata": "workflow/reader"}
PARTS = {name: yaml.safe_load(Path(folder, "exhibits.yaml").read_text("utf-8")) for name, folder in FOLDERS.items()}
EXHIBITS = {kind: {name: entry for part in PARTS.values() for name, entry in part[kind].items()} for kind in ("tables", "figures")}
EXHIBITS["sections"] = {name: part["title"] for name, part in PARTS.items()}

# Git does not track the stamp, so a fresh clone rebuilds the results that it came with.
STAMP = WORK / "versions.json"


def sources(*patterns):
    return sorted(path for pattern in patterns for path in Path().glob(pattern))


def printed(paper):
    return f"{FOLDERS[paper]}/printed.csv"


def table(name):
    return OUT / "results" / f"{name}.csv"


def figure(name):
    return [OUT / "figures" / f"{name}.{kind}" for kind in ("png", "pdf")]


def share(settings, count, job):
    """Return the settings, with the range of trials or seeds that falls to one job."""
    jobs = min(config["jobs"], settings[count])
    ends = [settings[count] * k // jobs for k in (int(job), int(job) + 1)]
    return {**settings, "share": ends}


def shares(name, count):
    return [WORK / name / f"{job}.csv" for job in range(min(config["jobs"], config[name][count]))]


def makers():
    """Return the name of the rule behind each output."""
    return {str(path): rule.name for rule in workflow.rules for path in rule.output}


def exhibits_of(part):
    return [STAMP, *map(table, PARTS[part]["tables"]), *map(figure, PARTS[part]["figures"])]


TABLES = [table(name) for name in EXHIBITS["tables"]]
FIGURES = [path for name in EXHIBITS["figures"] for path in figure(name)]
NOTEBOOKS = [OUT / "notebooks" / f"{path.stem}.ipynb" for path in sources("workflow/reader/notebooks/*.md") if config["notebooks"]]
CHECKS = {name: entry["checks"] for name, entry in EXHIBITS["tables"].items() if "checks" in entry}
TYPESET = {kind: [OUT / "results" / "tables" / f"{name}.{kind}" for name in EXHIBITS["tables"]] for kind in ("md", "tex")}
ERRATA = OUT / "docs" / "errata.md"
PROVENANCE = OUT / "results" / "timings" / "provenance.json"
EVERYTHING = [*TABLES, *FIGURES, *NOTEBOOKS, *TYPESET["md"], *TYPESET["tex"], ERRATA, table("timings/scorecard")]
SEEDS = {name: settings["seed"] for name, settings in config.items() if isinstance(settings, dict)}
