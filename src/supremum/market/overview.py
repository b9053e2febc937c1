"""Every estimate and test of a set of bars, as one table and as one figure."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from supremum._checks import count, usual_errors
from supremum.files.bars.messages import when
from supremum.market.data import Source
from supremum.market.drawdown import observed_drawdown
from supremum.market.estimators import annualised, checked, lags, rolling
from supremum.market.frames import like
from supremum.market.model_tests import PIVOTS, observed_and_baseline, tests_of
from supremum.market.variance_estimators import (
    ESTIMATORS,
    USE_PREVIOUS_CLOSE,
    Moves,
    estimators_for,
    lacking,
)
from supremum.schedule import MOST_DATES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ASSUMES = {
    "close_to_close": "overnight gaps included; any drift",
    "parkinson": "within bars; no drift",
    "garman_klass": "within bars; no drift",
    "rogers_satchell": "within bars; any drift",
    "yang_zhang": "overnight gaps included; any drift",
    "mcleish_high": "within bars; any drift",
    "mcleish_low": "within bars; any drift",
}
_COLOURS = ["0.55", "#0072B2", "#009E73", "#E69F00", "#000000", "#D55E00", "#CC79A7"]
_DASHES = ["-", "--", "-.", ":", "-", (0, (1, 3)), (0, (6, 3))]
_MOST_POINTS = 4000  # of a curve; a page shows no more


@usual_errors
def summary(
    bars: Source, periods_per_year: float = 252, trades: int | None = None, *, rng: Any = 0
) -> Any:
    """Return the table of ``supremum ohlc``: `volatility`, `pivot_tests` and `max_drawdown`.

    Parameters
    ----------
    bars, periods_per_year
        As for `volatility`.
    trades, rng
        As for `pivot_tests`.

    Returns
    -------
    DataFrame
        Rows of quantity, value, std_error and note. Where a value is NaN, the note says why.
        Bars from polars or Arrow give the same kind of frame, with null for NaN.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> table = sup.market.summary(bars).set_index("quantity")
    >>> round(float(table.value["garman_klass"]), 2)
    0.19
    """
    source, bars = bars, checked(bars, periods_per_year)
    moves, span = Moves.of(bars), f"{when(bars.index[0])} to {when(bars.index[-1])}"
    left_out = f"; {bars.attrs['left_out']:,} left out" * bool(bars.attrs["left_out"])
    errors = f"errors allow for volatility that clusters within {lags(len(bars)):,} bars"
    rows: list[tuple[str, Any, Any, str]] = [
        ("bars", len(bars), None, span + left_out),
        ("periods_per_year", periods_per_year, None, f"volatilities are annual; {errors}"),
    ]
    for name in ESTIMATORS:
        if lack := lacking(bars, name):
            rows.append((name, None, None, f"needs {lack}"))
        elif len(bars) < 3 and name in USE_PREVIOUS_CLOSE:
            rows.append((name, None, None, "needs at least three bars"))
        else:
            estimate = annualised(name, moves, periods_per_year)
            rows.append((name, estimate.value, estimate.std_error, _ASSUMES[name]))
    if lack := lacking(bars, "pivot_tests"):
        rows.append(("pivot_tests", None, None, f"needs {lack}"))
    else:
        rows += _rows_of_tests(moves, trades, rng)
    rows += _rows_of_drawdown(bars.close, rng)
    table = pd.DataFrame(rows, columns=["quantity", "value", "std_error", "note"])
    return like(source, table.astype({"value": float, "std_error": float}))


def _rows_of_drawdown(closes: "pd.Series[float]", rng: Any) -> list[tuple[str, Any, Any, str]]:
    found = observed_drawdown(closes, rng)
    span = f"{when(found.peak)} to {when(found.trough)}" if found.drawdown else "none falls"
    test = "against GBM, given the fitted drift and volatility"
    test += f"; one close in {found.stride:,}" * (found.stride > 1)
    return [
        ("max_drawdown", found.drawdown, None, f"of the closes; {span}"),
        ("max_drawdown_p_value", found.p_value, found.p_value_se, test),
    ]


def _rows_of_tests(moves: Moves, trades: int | None, rng: Any) -> list[tuple[str, Any, Any, str]]:
    n = moves.close.size
    observed, baseline, used = observed_and_baseline(moves, trades, rng)
    origin = "given" if trades else "fitted to the share at 0 or 1"
    origin = "no bar is at 0 or 1" if used == MOST_DATES and not trades else origin
    rows: list[Any] = [("baseline_trades", used, None, f"trades a bar in the baseline; {origin}")]
    for test in tests_of(observed, baseline, used).itertuples():
        name = test.Index
        if math.isnan(test.p_value):
            rows.append((f"{name}_p_value", None, None, "too few bars move beyond their ends"))
            continue
        undefined = f"; {n - test.bars:,} bars have none" * (test.bars < n)
        share = f"share at exactly 0 or 1; baseline {test.baseline_at_ends:.4f}"
        rows += [
            (f"{name}_p_value", test.p_value, None, f"{PIVOTS[name]}, against GBM{undefined}"),
            (f"{name}_baseline_p_value", test.baseline_p_value, None, "against the baseline"),
            (f"{name}_at_ends", test.at_ends, test.at_ends_se, share),
        ]
    return rows


@usual_errors
def plot(
    bars: Source,
    window: int | None = None,
    periods_per_year: float = 252,
    trades: int | None = None,
    *,
    rng: Any = 0,
) -> "Figure":
    """Draw the rolling volatilities, and the pivots' histograms against their distributions.

    Parameters
    ----------
    bars, periods_per_year, trades, rng
        As for `summary`.
    window : int, optional
        Bars in the rolling window. By default 21, but at most half of the bars and at least 2%.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> times = np.linspace(0, 1, 252 * 400 + 1)[1:]  # a year of 400 trades a day
    >>> trades = sup.sample_paths(sup.GBM(100, 0.05, 0.2), times, n=1, rng=1)[0]
    >>> bars = pd.Series(trades).groupby(lambda k: k // 400).ohlc()
    >>> sup.market.plot(bars).savefig("simulated_bars.png")
    """
    import matplotlib.pyplot as plt
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.ticker import PercentFormatter

    bars = checked(bars, periods_per_year)
    n, moves = len(bars), Moves.of(bars)
    window = max(2, min(21, n // 2), n // 50) if window is None else count("window", window, 2, n)
    figure = plt.figure(figsize=(10, 6.5), layout="constrained")
    panels: Any = [["rolling"] * len(PIVOTS), list(PIVOTS)][: 1 + ("open" in bars)]
    axes = figure.subplot_mosaic(panels, height_ratios=[3, 2][: len(panels)])

    top, shown = axes["rolling"], slice(None, None, math.ceil(n / _MOST_POINTS))
    for name, colour, dash in zip(ESTIMATORS, _COLOURS, _DASHES, strict=True):
        if name not in estimators_for(bars):
            continue
        values = rolling(name, moves, window, periods_per_year)[shown]
        look: dict[str, Any] = {"color": colour, "linestyle": dash, "marker": "." if n < 30 else ""}
        top.plot(bars.index[shown], values, label=name, linewidth=1.1, **look)
    top.set(ylabel="Annual volatility", title=f"Windows of {window:,} bars")
    top.yaxis.set_major_formatter(PercentFormatter(1))
    top.set_ylim(0, 1.2 * top.get_ylim()[1])
    top.legend(loc="upper center", ncols=len(ESTIMATORS), frameon=False, fontsize=8)
    top.set_xlabel("Bar")
    if isinstance(bars.index, pd.DatetimeIndex):
        top.xaxis.set(label_text="Date", major_locator=(ticks := AutoDateLocator(minticks=3)))
        top.xaxis.set_major_formatter(ConciseDateFormatter(ticks))
    if lack := lacking(bars, "pivots"):
        figure.supxlabel(f"The other estimators and the pivots need {lack}.", fontsize=9)
        return figure

    observed, baseline, used = observed_and_baseline(moves, trades, rng)
    for name, title in PIVOTS.items():
        _draw_pivot(axes[name], observed[name], baseline[name], used, 20 if n >= 1000 else 10)
        axes[name].set_xlabel(title, fontsize=9)
    axes["high_ratio"].set_ylabel("Density")
    handles = axes["high_ratio"].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _draw_pivot(axes: Any, observed: Any, baseline: Any, trades: int, bins: int) -> None:
    """Draw a pivot's histogram with 95% intervals, its uniform distribution and the baseline."""
    edges = np.linspace(0, 1, bins + 1)
    counts, scale = np.histogram(observed, edges)[0], bins / max(observed.size, 1)
    bars = {"yerr": 1.96 * scale * np.sqrt(counts), "color": "0.8", "ecolor": "0.45"}
    axes.bar(
        edges[:-1], scale * counts, 1 / bins, align="edge", label="Observed, 95% intervals", **bars
    )
    axes.axhline(1, color="black", linestyle=":", label="GBM")
    if trades < MOST_DATES:
        heights = np.histogram(baseline, edges)[0] * bins / baseline.size
        label = f"GBM seen at {trades:,} trades a bar"
        axes.stairs(heights, edges, baseline=None, color="#D55E00", linewidth=1.4, label=label)
    axes.set(xlim=(0, 1), ylim=(0, None))
