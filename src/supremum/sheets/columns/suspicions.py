"""The evidence, in its title or its values, that an unused column holds a term after all."""

import re
from collections.abc import Iterator
from dataclasses import MISSING
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import words
from supremum.sheets.catalogue import (
    COLUMNS,
    FAMILIES,
    FIRST_COLUMNS,
    OF_BARRIERS,
    QUALIFIERS,
    columns_for,
)
from supremum.sheets.columns.describing import is_prose, is_title_of, other_words
from supremum.sheets.columns.header import SAMPLE, Header, says_something
from supremum.sheets.columns.titles import synonym_of, term_named
from supremum.sheets.hits import is_of_a_hit, is_of_a_knock, is_of_a_status, tells_of_a_hit
from supremum.sheets.rows.calendar import days_of
from supremum.sheets.rows.syntax import may_be_a_clock, numbers_in, word_of
from supremum.sheets.units import read_title
from supremum.sheets.vocabulary import (
    BARRIER_STYLES,
    DATES_A_YEAR,
    DENIALS,
    DESCRIBES,
    HINTS,
    HIT_WORDS,
    OWN,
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
_ORDINARY_CELLS = "cash", "asset", "strike", "normal"  # as a settlement or a priority
_PLAIN = {"atm", "atmf", "itm", "otm", "absolute", "linear", "plain", "standard", "regular"}
_PLAIN |= {"call", "put", "european", *DENIALS}
_OF_OPTIONS = {"call", "put", "option", "exercise", "quanto"}  # words that no name has
_RANGE = {"high", "low"}
_OF_BARRIERS = set("barrier observation obs monitoring knock ki ko trigger beobachtung".split())
# Columns that say how a term is quoted: their titles, and the cells that we would misread.
_CONVENTIONS = {
    r"(maturity|tenor|time|expiry|term) units?": r"(?!y)\w+",
    r"(rate )?compounding|rate (type|basis)": r"(semi ?)?annual\w*|quarterly|monthly|simple",
    r"vol(atility)? (type|convention|quote)": r"normal|bachelier|absolute|implied",
    r"exercise( style| type)?": r"a|b|am|amer",
}
_USUAL_BARRIERS = {"american", "single", "double", "regular", "reverse", "standard"}
_OF_TODAY = {"current", "today", "now", "live"}
_OF_PRICES = {"price", "spot", "level", "underlying", "close", "last"}
# A price further than this ratio from the spot may be the option's. An initial one is older.
_FURTHEST_SPOT, _FURTHEST_INITIAL = 2, 5
_LARGEST_RATE = 100.0  # in per cent; a larger number is an amount


class Suspicion(NamedTuple):
    """What a column may hold, and why."""

    term: str  # or nothing, for one that is not priced
    how: str
    is_sure: bool  # that the column does more than describe the trade


def suspicions(header: Header, place: int) -> Iterator[Suspicion]:
    """Yield each term that a left-over column may hold, and why."""
    title, parts = header.titles[place], words(header.titles[place])
    synonym = synonym_of(title)
    for suspect in _hits, _styles, _conventions, _other_spots:
        yield from suspect(header, place)
    if (name := term_named(title)) in header.places.keys() - header.declared - {"already_hit"}:
        yield from _fills_a_gap(header, place, name)
    if key(title) in OWN or synonym in {*header.places, "valuation_date"}:
        if synonym in ("family", "kind", "model"):  # "Product: American put"
            yield from _telling_values(header, place)
        return
    yield from misspellings(header, title)
    cells = [cell for cell in header.cells(place) if not re.fullmatch("[0.,% ]*", cell)]
    is_of_the_kind = parts[1:] and is_title_of("", title) and "size" not in parts  # "Model name"
    if not cells or (DESCRIBES & set(parts) and not is_of_the_kind):
        return
    hinted = [name for name, hint in HINTS.items() if re.search(hint, " ".join(parts))]
    is_a_days_range = key(title) in _RANGE and set(map(key, header.titles)) >= _RANGE
    for name in [synonym, *hinted] if synonym else hinted:
        is_absent = name in header.wanted and name not in header.places
        if is_absent and _could_be(header, name, cells, parts):
            is_named = name == synonym or is_title_of(name, title)
            is_named |= name == "dividend" and bool(re.match("div|yield", key(title)))
            is_sure = is_named and key(title) not in _ORDINARY_TITLES and not is_a_days_range
            yield Suspicion(name, f"looks like {name!r}", is_sure)
    if unsupported := re.search(UNSUPPORTED_TITLES, " ".join(parts)):
        is_usual = _USUAL_BARRIERS if "barrier" in parts else set()
        if {key(cell) for cell in cells} - DENIALS - is_usual:
            is_sure = is_title_of("", title) or " " in unsupported[0]
            yield Suspicion("", "looks like a term that is not priced in this way", is_sure)
    else:
        yield from _telling_values(header, place)


def _filled(header: Header, place: int, name: str) -> list[str]:
    """Return a column's distinct cells, on the rows that can have a term and leave it empty."""
    table = header.table
    given = table.column(header.places[name]) if name in header.places else [""] * len(table)
    rows = dict.fromkeys(zip(header.rows, map(is_missing, given), table.column(place), strict=True))
    return [
        x
        for row, is_empty, x in rows
        if row and is_empty and name in columns_for(*row) and not is_missing(x)
    ]


def _fills_a_gap(header: Header, place: int, name: str) -> Iterator[Suspicion]:
    """Suspect a second column for a term, if it has a value where the first has none."""
    if len(key(header.titles[place])) < 2 or COLUMNS[name].default in (MISSING, "gbm"):
        return
    cells = [cell for cell in _filled(header, place, name) if says_something(name, cell)]
    if cells and header.suits(place, name, cells) and not any(map(_is_continuous, cells)):
        first = header.titles[header.places[name]][:40]
        yield Suspicion(name, f"looks like {name!r}, in rows where {first!r} is empty", True)


def _is_continuous(cell: str) -> bool:
    return key(cell).startswith(("cont", "american"))


def _hits(header: Header, place: int) -> Iterator[Suspicion]:
    """Suspect a column that says that a barrier has been hit, in a row that is not priced so."""
    title, table, hit = header.titles[place], header.table, header.places.get("already_hit")
    states = [""] * len(table) if hit is None else table.column(hit)
    is_flag = is_of_a_hit(title) or is_of_a_knock(title)
    is_state = is_flag or is_of_a_status(title)
    for row, state, cell in dict.fromkeys(
        zip(header.rows, states, table.column(place), strict=True)
    ):
        if row is None or OF_BARRIERS not in columns_for(*row) or _is_yes(state):
            continue
        is_type = bool(word_of("barrier_type", cell)) and not is_of_a_status(title)
        if not is_type and (tells_of_a_hit(cell) or (is_flag and _is_yes(cell))):
            is_sure = is_state or (key(cell) in HIT_WORDS and key(cell).startswith("knocked"))
            yield Suspicion(
                "already_hit", f"holds {cell[:40]!r}, which looks like 'already_hit'", is_sure
            )


def _is_yes(cell: str) -> bool:
    return word_of("already_hit", cell) == "true" or tells_of_a_hit(cell) or bool(days_of(cell))


def _styles(header: Header, place: int) -> Iterator[Suspicion]:
    """Suspect a column that says that a barrier with no dates is not monitored continuously."""
    title = header.titles[place]
    if is_title_of("monitoring", title) and _OF_BARRIERS & set(words(title)):
        undated = set(_filled(header, place, "monitoring"))
        for cell in undated.intersection(_filled(header, place, "barrier_style")):
            if BARRIER_STYLES.get(key(cell)) in ("european", "discrete"):
                yield Suspicion(
                    "barrier_style", f"holds {cell!r}, which looks like 'barrier_style'", True
                )


def _conventions(header: Header, place: int) -> Iterator[Suspicion]:
    """Suspect a column that gives another's unit or convention."""
    title = " ".join(words(header.titles[place]))
    for cells in (cells for titles, cells in _CONVENTIONS.items() if re.fullmatch(titles, title)):
        for cell in header.cells(place)[:SAMPLE]:
            if re.fullmatch(cells, said := " ".join(words(cell))) and _matters(header, title, said):
                yield Suspicion("", f"holds {cell[:40]!r}, a convention that is not read", True)


def _matters(header: Header, title: str, convention: str) -> bool:
    """Return whether the sheet has something to which a convention would apply."""

    def cells(name: str) -> list[str]:
        return header.cells(header.places[name]) if name in header.places else []

    if "unit" in title:
        is_titled = (
            "maturity" in header.places
            and read_title("maturity", header.titles[header.places["maturity"]]).years
        )
        return not is_titled and any(re.fullmatch(r"[\d.,]+", cell) for cell in cells("maturity"))
    if convention == "implied":
        is_said = "volatility" in header.places and "impl" in key(
            header.titles[header.places["volatility"]]
        )
        return not is_said and any(":" in cell for cell in cells("volatility"))
    return not title.startswith("vol") or any(row and row[1] == "gbm" for row in header.rows)


def _other_spots(header: Header, place: int) -> Iterator[Suspicion]:
    """Suspect today's price of the underlying, beside a spot that may be an older one."""
    if "spot" not in header.places or "spot" in header.declared:
        return
    title, used = header.titles[place], header.titles[header.places["spot"]]
    is_now = bool(_OF_TODAY & set(words(title))) or "initial" in words(used)
    is_now &= not {"option", "contract"} & set(words(title))
    if is_now and is_title_of("spot", title) and _OF_PRICES & set(words(title)):
        spots, others = (
            Numbers(".").read_all(header.table.column(k)) for k in (header.places["spot"], place)
        )
        ratio = _FURTHEST_INITIAL if "initial" in words(used) else _FURTHEST_SPOT
        is_near = (others > spots / ratio) & (others < spots * ratio)
        if (is_near & (others != spots)).any():
            yield Suspicion("spot", f"looks like 'spot', and differs from {used[:40]!r}", True)


def misspellings(header: Header, title: str) -> Iterator[Suspicion]:
    """Yield the absent term, if any, that a title is nearly the name of."""
    absent = {key(name): name for name in _OFTEN_MISSPELT if name not in header.places}
    for close in get_close_matches(key(title)[:40], absent, n=1, cutoff=0.8) if title else ():
        name = absent[close]
        # The first release passed "Last Average" through, and stopped only for its own names.
        is_wanted = "family" not in header.places or name in header.wanted
        is_sure = name in FIRST_COLUMNS or (is_wanted and key(title)[:2] == close[:2])
        if is_sure or is_wanted:
            yield Suspicion(name, f"looks like {name!r}", is_sure)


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


def _telling_values(header: Header, place: int) -> Iterator[Suspicion]:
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
                yield Suspicion("", f"holds {cell!r}, which is not priced here", is_sure)
        settled = FAMILIES[row[0]][-1].families[row[0]]
        if key(cell) in {"arithmetic", "geometric"} - {settled.get("average")} and settled:
            yield Suspicion("", f"holds {cell!r} in a row whose family is {row[0]}", is_kind)
        for name in sorted(columns_for(*row) - header.places.keys() - QUALIFIERS.keys()):
            if _says_otherwise(name, cell, key(title).startswith("payoff")):
                is_sure = is_kind or is_title_of(name, title)
                yield Suspicion(name, f"holds {cell!r}, which looks like {name!r}", is_sure)


def _is_schedule(cell: str) -> bool:
    said = r"\d|day|week|month|quarter|year|annual|daily|discrete|expir|^([dwmq]|true)$"
    return bool(re.search(said, cell.lower()))


def _says_otherwise(name: str, cell: str, is_payoff: bool) -> bool:
    """Return whether a cell is a word of this term, other than what is assumed without it."""
    term = COLUMNS[name]
    if term.unit is Unit.DATES:
        return key(cell) in DATES_A_YEAR or key(cell) == "discrete"
    is_ordinary = key(cell) in _ORDINARY_CELLS
    has_words = (
        term.unit is Unit.WORD and term.default is not MISSING and (is_payoff or not is_ordinary)
    )
    return has_words and word_of(name, cell) not in (None, term.default)
