"""Output that is whole or absent, and that a spreadsheet will not run."""

import csv
import io
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_FORMULA = re.compile(r"[\t\r]|\s*[-+=@\uff0d\uff0b\uff1d\uff20]")
_SIGNED_NUMBER = re.compile(r"\s*+[-+][\d.,\s]*+((?<=\d)[eE][-+]?\d++)?%?\s*+")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path, and move it into place once it is complete."""
    target = Path(path)
    if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
        yield target
        return
    target = target.resolve()
    partial = target.with_name(f".{secrets.token_hex(8)}.partial")  # the name may be the longest
    try:
        yield partial
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def open_descriptor(path: str) -> int | None:
    """Return the descriptor, if the path is a standard stream or another that is already open."""
    named = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,5})", path)
    for descriptor in [int(named[1])] if named else [1, 2]:
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def write_whole(target: str | int, data: bytes) -> None:
    """Replace a file; or write to a stream, which keeps what a log already holds."""
    descriptor = open_descriptor(target) if isinstance(target, str) else target
    if descriptor is None:
        with replacing(str(target)) as partial:
            partial.write_bytes(data)
    else:
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(data)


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
