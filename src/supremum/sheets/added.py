"""The columns that pricing adds to a table."""

from collections.abc import Sequence
from typing import Any

from supremum.montecarlo.estimate import Estimate
from supremum.sensitivities.result import GREEKS, Greeks

Result = Greeks[Estimate] | str  # a row's estimates, or the cause of its refusal

_OF_PRICES = ["price", "std_error", "method", "error"]
_OF_GREEKS = [name + end for name in GREEKS for end in ("", "_std_error")] + ["greeks_missing"]
WARNING = "accuracy_warning"  # only in a table where some row has one
EXPLANATION = "explanation"
WORDS = "method", "error", EXPLANATION, "greeks_missing", WARNING  # the others hold numbers


def added_columns(
    results: Sequence[Result], doubts: Sequence[str], greeks: bool, explanations: list[str] | None
) -> tuple[list[str], list[dict[str, Any]]]:
    """Return the titles in order, and each row's values by title."""
    titles = _OF_PRICES + _OF_GREEKS * greeks
    rows = [_cells(result, titles, greeks) for result in results]
    if explanations is not None:
        titles.append(EXPLANATION)
        rows = [row | {EXPLANATION: x} for row, x in zip(rows, explanations, strict=True)]
    if not any(doubts):
        return titles, rows
    return [*titles, WARNING], [row | {WARNING: x} for row, x in zip(rows, doubts, strict=True)]


def _cells(result: Result, titles: list[str], greeks: bool) -> dict[str, Any]:
    """Return a row's values by title, with None for a number that it lacks."""
    cells: dict[str, Any] = {title: "" if title in WORDS else None for title in titles}
    if isinstance(result, str):
        return cells | {"error": result}
    price = result.price
    cells |= {"price": price.value, "std_error": price.std_error, "method": price.method}
    for name, greek in result.found.items():
        cells |= {name: greek.value, f"{name}_std_error": greek.std_error}
    return cells | ({"greeks_missing": "; ".join(reasons(result))} if greeks else {})


def reasons(result: Greeks[Estimate]) -> list[str]:
    """Return why Greeks are missing, each reason once."""
    missing = result.missing
    return [
        f"no {', '.join(name for name in missing if missing[name] == reason)}: {reason}"
        for reason in dict.fromkeys(missing.values())
    ]


def kept_titles(titles: Sequence[Any], added: list[str]) -> list[Any]:
    """Return the input's titles, with a prefix on any that an added column would hide."""
    prefix = "input_"
    while any(prefix + name in titles for name in added):
        prefix += "input_"
    return [prefix + title if title in added else title for title in titles]
