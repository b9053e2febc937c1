"""Reads a cell by the unit of its term."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from supremum._checks import Array, choice
from supremum.curve import Curve
from supremum.files.days import ORDERS
from supremum.files.frames import CURVE
from supremum.files.numbers import Numbers, is_money
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.hits import tells_of_a_hit
from supremum.sheets.rows.calendar import (
    DAY_NUMBERS,
    LONGEST,
    Moment,
    days_between,
    days_of,
    drops_a_clock,
    is_day_number,
    read_moment,
)
from supremum.sheets.rows.syntax import (
    CONTINUOUS,
    TENOR,
    is_curve,
    is_signed,
    items,
    numbers_in,
    options_of,
    split_pairs,
    times_in,
    word_of,
)
from supremum.sheets.units import TIMES, Title, read_title
from supremum.sheets.vocabulary import DATES_A_YEAR, YEARS_IN, key
from supremum.terms import Unit

_IN_OWN_UNITS = "ou", "cir", "bachelier"  # models whose state may be a rate, and volatility money
_ORDINARY = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,30})?")  # which `float` reads as we would
_A_YEAR = re.compile(r" ?(p\.? ?a\.?|per (annum|year))$", re.I)
# The words of a title that make a curve's values quotes, and the constructor that takes those.
_QUOTES = {
    "volatility": ({"implied", "iv", "atm"}, "implied volatilities"),
    "rate": ({"zero", "spot"}, "zero rates"),
    "dividend": ({"zero"}, "zero rates"),
}
_CURVES: dict[str, Callable[..., Curve]] = {
    "": Curve,
    "implied volatilities": Curve.from_implied_volatilities,
    "zero rates": Curve.from_zero_rates,
}
_UNTITLED = Title()
_FORWARD = {"forward", "fwd", "instantaneous"}


@dataclass(frozen=True)
class Cells:
    """How one row's cells are read."""

    numbers: Numbers
    columns: Mapping[str, str]  # the title of each term's column, which may give its unit
    orders: tuple[str, ...] = tuple(ORDERS)
    model: str = "gbm"
    today: str | None = None  # the valuation date, as written
    epoch_shift: int = 0  # as a `Table` has

    @cached_property
    def titles(self) -> dict[str, Title]:
        """What each term's title says of its unit."""
        return {name: read_title(name, self.columns.get(name, "")) for name in COLUMNS}

    @property
    def is_in_own_units(self) -> bool:
        """Whether the model's volatility is in the units of its state, and no share of it."""
        return self.model in _IN_OWN_UNITS

    def quotes(self, name: str, text: str) -> str:
        """Return what a curve's values are quotes of, or nothing if they are forward values."""
        marks, quoted = _QUOTES.get(name, (set(), ""))
        title = set(words(self.titles[name].text))
        return quoted if marks & title and not (_FORWARD & title or text.startswith(CURVE)) else ""

    def years(self, name: str, text: str) -> float:
        """Read years, a tenor such as 1Y6M, or a calendar date, which may be in the past."""
        return self._naming(name, self._years, text, self.titles[name])

    def times(self, name: str, text: str) -> list[float]:
        """Read a list of such times."""
        return [self.years(name, item) for item in times_in(text)]

    def amounts(self, name: str, text: str) -> list[float]:
        """Read a list of numbers."""
        parts = (
            items(text)
            if re.search(r"\d[\s;|,]+\D?\d", text) and re.search("[ ;|]", text)
            else [text]
        )
        return [self._naming(name, self._number, name, part) for part in parts]

    def doubts(self, name: str, text: str) -> list[str]:
        """Return what had to be guessed in reading a cell."""
        title, found = self.titles[name], []
        if self.takes_as_thousands(name, text):
            found.append(f"{name} has a mark that is taken to group thousands (--decimal)")
        if title.unknown and not re.search(r"[^\d\s.,;:eE+-]", text) and not days_of(text):
            found.append(f"{name} has {title.unknown!r} in its title, which is not read as a unit")
        is_unsaid = key(title.text) != key(name) and not _FORWARD & set(words(title.text))
        is_typed = is_curve(name, text) and not text.startswith(CURVE)
        if name in _QUOTES and is_unsaid and is_typed and not self.quotes(name, text):
            found.append(
                f"{name} is read as forward values; if they are {_QUOTES[name][1]}, say so in the "
                "column's title"
            )
        if COLUMNS[name].unit in TIMES and self._drops_a_clock(name, text):
            found.append(
                f"{name} is counted in whole days: a time of day is used only if it and the "
                "valuation date both have one, in known time zones"
            )
        return found

    def value(self, name: str, text: str, maturity: float = 1.0) -> Any:
        """Return a cell's value, or raise an error that starts with the column's name."""
        return self._recent(name, text, maturity if COLUMNS[name].unit is Unit.DATES else 1.0)

    def takes_as_thousands(self, name: str, text: str) -> bool:
        """Return whether a cell has a level that only the file's decimal mark makes whole."""
        is_level = COLUMNS[name].unit is Unit.LEVEL
        return is_level and any(map(self.numbers.takes_as_thousands, numbers_in(name, text)))

    def plain_numbers(self, name: str, texts: list[str]) -> Array:
        """Return a numeric column's values, with NaN for a curve, a fault or a doubt."""
        found = dict.fromkeys(texts, math.nan)
        title, is_time = self.titles[name], COLUMNS[name].unit is Unit.YEARS
        is_plain = self.numbers.mark == "." and not (title.changes_numbers or title.unknown)
        for text in () if any(title.size for title in self.titles.values()) else found:
            if is_plain and _ORDINARY.fullmatch(text):
                found[text] = math.nan if is_time and float(text) > DAY_NUMBERS[0] else float(text)
                continue
            with suppress(ValueError):
                value = self.value(name, text)
                if isinstance(value, float) and not self.doubts(name, text):
                    found[text] = value
        return np.array([found[text] for text in texts])

    @cached_property
    def _recent(self) -> Callable[[str, str, float], Any]:
        """Most cells of a table repeat one that is not far above."""
        return lru_cache(maxsize=4096)(self._value)

    def _value(self, name: str, text: str, maturity: float) -> Any:
        unit = COLUMNS[name].unit
        if name == "already_hit" and not word_of(name, text):
            if days_of(text) and self.years(name, text) > 0:
                raise ValueError(f"{name} is {text[:40]!r}, which is after the valuation date")
            if days_of(text) or tells_of_a_hit(text):
                return True
        if unit in (Unit.WORD, Unit.FLAG):
            word = word_of(name, text) or choice(
                name, text, dict.fromkeys(options_of(name).values())
            )
            return word == "true" if unit is Unit.FLAG else word
        return self._naming(name, self._measured, name, text, maturity)

    @staticmethod
    def _naming(name: str, read: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return read(*arguments)
        except ValueError as error:
            raise ValueError(f"{name} {error}") from None

    def _measured(self, name: str, text: str, maturity: float) -> Any:
        unit = COLUMNS[name].unit
        if unit is Unit.DAY:
            return self._moment(text, self.titles[name])
        if unit is Unit.PAYMENTS:
            return self._pairs(name, text)
        if is_curve(name, text):
            reader = replace(self, columns={}) if text.startswith(CURVE) else self
            return _CURVES[self.quotes(name, text)](*zip(*reader._pairs(name, text), strict=True))
        if unit is Unit.DATES:
            return self._monitoring(name, text, maturity)
        if unit not in TIMES:
            return self._number(name, text)
        if name.endswith("_start"):  # a window may be open already
            return max(self._years(text, self.titles[name]), -math.inf if is_signed(text) else 0.0)
        time = self._time(text, self.titles[name])
        if name == "maturity" and not time and self._drops_a_clock(name, text):
            raise ValueError(
                f"{text[:40]!r} is on the valuation date, but only one of the two has a time of "
                "day; give both, or neither"
            )
        return time

    def _number(self, name: str, text: str) -> float:
        unit, title = COLUMNS[name].unit, self.titles[name]
        if title.refusal and re.search("[1-9]", text):  # nothing is nothing in any unit
            raise ValueError(title.refusal)
        may_be_money = self.is_in_own_units and name == "volatility"
        if unit is Unit.RATE and is_money(text) and not may_be_money:
            advice = "; cash goes in the column cash_dividends, as time:amount" * (
                name == "dividend"
            )
            raise ValueError(f"is a rate a year, but {text[:40]!r} is an amount of money{advice}")
        text = _A_YEAR.sub("", text) if unit is Unit.RATE else text
        points = re.fullmatch(r"(.*?) ?bps?", text[:LONGEST], re.I)
        share = "%" if "%" in text else "bp" if points else title.share
        if share and not (unit is Unit.RATE or (unit is Unit.LEVEL and self.is_in_own_units)):
            shown = text if points or "%" in text else text + share
            raise ValueError(f"must be a plain number, not the percentage {shown[:40]!r}")
        if share == "bp":
            return self.numbers.read(points[1] if points else text) / 1e4
        return self.numbers.read(text if "%" in text else text + share)

    def _time(self, text: str, title: Title = _UNTITLED) -> float:
        """Read a time that is still to come."""
        if (time := self._years(text, title)) < 0 and not is_signed(text):
            raise ValueError(
                f"{text[:40]!r} is before the valuation date; give only what is to come"
            )
        return time

    def _years(self, text: str, title: Title) -> float:
        short = re.sub(r"(business|trading|working) days?", "bd", text[:LONGEST].casefold())
        tenor = TENOR.findall(short)
        if tenor and not TENOR.sub("", short) and all(unit in YEARS_IN for _, unit in tenor):
            # Beside hours, an "m" is a minute and not a month.
            least = min(title.years or 1.0, *(YEARS_IN[unit] for _, unit in tenor))
            years_in = YEARS_IN | ({"m": YEARS_IN["min"]} if least <= YEARS_IN["h"] else {})
            return sum(self.numbers.read(count) * years_in[unit] for count, unit in tenor)
        if title.refusal:
            raise ValueError(title.refusal)
        if not days_of(text):
            if "%" in text:
                raise ValueError(f"must be a plain number, not the percentage {text[:40]!r}")
            try:
                years = self.numbers.read(text) * (title.years or 1.0)
            except ValueError as error:
                raise ValueError(f"{error}, nor a tenor such as 6M, nor a date") from None
            if not DAY_NUMBERS[0] < years < DAY_NUMBERS[1]:
                return years
        if self.today is None:
            raise ValueError(
                f"{text[:40]!r} is taken for a calendar date, and so needs the column "
                "valuation_date (or --valuation-date)"
            )
        today = self._naming("is counted from a valuation date, but", self._today)
        return days_between(today, self._moment(text, title)) / 365

    def _moment(self, text: str, title: Title) -> Moment:
        return read_moment(text, self.orders, self.epoch_shift, title.text)

    def _today(self) -> Moment:
        return self._moment(self.today or "", self.titles["valuation_date"])

    def _drops_a_clock(self, name: str, text: str) -> bool:
        if self.today is None or not re.search(r"[:.,m]", self.today + text, re.I):
            return False
        dates = [item for item in times_in(text) if days_of(item) or is_day_number(item)]
        with suppress(ValueError):  # a number that was not read as a date
            moments = (self._moment(date, self.titles[name]) for date in dates)
            return any(drops_a_clock(self._today(), moment) for moment in moments)
        return False

    def _pairs(self, name: str, text: str) -> list[tuple[float, float]]:
        """Read "0.5:0.3 1:0.1". A lone 0 is no pairs."""
        if not re.search("[^0.,]", text):
            return []
        pairs = split_pairs(text)
        if not pairs or any(len(pair) != 2 for pair in pairs):
            raise ValueError(f"must be pairs of time:value, as in '0.5:4 1:3', not {text[:40]!r}")
        return [(self._time(time), self._number(name, value)) for time, value in pairs]

    def _monitoring(self, name: str, text: str, maturity: float) -> float | list[float] | None:
        """Read "continuous", a frequency, a count of even dates, or a list of times."""
        if key(text) in CONTINUOUS:
            return None
        if key(text) in DATES_A_YEAR:
            return max(1, math.floor(DATES_A_YEAR[key(text)] * min(maturity, 1e12) + 0.5))
        if key(text) in ("atexpiry", "atmaturity"):
            return 1
        if days_of(text):
            return [self._time(text)]
        if TENOR.fullmatch(text[:LONGEST].casefold()):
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
            return [self._time(time, self.titles[name]) for time in times]
        if "%" in text:
            raise ValueError(f"must be a plain number, not the percentage {text[:40]!r}")
        is_rate = maturity != 1 and "freq" in self.titles[name].text.casefold()
        if self.titles[name].years or is_rate:
            raise ValueError(
                f"{text[:40]!r} under that title may be an interval, a rate or a count; write "
                "a word such as monthly, or call the column monitoring and give the count"
            )
        return number if number.is_integer() else [number]  # a count, or one date
