"""Calendar dates in a sheet, with their times of day, and the days between two of them."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from supremum.files.clocks import read_clock, zone_of
from supremum.files.days import EXCEL_EPOCH, ORDERS, is_whole_day, read_day

DAY_NUMBERS = 20_000, 80_000  # a spreadsheet's, from 1954 to 2119
LONGEST = 60  # characters of a time
_EARLIEST = -7305  # 1950, in days since 1970
_MICROSECONDS = 86_400e6  # in a day
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d|[^\W\d_]{3}|^(19|20)\d{6}$")
_CLOCK = re.compile(r"(?<=\d)(?:,? +|T)(\d\d?(?::\d\d| ?[ap]\.?m\b).*)", re.I)
_ZONE = re.compile(r"\b(utc|gmt|[ecmp][sd]?t|cest?|cet|bst|jst|hkt|ny|london|tokyo)\b")
_MATTERS = 7  # days: over fewer, the hours between two zones change a price too much to drop
_DAY_NUMBER = re.compile(r"(\d{5})(?:[.,](\d+))?")


class Moment(NamedTuple):
    """A calendar date, and its time of day if it has one."""

    day: float  # since 1970
    clock: float | None = None  # in days after that day's local midnight
    zone: str = ""
    offset: float = 0.0  # in days ahead of UTC


def _split(text: str) -> tuple[str, str]:
    """Return a date's text and its clock's, which may be empty."""
    found = _CLOCK.search(text := text[:LONGEST])
    if found and not math.isnan(read_clock(found[1], 4)[0]):
        return text[: found.start()], found[1]
    return text, ""


def days_of(text: str, orders: Iterable[str] = ORDERS) -> dict[str, float]:
    """Return a calendar date's days since 1970, under each order in which it is one."""
    text, orders = _split(text)[0], list(orders)
    if not (_DATE.search(text) and is_whole_day(text)):
        return {}
    found = zip(orders, read_day(text, orders), strict=True)
    return {order: days for order, days in found if not math.isnan(days)}


def is_a_clock(text: str) -> bool:
    """Return whether a cell is a time of day alone."""
    return _split(f"0 {text}") == ("0", text) and bool(text)


def with_clock(date: str, clock: str) -> str:
    """Return a date with a time of day from another cell, unless it is no date or has its own."""
    return (
        f"{date} {clock}" if days_of(date) and is_a_clock(clock) and not _split(date)[1] else date
    )


def is_day_number(text: str) -> bool:
    """Return whether a cell may be a date as a spreadsheet stores it."""
    found = _DAY_NUMBER.fullmatch(text)
    return bool(found and DAY_NUMBERS[0] < int(found[1]) < DAY_NUMBERS[1])


def read_moment(text: str, orders: Iterable[str], epoch_shift: int, title: str = "") -> Moment:
    """Read a date, or a spreadsheet's day number, whose fraction is the time of day.

    The title of its column may name the time zone.
    """
    if is_day_number(text):
        day, fraction = divmod(float(text.replace(",", ".")), 1)
        return Moment(day + EXCEL_EPOCH + epoch_shift, fraction or None)
    if not (found := days_of(text, orders)):
        raise ValueError(f"{text[:40]!r} is not a date such as 2026-01-31")
    day, *others = set(found.values())
    if others:
        raise ValueError(f"{text[:40]!r} can be read two ways (--date-order {' or '.join(found)})")
    if day < _EARLIEST:  # a workbook may show a small number as a date in 1900
        raise ValueError(f"{text[:40]!r} is before 1950; was it meant as a number?")
    if not (clock := _split(text)[1]):
        return Moment(day)
    if not zone_of(clock) and (zone := _ZONE.search(title.casefold())):
        clock += " " + zone[0]
    time, offset = read_clock(clock, 4)
    return Moment(day, time / _MICROSECONDS, zone_of(clock), offset / _MICROSECONDS)


def _are_days(start: Moment, end: Moment) -> bool:
    """Return whether both are midnights, in one zone but for summer time."""
    return not (start.clock or end.clock) and abs(start.offset - end.offset) * 24 < 1.5


def drops_a_clock(start: Moment, end: Moment) -> bool:
    """Return whether a time of day cannot be used, as the other has none or is in another zone."""
    if None in (start.clock, end.clock):
        return bool(start.clock or end.clock)
    return start.zone != end.zone and bool(start.clock or end.clock)


def days_between(start: Moment, end: Moment) -> float:
    """Return the days from one to the other. They are whole, unless both have a time of day."""
    days = end.day - start.day
    if start.clock is None or end.clock is None or _are_days(start, end):
        return days
    if start.zone == end.zone:
        return days + (end.clock - end.offset) - (start.clock - start.offset)
    if drops_a_clock(start, end) and abs(days) <= _MATTERS:
        raise ValueError(
            "and the valuation date must be in one time zone, or each have its offset from UTC, as "
            "in 16:00+02:00"
        )
    return days
