"""A workbook's sheet as a table."""

import io
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain, islice, repeat
from typing import Any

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
from supremum.files.values import optional, text_of
from supremum.files.workbook.archive import Merged, merged_cells, sheet_path
from supremum.files.workbook.number_formats import value_of

_LAST_ROW = 2**20  # Excel's own limit
_FORMULA = re.compile(rb"<(?:\w{1,20}:)?f[ >/]")
_one_reader = threading.Lock()  # two threads in `catch_warnings` would restore the wrong filters


def read_workbook(
    data: bytes, is_known: IsKnown, limits: Limits, sheet: str | int | None, typed: bool
) -> Table:
    """Read the sheet that is named, or else the only one that has a known header."""
    openpyxl = optional("openpyxl", "workbooks")
    with zipfile.ZipFile(io.BytesIO(data)) as archive, _one_reader, warnings.catch_warnings():
        # It warns of the styles and extensions that it drops.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        limits.check_size(
            sum(part.file_size for part in archive.infolist()), "unpacks to something"
        )
        if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
            raise FileError("the file is a zip archive but no .xlsx workbook; save it as one")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        chosen = _chosen(book.worksheets, sheet, is_known)
        source = archive.read(sheet_path(archive, chosen.title))
        formulas = None
        if _FORMULA.search(source):
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)[chosen.title]
        values: dict[int, list[Any]] = {}
        rows = _rows(chosen, formulas, merged_cells(source), values if typed else None)
        if not (top := list(islice(rows, TOP_ROWS))):
            raise FileError(f"the sheet {chosen.title!r} is empty")
        counts = [names_in(row, is_known) for _, row in top]
        widths = [len(row) for _, row in top]
        first = header_among(counts) if any(counts) else widths.index(max(widths))
        has_header = is_header(top[first][1], counts[first])
        header = top[first][1] + [""] * (max(widths) - widths[first])
        return Table.of(
            header if has_header else numbered(len(header)),
            chain(top[first + has_header :], rows),
            limits,
            has_header=has_header,
            above=[row for _, row in top[:first]],
            typed=values,
        )


def _chosen(sheets: list[Any], wanted: str | int | None, is_known: IsKnown) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        try:
            return sheets[place_of(wanted, titles)]
        except ValueError:
            raise FileError(f"sheet {wanted!r} is not one of {listed(titles)}") from None
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(shown) > 1:
        tops = (islice(_rows(sheet), TOP_ROWS) for sheet in shown)
        fit = [any(names_in(row, is_known) > 2 for _, row in top) for top in tops]
        shown = [sheet for sheet, fits in zip(shown, fit, strict=True) if fits] or shown
    if len(shown) != 1:
        found = listed(sheet.title for sheet in shown)
        raise FileError(f"the workbook has the sheets {found}; choose one (--sheet)")
    return shown[0]


def _rows(
    sheet: Any,
    formulas: Any = None,
    merged: Merged | None = None,
    typed: dict[int, list[Any]] | None = None,
) -> Rows:
    """Yield each row's text. A merged cell holds for all that it spans."""
    spanning: dict[int, tuple[int, Any]] = {}
    seen = 0
    pairs = zip(_cells(sheet), _cells(formulas) if formulas else repeat(()), strict=False)
    for line, (cells, written) in enumerate(pairs, 1):
        values = [value_of(cell) for cell in cells]
        for k, cell in enumerate(written):
            # A formula that was never calculated must not pass for an empty cell.
            if cell.data_type == "f" and values[k] is None and cells[k].data_type == "n":
                values[k] = cell.value if isinstance(cell.value, str) else "=an array formula"
        spanning = {k: span for k, span in spanning.items() if span[0] >= line}
        for left, (last, right) in (merged or {}).get(line, {}).items():
            if left < len(values) and (seen := seen + right - left) <= MOST_CELLS:
                spanning |= dict.fromkeys(range(left, right), (last, values[left]))
        for k, (_, value) in spanning.items() if any(v is not None for v in values) else ():
            values += [None] * (k + 1 - len(values))
            values[k] = value
        seen += len(values) + len(spanning)
        if line > _LAST_ROW or seen > MOST_CELLS:
            raise FileError(f"the sheet has over {_LAST_ROW:,} rows or {MOST_CELLS:,} cells")
        while values and values[-1] is None:
            values.pop()
        if is_filled(row := list(map(text_of, values))):
            if typed is not None:
                typed[line] = values
            yield line, row


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # writers often state them wrongly
    return sheet.iter_rows()
