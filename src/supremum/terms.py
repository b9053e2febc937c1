"""Every term of a contract or a model: its name, unit, check and default, stated once.

A dataclass field with one of these names is checked by its rule, and is a column of the sheet.
"""

from collections.abc import Callable
from dataclasses import MISSING, fields
from enum import Enum, auto
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import choice, non_negative, real
from supremum.schedule import increasing_times

BARRIER_TYPES = ("down-and-out", "down-and-in", "up-and-out", "up-and-in")
DOUBLE_BARRIER_TYPES = ("knock-out", "knock-in")


class Unit(Enum):
    """What a term measures, which decides how a cell of the sheet is read."""

    WORD = auto()
    FLAG = auto()
    NUMBER = auto()
    LEVEL = auto()  # a value that the path could take
    RATE = auto()  # a year
    YEARS = auto()
    DATES = auto()


class Term(NamedTuple):
    """One term. Its check takes the name and a value, and returns the value to keep."""

    unit: Unit
    check: Callable[[str, Any], Any] = real
    default: Any = MISSING
    options: tuple[str, ...] = ()


def _word(*options: str, default: Any = MISSING) -> Term:
    return Term(Unit.WORD, partial(choice, options=options), default, options)


def _flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _dates(name: str, value: Any) -> Any:
    return value if isinstance(value, Real) else tuple(increasing_times(name, value).tolist())


TERMS = {
    # Of contracts.
    "kind": _word("call", "put"),
    "strike": Term(Unit.LEVEL),
    "maturity": Term(Unit.YEARS, non_negative),
    "monitoring": Term(Unit.DATES, _dates, None),
    "extreme": Term(Unit.LEVEL, default=None),
    "barrier_type": _word(*BARRIER_TYPES, *DOUBLE_BARRIER_TYPES, default="knock-out"),
    "barrier": Term(Unit.LEVEL),
    "lower": Term(Unit.LEVEL, default=None),
    "upper": Term(Unit.LEVEL, default=None),
    "rebate": Term(Unit.NUMBER, non_negative, 0.0),
    "average": _word("arithmetic", "geometric", default="arithmetic"),
    "include_spot": Term(Unit.FLAG, _flag, False),
    # Of models.
    "spot": Term(Unit.LEVEL),
    "start": Term(Unit.LEVEL, default=0.0),
    "rate": Term(Unit.RATE, default=0.0),
    "dividend": Term(Unit.RATE, default=0.0),
    "volatility": Term(Unit.RATE, non_negative),
    "drift": Term(Unit.NUMBER, default=0.0),
    "beta": Term(Unit.NUMBER),
    "speed": Term(Unit.NUMBER, non_negative),
    "level": Term(Unit.LEVEL),
}


def default(name: str) -> Any:
    """Return a term's default, for the classes in which it may be left out."""
    return TERMS[name].default


class Checked:
    """A frozen dataclass whose fields are terms."""

    def _check_terms(self, **own: Callable[[str, Any], Any]) -> None:
        """Check each field by its term's rule, or by the class's `own` if it has one."""
        for field in fields(self):  # type: ignore[arg-type]
            value, term = getattr(self, field.name), TERMS.get(field.name)
            check = own.get(field.name, term.check if term else None)
            if check and not (value is None and field.default is None):
                object.__setattr__(self, field.name, check(field.name, value))

    def _terms_in(self, unit: Unit) -> dict[str, Any]:
        """Return the terms that are given and have this unit."""
        given = ((name, value) for name, value in vars(self).items() if value is not None)
        return {name: value for name, value in given if name in TERMS and TERMS[name].unit is unit}
