"""Warnings of what, in bars that are possible, still spoils the estimators."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.messages import some, warn, when
from supremum.market.variance_estimators import (
    USE_PREVIOUS_CLOSE,
    Moves,
    estimators_for,
    highs_lows_closes,
    variance_by_bar,
)

_SMALLEST_SPLIT, _SPLIT_DEVIATIONS = math.log(1.2), 8
_SMALLEST_PRINT, _PRINT_RANGES, _NEAR = 0.05, 8, 10  # in log price; in usual moves; in bars
_SUSPECT_SHARE = 0.25


def screen(bars: pd.DataFrame) -> None:
    """Warn of bad prints, splits and long breaks, and of opens or ranges that are not real."""
    moves = Moves.of(bars)
    gaps, ranges = moves.gap[1:], moves.high - moves.low
    deviation = np.median(ranges) / 1.5  # a Brownian range's median, in deviations
    if not (has_ranges := "high" in bars):
        deviation = np.median(np.abs(gaps)) / 0.67  # and that of a normal's absolute value
    is_split = np.abs(gaps) > max(_SMALLEST_SPLIT, _SPLIT_DEVIATIONS * deviation)
    if (prints := _bad_prints(bars)).size:
        _warn_of_prints(bars, moves, prints)
        is_split[np.clip([*prints - 1, *prints], 0, gaps.size - 1)] = False
    if (splits := np.flatnonzero(is_split)).size:
        named = some(splits, lambda k: f"{when(bars.index[k + 1])} ({_ratio(gaps[k])})")
        where, harm = "on", "close_to_close and may make a false drawdown"
        if has_ranges:
            where = "at the open of"
            harm = "close_to_close and yang_zhang; the one-bar estimators are unaffected"
        warn(f"likely split, or else a real jump, {where} {named}. It inflates {harm}")
    _check_breaks(bars.index)
    if "open" in bars and gaps.size > 1 and (share := np.mean(gaps == 0)) > _SUSPECT_SHARE:
        warn(
            f"{share:.0%} of opens only repeat the previous close. Unless the market never closes, "
            "they are not real opens, and the estimators and pivots that use the open are biased"
        )
    if has_ranges and (share := np.mean(ranges == 0)) > _SUSPECT_SHARE / 5:
        warn(f"{share:.0%} of bars have no range, so the estimators that use it are too low")


def _bad_prints(bars: pd.DataFrame) -> Any:
    """Return the bars with a price far beyond those of both neighbours, the furthest first."""
    highs, lows, closes = np.log(highs_lows_closes(bars))
    tops, bottoms = (np.pad(x, 1, mode="reflect") for x in (highs, lows))
    beyond = np.maximum(
        highs - np.maximum(tops[:-2], tops[2:]), np.minimum(bottoms[:-2], bottoms[2:]) - lows
    )
    # A print may also run on for many bars, which only their ranges show.
    sizes, typical = np.maximum(beyond, (highs - lows) / 2), highs - lows
    typical = np.maximum(typical, np.abs(np.diff(closes, prepend=closes[0])))
    suspects = np.flatnonzero(sizes > max(_SMALLEST_PRINT, _PRINT_RANGES * np.median(typical) / 4))
    near = (suspects[:, None] + np.arange(-_NEAR, _NEAR + 1)) % len(bars)
    usual = np.minimum(np.median(typical[near], axis=1), 4 * np.median(typical) or np.inf)
    suspects = suspects[sizes[suspects] > _PRINT_RANGES * usual]
    return suspects[np.argsort(-sizes[suspects])]


def _warn_of_prints(bars: pd.DataFrame, moves: Moves, prints: Any) -> None:
    """Name the bars, and say what share of each estimate of the variance they make up."""
    own = np.isin(np.arange(len(bars)), prints)
    shares = []
    for name in estimators_for(bars) if len(bars) > 2 else ():
        values = variance_by_bar(name, moves)
        touched = own[1:] | own[:-1] if name in USE_PREVIOUS_CLOSE else own  # the next gap too
        if values.sum() > 0:
            shares.append(f"{name} {np.clip(values[touched].sum() / values.sum(), 0, 1):.1%}")

    def describe(k: int) -> str:
        shown = ("low", "high") if "high" in bars else ("close",)
        return f"{when(bars.index[k])} ({', '.join(f'{x} {bars[x].iloc[k]:g}' for x in shown)})"

    warn(
        f"likely bad print, or else a real spike: {some(prints, describe)}. Its share of each "
        f"estimate of the variance: {', '.join(shares)}. Correct the bar, or leave it out"
    )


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
