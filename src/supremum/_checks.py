"""Checks of arguments. Each error names the argument and shows its value."""

import math
import os
from collections.abc import Collection
from difflib import get_close_matches
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class NoMethodError(ValueError):
    """The request is valid, but the library has no sound method for it."""


class AccuracyWarning(UserWarning):
    """A result is less accurate than asked for, or its error bar is in doubt."""


class DataWarning(UserWarning):
    """Some of the data were left out or guessed at, or are of a kind that spoils the estimates."""


def real(name: str, value: Any) -> float:
    """Return a finite number as a float."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    """Return a finite number that is zero or more."""
    if real(name, value) < 0:
        raise ValueError(f"{name} must not be negative, but is {value}")
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return a finite number above zero."""
    if real(name, value) <= 0:
        raise ValueError(f"{name} must be positive, not {value}")
    return float(value)


def count(name: str, value: Any, least: int = 1, most: int = 10**12) -> int:
    """Return a whole number within limits; 1e6 counts as whole."""
    if real(name, value) != int(value):
        raise ValueError(f"{name} must be a whole number, not {value}")
    if not least <= value <= most:
        raise ValueError(f"{name} must be between {least} and {most:,}, not {int(value):,}")
    return int(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """Return one of the options."""
    if not isinstance(value, str) or value not in options:
        close = get_close_matches(str(value), list(options), n=1)
        hint = f"; did you mean {close[0]!r}?" if close else ""
        raise ValueError(f"{name} must be one of {', '.join(options)}, not {value!r}{hint}")
    return value


def instance(name: str, value: Any, kind: type) -> None:
    """Require a value of the given class."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {value!r}")


def finite_array(name: str, values: Any) -> Array:
    """Return numbers as a float array without NaN or infinity."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be numbers, not {values!r}") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but holds {array[~np.isfinite(array)][0]}")
    return array


def require_finite(*results: Any) -> None:
    """Refuse to hand back a NaN or an infinity."""
    if not all(np.isfinite(result).all() for result in results):
        raise ValueError(
            "a result is not finite: the model overflows floating point over this horizon, "
            "or a function that it was given returns NaN or infinity"
        )


def allocate(name: str, *shape: int) -> Array:
    """Return an empty array, or refuse at once if it would fill most of the machine's memory."""
    needed = 8 * math.prod(shape)
    try:
        if hasattr(os, "sysconf") and needed > 0.75 * _physical_memory():
            raise MemoryError
        return np.empty(shape)
    except MemoryError:
        raise ValueError(
            f"{name} is too large: the sample needs {needed / 2**30:,.1f} GiB of memory. "
            "`price` and `expectation` average any number of samples without holding them"
        ) from None


def _physical_memory() -> int:
    return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
