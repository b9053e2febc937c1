"""The term that a column's title names."""

import re

from supremum.files.table import words
from supremum.sheets.catalogue import ALWAYS_NEEDED
from supremum.sheets.hits import is_of_a_hit, is_of_a_status
from supremum.sheets.units import without_unit
from supremum.sheets.vocabulary import CALENDAR_UNITS, OWN, SECOND_CHOICES, SYNONYMS, key

_UNITS = {"%", "pct", "percent", "bp", "bps", "in", *CALENDAR_UNITS} - {"dte"}
_NEEDED = *ALWAYS_NEEDED, "strike", "rate"


def synonym_of(title: str) -> str | None:
    """Return the term that a title names in other words, or with its unit."""
    bare = "".join(word for word in words(title) if word not in _UNITS and word != "and")
    return SYNONYMS.get(key(title)) or OWN.get(bare) or SYNONYMS.get(bare)


def second_choice_of(title: str) -> str | None:
    """Return the term that a title names, if no other column does."""
    bare = without_unit(title)
    if is_of_a_hit(title) or is_of_a_status(title):
        return "already_hit"
    name = SECOND_CHOICES.get(key(title)) or SECOND_CHOICES.get(key(bare))
    # A term that every row needs may have anything in brackets. Its unit is judged later.
    stem = re.sub(r"[(\[].*", "", title[:200])
    if (needed := synonym_of(stem)) in _NEEDED:
        return name or needed
    found = synonym_of(bare)
    return name or (found if bare[1:] or found in _NEEDED else None)  # "Q (k)" says too little


def term_named(title: str) -> str | None:
    """Return the term that a title names in any way."""
    return OWN.get(key(title)) or synonym_of(title) or second_choice_of(title)


def is_known(title: str) -> bool:
    """Return whether a cell is the name of a term."""
    return len(title) < 80 and term_named(title) is not None
