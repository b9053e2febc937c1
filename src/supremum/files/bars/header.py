"""A header of several rows: titles with field codes, or with the ticker of each column."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from supremum.files.bars.columns import is_known, role_of
from supremum.files.table import Table, words

_MOST_ROWS = 4  # under the row of titles


class Header(NamedTuple):
    """What the rows at the top of a table say of its columns."""

    titles: list[str]  # each column's clearest name
    names: list[list[str]]  # each row of names, by which a user may choose a column
    tickers: list[str]  # whose each column is, if a row says so
    depth: int  # how many of the table's rows belong to the header


def header_of(table: Table) -> Header:
    """Join the row of titles with the rows next to it that also name the columns."""
    titles, width = table.header, len(table.header)
    above = [(row + [""] * width)[:width] for row in table.above[-1:]]
    rows = table.rows(_MOST_ROWS)
    # Tickers such as LOW and C can pass for the titles that stand under them.
    if rows and _count_roles(rows[0]) > _count_roles(titles) and _tickers(titles, rows[0]):
        return Header(list(rows[0]), [list(rows[0])], _tickers(titles, rows[0]), 1)
    names, tickers = [titles], next(filter(None, (_tickers(row, titles) for row in above)), [])

    def joins(row: Sequence[str]) -> bool:
        if not tickers and (found := _tickers(row, titles)):
            tickers.extend(found)
        elif _renames(row, titles):
            names.append(list(row))
        else:
            return False
        return True

    depth = len(list(takewhile(joins, rows)))
    names += [row for row in above if not tickers and _renames(row, titles)]
    best = [next(filter(is_known, cells), cells[0]) for cells in zip(*names, strict=True)]
    return Header(best, names, tickers, depth)


def _count_roles(row: Sequence[str]) -> int:
    return len({*map(role_of, row)} - {None})


def _renames(row: Sequence[str], titles: Sequence[str]) -> bool:
    """Return whether a row names prices too, and gives no column another role than its title."""
    roles = [(role_of(cell), role_of(title)) for cell, title in zip(row, titles, strict=True)]
    is_bar = any(re.fullmatch(r"\W*\d[\d\W]*", cell) for cell in row)
    agrees = all(new == old for new, old in roles if new and old)
    return agrees and not is_bar and any(new and old for new, old in roles)


def _tickers(row: Sequence[str], titles: Sequence[str]) -> list[str]:
    """Return whose each column is, if the row says that; else nothing.

    Such a row is labelled, or else has no date and gives every ticker the same prices. A ticker
    may stand only over the first of its columns.
    """
    label, cells = row[0].strip(), [cell.strip() for cell in row[1:]]
    if words(label) in (["ticker"], ["symbols"]):
        return ["", *cells]
    if role_of(titles[0]) or (label and (role_of(label) or not is_known(label))):
        return []
    owners = [""]
    for cell in cells:
        owners.append(cell or owners[-1])
    prices = defaultdict(list)
    for owner, title in zip(owners, titles, strict=True):
        if role_of(title):
            prices[owner].append(title.strip())
    kinds = {tuple(sorted(found)) for found in prices.values()}
    is_even = len(kinds) == 1 and all(len(set(kind)) == len(kind) for kind in kinds)
    # A ticker of digits alone could be a price, unless the titles repeat.
    name = r"[^\W\d_]|^\d+$" if len(prices) > 1 else r"[^\W\d_]"
    return owners if is_even and all(re.search(name, owner) for owner in prices) else []
