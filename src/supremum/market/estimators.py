"""Volatility from bars, over the whole sample or a moving window, with its standard error."""

import math
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, choice, count, positive, usual_errors
from supremum.market.data import Source, as_bars
from supremum.market.frames import like
from supremum.market.screening import check_spacing
from supremum.market.variance_estimators import (
    ESTIMATORS,
    USE_PREVIOUS_CLOSE,
    Moves,
    parts,
    variance_by_bar,
)
from supremum.montecarlo.estimate import Estimate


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


def _chosen(estimator: str | None, bars: pd.DataFrame) -> str:
    if estimator is None:
        return "yang_zhang" if "high" in bars else "close_to_close"
    return choice("estimator", estimator, ESTIMATORS)


@usual_errors
def volatility(
    bars: Source, estimator: str | None = None, periods_per_year: float = 252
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
    bars : DataFrame, Series, array_like or path-like
        Open, high, low and close, in a frame of pandas or polars, an Arrow table, or a file for
        `read_ohlc`. A series, a list or an array of one dimension holds closes alone.
    estimator : str, optional
        By default ``yang_zhang``, or ``close_to_close`` for closes alone.
    periods_per_year : float
        The number of bars in a year.

    Returns
    -------
    Estimate
        The root of the mean variance. Its standard error allows for volatility that clusters
        within the square root of the number of bars, but not for slower swings, nor for bias.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> round(sup.market.volatility(bars, "parkinson").value, 2)
    0.19
    >>> sup.market.volatility(bars.close).method
    'close_to_close'
    """
    bars = checked(bars, periods_per_year)
    estimator = _chosen(estimator, bars)
    return annualised(estimator, Moves.of(bars, estimator), periods_per_year)


@usual_errors
def rolling_volatility(
    bars: Source, window: int = 21, estimator: str | None = None, periods_per_year: float = 252
) -> Any:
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
        Indexed by the last bar of each full window. A frame of polars or Arrow gives the same
        kind, with the dates as its first column; a series of theirs gives a series.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> monthly = sup.market.rolling_volatility(bars, window=21, estimator="parkinson")
    >>> round(float(monthly.iloc[-1]), 1)
    0.2
    """
    found = checked(bars, periods_per_year)
    estimator = _chosen(estimator, found)
    moves = Moves.of(found, estimator)
    window = count("window", window, 2, len(found) - (estimator in USE_PREVIOUS_CLOSE))
    values = rolling(estimator, moves, window, periods_per_year)
    return like(bars, pd.Series(values, found.index, name=estimator).dropna(), by_bar=True)
