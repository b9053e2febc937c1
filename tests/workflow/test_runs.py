"""Snakemake itself, on a copy of the workflow at a tiny size."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
from snakemake.cli import parse_args

from replication.history import commit_of

TINY = "chen_huang_table1: {trials: 4, wiener: [256], euler: [[1000, 10]]}"


@pytest.fixture
def tmp_path(tmp_path):
    (folder := tmp_path / "Ann's papers" / "supremum-main (1)").mkdir(parents=True)
    return folder


@pytest.fixture
def snakemake(root, tmp_path):
    for folder in "workflow", "profiles", "src":
        shutil.copytree(root / folder, tmp_path / folder)
    shutil.copy(root / "Snakefile", tmp_path)

    def start(output, *config, python=sys.executable):
        table = f"{output}/results/chen_huang/table1.csv"
        (tmp_path / "over.yaml").write_text("\n".join([f"output: {output}", *config]))
        options = [table, "--cores", "1", "--configfile", "over.yaml"]
        return subprocess.Popen(
            [python, "-m", "snakemake", *options],
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    return start


def finish(run):
    log = run.communicate()[0]
    assert run.returncode == 0, log
    return log


def test_a_killed_run_resumes_and_no_number_depends_on_the_split(snakemake, tmp_path):
    with snakemake("split", TINY, "jobs: 3") as run:
        next(line for line in run.stdout if "Finished" in line and "chen_huang_trials" in line)
        next(line for line in run.stdout if "Execute" in line)
        os.killpg(run.pid, signal.SIGKILL)
    done = {path: path.stat().st_mtime_ns for path in tmp_path.glob("split/work/chen*/*.csv")}
    assert 0 < len(done) < 3
    assert not (tmp_path / "split/results/chen_huang/table1.csv").exists()

    finish(snakemake("split", TINY, "jobs: 3"))
    assert {path: path.stat().st_mtime_ns for path in done} == done
    assert "Nothing to be done" in finish(snakemake("split", TINY, "jobs: 3"))

    finish(snakemake("whole", TINY, "jobs: 1"))
    split, whole = (tmp_path / o / "results/chen_huang/table1.csv" for o in ("split", "whole"))
    assert split.read_bytes() == whole.read_bytes()


def test_a_misspelt_key_is_named(snakemake):
    run = snakemake("out", "calvin_table1: {sampels: 10}")
    assert "'sampels'" in run.communicate()[0]
    assert run.returncode != 0


def test_an_interpreter_whose_path_needs_quotes(snakemake, tmp_path):
    (tmp_path / ".venv").symlink_to(sys.prefix)
    finish(snakemake("out", TINY, "jobs: 1", python=tmp_path / ".venv/bin/python"))
    assert (tmp_path / "out/results/chen_huang/table1.csv").exists()


def test_the_slurm_profiles_resources_arrive(root, monkeypatch):
    monkeypatch.chdir(root)
    _, options = parse_args(["--profile", "profiles/slurm"])
    assert options.executor == "slurm"
    assert options.default_resources["mem_mb"].value == 2000


def test_no_job_outgrows_its_request_for_memory(root):
    largest = json.loads((root / "results/timings/provenance.json").read_text())["largest_job_mib"]
    files = [*root.glob("workflow/rules/*.smk"), root / "profiles/slurm/config.yaml"]
    requests = re.findall(r"mem_mb[=:] ?(\d+)", "".join(file.read_text() for file in files))
    assert min(map(int, requests)) > 1.25 * largest  # the executor's own processes need room too


def test_the_slurm_profile_leaves_the_polling_interval_alone(root):
    # A shorter one makes the plugin rely on `squeue` where finished jobs leave it between polls.
    assert "seconds-b" not in (root / "profiles/slurm/config.yaml").read_text()


def test_only_this_projects_commit_is_recorded(tmp_path):
    def commit_all(folder):
        author = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        for arguments in ["init"], ["add", "."], [*author, "commit", "--message", "Add"]:
            subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)

    unknown = {"commit": "unknown", "uncommitted_changes": None}
    (source := tmp_path / "src/supremum/__init__.py").parent.mkdir(parents=True)
    source.write_text("")
    assert commit_of(tmp_path) == unknown
    commit_all(tmp_path.parent)
    assert commit_of(tmp_path) == unknown
    commit_all(tmp_path)
    assert len(commit_of(tmp_path)["commit"]) == 40
    assert commit_of(tmp_path)["uncommitted_changes"] is False
    source.write_text("edited")
    assert commit_of(tmp_path)["uncommitted_changes"] is True


def test_the_users_matplotlibrc_changes_no_figure(root, tmp_path):
    (tmp_path / "matplotlibrc").write_text("axes.grid: True\nfont.family: serif")
    show = "from replication.style import plt; print(plt.rcParams)"
    options = {"env": os.environ | {"PYTHONPATH": str(root / "workflow")}, "text": True}
    with_it, without = (
        subprocess.check_output([sys.executable, "-c", show], cwd=folder, **options)
        for folder in (tmp_path, root)
    )
    assert with_it == without


def test_a_papers_target_needs_no_other_paper(root):
    options = [
        "calvin",
        "--dry-run",
        "--forceall",
        "--quiet",
        "host",
        "--config",
        "output=build/none",
    ]
    plan = subprocess.check_output(
        [sys.executable, "-m", "snakemake", *options], cwd=root, text=True
    )
    rules = set(re.findall(r"rule (\w+):", plan))
    assert {"calvin_table1", "plot_calvin_cost", "typeset_calvin"} <= rules
    assert {rule for rule in rules if "calvin" not in rule} == {"stamp"}
    for part in "claims", "contracts", "sensitivities", "samplers":  # so that an edit reruns them
        assert f"src/supremum/{part}/__init__.py" in plan
