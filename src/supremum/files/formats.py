"""The kinds of file that hold a table. One is read by its first bytes, and written by its name."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from supremum.files.parquet import parquet_bytes, read_parquet
from supremum.files.table import FileError, IsKnown, Limits, Table
from supremum.files.text import read_text
from supremum.files.workbook.reading import read_workbook
from supremum.files.workbook.writing import workbook_bytes

_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old or a locked workbook; save it as .xlsx with no password",
    b"\x1f\x8b": "compressed; unpack it",
    b"%PDF": "a PDF; save its table as CSV",
}
_WRITERS = {".xlsx": workbook_bytes, ".parquet": parquet_bytes}


def read_table(
    path: str | os.PathLike[str],
    is_known: IsKnown,
    limits: Limits,
    encoding: str | None = None,
    sheet: str | int | None = None,
    typed: bool = False,
) -> Table:
    """Read a text file, a workbook or Parquet.

    `typed` is for terms, whose units matter and which are written out again. It keeps the values
    of a workbook or Parquet, and puts the unit that a number's format shows in the cell's text.
    """
    data = _read_bytes(path, limits)
    for mark, kind in _UNREAD.items():
        if data.startswith(mark):
            raise ValueError(f"the file is {kind}")
    is_workbook = data.startswith(b"PK\x03\x04")
    if sheet is not None and not is_workbook:
        raise ValueError("sheet is given, but the file is not a workbook")
    if not (is_workbook or data.startswith(b"PAR1")):
        return read_text(data, is_known, limits, encoding)
    try:
        if is_workbook:
            return read_workbook(data, is_known, limits, sheet, typed)
        return read_parquet(data, is_known, limits, typed, Path(path).absolute().parent.parts)
    except Exception as error:  # a damaged file makes these libraries raise almost anything
        if isinstance(error, MemoryError) or type(error) is FileError:
            raise
        kind = "workbook" if is_workbook else "Parquet file"
        raise ValueError(f"the {kind} is damaged: {str(error)[:200]}") from error


def _read_bytes(path: str | os.PathLike[str], limits: Limits) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the name of a file, not {path!r}")
    with open(path, "rb") as file:
        limits.check_size(size := os.fstat(file.fileno()).st_size)
        parts = [file.read(size)]
        while part := file.read(2**20):  # a pipe has no size
            limits.check_size(size := size + len(part))
            parts.append(part)
    return b"".join(parts)


def typed_bytes(path: str | None, rows: Iterable[Sequence[Any]]) -> bytes | None:
    """Return the rows as a workbook or Parquet if the name ends so, and otherwise None."""
    writer = _WRITERS.get(Path(path or "").suffix.lower())
    return writer(list(rows)) if writer else None


def check_writable(path: str | None, rows: Iterable[Sequence[str]] = ()) -> None:
    """Refuse, before the work, a format whose library is absent or that cannot hold a cell."""
    typed_bytes(
        path, [["trial"], [max((cell for row in rows for cell in row), key=len, default="")]]
    )
