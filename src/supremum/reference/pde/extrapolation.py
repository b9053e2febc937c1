"""Richardson extrapolation of a second-order scheme, with a check that it has converged.

If :math:`v_n` is the solution on a mesh that is refined n times, then
:math:`v_{2n} + (v_{2n} - v_n) / 3` has no error of second order. The mesh is halved until two such
values agree, up to a refinement of 16.
"""

from collections.abc import Callable

from supremum._checks import NoMethodError

# Errors, relative to the problem's scale. They were set by trial, to balance accuracy and time.
_TOLERANCE = 1e-7
LOOSE_TOLERANCE = 1e-5  # for a problem that is solved at many levels
_LARGEST_ERROR = 2e-5  # accepted from the finest mesh


def extrapolate(
    solve: Callable[[int], float], scale: float, tolerance: float = _TOLERANCE
) -> float:
    """Return the limit of `solve(refinement)` as the refinement, a power of two, grows."""
    coarse, fine = solve(1), solve(2)
    best, change = fine + (fine - coarse) / 3, 0.0
    for refinement in 4, 8, 16:
        coarse, fine, previous = fine, solve(refinement), best
        best = fine + (fine - coarse) / 3
        # The remainder is of third order or higher. If it is seen to be of fourth, it is smaller.
        is_fourth_order = 12 * abs(best - previous) < change < 20 * abs(best - previous)
        change = abs(best - previous)
        error = change / (11 if is_fourth_order else 3)
        if error <= tolerance * scale:
            return best
    if not error <= _LARGEST_ERROR * scale:
        raise NoMethodError(
            f"the reference PDE did not converge (its relative error is {error / scale:.1g}): "
            "its finest mesh does not resolve this contract. `price` simulates it"
        )
    return best
