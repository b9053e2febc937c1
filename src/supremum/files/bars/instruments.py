"""Which rows are one instrument's. Bars of several must never be read as one series."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array
from supremum.files.bars.columns import several_tickers
from supremum.files.bars.messages import warn
from supremum.files.numbers import Numbers
from supremum.files.table import listed, words

Column = Callable[[int], Sequence[str]]  # a column's text, by its place

_IDENTIFYING = set(
    "ticker symbol sym tic instrument code security secid isin cusip sedol figi ric permno gvkey "
    "wkn pair contract scrip 代码 股票代码 コード".split()
)
_NAMING = _IDENTIFYING | set(
    "stock name series expiry asset coin company issuer product market exchange 名称 銘柄".split()
)
_MOST_COLUMNS = 50
_JUMP, _JUMP_RANGES = math.log(1.2), 5


def _candidates(header: Sequence[str], taken: Collection[int]) -> list[tuple[int, bool]]:
    """Return the other columns, with those first whose title names an instrument, and whether."""
    found = [
        (k, bool(_NAMING & {*words(title)})) for k, title in enumerate(header) if k not in taken
    ]
    return sorted(found, key=lambda pair: not pair[1])[:_MOST_COLUMNS]


def rows_of(
    ticker: str, header: Sequence[str], column: Column, taken: Collection[int], first: int | None
) -> Any:
    """Return which rows bear the ticker. Commas join the values of several columns."""
    places = [k for k, _ in _candidates(header, taken) if k != first]
    places = places if first is None else [first, *places]

    def bearing(name: str) -> Any:
        for place in places:
            codes, values = pd.factorize(np.array(column(place), object))
            if len(values) < 10**5 or place == places[0]:
                matching = [k for k, value in enumerate(values) if words(value) == words(name)]
                if matching and words(name):
                    return np.isin(codes, matching)
        return None

    found = (
        [whole] if (whole := bearing(ticker)) is not None else [*map(bearing, ticker.split(","))]
    )
    if any(rows is None for rows in found) or not np.all(found, axis=0).any():
        named = [k for k, is_named in _candidates(header, taken) if is_named]
        place = first if first is not None else next(iter(named), None)
        names = [] if place is None else [name for name in dict.fromkeys(column(place)) if name]
        raise ValueError(several_tickers(names, ticker))
    return np.all(found, axis=0)


def require_one(
    header: Sequence[str],
    column: Column,
    taken: Collection[int],
    prices: Array,
    index: pd.Index,
    may_overlap: bool = False,
) -> None:
    """Refuse rows that are different instruments, and name the column that tells them apart.

    The signs are dates that come again with other prices, and prices that leap from row to row. A
    name that merely changes, as a company's may, is no such sign. If the rows `may_overlap`, only a
    column that is titled as an instrument can tell apart those of one date.
    """
    sound = np.flatnonzero((prices[1:] > 0).all(axis=0) & ~index.isna())
    if sound.size < 2:
        return
    highs, lows, closes = np.log(prices[1:].take(sound, axis=1))
    leaps = np.abs(np.diff(closes)) > max(_JUMP, _JUMP_RANGES * np.median(highs - lows))
    times = index[sound]
    is_calm = not leaps.any() and times.is_unique
    bars = pd.DataFrame({"time": times, "close": closes})
    if not times.is_unique:
        bars = bars.drop_duplicates()
    clashes = 0 if times.is_unique else bars.time.duplicated().sum()
    for place, is_named in _candidates(header, taken):
        title = header[place].strip()[:40]
        is_identifier = bool(_IDENTIFYING & {*words(title)})
        if is_calm and not is_identifier:
            continue
        values = np.array(column(place), object)[sound]
        is_text = np.isnan(Numbers(".").read_all(list(values[:50]))).all()
        few = len(set(values)) <= sound.size / 2
        changes = values[1:] != values[:-1]
        if clashes:
            left = bars.assign(value=values[bars.index]).duplicated(["time", "value"]).sum()
            is_likely = few and clashes > sound.size / 10 and not may_overlap
            tells = left <= clashes / 10 and (is_named or is_likely)
        else:
            enough = 1 if is_named else 5 if is_text else math.inf
            tells = changes.sum() >= enough and leaps[changes].mean() > 0.5
        names = dict.fromkeys(value for value in values if value not in ("", "nan"))
        # Turns between instruments come where the price moves further than it does within bars.
        moves = np.abs(np.diff(closes))[changes]
        takes_turns = moves.size > len(names) > 1 and np.median(moves) > 2 * np.median(highs - lows)
        if tells or (is_identifier and takes_turns):
            overlap = ", or if they are downloads that overlap, use --duplicates first or last"
            raise ValueError(
                f"the rows are different instruments: the column {title!r} "
                f"tells them apart, with {listed(dict.fromkeys(values), 10)}; choose one (--ticker)"
                + overlap
                * bool(clashes and not is_named)
            )
        if is_identifier and len(names) > 1 and not clashes:
            warn(
                f"the column {title!r} holds {listed(names, 10)}, but the rows are read as one "
                "series; if they are not, choose one (--ticker)"
            )
    if (highs == lows).all():  # no range gives a scale, and yearly closes may well move by 20%
        is_price = not (prices[3] < 0).any()  # returns are refused later, for a clearer cause
        leaps = is_price & (np.abs(np.diff(closes)) > math.log(2))
    if leaps.size >= 10 and leaps.mean() > 0.5 and not clashes:
        raise ValueError("the rows are not one series: most are far from the row before")
