"""Local times with no zone, which repeat an hour on the night when the clocks go back."""

from typing import Any

import numpy as np
import pandas as pd

from supremum._checks import Array

_HOUR = np.timedelta64(1, "h")


def on_one_clock(index: pd.Index, rows: Any, prices: Array) -> tuple[pd.Index, Any]:
    """Return the times with any such change undone, and the rows at which one came.

    The order of the rows tells the two passes apart. A change is a step that is an hour shorter
    than the usual one, on a weekend's night in spring or autumn.
    """
    if not isinstance(index, pd.DatetimeIndex) or index.tz is not None or rows.size < 3:
        return index, rows[:0]
    times = index.to_numpy()
    rows = rows if times[rows[0]] <= times[rows[-1]] else rows[::-1]
    steps = np.diff(times[rows])
    usual = np.median(steps.view(np.int64)).astype(np.int64).view(steps.dtype)
    if not 0 * _HOUR < usual <= _HOUR:
        return index, rows[:0]

    def changes(found: Any) -> Any:
        at = index[rows[found + 1]]
        is_night = ((at.hour <= 4) | (at.hour == 23)) & (at.day_of_week >= 5)
        return found[is_night & at.month.isin([2, 3, 4, 9, 10, 11])]

    back = changes(np.flatnonzero((steps <= 0 * _HOUR) & (steps >= usual - _HOUR)))
    again = times[rows[back + 1]]
    first_pass = [rows[np.argmax(times[rows] == time)] for time in again[:100]]
    is_new = (prices[:, first_pass] != prices[:, rows[back[:100] + 1]]).any(axis=0)
    if not (back.size and is_new.all()) or (np.diff(again) < np.timedelta64(300, "D")).any():
        return index, rows[:0]
    hours = np.zeros(rows.size, int)
    hours[back + 1] = 1
    forward = changes(np.flatnonzero(steps == usual + _HOUR))
    apart = np.abs(times[rows[forward + 1], None] - again).min(axis=1, initial=1000 * 24 * _HOUR)
    hours[forward[apart > np.timedelta64(100, "D")] + 1] = -1
    shifted = times.copy()
    shifted[rows] += np.cumsum(hours) * _HOUR
    return pd.DatetimeIndex(shifted, name=index.name), rows[back + 1]
