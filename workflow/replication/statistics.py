"""Sample summaries with their standard errors."""

import math
from typing import Any

import numpy as np


def mean(values: Any) -> tuple[float, float]:
    values = np.asarray(values, dtype=float)
    return values.mean(), values.std(ddof=1) / math.sqrt(values.size)


def variance(values: Any) -> tuple[float, float]:
    values = np.asarray(values, dtype=float)
    return mean((values - values.mean()) ** 2)


def deviation(values: Any) -> tuple[float, float]:
    """Return the standard deviation, with an error by the delta method."""
    square, error = variance(values)
    return math.sqrt(square), error / (2 * math.sqrt(square)) if square else 0.0


def check(
    exhibit: str, quantity: str, found: Any, exact: float, erratum: str = ""
) -> dict[str, Any]:
    """Return a row that sets our value beside an independent one.

    `found` is an Estimate, an array to average, a pair (value, error) or an exact number.
    `erratum` names the correction that the source's formula needed, if any.
    """
    if hasattr(found, "std_error"):
        found = found.value, found.std_error
    elif not isinstance(found, tuple):
        found = mean(found) if np.ndim(found) else (float(found), 0.0)
    row = {"exhibit": exhibit, "quantity": quantity, "value": found[0], "std_error": found[1]}
    return {**row, "exact": float(exact), "erratum": erratum}
