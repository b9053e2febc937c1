"""Build build/site from the committed manual, notebooks and results, and from the docstrings."""

import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import main

ROOT = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "workflow"))

from reader.site import api, exhibits, front  # noqa: E402
from reader.site.pages import PAGES, list_under, offer_notebook  # noqa: E402

SITE = ROOT / "build" / "site"
REPLICATION = "errata methods_compared reproducing".split()
LIBRARY = "sampling distributions drawdown pricing greeks sheets market files methods api".split()
LIBRARY += ["performance", "architecture"]

for folder in PAGES, SITE:
    shutil.rmtree(folder, ignore_errors=True)
for name in "docs", "notebooks", "figures", "results", "examples", "workflow":
    shutil.copytree(ROOT / name, PAGES / name, ignore=shutil.ignore_patterns(".*", "__pycache__"))
for name in "LICENSE", "CITATION.cff", "CONTRIBUTING.md":
    shutil.copy(ROOT / name, PAGES)
shutil.copy(ROOT / "README.md", PAGES / "index.md")

for path in PAGES.glob("notebooks/*.ipynb"):
    offer_notebook(path)
api.write_pages()

found = sorted(path.stem for path in ROOT.glob("docs/*.md"))
others = [name for name in found if name not in [*REPLICATION, *LIBRARY, "exhibits"]]
papers = exhibits.write_pages()
claims, article, citing = front.claims_page(), front.article_page(), front.citing_page()
contents = {
    "The replication": [claims, article, *(f"docs/{x}" for x in REPLICATION if x in found), citing],
    "Tables and figures": ["All exhibits <docs/exhibits>", *papers],
    "Notebooks": [f"notebooks/{path.stem}" for path in sorted(ROOT.glob("notebooks/*.ipynb"))],
    "The library": [f"docs/{name}" for name in [*LIBRARY, *others]] + ["CONTRIBUTING"],
}
for caption, entries in contents.items():
    list_under("index", entries, caption)

options = ["--quiet", "--fail-on-warning", "--conf-dir", str(Path(__file__).parent)]
sys.exit(main([*options, "--doctree-dir", str(PAGES / ".trees"), str(PAGES), str(SITE)]))
