"""Whether a column that is not used may, by its name or its values, be a term after all."""

import re
from collections.abc import Iterator
from dataclasses import MISSING
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from supremum.files.numbers import Numbers
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS, FAMILIES, FIRST_COLUMNS, columns_for
from supremum.sheets.cells import may_be_a_clock, numbers_in, word_of
from supremum.sheets.describing import is_prose, is_title_of, other_words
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
_ORDINARY_TITLES = "process", "dynamics"  # synonyms that state a term only by their cells
_PLAIN = {"atm", "atmf", "itm", "otm", "absolute", "linear", "plain", "standard", "regular"}
_PLAIN |= {"call", "put", "european", *DENIALS}
_OF_OPTIONS = {"call", "put", "option", "exercise", "quanto"}  # words that no name has
_RANGE = {"high", "low"}
_LARGEST_RATE = 100.0  # in per cent; a larger number is an amount


class _Suspicion(NamedTuple):
    term: str  # or nothing, for one that is not priced
    how: str
    is_sure: bool  # that the column does more than describe the trade


def doubt_of(header: Header, place: int) -> str | None:
    """Refuse the table if this left-over column holds a term, or return a warning if it may."""
    title = header.titles[place]
    named = repr(title[:40]) if title else f"number {place + 1}"
    if place in header.describing:
        return f"the column {named} is not used, since {header.describing[place]}"
    if not (found := list(_suspicions(header, place))):
        return None
    term, how, is_sure = max(found, key=lambda suspicion: suspicion.is_sure)
    if not is_sure:
        return f"the column {named} is taken to describe the trade, and is not used, but {how}"
    mapping = f"If it is, give --columns '{term}={title[:40]}'. " * (term in COLUMNS)
    raise ValueError(
        f"the column {named} is not used, but {how}. {mapping}If it only describes the "
        f"trade, give --pass-through '{title[:40] or place + 1}'"
    )


def _suspicions(header: Header, place: int) -> Iterator[_Suspicion]:
    """Yield each term that a left-over column may hold, and why."""
    title, parts = header.titles[place], words(header.titles[place])
    synonym = synonym_of(title)
    if key(title) in OWN or synonym in {*header.places, "valuation_date"}:
        return
    yield from _misspellings(header, title)
    cells = [cell for cell in header.cells(place) if not re.fullmatch("[0.,% ]*", cell)]
    if not cells or DESCRIBES & set(parts):
        return
    hinted = [name for name, hint in HINTS.items() if re.search(hint, " ".join(parts))]
    is_a_days_range = key(title) in _RANGE and set(map(key, header.titles)) >= _RANGE
    for name in [synonym, *hinted] if synonym else hinted:
        is_absent = name in header.wanted and name not in header.places
        if is_absent and _could_be(header, name, cells, parts):
            is_named = name == synonym or is_title_of(name, title)
            is_named |= name == "dividend" and bool(re.match("div|yield", key(title)))
            is_sure = is_named and key(title) not in _ORDINARY_TITLES and not is_a_days_range
            yield _Suspicion(name, f"looks like {name!r}", is_sure)
    if unsupported := re.search(UNSUPPORTED_TITLES, " ".join(parts)):
        is_usual = {"american"} if "barrier" in parts else set()  # watched at every instant
        if {key(cell) for cell in cells} - DENIALS - is_usual:
            is_sure = is_title_of("", title) or " " in unsupported[0]
            yield _Suspicion("", "looks like a term that is not priced in this way", is_sure)
    else:
        yield from _telling_values(header, place)


def _misspellings(header: Header, title: str) -> Iterator[_Suspicion]:
    absent = {key(name): name for name in _OFTEN_MISSPELT if name not in header.places}
    for close in get_close_matches(key(title)[:40], absent, n=1, cutoff=0.8) if title else ():
        name = absent[close]
        # The first release passed "Last Average" through, and stopped only for its own names.
        is_wanted = "family" not in header.places or name in header.wanted
        is_sure = name in FIRST_COLUMNS or (is_wanted and key(title)[:2] == close[:2])
        if is_sure or is_wanted:
            yield _Suspicion(name, f"looks like {name!r}", is_sure)


def _could_be(header: Header, name: str, cells: list[str], title: list[str]) -> bool:
    """Return whether some cell has the look, and for a level the size, of this term."""
    unit, cells = COLUMNS[name].unit, cells[:SAMPLE]
    numbers = Numbers(".").read_all(cells)
    if unit is Unit.LEVEL and "spot" in header.places:
        levels = (numbers_in(name, cell) for cell in cells if not may_be_a_clock(name, cell))
        numbers = Numbers(".").read_all([text for texts in levels for text in texts])
        spots = Numbers(".").read_all(header.cells(header.places["spot"])[:SAMPLE])
        return bool((np.abs(numbers[:, None] - spots) <= 0.75 * np.abs(spots)).any())
    if unit is Unit.WORD:
        return bool(set(map(key, cells)) - _PLAIN)
    cells = [cell for cell in cells if not is_prose(cell)]
    if unit is Unit.DATES:
        return any(map(_is_schedule, cells))
    if unit is Unit.RATE and not {"bp", "bps"} & set(title):
        numbers[np.abs(numbers) >= _LARGEST_RATE] = np.nan
    has_digits = unit is not Unit.RATE and any(re.search(r"\d", cell) for cell in cells)
    return has_digits or not np.isnan(numbers).all() or any(":" in cell for cell in cells)


def _telling_values(header: Header, place: int) -> Iterator[_Suspicion]:
    """Yield the terms whose words a column holds, where they would change a row's price."""
    title = header.titles[place]
    is_kind = is_title_of("", title) or synonym_of(title) == "model"
    is_style = is_kind and bool({"exercise", "model"} & set(words(title)))
    for row, cell in dict.fromkeys(zip(header.rows, header.table.column(place), strict=True)):
        if row is None or not 2 < len(cell) < 30:
            continue
        if UNSUPPORTED_VALUES & (parts := set(words(cell))):
            is_term = not other_words(cell)
            is_sure = is_style or (is_term and (is_kind or bool(parts & _OF_OPTIONS)))
            if is_term or is_kind:
                yield _Suspicion("", f"holds {cell!r}, which is not priced here", is_sure)
        settled = FAMILIES[row[0]][-1].families[row[0]]
        if key(cell) in {"arithmetic", "geometric"} - {settled.get("average")} and settled:
            yield _Suspicion("", f"holds {cell!r} in a row whose family is {row[0]}", is_kind)
        for name in sorted(columns_for(*row) - header.places.keys()):
            if _says_otherwise(name, cell, key(title).startswith("payoff")):
                is_sure = is_kind or is_title_of(name, title)
                yield _Suspicion(name, f"holds {cell!r}, which looks like {name!r}", is_sure)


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
