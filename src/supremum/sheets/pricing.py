"""Prices each row of a table, and refuses only the rows that are bad."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from supremum._checks import AccuracyWarning, DataWarning, own_warnings
from supremum.contracts import Contract
from supremum.models import Model
from supremum.montecarlo.average import DEFAULT_CAP, Goal
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.progress import progress
from supremum.pricing.price import price
from supremum.pricing.registry import check_name
from supremum.reference.price import reference_price
from supremum.sensitivities import simulated
from supremum.sensitivities.reference import reference_greeks
from supremum.sensitivities.result import Greeks
from supremum.sheets.added import Result, reasons
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.sheet import Sheet

MOST_LISTED = 10  # rows in one message

Pricer = Callable[[Contract, Model], Greeks[Estimate]]


class Priced(NamedTuple):
    """Each row's estimate or the cause of its refusal, and the warnings, each said once."""

    results: list[Result]
    warnings: list[Warning]
    doubts: list[str]  # each row's warnings about its error bars, or nothing

    @property
    def refusals(self) -> list[str]:
        """The causes of the refusals."""
        return [result for result in self.results if isinstance(result, str)]


def pricer(reference: bool, with_greeks: bool, **settings: Any) -> Pricer:
    """Check the settings of `price` once, before any row."""
    Goal.of(settings["n"], settings["abs_tol"], settings["rel_tol"], DEFAULT_CAP)
    Driver.of(settings["rng"], settings["workers"])
    check_name(settings["method"], steps=settings["steps"])
    if reference:
        return partial(_by_reference, with_greeks)
    if not with_greeks:
        return lambda contract, model: Greeks(price(contract, model, **settings), {}, {})
    if settings.pop("method") is not None:
        raise ValueError("method cannot be chosen with Greeks, which have their own estimators")
    del settings["steps"]
    return partial(simulated.greeks, **settings)


def _by_reference(with_greeks: bool, contract: Contract, model: Model) -> Greeks[Estimate]:
    exact = partial(Estimate, std_error=0, n=0, method="reference")
    if not with_greeks:
        return Greeks(exact(reference_price(contract, model)), {}, {})
    given = reference_greeks(contract, model)
    found = {name: exact(value) for name, value in given.found.items()}
    return Greeks(exact(given.price), found, given.missing)


def price_rows(sheet: Sheet, pricer: Pricer, noun: str, labels: Sequence[str]) -> Priced:
    """Price each row. Messages name it by the noun and its label."""
    results: list[Result] = []
    rows_of, doubted = defaultdict(list), []
    for index, label in progress(enumerate(labels), len(labels), "Pricing"):
        with own_warnings() as warned:
            try:
                contract, model, doubts = sheet.row(index)
                warned += map(DataWarning, doubts)
                results.append(found := pricer(contract, model))
                warned += map(DataWarning, reasons(found))
            except (ArithmeticError, ValueError) as error:
                results.append(_refusal(f"{noun} {label}", error))
        doubted.append("; ".join(str(x) for x in warned if isinstance(x, AccuracyWarning)))
        for warning in warned:
            rows_of[type(warning), str(warning)].append(label)
    said = []
    for (kind, message), where in rows_of.items():
        more = f" and {len(where) - MOST_LISTED:,} more" * (len(where) > MOST_LISTED)
        rows = f"{noun}{'s' * (len(where) > 1)} {', '.join(where[:MOST_LISTED])}{more}"
        said.append(kind(f"{rows}: {message}"))
    return Priced(results, said, doubted)


def _refusal(row: str, error: Exception) -> str:
    cause = str(error) if isinstance(error, ValueError) else "its numbers overflow floating point"
    # The library's errors start with the argument at fault, which is a column's name.
    name = re.split(r"\W", cause)[0]
    if name not in COLUMNS:
        return f"{row}: {cause}"
    return f"{row}, column {name}: {cause.removeprefix(name).lstrip(': ')}"
