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


def value_and_error(found: Any) -> tuple[float, float]:
    """Read an Estimate, an array to average, a pair (value, error) or an exact number."""
    if hasattr(found, "std_error"):
        return found.value, found.std_error
    if isinstance(found, tuple):
        return found
    return mean(found) if np.ndim(found) else (float(found), 0.0)


def check(
    exhibit: str, quantity: str, found: Any, exact: float, erratum: str = ""
) -> dict[str, Any]:
    """Return a row that sets our value beside an independent one.

    `erratum` names the correction that the source's formula needed, if any.
    """
    value, std_error = value_and_error(found)
    row = {"exhibit": exhibit, "quantity": quantity, "value": value, "std_error": std_error}
    return {**row, "exact": float(exact), "erratum": erratum}
