"""Typed cells as text, so that workbooks, Parquet and DataFrames are read as a CSV file is."""

import importlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from supremum.curve import Curve
from supremum.files.table import FileError, words

# The names of a record's two fields. Their order proves nothing, since some writers sort them.
_TIME = re.compile(r"t|\w*(time|date|day|year|tenor|term|maturity|expiry)s?|when|key|f?0")
_AMOUNT = re.compile(r"(amount|value|cash|div|dividend|rate|vol|volatility|level|barrier)s?|f?1")


@dataclass(frozen=True, slots=True)
class Formatted:
    """A workbook's cell, on its way to an output file."""

    value: Any
    number_format: str
    plain: Any  # what a file with no number formats holds in its place
    epoch_shift: int = 0  # as in `Table`


def text_of(value: Any) -> str:
    """Return what a person would have typed for a value. A missing or empty one is empty."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if value != value else str(value).removesuffix(".0")
    if value is None or type(value) is int:
        return "" if value is None else str(value)
    if isinstance(value, Decimal):
        return _decimal(value)
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, datetime | np.datetime64):
        return _moment(value)
    if isinstance(value, timedelta | np.timedelta64):
        return _duration(value)
    if hasattr(value, "as_py"):  # an Arrow scalar
        return text_of(value.as_py())
    if hasattr(value, "start_time"):
        return _period(value)
    if isinstance(value, Curve):
        value = dict(zip(value.times, value.values, strict=True))
    if isinstance(value, Mapping):
        return " ".join(map(_pair, _pairs_in(value)))
    if np.iterable(value):
        items = " ".join(map(_item, value))
        return items and f"[{items}]"
    return "" if (text := str(value)) == "<NA>" else text


def _decimal(value: Decimal) -> str:
    """Return every digit, which a float would not hold."""
    if not value.is_finite() or abs(value.adjusted()) > 100:
        return "" if value.is_nan() else str(value)
    text = f"{value:f}"
    return text.rstrip("0").removesuffix(".") if "." in text else text


def _moment(value: Any) -> str:
    """Return a date, with its time of day and its zone if it has them."""
    if isinstance(value, np.datetime64) and np.datetime_data(value.dtype)[0] not in "YM":
        value = value.astype("datetime64[us]").item() or "NaT"
    elif isinstance(value, np.datetime64):
        value = value.astype("datetime64[M]")  # a year alone would pass for a number of years
    return "" if (text := str(value)) == "NaT" else text.removesuffix(" 00:00:00")


def _duration(value: Any) -> str:
    """Return a tenor."""
    if isinstance(value, timedelta):
        count, unit = value / timedelta(days=1), "D"
    else:
        unit = own if (own := np.datetime_data(value.dtype)[0]) in "YM" else "D"
        count = value / np.timedelta64(1, unit)  # type: ignore[call-overload]
    return "" if count != count else np.format_float_positional(count, trim="-") + unit


def _period(value: Any) -> str:
    """Return the start of a pandas Period. One of over a day must not pass for a single date."""
    start, end = value.start_time, value.end_time
    return _moment(start) if start.date() == end.date() else f"{start.date()}/{end.date()}"


def _pairs_in(mapping: Mapping[Any, Any]) -> list[Any]:
    """Return the pairs of a mapping from times to amounts, or of a record with those two fields."""
    if len(mapping) == 2 and all(isinstance(name, str) for name in mapping):
        first, second = mapping.items()
        if lead := _timeliness(*first) - _timeliness(*second):
            time, amount = (first[1], second[1])[:: 1 if lead > 0 else -1]
            if _is_list(time) and _is_list(amount) and len(time) == len(amount):
                return list(zip(time, amount, strict=True))
            return [] if time is None and amount is None else [(time, amount)]
    # A column of structs gives each row the keys of all the rows, with None for those it lacks.
    return [pair for pair in mapping.items() if pair[1] is not None]


def _timeliness(name: str, value: Any) -> int:
    """Return 1 for a record's time, -1 for its amount, and 0 if the field may be either."""
    if not name[:1].isalpha() or re.search(r"\d\d", name):  # the name is itself a time
        return 0
    parts = words(name)
    if isinstance(value, date | timedelta) or any(map(_TIME.fullmatch, parts)):
        return 1
    return -any(map(_AMOUNT.fullmatch, parts))


def _is_list(value: Any) -> bool:
    return np.iterable(value) and not isinstance(value, str | bytes | Mapping)


def _item(value: Any) -> str:
    value = value.as_py() if hasattr(value, "as_py") else value
    if isinstance(value, Mapping):
        return text_of(value) or "nan"
    return _pair(value) if _is_list(value) else text_of(value).replace(" ", "T") or "nan"


def _pair(parts: Any) -> str:
    """Return "time:amount". A space would part a date from its time of day, so that is a T."""
    texts = (re.sub(r"(?<=\d) (?=\d\d:)", "T", text_of(part)) or "nan" for part in parts)
    return ":".join(texts) or "nan"


def optional(module: str, purpose: str) -> Any:
    """Import a library of the extra `files`, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise FileError(
            f"{purpose} need {module.partition('.')[0]}: in a clone of supremum, run "
            "pip install '.[files]'"
        ) from None
