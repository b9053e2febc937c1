"""Finds the rows that differ only in their numbers, and restates them as arrays."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from supremum.contracts import Contract
from supremum.files.numbers import is_missing
from supremum.models import Model
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.rows.unit_warnings import unit_checks
from supremum.sheets.sheet import Row, Sheet
from supremum.sheets.units import currency_in, require_one_unit_of_money
from supremum.terms import NUMERIC, Unit

_FEWEST = 3  # rows; fewer are quicker one by one

Columns = dict[str, list[str]]


class Group(NamedTuple):
    """Some rows as one contract and one model, and the doubts that apply to them all."""

    rows: list[int]
    contract: Contract
    model: Model
    doubts: list[str]


def groups_of(sheet: Sheet) -> Iterator[Group]:
    """Yield the groups. A row with an error or a warning of its own is left out of them."""
    columns = {name: sheet.table.column(k) for name, k in sheet.places.items()}
    columns = {name: cells for name, cells in columns.items() if len(set(cells)) > 1}
    forms = [_form(cells) if COLUMNS[n].unit in NUMERIC else cells for n, cells in columns.items()]
    whole = [index for index in range(len(sheet.table)) if index not in sheet.table.excess]
    for alike in _split(whole, forms):
        with suppress(ArithmeticError, ValueError):
            free = _free_terms(sheet.read(alike[0]), columns)
            for rows in _split(alike, (columns[name] for name in columns.keys() - free)):
                with suppress(ArithmeticError, ValueError):
                    yield from _group(sheet, rows, {name: columns[name] for name in free})


def _form(cells: list[str]) -> list[str]:
    """Return a numeric column with one mark for all that may be numbers, and not curves or gaps."""
    forms = {cell: cell if is_missing(cell) or ":" in cell else "0" for cell in set(cells)}
    if re.search("[$€£¥A-DF-Z]", "".join(forms)):
        forms = {cell: form + currency_in(cell) for cell, form in forms.items()}
    return [forms[cell] for cell in cells]


def _split(rows: list[int], columns: Iterable[list[str]]) -> list[list[int]]:
    """Return the large enough sets of rows that agree in all these columns."""
    found = defaultdict(list)
    cells = ([column[index] for index in rows] for column in columns)
    for key in zip(rows, *cells, strict=True):
        found[key[1:]].append(key[0])
    return [alike for alike in found.values() if len(alike) >= _FEWEST]


def _free_terms(row: Row, columns: Columns) -> list[str]:
    """Return the terms that may differ within a group. Dates and windows depend on the maturity."""
    timed = (name for name in row.texts if COLUMNS[name].unit in (Unit.DATES, Unit.WINDOW))
    is_timed = any(row.values.get(name, 1) is not None for name in timed)
    return [
        name
        for name in columns
        if COLUMNS[name].unit in NUMERIC
        and isinstance(row.values.get(name), float)
        and not (is_timed and name == "maturity")
    ]


def _group(sheet: Sheet, rows: list[int], free: Columns) -> Iterator[Group]:
    row, arrays, is_odd = sheet.read(rows[0]), {}, np.zeros(len(rows), bool)
    for name, column in free.items():
        if len(set(cells := [column[index] for index in rows])) > 1:
            arrays[name] = row.reader.plain_numbers(name, cells)
            is_odd |= np.isnan(arrays[name])
    any_size = row.values | dict.fromkeys(arrays, 1.0)  # since a zero is in every currency
    require_one_unit_of_money(row.reader.titles, row.texts, any_size)
    # A bare number draws every doubt about its unit that any other way of writing it could.
    row = row._replace(texts=row.texts | dict.fromkeys(arrays, "0"))
    with np.errstate(all="ignore"):
        for is_doubted, _ in unit_checks(
            row.values | arrays, row.texts, row.reader.titles, row.reader.model
        ):
            is_odd |= is_doubted
    if kept := np.compress(~is_odd, rows).tolist():
        values = row.values | {name: array[~is_odd] for name, array in arrays.items()}
        yield Group(kept, *sheet.built(row._replace(values=values)))
