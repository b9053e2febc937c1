"""Contracts and models whose terms are arrays, which broadcast as in NumPy.

Such a pair stands for one scalar pair at each index of their common shape. An engine may price many
of those at once, and `each` prices the rest one by one.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from supremum._checks import own_warnings, warn
from supremum.montecarlo.progress import progress

Result = TypeVar("Result")
Index = tuple[int, ...]


def array_terms(terms: Any) -> dict[str, np.ndarray]:
    """Return the terms of a contract or a model that are arrays."""
    return {name: getattr(terms, name) for name in getattr(terms, "_arrays", ())}


def shape_of(*objects: Any) -> Index:
    """Return the shape to which the terms of contracts and models broadcast: () for scalars."""
    shape: Index = ()
    for terms in objects:
        for name in getattr(terms, "_arrays", ()):
            if (own := getattr(terms, name).shape) != shape:
                shape = _broadcast(objects) if shape else own
    return shape


def _broadcast(objects: tuple[Any, ...]) -> Index:
    arrays = [item for x in objects for item in array_terms(x).items()]
    try:
        return np.broadcast(*(array for _, array in arrays)).shape
    except ValueError:
        listed = ", ".join(f"{name} has the shape {array.shape}" for name, array in arrays)
        raise ValueError(f"the terms do not broadcast together: {listed}") from None


def with_terms(terms: Any, values: dict[str, Any]) -> Any:
    """Return a contract or a model with some of its terms changed, and checked again."""
    if is_dataclass(terms) and not isinstance(terms, type):
        return replace(terms, **values) if values else terms
    vars(changed := copy(terms)).update(values)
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
    except ValueError as error:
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
