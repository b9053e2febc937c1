"""Which column holds which term."""

import re
from collections.abc import Collection, Mapping
from dataclasses import MISSING
from functools import cached_property

from supremum._checks import choice
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Table, listed, place_of
from supremum.sheets.catalogue import ALWAYS_NEEDED, COLUMNS, FAMILIES, FIRST_COLUMNS, columns_for
from supremum.sheets.columns.describing import holds_remarks, is_idle
from supremum.sheets.columns.titles import second_choice_of, synonym_of
from supremum.sheets.hits import is_of_a_barriers_hit, is_of_a_hit, is_of_a_status, tells_of_a_hit
from supremum.sheets.rows.calendar import days_of, is_a_clock
from supremum.sheets.rows.cells import Cells
from supremum.sheets.rows.syntax import is_frequency, may_be_a_clock, word_of
from supremum.sheets.units import read_title
from supremum.sheets.vocabulary import (
    BARRIER_STYLES,
    OWN,
    key,
)
from supremum.terms import Unit

_CHANGE_A_FAMILY = "barrier", "barrier_type", "lower", "upper", "rebate"
# Dates with the month first or a time of day, and curves: it is for a row to say what is wrong.
_LATER = r"\d/\d+/\d|\d-\d\d[ T]\d\d:\d\d|\d\w?:\d[\d.,]*%? \S+:\d"
SAMPLE, LARGEST_YIELD = 200, 0.25  # distinct cells by which a column is judged


def says_something(name: str, cell: str) -> bool:
    """Return whether a cell is neither zero nor the term's default."""
    usual = COLUMNS[name].default
    usual = f"{usual:g}" if isinstance(usual, float) else usual
    return not re.fullmatch("[0.,% ]*", cell) and key(cell) != usual


class Header:
    """A table's columns, sorted into terms and those that are passed through.

    A term's own name wins over a synonym. A synonym counts only if some row can have that term,
    and the column's cells could be it: a column "Type" of "OTC" is not the kind. Nor does a
    name that the first release passed through count, if its column can only describe the trade.
    """

    def __init__(
        self, table: Table, given: Mapping[str, str | int], passed: Collection[str | int]
    ) -> None:
        self.table, self.titles = table, [title.strip() for title in table.header]
        self.places = {
            choice("columns", OWN.get(key(name)) or synonym_of(name) or name, COLUMNS): place_of(
                title, self.titles
            )
            for name, title in given.items()
        }
        self.declared = set(self.places)
        self._passed = {place_of(title, self.titles, "pass-through") for title in passed}
        if len({*self.places.values(), *self._passed}) < len(given) + len(self._passed):
            raise ValueError("columns gives one column two roles, or one role two columns")
        self.set_aside: dict[int, str] = {}  # why a column with a term's name is not that term
        self.doubts: list[str] = []
        self._take_own_names(FIRST_COLUMNS)
        self.by_synonym: set[str] = set()
        self._take_synonyms({"family", "model"})
        self._take_own_names(COLUMNS.keys() - FIRST_COLUMNS)
        if "family" in self.places:
            self._take_direction()
            self._take_synonyms(self.wanted - ({"payout"} - self._terms_given))
            self._take_second_choices()
            self._take_idle_synonyms()

    def require_needed(self) -> None:
        """Refuse a header that lacks a column which every row needs."""
        if "family" not in self.places:  # without it, the other names cannot be judged
            raise ValueError(
                f"the header lacks family; its columns are {listed(self.titles)}. Add a column "
                f"that gives one of {', '.join(FAMILIES)}, or give --columns family=NAME"
            )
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

    def _take_own_names(self, names: Collection[str]) -> None:
        given = set(self.places)
        for place in self.left_over:
            name = OWN.get(key(self.titles[place]))
            if name is None or name not in names or name in given:
                continue
            is_new = name not in FIRST_COLUMNS
            if is_new and self._describes(place, name):
                continue
            first = self.places.setdefault(name, place)
            is_copy = is_new and self.table.column(first) == self.table.column(place)
            if first != place and not is_copy:
                raise ValueError(f"the header has two columns for {name}; remove or rename one")

    def _describes(self, place: int, name: str) -> bool:
        """Return whether a column with this term's name cannot be that term, and note why."""
        if "family" not in self.places or name == "valuation_date":
            return False
        cells, families = self.cells(place)[:SAMPLE], {row[0] for row in self.rows if row}
        is_needed = name in self.wanted and COLUMNS[name].default is MISSING
        if is_idle(name, families, self.wanted, self._terms_given):
            if any(says_something(name, cell) for cell in cells):
                self.set_aside[place] = f"no row can have the term {name!r}"
        elif not is_needed and holds_remarks(name, self.titles[place], cells):
            self.set_aside[place] = f"{cells[0][:40]!r} is no value of the term {name!r}"
        return place in self.set_aside

    @cached_property
    def _terms_given(self) -> set[str]:
        """The terms that some column names and fills; but payout if some row pays a fixed sum."""
        named = {k: OWN.get(key(t)) or synonym_of(t) for k, t in enumerate(self.titles)}
        named |= {k: name for name, k in self.places.items()}
        given = {name for k, name in named.items() if name and self.cells(k)} - {"payout"}
        pays = (c for k, name in named.items() if name == "pays" for c in self.cells(k)[:SAMPLE])
        has_touch = any(row and "kind" not in columns_for(*row) for row in set(self.rows))
        if has_touch or any(word_of("pays", cell) == "cash" for cell in pays):
            given.add("payout")
        return given

    def _take_synonyms(self, wanted: Collection[str]) -> None:
        for place in self.left_over:
            name = synonym_of(self.titles[place])
            is_free = name not in self.places or name in self.by_synonym
            if name is None or name not in wanted or not (is_free and self.suits(place, name)):
                continue
            if name not in ALWAYS_NEEDED and name != "model" and self._describes(place, name):
                continue
            if (first := self.places.setdefault(name, place)) != place:
                if name == "valuation_date":  # only a row with calendar dates needs to know which
                    continue
                both = listed([self.titles[first], self.titles[place]])
                raise ValueError(f"both {both} may be {name}; say which (--columns {name}=NAME)")
            self.by_synonym.add(name)

    def _take_direction(self) -> None:
        """Take a "barrier type" of up or down as the direction, so that another gives the knock."""
        place = self.places.get("barrier_type")
        if place is None or "barrier_direction" in self.places or "barrier_type" in self.declared:
            return
        if self.suits(place, "barrier_direction") and not self.suits(place, "barrier_type"):
            self.places["barrier_direction"] = self.places.pop("barrier_type")
            self.by_synonym.add("barrier_direction")

    def _take_second_choices(self) -> None:
        # "Barrier hit" comes before "Status".
        for place in sorted(self.left_over, key=lambda k: is_of_a_status(self.titles[k])):
            name = second_choice_of(self.titles[place])
            if name is None or name not in self.wanted - {*self.places, "ex_date"}:
                continue
            is_new = name != synonym_of(self.titles[place])  # or else it has been judged
            if is_new and place not in self.set_aside and self.suits(place, name):
                self.places[name] = place
                self.by_synonym.add(name)

    def _take_idle_synonyms(self) -> None:
        """Take what no row can use but would change its price, so that each row warns of it."""
        for place in self.left_over:
            name = synonym_of(title := self.titles[place])
            is_unwanted = name in _CHANGE_A_FAMILY and name not in {*self.wanted, *self.places}
            if name and is_unwanted and len(key(title)) > 1 and self.suits(place, name):
                self.places[name] = place
                self.by_synonym.add(name)
        dates = [k for k, title in enumerate(self.titles) if synonym_of(title) == "valuation_date"]
        rivals = {tuple(self.table.column(k)) for k in dates if k not in self._passed}
        if "valuation_date" in self.by_synonym and len(rivals) > 1:
            del self.places["valuation_date"]

    def cells(self, place: int) -> list[str]:
        """Return a column's distinct cells that have a value."""
        return [cell for cell in dict.fromkeys(self.table.column(place)) if not is_missing(cell)]

    def suits(self, place: int, name: str, cells: list[str] | None = None) -> bool:
        """Return whether some cell of the column, or one of these, can be read as this term."""
        cells = (cells or self.cells(place))[:SAMPLE]
        text = self.titles[place]
        if name == "already_hit":
            if not is_of_a_hit(text):
                return any(map(tells_of_a_hit, cells))
            is_said = is_of_a_barriers_hit(text) and not all(re.match(r"\d", x) for x in cells)
            return is_said or any(word_of(name, cell) or days_of(cell) for cell in cells)
        if name == "barrier_style":
            return any(key(cell) in BARRIER_STYLES or is_frequency(cell) for cell in cells)
        if name in ("maturity_time", "valuation_time"):
            dates = self.cells(self.places["maturity"]) if "maturity" in self.places else []
            return any(map(is_a_clock, cells)) and any(map(days_of, dates[:SAMPLE]))
        title = read_title(name, text)
        # A unit that is refused must refuse the rows, and not leave their column unread.
        titles = {} if title.refusal else {name: text}
        reader = Cells(Numbers("."), titles, ("dmy",), "ou", today="1950-01-01")
        for cell in cells:
            try:
                value = reader.value(name, cell)
            except ValueError:
                if COLUMNS[name].unit is not Unit.WORD and re.search(_LATER, cell):
                    return True
            else:  # q may be a quantity, and a count of observations may be none
                if (name == "monitoring" and value == 0) or may_be_a_clock(name, cell):
                    continue
                return name != "dividend" or not isinstance(value, float) or value < LARGEST_YIELD
        return False

    @cached_property
    def rows(self) -> list[tuple[str, str] | None]:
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
    def wanted(self) -> set[str]:
        """The terms that some row can have."""
        return {*ALWAYS_NEEDED}.union(*(columns_for(*row) for row in set(self.rows) if row))
