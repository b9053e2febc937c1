"""The maximum drawdown of a series of closes, and a conditional test of it under GBM."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array, usual_errors
from supremum.market.data import Source, as_bars

_PATHS = 999  # so that the p-value is a multiple of 0.001
_MOST_STEPS = 2600  # of each path: ten years of days, which bounds the time and the memory
_TIE = 1e-10  # in the log price: drawdowns this close differ only by rounding


@dataclass(frozen=True)
class ObservedDrawdown:
    """The result of `max_drawdown`.

    Attributes
    ----------
    drawdown : float
        The largest fall of a close from an earlier one, as a fraction of that peak.
    peak : label
        The date or label of the bar at that peak. If no close falls, it is the first bar's.
    trough : label
        The same of the bar at the end of the fall.
    p_value : float
        The probability under GBM of a drawdown at least as large.
    p_value_se : float
        The Monte Carlo error of that probability.
    stride : int
        The test reads one close in so many, and the last. It is 1 up to 2,601 bars.

    Examples
    --------
    >>> import pandas as pd
    >>> closes = pd.Series([100.0, 104.0, 101.0, 98.8, 102.0])
    >>> found = sup.market.max_drawdown(closes)
    >>> isinstance(found, sup.market.ObservedDrawdown), int(found.peak), int(found.trough)
    (True, 1, 3)
    """

    drawdown: float
    peak: Any
    trough: Any
    p_value: float
    p_value_se: float
    stride: int


@usual_errors
def max_drawdown(bars: Source, *, rng: Any = 0) -> ObservedDrawdown:
    """Return the maximum drawdown of the closes, and how unusual it is under GBM.

    The drift and the volatility are fitted to the same closes, so the test conditions on them.
    Given their mean and variance, normal log returns are uniform on a sphere, whatever the true
    parameters. The drawdown is ranked among those of 999 such paths, which makes an exact Monte
    Carlo test. It takes the bars as equally spaced, and cannot tell whether the drift is poor.

    With over 2,601 bars, the test compares the drawdowns of evenly spaced closes. It is still
    exact, but misses a fall that is recovered between two of them.

    Parameters
    ----------
    bars : DataFrame, Series, array_like or path-like
        As for `volatility`. Highs and lows are not used, since their order in a bar is unknown.
    rng : optional
        Whatever `numpy.random.default_rng` takes. The default is a fixed seed.

    Returns
    -------
    ObservedDrawdown

    Examples
    --------
    >>> import pandas as pd
    >>> closes = pd.Series([100.0, 104.0, 101.0, 98.8, 102.0])
    >>> round(sup.market.max_drawdown(closes).drawdown, 4)
    0.05
    """
    return observed_drawdown(as_bars(bars).close, rng)


def observed_drawdown(closes: "pd.Series[float]", rng: Any) -> ObservedDrawdown:
    """Return `max_drawdown` for closes that have been checked."""
    logs = np.log(closes.to_numpy(float))
    trough = int((falls := _falls(logs)).argmax())
    peak = trough - int(logs[trough::-1].argmax())
    stride = math.ceil((logs.size - 1) / _MOST_STEPS)
    kept = np.append(np.arange(0, logs.size - 1, stride), logs.size - 1)
    paths = _paths_given(np.diff(logs), kept, np.random.default_rng(rng))
    as_large = _falls(paths).max(axis=0) >= _falls(logs[kept]).max() - _TIE
    p_value = (1 + int(as_large.sum())) / (1 + _PATHS)
    error = math.sqrt(p_value * (1 - p_value) / _PATHS)
    dates = closes.index[peak], closes.index[trough]
    return ObservedDrawdown(-math.expm1(-falls[trough]), *dates, p_value, error, stride)


def _falls(logs: Array) -> Array:
    return np.asarray(np.maximum.accumulate(logs) - logs)


def _paths_given(returns: Array, kept: Any, rng: np.random.Generator) -> Array:
    """Return columns of random walks at the kept bars, with these returns' mean and variance.

    A Gaussian bridge is scaled to the sample's sum of squares. The returns between two kept bars
    add an independent chi-square variable to its own.
    """
    n, lengths = returns.size, np.diff(kept)[:, None]
    steps = rng.standard_normal((lengths.size, _PATHS)) * np.sqrt(lengths)
    steps -= lengths / n * steps.sum(axis=0)
    squares = (steps**2 / lengths).sum(axis=0) + 2 * rng.gamma((n - lengths.size) / 2, size=_PATHS)
    steps *= np.sqrt(n * returns.var() / squares) if n > 1 else 0.0
    paths = np.zeros((kept.size, _PATHS))
    np.cumsum(steps + lengths * returns.mean(), axis=0, out=paths[1:])
    return paths
