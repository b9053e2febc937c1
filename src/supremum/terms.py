"""Every term of a contract or a model: its name, unit, check and default, stated once.

A dataclass field with one of these names is checked by its rule, and is a column of the sheet.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Set
from dataclasses import MISSING, fields
from enum import Enum, auto
from functools import cache, partial
from numbers import Real
from typing import Any, ClassVar, NamedTuple

import numpy as np

from supremum._checks import choice, count, non_negative, positive, real
from supremum._subclasses import ADDED_FIELDS, declares_field, definer, is_ours, our_base
from supremum.broadcasting import each, shape_of
from supremum.curve import Curve
from supremum.levels import checked_level
from supremum.schedule import increasing_times

BARRIER_TYPES = ("down-and-out", "down-and-in", "up-and-out", "up-and-in")
DOUBLE_BARRIER_TYPES = ("knock-out", "knock-in")


class Unit(Enum):
    """What a term measures, which decides how a cell of the sheet is read."""

    WORD = auto()
    FLAG = auto()
    NUMBER = auto()
    LEVEL = auto()  # a value that the path could take
    RATE = auto()  # a year, or another share that may be written in per cent
    YEARS = auto()
    DAY = auto()  # of the calendar
    DATES = auto()
    WINDOW = auto()  # two times, in the columns `<name>_start` and `<name>_end`
    PAYMENTS = auto()  # amounts at times


NUMERIC = Unit.NUMBER, Unit.LEVEL, Unit.RATE, Unit.YEARS  # such a term may be an array
_SINGLE = frozenset({float, int, str})  # types that are seen at once to be no array


class Term(NamedTuple):
    """One term. Its check takes the name and a value, and returns the value to keep."""

    unit: Unit
    check: Callable[[str, Any], Any] = real
    default: Any = MISSING
    options: tuple[str, ...] = ()
    steps: bool = False  # whether it may be a curve in some class, though it is no rate


def _word(*options: str, default: Any = MISSING) -> Term:
    def check(name: str, value: Any) -> str:
        return value if type(value) is str and value in options else choice(name, value, options)

    return Term(Unit.WORD, check, default, options)


def _flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _probability(name: str, value: Any) -> float:
    if not 0 <= (probability := real(name, value)) <= 1:
        raise ValueError(f"{name} must be between 0 and 1, not {value}")
    return probability


def _dates(name: str, value: Any) -> Any:
    return value if isinstance(value, Real) else tuple(increasing_times(name, value).tolist())


def _window(name: str, value: Any) -> Any:
    if np.ndim(value) != 1 or len(value) != 2:
        raise TypeError(f"{name} must be a pair of times, start and end, not {value!r}")
    return tuple(None if time is None else non_negative(name, time) for time in value)


def _payments(name: str, value: Any) -> tuple[tuple[float, float], ...]:
    pairs = list(value.items()) if isinstance(value, Mapping) else value
    if not isinstance(pairs, list | tuple) or any(np.shape(pair) != (2,) for pair in pairs):
        raise TypeError(f"{name} must map times to amounts, as {{0.25: 4}} does, not {value!r}")
    paid: dict[float, float] = defaultdict(float)  # two on one day add up
    for time, amount in pairs:
        if real(f"{name}: a time", time) <= 0:
            raise ValueError(
                f"{name}: a time must be positive, not {time}. A spot is quoted without a "
                "dividend that goes ex today, so leave that one out"
            )
        paid[float(time)] += non_negative(name, amount)
    return tuple(sorted(paid.items()))


def no_curve(check: Callable[[str, Any], float], name: str, value: Any) -> float:
    """Check a term that may be a curve in other classes, but not in this one."""
    if isinstance(value, Curve):
        raise ValueError(f"{name} cannot be a curve under this model; give it one number")
    return check(name, value)


def or_curve(
    check: Callable[[str, Any], float], of_each: Callable[[str, Any], float], name: str, value: Any
) -> Curve | float:
    """Check a number, or each value of a curve."""
    if not isinstance(value, Curve):
        return check(name, value)
    for level in value.values:
        of_each(f"{name} on a curve", level)
    return value


TERMS = {
    # Of contracts.
    "kind": _word("call", "put"),
    "strike": Term(Unit.LEVEL),
    "maturity": Term(Unit.YEARS, non_negative),
    "monitoring": Term(Unit.DATES, _dates, None),
    "window": Term(Unit.WINDOW, _window, None),
    "pays": _word("vanilla", "cash", "asset", default="vanilla"),
    "payout": Term(Unit.NUMBER, non_negative, 1.0),
    "pay_at": _word("maturity", "hit", default="maturity"),
    "extreme": Term(Unit.LEVEL, default=None),
    "barrier_type": _word(*BARRIER_TYPES, *DOUBLE_BARRIER_TYPES, default="knock-out"),
    "barrier": Term(Unit.LEVEL, checked_level, steps=True),
    "lower": Term(Unit.LEVEL, checked_level, None, steps=True),
    "upper": Term(Unit.LEVEL, checked_level, None, steps=True),
    "rebate": Term(Unit.NUMBER, non_negative, 0.0),
    "already_hit": Term(Unit.FLAG, _flag, False),
    "average": _word("arithmetic", "geometric", default="arithmetic"),
    "include_spot": Term(Unit.FLAG, _flag, False),
    "past_count": Term(Unit.NUMBER, partial(count, least=0), 0),
    "past_time": Term(Unit.YEARS, non_negative, 0.0),
    "past_average": Term(Unit.LEVEL, default=None),
    "average_as": _word("price", "strike", default="price"),  # picks the class, in the sheet
    # Of models.
    "spot": Term(Unit.LEVEL),
    "start": Term(Unit.LEVEL, default=0.0),
    "rate": Term(Unit.RATE, partial(no_curve, real), 0.0),
    "dividend": Term(Unit.RATE, partial(no_curve, real), 0.0),
    "volatility": Term(Unit.RATE, partial(no_curve, non_negative)),
    "cash_dividends": Term(Unit.PAYMENTS, _payments, None),
    "drift": Term(Unit.NUMBER, partial(no_curve, real), 0.0, steps=True),
    "beta": Term(Unit.NUMBER),
    "speed": Term(Unit.NUMBER, non_negative),
    "level": Term(Unit.LEVEL, partial(no_curve, real), steps=True),
    "jump_rate": Term(Unit.NUMBER, non_negative),
    "jump_mean": Term(Unit.RATE, partial(no_curve, real)),
    "jump_volatility": Term(Unit.RATE, partial(no_curve, non_negative)),
    "up_chance": Term(Unit.RATE, partial(no_curve, _probability)),
    "up_rate": Term(Unit.NUMBER, positive),
    "down_rate": Term(Unit.NUMBER, positive),
}


def default(name: str) -> Any:
    """Return a term's default, for the classes in which it may be left out."""
    return TERMS[name].default


@cache
def _rules(kind: Any) -> list[tuple[str, Callable[[str, Any], Any], Any]]:
    """Return the name and the check of each field that is a term, and a value that needs none."""
    return [
        (x.name, TERMS[x.name].check, x.default if is_ours(kind) or x.default is None else MISSING)
        for x in fields(kind)
        if x.name in TERMS
    ]


def is_many(value: Any) -> bool:
    """Return whether a value is an array, or something that NumPy reads as one."""
    if type(value) is np.ndarray:
        return True
    is_other = callable(value) or isinstance(value, str | bytes | Mapping | Set)
    return isinstance(value, Collection) and not is_other


def checked_array(check: Callable[[str, Any], Any], name: str, value: Any) -> Any:
    """Check each element of a numeric term, and return a frozen copy; of a 0-d array, a float."""
    array = value if type(value) is np.ndarray else _as_array(value)
    if not array.ndim:
        return check(name, array.item())
    # A check of a float accepts an interval, so the two extreme elements answer for the rest.
    is_plain = array.size and array.dtype.kind in "fiu" and name != "past_count"
    for place in (array.argmin(), array.argmax()) if is_plain else range(array.size):
        number = array.item(place)
        try:
            check(name, real(name, number))
        except (TypeError, ValueError) as error:
            label = f"{name}{list(map(int, np.unravel_index(place, array.shape)))}"
            raise type(error)(str(error).replace(name, label, 1)) from None
    kept = array.astype(float)
    kept.setflags(write=False)
    return kept


def _as_array(values: Any) -> np.ndarray:
    """Return values as an array. A list's elements keep their types, so that each is checked."""
    if np.ma.is_masked(values):
        return np.where(values.mask, np.nan, values.data.astype(object))
    return np.asarray(values, dtype=object if isinstance(values, list | tuple) else None)


def _is_valid(name: str, value: Any) -> bool:
    try:
        TERMS[name].check(name, value)
    except (TypeError, ValueError):
        return value is None is TERMS[name].default
    return True


class Checked:
    """A frozen dataclass whose fields are terms."""

    _not_terms: frozenset[str] = frozenset()  # a subclass's names that only look like terms
    _arrays: tuple[str, ...] = ()  # the terms that are arrays
    _linked: ClassVar[tuple[str, ...]] = ()  # the terms that are also checked against each other
    _is_ours: ClassVar[bool] = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls._is_ours = is_ours(cls)

    def _check_terms(self, **own: Callable[[str, Any], Any]) -> None:
        """Check each field by its term's rule, or by the class's `own` if it has one."""
        rules, arrays = _rules(type(self)), []  # type: ignore[arg-type]
        if not self._is_ours:
            object.__setattr__(self, "_not_terms", frozenset(self._lookalikes()))
            rules = [rule for rule in rules if rule[0] not in self._not_terms]
        for name, check, unchecked in rules:
            if (value := getattr(self, name)) is unchecked is not MISSING:
                continue
            if own:
                check = own.get(name, check)
            if type(value) in _SINGLE or TERMS[name].unit not in NUMERIC or not is_many(value):
                kept = check(name, value)
            elif type(kept := checked_array(check, name, value)) is np.ndarray:
                arrays.append(name)
            if kept is not value:
                object.__setattr__(self, name, kept)
        if arrays:
            object.__setattr__(self, "_arrays", tuple(arrays))
            if shape_of(self) and self._has_linked_arrays:
                each(lambda _: None, self)  # making an element checks it

    @property
    def _has_linked_arrays(self) -> bool:
        return any(name in self._linked for name in self._arrays)

    def _lookalikes(self) -> Iterator[str]:
        """Yield the names of terms to which a user's subclass gives a meaning of its own."""
        kind = type(self)
        ours = getattr(our_base(kind), "__dataclass_fields__", {})
        for name in TERMS.keys() - (ours.keys() - ADDED_FIELDS):
            if declares_field(kind, name):
                if self._has_own_meaning(name):
                    yield name
            elif name in ours and definer(kind, name):  # a constant or a property
                if vars(self).get(name) is default(name):
                    vars(self).pop(name, None)  # our default, which would hide it
                yield name

    def _has_own_meaning(self, name: str) -> bool:
        """Return whether neither a field's value nor its default is what the term can be."""
        usual = self.__dataclass_fields__[name].default  # type: ignore[attr-defined]
        return not (_is_valid(name, getattr(self, name)) or _is_valid(name, usual))

    def _term(self, name: str) -> Any:
        """Return an optional term, or its default if the class has no such term."""
        usual = TERMS[name].default
        return usual if name in self._not_terms else getattr(self, name, usual)
