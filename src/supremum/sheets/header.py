"""Which column holds which term; and whether one that is left over may be a term too."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import MISSING
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from supremum._checks import choice
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Table, listed, place_of, words
from supremum.sheets.catalogue import ALWAYS_NEEDED, COLUMNS, FAMILIES, columns_for
from supremum.sheets.cells import Cells, word_of
from supremum.sheets.vocabulary import (
    DATES_A_YEAR,
    DENIALS,
    DESCRIBES,
    HINTS,
    SYNONYMS,
    UNSUPPORTED_TITLES,
    UNSUPPORTED_VALUES,
    YEARS_IN,
    key,
)
from supremum.terms import Unit

_OWN = {key(name): name for name in COLUMNS}
_OWN_UNITS = {Unit.RATE: "%", Unit.YEARS: "years"}
_OWN |= {key(name) + _OWN_UNITS.get(term.unit, ""): name for name, term in COLUMNS.items()}
_UNITS = {"%", "pct", "percent", "bp", "bps", "in", *YEARS_IN} - {"dte"}
# A title that is nearly one of these is a slip. The others are too near to ordinary words.
_OFTEN_MISSPELT = (
    "family kind model spot rate dividend volatility maturity monitoring extreme barrier_type "
    "rebate include_spot window_start window_end past_count past_average cash_dividends"
).split()
_CHANGE_A_FAMILY = "barrier", "barrier_type", "lower", "upper", "rebate"
_SAMPLE, _LARGEST_YIELD = 200, 0.25  # distinct cells by which a column is judged


def _synonym(title: str) -> str | None:
    bare = "".join(word for word in words(title) if word not in _UNITS and word != "and")
    return SYNONYMS.get(key(title)) or _OWN.get(bare) or SYNONYMS.get(bare)


def is_known(title: str) -> bool:
    """Return whether a cell is the name of a term."""
    return len(title) < 80 and bool(key(title) in _OWN or _synonym(title))


class Header:
    """A table's columns, sorted into terms and those that are passed through.

    A term's own name wins over a synonym. A synonym counts only if some row can have that term,
    and the column's cells could be it: a column "Type" of "OTC" is not the kind.
    """

    def __init__(
        self, table: Table, given: Mapping[str, str | int], passed: Collection[str | int]
    ) -> None:
        self.table, self.titles = table, [title.strip() for title in table.header]
        self.places = {
            choice("columns", _OWN.get(key(name)) or _synonym(name) or name, COLUMNS): place_of(
                title, self.titles
            )
            for name, title in given.items()
        }
        self._passed = {place_of(title, self.titles, "pass-through") for title in passed}
        if len({*self.places.values(), *self._passed}) < len(given) + len(self._passed):
            raise ValueError("columns gives one column two roles, or one role two columns")
        self._take_own_names()
        self.by_synonym: set[str] = set()
        self._take_synonyms({"family", "model"})
        if "family" in self.places:
            self._take_synonyms(self._wanted - (set() if self._pays_cash else {"payout"}))
            self._take_idle_synonyms()
        for place in self.left_over:
            self._require_harmless(place)
        if missing := [name for name in ALWAYS_NEEDED if name not in self.places]:
            raise ValueError(
                f"the header lacks {', '.join(missing)}; its columns are {listed(self.titles)}. "
                f"Say which is which, as in --columns {missing[0]}=NAME"
            )

    @property
    def left_over(self) -> list[int]:
        """The places of the columns that hold no term, but for those passed on purpose."""
        taken = {*self.places.values(), *self._passed}
        return [place for place in range(len(self.titles)) if place not in taken]

    def _take_own_names(self) -> None:
        given = set(self.places)
        for place in self.left_over:
            name = _OWN.get(key(self.titles[place]))
            if name and name not in given and self.places.setdefault(name, place) != place:
                raise ValueError(f"the header has two columns for {name}; remove or rename one")

    def _take_synonyms(self, wanted: Collection[str]) -> None:
        for place in self.left_over:
            name = _synonym(self.titles[place])
            is_free = name not in self.places or name in self.by_synonym
            if name is None or name not in wanted or not (is_free and self._suits(place, name)):
                continue
            if (first := self.places.setdefault(name, place)) != place:
                if name == "valuation_date":  # only a row with calendar dates needs to know which
                    continue
                both = listed([self.titles[first], self.titles[place]])
                raise ValueError(f"both {both} may be {name}; say which (--columns {name}=NAME)")
            self.by_synonym.add(name)

    def _take_idle_synonyms(self) -> None:
        """Take what no row can use but would change its price, so that each row warns of it."""
        for place in self.left_over:
            name = _synonym(title := self.titles[place])
            is_idle = name in _CHANGE_A_FAMILY and name not in {*self._wanted, *self.places}
            if name and is_idle and len(key(title)) > 1 and self._suits(place, name):
                self.places[name] = place
                self.by_synonym.add(name)
        dates = [k for k, title in enumerate(self.titles) if _synonym(title) == "valuation_date"]
        rivals = {tuple(self.table.column(k)) for k in dates if k not in self._passed}
        if "valuation_date" in self.by_synonym and len(rivals) > 1:
            del self.places["valuation_date"]

    @property
    def _pays_cash(self) -> bool:
        return "pays" in map(_synonym, self.titles) or any(
            row and "kind" not in columns_for(*row) for row in set(self._rows)
        )

    def _cells(self, place: int) -> list[str]:
        return [cell for cell in dict.fromkeys(self.table.column(place)) if not is_missing(cell)]

    def _suits(self, place: int, name: str) -> bool:
        """Return whether some cell of the column can be read as this term."""
        titles = {name: words(self.titles[place])}
        reader = Cells(Numbers("."), titles, ("dmy",), "ou", today="1950-01-01")
        for cell in self._cells(place)[:_SAMPLE]:
            try:
                value = reader.value(name, cell)
            except ValueError:
                if re.search(r"\d/\d+/\d", cell) and COLUMNS[name].unit is not Unit.WORD:
                    return True  # a date with its month first
            else:  # q may be a quantity
                return name != "dividend" or not isinstance(value, float) or value < _LARGEST_YIELD
        return False

    @cached_property
    def _rows(self) -> list[tuple[str, str] | None]:
        """Each row's family and model, if they can be read."""
        families, models = (
            self.table.column(self.places[name]) if name in self.places else [""] * len(self.table)
            for name in ("family", "model")
        )
        found = {
            pair: (word_of("family", pair[0]), word_of("model", pair[1]) or "gbm")
            for pair in set(zip(families, models, strict=True))
        }
        pairs = (found[pair] for pair in zip(families, models, strict=True))
        return [(family, model) if family else None for family, model in pairs]

    @cached_property
    def _wanted(self) -> set[str]:
        """The terms that some row can have."""
        return {*ALWAYS_NEEDED}.union(*(columns_for(*row) for row in set(self._rows) if row))

    def _require_harmless(self, place: int) -> None:
        title = self.titles[place]
        if cause := next(self._suspicions(place), None):
            term, how = cause
            mapping = f"If it is, give --columns '{term}={title[:40]}'. " * (term in COLUMNS)
            named = repr(title[:40]) if title else f"number {place + 1}"
            raise ValueError(
                f"the column {named} is not used, but {how}. {mapping}If it only describes the "
                f"trade, give --pass-through '{title[:40] or place + 1}'"
            )

    def _suspicions(self, place: int) -> Iterator[tuple[str, str]]:
        """Yield each term that a left-over column may hold, and why."""
        title, parts = self.titles[place], words(self.titles[place])
        synonym = _synonym(title)
        if key(title) in _OWN or synonym in {*self.places, "valuation_date"}:
            return
        absent = {key(name): name for name in _OFTEN_MISSPELT if name not in self.places}
        for close in get_close_matches(key(title)[:40], absent, n=1, cutoff=0.8) if title else ():
            yield absent[close], f"looks like {absent[close]!r}"
        cells = [cell for cell in self._cells(place) if not re.fullmatch("[0.,% ]*", cell)]
        if not cells or DESCRIBES & set(parts):
            return
        hinted = [name for name, hint in HINTS.items() if re.search(hint, " ".join(parts))]
        for name in [synonym, *hinted] if synonym else hinted:
            if name in self._wanted and name not in self.places and self._could_be(name, cells):
                yield name, f"looks like {name!r}"
        if re.search(UNSUPPORTED_TITLES, " ".join(parts)):
            is_usual = {"american"} if "barrier" in parts else set()  # watched at every instant
            if {key(cell) for cell in cells} - DENIALS - is_usual:
                yield "", "looks like a term that is not priced in this way"
        else:
            yield from self._telling_values(place)

    def _could_be(self, name: str, cells: list[str]) -> bool:
        """Return whether some cell has the look, and for a level the size, of this term."""
        unit, cells = COLUMNS[name].unit, cells[:_SAMPLE]
        numbers = Numbers(".").read_all(cells)
        if unit is Unit.LEVEL and "spot" in self.places:
            spots = Numbers(".").read_all(self._cells(self.places["spot"])[:_SAMPLE])
            return bool((np.abs(numbers[:, None] - spots) <= 0.75 * np.abs(spots)).any())
        if unit in (Unit.WORD, Unit.DATES):
            return True if unit is Unit.WORD else any(map(_is_schedule, cells))
        has_digits = unit is not Unit.RATE and any(re.search(r"\d", cell) for cell in cells)
        return has_digits or not np.isnan(numbers).all() or any(":" in cell for cell in cells)

    def _telling_values(self, place: int) -> Iterator[tuple[str, str]]:
        """Yield the terms whose words a column holds, where they would change a row's price."""
        for row, cell in dict.fromkeys(zip(self._rows, self.table.column(place), strict=True)):
            if row is None or not 2 < len(cell) < 30:
                continue
            if UNSUPPORTED_VALUES & set(words(cell)):
                yield "", f"holds {cell!r}, which is not priced here"
            settled = FAMILIES[row[0]][-1].families[row[0]]
            if key(cell) in {"arithmetic", "geometric"} - {settled.get("average")} and settled:
                yield "", f"holds {cell!r} in a row whose family is {row[0]}"
            for name in sorted(columns_for(*row) - self.places.keys()):
                if _says_otherwise(name, cell, key(self.titles[place]).startswith("payoff")):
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
