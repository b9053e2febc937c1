"""Checks of arguments. Each error names the argument and shows its value."""

import math
import reprlib
import sys
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from functools import wraps
from numbers import Real
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from supremum._machine import memory

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])


class NoMethodError(ValueError):
    """The request is valid, but the library has no sound method for it."""


class AccuracyWarning(UserWarning):
    """A result is less accurate than asked for, or its error bar is in doubt."""


class DataWarning(UserWarning):
    """Some of the data were left out or guessed at, or are of a kind that spoils the estimates."""


class SlowWarning(UserWarning):
    """At its pace so far, a run will take over ten minutes."""


# Each thread has its own collector. The filters of `warnings` are shared, and so are left alone.
_collector: ContextVar[list[Warning] | None] = ContextVar("collector", default=None)
_NOT_CALLERS = "supremum", "functools", "contextlib", "numpy"  # the library, and its decorators


def warn(message: str, category: type[Warning]) -> None:
    """Give a warning to `own_warnings` if it is active, or else to the library's caller.

    A `SlowWarning` is of no use afterwards, so it is never collected.
    """
    found = _collector.get()
    if found is None or category is SlowWarning:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _NOT_CALLERS:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, category, stacklevel=level)
    elif message not in map(str, found):
        found.append(category(message))


@contextmanager
def own_warnings() -> Iterator[list[Warning]]:
    """Yield a list that receives each distinct warning given to `warn`, even if the block fails."""
    found: list[Warning] = []
    token = _collector.set(found)
    try:
        yield found
    finally:
        _collector.reset(token)


def usual_errors(function: Function) -> Function:
    """Decorate a public function, so that the caller's `np.errstate` changes nothing.

    Ctrl-C also stays a `KeyboardInterrupt`, which numba wraps if it comes as a kernel returns.
    """
    within = np.errstate(all="warn", under="ignore")(function)

    @wraps(function)
    def guarded(*arguments: Any, **options: Any) -> Any:
        try:
            return within(*arguments, **options)
        except SystemError as error:
            cause: BaseException | None = error
            while isinstance(cause, SystemError):
                cause = cause.__cause__
            if isinstance(cause, KeyboardInterrupt):
                raise cause from None
            raise

    return cast(Function, guarded)


def any_of(condition: Any) -> bool:
    """Return whether a condition on a number, or on some element of an array, holds."""
    return condition is not False and (condition is True or bool(np.count_nonzero(condition)))


def real(name: str, value: Any) -> float:
    """Return a finite number as a float."""
    is_plain = type(value) is float or type(value) is int  # much quicker to see than a `Real`
    if not is_plain and (isinstance(value, bool) or not isinstance(value, Real)):
        raise TypeError(f"{name} must be a number, not {reprlib.repr(value)}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def non_negative(name: str, value: Any) -> float:
    """Return a finite number that is zero or more."""
    if (number := real(name, value)) < 0:
        raise ValueError(f"{name} must not be negative, but is {value}")
    return number


def positive(name: str, value: Any) -> float:
    """Return a finite number above zero."""
    if (number := real(name, value)) <= 0:
        raise ValueError(f"{name} must be positive, not {value}")
    return number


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
        # A slip is very near an option, or has its letters out of order. Heston is not Merton.
        typed = str(value)[:80].casefold()
        close = get_close_matches(typed, list(options), n=1, cutoff=0.7)
        close += [option for option in options if sorted(option) == sorted(typed)]
        hint = f"; did you mean {close[0]!r}?" if close else ""
        shown = repr(value[:40]) if isinstance(value, str) else reprlib.repr(value)
        raise ValueError(f"{name} must be one of {', '.join(options)}, not {shown}{hint}")
    return value


def instance(name: str, value: Any, kind: type) -> None:
    """Require a value of the given class."""
    if kind not in type(value).__mro__ and not isinstance(value, kind):  # which is slow for an ABC
        raise TypeError(f"{name} must be a {kind.__name__}, not {repr(value)[:200]}")


def float_array(name: str, values: Any) -> Array:
    """Return numbers as a float array."""
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be numbers, not {reprlib.repr(values)}") from None


def finite_array(name: str, values: Any) -> Array:
    """Return numbers as a float array without NaN or infinity."""
    array = float_array(name, values)
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, but holds {array[~np.isfinite(array)][0]}")
    return array


def require_finite(*results: Any) -> None:
    """Refuse to hand back a NaN or an infinity."""
    if not all(math.isfinite(x) if isinstance(x, float) else np.isfinite(x).all() for x in results):
        raise ValueError(
            "a result is not finite: the model overflows floating point over this horizon, "
            "or a function that it was given returns NaN or infinity"
        )


def allocate(name: str, *shape: int) -> Array:
    """Return an empty array, or refuse at once if it would fill most of the memory allowed."""
    needed = 8 * math.prod(shape)
    try:
        if needed > 0.75 * memory():
            raise MemoryError
        return np.empty(shape)
    except MemoryError:
        raise ValueError(
            f"{name} is too large: the sample needs {needed / 2**30:,.1f} GiB of memory. "
            "`price` and `expectation` average any number of samples without holding them"
        ) from None
