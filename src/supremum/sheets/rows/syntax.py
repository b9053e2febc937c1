"""The forms that a cell can take: a word, a list, or pairs of a time and a value."""

import re
from collections.abc import Iterable
from functools import cache

from supremum.files.days import ORDERS
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.rows.calendar import (
    days_of,
)
from supremum.sheets.vocabulary import DATES_A_YEAR, VALUES, key
from supremum.terms import Unit

_SPACED_DATE = re.compile(r"\b(\d\d? [^\W\d_]{3,9}|[^\W\d_]{3,9} \d\d?),? \d{4}\b")
_SPACED_CLOCK = re.compile(r"(\d[-/.]\w+[-/.]\d+) (?=\d\d?:\d\d)")
TENOR = re.compile(r"(\d[\d.,]*) ?([a-z]+) ?")
CONTINUOUS = "continuous", "continuously", "cont"


@cache
def options_of(name: str) -> dict[str, str]:
    """Return the option that each spelling names."""
    own = COLUMNS[name].options or ("true", "false")
    return VALUES.get(name, {}) | {key(option): option for option in own}


def word_of(name: str, text: str) -> str | None:
    """Return the option that a cell names, if it names one."""
    backward = "".join(reversed(words(text)))  # "arithmetic Asian"
    return options_of(name).get(key(text)) or options_of(name).get(backward)


def items(text: str) -> list[str]:
    """Split a list at spaces, semicolons, bars, and commas that are not decimal marks."""
    text = _SPACED_DATE.sub(lambda date: "-".join(re.findall(r"\w+", date[0])), text)
    text = _SPACED_CLOCK.sub(r"\1T", text)
    commas = "," if re.search(r"\.|[^\d\s],", text) or re.search(r"\d[-/]\d", text) else r",\s"
    return re.findall(r"[^\s;|\[\]{}'\"]+", re.sub(commas, " ", text))


def is_curve(name: str, text: str) -> bool:
    """Return whether a cell is to be read as a curve."""
    return ":" in text and (COLUMNS[name].unit is Unit.RATE or COLUMNS[name].steps)


def is_frequency(text: str) -> bool:
    """Return whether a cell says how often a path is monitored."""
    return key(text) in DATES_A_YEAR or key(text) in CONTINUOUS


def may_be_a_clock(name: str, text: str) -> bool:
    """Return whether a cell, such as 10:30, is too little to show that a column holds levels."""
    return COLUMNS[name].steps and bool(re.fullmatch(r"\d+ ?: ?\d+", text.strip()))


def numbers_in(name: str, text: str) -> list[str]:
    """Return the values of a curve as they are written, or else the cell itself."""
    return [pair[-1] for pair in split_pairs(text)] if is_curve(name, text) else [text]


def split_pairs(text: str) -> list[list[str]]:
    """Split "0.5:4 1:3" into its times and values."""
    found = items(re.sub(r" ?(:) ?| (%)", r"\1\2", text))
    return [item.rsplit(":", 1 if re.search(r"\dT\d", item) else -1) for item in found]


def times_in(text: str) -> list[str]:
    """Split a list of times, but not one date or tenor that has a space in it."""
    return [text] if days_of(text) or TENOR.fullmatch(text.casefold()) else items(text)


def is_signed(text: str) -> bool:
    """Return whether a time is a negative number, which its term's own check refuses."""
    return text.startswith(("-", "\u2212"))


def orders_of(cells: Iterable[str]) -> tuple[str, ...]:
    """Return the orders of day, month and year that suit all the dates among these cells."""
    fit = set(ORDERS)
    for cell in cells:
        for part in {cell, *(item.partition(":")[0] for item in items(cell))}:
            fit &= days_of(part).keys() or fit
    return tuple(order for order in ORDERS if order in fit or not fit)
