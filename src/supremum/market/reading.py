"""Bars from a file, as brokers and websites export them."""

import itertools
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, choice
from supremum.files.dates import ORDERS, is_clock
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Table, read_table, words
from supremum.market import columns as names
from supremum.market.cleaning import cleaned
from supremum.market.columns import PRICES
from supremum.market.dating import find_dates
from supremum.market.screening import some, warn, when

MOST_BYTES = 2**30


def read_ohlc(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | int] | None = None,
    ticker: str | None = None,
    date_order: str | None = None,
    drop_impossible: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read price bars from a text file of up to 1 GiB, as brokers and websites export them.

    Parameters
    ----------
    path : path-like
    columns : dict, optional
        Maps any of ``date``, ``time``, ``open``, ``high``, ``low``, ``close`` and ``ticker`` to a
        column's name, or its number from 1. With no header, the order date, time, open,
        high, low, close is assumed.
    ticker : str, optional
        Which one to read, if the file holds several.
    date_order : {"dmy", "mdy", "ymd"}, optional
        Needed only where the dates allow two readings that order the bars differently.
    drop_impossible : bool
        Whether to leave out, with a warning, the bars that are impossible or unreadable.
    decimal : {".", ","}, optional
        For a file in which no number shows it.
    encoding : str, optional
        For a legacy code page that the header does not reveal.

    Returns
    -------
    DataFrame
        The columns open, high, low and close, by ascending date. ``attrs["notes"]`` lists what
        was assumed, and ``attrs["left_out"]`` counts the rows that were left out.

    Raises
    ------
    ValueError
        If the file is ambiguous or a bar is impossible. The message names the line or the option.

    Warns
    -----
    DataWarning
        Of rows that were left out, likely splits, and opens that are not real.

    Examples
    --------
    >>> bars = read_ohlc("examples/prices.csv")
    >>> list(bars), bars.index.is_monotonic_increasing
    (['open', 'high', 'low', 'close'], True)
    """
    if date_order is not None:
        choice("date_order", date_order, ORDERS)
    table, given = _table(path, dict(columns or {}), encoding)
    places, owner = names.find_prices(table.header, given, _ticker_row(table), ticker)
    titles, notes = [table.header[places[role]].strip() for role in PRICES], []
    if list(map(words, titles)) != [[role] for role in PRICES]:
        notes.append(f"open, high, low and close are the columns {', '.join(map(repr, titles))}")

    numbers = Numbers.of(map(table.column, places.values()), table.separator, decimal)
    if not numbers.mark:
        numbers = _steadier(table, places)
        notes.append(f"the decimal mark was taken to be {numbers.mark!r} (--decimal)")
    prices = _prices(table, places, numbers)
    rows = _rows_of(ticker, owner, table, given, ~np.isnan(prices).all(axis=0))
    prices, lines = prices[:, rows], table.lines[rows]
    found = find_dates(
        table.header,
        lambda k, most: table.column(k, rows[:most]),
        given,
        places.values(),
        date_order,
    )
    dates, undated, causes = None, np.zeros(rows.size, bool), {}
    if found:
        dates, undated = found[0], np.isnat(found[0].times)
        texts, title = table.column(found[1], rows[undated]), table.header[found[1]].strip()
        if undated.all() and texts:
            raise ValueError(
                f"the dates in the column {title!r}, such as {texts[-1][:40]!r}, cannot be read; "
                "write them as 2024-01-31, or name another column (--columns date=NAME)"
            )
        unread = (f"its date {text[:40]!r} cannot be read" for text in texts)
        causes = dict(zip(np.flatnonzero(undated).tolist(), unread, strict=True))
    else:
        warn("no column of dates was found, so the bars are taken to be oldest first (--columns)")
    kept = ~np.isnan(prices).all(axis=0) | (~undated & bool(dates))  # else a header or a footer
    table.require_one_header(names.is_known, rows[~kept])
    causes |= _unreadable(table, rows, places, numbers, prices)
    unreadable = {k: cause for k, cause in causes.items() if kept[k]}
    if not kept.all():
        listed = some(lines[~kept], "line {}".format)
        notes.append(f"skipped, as having neither a date nor a price: {listed}")

    index = pd.DatetimeIndex(dates.times, name="date") if dates else pd.RangeIndex(rows.size)

    def name(k: int) -> str:
        return f"line {lines[k]}" + (f", {when(index[k])}" if dates and not undated[k] else "")

    bars = cleaned(prices, index, kept, unreadable, name, drop_impossible)
    bars.attrs["notes"] = notes + (dates.notes if dates else [])
    return bars


def _table(
    path: str | os.PathLike[str], columns: dict[str, str | int], encoding: str | None
) -> tuple[Table, dict[str, int]]:
    """Return the table, and the places of the columns that need no search."""
    titles = [words(str(title)) for title in columns.values() if not str(title).isdecimal()]

    def is_known(title: str) -> bool:
        return words(title) in titles or names.is_known(title)

    table = read_table(path, is_known, MOST_BYTES, encoding)
    for doubt in table.doubts:
        warn(doubt)
    if not table.has_header and not columns.keys() & PRICES:
        first = 3 if is_clock(clock := table.rows(1)[0][1].strip()) and (":" in clock) else 2
        columns = {"date": 1, **dict(zip(PRICES, itertools.count(first))), **columns}
        warn(
            f"the file has no header, so columns {first} to {first + 3} are taken as "
            "open, high, low and close (--columns)"
        )
    return table, names.find_given(table.header, columns)


def _prices(table: Table, places: dict[str, int], numbers: Numbers) -> Array:
    return np.array([numbers.read_all(table.column(places[role])) for role in PRICES])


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
    ticker: str | None, owner: str, table: Table, given: dict[str, int], priced: Any
) -> Any:
    """Return the numbers of the rows that belong to the ticker."""
    place = given.get("ticker", names.find_other("ticker", table.header))
    owners = np.array([owner] * len(priced) if place is None else table.column(place), object)
    found = [name for name in pd.unique(owners[priced]) if name]
    if ticker is None and len({name.casefold() for name in found}) < 2:
        return np.arange(len(priced))
    matching = [name for name in found if words(name) == words(ticker or "")]
    if not matching:
        raise ValueError(names.several_tickers(found, ticker))
    return np.flatnonzero(pd.Index(owners).isin(matching))


def _unreadable(
    table: Table, rows: Any, places: dict[str, int], numbers: Numbers, prices: Array
) -> dict[int, str]:
    """Return why some of the rows' prices cannot be read, unless they are only missing."""
    causes = {}
    for role, values in zip(PRICES, prices, strict=True):
        gaps = np.flatnonzero(np.isnan(values))
        cells = table.column(places[role], rows[gaps]) if gaps.size else []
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
    causes = {k: causes[k] for k, n in zip(sorted(causes), blank, strict=True) if n < 3}
    too_long = np.flatnonzero(np.isin(rows, [*table.excess])).tolist()
    return causes | {k: table.excess_cause(rows[k]) for k in too_long}
