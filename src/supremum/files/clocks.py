"""A time of day as people write it, with its zone."""

import re

import numpy as np

_LONGEST = 80  # characters
_ZONES = {"est": -5, "edt": -4, "cet": 1, "cest": 2, "gmt": 0, "utc": 0, "z": 0}
_CLOCK = re.compile(
    r"(\d\d?)(?::?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?|(?=[ -]?[ap]\.?m))(?:-(?=[ap])| *)"
    r"([ap](?=\.?m))?(?:\.?m\.?)? *([a-z_/]{1,30})?"
    r" *(?:([-+])(\d\d?):?(\d\d)?)?"
)


def is_clock(cell: str) -> bool:
    """Return whether a cell is a time of day and no more."""
    is_marked = len(cell) <= _LONGEST and (":" in cell or cell.lower().endswith("m"))
    return bool(re.fullmatch(r"\d{1,6}", cell) or (is_marked and _CLOCK.fullmatch(cell.lower())))


def read_clock(text: str, width: int) -> tuple[float, float]:
    """Return the time of day and the zone's offset, in microseconds.

    Spreadsheets drop the zeros of 093000, so digits alone are padded to the `width`.
    """
    if not text:
        return 0.0, 0.0
    found = _CLOCK.fullmatch(
        text.zfill(width) if text.isdecimal() else " ".join(text.lower().split())
    )
    if not found:
        return np.nan, 0.0
    hour, minute, second, half, zone, sign, hours, minutes = found.groups(default="")
    if int(hour) > (12 if half else 24) or int(minute or 0) > 59:
        return np.nan, 0.0
    hour_of_day = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    offset = 60 * int(hours or 0) + int(minutes or 0) if sign else 60 * _ZONES.get(zone, 0)
    seconds = 3600 * hour_of_day + 60 * int(minute or 0) + float(second.replace(",", ".") or 0)
    return seconds * 1e6, offset * (-60e6 if sign == "-" else 60e6)


def zone_of(text: str) -> str:
    """Return "utc" if a time's offset from it is known, and otherwise its zone's name, if any."""
    found = _CLOCK.fullmatch(" ".join(text.lower().split()))
    zone, sign = found.group(5, 6) if found else ("", "")
    return "utc" if sign or zone in _ZONES else zone or ""
