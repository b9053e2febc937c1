"""From a data frame of contracts to the same kind of frame with their prices."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from supremum._checks import DataWarning, usual_errors, warn
from supremum.files.frames import table_of, with_columns
from supremum.files.values import text_of
from supremum.sheets.added import WORDS, added_columns, kept_titles
from supremum.sheets.explanation import explanations
from supremum.sheets.pricing import price_rows, pricer
from supremum.sheets.sheet import Sheet

Frame = TypeVar("Frame")

# Advice about the command's flags, as advice about arguments.
_ARGUMENTS: dict[str, Callable[[re.Match[str]], str]] = {
    r"--columns '(\w+)=(.*?)'(?=\. |$)": lambda x: f"columns={ {x[1]: x[2]} }",
    r"--columns (\w+)=NAME": lambda x: f"columns={ {x[1]: 'NAME'} }",
    r"--pass-through '(.*)'$": lambda x: f"pass_through={[x[1]]}",
    r"--date-order ([a-z ]+)": lambda x: "date_order=" + " or ".join(map(repr, x[1].split(" or "))),
    r"--(columns|strict|decimal|pass-through|valuation-date)": lambda x: (
        f"`{x[1].replace('-', '_')}=`"
    ),
}


@usual_errors
def price_table(
    frame: Frame,
    reference: bool = False,
    greeks: bool = False,
    *,
    columns: Mapping[str, str] | None = None,
    pass_through: Collection[str] = (),
    valuation_date: Any = None,
    date_order: str | None = None,
    decimal: str | None = None,
    explain: bool = False,
    strict: bool = False,
    n: int | None = None,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    method: str | None = None,
    steps: int | None = None,
    rng: Any = 0,
    workers: int | None = None,
) -> Frame:
    """Price each row of a table, as ``supremum price`` does.

    Parameters
    ----------
    frame : pandas or polars DataFrame, or Arrow Table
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
    decimal : {".", ","}, optional
        The decimal mark of numbers that are given as text, if that is ambiguous.
    explain : bool
        Whether to add the column ``explanation``, which says in words what was priced.
    strict : bool
        Whether to refuse any column that is not a term and is not in `pass_through`.
    n, abs_tol, rel_tol, method, steps, rng, workers
        As for `price`. A seed is the same for every row, so differences between rows are smooth.

    Returns
    -------
    The same kind of frame
        The frame, with any index, and the columns ``price``, ``std_error``, ``method`` and
        ``error``. A row that is refused has no price (NaN in pandas), and its error says why.
        If any error bar is in doubt, a last column ``accuracy_warning`` says why.
        In pandas, ``attrs["notes"]`` says which columns were read by another name or not used.

    Warns
    -----
    DataWarning
        Of refused rows, of values that seem to be in the wrong unit, and of unused columns that
        do not plainly describe the trade.

    Examples
    --------
    >>> import pandas as pd
    >>> terms = dict(family="european", kind="call", spot=100, rate=0.05, volatility=0.2)
    >>> ladder = pd.DataFrame({"strike": [90, 100, 110]}).assign(maturity="6M", **terms)
    >>> sup.price_table(ladder, reference=True).price.round(2).tolist()
    [13.5, 6.89, 2.91]
    """
    table, labels = table_of(frame, decimal is not None)
    goal = {"n": n, "abs_tol": abs_tol, "rel_tol": rel_tol}
    chosen = pricer(reference, greeks, **goal, method=method, steps=steps, rng=rng, workers=workers)
    today = None if valuation_date is None else text_of(valuation_date)
    passed = [pass_through] if isinstance(pass_through, str) else pass_through
    try:
        sheet = Sheet(table, columns or {}, passed, today, date_order, decimal, strict)
    except ValueError as error:
        raise ValueError(_for_python(error)) from None
    priced = price_rows(sheet, chosen, "row", labels, reference)
    priced.warnings[:0] = map(DataWarning, sheet.doubts)
    if refusals := priced.refusals:
        share = f"{len(refusals):,} of {len(labels):,} rows were refused, and have no price"
        priced.warnings.append(DataWarning(f"{share}; the first is {refusals[0]}"))
    for warning in priced.warnings:
        warn(_for_python(warning), type(warning))

    results = [_for_python(x) if isinstance(x, str) else x for x in priced.results]
    explained = explanations(sheet) if explain else None
    titles, rows = added_columns(results, priced.doubts, greeks, explained)
    added = {title: [row[title] for row in rows] for title in titles}
    return with_columns(frame, lambda given: kept_titles(given, titles), added, WORDS, sheet.notes)


def _for_python(message: object) -> str:
    text = str(message)
    for flag, argument in _ARGUMENTS.items() if "--" in text else ():
        text = re.sub(flag, argument, text)
    return text
