"""Paths and helpers that the rules share."""

import os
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

OUT = Path(config["output"])
WORK = Path("build" if OUT == Path(".") else OUT, "work")
ENVIRONMENT = "../../environment.yml"
PACKAGES = {name: version(name) for name in ["numpy", "scipy", "numba", "pandas", "matplotlib", "bokeh-sampledata"]}
EXHIBITS = yaml.safe_load(Path("workflow/exhibits.yaml").read_text())

# Git does not track the stamp, so a fresh clone rebuilds the results that it came with.
STAMP = WORK / "versions.json"


def sources(*patterns):
    return sorted(path for pattern in patterns for path in Path().glob(pattern))


def helpers(*names):
    return [f"workflow/replication/{name}.py" for name in names]


def table(name):
    return OUT / "results" / f"{name}.csv"


def figure(name):
    return [OUT / "figures" / f"{name}.{kind}" for kind in ("png", "pdf")]


def log(rule):
    return WORK / "logs" / f"{rule}.log"


def clock(rule):
    return WORK / "clocks" / f"{rule}.tsv"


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


LIBRARY = [
    STAMP,
    *helpers("job"),
    *sources(
        "src/supremum/*.py",
        "src/supremum/files/writing.py",
        *(f"src/supremum/{part}/*.py" for part in "models montecarlo samplers reference pricing".split()),
    ),
]
MARKET = [*LIBRARY, *sources("src/supremum/market/*.py", "src/supremum/files/*.py")]
STYLE = [STAMP, *helpers("job", "style")]

TABLES = [table(name) for name in EXHIBITS["tables"]]
FIGURES = [path for name in EXHIBITS["figures"] for path in figure(name)]
NOTEBOOKS = [OUT / "notebooks" / f"{path.stem}.ipynb" for path in sources("workflow/notebooks/*.md") if config["notebooks"]]
CHECKS = {name: entry["checks"] for name, entry in EXHIBITS["tables"].items() if "checks" in entry}
TYPESET = {kind: [OUT / "results" / "tables" / f"{name}.{kind}" for name in EXHIBITS["tables"]] for kind in ("md", "tex")}
ERRATA = OUT / "docs" / "errata.md"
PROVENANCE = OUT / "results" / "timings" / "provenance.json"
EVERYTHING = [*TABLES, *FIGURES, *NOTEBOOKS, *TYPESET["md"], *TYPESET["tex"], ERRATA, table("timings/scorecard")]
SEEDS = {name: settings["seed"] for name, settings in config.items() if isinstance(settings, dict)}
