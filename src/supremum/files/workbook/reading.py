"""A workbook's sheet as a table."""

import io
import threading
import warnings
import zipfile
from collections.abc import Iterator
from datetime import time, timedelta
from itertools import chain, islice
from typing import Any, NamedTuple

from supremum.files.table import (
    MOST_CELLS,
    TOP_ROWS,
    FileError,
    IsKnown,
    Limits,
    Rows,
    Table,
    header_among,
    is_filled,
    is_header,
    listed,
    names_in,
    numbered,
    place_of,
)
from supremum.files.values import optional
from supremum.files.workbook.archive import Archive, Layout, Ranges
from supremum.files.workbook.number_formats import text_in
from supremum.files.workbook.writing import EPOCH_SHIFT_1904

_LAST_ROW = 2**20  # Excel's own limit
_one_reader = threading.Lock()  # two threads in `catch_warnings` would restore the wrong filters


class _Cell(NamedTuple):
    value: Any
    number_format: str = "General"


_EMPTY = _Cell(None)
_UNCALCULATED = _Cell("uncalculated formula")  # its own text might pass for a date
_ZEROS = 0, time(0), timedelta(0)  # as openpyxl gives them under each kind of format
Cells = Iterator[list[_Cell]]  # every row, from the first


def read_workbook(
    data: bytes, is_known: IsKnown, limits: Limits, sheet: str | int | None, typed: bool
) -> Table:
    """Read the sheet that is named, or else the only one that has a known header."""
    openpyxl = optional("openpyxl", "workbooks")
    with zipfile.ZipFile(io.BytesIO(data)) as parts, _one_reader, warnings.catch_warnings():
        # It warns of the styles and extensions that it drops.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        limits.check_size(sum(part.file_size for part in parts.infolist()), "unpacks to something")
        archive = Archive(parts)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        chosen = _chosen(book.worksheets, sheet, is_known)
        layout, cells = archive.layout(chosen.title), _cells(chosen)
        if layout.has_formulas:
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[chosen.title]
            cells = _calculated(chosen, formulas, layout.arrays, archive.is_uncalculated)
        kept: dict[int, list[_Cell]] = {}
        rows = _rows(_unmerged(cells, layout.merged), kept if typed else None)
        if not (top := list(islice(rows, TOP_ROWS))):
            raise FileError(f"the sheet {chosen.title!r} is empty")
        counts = [names_in(row, is_known) for _, row in top]
        widths = [len(row) for _, row in top]
        first = header_among(counts) if any(counts) else widths.index(max(widths))
        has_header = is_header(top[first][1], counts[first])
        header = top[first][1] + [""] * (max(widths) - widths[first])
        table = Table.of(
            header if has_header else numbered(len(header)),
            chain(top[first + has_header :], rows),
            limits,
            has_header=has_header,
            above=[row for _, row in top[:first]],
            epoch_shift=EPOCH_SHIFT_1904 * (book.epoch.year == 1904),
        )
    for line, row in kept.items():
        table.typed[line], table.formats[line] = map(list, zip(*row, strict=True))
    if archive.may_be_stale and layout.has_formulas:
        table.doubts.append("the workbook was saved without calculating, so formulas may be stale")
    if typed:
        table.doubts.extend(_unseen(table, layout, is_known))
    return table


def _chosen(sheets: list[Any], wanted: str | int | None, is_known: IsKnown) -> Any:
    if not sheets:
        raise FileError("the workbook has no sheet of cells")
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        try:
            return sheets[place_of(wanted, titles)]
        except ValueError:
            raise FileError(f"sheet {wanted!r} is not one of {listed(titles)}") from None
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(shown) > 1:
        tops = (islice(_rows(_cells(sheet)), TOP_ROWS) for sheet in shown)
        fit = [any(names_in(row, is_known) > 2 for _, row in top) for top in tops]
        shown = [sheet for sheet, fits in zip(shown, fit, strict=True) if fits] or shown
    if len(shown) != 1:
        found = listed(sheet.title for sheet in shown)
        raise FileError(f"the workbook has the sheets {found}; choose one (--sheet)")
    return shown[0]


def _unseen(table: Table, layout: Layout, is_known: IsKnown) -> Iterator[str]:
    """Say where the sheet that is read differs from the one that its owner sees."""
    if lines := sorted(set(layout.hidden_rows).intersection(table.lines.tolist())):
        yield f"hidden rows are read like the others: {len(lines):,}, from line {lines[0]}"
    if lines := [line for line, row in table.typed.items() if _UNCALCULATED.value in row]:
        yield (
            f"formulas have no saved result, from line {lines[0]}; recalculate the workbook in a "
            "spreadsheet, and save it"
        )
    known = [(k, title) for k, title in enumerate(table.header) if is_known(title)][:200]
    if titles := [title for k, title in known if any(k in span for span in layout.hidden_columns)]:
        yield f"hidden columns are read like the others: {listed(titles)}"
    if units := [form for form in layout.conditional_formats if text_in(1, form) != "1"]:
        yield f"a unit that only conditional formatting shows is not read: {listed(units)}"


def _stored(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # writers often state them wrongly
    return sheet.iter_rows()


def _cell(stored: Any) -> _Cell:
    return _EMPTY if stored.value is None else _Cell(stored.value, stored.number_format)


def _cells(sheet: Any) -> Cells:
    return (list(map(_cell, row)) for row in _stored(sheet))


def _calculated(sheet: Any, formulas: Any, arrays: Ranges, is_uncalculated: bool) -> Cells:
    """Yield the cells, marking each formula that has no result.

    A program that cannot calculate saves nothing, or else a zero and a request to calculate.
    """
    spans = _Spans(arrays)
    for line, (stored, written) in enumerate(
        zip(_stored(sheet), _stored(formulas), strict=True), 1
    ):
        row = list(map(_cell, stored))
        for k in (k for k, cell in enumerate(written) if cell.data_type == "f"):
            is_absent = row[k].value is None and stored[k].data_type == "n"  # and is not ""
            if is_absent or (is_uncalculated and row[k].value in _ZEROS):
                row[k] = _UNCALCULATED
        spanned = spans.in_row(line, row)
        yield _overlaid(row, {k: cell for k, cell in spanned.items() if cell is _UNCALCULATED})


def _unmerged(cells: Cells, merged: Ranges) -> Cells:
    """Yield the cells, with a merged one in every place that it spans."""
    spans = _Spans(merged)
    for line, row in enumerate(cells, 1):
        spanned = spans.in_row(line, row)
        yield _overlaid(row, spanned) if any(cell is not _EMPTY for cell in row) else row


class _Spans:
    """Follows ranges of cells down a sheet."""

    def __init__(self, ranges: Ranges) -> None:
        self._ranges, self._seen = ranges, 0
        self._open: dict[int, tuple[int, _Cell]] = {}  # by column, the last row and the first cell

    def in_row(self, line: int, row: list[_Cell]) -> dict[int, _Cell]:
        """Return, by column, the first cell of each range that covers the next row."""
        self._open = {k: span for k, span in self._open.items() if span[0] >= line}
        for left, (last, right) in self._ranges.get(line, {}).items():
            if left < len(row):
                self._seen += max(right - left, 0)
                _check_extent(line, self._seen)
                self._open |= dict.fromkeys(range(left, right), (last, row[left]))
        self._seen += len(self._open)
        _check_extent(line, self._seen)
        return {k: cell for k, (_, cell) in self._open.items()}


def _overlaid(row: list[_Cell], cells: dict[int, _Cell]) -> list[_Cell]:
    row += [_EMPTY] * (max(cells, default=-1) + 1 - len(row))
    for k, cell in cells.items():
        row[k] = cell
    return row


def _check_extent(line: int, cells: int) -> None:
    if line > _LAST_ROW or cells > MOST_CELLS:
        raise FileError(f"the sheet has over {_LAST_ROW:,} rows or {MOST_CELLS:,} cells")


def _rows(cells: Cells, kept: dict[int, list[_Cell]] | None = None) -> Rows:
    """Yield each row's text. If the cells are to be `kept`, the text has their units."""
    seen = 0
    for line, row in enumerate(cells, 1):
        _check_extent(line, seen := seen + len(row))
        while row and row[-1] is _EMPTY:
            row.pop()
        if is_filled(texts := [text_in(*cell, with_units=kept is not None) for cell in row]):
            if kept is not None:
                kept[line] = row
            yield line, texts
