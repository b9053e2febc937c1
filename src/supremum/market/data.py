"""The bars that the statistics take: read by `files.bars`, then screened for outliers."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd

from supremum._checks import usual_errors
from supremum.files.bars.frames import bars_of_frame
from supremum.files.bars.reading import read_bars
from supremum.market.frames import as_pandas
from supremum.market.screening import screen

# Any is for the frames and series of libraries that need not be installed.
Source: TypeAlias = pd.DataFrame | pd.Series | str | os.PathLike[str] | Any


@usual_errors
def read_ohlc(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str | int] | None = None,
    ticker: str | None = None,
    date_order: str | None = None,
    drop_impossible: bool = False,
    duplicates: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Read price bars as brokers and websites export them: text, a workbook or Parquet.

    Parameters
    ----------
    path : path-like
    columns : dict, optional
        Maps any of ``date``, ``time``, ``open``, ``high``, ``low``, ``close`` and ``ticker`` to a
        column's name, or its number from 1. With no header, the order date, time, open,
        high, low, close is assumed. Naming only the ``close`` reads it alone, if no highs and
        lows are found.
    ticker : str, optional
        Which one to read, if the file holds several. Commas join values of several columns.
    date_order : {"dmy", "mdy", "ymd"}, optional
        Needed only where the dates allow two readings that order the bars differently.
    drop_impossible : bool
        Whether to leave out, with a warning, the bars that are impossible or unreadable.
    duplicates : {"first", "last"}, optional
        Which to keep, in the file's order, of bars that repeat a date with other prices, as when
        two downloads overlap. By default the file is refused.
    decimal : {".", ","}, optional
        For a file in which no number shows it.
    encoding : str, optional
        For a legacy code page that the header does not reveal.
    sheet : str or int, optional
        A workbook's sheet, by its name or its number from 1.

    Returns
    -------
    DataFrame
        The columns open, high, low and close, by ascending date. A file may lack the first, or
        the first three.
        ``attrs["notes"]`` lists what was assumed, and
        ``attrs["left_out"]`` counts the rows that were left out.

    Raises
    ------
    ValueError
        If the file is ambiguous or a bar is impossible. The message names the line or the option.

    Warns
    -----
    DataWarning
        Of rows that were left out, likely bad prints and splits, and opens that are not real.

    Examples
    --------
    >>> with open("two_days.csv", "w") as file:
    ...     print("Date,Open,High,Low,Close", file=file)
    ...     print("2025-01-03,101.5,103.0,100.5,102.0", file=file)
    ...     print("2025-01-02,100.0,102.5,99.0,101.0", file=file)
    ...
    >>> bars = sup.read_ohlc("two_days.csv")
    >>> list(bars), bars.close.tolist()
    (['open', 'high', 'low', 'close'], [101.0, 102.0])
    """
    bars = read_bars(
        path,
        columns=columns,
        ticker=ticker,
        date_order=date_order,
        drop_impossible=drop_impossible,
        duplicates=duplicates,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    screen(bars)
    return bars


def as_bars(source: Source) -> pd.DataFrame:
    """Return the checked and screened bars of a file, a frame or a series of closes."""
    if isinstance(source, str | os.PathLike):
        return read_ohlc(source)
    bars = bars_of_frame(as_pandas(source))
    screen(bars)
    return bars
