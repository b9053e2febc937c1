"""Typed cells as text, so that workbooks, Parquet and DataFrames are read as a CSV file is."""

import importlib
from collections.abc import Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from supremum.curve import Curve
from supremum.files.table import FileError


def text_of(value: Any) -> str:
    """Return what a person would have typed for a value. A missing one is empty."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if value != value else str(value).removesuffix(".0")
    if isinstance(value, Curve):
        value = dict(zip(value.times, value.values, strict=True))
    if isinstance(value, Mapping):
        return " ".join(f"{text_of(time)}:{text_of(amount)}" for time, amount in value.items())
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if np.iterable(value):
        return f"[{' '.join(map(_item, value))}]"
    if isinstance(value, timedelta):
        return f"{text_of(value / timedelta(days=1))}D"
    if isinstance(value, Decimal):
        return text_of(float(value))
    text = "" if value is None else str(value)
    if text in ("NaT", "<NA>"):
        return ""
    return text.removesuffix(" 00:00:00") if isinstance(value, datetime) else text


def _item(value: Any) -> str:
    if isinstance(value, list | tuple):  # a time and an amount
        return ":".join(map(text_of, value))
    return text_of(value).replace(" ", "T") or "nan"


def optional(module: str, purpose: str) -> Any:
    """Import a library of the extra `files`, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise FileError(
            f"{purpose} need {module.partition('.')[0]}: in a clone of supremum, run "
            "pip install '.[files]'"
        ) from None
