"""From a DataFrame of contracts to the same DataFrame with their prices."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from supremum._checks import DataWarning, instance, usual_errors, warn
from supremum.files.table import Limits, Table
from supremum.files.values import text_of
from supremum.sheets.added import WORDS, added_columns, kept_titles
from supremum.sheets.pricing import price_rows, pricer
from supremum.sheets.sheet import Sheet

if TYPE_CHECKING:
    import pandas as pd


@usual_errors
def price_table(
    frame: "pd.DataFrame",
    reference: bool = False,
    greeks: bool = False,
    *,
    columns: Mapping[str, str] | None = None,
    pass_through: Collection[str] = (),
    valuation_date: Any = None,
    date_order: str | None = None,
    n: int | None = None,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    method: str | None = None,
    steps: int | None = None,
    rng: Any = 0,
    workers: int | None = None,
) -> "pd.DataFrame":
    """Price each row of a table, as ``supremum price`` does.

    Parameters
    ----------
    frame : DataFrame
        A row for each contract, with the columns of the contract sheet. A cell may also be a
        date, a list, a `Curve` or a dict of dividends. A named index may hold a term.
    reference : bool
        Whether to use `reference_price` in place of `price`. Rows that differ only in their
        numbers are then priced together, as arrays. Simulated rows never are.
    greeks : bool
        Whether to add ``delta``, ``delta_std_error`` and so on. A Greek that does not exist is
        NaN, with a warning, and ``greeks_missing`` says why.
    columns : dict, optional
        Maps a term to the name of its column.
    pass_through : collection of str
        Columns that only describe a trade, though they look like terms.
    valuation_date : date or str, optional
        For rows that have calendar dates, and no such column.
    date_order : {"dmy", "mdy", "ymd"}, optional
        For dates such as 01/02/2026.
    n, abs_tol, rel_tol, method, steps, rng, workers
        As for `price`. A seed is the same for every row, so differences between rows are smooth.

    Returns
    -------
    DataFrame
        The frame, with its index, and the columns ``price``, ``std_error``, ``method`` and
        ``error``. A row that is refused has a NaN price, and the cause as its error.
        If any error bar is in doubt, a last column ``accuracy_warning`` says why.
        ``attrs["notes"]`` says which columns were read by another name, and which not used.

    Warns
    -----
    DataWarning
        Of refused rows, and of values that seem to be in the wrong unit.

    Examples
    --------
    >>> import pandas as pd
    >>> terms = dict(family="european", kind="call", spot=100, rate=0.05, volatility=0.2)
    >>> ladder = pd.DataFrame({"strike": [90, 100, 110]}).assign(maturity="6M", **terms)
    >>> sup.price_table(ladder, reference=True).price.round(2).tolist()
    [13.5, 6.89, 2.91]
    """
    import pandas as pd

    instance("frame", frame, pd.DataFrame)
    goal = {"n": n, "abs_tol": abs_tol, "rel_tol": rel_tol}
    chosen = pricer(reference, greeks, **goal, method=method, steps=steps, rng=rng, workers=workers)
    today = None if valuation_date is None else text_of(valuation_date)
    passed = [pass_through] if isinstance(pass_through, str) else pass_through
    with _python_options():
        sheet = Sheet(_table_of(frame), columns or {}, passed, today, date_order)
    priced = price_rows(sheet, chosen, "row", [str(label) for label in frame.index], reference)
    if refusals := priced.refusals:
        share = f"{len(refusals):,} of {len(frame):,} rows were refused, and have no price"
        priced.warnings.append(DataWarning(f"{share}; the first is {refusals[0]}"))
    for warning in priced.warnings:
        warn(str(warning), type(warning))

    titles, rows = added_columns(priced.results, priced.doubts, greeks)
    added = {t: np.array([row[t] for row in rows], object if t in WORDS else float) for t in titles}
    given = frame.columns.tolist()
    kept = (
        frame if (names := kept_titles(given, titles)) == given else frame.set_axis(names, axis=1)
    )
    joined = pd.concat([kept, pd.DataFrame(added, frame.index)], axis=1)
    joined.attrs = {**frame.attrs, "notes": sheet.notes}
    return joined


def _table_of(frame: "pd.DataFrame") -> Table:
    """Return the frame as text, with the named levels of its index as further columns."""
    columns: list[Any] = [column for _, column in frame.items()]
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        is_copy = any(c.name == level.name and list(c) == list(level) for c in columns)
        columns += [level] * (level.name is not None and not is_copy)
    cells = zip(*map(_texts_of, columns), strict=True)
    header = [str(column.name) for column in columns]
    return Table.of(header, enumerate(map(list, cells), 1), Limits(bytes=2**62))


def _texts_of(column: Any) -> list[str]:
    """Return a column as text. A number that repeats is written only once."""
    if not (isinstance(column.dtype, np.dtype) and column.dtype.kind in "fiu"):
        return list(map(text_of, column.tolist() if column.dtype.kind == "O" else column.array))
    numbers = column.to_numpy()
    keys = numbers.view(f"V{numbers.itemsize}").tolist()  # the bits, so that -0 is not 0
    texts = {key: text_of(numbers[k]) for key, k in dict(zip(keys, count())).items()}
    return [texts[key] for key in keys]


@contextmanager
def _python_options() -> Iterator[None]:
    """Turn advice about the command's flags into advice about arguments."""
    try:
        yield
    except ValueError as error:
        cause = re.sub(r"--columns '?(\w+)=(NAME|[^']*)'?", r"columns={'\1': '\2'}", str(error))
        raise ValueError(re.sub(r"--pass-through ('.*')", r"pass_through=[\1]", cause)) from None
