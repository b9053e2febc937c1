"""The committed results are complete and right, and a stale one would be noticed."""

import re
import shutil

import pandas as pd
import pytest

from replication.staleness import same_text, stale


@pytest.fixture
def read(root):
    return lambda name: pd.read_csv(root / "results" / f"{name}.csv", dtype={"published": str})


def test_every_printed_number_has_its_row(root, read):
    columns = ["source", "exhibit", "quantity", "published"]
    printed = pd.concat(
        pd.read_csv(p, dtype=str) for p in root.glob("workflow/papers/*/printed*.csv")
    )
    judged = pd.concat([read("scorecard"), read("timings/scorecard")]).dropna(subset="published")
    assert sorted(printed[columns].to_numpy().tolist()) == sorted(
        judged[columns].to_numpy().tolist()
    )


def test_no_method_fails_its_own_check(read):
    checks = read("scorecard").query("published.isna()")
    assert len(checks) > 100
    assert "not reproduced" not in set(checks.verdict)


def test_estimators_meet_their_known_values(read):
    rows = read("market/estimators").dropna(subset="exact_mean")
    for name in "mean", "efficiency":
        assert (abs(rows[name] - rows[f"exact_{name}"]) / rows[f"{name}_se"]).max() < 4.5


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("a,14.9718035", "a,14.9718036", True),
        ("0.0727 ± 0.0001", "0.0728 ± 0.0001", False),
        ("1.2e-17", "-3e-18", True),
        ("14.9718035", "14.9728035", False),
        ("10 trials", "11 trials", False),
        ("reproduced", "not reproduced", False),
    ],
)
def test_what_counts_as_rounding(old, new, same):
    assert same_text(old, new) == same


def test_a_changed_or_missing_output_is_stale(root, tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    for copy in old, new:
        for folder in "results/calvin", "results/timings", "figures/calvin":
            shutil.copytree(root / folder, copy / folder)
    (new / "results/timings/provenance.json").write_text("{}")
    assert stale(old, new) == []
    (new / "results/calvin/table1.csv").unlink()
    shutil.copy(new / "figures/calvin/prices.png", new / "figures/calvin/table1.png")
    assert [path.name for path in stale(old, new)] == ["table1.png", "table1.csv"]


def test_no_notebook_shows_a_stray_object(root):
    for path in root.glob("notebooks/*.ipynb"):
        assert not re.search(r" at 0x|Text\(|Warning:", path.read_text("utf-8")), path.name
