"""Bars from a file, as brokers and websites export them."""

import itertools
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, choice
from supremum.files.bars import columns as names
from supremum.files.bars import instruments
from supremum.files.bars.cleaning import DUPLICATES, cleaned, faults, without_ranges
from supremum.files.bars.closes import require_closes_alone
from supremum.files.bars.columns import PRICES
from supremum.files.bars.date_columns import find_dates
from supremum.files.bars.header import Header, header_of
from supremum.files.bars.messages import some, warn, when
from supremum.files.bars.prices import readings, steadiest, unreadable
from supremum.files.bars.totals import is_label, totals
from supremum.files.clocks import is_clock
from supremum.files.days import ORDERS
from supremum.files.formats import read_table
from supremum.files.table import Limits, Table, listed, words

LIMITS = Limits(bytes=2**30)


def read_bars(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | int] | None,
    ticker: str | None,
    date_order: str | None,
    drop_impossible: bool,
    duplicates: str | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | int | None,
) -> pd.DataFrame:
    """Return a file's bars, checked and sorted. `supremum.read_ohlc` describes the arguments."""
    if date_order is not None:
        choice("date_order", date_order, ORDERS)
    if duplicates is not None:
        choice("duplicates", duplicates, DUPLICATES)
    table, header, given, is_guessed = _table(path, dict(columns or {}), encoding, sheet)
    places, owner = names.find_prices(table.header, given, header.tickers, ticker)
    titles, notes = {role: table.header[places[role]] for role in PRICES if role in places}, []
    if any(words(title) != [role] for role, title in titles.items()):
        verb = "are the columns" if len(titles) > 1 else "is the column"
        notes.append(f"{', '.join(titles)} {verb} {listed(titles.values())}")
    rows = np.arange(header.depth, len(table))

    def column(place: int, most: int | None = None) -> list[str]:
        return table.column(place, rows[:most])

    if not (has_ranges := "high" in places):
        require_closes_alone(table.header, column, places["close"], given.values())
        notes.append("there are closes alone, so all that needs highs and lows is left out")
    possible = readings(table, places, decimal)
    rows = _rows_of(ticker, owner, table, given, places, ~np.isnan(possible[0][1]).all(axis=0))
    rows = rows[header.depth <= rows]
    prices, assumed = steadiest(possible, rows)
    prices, notes = prices if has_ranges else without_ranges(prices), notes + assumed
    if is_guessed and has_ranges:
        _require_usual_order(prices, places)
    if (sums := totals(table, rows, places.values(), prices)).size:
        warn(f"passed over, as a row of totals: {some(table.lines[sums], 'line {}'.format)}")
        rows = np.setdiff1d(rows, sums, assume_unique=True)
    prices, lines = prices.take(rows, axis=1), table.lines[rows]  # `take` keeps rows contiguous
    if has_ranges and not (prices[0] > 0).any() and (prices[1:] > 0).any():
        lack = "there is no column of opens"
        lack = f"the column {titles['open'].strip()!r} has no prices" if "open" in places else lack
        warn(f"{lack} (--columns open=NAME), so only close_to_close and parkinson are given")

    found = find_dates(table.header, column, given, places.values(), date_order, table.epoch_shift)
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
    if not (has_ranges or dates) and kept.any():  # among bare closes, it is a mistyped one
        kept[kept.argmax() : kept.size - kept[::-1].argmax()] = True
    table.require_one_header(names.is_known, rows[~kept])
    taken = [*places.values(), *(found[1:] if found else ())]
    instruments.require_one(table.header, column, taken, prices, index, duplicates is not None)
    if not found:
        warn("no column of dates was found, so the bars are taken to be oldest first (--columns)")
    causes |= unreadable(table, rows, places, prices)
    causes = {k: cause for k, cause in causes.items() if kept[k]}
    if not kept.all():
        skipped = some(lines[~kept], "line {}".format)
        notes.append(f"skipped, as having neither a date nor a price: {skipped}")

    def name(k: int) -> str:
        return f"line {lines[k]}" + (f", {when(index[k])}" if dates and not undated[k] else "")

    options: dict[str, Any] = {"drop_impossible": bool(drop_impossible), "duplicates": duplicates}
    bars = cleaned(prices, index, kept, causes, name, has_ranges=has_ranges, **options)
    bars.attrs["notes"] = notes + (dates.notes if dates else []) + bars.attrs["notes"]
    return bars


def _table(
    path: str | os.PathLike[str],
    columns: dict[str, str | int],
    encoding: str | None,
    sheet: str | int | None,
) -> tuple[Table, Header, dict[str, int], bool]:
    """Return the table, its header, the places that need no search, and if they are a guess."""
    titles = [words(str(title)) for title in columns.values() if not str(title).isdecimal()]

    def is_known(title: str) -> bool:
        return words(title) in titles or names.is_known(title)

    table = read_table(path, is_known, LIMITS, encoding, sheet)
    for doubt in table.doubts:
        warn(doubt)
    if is_guessed := not table.has_header and not columns.keys() & PRICES:
        columns = _usual_columns(table) | columns
    header = header_of(table)
    given = names.find_given([header.titles, *header.names], columns)
    if table.has_header and "close" in given:
        title = header.titles[given["close"]].strip()
        if re.fullmatch(r"[0.,]*[1-9][\d.,]*", title) and title != str(given["close"]):
            warn(f"the first row is taken as the header, so its close {title[:40]} is not read")
    return replace(table, header=header.titles), header, given, is_guessed


def _usual_columns(table: Table) -> dict[str, str | int]:
    """Guess the columns of a table with no header: a date, perhaps a time, and the prices."""
    width, (row,) = len(table.header), table.rows(1)
    first = 1 if width == 1 else 3 if is_clock(clock := row[1].strip()) and ":" in clock else 2
    if first < width < first + 3 or first > width:
        raise ValueError("the file has no header; say which column is which (--columns close=2)")
    taken = f"columns {first} to {first + 3} are taken as open, high, low and close"
    roles: tuple[str, ...] = PRICES
    if width == first:
        taken, roles = f"column {first} is taken as the close", ("close",)
    warn(f"the file has no header, so {taken} (--columns)")
    dated = {"date": 1} if width > 1 else {}
    return {**dated, **{role: first + k for k, role in enumerate(roles)}}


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
