"""From raw rows to sound bars: which are impossible, which are left out, and in what order."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.columns import PRICES
from supremum.files.bars.daylight_saving import on_one_clock
from supremum.files.bars.messages import some, warn

DUPLICATES = ("first", "last")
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


def without_ranges(prices: Array) -> Array:
    """Return closes as bars with no range and no open, which the same checks can take."""
    return np.array([np.full_like(prices[3], np.nan), *[prices[3]] * 3])


def cleaned(
    prices: Array,
    index: pd.Index,
    kept: Any,
    causes: dict[Any, str],
    name: Callable[[int], str],
    *,
    has_ranges: bool,
    drop_impossible: bool | None = None,
    duplicates: str | None = None,
) -> pd.DataFrame:
    """Refuse or drop bad bars, drop empty and repeated ones, and sort the rest.

    `drop_impossible` is None for a frame, whose errors must not name a file's options.
    """
    rows, notes = np.count_nonzero(kept), []
    if not (has_opens := bool((prices[0, kept] > 0).any())):
        prices = np.vstack([prices[3], prices[1:]])
    roles = PRICES[0 if has_opens else 1 if has_ranges else 3 :]
    for role in roles:
        if rows and np.isnan(prices[PRICES.index(role), kept]).all() and not causes:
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
    order = _one_of_each(order, ticks, prices, name, duplicates, drop_impossible is not None)
    if order.size < 2:
        raise ValueError(
            f"at least two bars are needed, but there is {['none', 'only one'][order.size]}"
        )

    opens, highs, lows, closes = prices.take(order, axis=1)  # rounding may leave an end outside
    highs, lows = np.max([opens, highs, closes], axis=0), np.min([opens, lows, closes], axis=0)
    bars = pd.DataFrame(dict(zip(PRICES, (opens, highs, lows, closes), strict=True)), index[order])
    for role in PRICES[: -len(roles)]:
        del bars[role]
    bars.attrs |= {"left_out": int(rows - order.size), "notes": notes}
    return bars


def _one_of_each(
    order: Any,
    ticks: Any,
    prices: Array,
    name: Callable[[int], str],
    keep: str | None,
    has_options: bool,
) -> Any:
    """Return the sorted rows with one for each time. Rows of one time are in the file's order."""
    repeats = np.flatnonzero(np.diff(ticks[order]) == 0)
    first, again = order[repeats], order[repeats + 1]
    differ = (prices[:, first] != prices[:, again]).any(axis=0)
    if differ.any():
        found = some(np.flatnonzero(differ), lambda k: f"{name(again[k])} and {name(first[k])}")
        gap = np.expm1(np.abs(np.log(prices[:, first] / prices[:, again])).max())
        found += f". They differ by up to {100 * gap:.3g}%"
        if keep is None:
            option = " (--duplicates first, or last)" * has_options
            raise ValueError(
                f"bars repeat a date with other prices: {found}. If two downloads overlap, keep "
                f"one bar of each date{option}"
            )
        warn(f"kept the {keep} in the file of the bars that repeat a date: {found}")
    if not differ.all():
        warn(f"left out, as an identical repeat: {some(again[~differ], name)}")
    return np.delete(order, repeats + (keep != "last"))
