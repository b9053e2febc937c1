"""Rows at either end of a table of bars that sum up the others."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.files.table import Table, words

_END_ROWS, _MOST_COLUMNS = 8, 20  # in which they are sought
_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|sum|summe|gesamt|totale|итого|合计|合計|average|avg|mean|median|"
    r"max|min|maximum|minimum|highest|lowest)( \w+)?"
)


def is_label(cell: str) -> bool:
    """Return whether a cell says "Total", "Average" or the like."""
    return bool(_TOTAL.fullmatch(" ".join(words(cell))))


def totals(table: Table, rows: Any, places: Collection[int], prices: Array) -> Any:
    """Return those of the rows that have such a label and no date, or that hold the sums."""
    ends = np.unique([*rows[:_END_ROWS], *rows[-_END_ROWS:]]).astype(int)
    others = [k for k in range(min(len(table.header), _MOST_COLUMNS)) if k not in places]
    halves = np.nansum(prices[1:].take(rows, axis=1).clip(-1e200, 1e200), axis=1) / 2
    found = []
    near, far = np.split(ends, [_END_ROWS])  # apart, so that the middle is not split into cells
    columns = (table.column(k, near) + table.column(k, far) for k in others)
    for row, *cells in zip(ends, *columns, strict=True):
        texts = [cell for cell in cells if re.search(r"[^\W\d_]", cell)]
        is_dated = any(re.match(r"\d{1,4}[-/.]\w{1,9}[-/.]\d", cell) for cell in cells)
        is_labelled = len(texts) == 1 and is_label(texts[0]) and not is_dated
        is_sum = row == rows[-1] and rows.size > 3 and np.allclose(prices[1:, row], halves, 1e-6, 0)
        if (is_labelled or is_sum) and not np.isnan(prices[:, row]).all():
            found.append(row)
    return np.array(found if len(found) < ends.size else [], int)
