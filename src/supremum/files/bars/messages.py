"""How warnings and errors name the bars that they concern."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from supremum import _checks
from supremum._checks import DataWarning

_MOST_NAMED = 5


def some(which: Any, describe: Callable[[Any], str]) -> str:
    """Describe the first few things, and count the rest."""
    more = f"; and {len(which) - _MOST_NAMED:,} more" if len(which) > _MOST_NAMED else ""
    return "; ".join(map(describe, which[:_MOST_NAMED])) + more


def when(label: Any) -> str:
    """Name a bar by its date, or else by its label."""
    return (
        str(label).removesuffix(" 00:00:00") if isinstance(label, pd.Timestamp) else f"bar {label}"
    )


def warn(message: str) -> None:
    """Warn about the data."""
    _checks.warn(message, DataWarning)
