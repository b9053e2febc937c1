"""The manual's examples run, and what it says of the project is true."""

import ast
import doctest
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import supremum as sup
from replication.verdict import VERDICTS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
WITH_EXAMPLES = [page for page in PAGES if re.search("```py", page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, command, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text = page.read_text("utf-8")
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0
    for block in re.findall("```python\n(.*?)```", text, re.S):
        exec(block, {})
    for line in re.findall("^supremum (.*)", text, re.M):
        assert command(*shlex.split(line, comments=True))[0] == 0


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./]+)#?([\w-]*)\)", page.read_text("utf-8")):
        assert (page.parent / path).exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", (page.parent / path).read_text("utf-8"), re.M)
            assert anchor in [title.lower().replace(" ", "-") for title in headings]


def test_every_public_name_is_listed_and_has_an_example():
    listed = re.findall(r"`(\w+)`", (ROOT / "docs/api.md").read_text("utf-8"))
    for module in sup, sup.claims, sup.distributions, sup.market, sup.reference:
        for name in module.__all__:
            value = getattr(module, name)
            assert name in listed
            if callable(value) and not name.endswith(("Error", "Warning")):
                assert ">>>" in value.__doc__, name


def test_the_readme_lists_every_page():
    for page in PAGES[1:]:
        assert f"(docs/{page.name}" in PAGES[0].read_text("utf-8")


def test_the_readme_states_the_scorecards_counts():
    results = pd.read_csv(ROOT / "results/scorecard.csv").query("kind == 'result'").verdict
    finding = re.search(r"The sources report.*?undecidable", PAGES[0].read_text("utf-8"), re.S)[0]
    stated = list(map(int, re.findall(r"\d+", finding)))
    assert stated == [len(results), *(sum(results == verdict) for verdict in VERDICTS)]


def test_the_readme_lists_every_claim_with_its_verdict():
    rows = [
        f"| {row.source.partition(' (')[0]} | {row.claim} | [{row.verdict}]({row.exhibit}) |"
        for row in pd.read_csv(ROOT / "results/claims.csv").itertuples()
    ]
    table = re.search(r"\| verdict \|\n.*?\n(.*?)\n\n", PAGES[0].read_text("utf-8"), re.S)[1]
    assert table.splitlines() == rows


def test_the_readmes_speeds_are_the_benchmarks():
    page = (ROOT / "docs/performance.md").read_text("utf-8")
    marked = re.search(r"<!-- speed: .*?-->(.*?)<!-- end", PAGES[0].read_text("utf-8"), re.S)[1]
    assert marked.strip() == re.search(r"## Summary.*?(\|.*?)\n\n", page, re.S)[1]


def test_the_readmes_citation_is_the_bibliographys():
    entry = re.search("```bibtex\n(.*?)```", PAGES[0].read_text("utf-8"), re.S)[1]
    assert entry in (ROOT / "docs/references.bib").read_text("utf-8")


@pytest.mark.parametrize("name", ["CITATION.cff", "README.md", "docs/references.bib"])
def test_a_citation_states_the_librarys_version(name):
    text = (ROOT / name).read_text("utf-8")
    stated = re.findall(r"(?:^version:|replication, version) ([\w.]+)", text, re.M)
    assert stated == [sup.__version__]


def test_imports_run_one_way():
    layers = "cli sheets distributions sensitivities pricing market samplers reference".split()
    layers += ["contracts", "claims", "models"]
    layers += ["processes", "montecarlo", "terms", "levels", "files", "curve", "schedule"]
    for path in (source := ROOT / "src/supremum").rglob("*.py"):
        part = path.relative_to(source).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if part in layers and isinstance(node, ast.ImportFrom):
                used = (
                    re.findall(r"\w+", node.module)
                    if node.module != "supremum"
                    else [a.name for a in node.names]
                )
                if node.module.startswith("supremum"):
                    assert not set(used[:2]) & set(layers[: layers.index(part)]), path
                    assert part != "reference" or "samplers" not in used


def test_no_engine_knows_a_contracts_name():
    for part in "pricing", "reference", "samplers", "sensitivities":
        for path in (ROOT / "src/supremum" / part).rglob("*.py"):
            imported = re.findall(r"^from supremum\.contracts.*", path.read_text("utf-8"), re.M)
            allowed = "from supremum.contracts.base import Contract, restated"
            assert set(imported) <= {allowed, f"{allowed}, restated_lognormal"}, path


def test_only_an_entry_point_sees_a_model():
    for part in "claims", "pricing", "reference", "samplers", "sensitivities":
        for path in (ROOT / "src/supremum" / part).rglob("*.py"):
            text = path.read_text("utf-8")
            assert "supremum.models" not in text or re.search(r"(process_of|restated)\(", text), (
                path
            )


@pytest.mark.parametrize("page", ["methods.md", "architecture.md"])
def test_every_file_that_is_named_exists(page):
    folders = "src", "workflow", "tests", "benchmarks"
    files = [path.as_posix() for name in folders for path in (ROOT / name).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", (ROOT / "docs" / page).read_text("utf-8"))
    assert named
    assert [name for name in named if not any(x.endswith(f"/{name}") for x in files)] == []
