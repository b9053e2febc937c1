r"""A model's drift as a spline, so that one compiled kernel serves every model.

The weight of a path against Brownian motion is :math:`\exp(A(Y_T) - \int_0^T \phi(Y_t) dt)`, where
:math:`A' = \alpha` and :math:`\phi = (\alpha^2 + \alpha') / 2` (Chen and Huang, Theorem 1). Both
come from the same spline, and alpha is held constant beyond its ends. The weights are therefore
exact for a diffusion that follows the spline until it first leaves the table.
"""

import math
from typing import Any, TypeAlias

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import inline, kernel
from supremum.processes import Lamperti
from supremum.processes.hitting_bounds import HittingBound, reach

_NEGLIGIBLE = 1e-30  # the table ends at a level that is this unlikely to be reached,
_REMOTE, TOLERABLE = 1e-15, 1e-7  # or between these, if the state space ends nearby
_ALTERNATIVES = (
    "The default method simulates CIR and CEV there. For a Diffusion, use reference_price, or the "
    "biased method 'euler'"
)
_CELLS = 1024
_ROUGHEST = 1e-4  # the spline's largest error in alpha * sqrt(T), weighted by reach

_LAYOUT = np.dtype(
    [(name, float) for name in ("low", "high", "step", "per_step")]
    + [("A", float, (_CELLS, 5)), ("middle_phi", float, _CELLS)]
)
DriftTable: TypeAlias = Any  # a record of that layout: A is a quartic in each cell


def drift_table(
    process: Lamperti, horizon: float, lower: float = -math.inf, upper: float = math.inf
) -> DriftTable:
    """Tabulate alpha wherever a path can go while its state is between `lower` and `upper`."""
    from scipy.interpolate import CubicSpline

    down, up = reach(process, horizon, -1), reach(process, horizon, 1)
    if not down.boundary:
        raise NoMethodError(
            f"model: a {process.name} path starts at zero, where no unbiased weight exists. "
            f"{_ALTERNATIVES}"
        )
    low, high = _end(process, down, lower, horizon), _end(process, up, upper, horizon)
    fine = np.linspace(low, high, 2 * _CELLS + 1)
    exact = process.alpha(fine)
    alpha = CubicSpline(fine[::2], exact[::2])

    levels = np.append(down.levels[::-1], up.levels)
    probability = np.interp(fine, levels, np.append(down.probabilities[::-1], up.probabilities))
    error = abs(alpha(fine) - exact) * probability * math.sqrt(horizon)
    if error.max() > _ROUGHEST:
        raise NoMethodError(
            f"model: its drift or volatility is not smooth near "
            f"{process.state(fine[error.argmax()]):.6g}, and the weights need its derivatives"
        )
    integral = alpha.antiderivative()
    table: DriftTable = np.zeros(1, _LAYOUT)[0]
    table["low"], table["high"], table["step"] = low, high, (high - low) / _CELLS
    table["per_step"], table["A"] = _CELLS / (high - low), integral.c.T
    table["A"][:, 4] -= integral(0.0)
    table["middle_phi"] = phi_on(table, np.concatenate([[low - 1], fine[3:-2:2], [high + 1]]))
    return table


def _end(process: Lamperti, bound: HittingBound, barrier: float, horizon: float) -> float:
    last = bound.probabilities[-1]
    # Phi grows without limit toward an end of the state space.
    is_near_end = last > _NEGLIGIBLE**2 and bound.levels[-1] / bound.boundary > 0.9
    end = bound.level(np.clip(1e3 * last, _REMOTE, TOLERABLE) if is_near_end else _NEGLIGIBLE)
    furthest = bound.levels[-1] if is_near_end else end
    if math.isfinite(barrier) and 0 < (level := float(process.coordinate(barrier))) / furthest < 1:
        return level
    # At a boundary as strong as a Bessel process's, little is lost by a path that leaves the table:
    # if it repels the path is only delayed, and if it attracts the path would seldom come back.
    distance, strength = end - bound.boundary, 0.0
    if last > TOLERABLE and abs(process.state(end)) < 10 * abs(process.spot):  # not toward infinity
        strength = process.alpha(end) * distance
    if last * (distance**2 / horizon / 10 if abs(strength) > 0.495 else 1) > TOLERABLE:
        edge = float(process.state(bound.boundary))
        place = (
            "zero" if abs(edge) < 1e-2 * abs(process.spot) else f"the end of its range, {edge:.6g}"
        )
        raise NoMethodError(
            f"model: a {process.name} path can {'graze' if strength >= 0.5 else 'reach'} "
            f"{place} (the bound on that probability is {last:.1g}), where no unbiased weight "
            f"exists. {_ALTERNATIVES}"
        )
    return end


@inline
def cell_of(table: DriftTable, y: float) -> Any:
    """Return the cell that holds y, or the nearest."""
    return np.uint32(min(max((y - table.low) * table.per_step, 0.0), _CELLS - 1.0))


@inline
def look_up(table: DriftTable, y: float) -> tuple[float, float, float]:
    """Return A, alpha and alpha' at y."""
    inside, cell = min(max(y, table.low), table.high), cell_of(table, y)
    x = inside - table.low - cell * table.step
    a, b, c, d = table.A[cell, 0], table.A[cell, 1], table.A[cell, 2], table.A[cell, 3]
    alpha = ((4 * a * x + 3 * b) * x + 2 * c) * x + d
    slope = (12 * a * x + 6 * b) * x + 2 * c if y == inside else 0.0
    integral = (((a * x + b) * x + c) * x + d) * x + table.A[cell, 4]
    return integral + alpha * (y - inside), alpha, slope


@inline
def phi(table: DriftTable, y: float) -> float:
    """Return (alpha**2 + alpha') / 2."""
    _, alpha, slope = look_up(table, y)
    return 0.5 * (alpha * alpha + slope)


@inline
def rough_phi(table: DriftTable, y: float) -> float:
    """Return phi at the middle of the cell, which is quicker; an end cell stands for all beyond."""
    return table.middle_phi[cell_of(table, y)]


@kernel
def phi_on(table: DriftTable, y: Array) -> Array:
    """Return phi at each of the points."""
    out = np.empty(y.size)
    for i in range(y.size):
        out[i] = phi(table, y[i])
    return out
