"""Judges each column that is not used.

It stops the run if its title or its values show that it would change a price. It passes in silence
only if it plainly describes the trade. Any other draws a warning, since no list of names is whole.
"""

import numpy as np

from supremum.files.numbers import Numbers
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.columns.describing import is_description
from supremum.sheets.columns.header import SAMPLE, Header
from supremum.sheets.columns.suspicions import Suspicion, misspellings, suspicions
from supremum.sheets.columns.titles import term_named
from supremum.sheets.vocabulary import key

_OF_EXERCISE = {"exercise", "style", "type", "option", "early", "american"}
_NAMED_TOGETHER = 20  # columns in one warning


def doubts_of(header: Header, strict: bool) -> list[str]:
    """Refuse the table if an unused column holds a term, and return the warnings of the rest."""
    if "family" not in header.places:
        for place in header.left_over:
            _judged(header, place, list(misspellings(header, header.titles[place])))
        return []
    found, unknown = [], []
    for place in header.left_over:
        if place in header.set_aside:
            found.append(f"{_named(header, [place])} not used, since {header.set_aside[place]}")
        elif doubt := _judged(header, place, list(suspicions(header, place))):
            found.append(doubt)
        elif not _is_plain(header, place):
            unknown.append(place)
    if strict and (unused := [k for k in header.left_over if header.titles[k] or header.cells(k)]):
        raise ValueError(
            f"{_named(header, unused)} not used, and --strict refuses what is not declared. Give "
            f"--columns for a term, or --pass-through '{_title(header, unused[0])}'"
        )
    for start in range(0, len(unknown), _NAMED_TOGETHER):
        found.append(
            f"{_named(header, unknown[start : start + _NAMED_TOGETHER])} not used in the price. "
            "Map a term with --columns, or declare a description with --pass-through"
        )
    return found


def _title(header: Header, place: int) -> str:
    return header.titles[place][:40] or str(place + 1)


def _named(header: Header, places: list[int]) -> str:
    names = (repr(_title(header, k)) if header.titles[k] else f"number {k + 1}" for k in places)
    return f"the column{'s' * (len(places) > 1)} {', '.join(names)} {'are' if places[1:] else 'is'}"


def _is_plain(header: Header, place: int) -> bool:
    """Return whether a column describes the trade, is empty, or repeats what was priced."""
    title, cells = header.titles[place], header.cells(place)
    if not cells or is_description(title, cells) or (not title and place == 0):  # a frame's index
        return True
    name = term_named(title)
    if name in header.places and header.table.column(header.places[name]) == header.table.column(
        place
    ):
        return True
    if name == "spot":  # "Underlying: ACME"
        return bool(np.isnan(Numbers(".").read_all(cells[:SAMPLE])).all())
    is_style = bool(words(title)) and set(words(title)) <= _OF_EXERCISE
    return is_style and set(map(key, cells)) <= {"european", "no", "n", "false"}


def _judged(header: Header, place: int, found: list[Suspicion]) -> str | None:
    """Refuse the table if a suspicion is sure, and otherwise return it as a warning."""
    if not found:
        return None
    named, title = _named(header, [place]), _title(header, place)
    term, how, is_sure = max(found, key=lambda suspicion: suspicion.is_sure)
    if not is_sure:
        return f"{named} taken to describe the trade, and is not used, but {how}"
    mapping = f"If it is, give --columns '{term}={title}'. " * (term in COLUMNS)
    raise ValueError(
        f"{named} not used, but {how}. {mapping}If it only describes the "
        f"trade, give --pass-through '{title}'"
    )
