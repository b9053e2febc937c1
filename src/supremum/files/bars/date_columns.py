"""Which columns of a file or a DataFrame date its bars."""

import itertools
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

import numpy as np

from supremum.files.bars.columns import find_other
from supremum.files.clocks import is_clock
from supremum.files.dates import Dates, read_dates
from supremum.files.days import ORDERS
from supremum.files.table import words

Column = Callable[[int, int | None], list[str]]  # a column's text, by its place; at most so many

_SAMPLE = 20
_INDEX_NAMES = ("", "1", "price", "index", "unnamed 0", "index level 0")


def find_dates(
    header: Sequence[str],
    column: Column,
    given: Mapping[str, int],
    prices: Collection[int],
    order: str | None,
    epoch_shift: int = 0,
) -> tuple[Dates, int] | None:
    """Return the bars' times and the place of their date column, or None if there is none."""
    named = given.get("date", find_other("date", header))
    others = [k for k in range(min(len(header), _SAMPLE)) if k not in prices]
    candidates = [] if "date" in given else [k for k in (named, *others) if k is not None]
    dated = (k for k in candidates if holds_dates(header, column, k, k == named))
    place = next(dated, None)
    parts = [find_other(part, header) for part in ("year", "month", "day")]
    if place in (None, *parts) and "date" not in given and None not in parts[:2]:
        return _from_parts(header, column, given, parts), parts[0] or 0
    place = named if place is None else place
    if place is None:
        return None
    clock = given.get("time", find_other("time", header))
    if clock is None and place + 1 in others:  # with no header, a time follows its date
        clock = place + 1 if any(":" in cell for cell in column(place + 1, _SAMPLE)) else None
    has_times = any(":" in cell and "00:00:00" not in cell for cell in column(place, _SAMPLE))
    if clock is None or clock == place or has_times:
        return read_dates(column(place, None), None, order, epoch_shift), place
    usable = "time" in given or any(map(is_clock, column(clock, _SAMPLE)))
    days = [cell.removesuffix(" 00:00:00") for cell in column(place, None)]
    return read_dates(days, column(clock, None) if usable else None, order, epoch_shift), place


def _from_parts(
    header: Sequence[str], column: Column, given: Mapping[str, int], parts: list[int | None]
) -> Dates:
    """Read a year, a month and perhaps a day and a time, each from a column of its own."""

    def whole(place: int | None, otherwise: str) -> Iterable[str]:
        if place is None:
            return itertools.repeat(otherwise)
        return (cell.removesuffix(".0") for cell in column(place, None))

    days = ["-".join(row) for row in zip(*(whole(place, "1") for place in parts), strict=False)]
    clock = given.get("time", find_other("time", header))
    hour, minute = find_other("hour", header), find_other("minute", header)
    clocks = None if clock is None else column(clock, None)
    if clocks is None and hour is not None:
        times = zip(whole(hour, ""), whole(minute, "0"), strict=False)
        clocks = [h if ":" in h else f"{h}:{m.zfill(2)}" for h, m in times]
    return read_dates(days, clocks or [""] * len(days), "ymd")


def holds_dates(header: Sequence[str], column: Column, place: int, is_named: bool) -> bool:
    """Return whether a column's first cells can be dates."""
    cells = column(place, _SAMPLE)
    may_count = is_named or (place == 0 and " ".join(words(header[0])) in _INDEX_NAMES)
    if not may_count and any(re.fullmatch(r"\d*[.,]?\d+", cell) for cell in cells):
        return False  # a volume can pass for a day number or a Unix time
    return any(not np.isnat(read_dates(cells, None, order).times).all() for order in ORDERS)
