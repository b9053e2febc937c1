"""A table as a LaTeX fragment that fits the text of a plain A4 article.

It needs only the packages array, booktabs and longtable, and no particular font encoding.
"""

import math
import re
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from replication.typeset.cells import SUBSCRIPT, SUPERSCRIPTS
from replication.typeset.table import Column, Table

_TEXT_WIDTH = 345  # in points; larger type makes an article's text wider
_LINES_ON_A_PAGE = 44
_SENTENCES = 8  # the fewest ems for a column of them
_EM = {9: 9.25, 8: 8.5, 7: 8.0}  # points, at each size of Computer Modern
_LETTERS = {"ijl.,:;'|[]": 0.28, " ": 0.34, "frstI()": 0.4, "bdhknpquvxy": 0.56, "w±−×≥≤<>=+": 0.78}
_LETTERS |= {"m%": 0.84, "MW": 1.03}
_MATH = dict(zip("±×≥≤−ρσθφβ", "pm times ge le - rho sigma theta phi beta".split(), strict=True))
_ESCAPES = {c: f"${name}$" if name == "-" else f"$\\{name}$" for c, name in _MATH.items()}
_ESCAPES |= {c: f"${c}$" for c in "<>|"} | {c: f"\\{c}" for c in "&%$#{}"} | {"“": "``", "”": "''"}


def text(words: str) -> str:
    plain = {raised: c for c, raised in SUPERSCRIPTS.items()}
    words = SUBSCRIPT.sub(r"$_{\1}$", words.translate(str.maketrans(_ESCAPES)))
    words = re.sub(
        f"[{''.join(plain)}]+", lambda m: f"$^{{{''.join(map(plain.get, m[0]))}}}$", words
    )
    if not words.isascii():
        raise ValueError(f"LaTeX has no escape here for a character in {words!r}")
    return words.replace("$$", "{}")


def _width(words: str) -> float:
    """Return a generous estimate, in ems."""
    return 0.1 + sum(
        next((em for kind, em in _LETTERS.items() if c in kind), 0.78 if c.isupper() else 0.505)
        for c in words
    )


class _Fit(NamedTuple):
    size: int  # of the type, in points
    gutter: int
    text: float  # the ems that a column of text gets before it must wrap
    stacked: bool = False  # whether each error goes under its value


_FITS = [  # from the roomiest
    _Fit(9, 10, 16),
    _Fit(9, 7, 12),
    _Fit(8, 7, 10),
    _Fit(8, 6, 5),
    _Fit(8, 5, 5, True),
    _Fit(7, 4, 5, True),
    _Fit(7, 2, 0, True),
]


def _needed(column: Column, fit: _Fit) -> float:
    """Return the ems that a column needs. Its head may always wrap."""
    pieces = column.head.split()
    for cell in column.cells:
        pieces += re.split(" (?=±)" if column.numeric else " ", cell)
    least, whole = max(map(_width, pieces)), max(map(_width, ["", *column.cells]))
    if column.numeric:
        return least if fit.stacked else max(least, whole)
    return max(least, min(whole, max(fit.text, min(whole / 3, _SENTENCES))))


def _layout(table: Table) -> tuple[_Fit, np.ndarray]:
    """Return the roomiest fit that will do, and the columns' widths in ems."""
    for fit in _FITS:
        widths = np.array([_needed(column, fit) for column in table.columns])
        spare = (_TEXT_WIDTH - 1 - fit.gutter * (len(widths) - 1)) / _EM[fit.size] - widths.sum()
        if spare >= 0:
            break
    natural = [max(map(_width, [column.head, *column.cells])) for column in table.columns]
    wanted = (natural - widths) * [not (fit.stacked and c.numeric) for c in table.columns]
    return fit, widths + wanted * np.clip(spare / max(wanted.sum(), 1e-9), 0, 1)


def table(table: Table) -> str:
    fit, widths = _layout(table)

    def line(cells: str | list[str]) -> str:
        if isinstance(cells, str):
            title = rf"\multicolumn{{{len(widths)}}}{{@{{}}l}}{{\emph{{{text(cells)}}}}}"
            return rf"\addlinespace{title} \\*"
        row = " & ".join(map(text, cells)) + r" \\"
        return (
            row.replace(r" $\pm$ ", r"\par$\pm$ ") + r"\addlinespace[2pt]" if fit.stacked else row
        )

    specs = "".join(
        rf">{{\ragged{'left' if column.numeric else 'right'}\arraybackslash}}"
        rf"p{{{_EM[fit.size] * width:.1f}pt}}"
        for column, width in zip(table.columns, widths, strict=True)
    )
    heads = " & ".join(text(column.head) for column in table.columns) + r" \\"
    head = [r"\toprule", *_shared_heads(table), heads, r"\midrule"]
    label = re.sub("[/_]", "-", table.name)
    caption = rf"\caption{{{text(table.caption)}}}\label{{tab:{label}}}"
    look = rf"\fontsize{{{fit.size}}}{{{1.2 * fit.size:g}}}\selectfont"
    look += rf"\setlength{{\tabcolsep}}{{{fit.gutter / 2:g}pt}}"
    if _height(table, widths) <= _LINES_ON_A_PAGE:
        begin = [r"\begin{table}[htbp]\centering", caption + r"\medskip", look]
        begin += [rf"\begin{{tabular}}{{@{{}}{specs}@{{}}}}", *head]
        end = r"\end{tabular}\end{table}"
    else:  # on pages of its own: a float that met a long table would overfill their page
        begin = [rf"\clearpage{{{look}\setlength{{\LTcapwidth}}{{\linewidth}}"]
        begin += [rf"\begin{{longtable}}{{@{{}}{specs}@{{}}}}", caption + r" \\"]
        begin += [*head, r"\endfirsthead", *head, r"\endhead"]
        end = r"\end{longtable}}"
    needs = r"% Needs \usepackage{array,booktabs,longtable}"
    return "\n".join([needs, *begin, *map(line, table.lines), r"\bottomrule", end, ""])


def _shared_heads(table: Table) -> list[str]:
    if not table.groups:
        return []
    ends = accumulate(span for _, span in table.groups)
    cells = (
        rf"\multicolumn{{{span}}}{{@{{}}c@{{}}}}{{{text(name)}}}" for name, span in table.groups
    )
    rules = (
        rf"\cmidrule(l){{{end - span + 1}-{end}}}"
        for (name, span), end in zip(table.groups, ends, strict=True)
        if name
    )
    return [" & ".join(cells) + r" \\", "".join(rules)]


def _height(table: Table, widths: np.ndarray) -> float:
    """Return about how many lines the rows take."""
    return sum(
        1.5 if isinstance(line, str) else math.ceil(max(list(map(_width, line)) / widths) - 1e-9)
        for line in table.lines
    )
