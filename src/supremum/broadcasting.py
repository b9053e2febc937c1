"""Contracts and models whose terms are arrays, which broadcast as in NumPy.

Such a pair stands for one scalar pair at each index of their common shape. An engine may price many
of those at once, and `each` prices the rest one by one.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import fields, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from supremum._checks import own_warnings, warn
from supremum._subclasses import is_ours, our_base
from supremum.montecarlo.progress import progress

Result = TypeVar("Result")
Index = tuple[int, ...]

_broadcast_shapes = lru_cache(maxsize=64)(np.broadcast_shapes)  # it takes as long as a closed form


def array_terms(terms: Any) -> dict[str, np.ndarray]:
    """Return the terms of a contract or a model that are arrays."""
    return {name: np.asarray(getattr(terms, name)) for name in getattr(terms, "_arrays", ())}


def shape_of(*objects: Any) -> Index:
    """Return the shape to which the terms of contracts and models broadcast: () for scalars."""
    shapes = []
    for terms in objects:
        for name in getattr(terms, "_arrays", ()):
            shapes.append(np.asarray(getattr(terms, name)).shape)
    try:
        return _broadcast_shapes(*shapes) if shapes else ()
    except ValueError:
        arrays = (item for x in objects for item in array_terms(x).items())
        listed = ", ".join(f"{name} has the shape {array.shape}" for name, array in arrays)
        raise ValueError(f"the terms do not broadcast together: {listed}") from None


def with_terms(terms: Any, values: dict[str, Any]) -> Any:
    """Return a contract or a model with some of its terms changed, and checked again."""
    if not values:
        return terms
    if is_ours(type(terms)):
        return replace(terms, **values)
    # A user's constructor may take other arguments, or adjust a term and so must not run twice.
    with suppress(TypeError):
        made = replace(terms, **values)
        wanted = {x.name: getattr(terms, x.name) for x in fields(terms) if x.init} | values
        if all(_is_same(getattr(made, name), value) for name, value in wanted.items()):
            return made
    return _copy_with(terms, values)


def _is_same(first: Any, second: Any) -> bool:
    return first is second or bool(np.array_equal(first, second))


def _copy_with(terms: Any, values: dict[str, Any]) -> Any:
    changed, shapes = copy(terms), {array.shape for array in array_terms(terms).values()}
    for name in vars(terms):
        if name == "_arrays" or isinstance(getattr(type(terms), name, None), cached_property):
            del vars(changed)[name]
    for name, value in values.items():
        object.__setattr__(changed, name, value)
    if check := getattr(our_base(type(terms)), "__post_init__", None):
        check(changed)
    for name, value in vars(changed).items():
        is_kept = name not in terms._arrays and value is vars(terms).get(name)
        if is_kept and isinstance(value, np.ndarray) and value.shape in shapes:
            raise TypeError(
                f"{type(terms).__name__} seems to compute {name} from a term that is an array. "
                "Make it a dataclass, so that each element can be built on its own"
            )
    return changed


def element(terms: Any, shape: Index, index: Index) -> Any:
    """Return the contract or the model at one index of a shape to which its terms broadcast."""
    arrays = array_terms(terms).items()
    return with_terms(terms, {name: np.broadcast_to(x, shape).item(index) for name, x in arrays})


@contextmanager
def naming(index: Index, *objects: Any) -> Iterator[None]:
    """Say in any error or warning which element of these contracts and models it is about."""

    def label() -> str:
        shape, arrays = shape_of(*objects), (array_terms(x).items() for x in objects)
        values = (f"{n} {np.broadcast_to(x, shape)[index]:g}" for each in arrays for n, x in each)
        return f"element {list(index)} ({', '.join(values)})"

    try:
        with own_warnings() as found:
            yield
    except (ArithmeticError, ValueError) as error:
        error.args = (f"{label()}: {error}",)
        raise
    finally:
        for warning in found:
            warn(f"{label()}: {warning}", type(warning))


def each(
    function: Callable[..., Result], *objects: Any, indices: Iterable[Any] | None = None
) -> list[Result]:
    """Apply a function to the scalar objects at each index, by default all of them in C order."""
    shape, results = shape_of(*objects), []
    listed = [
        tuple(map(int, index)) for index in (np.ndindex(shape) if indices is None else indices)
    ]
    for index in progress(listed, len(listed), "Pricing"):
        with naming(index, *objects):
            results.append(function(*(element(x, shape, index) for x in objects)))
    return results
