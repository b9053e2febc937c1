"""Snakemake itself, on a copy of the workflow at a tiny size."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

TINY = "chen_huang_table1: {trials: 4, wiener: [256], euler: [[1000, 10]]}"


@pytest.fixture
def snakemake(root, tmp_path):
    for folder in "workflow", "profiles", "src":
        shutil.copytree(root / folder, tmp_path / folder)
    for file in "Snakefile", "environment.yml":
        shutil.copy(root / file, tmp_path)

    def start(output, *config):
        table = f"{output}/results/chen_huang/table1.csv"
        (tmp_path / "over.yaml").write_text("\n".join([f"output: {output}", *config]))
        options = [table, "--cores", "1", "--configfile", "over.yaml"]
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *options],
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
