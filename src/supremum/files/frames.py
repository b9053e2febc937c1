"""Data frames as tables of text: pandas' own, and any other through narwhals."""

import sys
from collections.abc import Callable, Collection, Mapping
from itertools import count
from typing import Any

import numpy as np

from supremum.curve import Curve
from supremum.files.table import Limits, Table
from supremum.files.values import text_of

CURVE = "{{"  # opens a cell that was a `Curve`, which is read as it is, whatever its title says
_NO_LIMITS = Limits(bytes=2**62)


def _is_pandas(frame: Any) -> bool:
    return "pandas" in sys.modules and isinstance(frame, sys.modules["pandas"].DataFrame)


def _viewed(frame: Any) -> Any:
    """Return narwhals' view of a frame."""
    import narwhals as nw

    found = nw.from_native(frame, pass_through=True)
    if isinstance(found, nw.LazyFrame):
        raise TypeError("frame is lazy; collect it first")
    if not isinstance(found, nw.DataFrame):
        raise TypeError(
            "frame must be a DataFrame of pandas or polars, or an Arrow table, not "
            f"{type(frame).__name__}"
        )
    return found


def table_of(frame: Any, has_decimal: bool = False) -> tuple[Table, list[str]]:
    """Return a frame as text, and a label for each row. A named index gives further columns."""
    if _is_pandas(frame):
        columns = _with_index(frame)
        texts, labels = [_texts_of(column) for column in columns], list(map(str, frame.index))
    else:
        columns = list((view := _viewed(frame)).iter_columns())
        texts = [list(map(_text, _values_of(column))) for column in columns]
        labels = list(map(str, range(len(view))))
    header, rows = [str(column.name) for column in columns], zip(*texts, strict=True)
    types = {}
    if has_decimal or any("," in "".join(cells) for cells in texts):  # only the mark needs them
        types = dict(enumerate(map(list, zip(*(x.to_list() for x in columns), strict=True)), 1))
    return Table.of(header, enumerate(map(list, rows), 1), _NO_LIMITS, typed=types), labels


def _with_index(frame: Any) -> list[Any]:
    """Return the columns, and those named levels of the index that are not copies of one."""
    columns = [column for _, column in frame.items()]
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        named = (column for column in columns if column.name == level.name)
        if level.name is not None and _texts_of(level) not in map(_texts_of, named):
            columns.append(level)
    return columns


def _texts_of(column: Any) -> list[str]:
    """Return a column of pandas as text. A number that repeats is written only once."""
    if not (isinstance(column.dtype, np.dtype) and column.dtype.kind in "fiu"):
        return list(map(_text, column.tolist() if column.dtype.kind == "O" else column.array))
    numbers = column.to_numpy()
    keys = numbers.view(f"V{numbers.itemsize}").tolist()  # the bits, so that -0 is not 0
    texts = {key: text_of(numbers[k]) for key, k in dict(zip(keys, count())).items()}
    return [texts[key] for key in keys]


def _text(value: Any) -> str:
    return CURVE + text_of(value) + "}}" if isinstance(value, Curve) else text_of(value)


def _values_of(column: Any) -> Any:
    """Return a column's values. Single precision stays so, and 0.2 is then written as 0.2."""
    return column.to_numpy() if column.dtype.is_float() else column.to_list()


def with_columns(
    frame: Any,
    renamed: Callable[[list[Any]], list[Any]],
    added: Mapping[str, list[Any]],
    texts: Collection[str],
    notes: list[str],
) -> Any:
    """Return the same kind of frame with more columns, which are numbers unless among `texts`."""
    if _is_pandas(frame):
        import pandas as pd

        arrays = {t: np.array(x, object if t in texts else float) for t, x in added.items()}
        names = renamed(given := frame.columns.tolist())
        kept = frame if names == given else frame.set_axis(names, axis=1)
        joined = pd.concat([kept, pd.DataFrame(arrays, frame.index)], axis=1)
        joined.attrs = {**frame.attrs, "notes": notes}
        return joined
    import narwhals as nw

    view = _viewed(frame)
    joined = view.rename(dict(zip(view.columns, renamed(view.columns), strict=True))).with_columns(
        nw.new_series(
            t, x, nw.String() if t in texts else nw.Float64(), backend=view.implementation
        )
        for t, x in added.items()
    )
    return joined.to_native()
