"""Paths and helpers that the rules share."""

import os
import shlex
import sys
from importlib.metadata import version
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.utils import validate

sys.path.insert(0, os.path.abspath("workflow"))
from replication.downloads import shown_csv
from replication.parts import PARTS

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
PACKAGES = {name: version(name) for name in "numpy scipy numba pandas matplotlib typst bokeh-sampledata".split()}
SEEDS = {name: settings["seed"] for name, settings in config.items() if isinstance(settings, dict)}
EXPERIMENTS = {name: config[name] for name in SEEDS}

# Git does not track the stamp, so a fresh clone rebuilds the results that it came with.
STAMP = WORK / "versions.json"


def sources(*patterns):
    return sorted(path for pattern in patterns for path in Path().glob(pattern))


def printed(paper):
    return f"workflow/papers/{paper}/printed.csv"


def table(name):
    return OUT / "results" / f"{name}.csv"


def figure(name):
    return [OUT / "figures" / f"{name}.{kind}" for kind in ("png", "pdf")]


def words(part):
    return {"words": PARTS[part].words}


def tables_of(part):
    return list(dict.fromkeys(table(PARTS[part].result_of(name)) for name in PARTS[part].tables))


def typeset(part, kind):
    if kind == "csv":
        return [OUT / shown_csv(name) for name in PARTS[part].tables]
    return [OUT / "results" / "tables" / f"{name}.{kind}" for name in PARTS[part].tables]


def captions_of(part):
    """Return what a part's tables are typeset from, besides their data."""
    folder = "*/*" if part == "reader" else f"*/{part}"
    names = "exhibits.yaml", "printed*.csv", "findings.py"
    return sources(*(f"workflow/{folder}/{name}" for name in names), f"workflow/{part}/exhibits.yaml")


def exhibits_of(part):
    figures = [path for name in PARTS[part].figures for path in figure(name)]
    return [STAMP, *tables_of(part), *typeset(part, "md"), *typeset(part, "tex"), *typeset(part, "csv"), *figures]


def share(settings, count, job):
    """Return the settings, with the range of trials or seeds that falls to one job."""
    jobs = min(config["jobs"], settings[count])
    ends = [settings[count] * k // jobs for k in (int(job), int(job) + 1)]
    return {**settings, "share": ends}


def shares(name, count):
    return [WORK / name / f"{job}.csv" for job in range(min(config["jobs"], config[name][count]))]


def unsupported(change):
    """Return the error for a Snakemake whose rule objects differ from those that we know."""
    return WorkflowError(
        f"This workflow cannot run on Snakemake {version('snakemake')}: {change}. Install the version "
        "that is pinned: pip install --constraint constraints.txt snakemake"
    )


def parsed_rules(*members):
    """Return the rule objects. They are private to Snakemake, so name each member that you use."""
    steps = list(getattr(workflow, "rules", []))
    if not steps:
        raise unsupported("it does not list its rules")
    if missing := [name for name in members if not all(hasattr(step, name) for step in steps)]:
        raise unsupported(f"its rules have no {', '.join(missing)}")
    return steps


def makers():
    """Return the name of the rule behind each output, by its path under the output folder."""
    steps = parsed_rules("name", "output")
    return {os.path.relpath(path, OUT): step.name for step in steps for path in step.output}


def origins():
    """Return the script behind each output, and the results that hold its data."""
    found = {}
    for step in filter(lambda step: step.is_script, parsed_rules("is_script", "script", "input", "output")):
        script = os.path.normpath(Path("workflow/rules", step.script))
        read = [os.path.relpath(path, OUT) for path in step.input if isinstance(path, (str, Path))]
        for path in (os.path.relpath(path, OUT) for path in step.output):
            data = [path] if path.endswith(".csv") else [x for x in read if x.startswith("results")]
            found[path] = script, data
    return found


TABLES = [path for part in PARTS for path in tables_of(part)]
FIGURES = [path for part in PARTS.values() for name in part.figures for path in figure(name)]
MARKET = sources("src/supremum/market/**/*.py", "src/supremum/files/**/*.py")
CAPTIONS = captions_of("reader")
ERRATA, EXHIBITS = OUT / "docs" / "errata.md", OUT / "docs" / "exhibits.md"
ARTICLE = OUT / "results" / "article.pdf"
NOTEBOOKS = [OUT / "notebooks" / f"{path.stem}.ipynb" for path in sources("workflow/reader/notebooks/*.md")]
PROVENANCE = OUT / "results" / "timings" / "provenance.json"
EVERYTHING = [*map(exhibits_of, PARTS), ERRATA, EXHIBITS, [*NOTEBOOKS, ARTICLE] if config["notebooks"] else []]
