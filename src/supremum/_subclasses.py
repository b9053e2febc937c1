"""Keeps the names in a user's subclass apart from ours.

A subclass may have a field ``discount`` or ``payout`` with a meaning of its own, and may be older
than the member of ours that has that name.
"""

import inspect
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import fields, is_dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)
Value = TypeVar("Value")

# The fields that the classes of the first release have gained since.
ADDED_FIELDS = frozenset(
    "window pays payout past_count past_time past_average cash_dividends already_hit".split()
)


class cached(cached_property[Value]):
    """A cached property without the lock that Python 3.11 takes, which a closed form would feel."""

    def __get__(self, instance: Any, kind: type | None = None) -> Any:
        if instance is None:
            return self
        value = instance.__dict__[self.attrname] = self.func(instance)
        return value


def is_ours(kind: type) -> bool:
    """Return whether the library defines a class."""
    return kind.__module__.startswith("supremum.")


def our_base(kind: type) -> Any:
    """Return the nearest of the library's classes from which a class descends."""
    return next(filter(is_ours, kind.__mro__))


def definer(kind: type, name: str) -> type | None:
    """Return the user's class that defines a name, unless the definition in force is ours."""
    for base in kind.__mro__:
        if name in vars(base) and not _is_inherited(vars(base)[name]):
            return None if is_ours(base) else base
    return None


def declares_field(kind: type, name: str) -> bool:
    """Return whether a user's dataclass has declared this field, and not only inherited it."""
    field, ours = (getattr(x, "__dataclass_fields__", {}).get(name) for x in (kind, our_base(kind)))
    return field is not ours and is_dataclass(kind) and field in fields(kind)


def holds_data(instance: Any, name: str) -> bool:
    """Return whether a name is a field or an attribute of the instance itself."""
    is_cached = isinstance(inspect.getattr_static(type(instance), name, None), cached_property)
    return declares_field(type(instance), name) or (name in vars(instance) and not is_cached)


def overrides_method(instance: Any, name: str) -> bool:
    """Return whether a user's class has a method that can be called in place of ours."""
    kind = type(instance)
    if definer(kind, name) is None or holds_data(instance, name):
        return False
    ours = inspect.signature(getattr(our_base(kind), name))
    try:
        inspect.signature(getattr(instance, name)).bind(*list(ours.parameters)[1:])
    except (TypeError, ValueError):
        return False
    return True


def our_member(instance: Any, name: str) -> Any:
    """Return a member as the library defines it, whatever the subclass calls by that name."""
    member = inspect.getattr_static(our_base(type(instance)), name)
    return member.__get__(instance, type(instance))


class _Yielding:
    """Stands for a member, but gives way to an attribute of the instance, as a property would not.

    It hides from the class, since a dataclass would take it for the default of a field.
    """

    def __init__(self, owner: type, name: str, own: property | None = None) -> None:
        self.owner, self.name, self.own = owner, name, own

    def __set_name__(self, owner: type, name: str) -> None:
        self.owner = owner  # a dataclass with slots is a copy of the class

    def __get__(self, instance: Any, kind: type | None = None) -> Any:
        if instance is None:
            raise AttributeError(self.name)
        if self.own is not None:
            return self.own.__get__(instance, kind)
        return getattr(super(self.owner, instance), self.name)


def _is_inherited(member: Any) -> bool:
    return isinstance(member, _Yielding) and member.own is None


def make_room(kind: type, added_members: frozenset[str]) -> None:
    """Let a user's new class give its fields our added names. It is not yet a dataclass."""
    base, declared = our_base(kind), list[str]()
    with suppress(NameError):  # an annotation that is evaluated late
        annotations = inspect.get_annotations(kind).items()
        declared = [name for name, annotation in annotations if "KW_ONLY" not in str(annotation)]
    required = [name for name in declared if name not in vars(kind)]
    for name in added_members - vars(kind).keys():
        is_property = isinstance(inspect.getattr_static(kind, name, None), property)
        if name in required or (is_property and definer(kind, name) is None):
            setattr(kind, name, _Yielding(kind, name))
    for name in ADDED_FIELDS.intersection(dir(base)):
        if name in required[:-1]:  # our default may not come before a field that has none
            setattr(kind, name, _Yielding(kind, name))
        elif isinstance(own := vars(kind).get(name), property):  # our __init__ assigns to it
            setattr(kind, name, _Yielding(kind, name, own))
    _keep_order(kind, declared)


def _keep_order(kind: type, declared: list[str]) -> None:
    """Keep a class's fields in the order declared, though one has the name of a field of ours.

    A dataclass puts each field where its remotest base has it, so one more base lists them all.
    """
    inherited = getattr(kind, "__dataclass_fields__", {})
    again = {n for n in ADDED_FIELDS.intersection(declared, inherited) if inherited[n].kw_only}
    if again:
        order = [name for name in inherited if name not in again] + declared
        field = next(iter(inherited.values()))
        listed = {name: inherited.get(name) or _named(field, name) for name in order}
        params = kind.__dataclass_params__  # type: ignore[attr-defined]
        members = {"__dataclass_fields__": listed, "__dataclass_params__": params}
        kind.__bases__ += (type("FieldOrder", (), members),)


def _named(field: Any, name: str) -> Any:
    renamed = copy(field)
    renamed.name = name
    return renamed


def accepts_astuple(kind: Class) -> Class:
    """Let ``kind(*astuple(x))`` work, though some of the dataclass's fields are keyword-only.

    They must stay so, or they would come before the positional fields of a subclass.
    """
    init: Callable[..., None] = kind.__init__  # type: ignore[misc]
    names = [field.name for field in fields(kind)]

    @wraps(init)
    def from_all_fields(self: Any, *values: Any, **named: Any) -> None:
        if len(values) == len(names):
            init(self, **dict(zip(names, values, strict=True)), **named)
        else:
            init(self, *values, **named)

    kind.__init__ = from_all_fields  # type: ignore[misc]
    return kind
