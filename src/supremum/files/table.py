"""Finds the table in a text file: its encoding, its separator and its header."""

import codecs
import csv
import io
import os
import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "gbk", "cp932", "latin-1")
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\x1f\x8b": "compressed",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF",
}
_SEPARATORS = ",;\t| "
_TOP_ROWS, _TOP_BYTES = 100, 2**17  # the header is sought in this much
_MOST_COLUMNS, _MOST_CELLS = 10_000, 10**8
_END = "\x04"  # a last line of our own, which an unclosed quote swallows


@dataclass(frozen=True)
class Table:
    """The text of a table's cells, as they were written. Blank rows and comments are left out."""

    header: list[str]
    has_header: bool
    packed: list[str]  # each column's cells, joined by NUL; separate strings take far more room
    lines: Any  # the line of the file on which each row starts
    excess: dict[int, list[str]]  # by row, the cells that lie beyond the header
    above: list[list[str]]  # the rows before the header
    separator: str
    doubts: list[str]  # what had to be guessed

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int, rows: Any = None) -> list[str]:
        """Return a column's cells without surrounding spaces; or those of some ascending rows."""
        if rows is None or len(rows) == len(self):
            return list(map(str.strip, self.packed[index].split("\0")[: len(self)]))
        cells = self.packed[index].split("\0", max(rows, default=-1) + 1)
        return [cells[k].strip() for k in rows]

    def rows(self, most: int | None = None) -> list[tuple[str, ...]]:
        """Return the rows, or the first few."""
        most = min(len(self), most or len(self))
        return list(zip(*(text.split("\0", most)[:most] for text in self.packed), strict=True))

    def require_one_header(self, is_known: Callable[[str], bool], suspects: Any) -> None:
        """Refuse two tables joined with different headers, whose columns would be misread."""
        suspects = suspects[:1000]
        columns = (
            [self.column(k, suspects) for k in range(len(self.header))] if len(suspects) else []
        )
        for row, cells in zip(suspects, zip(*columns, strict=True), strict=False):
            differs = list(map(words, cells)) != list(map(words, self.header)) or row in self.excess
            if differs and sum(map(is_known, set(cells))) > 2:
                raise ValueError(f"line {self.lines[row]} is a second header, with other columns")

    def excess_cause(self, row: int) -> str:
        """Say what is wrong with a row that is longer than the header."""
        return (
            f"it runs past the header's {len(self.header)} columns with {self.excess[row]}; "
            f"a cell that holds {self.separator!r} needs quotes"
        )


def words(name: str) -> list[str]:
    """Split a name into lower-case words without accents, however it was typed."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    return re.findall(r"[^\W_]+|%", letters.casefold())


class _Layout(NamedTuple):
    known: int  # names in the header
    width: int
    encoding: str
    separator: str
    row: int


def read_table(
    path: str | os.PathLike[str],
    is_known: Callable[[str], bool],
    most_bytes: int,
    encoding: str | None = None,
) -> Table:
    """Read a table whose header is the first row with many names that `is_known` accepts.

    If it has only numbers and dates, its columns are named 1, 2, 3 and so on.
    """
    data = _read_bytes(path, most_bytes)
    encodings = _encodings(data, encoding)
    layouts = [layout for e in encodings for layout in _layouts(data[:_TOP_BYTES], e, is_known)]
    if not layouts:
        raise ValueError("the file is empty")
    # Of equals, max keeps the first. A space separates only where it alone reveals several names.
    others = [one for one in layouts if one.separator != " "]
    spaced = all(one.known < 2 for one in others)
    layouts = others + [one for one in layouts if one.separator == " " and one.known > 3 and spaced]
    layout = max(layouts, key=lambda one: (one.known, one.known or one.width))
    alike = (one for one in layouts if one[2:4] == layout[2:4])
    layout = next((one for one in alike if one.known > max(2, layout.known / 2)), layout)
    doubts = []
    if encoding is None and layout.encoding in _CODE_PAGES:
        doubts.append(
            f"the file is not UTF-8 and was read as {layout.encoding}; if its text comes out "
            "garbled, give its encoding (--encoding)"
        )
    rows = _rows(io.TextIOWrapper(io.BytesIO(data), layout.encoding, newline=""), layout.separator)
    above = [row for _, row in islice(rows, layout.row)]
    first, following = next(rows), list(islice(rows, 5))
    header = first[1]
    has_header = bool(layout.known) or sum(bool(re.search(r"\d", cell)) for cell in header) < 5
    if not has_header:
        header, following = [str(k + 1) for k in range(layout.width)], [first, *following]
    elif (
        layout.separator in " \t"
        and following
        and all(len(r) == len(header) + 1 and r[-1] for _, r in following)
    ):
        header = ["", *header]  # R gives its row names no title
    if len(header) > _MOST_COLUMNS:
        raise ValueError(f"the file has over {_MOST_COLUMNS:,} columns, the limit")
    return Table(
        header,
        has_header,
        *_gather(chain(following, rows), len(header)),
        above,
        layout.separator,
        doubts,
    )


def _read_bytes(path: str | os.PathLike[str], most_bytes: int) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the name of a file, not {path!r}")
    with open(path, "rb") as file:
        too_large = os.fstat(file.fileno()).st_size > most_bytes
        data = b"" if too_large else file.read(most_bytes + 1)  # a pipe has no size
    if too_large or len(data) > most_bytes:
        raise ValueError(f"the file is larger than the limit of {most_bytes // 2**20} MiB")
    for mark, kind in _NOT_TEXT.items():
        if data.startswith(mark):
            raise ValueError(f"the file is {kind}, not text; save it as CSV")
    return data


def _encodings(data: bytes, given: str | None) -> list[str]:
    """Return the encodings that can decode the data: one, unless it is in a legacy code page."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), given)
    if marked is None and data[:200].count(0) > len(data[:200]) / 4:
        marked = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        if len(re.findall("[\0-\x08]", data[:1000].decode(marked or "latin-1", "ignore"))) > 20:
            raise ValueError("the file is not text; save it as CSV")
        data.decode(marked or "utf-8")
        return [marked or "utf-8"]
    except LookupError:
        raise ValueError(f"encoding must be a known one, such as cp1250, not {given!r}") from None
    except UnicodeDecodeError as error:
        if marked:
            line = data[: error.start].count(b"\n") + 1
            raise ValueError(f"line {line} is not valid {marked}: {error.reason}") from None
    return [page for page in _CODE_PAGES if _decodes(data, page)]


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _layouts(top: bytes, encoding: str, is_known: Callable[[str], bool]) -> Iterator[_Layout]:
    text = top.decode(encoding, "ignore")
    for separator in _SEPARATORS:
        try:
            rows = islice(_rows(io.StringIO(text, newline=""), separator), _TOP_ROWS)
            for index, (_, row) in enumerate(rows):
                known = sum(map(is_known, set(row[:200])))
                yield _Layout(known, len(row), encoding, separator, index)
        except ValueError:  # a wrong separator, or the cut; a real fault is met again later
            yield _Layout(0, 0, encoding, separator, 0)


def _rows(text: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the cells of each row that is neither blank nor a comment."""
    reader = csv.reader(chain(text, [_END]), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith(_END):
                if row == [_END]:
                    return
                raise ValueError(f"line {line} opens a quote that is never closed")
            first = row[0].strip() if row else ""
            if (first and first[0] != "#") or "".join(row[1:]).strip():
                yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} has a huge cell or an unclosed quote: {error}") from None


def _gather(
    rows: Iterator[tuple[int, list[str]]], width: int
) -> tuple[list[str], Any, dict[int, list[str]]]:
    """Return the packed columns, the rows' lines and the excess, holding a few rows at a time."""
    pieces: list[list[str]] = [[] for _ in range(width)]
    lines, excess = array("q"), {}
    while chunk := list(islice(rows, 256)):
        for line, row in chunk:
            if len(row) != width:
                if "".join(row[width:]).strip():
                    excess[len(lines)] = row[width:]
                row[:] = row[:width] + [""] * (width - len(row))
            lines.append(line)
        for piece, cells in zip(pieces, zip(*(row for _, row in chunk), strict=True), strict=True):
            text = "\0".join(cells)
            if text.count("\0") >= len(cells):
                text = "\0".join(cell.replace("\0", "\ufffd") for cell in cells)
            piece.append(text)
        if len(lines) * width > _MOST_CELLS:
            raise ValueError(f"the file has over {_MOST_CELLS:,} cells, the limit")
    return ["\0".join(piece) for piece in pieces], np.array(lines), excess
