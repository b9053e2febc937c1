"""Bars from a DataFrame, held to the same checks as those from a file."""

import os
from typing import TypeAlias

import numpy as np
import pandas as pd

from supremum.files.dates import read_dates
from supremum.market.cleaning import cleaned
from supremum.market.columns import PRICES, find_other, find_prices
from supremum.market.reading import read_ohlc
from supremum.market.screening import when

Source: TypeAlias = pd.DataFrame | str | os.PathLike[str]


def as_bars(source: Source) -> pd.DataFrame:
    """Return the checked bars of a file, or of a DataFrame with any spelling of the columns."""
    if isinstance(source, str | os.PathLike):
        return read_ohlc(source)
    if not isinstance(source, pd.DataFrame):
        raise TypeError(f"bars must be a DataFrame or a file's name, not {type(source).__name__}")
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in source.columns]
    places, _ = find_prices(header, {})
    try:
        columns = source.iloc[:, [places[role] for role in PRICES]]
        prices = columns.to_numpy(float, na_value=np.nan).T
    except (TypeError, ValueError) as error:
        raise ValueError(f"bars must hold numbers: {error}") from None
    ticker = find_other("ticker", header)
    if source.index.nlevels > 1 or (ticker is not None and source.iloc[:, ticker].nunique() > 1):
        raise ValueError("bars must be one ticker's, indexed by date alone; select its rows")

    index = _dates(source, find_other("date", header))
    causes = dict.fromkeys(np.flatnonzero(index.isna()), "its date cannot be read")
    causes |= dict.fromkeys(np.flatnonzero(np.isinf(prices).any(axis=0)), "a price is infinite")
    bars = cleaned(prices, index, np.ones(len(index), bool), causes, lambda k: when(index[k]), None)
    bars.attrs["left_out"] += source.attrs.get("left_out", 0)
    return bars


def _dates(source: pd.DataFrame, place: int | None) -> pd.Index:
    """Return the dates from their column or the index, or else number the bars as they stand."""
    labels = source.index if place is None else pd.Index(source.iloc[:, place])
    if isinstance(labels, pd.DatetimeIndex):
        return labels
    if place is not None or labels.dtype.kind == "O":
        times = read_dates([str(label) for label in labels], None, None).times
        if not np.isnat(times).all():
            return pd.DatetimeIndex(times, name="date")
    return pd.RangeIndex(len(source))
