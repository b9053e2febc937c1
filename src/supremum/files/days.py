"""A calendar day as people write it, under each order of day, month and year."""

import re
from datetime import date

import numpy as np

from supremum.files.table import words

ORDERS = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}
EPOCH = date(1970, 1, 1).toordinal()
EXCEL_EPOCH = date(1899, 12, 30).toordinal() - EPOCH

_MONTHS = (
    "jan ene gen, feb fev, mar mrz, apr abr avr, may mai mag, jun juin giu, jul juil lug, "
    "aug ago aou, sep set, oct okt ott out, nov, dec dez dic"
)
_MONTH = {name: k for k, names in enumerate(_MONTHS.split(","), 1) for name in names.split()}


def read_day(text: str, orders: list[str]) -> list[float]:
    """Return the days since 1970 under each order, or NaN. A month alone is its first day."""
    parts = re.findall(r"\d+", text)
    if len(parts) == 1 and len(digits := parts[0]) in (6, 8):
        year_first = len(digits) == 6 or (digits[:2] in ("18", "19", "20") and digits[4:6] < "13")
        cut = len(digits) - 4 if year_first else 2
        parts = [digits[:cut], digits[cut : cut + 2], digits[cut + 2 :]]
    elif len(parts) < 3 and (months := _named_months(text)):
        if len(parts) == 2:
            day_first = [
                len(parts[0]) < 4 and (order != "ymd" or len(parts[1]) == 4) for order in orders
            ]
            return [_days(parts[first], str(months[-1]), parts[not first]) for first in day_first]
        return [_days(parts[0], str(months[-1]), "1") if parts else np.nan] * len(orders)
    elif len(parts) == 2 and 4 in map(len, parts):  # monthly bars, as 2024-01 or 01/2024
        parts = [*sorted(parts, key=len, reverse=True), "1"]
    if len(parts) != 3:
        return [np.nan] * len(orders)
    if len(parts[0]) == 4:
        return [_days(*parts)] * len(orders)
    return [_days(*(parts[order.index(part)] for part in "ymd")) for order in orders]


def _named_months(text: str) -> list[int]:
    names = words(re.sub(r"\d", " ", text))
    return [month for name in names if (month := _MONTH.get(name[:4], _MONTH.get(name[:3])))]


def _days(year: str, month: str, day: str) -> float:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return np.nan
    century = 0 if len(year) == 4 else 1900 if int(year) >= 50 else 2000
    try:
        return date(century + int(year), int(month), int(day)).toordinal() - EPOCH
    except ValueError:
        return np.nan


def is_whole_day(text: str) -> bool:
    """Return whether a text has the parts of a day, and not only of a month."""
    parts = re.findall(r"\d+", text)
    return len(parts) + bool(_named_months(text)) == 3 or [len(p) for p in parts] == [8]
