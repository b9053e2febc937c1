"""A table of text, whatever kind of file it came from."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

MOST_COLUMNS, MOST_CELLS = 10_000, 10**8
LONG = 2**18  # characters: beyond this, a plain file is worth the compiled short cuts
TOP_ROWS = 100  # the header is sought in this many
_UNTITLED = 16  # columns with no title that are kept at the right even if they are empty
_CELLS_A_BYTE, _FREE_CELLS = 20, 10**6  # short rows are padded no further

Rows = Iterator[tuple[int, list[str]]]  # each row's line, and its cells
IsKnown = Callable[[str], bool]  # whether a cell is a name that a header would hold


class FileError(ValueError):
    """A cause that we name ourselves, among the errors of another library's reader."""


class Limits(NamedTuple):
    """How large a table may be. The bytes are counted after unpacking."""

    bytes: int
    rows: int = MOST_CELLS

    def check_size(self, size: float, verb: str = "is") -> None:
        """Refuse a file that is, or unpacks to, too many bytes."""
        if size > self.bytes:
            raise FileError(f"the file {verb} larger than the limit of {self.bytes // 2**20} MiB")

    def check_shape(self, rows: int, columns: int) -> None:
        """Refuse too many rows, columns or cells."""
        for name, found, most in [
            ("rows", rows, self.rows),
            ("columns", columns, MOST_COLUMNS),
            ("cells", rows * columns, MOST_CELLS),
        ]:
            if found > most:
                raise FileError(f"the file has over {most:,} {name}, the limit")


@dataclass(frozen=True)
class Table:
    """The text of a table's cells, as they were written. Blank rows and comments are left out."""

    header: list[str]
    packed: list[str]  # each column's cells, joined by NUL; separate strings take far more room
    lines: Any  # the line of the file on which each row starts
    excess: dict[int, list[str]]  # by row, the cells that lie beyond the header
    has_header: bool = True
    above: list[list[str]] = field(default_factory=list)  # the rows before the header
    separator: str = ""  # none if the file is not text, so that its numbers have a point
    doubts: list[str] = field(default_factory=list)  # what had to be guessed
    typed: dict[int, list[Any]] = field(default_factory=dict)  # by line, the values, if kept
    formats: dict[int, list[str]] = field(default_factory=dict)  # and a workbook's number formats
    epoch_shift: int = 0  # days that a workbook's day numbers lag those of the usual, 1900 system

    @classmethod
    def of(cls, header: list[str], rows: Rows, limits: Limits, **more: Any) -> "Table":
        """Gather the rows, holding a few at a time."""
        limits.check_shape(0, len(header))
        titled = len(header) - next((k for k, c in enumerate(header[::-1]) if c.strip()), 0)
        pieces: list[list[str]] = [[] for _ in header[: titled + _UNTITLED]]
        lines, excess, size, given = array("q"), {}, 0, 0
        while chunk := list(islice(rows, 256)):
            before, width = len(lines), len(pieces)
            for line, row in chunk:
                given += len(row)
                if len(row) > width:
                    while row and not row[-1].strip() and len(row) > width:
                        row.pop()
                    if len(row) > len(header):
                        excess[len(lines)] = row[len(header) :]
                    width = max(width, min(len(row), len(header)))
                lines.append(line)
            limits.check_shape(len(lines), width)
            if len(lines) * width > _FREE_CELLS + _CELLS_A_BYTE * given:
                raise FileError(f"the file's rows are far shorter than its {width:,} columns")
            pieces += [["\0" * (before - 1)] * (before > 0) for _ in range(width - len(pieces))]
            size += _pack([row for _, row in chunk], pieces)
            limits.check_size(size - len(lines) * width, "unpacks to something")
        packed = ["\0".join(piece) for piece in pieces]
        return cls(header[: len(pieces)], packed, np.array(lines), excess, **more)

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int, rows: Any = None) -> list[str]:
        """Return a column's cells without surrounding spaces; or those of some ascending rows."""
        if rows is None or len(rows) == len(self):
            return list(map(str.strip, self.packed[index].split("\0")[: len(self)]))
        if len(rows) and 2 * rows[0] > len(self):  # split from the nearer end
            cells = self.packed[index].rsplit("\0", len(self) - rows[0])
            return [cells[k - len(self)].strip() for k in rows]
        cells = self.packed[index].split("\0", max(rows, default=-1) + 1)
        return [cells[k].strip() for k in rows]

    def rows(self, most: int | None = None) -> list[tuple[str, ...]]:
        """Return the rows, or the first few."""
        most = min(len(self), most or len(self))
        return list(zip(*(text.split("\0", most)[:most] for text in self.packed), strict=True))

    def require_one_header(self, is_known: IsKnown, suspects: Any) -> None:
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
        advice = f"; a cell that holds {self.separator!r} needs quotes" * bool(self.separator)
        beyond = listed(self.excess[row], 5)
        return f"it runs past the header's {len(self.header)} columns with {beyond}{advice}"


def _pack(rows: list[list[str]], pieces: list[list[str]]) -> int:
    """Add each column of these rows to its pieces, and return their length."""
    width = len(pieces)
    even = (row if len(row) == width else row[:width] + [""] * (width - len(row)) for row in rows)
    for piece, cells in zip(pieces, zip(*even, strict=True), strict=True):
        text = "\0".join(cells)
        if text.count("\0") >= len(cells):
            text = "\0".join(cell.replace("\0", "\ufffd") for cell in cells)
        piece.append(text)
    return sum(len(piece[-1]) for piece in pieces)


def is_filled(row: list[str]) -> bool:
    """Return whether a row is neither blank nor a comment."""
    first = row[0].strip() if row else ""
    return bool((first and first[0] != "#") or "".join(row[1:]).strip())


def names_in(row: list[str], is_known: IsKnown) -> int:
    """Return how many different known names a row holds."""
    return sum(map(is_known, set(row[:200])))


def header_among(counts: Sequence[int]) -> int:
    """Return the first row that has many known names, given how many each has."""
    most = max(counts)
    return next((k for k, n in enumerate(counts) if n > max(2, most / 2)), counts.index(most))


def is_header(row: list[str], known: int) -> bool:
    """Return whether a row has known names, or else too few numbers to be a bar."""
    return bool(known) or sum(bool(re.search(r"\d", cell)) for cell in row) < 5


def numbered(width: int) -> list[str]:
    """Return the names of the columns of a table that has no header."""
    return [str(k + 1) for k in range(width)]


def place_of(title: object, header: Sequence[str], option: str = "columns") -> int:
    """Return the place of a column that the user named, or numbered from 1."""
    titles = [name.strip() for name in header]
    for spelling in str.strip, words:
        if (wanted := spelling(str(title))) and wanted in (found := list(map(spelling, titles))):
            return found.index(wanted)
    if re.fullmatch("[0-9]{1,9}", str(title)) and 0 < int(str(title)) <= len(header):
        return int(str(title)) - 1
    raise ValueError(f"{option} names {title!r}, but the columns are {listed(header)}")


def listed(names: Iterable[str], most: int = 30) -> str:
    """Quote the start of the first few names."""
    first = [repr(name.strip()[:40]) for name in islice(names, most + 1)]
    return ", ".join(first[:most]) + ", ..." * (len(first) > most)


def words(name: str) -> list[str]:
    """Split the start of a name into lower-case words without accents, however it was typed."""
    return list(_words(name[:200]))


@lru_cache(maxsize=1024)  # a header's titles are split many times
def _words(name: str) -> tuple[str, ...]:
    plain = unicodedata.normalize("NFKD", name)
    letters = "".join(c for c in plain if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+|%", letters.casefold()))
