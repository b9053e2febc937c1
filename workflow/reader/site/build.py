"""Build build/site from the committed manual, notebooks and tables, and from the docstrings."""

import shutil
import sys
from pathlib import Path
from types import ModuleType

from sphinx.cmd.build import main

import supremum

ROOT = Path(__file__).parents[3]
PAGES, SITE = ROOT / "build" / "site-pages", ROOT / "build" / "site"
LIBRARY = "sampling pricing greeks sheets market files methods api performance architecture"
MODULES = supremum, supremum.claims, supremum.market, supremum.reference
CONTENTS = {
    "The replication": ["docs/reproducing", "docs/exhibits", "docs/errata"],
    "Notebooks": ["notebooks/*"],
    "The library": [f"docs/{page}" for page in LIBRARY.split()],
}


def list_under(page: str, entries: list[str], caption: str = "") -> None:
    """Put pages under another in the sidebar."""
    options = [":hidden:", ":glob:", *([f":caption: {caption}"] if caption else [])]
    with (PAGES / page).open("a", encoding="utf-8") as file:
        print("", "```{toctree}", *options, *entries, "```", sep="\n", file=file)


def api_page(module: ModuleType) -> str:
    lines = [module.__name__, "=" * len(module.__name__), ""]
    for name in module.__all__:
        value = getattr(module, name)
        if isinstance(value, type):
            lines += [f".. autoclass:: {module.__name__}.{name}", "   :members:", ""]
        elif callable(value):
            lines += [f".. autofunction:: {module.__name__}.{name}", ""]
    return "\n".join(lines)


for folder in PAGES, SITE:
    shutil.rmtree(folder, ignore_errors=True)
for name in "docs", "notebooks", "figures", "results":
    shutil.copytree(ROOT / name, PAGES / name, ignore=shutil.ignore_patterns(".*"))
for name in "LICENSE", "CITATION.cff":
    shutil.copy(ROOT / name, PAGES)
shutil.copy(ROOT / "README.md", PAGES / "index.md")

for caption, entries in CONTENTS.items():
    list_under("index.md", entries, caption)
list_under("docs/exhibits.md", ["../results/tables/**"])
list_under("docs/api.md", [module.__name__ for module in MODULES])
for module in MODULES:
    (PAGES / "docs" / f"{module.__name__}.rst").write_text(api_page(module), encoding="utf-8")

options = ["--quiet", "--fail-on-warning", "--conf-dir", str(Path(__file__).parent)]
sys.exit(main([*options, "--doctree-dir", str(PAGES / ".trees"), str(PAGES), str(SITE)]))
