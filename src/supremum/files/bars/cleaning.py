"""From raw rows to sound bars: which are impossible, which are left out, and in what order."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.columns import PRICES
from supremum.files.bars.daylight_saving import on_one_clock
from supremum.files.bars.messages import some, warn

_VAST = 1e100
_ROUNDING = 2e-7  # adjusted prices are often stored in single precision


def faults(prices: Array) -> dict[str, Any]:
    """Return, for each way of being impossible, which bars are. The rows are O, H, L and C."""
    opens, highs, lows, closes = prices
    top, bottom = highs.clip(-_VAST, _VAST) * (1 + _ROUNDING), lows * (1 - _ROUNDING)
    return {
        "a price is not positive": (prices <= 0).any(axis=0),
        "a price is too large or too small": ((prices > _VAST) | (prices < 1 / _VAST)).any(axis=0),
        "the high is below the low": top < lows,
        "the open is above the high": (opens > top) & (opens != closes),
        "the close is above the high": closes > top,
        "the open is below the low": (opens < bottom) & (opens != closes),
        "the close is below the low": closes < bottom,
    }


def cleaned(
    prices: Array,
    index: pd.Index,
    kept: Any,
    causes: dict[Any, str],
    name: Callable[[int], str],
    drop_impossible: bool | None,
) -> pd.DataFrame:
    """Refuse or drop bad bars, drop empty and repeated ones, and sort the rest."""
    rows, notes = np.count_nonzero(kept), []
    if not (has_opens := bool((prices[0, kept] > 0).any())):
        prices = np.vstack([prices[3], prices[1:]])
    for role, values in zip(PRICES[1:], prices[1:].compress(kept, axis=1), strict=True):
        if values.size and np.isnan(values).all() and not causes:
            raise ValueError(f"the column for the {role} is empty")
    for cause, bad in faults(prices).items():
        causes = dict.fromkeys(np.flatnonzero(bad & kept).tolist(), cause) | causes
    if causes:
        found = some(sorted(causes), lambda k: f"{name(k)}: {causes[k]}")
        if not drop_impossible:
            option = "" if drop_impossible is None else ". Correct them, or use --drop-impossible"
            raise ValueError(f"impossible or unreadable bars: {found}{option}")
        warn(f"left out, as impossible or unreadable: {found}")
        kept[list(causes)] = False
    if (empty := np.flatnonzero(np.isnan(prices).any(axis=0) & kept)).size:
        warn(f"left out, for a missing price: {some(empty, name)}")
        kept[empty] = False

    order = np.flatnonzero(kept)
    index, changes = on_one_clock(index, order, prices)
    if changes.size:
        notes.append(
            f"the clocks went back at {some(changes, name)}, so all times are given on the clock "
            "of the first bar"
        )
    ticks = np.asarray(getattr(index, "asi8", index))
    firsts = order[~pd.Index(ticks[order]).duplicated()]
    steps = np.sign(np.diff(ticks[firsts]))
    if (strays := firsts[1:][steps == (-1 if steps.sum() >= 0 else 1)]).size:
        found = some(strays, name)
        warn(f"the bars were sorted, but check the dates where their order breaks: {found}")
    order = order[np.argsort(ticks[order], kind="stable")]
    repeats = np.flatnonzero(np.diff(ticks[order]) == 0)
    first, again = order[repeats], order[repeats + 1]
    if (differ := np.flatnonzero((prices[:, first] != prices[:, again]).any(axis=0))).size:
        found = some(differ, lambda k: f"{name(again[k])} and {name(first[k])}")
        raise ValueError(f"bars repeat a date with other prices: {found}")
    if repeats.size:
        warn(f"left out, as an identical repeat: {some(again, name)}")
        order = np.delete(order, repeats + 1)
    if order.size < 2:
        raise ValueError(
            f"at least two bars are needed, but there is {['none', 'only one'][order.size]}"
        )

    opens, highs, lows, closes = prices.take(order, axis=1)  # rounding may leave an end outside
    highs, lows = np.max([opens, highs, closes], axis=0), np.min([opens, lows, closes], axis=0)
    bars = pd.DataFrame(dict(zip(PRICES, (opens, highs, lows, closes), strict=True)), index[order])
    if not has_opens:
        del bars["open"]
    bars.attrs |= {"left_out": int(rows - order.size), "notes": notes}
    return bars
