"""The term that a column's title names."""

from supremum.files.table import words
from supremum.sheets.catalogue import ALWAYS_NEEDED
from supremum.sheets.units import without_unit
from supremum.sheets.vocabulary import CALENDAR_UNITS, OWN, SECOND_CHOICES, SYNONYMS, key

_UNITS = {"%", "pct", "percent", "bp", "bps", "in", *CALENDAR_UNITS} - {"dte"}


def synonym_of(title: str) -> str | None:
    """Return the term that a title names in other words, or with its unit."""
    bare = "".join(word for word in words(title) if word not in _UNITS and word != "and")
    return SYNONYMS.get(key(title)) or OWN.get(bare) or SYNONYMS.get(bare)


def second_choice_of(title: str) -> str | None:
    """Return the term that a title names, if no other column does."""
    bare = without_unit(title)
    name = SECOND_CHOICES.get(key(title)) or SECOND_CHOICES.get(key(bare)) or synonym_of(bare)
    is_letter = len(bare) == 1 and name not in (*ALWAYS_NEEDED, "strike", "rate")  # "Q (k)"
    return None if is_letter else name


def term_named(title: str) -> str | None:
    """Return the term that a title names in any way."""
    return OWN.get(key(title)) or synonym_of(title) or second_choice_of(title)


def is_known(title: str) -> bool:
    """Return whether a cell is the name of a term."""
    return len(title) < 80 and term_named(title) is not None
