"""The frames and series of other libraries, to pandas and back, through narwhals."""

from typing import Any

import numpy as np
import pandas as pd

from supremum.files.bars.columns import find_other

_OURS = pd.DataFrame, pd.Series, np.ndarray, list, tuple, str


def as_pandas(source: Any) -> pd.DataFrame:
    """Return any frame as one of pandas, and any series or list as a column of closes."""
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, np.ndarray | list | tuple):
        if (shape := np.asarray(source, object).shape)[1:] or not shape:
            raise ValueError(
                f"bars: closes must have one dimension, not the shape {shape}. For highs and lows, "
                "give a DataFrame with named columns"
            )
        source = pd.Series(source)
    if isinstance(source, pd.Series):
        return source.to_frame("close")
    if (view := _viewed(source)) is None:
        raise TypeError(
            "bars must be a DataFrame, an Arrow table, a series of closes or a file's name, not "
            + type(source).__name__
        )
    if not hasattr(view, "columns"):
        return _column(view).to_frame("close")
    frame = pd.DataFrame({column.name: _column(column) for column in view.iter_columns()})
    return frame if (dates := _dates(view)) is None else frame.set_index(dates.name)


def like(source: Any, result: Any, *, by_bar: bool = False) -> Any:
    """Return a result of pandas in the library that the source came from.

    Its index becomes the first column, if it is named or the rows are `by_bar`. A series stays
    one only if the source was.
    """
    if (view := _viewed(source)) is None:
        return result
    import narwhals as nw

    def series(name: str, values: Any) -> Any:
        if values.dtype.kind == "M":
            values = values.to_numpy("datetime64[us]")
        else:
            values = values.to_numpy() if values.dtype.kind in "fi" else values.tolist()
        made = nw.new_series(name, values, backend=view.implementation)
        return made.fill_nan(None) if made.dtype.is_float() else made

    if isinstance(result, pd.Series) and isinstance(view, nw.Series):
        return series(result.name, result).to_native()
    index, columns = result.index, [series(*item) for item in pd.DataFrame(result).items()]
    if by_bar and not isinstance(index, pd.DatetimeIndex):
        columns.insert(0, series("bar", index))
    elif by_bar:
        own = _own_dates(view, index)
        columns.insert(0, series("date", index.tz_localize(None)) if own is None else own)
    elif index.name:
        columns.insert(0, series(index.name, index))
    return columns[0].to_frame().with_columns(columns[1:]).to_native()  # `from_dict` needs pyarrow


def _viewed(source: Any) -> Any:
    """Return narwhals' view of another library's frame or series, or else None."""
    if isinstance(source, _OURS) or hasattr(source, "__fspath__"):
        return None
    import narwhals as nw

    view = nw.from_native(source, pass_through=True, allow_series=True)
    if isinstance(view, nw.LazyFrame):
        raise TypeError("bars is a lazy frame; collect it first")
    return view if isinstance(view, nw.DataFrame | nw.Series) else None


def _column(column: Any) -> pd.Series:
    """Convert a column by way of NumPy, since polars' own conversion needs pyarrow."""
    import narwhals as nw

    if column.dtype.is_numeric():
        is_whole = column.dtype.is_integer() and not column.null_count()
        return pd.Series((column if is_whole else column.cast(nw.Float64)).to_numpy())
    if column.dtype not in (nw.Date, nw.Datetime):
        return pd.Series(column.to_list())
    if zone := getattr(column.dtype, "time_zone", None):
        in_utc = column.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        return pd.Series(in_utc.to_numpy()).dt.tz_localize("UTC").dt.tz_convert(zone)
    return pd.Series(column.to_numpy())


def _dates(view: Any) -> Any:
    """Return the column that dates a frame's bars, if it has a type of dates."""
    import narwhals as nw

    named = find_other("date", view.columns)
    names = view.columns if named is None else [view.columns[named]]
    return next((view[name] for name in names if view.schema[name] in (nw.Date, nw.Datetime)), None)


def _own_dates(view: Any, index: pd.Index) -> Any:
    """Return these dates as the source has them, so that a result can be joined to it."""
    if (dates := _dates(view)) is None:
        return None
    rows = pd.Series(range(len(dates)), pd.Index(_column(dates)))
    rows = rows[~rows.index.duplicated()]
    return dates[rows[index].tolist()] if index.isin(rows.index).all() else None
