"""Each estimator of a bar's variance, as a weighted sum of means and variances of log moves."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from supremum._checks import Array, choice

ESTIMATORS = (
    "close_to_close",
    "parkinson",
    "garman_klass",
    "rogers_satchell",
    "yang_zhang",
    "mcleish_high",
    "mcleish_low",
)
USE_PREVIOUS_CLOSE = ("close_to_close", "yang_zhang")


def lacking(bars: pd.DataFrame, purpose: str) -> str:
    """Return what an estimator, or anything else, needs and these bars lack; or nothing."""
    if "open" in bars or purpose == "close_to_close":
        return ""
    if purpose == "parkinson":
        return "" if "high" in bars else "highs and lows"
    return "opens" if "high" in bars else "opens, highs and lows"


def estimators_for(bars: pd.DataFrame) -> list[str]:
    """Return the estimators that these bars allow."""
    return [name for name in ESTIMATORS if not lacking(bars, name)]


def highs_lows_closes(bars: pd.DataFrame) -> list[Array]:
    """Return those prices. With closes alone, the close stands in for the others."""
    return [bars.get(name, bars["close"]).to_numpy() for name in ("high", "low", "close")]


def exponential_pivot(extreme: Array, close: Array) -> Array:
    """Return (H - O)(H - C) for a high or a low, which has mean half the bar's variance."""
    return extreme * (extreme - close)


class Moves(NamedTuple):
    """Each bar's log high, low and close from its open, and its open from the previous close."""

    high: Array
    low: Array
    close: Array
    gap: Array

    @classmethod
    def of(cls, bars: pd.DataFrame, purpose: str = "close_to_close") -> "Moves":
        """Take checked bars. The first has no gap. The close stands in for what is absent."""
        if lack := lacking(bars, purpose):
            raise ValueError(
                f"{purpose} needs {lack}, and these bars have none; they allow only "
                + " and ".join(estimators_for(bars))
            )
        highs, lows, closes = highs_lows_closes(bars)
        opens = bars["open"].to_numpy() if "open" in bars else closes
        gap = np.append(np.nan, np.log(opens[1:] / closes[:-1]))
        return cls(np.log(highs / opens), np.log(lows / opens), np.log(closes / opens), gap)

    @property
    def exponential_pivots(self) -> tuple[Array, Array]:
        """The pivots of the high and of the low."""
        return exponential_pivot(self.high, self.close), exponential_pivot(self.low, self.close)


class Part(NamedTuple):
    """One term of an estimator: a weight times the mean of the values, or their variance."""

    weight: float
    values: Array
    is_variance: bool = False


def parts(estimator: str, moves: Moves, n: int) -> list[Part]:
    """Return the terms of one bar's variance, as estimated from n bars."""
    upper, lower = moves.exponential_pivots
    squared_range = (moves.high - moves.low) ** 2
    k = 0.34 / (1.34 + (n + 1) / max(n - 1, 1))
    return {
        "close_to_close": [Part(1, moves.gap + moves.close, True)],
        "parkinson": [Part(1 / math.log(16), squared_range)],
        "garman_klass": [Part(0.5, squared_range), Part(1 - math.log(4), moves.close**2)],
        "rogers_satchell": [Part(1, upper + lower)],
        "yang_zhang": [
            Part(1, moves.gap, True),
            Part(k, moves.close, True),
            Part(1 - k, upper + lower),
        ],
        "mcleish_high": [Part(2, upper)],
        "mcleish_low": [Part(2, lower)],
    }[choice("estimator", estimator, ESTIMATORS)]


def variance_by_bar(estimator: str, moves: Moves) -> Array:
    """Return each bar's contribution; their mean is the estimator of one bar's variance."""
    if estimator in USE_PREVIOUS_CLOSE:
        moves = Moves(*(values[1:] for values in moves))
    n = moves.close.size
    if n < 2:
        raise ValueError(f"{estimator} needs at least three bars")
    total: Any = 0
    for weight, values, is_variance in parts(estimator, moves, n):
        total += weight * ((values - values.mean()) ** 2 * n / (n - 1) if is_variance else values)
    return total
