"""Finds the table in a text file: its encoding, its separator and its header."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from supremum.files.table import (
    LONG,
    TOP_ROWS,
    IsKnown,
    Limits,
    Rows,
    Table,
    header_among,
    is_filled,
    is_header,
    names_in,
    numbered,
)

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "gbk", "cp932", "latin-1")
_SEPARATORS = ",;\t| "
_DATUM = re.compile(r"(?!0$)\W*\d[\d\WTZ]*")  # a price or a date; pandas titles a series 0
_TOP_BYTES = 2**17  # the header is sought in this much
_END = "\x04"  # a last line of our own, which an unclosed quote swallows


class _Layout(NamedTuple):
    known: int  # names in the header
    width: int
    encoding: str
    separator: str
    row: int


def read_text(data: bytes, is_known: IsKnown, limits: Limits, encoding: str | None) -> Table:
    """Read a table whose header is the first row with many names that `is_known` accepts."""
    layout, doubts = _best_layout(data, is_known, encoding), []
    if encoding is None and layout.encoding in _CODE_PAGES:
        doubts.append(
            f"the file is not UTF-8 and was read as {layout.encoding}; if its text comes out "
            "garbled, give its encoding (--encoding)"
        )
    # The csv module has one limit on a cell for the whole process, and a list of dates passes it.
    csv.field_size_limit(max(csv.field_size_limit(), len(data) + 1))
    rows = _rows(io.TextIOWrapper(io.BytesIO(data), layout.encoding, newline=""), layout.separator)
    above = [row for _, row in islice(rows, layout.row)]
    if not (top := list(islice(rows, 6))):
        raise ValueError("the file is empty")
    header, following = top[0][1], top[1:]
    is_short_bar = not layout.known and all(map(_DATUM.fullmatch, header))
    if not (has_header := is_header(header, layout.known) and not is_short_bar):
        header, following = numbered(max(layout.width, len(header))), top
    elif (
        layout.separator in " \t"
        and following
        and all(len(r) == len(header) + 1 and r[-1] for _, r in following)
    ):
        header = ["", *header]  # R gives its row names no title
    found = {"has_header": has_header, "separator": layout.separator, "doubts": doubts}
    if (
        len(data) > LONG
        and has_header
        and top[0][0] == 1
        and (table := _plain(data, header, layout, limits))
    ):
        return table
    return Table.of(header, chain(following, rows), limits, above=above, **found)


def _plain(data: bytes, header: list[str], layout: _Layout, limits: Limits) -> Table | None:
    """Return the table under a first line of titles, if no row needs care."""
    from supremum.files.plain import columns_of  # numba is slow to import

    first, _, body = data.partition(b"\n")
    is_plain = layout.encoding in ("utf-8", "utf-8-sig") and layout.separator != " "
    if not (is_plain and header[-1].strip()) or b'"' in first or b"\r" in first[:-1]:
        return None
    limits.check_shape(0, len(header))
    if (packed := columns_of(body, layout.separator, len(header))) is None:
        return None
    limits.check_shape(rows := packed[0].count("\0") + 1, len(header))
    return Table(header, packed, np.arange(rows) + 2, {}, separator=layout.separator)


def _best_layout(data: bytes, is_known: IsKnown, encoding: str | None) -> _Layout:
    encodings = _encodings(data, encoding)
    layouts = [layout for e in encodings for layout in _layouts(data[:_TOP_BYTES], e, is_known)]
    # Of equals, max keeps the first. A space separates only where it alone reveals several names.
    others = [one for one in layouts if one.separator != " "]
    spaced = all(one.known < 2 for one in others)
    layouts = others + [one for one in layouts if one.separator == " " and one.known > 3 and spaced]
    if not layouts:
        raise ValueError("the file is empty")
    layout = max(layouts, key=lambda one: (one.known, one.known or one.width))
    alike = [one for one in layouts if one[2:4] == layout[2:4]]
    layout = alike[header_among([one.known for one in alike])] if layout.known else layout
    # Under a single title, a comma separates nothing and may be a decimal mark.
    return layout._replace(separator="\t") if layout.known and layout.width == 1 else layout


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


def _layouts(top: bytes, encoding: str, is_known: IsKnown) -> Iterator[_Layout]:
    text = top.decode(encoding, "ignore")
    for separator in _SEPARATORS:
        try:
            rows = islice(_rows(io.StringIO(text, newline=""), separator), TOP_ROWS)
            for index, (_, row) in enumerate(rows):
                yield _Layout(names_in(row, is_known), len(row), encoding, separator, index)
        except ValueError:  # a wrong separator, or the cut; a real fault is met again later
            yield _Layout(0, 0, encoding, separator, 0)


def _rows(text: Iterable[str], separator: str) -> Rows:
    """Yield the line number and the cells of each row that is neither blank nor a comment."""
    reader = csv.reader(chain(text, [_END]), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row and row[-1].endswith(_END):
                if row == [_END]:
                    return
                raise ValueError(f"line {line} opens a quote that is never closed")
            if is_filled(row):
                yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} cannot be read: {error}") from None
