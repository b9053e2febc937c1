"""Reads a cell by the unit of its term."""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from supremum._checks import Array, choice
from supremum.curve import Curve
from supremum.files.days import EXCEL_EPOCH, ORDERS, is_whole_day, read_day
from supremum.files.numbers import Numbers, is_money
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.vocabulary import DATES_A_YEAR, VALUES, YEARS_IN, key
from supremum.terms import Unit

_IN_OWN_UNITS = "ou", "cir", "bachelier"  # models whose state may be a rate, and volatility money
_POINTS, _PER_CENT = {"bp", "bps"}, {"%", "pct", "percent"}  # in a title
_SCALING = _POINTS | _PER_CENT
_ORDINARY = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,30})?")  # which `float` reads as we would
_TENOR = re.compile(r"(\d[\d.,]*) ?([a-z]+) ?")
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d|[^\W\d_]{3}|^(19|20)\d{6}$")
_SPACED_DATE = re.compile(r"\b(\d\d? [^\W\d_]{3,9}|[^\W\d_]{3,9} \d\d?),? \d{4}\b")
_CLOCK = re.compile(r"[ T]\d\d:\d\d[\d:.+Z-]*$")
_DAY_NUMBERS = 20_000, 80_000  # a spreadsheet's, from 1954 to 2119
_LONGEST = 60  # characters of a time


@cache
def _options(name: str) -> dict[str, str]:
    own = COLUMNS[name].options or ("true", "false")
    return VALUES.get(name, {}) | {key(option): option for option in own}


def word_of(name: str, text: str) -> str | None:
    """Return the option that a cell names, if it names one."""
    backward = "".join(reversed(words(text)))  # "arithmetic Asian"
    return _options(name).get(key(text)) or _options(name).get(backward)


def items(text: str) -> list[str]:
    """Split a list at spaces, semicolons, bars, and commas that are not decimal marks."""
    text = _SPACED_DATE.sub(lambda date: "-".join(re.findall(r"\w+", date[0])), text)
    commas = "," if re.search(r"\.|[^\d\s],", text) or re.search(r"\d[-/]\d", text) else r",\s"
    return re.findall(r"[^\s;|\[\]{}'\"]+", re.sub(commas, " ", text))


def is_curve(name: str, text: str) -> bool:
    """Return whether a cell is to be read as a curve."""
    return ":" in text and (COLUMNS[name].unit is Unit.RATE or COLUMNS[name].steps)


def may_be_a_clock(name: str, text: str) -> bool:
    """Return whether a cell, such as 10:30, is too little to show that a column holds levels."""
    return COLUMNS[name].steps and bool(re.fullmatch(r"\d+ ?: ?\d+", text.strip()))


def numbers_in(name: str, text: str) -> list[str]:
    """Return the values of a curve as they are written, or else the cell itself."""
    return [pair[-1] for pair in _split_pairs(text)] if is_curve(name, text) else [text]


def _split_pairs(text: str) -> list[list[str]]:
    return [item.split(":") for item in items(re.sub(r" ?(:) ?| (%)", r"\1\2", text))]


def days_of(text: str, orders: Iterable[str]) -> dict[str, float]:
    """Return a calendar date's days since 1970, under each order in which it is one."""
    text, orders = _CLOCK.sub("", text[:_LONGEST]), list(orders)
    if not (_DATE.search(text) and is_whole_day(text)):
        return {}
    found = zip(orders, read_day(text, orders), strict=True)
    return {order: days for order, days in found if not math.isnan(days)}


def orders_of(cells: Iterable[str]) -> tuple[str, ...]:
    """Return the orders of day, month and year that suit all the dates among these cells."""
    fit = set(ORDERS)
    for cell in cells:
        for part in {cell, *(item.partition(":")[0] for item in items(cell))}:
            fit &= days_of(part, ORDERS).keys() or fit
    return tuple(order for order in ORDERS if order in fit or not fit)


@dataclass(frozen=True)
class Cells:
    """How one row's cells are read."""

    numbers: Numbers
    titles: dict[str, list[str]]  # the words of each column's title, which may give its unit
    orders: tuple[str, ...] = tuple(ORDERS)
    model: str = "gbm"
    today: str | None = None  # the valuation date, as written

    def value(self, name: str, text: str, maturity: float = 1.0) -> Any:
        """Return a cell's value, or raise an error that starts with the column's name."""
        return self._recent(name, text, maturity if COLUMNS[name].unit is Unit.DATES else 1.0)

    def takes_as_thousands(self, name: str, text: str) -> bool:
        """Return whether a cell has a level that only the file's decimal mark makes whole."""
        is_level = COLUMNS[name].unit is Unit.LEVEL
        return is_level and any(map(self.numbers.takes_as_thousands, numbers_in(name, text)))

    def plain_numbers(self, name: str, texts: list[str]) -> Array:
        """Return a numeric column's values, with NaN for a curve, a fault or a doubtful mark."""
        found = dict.fromkeys(texts, math.nan)
        has_unit = bool(self._scale(name) or _SCALING & set(self.titles[name]))
        for text in found:
            if not has_unit and self.numbers.mark == "." and _ORDINARY.fullmatch(text):
                is_day = COLUMNS[name].unit is Unit.YEARS and float(text) > _DAY_NUMBERS[0]
                found[text] = math.nan if is_day else float(text)
                continue
            with suppress(ValueError):
                value = self.value(name, text)
                if isinstance(value, float) and not self.takes_as_thousands(name, text):
                    found[text] = value
        return np.array([found[text] for text in texts])

    @cached_property
    def _recent(self) -> Callable[[str, str, float], Any]:
        """Most cells of a table repeat one that is not far above."""
        return lru_cache(maxsize=4096)(self._value)

    def _value(self, name: str, text: str, maturity: float) -> Any:
        unit = COLUMNS[name].unit
        if unit in (Unit.WORD, Unit.FLAG):
            word = word_of(name, text) or choice(name, text, dict.fromkeys(_options(name).values()))
            return word == "true" if unit is Unit.FLAG else word
        try:
            if unit is Unit.DAY:
                return self._day(text)
            if unit is Unit.PAYMENTS:
                return self._pairs(name, text)
            if is_curve(name, text):
                return Curve(*zip(*self._pairs(name, text), strict=True))
            if unit is Unit.DATES:
                return self._monitoring(text, maturity)
            if unit in (Unit.YEARS, Unit.WINDOW):
                return self._time(
                    text, self._scale(name) or 1.0, may_be_past=name == "window_start"
                )
            return self._number(name, text)
        except ValueError as error:
            raise ValueError(f"{name} {error}") from None

    def _scale(self, name: str) -> float | None:
        """Return the years in the unit that a column's title states, if it states one."""
        title = self.titles[name]
        return next((YEARS_IN[w] for w in title if w in YEARS_IN and (w[1:] or title[1:])), None)

    def _number(self, name: str, text: str) -> float:
        unit, title = COLUMNS[name].unit, self.titles[name]
        is_own_unit = self.model in _IN_OWN_UNITS
        if unit is Unit.RATE and is_money(text) and not (is_own_unit and name == "volatility"):
            advice = "; cash goes in the column cash_dividends, as time:amount" * (
                name == "dividend"
            )
            raise ValueError(f"is a rate a year, but {text[:40]!r} is an amount of money{advice}")
        points = re.fullmatch(r"(.*?) ?bps?", text[:_LONGEST], re.I)
        if unit is Unit.RATE and "%" not in text and (points or _POINTS & set(title)):
            return self.numbers.read(points[1] if points else text) / 1e4
        if "%" not in text and _PER_CENT & set(title):
            text += "%"
        if "%" in text and not (unit is Unit.RATE or (unit is Unit.LEVEL and is_own_unit)):
            raise ValueError(f"must be a plain number, not the percentage {text[:40]!r}")
        return self.numbers.read(text)

    def _time(self, text: str, scale: float = 1.0, may_be_past: bool = False) -> float:
        """Read years, a tenor such as 1Y6M, or a calendar date."""
        short = text[:_LONGEST].casefold()
        tenor = _TENOR.findall(short)
        if tenor and not _TENOR.sub("", short) and all(unit in YEARS_IN for _, unit in tenor):
            return sum(self.numbers.read(count) * YEARS_IN[unit] for count, unit in tenor)
        if not days_of(text, ORDERS):
            if "%" in text:
                raise ValueError(f"must be a plain number, not the percentage {text[:40]!r}")
            try:
                number = self.numbers.read(text)
            except ValueError as error:
                raise ValueError(f"{error}, nor a tenor such as 6M, nor a date") from None
            if not _DAY_NUMBERS[0] < number * scale < _DAY_NUMBERS[1]:
                return number * scale
        if self.today is None:
            raise ValueError(
                f"{text[:40]!r} is taken for a calendar date, and so needs the column "
                "valuation_date (or --valuation-date)"
            )
        days = self._day(text) - self._day(self.today, "is counted from a valuation date, but ")
        if days < 0 and not may_be_past:
            raise ValueError(
                f"{text[:40]!r} is before the valuation date; give only what is to come"
            )
        return max(days, 0.0) / 365

    def _day(self, text: str, prefix: str = "") -> float:
        found = days_of(text, self.orders)
        if len(set(found.values())) > 1:
            ways = " or ".join(found)
            raise ValueError(f"{prefix}{text[:40]!r} can be read two ways (--date-order {ways})")
        if found:
            return next(iter(found.values()))
        if re.fullmatch(r"\d{5}", text) and _DAY_NUMBERS[0] < int(text) < _DAY_NUMBERS[1]:
            return int(text) + EXCEL_EPOCH
        raise ValueError(f"{prefix}{text[:40]!r} is not a date such as 2026-01-31")

    def _pairs(self, name: str, text: str) -> list[tuple[float, float]]:
        """Read "0.5:0.3 1:0.1". A lone 0 is no pairs."""
        if not re.search("[^0.,]", text):
            return []
        pairs = _split_pairs(text)
        if not pairs or any(len(pair) != 2 for pair in pairs):
            raise ValueError(f"must be pairs of time:value, as in '0.5:4 1:3', not {text[:40]!r}")
        return [(self._time(time), self._number(name, value)) for time, value in pairs]

    def _monitoring(self, text: str, maturity: float) -> float | list[float] | None:
        """Read "continuous", a frequency, a count of even dates, or a list of times."""
        if key(text) in ("continuous", "continuously", "cont"):
            return None
        if key(text) in DATES_A_YEAR:
            return max(1, math.floor(DATES_A_YEAR[key(text)] * min(maturity, 1e12) + 0.5))
        if key(text) in ("atexpiry", "atmaturity"):
            return 1
        if days_of(text, ORDERS):
            return [self._time(text)]
        if _TENOR.fullmatch(text[:_LONGEST].casefold()):
            raise ValueError(
                f"{text[:40]!r} may be a frequency or one date; write a word such as monthly, or "
                f"for the date [{text[:40]}]"
            )
        times = items(text)
        try:
            number = self.numbers.read(text)
        except ValueError as error:
            if times == [text]:
                raise ValueError(f"{error}, nor a frequency such as monthly, nor a date") from None
            return [self._time(time, self._scale("monitoring") or 1.0) for time in times]
        if "%" in text:
            raise ValueError(f"must be a plain number, not the percentage {text[:40]!r}")
        is_rate = maturity != 1 and any(w.startswith("freq") for w in self.titles["monitoring"])
        if self._scale("monitoring") or is_rate:
            raise ValueError(
                f"{text[:40]!r} under that title may be an interval, a rate or a count; write "
                "a word such as monthly, or call the column monitoring and give the count"
            )
        return number if number.is_integer() else [number]  # a count, or one date
