"""Prices each row of a table, and refuses only the rows that are bad."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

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
from supremum.sheets.groups import Group, groups_of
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


def _exact(value: Any) -> Estimate:
    return Estimate(value, 0, 0, "reference")


def _by_reference(with_greeks: bool, contract: Contract, model: Model) -> Greeks[Estimate]:
    if not with_greeks:
        return Greeks(_exact(reference_price(contract, model)), {}, {})
    given = reference_greeks(contract, model)
    found = {name: _exact(value) for name, value in given.found.items()}
    return Greeks(_exact(given.price), found, given.missing)


def price_rows(
    sheet: Sheet, pricer: Pricer, noun: str, labels: Sequence[str], grouped: bool = False
) -> Priced:
    """Price each row. Messages name it by the noun and its label.

    If `grouped`, rows that differ only in their numbers go to the pricer together, as arrays.
    """
    done: dict[int, tuple[Result, list[Warning]]] = {}
    groups = list(groups_of(sheet)) if grouped else []
    for group in progress(groups, len(groups), "Pricing"):
        done.update(_price_group(group, pricer))
    rest = [index for index in range(len(labels)) if index not in done]
    for index in progress(rest, len(rest), "Pricing"):
        with own_warnings() as warned:
            try:
                contract, model, doubts = sheet.row(index)
                warned += map(DataWarning, doubts)
                done[index] = (found := pricer(contract, model)), warned
                warned += map(DataWarning, reasons(found))
            except (ArithmeticError, ValueError) as error:
                done[index] = _refusal(f"{noun} {labels[index]}", error), warned
    results, rows_of, doubted = [], defaultdict(list), [""] * len(labels)
    for index, label in enumerate(labels):
        result, warned = done[index]
        results.append(result)
        if warned:
            doubted[index] = "; ".join(str(x) for x in warned if isinstance(x, AccuracyWarning))
        for warning in warned:
            rows_of[type(warning), str(warning)].append(label)
    said = []
    for (kind, message), where in rows_of.items():
        more = f" and {len(where) - MOST_LISTED:,} more" * (len(where) > MOST_LISTED)
        rows = f"{noun}{'s' * (len(where) > 1)} {', '.join(where[:MOST_LISTED])}{more}"
        said.append(kind(f"{rows}: {message}"))
    return Priced(results, said, doubted)


def _price_group(group: Group, pricer: Pricer) -> dict[int, tuple[Result, list[Warning]]]:
    """Return each row's result and warnings, or nothing if some row needs a message of its own."""
    with own_warnings() as warned:
        try:
            found = pricer(group.contract, group.model)
        except (ArithmeticError, ValueError):
            return {}
    if warned or found.missing:
        return {}

    def by_row(estimate: Estimate) -> list[Estimate]:
        return list(map(_exact, np.broadcast_to(estimate.value, len(group.rows)).tolist()))

    greeks = {name: by_row(estimate) for name, estimate in found.found.items()}
    warned += map(DataWarning, group.doubts)
    return {
        index: (Greeks(price, {name: x[k] for name, x in greeks.items()}, {}), warned)
        for k, (index, price) in enumerate(zip(group.rows, by_row(found.price), strict=True))
    }


def _refusal(row: str, error: Exception) -> str:
    cause = str(error) if isinstance(error, ValueError) else "its numbers overflow floating point"
    # The library's errors start with the argument at fault, which is a column's name.
    name = re.split(r"\W", cause)[0]
    if name not in COLUMNS:
        return f"{row}: {cause}"
    return f"{row}, column {name}: {cause.removeprefix(name).lstrip(': ')}"
