"""List the outputs that differ, beyond rounding, between two copies: ``staleness.py OLD NEW``."""

import json
import re
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
from matplotlib.image import imread
from pypdf import PdfReader

OUTPUTS = "results/**/*.* figures/**/*.* notebooks/*.ipynb docs/errata.md docs/exhibits.md".split()
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_RELATIVE, _ABSOLUTE = 1e-6, 1e-12  # what the last bits of another CPU's arithmetic can grow to


def _same_number(old: str, new: str) -> bool:
    last_digit = 10.0 ** max(int(Decimal(text).as_tuple().exponent) for text in (old, new))
    # A number with few decimals may be a rounded one on the edge, but is more likely a setting.
    rounding = 1.01 * last_digit if len(Decimal(old).as_tuple().digits) > 3 and "." in old else 0
    return abs(float(old) - float(new)) <= rounding + _RELATIVE * abs(float(old)) + _ABSOLUTE


def same_text(old: str, new: str) -> bool:
    first, second = _NUMBER.split(old), _NUMBER.split(new)
    return first[::2] == second[::2] and all(map(_same_number, first[1::2], second[1::2]))


def _text(path: Path) -> str:
    if path.suffix == ".pdf":  # a changed digit may break the lines anew
        return " ".join(
            word for page in PdfReader(path).pages for word in page.extract_text().split()
        )
    text = path.read_text("utf-8")
    if path.suffix != ".ipynb":
        return text
    return json.dumps(json.loads(text, object_hook=lambda d: d | {"image/png": None}))


def _same(old: Path, new: Path) -> bool:
    if not (old.exists() and new.exists()):
        return False
    if old.suffix == ".png":
        first, second = imread(old), imread(new)
        return first.shape == second.shape and np.mean(abs(first - second) > 0.25) < 1e-5
    is_figure = old.with_suffix(".png").exists()  # then the PNG speaks for the PDF
    return is_figure or same_text(_text(old), _text(new))


def stale(old: Path, new: Path) -> list[Path]:
    names = {p.relative_to(root) for root in (old, new) for o in OUTPUTS for p in root.glob(o)}
    return sorted(n for n in names if "timings" not in n.parts and not _same(old / n, new / n))


if __name__ == "__main__":
    if found := stale(*map(Path, sys.argv[1:])):
        sys.exit("\n".join(["Stale; run `make reproduce` and commit:", *map(str, found)]))
    print("Every committed result is up to date.")
