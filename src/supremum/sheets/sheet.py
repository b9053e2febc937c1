"""A table of contracts: each column is the argument of the same name to a contract or a model."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import choice
from supremum.contracts import Contract
from supremum.files.days import ORDERS
from supremum.files.decimal_mark import numbers_of
from supremum.files.formats import read_table
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Limits, Table, words
from supremum.models import Model
from supremum.sheets.catalogue import (
    ALWAYS_NEEDED,
    COLUMNS,
    FAMILIES,
    FIRST_COLUMNS,
    MODELS,
    arguments_of,
    terms_of,
)
from supremum.sheets.columns.ex_dates import take_ex_dates
from supremum.sheets.columns.header import Header
from supremum.sheets.columns.titles import is_known
from supremum.sheets.columns.unused import doubts_of
from supremum.sheets.rows.cells import Cells
from supremum.sheets.rows.qualifiers import Reading, join_clocks, qualify
from supremum.sheets.rows.syntax import orders_of
from supremum.sheets.rows.unit_warnings import doubts, window_doubts
from supremum.sheets.units import require_no_row_of_units, require_one_unit_of_money
from supremum.sheets.vocabulary import key
from supremum.terms import Unit

LIMITS = Limits(bytes=64 * 2**20, rows=100_000)

# Sheets often fill these in on every row, so one that a row lacks only draws a warning.
_FILLED_IN = (
    "kind strike extreme barrier_type barrier lower upper rebate monitoring include_spot "
    "dividend beta speed level drift already_hit"
).split()
_NOT_NUMBERS = Unit.WORD, Unit.FLAG, Unit.DAY
_NOT_TIMES = Unit.WORD, Unit.FLAG, Unit.NUMBER, Unit.LEVEL


def read_contracts(
    path: str | os.PathLike[str], titles: Collection[str | int], **reading: Any
) -> Table:
    """Read the table from a file. The user's own `titles` help to find its header."""
    own = [words(str(title)) for title in titles if not str(title).isdecimal()]
    return read_table(path, lambda t: is_known(t) or words(t) in own, LIMITS, typed=True, **reading)


class Row(NamedTuple):
    """A row that has been read."""

    family: str
    kind: Any  # the contract's class
    reader: Cells
    cells: dict[str, str]  # by term
    texts: dict[str, str]  # those that are not empty, but for the family, the model and the date
    values: dict[str, Any]  # of those that the contract or the model has
    doubts: list[str]


class Sheet:
    """A table of contracts, and which of its columns hold what."""

    def __init__(
        self,
        table: Table,
        columns: Mapping[str, str | int],
        pass_through: Collection[str | int],
        valuation_date: str | None,
        date_order: str | None,
        decimal: str | None = None,
        strict: bool = False,
    ) -> None:
        """Refuse the table if no row could be trusted."""
        self.given, self.header = table, Header(table, columns, pass_through)
        take_ex_dates(self.header)
        self.doubts = [*self.header.doubts, *doubts_of(self.header, strict)]
        self.header.require_needed()
        self.places = self.header.places
        spots = Numbers(".").read_all(table.column(self.places["spot"]))
        table.require_one_header(is_known, np.flatnonzero(np.isnan(spots)))
        if len(table) and np.isnan(spots[0]) and self.header.rows[0] is None:
            first = table.rows(1)[0]
            require_no_row_of_units({n: first[k] for n, k in self.places.items()}, table.lines[0])

        # A column that is only warned of has no say in how numbers and dates are written.
        heard = self.header.wanted | (FIRST_COLUMNS - self.header.by_synonym)
        read = {name: k for name, k in self.places.items() if name in heard}

        def places_but(units: Collection[Unit]) -> list[int]:
            return [k for name, k in read.items() if COLUMNS[name].unit not in units]

        self.numbers, self.table = numbers_of(table, places_but(_NOT_NUMBERS), decimal)
        self.cells = self.table.rows()
        stepped = (table.column(k) for name, k in read.items() if COLUMNS[name].steps)
        curves = (cell for cells in stepped for cell in cells if ":" in cell)
        times = {valuation_date or ""}.union(*map(table.column, places_but(_NOT_TIMES)), curves)
        orders = (choice("date_order", date_order, ORDERS),) if date_order else orders_of(times)
        titles = {name: self.header.titles[k] for name, k in self.places.items()}
        self._reader = Cells(
            self.numbers, titles, orders, today=valuation_date, epoch_shift=table.epoch_shift
        )
        self._reader_for = lru_cache(maxsize=64)(partial(replace, self._reader))
        if valuation_date is not None:
            self._reader.value("valuation_date", valuation_date)

    @property
    def notes(self) -> list[str]:
        """How the header was read."""
        titles = [title[:40] for title in self.header.titles]
        read = [
            f"{titles[k]} as {n}" for n, k in self.places.items() if n in self.header.by_synonym
        ]
        unused = [titles[k] for k in self.header.left_over if key(titles[k]) not in ("", "id")]
        found = {
            "read": read,
            "passed through and not used": unused[:30] + ["..."] * (len(unused) > 30),
        }
        return [f"{what}: {', '.join(names)}" for what, names in found.items() if names]

    def unused(self, index: int, row: Row) -> list[str]:
        """Return the titles of a row's cells that have no part in its price."""
        idle = [self.places[name] for name in row.texts.keys() - row.values.keys()]
        places = sorted({*range(len(self.header.titles))} - {*self.places.values()} | {*idle})
        filled = (k for k in places if not is_missing(self.cells[index][k].strip()))
        return [self.header.titles[k][:40] or f"column {k + 1}" for k in filled]

    def row(self, index: int) -> tuple[Contract, Model, list[str]]:
        """Return a row's contract and model, and what is doubtful about it."""
        row = self.read(index)
        contract, model, found = self.built(row)
        in_units = doubts(row.values, row.texts, row.reader.titles, row.reader.model)
        return contract, model, [*found, *in_units]

    def read(self, index: int) -> Row:
        """Return the values of a row's cells."""
        if index in self.table.excess:
            raise ValueError(self.table.excess_cause(index))
        cells = {name: self.cells[index][k].strip() for name, k in self.places.items()}
        texts = {name: text for name, text in cells.items() if not is_missing(text)}
        if empty := [name for name in ALWAYS_NEEDED if name not in texts]:
            raise ValueError(f"{empty[0]} is empty")
        family = self._reader.value("family", texts.pop("family"))
        model_name = self._reader.value("model", texts.pop("model", "gbm"))
        today = join_clocks(texts, texts.pop("valuation_date", self._reader.today))
        reader = self._reader_for(model=model_name, today=today)
        kind = next(
            kind
            for kind in FAMILIES[family]
            if all(n in texts and reader.value(n, texts[n]) == v for n, v in kind.picked_by.items())
        )
        used = terms_of(kind) | terms_of(MODELS[model_name])
        maturity = reader.value("maturity", texts["maturity"])
        reading = Reading(reader, texts, used, maturity)
        qualify(reading)
        values = {
            name: reading.values[name]
            if name in reading.values
            else reader.value(name, text, maturity)
            for name, text in texts.items()
            if name in used
        }
        require_one_unit_of_money(reader.titles, texts, values)
        return Row(family, kind, reader, cells, texts, values, reading.doubts)

    def built(self, row: Row) -> tuple[Contract, Model, list[str]]:
        """Return the contract and the model, and the doubts that are not about a unit."""
        family, kind, reader, cells, texts, values, found = row
        model_name, maturity = reader.model, values["maturity"]
        found = found + [
            self._idle(name, text, f"{family} under {model_name}", kind)
            for name, text in texts.items()
            if name not in values and not _says_nothing(reader, name, text, maturity)
        ]
        has_none = "dividend" in terms_of(MODELS[model_name]) and "dividend" not in texts
        if has_none and words(cells.get("dividend", "")):
            found.append(f"dividend {cells['dividend']!r} is taken as 0")
        found += [doubt for name in values for doubt in reader.doubts(name, texts[name])]
        contract = self._build(kind, family, values | kind.families[family])
        model = self._build(MODELS[model_name], model_name, values)
        return contract, model, sorted(found + window_doubts(contract, texts))

    def _build(self, kind: Any, label: str, values: dict[str, Any]) -> Any:
        terms = {}
        for name, columns, is_needed in arguments_of(kind):
            cells = tuple(map(values.get, columns))
            if any(cell is not None for cell in cells):
                terms[name] = cells if len(cells) > 1 else cells[0]
            elif is_needed:
                state = "is empty" if name in self.places else "is not a column of the file"
                raise ValueError(f"{name} {state}, but {label} needs it")
        return kind(**terms)

    def _idle(self, name: str, text: str, row: str, kind: Any) -> str:
        """Refuse a term that the row cannot have, or return a warning if that is harmless."""
        is_harmless = name in _FILLED_IN or name == "average_as" in self.header.by_synonym
        if "kind" not in terms_of(kind):  # on a touch, a barrier or a rebate is surely meant
            is_harmless &= not name.startswith(("barrier", "rebate"))
        if not is_harmless and name == "barrier":
            raise ValueError(
                "barrier must be empty on a touch, unless barrier_direction says up or down. Or "
                "call the column lower or upper (--columns upper=NAME)"
            )
        if not is_harmless:
            raise ValueError(f"{name} must be empty: {row} has none, so not {text[:40]!r}")
        row = " ".join([row, *(f"with {k} {v}" for k, v in kind.picked_by.items())])
        return f"{name} is ignored: {row} has none"


def _says_nothing(reader: Cells, name: str, text: str, maturity: float) -> bool:
    """Return whether a cell only states what holds without it."""
    try:
        value = reader.value(name, text, maturity)
    except ValueError:
        return False
    is_default = name not in _FILLED_IN and value == COLUMNS[name].default
    return bool(not value or is_default or (name == "window_end" and value == maturity))
