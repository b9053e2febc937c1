"""Dates and times as data vendors write them. Each distinct day and clock time is read once."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.clocks import read_clock
from supremum.files.days import EXCEL_EPOCH, ORDERS, read_day
from supremum.files.numbers import NINES, Numbers

_DAY = 86_400e6  # in microseconds, the unit here; a float holds whole ones for 285 years
_LONGEST = 80  # characters of a date
_STANDARD = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_STAMP = re.compile(
    r"((?:19|20)\d{6}(?=[ T_-]?\d{4}(?:\d\d)?$)|[^:]*(?=[ T_@-]\d\d?:\d)"
    r"|.*(?= \d\d?[ -]?[AaPp][Mm]$)|.*)[ T_@-]?(.*)",
    re.S,
)
# A year after the time, as in "Jan 2 09:30:00 2023"; or "afternoon" before it, in East Asia.
_REORDERED = re.compile(
    r"( \d\d?:[\d:]+(?: \w+)?)( \d{4})$|(上午|午前|오전|下午|午後|오후) ?(\d[\d:]+)$"
)


class Dates(NamedTuple):
    """The time of each cell, NaT where it has none, and what was assumed."""

    times: Any
    notes: list[str]


def read_dates(
    cells: list[str], clocks: list[str] | None, order: str | None, epoch_shift: int = 0
) -> Dates:
    """Read a column of dates, with their times of day in the same cells or in `clocks`.

    `epoch_shift` is added to a spreadsheet's day numbers, as a `Table` gives it.
    """
    if clocks is None and order in (None, "ymd") and (times := _standard(cells)) is not None:
        return Dates(times, [])
    cells = _short(cells)
    clocks = clocks and _short(clocks)
    if (counted := _counted(cells, epoch_shift)) is not None:
        return counted if clocks is None else _at_times(counted, clocks)
    if clocks is None:
        if any(_REORDERED.search(cell) for cell in cells[:50]):
            cells = [_REORDERED.sub(_time_last, cell) for cell in cells]
        parts = [_STAMP.match(cell).groups() for cell in cells]  # type: ignore[union-attr]
        cells, clocks = [day for day, _ in parts], [clock for _, clock in parts]
    day_index, day_texts = pd.factorize(np.array(cells, object))
    clock, notes = _times_of_day(clocks)
    orders = [order] if order else list(ORDERS)
    days = (
        _DAY * np.array([read_day(text, orders) for text in day_texts]).reshape(-1, len(orders)).T
    )
    readings = {name: row[day_index] + clock for name, row in zip(orders, days, strict=True)}
    times, choice = _choose(readings, cells)
    return Dates(_as_times(times), notes + choice)


def _times_of_day(clocks: list[str]) -> tuple[Array, list[str]]:
    """Return the microseconds since midnight, and what was assumed."""
    index, texts = pd.factorize(np.array(clocks, object))
    width = 6 if any(text.isdecimal() and len(text) > 4 for text in texts) else 4
    clock, offset = np.array([read_clock(text, width) for text in texts]).reshape(-1, 2).T
    # Daily bars keep their local date. Others go to UTC, which daylight saving cannot reorder.
    if np.any(offset) and np.unique(clock[~np.isnan(clock)]).size > 1:
        return (clock - offset)[index], ["times were converted to UTC"]
    return clock[index], []


def _at_times(days: Dates, clocks: list[str]) -> Dates:
    """Add times of day to counted dates, unless these have their own."""
    known = days.times[~np.isnat(days.times)]
    if (known != known.astype("datetime64[D]")).any():
        return days
    clock, notes = _times_of_day(clocks)
    return Dates(days.times + np.rint(clock).astype("timedelta64[us]"), days.notes + notes)


def _standard(cells: list[str]) -> Any:
    """Return the times if every cell is written alike, to ISO 8601 and with no zone; else None."""
    if not (cells and _STANDARD.fullmatch(cells[0])):
        return None
    shapes = "\0".join([*cells, ""]).encode(errors="replace").translate(NINES)
    if shapes != shapes[: len(cells[0]) + 1] * len(cells):
        return None
    try:
        times = np.array(cells, "datetime64[us]")
    except ValueError:  # a month or an hour out of range
        return None
    return (
        times
        if np.datetime64("1900") <= times.min() <= times.max() < np.datetime64("2100")
        else None
    )


def _short(cells: list[str]) -> list[str]:
    is_short = max(map(len, cells), default=0) <= _LONGEST
    return cells if is_short else [cell if len(cell) <= _LONGEST else "?" for cell in cells]


def _time_last(found: re.Match[str]) -> str:
    if found[2]:
        return found[2] + found[1]
    return f" {found[4]} {'pm' if found[3] in ('下午', '午後', '오후') else 'am'}"


def _as_times(microseconds: Array) -> Any:
    return np.rint(microseconds).astype("datetime64[us]")


def _counted(cells: list[str], epoch_shift: int) -> Dates | None:
    """Read Unix times or Excel's day numbers; return None if the cells are neither."""
    sample = [cell for cell in cells[:50] if re.fullmatch(r"-?\d+([.,]\d+)?([eE]\+?\d+)?", cell)]
    if not sample or all(re.fullmatch(r"\d{6}|\d{8}|(19|20)\d{10}(\d\d)?", c) for c in sample):
        return None
    values = Numbers("," if "," in sample[0] else ".").read_all(cells).clip(-1e30, 1e30)
    size = np.median(np.abs(values[~np.isnan(values)])) if not np.isnan(values).all() else 0
    if 10_000 < size < 80_000:
        microseconds = np.rint((values + EXCEL_EPOCH + epoch_shift) * 86_400) * 1e6
        name = "a spreadsheet's day numbers" + ", counted from 1904" * bool(epoch_shift)
    elif 1e8 < size < 1e20:
        # A vendor may change its unit on the way. Years far from 1970 show it by their size.
        thousands = np.full(values.size, np.log10(size / 1e8) // 3)
        sizes = np.log10(np.abs(values).clip(1) / 1e8)
        if np.all(np.isnan(sizes) | ((sizes % 3 > 0.5) & (sizes % 3 < 1.7) & (sizes > 0))):
            thousands = np.where(sizes < 12, sizes // 3, thousands)
        microseconds = values * 1e3 ** (2 - thousands)
        units = (["", "milli", "micro", "nano"][int(k)] + "seconds" for k in np.unique(thousands))
        name = f"Unix time in {' and '.join(units)}"
    else:
        return None
    microseconds[np.abs(microseconds) > 1e17] = np.nan
    return Dates(_as_times(microseconds), [f"dates were read as {name}"])


def _choose(readings: dict[str, Array], cells: list[str]) -> tuple[Array, list[str]]:
    """Pick an order of day and month, or refuse if that changes the order of the rows."""
    counts = {name: np.count_nonzero(~np.isnan(times)) for name, times in readings.items()}
    valid = {n: t[~np.isnan(t)] for n, t in readings.items() if counts[n] == max(counts.values())}
    if len(valid) > 1 and "ymd" in valid and np.unique(np.diff(valid["ymd"]) > 0).size > 1:
        del valid["ymd"]  # a short year first is rare enough that only sorted rows suggest it
    best = min(valid, key=lambda name: np.ptp(valid[name]) if valid[name].size else 0)
    rivals = [name for name in valid if not np.array_equal(valid[name], valid[best])]
    if not rivals:
        return readings[best], []
    example = cells[int(np.argmax(np.abs(readings[best] - readings[rivals[0]]) > 0))]
    ranking = np.argsort(valid[best], kind="stable")
    for rival in rivals:
        if not np.array_equal(np.argsort(valid[rival], kind="stable"), ranking):
            raise ValueError(
                f"dates such as {example!r} may be {ORDERS[best]} or {ORDERS[rival]}, and that "
                f"changes the order of the rows; say which (--date-order {best} or {rival})"
            )
    return readings[best], [
        f"dates such as {example!r} were read as {ORDERS[best]}; {ORDERS[rivals[0]]} "
        f"(--date-order {rivals[0]}) leaves the rows in the same order"
    ]
