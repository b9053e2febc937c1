"""Typesets a result table, with each value's digits matched to its standard error."""

import math
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from supremum.montecarlo.estimate import with_error

_ROWS_ON_A_PAGE = 36
_PRECISE = {"exact", "survivor_mean", "value", "ours", "right", "printed"}
_LATEX = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "±": r"$\pm$", '"': "''"}
_LATEX |= {c: f"${c}$" for c in "<>|"} | {c: f"\\{c}" for c in "&%$#_{}"}


def typeset(table: pd.DataFrame, hide: Iterable[str] = ()) -> pd.DataFrame:
    """Return the table as text, with each error column folded into its value's."""
    names = list(table)
    errors = {name.removesuffix("_se"): name for name in names if name.endswith("_se")}
    if "std_error" in names:
        errors[names[names.index("std_error") - 1]] = "std_error"
    text = {}
    for name in names:
        if name not in {*errors.values(), *hide}:
            spread = table[errors[name]] if name in errors else [0.0] * len(table)
            digits = 7 if name in _PRECISE else 4
            cells = [cell(v, e, digits) for v, e in zip(table[name], spread, strict=True)]
            text[name.replace("_", " ")] = cells
    return pd.DataFrame(text)


def cell(value: Any, std_error: float = 0.0, digits: int = 4) -> str:
    if isinstance(value, str) or pd.isna(value):
        return value if isinstance(value, str) else ""
    if 1e-11 * abs(value) < std_error < math.inf:
        return with_error(value, std_error).replace("+-", "±")
    whole = math.isfinite(value) and (value == int(value) or abs(value) >= 10**digits)
    return f"{value:,.0f}" if whole else f"{value:.{digits}g}"


def is_numeric(column: pd.Series) -> bool:
    return all(re.fullmatch(r"[-+\d.,e ±]*|inf", text) for text in column)


def markdown(text: pd.DataFrame) -> str:
    rule = ["---:" if is_numeric(text[name]) else "---" for name in text]
    lines = [list(text), rule, *text.to_numpy().tolist()]
    return "".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |\n" for line in lines
    )


def latex(text: pd.DataFrame, caption: str) -> str:
    """Return a whole document; what stands between its begin and end can be pasted into another."""

    def escape(words: str) -> str:
        return "".join(_LATEX.get(character, character) for character in words)

    def line(cells: Iterable[str]) -> str:
        minus = (re.sub(r"(^|(?<=\de))-(?=\d)", "$-$", escape(c)) for c in cells)
        return re.sub(r"\+(?=[a-z])", r"+\\allowbreak ", " & ".join(minus)) + r" \\"

    # Long text wraps, in the width that the other columns leave on a landscape page.
    widths = {name: max(len(name), text[name].str.len().max()) for name in text}
    long = [name for name in text if widths[name] > 20 and not is_numeric(text[name])]
    room = 150 - sum(widths[name] + 2 for name in text if name not in long)
    shrink = min(1, room / max(1, sum(widths[name] ** 0.5 for name in long)) / 8)
    wrapped = {
        n: rf">{{\raggedright\arraybackslash}}p{{{12 * shrink * widths[n] ** 0.5:.0f}mm}}"
        for n in long
    }
    columns = "".join(wrapped.get(name, "r" if is_numeric(text[name]) else "l") for name in text)
    head, title = [r"\toprule", line(text), r"\midrule"], rf"\caption{{{escape(caption)}}}"
    if len(text) <= _ROWS_ON_A_PAGE and not long:
        begin = [r"\begin{table}[ht]\centering\small", title + r"\smallskip"]
        begin += [rf"\begin{{tabular}}{{{columns}}}", *head]
        end = r"\end{tabular}\end{table}"
    else:  # as one chunk, so that its columns line up in a single pass
        begin = [r"{\small\setlength{\LTcapwidth}{0.8\linewidth}\setcounter{LTchunksize}{999}"]
        begin += [rf"\begin{{longtable}}{{{columns}}}", title + r" \\", *head]
        end = r"\end{longtable}}"
    return "\n".join(
        [
            r"\documentclass{article}",
            r"\usepackage[a4paper,landscape,margin=12mm]{geometry}",
            r"\usepackage{array,booktabs,longtable}",
            r"\begin{document}",
            *begin,
            *map(line, text.to_numpy().tolist()),
            r"\bottomrule",
            end,
            r"\end{document}",
            "",
        ]
    )
