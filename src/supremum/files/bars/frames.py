"""Bars from a DataFrame, held to the same checks as those from a file."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.cleaning import cleaned, without_ranges
from supremum.files.bars.closes import require_closes_alone
from supremum.files.bars.columns import PRICES, find_other, find_prices, is_known
from supremum.files.bars.date_columns import find_dates
from supremum.files.bars.instruments import require_one
from supremum.files.bars.messages import warn, when
from supremum.files.bars.prices import says_no_price


def bars_of_frame(source: pd.DataFrame) -> pd.DataFrame:
    """Return the checked and sorted bars of a DataFrame with any spelling of the columns."""
    header, tickers = _header(source.columns)

    def column(place: int, most: int | None = None) -> list[str]:
        return [str(value) for value in source.iloc[:most, place]]

    try:
        places, _ = find_prices(header, {}, tickers)
        if not (has_ranges := "high" in places):
            require_closes_alone(header, column, places["close"], ())
    except ValueError as error:  # its advice is about a file's options
        cause = re.split(r"; choose|; give|\. Give", str(error).replace("the file", "it"))[0]
        advice = "Select or rename its columns, or give the closes alone as a series"
        raise ValueError(f"bars: {cause}. {advice}") from None
    absent = np.full(len(source), np.nan)
    prices = np.array(
        [_numbers(source.iloc[:, places[r]]) if r in places else absent for r in PRICES]
    )
    prices = prices if has_ranges else without_ranges(prices)
    ticker = find_other("ticker", header)
    if source.index.nlevels > 1 or (ticker is not None and source.iloc[:, ticker].nunique() > 1):
        raise ValueError("bars must be one ticker's, indexed by date alone; select its rows")

    index = _dates(source, header, places.values())
    try:
        require_one(header, column, places.values(), prices, index)
    except ValueError as error:
        raise ValueError(f"bars: {str(error).split('; choose')[0]}. Select one's rows") from None
    causes = dict.fromkeys(np.flatnonzero(index.isna()), "its date cannot be read")
    causes |= dict.fromkeys(np.flatnonzero(np.isinf(prices).any(axis=0)), "a price is infinite")
    kept = np.ones(len(index), bool)
    bars = cleaned(prices, index, kept, causes, lambda k: when(index[k]), has_ranges=has_ranges)
    bars.attrs["left_out"] += source.attrs.get("left_out", 0)
    return bars


def _numbers(column: pd.Series) -> Array:
    """Return a column of prices, with NaN where one is missing or is marked so."""
    if column.dtype.kind in "bcmM":
        raise ValueError(f"bars must hold numbers, not {column.dtype}")
    if column.dtype.kind not in "fiu":
        column = column.astype(object)
        column = column.mask(np.array([says_no_price(str(x).strip()) for x in column], bool))
    try:
        return np.asarray(column.to_numpy(float, na_value=np.nan))
    except (TypeError, ValueError) as error:
        raise ValueError(f"bars must hold numbers: {str(error)[:200]}") from None


def _header(columns: pd.Index) -> tuple[list[str], list[str]]:
    """Return the columns' names, and their tickers if there is a second level, as yfinance's."""
    titles = [
        tuple(map(str, title)) if isinstance(title, tuple) else (str(title), "")
        for title in columns
    ]
    levels = [list(level) for level in zip(*titles, strict=False)] or [[], []]
    header, *rest = sorted(levels, key=lambda level: -sum(map(is_known, set(level))))
    return header, rest[0] if rest else []


def _dates(source: pd.DataFrame, header: list[str], prices: Collection[int]) -> pd.Index:
    """Return the dates from the index or a column, or else number the bars as they stand."""
    index = (
        source.index.to_timestamp() if isinstance(source.index, pd.PeriodIndex) else source.index
    )
    if isinstance(index, pd.DatetimeIndex) and (
        index.is_unique or find_other("time", header) is None
    ):
        return index

    def column(place: int, most: int | None) -> list[str]:
        values = source.iloc[:most, place - 1] if place else index[:most]
        return [str(value) for value in values]

    # The index stands first, as it does when the frame is saved. Row numbers are not dates.
    taken = [k + 1 for k in prices] + [0] * isinstance(index, pd.RangeIndex)
    if found := find_dates(["", *header], column, {}, taken, None):
        return pd.DatetimeIndex(found[0].times, name="date")
    if (
        index.dtype.kind != "i"
        or not index.is_monotonic_increasing
        or "O" in (t.kind for k, t in enumerate(source.dtypes) if k not in prices)
    ):
        warn("bars has no dates that can be read, so its rows are taken to be oldest first")
    return pd.RangeIndex(len(index))
