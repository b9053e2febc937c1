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


# Set by trial. Each must err several times less than the one before, or the two may agree by
# accident. So no two share a degree, since on a short range they may share their elements.
# The first two agree to about 1e-8 on ordinary problems, and the rest serve tails.
RESOLUTIONS = (
    Resolution(13, 6.0, 6.1, 8, 6e-7, 1e-1, 1e-2),
    Resolution(15, 5.6, 6.4, 9, 2e-7, 5e-2, 3e-3),
    Resolution(16, 5.0, 7.5, 10, 5e-8, 1e-6, 1e-4),
    Resolution(17, 3.6, 9.0, 11, 2e-8, 1e-14, 1e-6),
    Resolution(18, 2.4, 11.0, 12, 1e-8, 1e-50, 1e-8),
    Resolution(19, 1.8, 13.0, 13, 5e-9, 1e-100, 1e-9),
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
