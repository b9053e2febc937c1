"""Whether a column that is not used may, by its name or its values, be a term after all."""

import re
from collections.abc import Iterator
from dataclasses import MISSING
from difflib import get_close_matches

import numpy as np

from supremum.files.numbers import Numbers
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS, FAMILIES, columns_for
from supremum.sheets.cells import word_of
from supremum.sheets.header import OWN, SAMPLE, Header, synonym_of
from supremum.sheets.vocabulary import (
    DATES_A_YEAR,
    DENIALS,
    DESCRIBES,
    HINTS,
    UNSUPPORTED_TITLES,
    UNSUPPORTED_VALUES,
    key,
)
from supremum.terms import Unit

# A title that is nearly one of these is a slip. The others are too near to ordinary words.
_OFTEN_MISSPELT = (
    "family kind model spot rate dividend volatility maturity monitoring extreme barrier_type "
    "rebate include_spot window_start window_end past_count past_average cash_dividends"
).split()


def require_harmless(header: Header, place: int) -> None:
    """Refuse the table if this column, which is left over, may hold a term."""
    title = header.titles[place]
    if cause := next(_suspicions(header, place), None):
        term, how = cause
        mapping = f"If it is, give --columns '{term}={title[:40]}'. " * (term in COLUMNS)
        named = repr(title[:40]) if title else f"number {place + 1}"
        raise ValueError(
            f"the column {named} is not used, but {how}. {mapping}If it only describes the "
            f"trade, give --pass-through '{title[:40] or place + 1}'"
        )


def _suspicions(header: Header, place: int) -> Iterator[tuple[str, str]]:
    """Yield each term that a left-over column may hold, and why."""
    title, parts = header.titles[place], words(header.titles[place])
    synonym = synonym_of(title)
    if key(title) in OWN or synonym in {*header.places, "valuation_date"}:
        return
    absent = {key(name): name for name in _OFTEN_MISSPELT if name not in header.places}
    for close in get_close_matches(key(title)[:40], absent, n=1, cutoff=0.8) if title else ():
        yield absent[close], f"looks like {absent[close]!r}"
    cells = [cell for cell in header.cells(place) if not re.fullmatch("[0.,% ]*", cell)]
    if not cells or DESCRIBES & set(parts):
        return
    hinted = [name for name, hint in HINTS.items() if re.search(hint, " ".join(parts))]
    for name in [synonym, *hinted] if synonym else hinted:
        if name in header.wanted and name not in header.places and _could_be(header, name, cells):
            yield name, f"looks like {name!r}"
    if re.search(UNSUPPORTED_TITLES, " ".join(parts)):
        is_usual = {"american"} if "barrier" in parts else set()  # watched at every instant
        if {key(cell) for cell in cells} - DENIALS - is_usual:
            yield "", "looks like a term that is not priced in this way"
    else:
        yield from _telling_values(header, place)


def _could_be(header: Header, name: str, cells: list[str]) -> bool:
    """Return whether some cell has the look, and for a level the size, of this term."""
    unit, cells = COLUMNS[name].unit, cells[:SAMPLE]
    numbers = Numbers(".").read_all(cells)
    if unit is Unit.LEVEL and "spot" in header.places:
        spots = Numbers(".").read_all(header.cells(header.places["spot"])[:SAMPLE])
        return bool((np.abs(numbers[:, None] - spots) <= 0.75 * np.abs(spots)).any())
    if unit in (Unit.WORD, Unit.DATES):
        return True if unit is Unit.WORD else any(map(_is_schedule, cells))
    has_digits = unit is not Unit.RATE and any(re.search(r"\d", cell) for cell in cells)
    return has_digits or not np.isnan(numbers).all() or any(":" in cell for cell in cells)


def _telling_values(header: Header, place: int) -> Iterator[tuple[str, str]]:
    """Yield the terms whose words a column holds, where they would change a row's price."""
    for row, cell in dict.fromkeys(zip(header.rows, header.table.column(place), strict=True)):
        if row is None or not 2 < len(cell) < 30:
            continue
        if UNSUPPORTED_VALUES & set(words(cell)):
            yield "", f"holds {cell!r}, which is not priced here"
        settled = FAMILIES[row[0]][-1].families[row[0]]
        if key(cell) in {"arithmetic", "geometric"} - {settled.get("average")} and settled:
            yield "", f"holds {cell!r} in a row whose family is {row[0]}"
        for name in sorted(columns_for(*row) - header.places.keys()):
            if _says_otherwise(name, cell, key(header.titles[place]).startswith("payoff")):
                yield name, f"holds {cell!r}, which looks like {name!r}"


def _is_schedule(cell: str) -> bool:
    return bool(
        re.search(r"\d|day|week|month|quarter|year|annual|daily|discrete|expir", cell.lower())
    )


def _says_otherwise(name: str, cell: str, is_payoff: bool) -> bool:
    """Return whether a cell is a word of this term, other than what is assumed without it."""
    term = COLUMNS[name]
    if term.unit is Unit.DATES:
        return key(cell) in DATES_A_YEAR or key(cell) == "discrete"
    is_ordinary = key(cell) in (
        "cash",
        "asset",
        "strike",
        "normal",
    )  # as a settlement or a priority
    has_words = (
        term.unit is Unit.WORD and term.default is not MISSING and (is_payoff or not is_ordinary)
    )
    return has_words and word_of(name, cell) not in (None, term.default)
