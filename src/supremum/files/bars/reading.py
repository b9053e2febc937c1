"""Bars from a file, as brokers and websites export them."""

import itertools
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, choice
from supremum.files.bars import columns as names
from supremum.files.bars import instruments
from supremum.files.bars.cleaning import cleaned, faults
from supremum.files.bars.columns import PRICES
from supremum.files.bars.date_columns import find_dates
from supremum.files.bars.messages import some, warn, when
from supremum.files.bars.totals import is_label, totals
from supremum.files.clocks import is_clock
from supremum.files.days import ORDERS
from supremum.files.formats import read_table
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import LONG, Limits, Table, listed, words

LIMITS = Limits(bytes=2**30)


def read_bars(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | int] | None,
    ticker: str | None,
    date_order: str | None,
    drop_impossible: bool,
    decimal: str | None,
    encoding: str | None,
    sheet: str | int | None,
) -> pd.DataFrame:
    """Return a file's bars, checked and sorted. `supremum.read_ohlc` describes the arguments."""
    if date_order is not None:
        choice("date_order", date_order, ORDERS)
    table, given, is_guessed = _table(path, dict(columns or {}), encoding, sheet)
    places, owner = names.find_prices(table.header, given, _ticker_row(table), ticker)
    titles, notes = {role: table.header[places[role]] for role in PRICES if role in places}, []
    if any(words(title) != [role] for role, title in titles.items()):
        notes.append(f"{', '.join(titles)} are the columns {listed(titles.values())}")

    plain = _plain_prices(table, places) if decimal is None and table.separator == "," else None
    numbers = (
        Numbers(".")
        if plain
        else Numbers.of(map(table.column, places.values()), table.separator, decimal)
    )
    if not numbers.mark:
        numbers = _steadier(table, places)
        notes.append(f"the decimal mark was taken to be {numbers.mark!r} (--decimal)")
    prices = np.array(plain) if plain else _prices(table, places, numbers)
    if is_guessed:
        _require_usual_order(prices, places)
    rows = _rows_of(ticker, owner, table, given, places, ~np.isnan(prices).all(axis=0))
    if (sums := totals(table, rows, places.values(), prices)).size:
        warn(f"passed over, as a row of totals: {some(table.lines[sums], 'line {}'.format)}")
        rows = np.setdiff1d(rows, sums, assume_unique=True)
    prices, lines = prices.take(rows, axis=1), table.lines[rows]  # `take` keeps rows contiguous
    if not (prices[0] > 0).any() and (prices[1:] > 0).any():
        lack = "there is no column of opens"
        lack = f"the column {titles['open'].strip()!r} has no prices" if "open" in places else lack
        warn(f"{lack} (--columns open=NAME), so only close_to_close and parkinson are given")

    def column(place: int, most: int | None = None) -> list[str]:
        return table.column(place, rows[:most])

    found = find_dates(table.header, column, given, places.values(), date_order)
    dates, undated, causes = None, np.zeros(rows.size, bool), {}
    if found:
        dates, undated = found[0], np.isnat(found[0].times)
        texts, title = table.column(found[1], rows[undated]), table.header[found[1]].strip()
        if undated.all() and texts:
            raise ValueError(
                f"the dates in the column {title[:40]!r}, such as {texts[-1][:40]!r}, cannot be "
                "read; write them as 2024-01-31, or name another column (--columns date=NAME)"
            )
        unread = (f"its date {text[:40]!r} cannot be read" for text in texts)
        causes = dict(zip(np.flatnonzero(undated).tolist(), unread, strict=True))
    index = pd.DatetimeIndex(dates.times, name="date") if dates else pd.RangeIndex(rows.size)
    kept = ~np.isnan(prices).all(axis=0) | (~undated & bool(dates))  # else a header or a footer
    table.require_one_header(names.is_known, rows[~kept])
    taken = [*places.values(), *(found[1:] if found else ())]
    instruments.require_one(table.header, column, taken, prices, index)
    if not found:
        warn("no column of dates was found, so the bars are taken to be oldest first (--columns)")
    causes |= _unreadable(table, rows, places, numbers, prices)
    unreadable = {k: cause for k, cause in causes.items() if kept[k]}
    if not kept.all():
        skipped = some(lines[~kept], "line {}".format)
        notes.append(f"skipped, as having neither a date nor a price: {skipped}")

    def name(k: int) -> str:
        return f"line {lines[k]}" + (f", {when(index[k])}" if dates and not undated[k] else "")

    bars = cleaned(prices, index, kept, unreadable, name, drop_impossible)
    bars.attrs["notes"] = notes + (dates.notes if dates else []) + bars.attrs["notes"]
    return bars


def _table(
    path: str | os.PathLike[str],
    columns: dict[str, str | int],
    encoding: str | None,
    sheet: str | int | None,
) -> tuple[Table, dict[str, int], bool]:
    """Return the table, the places of the columns that need no search, and if they are a guess."""
    titles = [words(str(title)) for title in columns.values() if not str(title).isdecimal()]

    def is_known(title: str) -> bool:
        return words(title) in titles or names.is_known(title)

    table = read_table(path, is_known, LIMITS, encoding, sheet)
    for doubt in table.doubts:
        warn(doubt)
    if is_guessed := not table.has_header and not columns.keys() & PRICES:
        first = 3 if is_clock(clock := table.rows(1)[0][1].strip()) and (":" in clock) else 2
        columns = {"date": 1, **dict(zip(PRICES, itertools.count(first))), **columns}
        warn(
            f"the file has no header, so columns {first} to {first + 3} are taken as "
            "open, high, low and close (--columns)"
        )
    return table, names.find_given(table.header, columns), is_guessed


def _plain_prices(table: Table, places: dict[str, int]) -> list[Array] | None:
    """Return a long table's prices, if every one is a bare decimal."""
    if places.keys() != {*PRICES} or sum(map(len, table.packed)) < LONG:
        return None
    from supremum.files.plain import numbers_of  # numba is slow to import

    found = [numbers_of(table.packed[places[role]]) for role in PRICES]
    return None if any(values is None for values in found) else found  # type: ignore[return-value]


def _prices(table: Table, places: dict[str, int], numbers: Numbers) -> Array:
    absent = np.full(len(table), np.nan)
    found = {role: numbers.read_all(table.column(place)) for role, place in places.items()}
    return np.array([found.get(role, absent) for role in PRICES])


def _require_usual_order(prices: Array, places: dict[str, int]) -> None:
    """Refuse a guessed order that makes most bars impossible, and suggest one that does not."""

    def impossible(order: tuple[int, ...]) -> float:
        return float(np.any(list(faults(prices[list(order), :1000]).values()), axis=0).mean())

    if impossible((0, 1, 2, 3)) > 0.5:
        best = min(itertools.permutations(range(4)), key=impossible)
        flag = ",".join(f"{r}={places[PRICES[k]] + 1}" for r, k in zip(PRICES, best, strict=True))
        fits = f"; --columns {flag} would fit, or its open and close swapped"
        raise ValueError(
            "in that order most bars are impossible"
            + (fits if impossible(best) < 0.1 else "; say which column is which (--columns)")
        )


def _steadier(table: Table, places: dict[str, int]) -> Numbers:
    """Choose the mark under which prices span less. If it is a tie, only their unit is at stake."""

    def span(numbers: Numbers) -> float:
        prices = _prices(table, places, numbers)
        return round(np.ptp(np.log(prices[prices > 0])), 6) if (prices > 0).any() else 0.0

    commas = table.separator != "," and any("," in table.packed[k] for k in places.values())
    return min(map(Numbers, ",." if commas else ".,"), key=span)


def _ticker_row(table: Table) -> list[str]:
    """Return the row of tickers that yfinance writes just above or below the header."""
    for row in [*table.above[-1:], *table.rows(1)]:
        if words(row[0]) in (["ticker"], ["symbols"]) and len(row) >= len(table.header):
            return ["", *row[1:]]
    return []


def _rows_of(
    ticker: str | None,
    owner: str,
    table: Table,
    given: dict[str, int],
    places: dict[str, int],
    priced: Any,
) -> Any:
    """Return the numbers of the rows that belong to the ticker."""
    place = given.get("ticker", names.find_other("ticker", table.header))
    if ticker is not None and not (place is None and words(ticker) == words(owner)):
        if place is None and owner:
            raise ValueError(names.several_tickers([owner], ticker))
        chosen = instruments.rows_of(ticker, table.header, table.column, places.values(), place)
        priced, rows = priced & chosen, np.flatnonzero(chosen)
    else:
        rows = np.arange(len(priced))
    if place is not None:
        found = pd.unique(np.array(table.column(place), object)[priced])
        found = [name for name in found if name and not is_label(name)]
        if len({tuple(words(name)) for name in found}) > 1:
            raise ValueError(names.several_tickers(found, None, table.header[place]))
    return rows


def _unreadable(
    table: Table, rows: Any, places: dict[str, int], numbers: Numbers, prices: Array
) -> dict[int, str]:
    """Return why some of the rows' prices cannot be read, unless they are only missing."""
    causes = {}
    for role, place in places.items():
        gaps = np.flatnonzero(np.isnan(prices[PRICES.index(role)]))
        cells = table.column(place, rows[gaps]) if gaps.size else []
        for k, cell in zip(gaps.tolist(), cells, strict=True):
            if not is_missing(cell) and cell.casefold() not in ("nan", "#n/a", "."):
                try:
                    numbers.read(cell)
                except ValueError as error:
                    causes[k] = f"the {role} {error}"
    # A row that only notes a dividend or a split has one cell of text, and no prices.
    blank: Any = sum(
        np.array(table.column(k, rows[sorted(causes)]), object) == "" for k in places.values()
    )
    causes = {
        k: causes[k] for k, n in zip(sorted(causes), blank, strict=True) if n < len(places) - 1
    }
    too_long = np.flatnonzero(np.isin(rows, [*table.excess])).tolist()
    return causes | {k: table.excess_cause(rows[k]) for k in too_long}
