"""Tests of GBM from the pivots of McLeish's Table 5.1, against continuous and discrete trading."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from supremum._checks import Array, count, usual_errors
from supremum.market.data import Source, as_bars
from supremum.market.estimators import error_of_mean
from supremum.market.frames import like
from supremum.market.variance_estimators import Moves, exponential_pivot
from supremum.models import BrownianMotion
from supremum.samplers.extremes import sample_maximum, sample_minimum
from supremum.schedule import MOST_DATES

PIVOTS = {
    "high_ratio": "(H - O) / (2H - O - C)",
    "low_ratio": "(L - O) / (2L - O - C)",
    "high_product": "(H - O)(H - C), made uniform",
    "low_product": "(L - O)(L - C), made uniform",
}
_BASELINE_BARS = 200_000
_SIDES: Any = "left", "right"


def _pivots_of(side: str, extreme: Array, close: Array) -> dict[str, Array]:
    product = exponential_pivot(extreme, close)
    with np.errstate(invalid="ignore"):  # a bar whose extreme is both its ends has no ratio
        ratio, uniform = extreme / (2 * extreme - close), np.exp(-product / product.mean())
    return {f"{side}_ratio": np.abs(ratio), f"{side}_product": uniform}


def _pivots(moves: Moves) -> dict[str, Array]:
    found = _pivots_of("high", moves.high, moves.close) | _pivots_of("low", moves.low, moves.close)
    return {name: found[name] for name in PIVOTS}


@usual_errors
def pivots(bars: Source) -> Any:
    r"""Return four statistics of each bar that are uniform on [0, 1] under GBM (Table 5.1).

    With h and c the logarithms of the high and the close over the open, ``high_ratio`` is
    Redekop's :math:`h / (2h - c)`, which needs no drift but allows each bar its own volatility.
    ``high_product`` is :math:`\exp(-2h(h - c) / \hat\sigma^2)`, which allows any drift but needs
    one volatility. The table's :math:`c / (2h - c)` is only twice the first, less one.

    Parameters
    ----------
    bars : DataFrame or path-like
        As for `volatility`, with all four prices. The result is the same kind of frame.

    Returns
    -------
    DataFrame
        ``high_ratio``, ``low_ratio``, ``high_product`` and ``low_product``. A ratio is NaN where
        it is 0 / 0, because the extreme equals both the open and the close.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> sup.market.pivots(bars).mean().round(1).tolist()  # each is uniform under GBM
    [0.5, 0.5, 0.5, 0.5]
    """
    found = as_bars(bars)
    return like(bars, pd.DataFrame(_pivots(Moves.of(found, "pivots")), found.index), by_bar=True)


@usual_errors
def share_at_ends(trades: Any) -> Any:
    r"""Return the probability that a driftless walk's first or last point is its highest.

    By Sparre Andersen's theorem each has the probability :math:`\binom{2m}{m} / 4^m` after m steps.

    Examples
    --------
    >>> round(float(sup.market.share_at_ends(100)), 6)
    0.112697
    """
    return 2 / (math.sqrt(math.pi) * special.poch(np.add(trades, 0.5), 0.5))


def implied_trades(moves: Moves) -> int:
    """Return the trades a bar that would give these bars' share of extremes at an end."""
    ends = np.mean([np.mean(product == 0) for product in moves.exponential_pivots])
    # This inverts share_at_ends, which is very nearly 2 / sqrt(pi (m + 1/4)).
    return min(max(2, round(4 / (math.pi * ends**2) - 0.25)), MOST_DATES) if ends else MOST_DATES


def observed_and_baseline(
    moves: Moves, trades: int | None, rng: Any
) -> tuple[dict[str, Array], dict[str, Array], int]:
    """Return the bars' pivots, those of GBM with their drift seen at trades, and the trades."""
    trades = implied_trades(moves) if trades is None else count("trades", trades, 2, MOST_DATES)
    deviation = math.sqrt(np.mean(sum(moves.exponential_pivots)))  # by Rogers and Satchell
    model = BrownianMotion(drift=moves.close.mean() / max(deviation, moves.close.std(), 1e-300))
    rng = np.random.default_rng(rng)
    baseline: dict[str, Array] = {}
    for side, sample in ("high", sample_maximum), ("low", sample_minimum):
        draws = sample(model, 1.0, _BASELINE_BARS, trades, rng=rng)
        baseline |= _pivots_of(side, draws.extreme, draws.terminal)
    observed = {name: values[~np.isnan(values)] for name, values in _pivots(moves).items()}
    return observed, baseline, trades


def at_ends(pivot: Array) -> Array:
    """Return 1 where a pivot is exactly 0 or 1."""
    return np.asarray((pivot == 0) | (pivot == 1), dtype=float)


def kolmogorov(values: Array, other: Array | None = None) -> tuple[float, float]:
    """Return the distance of a sample from uniformity or from another sample, and its p-value.

    SciPy's own test takes seconds on a million bars; Stephens' (1970) form is close from five on.
    """
    values, n = np.sort(values), values.size
    before = after = values
    if other is not None:
        other = np.sort(other)
        before, after = (other.searchsorted(values, side) / other.size for side in _SIDES)
    distance = max(np.max(np.arange(1, n + 1) / n - after), np.max(before - np.arange(n) / n))
    root = math.sqrt(n if other is None else 1 / (1 / n + 1 / other.size))
    return float(distance), float(special.kolmogorov(distance * (root + 0.12 + 0.11 / root)))


def tests_of(observed: dict[str, Array], baseline: dict[str, Array], trades: int) -> pd.DataFrame:
    """Return `pivot_tests`, given what `observed_and_baseline` returns."""
    rows = []
    for name, values in observed.items():
        row: dict[str, Any] = {"pivot": name, "bars": values.size, "trades": trades}
        if values.size > 1 and not np.isnan(baseline[name]).any():
            ends = at_ends(values)
            row["ks_distance"], row["p_value"] = kolmogorov(values)
            row["at_ends"], row["at_ends_se"] = ends.mean(), error_of_mean(ends)
            row["baseline_at_ends"] = at_ends(baseline[name]).mean()
            row["baseline_p_value"] = kolmogorov(values, baseline[name])[1]
        rows.append(row)
    columns = "bars ks_distance p_value at_ends at_ends_se trades baseline_at_ends baseline_p_value"
    return pd.DataFrame(rows).set_index("pivot").reindex(columns=columns.split())


@usual_errors
def pivot_tests(bars: Source, trades: int | None = None, *, rng: Any = 0) -> Any:
    """Test each of `pivots` for uniformity, and against GBM that is seen only at trades.

    With finitely many trades the open or the close is sometimes the extreme, which puts a pivot at
    exactly 0 or 1. Only a small ``baseline_p_value`` speaks against the model itself.

    Parameters
    ----------
    bars : DataFrame or path-like
        As for `volatility`, with all four prices. The result is the same kind of frame.
    trades : int, optional
        The baseline's trades a bar. By default, the number that gives the observed share at 0 or 1.
    rng : optional
        Seeds the baseline, which is simulated.

    Returns
    -------
    DataFrame
        For each pivot: the ``bars`` that have one; Kolmogorov and Smirnov's ``ks_distance`` from
        uniformity, and its ``p_value``; the share ``at_ends``, with ``at_ends_se``; and the
        baseline's ``trades``, ``baseline_at_ends`` and ``baseline_p_value``. They are NaN if fewer
        than two bars have the pivot. The tests take bars to be independent, and are conservative
        where the volatility, the drift or the trades are fitted.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> bool((sup.market.pivot_tests(bars).baseline_p_value > 0.001).all())  # GBM is not rejected
    True
    """
    moves = Moves.of(as_bars(bars), "pivot_tests")
    return like(bars, tests_of(*observed_and_baseline(moves, trades, rng)))
