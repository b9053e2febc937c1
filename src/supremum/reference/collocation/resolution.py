"""The resolutions at which a problem is solved, and the rule that confirms one by the next."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError


class Resolution(NamedTuple):
    """Every source of error shrinks from one to the next, so that none can hide."""

    degree: int  # of the polynomial on an element
    width: float  # of an element, in standard deviations of the sharpest feature near it
    stds: float  # how far into the tails the mesh goes
    doublings: int  # a stage with constant terms has 2 to this power steps
    step_error: float  # of a step of Radau's method, as a share of the surviving probability,
    least_survival: float  # or of this, if it is more
    earliest: float  # the first stage after a step in a level, as a share of the time to the next


# Set by trial: the first two agree to about 1e-8 on ordinary problems, and the rest serve tails.
RESOLUTIONS = (
    Resolution(14, 6.0, 6.3, 8, 1e-5, 1e-2, 1e-2),
    Resolution(16, 6.0, 6.8, 9, 3e-6, 3e-3, 3e-3),
    Resolution(17, 4.5, 8.0, 10, 5e-7, 1e-8, 1e-4),
    Resolution(18, 3.2, 9.5, 11, 1e-7, 1e-16, 1e-6),
    Resolution(19, 2.2, 11.5, 12, 5e-8, 1e-60, 1e-8),
    Resolution(20, 1.6, 13.5, 13, 2e-8, 1e-100, 1e-9),
)


def unconfirmed(reason: str = "two resolutions do not agree") -> NoMethodError:
    """Return the error for a result that the solver cannot confirm."""
    return NoMethodError(f"the collocation solver cannot confirm this result: {reason}")


def confirmed(
    solve: Callable[[int, Any], Any], allowed: Callable[[Array], Any], size: int = 1
) -> Array:
    """Return each of some values from the first resolution that agrees with the one before it.

    `solve` takes the number of a resolution and the places of the values that are still wanted.
    `allowed` gives the largest difference for each value.
    """
    wanted = np.arange(size)
    values = np.full(size, np.nan)
    for k in range(len(RESOLUTIONS)):
        coarse = values[wanted]
        with np.errstate(all="ignore"):
            values[wanted] = solve(k, wanted)
            fine = values[wanted]
            wanted = wanted[~(np.isfinite(fine) & (np.abs(fine - coarse) <= allowed(fine)))]
        if not wanted.size:
            return values
    raise unconfirmed()
