"""Rows as a workbook."""

import io
import math
import re
from collections.abc import Sequence
from datetime import date, time
from decimal import Decimal
from typing import Any

from supremum.files.table import FileError
from supremum.files.values import Formatted, optional, text_of

EPOCH_SHIFT_1904 = 1462  # days from the start of the 1900 date system to that of the 1904 one
_LONGEST_TEXT, _MOST_DIGITS = 32_767, 15  # Excel's own limits


def workbook_bytes(rows: Sequence[Sequence[Any]]) -> bytes:
    """Return a workbook of one sheet. Text stays text, and a `Formatted` cell stays as it was."""
    openpyxl = optional("openpyxl", "workbooks")
    prepared = [[_storable(value) for value in row] for row in rows]  # it may refuse a cell
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    if any(isinstance(cell, Formatted) and cell.epoch_shift for row in rows for cell in row):
        book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904  # or day numbers would move
    sheet = book.create_sheet("supremum")

    def cell_of(value: Any, given: Any) -> Any:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        cell = openpyxl.cell.WriteOnlyCell(sheet, text_of(value) if is_number else value)
        if is_number:
            cell.data_type = "n"  # in our digits, since openpyxl would round to 16
        elif isinstance(value, str):
            cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
        if isinstance(given, Formatted) and given.number_format != "General":
            cell.number_format = given.number_format
        return cell

    for values, row in zip(prepared, rows, strict=True):
        sheet.append(list(map(cell_of, values, row)))
    book.save(out)
    return out.getvalue()


def _storable(value: Any) -> Any:
    """Return a value that a cell can hold. What Excel would alter becomes text."""
    if isinstance(value, Formatted) and not isinstance(value := value.value, str | float):
        return value
    if isinstance(value, bool) or (isinstance(value, float) and math.isfinite(value)):
        return value
    is_naive = isinstance(value, date | time) and getattr(value, "tzinfo", None) is None
    if is_naive and getattr(value, "year", 1900) >= 1900:
        return value
    text = text_of(value)
    is_exact = isinstance(value, int | Decimal) and re.fullmatch(r"-?[\d.]+", text)
    if is_exact and len(text.replace(".", "").lstrip("-0")) <= _MOST_DIGITS:
        return float(text)
    if len(text) > _LONGEST_TEXT:
        raise FileError(f"a workbook's cell holds at most {_LONGEST_TEXT:,} characters; write CSV")
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", text) or None
