"""The numbers in a table's columns of prices: their decimal mark, and the cells that have none."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.columns import PRICES
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import LONG, Table

# The marks that pandas takes for a missing value, a terminal's reasons for one, and FRED's point.
_NO_PRICE = re.compile(r"#n/?a\b.*|<na>|-?nan|-?1\.#(ind|qnan)|\.", re.I)
# Before 3.1, pandas rounds a long decimal correctly only if it is asked to.
_IS_EXACT = [int(part) for part in pd.__version__.split(".")[:2]] >= [3, 1]
_EXACTLY: dict[str, Any] = {} if _IS_EXACT else {"float_precision": "round_trip"}


def says_no_price(cell: str) -> bool:
    """Return whether a cell marks its price as missing."""
    return is_missing(cell) or bool(_NO_PRICE.fullmatch(cell))


def readings(table: Table, places: dict[str, int], decimal: str | None) -> list[tuple[str, Array]]:
    """Return each decimal mark that the table allows, with its rows of O, H, L and C.

    The likeliest comes first. A role with no column is NaN.
    """

    def stacked(found: list[Any]) -> Array:
        by_role = dict(zip(places, found, strict=True))
        return np.array([by_role.get(role, np.full(len(table), np.nan)) for role in PRICES])

    def under(mark: str) -> Array:
        return stacked([Numbers(mark).read_all(table.column(k)) for k in places.values()])

    packed = [table.packed[k] for k in places.values()]
    if decimal in (None, ".") and table.separator in (",", "") and sum(map(len, packed)) >= LONG:
        bare = list(map(bare_decimals, packed))
        if all(values is not None for values in bare):
            return [(".", stacked(bare))]
    mark = Numbers.of(map(table.column, places.values()), table.separator, decimal).mark
    has_commas = any("," in cells for cells in packed)
    if table.separator:
        marks = mark or (",." if has_commas and table.separator != "," else ".,")
        return [(each, under(each)) for each in marks]
    if decimal == "." or not (has_commas or decimal):
        return [(".", under("."))]
    # In a workbook or Parquet, a cell with a comma is text. One without may be text too, or a
    # true number, whose point is never a separator of thousands.
    point, comma = under("."), under(",")
    is_text = stacked([["," in cell for cell in table.column(k)] for k in places.values()]) == 1
    with_commas = [(",", comma), (",", np.where(is_text, comma, point))]
    return with_commas if decimal else [(".", point), *with_commas[::-1]]


def steadiest(found: list[tuple[str, Array]], rows: Any) -> tuple[Array, list[str]]:
    """Return the prices that move least along these rows, and a note if there was a choice.

    A wrong mark moves a price a thousandfold. If it is a tie, only the prices' unit is at stake.
    """
    first = found[0][1]
    if all(np.array_equal(prices, first, equal_nan=True) for _, prices in found[1:]):
        return first, []

    def travel(prices: Array) -> float:
        bars = prices[:, rows].T
        return round(float(np.abs(np.diff(np.log(bars[bars > 0]))).sum()), 6)

    mark, prices = min(found, key=lambda reading: travel(reading[1]))
    return prices, [f"the decimal mark was taken to be {mark!r} (--decimal)"]


def bare_decimals(packed: str) -> Array | None:
    """Return cells that are joined by NUL as numbers, if each is empty or a decimal with a point.

    It is a short cut for long columns, through pandas' parser.
    """
    text = packed.encode()
    if text.translate(None, b"0123456789.-\0"):
        return None
    lines = io.BytesIO(b"price\n" + text.replace(b"\0", b"\n") + b"\n")
    try:
        values = pd.read_csv(lines, dtype=float, skip_blank_lines=False, **_EXACTLY).price
    except ValueError:
        return None
    return None if np.isinf(values).any() else values.to_numpy()


def unreadable(table: Table, rows: Any, places: dict[str, int], prices: Array) -> dict[int, str]:
    """Return why some of the rows' prices cannot be read, unless they are only missing."""
    causes = {}
    for role, place in places.items():
        gaps = np.flatnonzero(np.isnan(prices[PRICES.index(role)]))
        cells = table.column(place, rows[gaps]) if gaps.size else []
        for k, cell in zip(gaps.tolist(), cells, strict=True):
            if not says_no_price(cell):
                try:
                    Numbers(".").read(cell)  # what one mark cannot read, nor can the other
                except ValueError as error:
                    causes[k] = f"the {role} {error}"
    if len(places) > 1:  # a row that only notes a dividend or a split has one cell of text
        faulty = sorted(causes)
        cells_by_row = zip(*(table.column(k, rows[faulty]) for k in places.values()), strict=True)
        filled = (sum(map(bool, row)) for row in cells_by_row)
        causes = {k: causes[k] for k, n in zip(faulty, filled, strict=True) if n > 1}
    too_long = np.flatnonzero(np.isin(rows, [*table.excess])).tolist()
    return causes | {k: table.excess_cause(rows[k]) for k in too_long}
