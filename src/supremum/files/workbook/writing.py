"""Rows as a workbook."""

import io
import re
from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any

from supremum.files.table import FileError
from supremum.files.values import optional, text_of

_LONGEST_TEXT = 32_767  # Excel's own limit


def workbook_bytes(rows: Sequence[Sequence[Any]]) -> bytes:
    """Return a workbook of one sheet, in which text stays text."""
    openpyxl = optional("openpyxl", "workbooks")
    prepared = [[_storable(value) for value in row] for row in rows]
    book, out = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("supremum")
    for row in prepared:
        cells = [openpyxl.cell.WriteOnlyCell(sheet, value) for value in row]
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
        sheet.append(cells)
    book.save(out)
    return out.getvalue()


def _storable(value: Any) -> Any:
    if isinstance(value, int | float) and abs(value) < 1e15:  # beyond, Excel would drop digits
        return value
    if isinstance(value, date | datetime | time) and getattr(value, "tzinfo", None) is None:
        return value
    if len(text := text_of(value)) > _LONGEST_TEXT:
        raise FileError(f"a workbook's cell holds at most {_LONGEST_TEXT:,} characters; write CSV")
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "\ufffd", text) or None
