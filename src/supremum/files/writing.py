"""Output that is whole or absent, and that a spreadsheet will not run."""

import csv
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_FORMULA = re.compile(r"[\t\r]|\s*[-+=@\uff0d\uff0b\uff1d\uff20]")
_SIGNED_NUMBER = re.compile(r"\s*[-+][\d.,\s]*(\d[eE][-+]?\d+)?%?\s*")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path, and move it into place once it is complete."""
    target = Path(path)
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        yield target
        return
    target = target.resolve()
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        yield partial
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def csv_text(rows: Iterable[Iterable[str]]) -> str:
    """Return CSV, with an apostrophe before any text that a spreadsheet would take as a formula."""
    out = io.StringIO()
    for row in rows:
        cells = [
            f"'{c}" if _FORMULA.match(c) and not _SIGNED_NUMBER.fullmatch(c) else c for c in row
        ]
        # The csv module would leave a lone carriage return unquoted, and that starts a new row.
        quoting: Any = csv.QUOTE_ALL if any("\r" in cell for cell in cells) else csv.QUOTE_MINIMAL
        csv.writer(out, lineterminator="\n", quoting=quoting).writerow(cells)
    return out.getvalue()
