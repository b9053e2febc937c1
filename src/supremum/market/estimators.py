"""Volatility from bars. Each estimator is a weighted sum of means and variances of log moves."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from supremum._checks import Array, choice, count, positive
from supremum.market.frames import Source, as_bars
from supremum.market.screening import check_spacing
from supremum.montecarlo.estimate import Estimate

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
    def of(cls, bars: pd.DataFrame) -> "Moves":
        """Take checked bars. The first has no gap."""
        opens, highs, lows, closes = bars.to_numpy().T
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


def lags(n: int) -> int:
    """Return the span of bars within which the standard error allows for dependence."""
    return math.isqrt(n)


def error_of_mean(values: Array) -> float:
    """Return Newey and West's standard error, or the one for independent values if it is larger."""
    n, span, centred = values.size, lags(values.size), values - values.mean()
    running = np.cumsum(np.pad(centred, (span, span - 1)))
    clustered = np.sum((running[span:] - running[:-span]) ** 2) / (span * n)  # Bartlett's weights
    return math.sqrt(max(clustered, centred.var(ddof=1)) / n)


def annualised(estimator: str, moves: Moves, periods_per_year: float) -> Estimate:
    """Return an estimator's volatility, with its error by the delta method."""
    values = periods_per_year * variance_by_bar(estimator, moves)
    value = math.sqrt(max(values.mean(), 0.0))
    std_error = error_of_mean(values) / (2 * value) if value else 0.0
    return Estimate(value, std_error, values.size, estimator, values.size - 1)


def rolling(estimator: str, moves: Moves, window: int, periods_per_year: float) -> Array:
    """Return the volatility over the window that ends at each bar; NaN until there is one."""
    total: Any = 0
    for weight, values, is_variance in parts(estimator, moves, window):
        windows = pd.Series(values).rolling(window)
        total += weight * (windows.var() if is_variance else windows.mean()).to_numpy()
    return np.sqrt(periods_per_year * np.maximum(total, 0))


def checked(bars: Source, periods_per_year: float) -> pd.DataFrame:
    """Return the bars, with a warning if they do not suit this annualisation."""
    positive("periods_per_year", periods_per_year)
    bars = as_bars(bars)
    check_spacing(bars.index, periods_per_year)
    return bars


def volatility(
    bars: Source, estimator: str = "yang_zhang", periods_per_year: float = 252
) -> Estimate:
    r"""Estimate the annual volatility over the whole sample.

    With h, l and c the logarithms of the high, low and close over the open, a bar's variance is
    the mean of

    - ``parkinson``: :math:`(h - l)^2 / (4 \ln 2)`;
    - ``garman_klass``: :math:`(h - l)^2 / 2 - (2 \ln 2 - 1) c^2`;
    - ``mcleish_high``: :math:`2h(h - c)`, and ``mcleish_low``: :math:`2l(l - c)`, which are
      exponential under any drift (McLeish, Table 5.1);
    - ``rogers_satchell``: the average of those two.

    These five leave out the move from a close to the next open. ``close_to_close`` is the sample
    variance of the returns. ``yang_zhang`` adds the variance of those gaps, k times that of c and
    1 - k times Rogers and Satchell's, with :math:`k = 0.34 / (1.34 + (n + 1) / (n - 1))`.

    Parameters
    ----------
    bars : DataFrame or path-like
        Open, high, low and close, or a file for `read_ohlc`.
    estimator : str
    periods_per_year : float
        The number of bars in a year.

    Returns
    -------
    Estimate
        The root of the mean variance. Its standard error allows for volatility that clusters
        within the square root of the number of bars, but not for slower swings, nor for bias.

    Examples
    --------
    >>> round(volatility("examples/prices.csv", "parkinson").value, 1)
    0.2
    """
    return annualised(estimator, Moves.of(checked(bars, periods_per_year)), periods_per_year)


def rolling_volatility(
    bars: Source, window: int = 21, estimator: str = "yang_zhang", periods_per_year: float = 252
) -> pd.Series:
    """Estimate the annual volatility over a window that moves along the bars.

    Parameters
    ----------
    bars, estimator, periods_per_year
        As for `volatility`.
    window : int
        The number of bars in a window, not counting one that only supplies the previous close.

    Returns
    -------
    Series
        Indexed by the last bar of each full window.

    Examples
    --------
    >>> rolling_volatility("examples/prices.csv", window=21, estimator="parkinson").size
    232
    """
    bars = checked(bars, periods_per_year)
    window = count("window", window, 2, len(bars) - (estimator in USE_PREVIOUS_CLOSE))
    values = rolling(estimator, Moves.of(bars), window, periods_per_year)
    return pd.Series(values, bars.index, name=estimator).dropna()
