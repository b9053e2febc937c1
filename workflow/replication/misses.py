"""The formulas as printed, run beside the right ones to measure how far each misses.

Each module's `misses(config, n, rng)` yields rows; the parameters are those of the experiments.
"""

from typing import Any

from replication.statistics import value_and_error


def miss(erratum: str, quantity: str, printed: Any, right: float) -> dict[str, Any]:
    """Return a row. `printed` is an exact number, or an array to average."""
    value, std_error = value_and_error(printed)
    return {
        "erratum": erratum,
        "quantity": quantity,
        "printed": value,
        "std_error": std_error,
        "right": float(right),
    }
