"""Warnings of what, in bars that are possible, still spoils the estimators."""

import math
import warnings
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, DataWarning

_SMALLEST_SPLIT, _SPLIT_DEVIATIONS = math.log(1.2), 8
_SUSPECT_SHARE = 0.25
_MOST_NAMED = 5


def some(which: Any, describe: Callable[[Any], str]) -> str:
    """Describe the first few things, and count the rest."""
    more = f"; and {len(which) - _MOST_NAMED:,} more" if len(which) > _MOST_NAMED else ""
    return "; ".join(map(describe, which[:_MOST_NAMED])) + more


def when(label: Any) -> str:
    """Name a bar by its date, or else by its label."""
    return (
        str(label).removesuffix(" 00:00:00") if isinstance(label, pd.Timestamp) else f"bar {label}"
    )


def warn(message: str) -> None:
    """Warn about the data."""
    warnings.warn(message, DataWarning, stacklevel=4)


def screen(bars: pd.DataFrame) -> None:
    """Warn of likely splits, of long breaks, and of opens or ranges that are not real."""
    opens, highs, lows, closes = bars.to_numpy().T
    gaps, ranges = np.log(opens[1:] / closes[:-1]), np.log(highs / lows)
    deviation = np.median(ranges) / 1.5  # a Brownian range's median, in deviations
    splits = np.flatnonzero(np.abs(gaps) > max(_SMALLEST_SPLIT, _SPLIT_DEVIATIONS * deviation))
    if splits.size:
        named = some(splits, lambda k: f"{when(bars.index[k + 1])} ({_ratio(gaps[k])})")
        warn(
            f"likely split, or else a real jump, at the open of {named}. "
            "It inflates close_to_close and yang_zhang; the one-bar estimators are unaffected"
        )
    _check_breaks(bars.index)
    if gaps.size > 1 and (share := np.mean(gaps == 0)) > _SUSPECT_SHARE:
        warn(
            f"{share:.0%} of opens only repeat the previous close. Unless the market never closes, "
            "they are not real opens, and the estimators and pivots that use the open are biased"
        )
    if (share := np.mean(ranges == 0)) > _SUSPECT_SHARE / 5:
        warn(f"{share:.0%} of bars have no range, so the estimators that use it are too low")


def _days_apart(index: pd.DatetimeIndex) -> Array:
    return np.asarray((index[1:] - index[:-1]) / pd.Timedelta(days=1))


def _check_breaks(index: pd.Index) -> None:
    if isinstance(index, pd.DatetimeIndex):
        days = _days_apart(index)
        if (breaks := np.flatnonzero(days > max(30, 10 * np.median(days)))).size:
            named = some(index[breaks + 1], when)
            warn(f"many bars seem to be missing before {named}; that move counts as one gap")


def _ratio(gap: float) -> str:
    ratio = Fraction(math.exp(min(abs(gap), 20))).limit_denominator(4 if abs(gap) < 0.55 else 1)
    new, old = ratio.as_integer_ratio()[:: 1 if gap < 0 else -1]
    return f"about {new} for {old}"


def check_spacing(index: pd.Index, periods_per_year: float) -> None:
    """Warn if the dates imply another number of bars a year."""
    if not isinstance(index, pd.DatetimeIndex):
        return
    days = float(np.median(_days_apart(index)))
    if days < 0.8:
        a_day = int(pd.Series(index.normalize()).value_counts().median())
        kind, likely, fits = "intraday", 252 * a_day, periods_per_year > 366
    elif days > 4.5:
        kind, likely = f"{days:.0f} days apart", round(365.25 / days)
        fits = 0.7 < periods_per_year * days / 365.25 < 1.4
    else:
        every_day = len(index) > 30 and np.mean(index.day_of_week >= 5) > 0.25
        kind, likely = ("daily, weekends too", 365) if every_day else ("daily", 252)
        fits = 0.8 < periods_per_year / likely < 1.5
    if not fits:
        warn(
            f"the bars are {kind}, but are annualised with {periods_per_year:g} a year; "
            f"their dates suggest about {likely:,} (--periods-per-year)"
        )
