"""Numbers as people type them: either decimal mark, grouped thousands, currency signs, percents.

A cell is judged by its shape, with every digit written as 9. A column of a million cells has only
a few shapes, so each is worked out once.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

NINES = bytes.maketrans(b"012345678", b"9" * 9)
_LEADING_ZERO = re.compile(r"0(?=[.,]\d)(?<![\d.,]0)")  # 0.250 cannot be two hundred and fifty
_CURRENCY = r"(?:[A-Z]{0,2}[$¢£¥₹₩₽€¤]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|PLN|INR|zł|kr\.?|Kč|円|元)"
_PARTS = re.compile(
    rf"(?P<sign>[-+]?) ?(?:{_CURRENCY} ?)?(?P<inner>-?)(?P<digits>[.,]9+|9(?:[9.,' ]*9)?[.,]?)"
    rf"(?P<power>[eE][-+]?9+)? ?(?:(?P<percent>%)|{_CURRENCY})?"
)
_PLAIN = re.compile(r"[-+]?9*\.?9*([eE][-+]?9+)?")
_LONGEST = 400  # characters of a number
_SAMPLE = 20_000  # cells of a column, among which to look for the decimal mark
_MISSING = {"", "-", "--", "\u2013", "\u2014", "n/a", "na", "none", "null"}


def is_money(cell: str) -> bool:
    """Return whether a cell bears a currency's sign."""
    return bool(re.search(_CURRENCY, cell))


def is_missing(cell: str) -> bool:
    """Return whether a cell says that it has no value."""
    return cell.casefold() in _MISSING


def _plain_and_shapes(cells: list[str]) -> tuple[list[str], list[str]]:
    """Return the cells with ordinary digits, spaces and signs, and their shapes."""
    text = "\0".join(cells)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u2019", "'")
        cells = text.split("\0")
    shapes = _LEADING_ZERO.sub("", text).encode().translate(NINES).decode()
    return cells, shapes.split("\0")[: len(cells)]


def _possible_marks(shape: str) -> str:
    """Return the decimal marks under which a shape is a number."""
    parts = len(shape) <= _LONGEST and _PARTS.fullmatch(shape)
    if not parts or (parts["sign"] and parts["inner"]):
        return ""
    grouped = r"(9*|9{{1,3}}(?P<by>[{0}' ])(9{{2,3}}(?P=by))*999)([{1}]9*)?"
    marks = (".", ","), (",", ".")
    return "".join(m for m, by in marks if re.fullmatch(grouped.format(by, m), parts["digits"]))


@lru_cache(maxsize=4096)
def _reader(shape: str, preferred: str) -> Callable[[str], float] | str:
    """Return a function that reads the cells of this shape, or else what is wrong with them."""
    marks = _possible_marks(shape)
    if not (parts := marks and _PARTS.fullmatch(shape)):
        return "is not a number"
    if len(marks) > 1 and not preferred and re.search("[.,]", parts["digits"]):
        return "may or may not be in thousands; give the decimal mark (--decimal)"
    mark = preferred if preferred and preferred in marks else marks[0]
    if mark == "." and _PLAIN.fullmatch(shape):
        return float
    # Counted from the end, since the shape may have lost a leading zero.
    start, stop = parts.start("digits") - len(shape), parts.end("digits") - len(shape)
    stop += len(parts["power"] or "")
    scale = (-1 if "-" in parts["sign"] + parts["inner"] else 1) * (100 if parts["percent"] else 1)
    by, number = parts["digits"].replace("9", "").replace(mark, "")[:1], slice(start, stop or None)
    return lambda cell: float(cell[number].replace(by, "").replace(",", ".")) / scale


@dataclass(frozen=True)
class Numbers:
    """A file's way of writing numbers. Its decimal mark settles cells such as 1,250."""

    mark: str

    @classmethod
    def of(cls, columns: Iterable[list[str]], separator: str, given: str | None) -> "Numbers":
        """Take the mark that is given, or else the one that the other cells agree on."""
        if given is not None:
            if given not in (".", ","):
                raise ValueError(f"decimal must be '.' or ',', not {given!r}")
            return cls(given)
        if not separator:
            return cls(".")
        samples = (cells[:: 1 + len(cells) // _SAMPLE] for cells in columns)
        shapes = {shape for cells in samples for shape in _plain_and_shapes(cells)[1]}
        certain = {marks for marks in map(_possible_marks, shapes) if len(marks) == 1}
        if not certain and separator != ";" and not any("," in shape for shape in shapes):
            return cls(".")
        if separator == "," and any("." in shape for shape in shapes):
            certain.add(".")  # one quoted "4,5" does not turn this file's 1.085 into thousands
        return cls(certain.pop() if len(certain) == 1 else "")

    def takes_as_thousands(self, cell: str) -> bool:
        """Return whether only the file's mark makes this cell a whole number, as in 1,250."""
        if cell.isascii() and self.mark and ",."[self.mark == ","] not in cell:
            return False
        (shape,) = _plain_and_shapes([cell])[1]
        return len(_possible_marks(shape)) > 1 and bool(set(".,") - {self.mark} & set(shape))

    def read(self, cell: str) -> float:
        """Return a cell's finite value, or raise an error that says why it has none."""
        (plain,), (shape,) = _plain_and_shapes([cell])
        reader = _reader(shape, self.mark)
        if isinstance(reader, str):
            raise ValueError(f"{cell[:40]!r} {reader}")
        if math.isinf(value := reader(plain)):
            raise ValueError(f"{cell[:40]!r} is too large")
        return value

    def read_all(self, cells: list[str]) -> np.ndarray:
        """Return the cells' values, with NaN wherever `read` would fail."""
        cells, shapes = _plain_and_shapes(cells)
        found = {shape: _reader(shape, self.mark) for shape in set(shapes)}
        readers = {s: (lambda _: math.nan) if isinstance(r, str) else r for s, r in found.items()}
        values = np.array([readers[s](c) for s, c in zip(shapes, cells, strict=True)], dtype=float)
        return np.where(np.isinf(values), np.nan, values)
