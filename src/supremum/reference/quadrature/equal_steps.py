r"""Many equal Gaussian steps, on one fixed grid with a transition matrix that is built once.

On nodes :math:`y_i` with weights :math:`w_i`, each step maps the masses m to :math:`A m`, where

.. math:: A_{ij} = w_i \phi((y_i - g(y_j) - \mu) / s) / s.

The step has mean :math:`\mu` and standard deviation s, and g is the identity or the softplus
function. This is the recursion of `density_grid`, without the cost of new nodes at each date.

The density before the last step is cached. So contracts that differ only in their payoff, such as
a ladder of strikes, share all the work but that step.

The tails are shorter than those of the general recursion, which takes over for an event rarer than
`RARE_PROBABILITY`. It also takes over for jumps, mean reversion, and beyond the limits below.
"""

import math
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum._jit import kernel
from supremum._quadrature import normal_density
from supremum.claims.engines import Levels
from supremum.reference.quadrature.density_grid import DensityGrid
from supremum.reference.quadrature.gaussian_kernel import add_normal
from supremum.reference.quadrature.jump_step import Steps

RARE_PROBABILITY = 1e-7  # the truncated tails lose about 1e-15, which is 1e-8 of this

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_PANEL_STDS = 13.5  # the width of a 32-point panel, in standard deviations of a step; set by trial
_WINDOW_STDS = 8.0  # a normal has about 1e-15 of its mass beyond this many standard deviations
_CUTOFF_STDS = 20.0  # entries further out are zero, since subnormal products are slow
_NEGLIGIBLE_MASS = 1e-20  # nodes with less are skipped
_ALIGNMENT = 8  # bands start at multiples of this, to suit the CPU's vector instructions

# The limits of the method. Where no reason is given, they were set by trial.
_FEWEST_STEPS = 4
_MOST_PANELS = 600
_MOST_UNEVENNESS = 1e-10  # of a step's standard deviation; allows for rounding in the dates
_SHORTEST_END_STEP = 0.9  # of that too; the nodes would not resolve a narrower first or last step
_MOST_STEP_TILT = 0.3  # the tilt times the standard deviation of one step
_MOST_TOTAL_TILT = 3.0  # the tilt times the standard deviation of all the steps

Normal = tuple[float, float]  # a mean and a standard deviation


class StepRule(Enum):
    """What becomes of the walk at each date."""

    KILLED = auto()  # outside the bounds
    REFLECTED = auto()  # at zero, from below
    SOFTPLUS = auto()  # x turns into log(1 + exp(x)), before the next step


class Propagated(NamedTuple):
    """The density before the last step, and the mass that left the bounds at each earlier date."""

    grid: DensityGrid
    lost: Array


def propagate_equal_steps(
    steps: Steps, rule: StepRule, start: float, bounds: Levels, tilt: float
) -> Propagated | None:
    """Take all steps but the last, or return None unless they are equal and within the limits.

    The first and the last may differ from the rest, if they are not much shorter.
    """
    if steps.jumps or steps.std.size < _FEWEST_STEPS or steps.growth[1] != 1:
        return None
    (shift, std, unevenness), count = _inner_step(steps.shift, steps.std), steps.std.size - 2
    shortest_end = min(steps.std[0], steps.std[-1])
    if unevenness > _MOST_UNEVENNESS * std or shortest_end < _SHORTEST_END_STEP * std:
        return None
    first = start + float(steps.shift[0]), float(steps.std[0])
    total_std = math.hypot(first[1], std * math.sqrt(count))
    if tilt * total_std > _MOST_TOTAL_TILT or tilt * std > _MOST_STEP_TILT:
        return None
    return _propagate(rule, first, (shift, std), count, bounds, tilt)


@kernel
def _inner_step(shifts: Array, stds: Array) -> tuple[float, float, float]:
    """Return the inner steps' mean shift and standard deviation, and their largest difference."""
    shift = std = unevenness = 0.0
    for k in range(1, shifts.size - 1):
        shift, std = shift + (shifts[k] - shifts[1]), std + (stds[k] - stds[1])
        unevenness = max(unevenness, abs(shifts[k] - shifts[1]) + abs(stds[k] - stds[1]))
    inner = shifts.size - 2
    return shifts[1] + shift / inner, stds[1] + std / inner, unevenness


@lru_cache(maxsize=32)
def _propagate(
    rule: StepRule, first: Normal, step: Normal, count: int, bounds: Levels, tilt: float
) -> Propagated | None:
    (mean, first_std), (shift, std) = first, step
    low, high = _grid_ends(rule, first, step, count, tilt)
    low, high = max(low, bounds[0]), min(high, bounds[1])
    if not 0 < (panels := math.ceil((high - low) / (_PANEL_STDS * std))) <= _MOST_PANELS:
        return None
    half = (high - low) / panels / 2
    nodes = (low + half * (np.arange(1, 2 * panels, 2)[:, None] + _NODES)).ravel()
    weights = np.tile(half * _WEIGHTS, panels)
    masses = weights * normal_density(nodes - mean, first_std**2)
    lost = np.empty(count + 1)
    lost[0] = ndtr((bounds[0] - mean) / first_std) + ndtr((mean - bounds[1]) / first_std)
    reflects = rule is StepRule.REFLECTED
    if reflects:  # the atom at zero is a node of no weight, padded to a group of four
        nodes, weights, masses = (np.pad(x, (4, 0)) for x in (nodes, weights, masses))
        masses[0] = lost[0]
    centres = shift + (np.logaddexp(0, nodes) if rule is StepRule.SOFTPLUS else nodes)
    exits = ndtr((bounds[0] - centres) / std) + ndtr((centres - bounds[1]) / std)
    window = (_WINDOW_STDS + tilt * std) * std
    starts, stops = (
        np.searchsorted(nodes, [centres[::4] - window, centres[3::4] + window]) // _ALIGNMENT
    )
    bands = _ALIGNMENT * np.column_stack([starts, stops + 1 - starts])
    columns = _columns(centres, np.append(nodes, np.zeros(_ALIGNMENT)), bands, std)
    negligible = _NEGLIGIBLE_MASS * np.exp(-tilt * np.maximum(nodes - mean, 0))
    masses = _march(masses, weights, columns, bands, exits, negligible, reflects, lost[1:])
    kept = masses > negligible
    return Propagated(DensityGrid(nodes[kept], masses[kept], tilt), lost)


def _grid_ends(rule: StepRule, first: Normal, step: Normal, count: int, tilt: float) -> Levels:
    """Return the least and the most that the walk can be."""
    (mean, first_std), (shift, std) = first, step
    variance = first_std**2 + count * std**2
    noise = _WINDOW_STDS * math.sqrt(variance)
    high = max(mean, 0.0) + max(count * shift, 0.0) + noise + tilt * variance
    if rule is StepRule.SOFTPLUS:
        low = min(mean - _WINDOW_STDS * first_std, shift - _WINDOW_STDS * std)
        return low, high + math.log(count + 1)
    return mean + min(count * shift, 0.0) - noise, high


@kernel
def _columns(centres: Array, nodes: Array, bands: Any, std: float) -> Array:
    """Return the columns of A, unweighted. Each four share a band: a first row and a count."""
    columns = np.zeros((centres.size, bands[:, 1].max()))
    for j in range(centres.size):
        start, count = bands[j // 4, 0], bands[j // 4, 1]
        add_normal(columns[j, :count], nodes[start:], centres[j], 1.0, std, _CUTOFF_STDS * std)
    return columns


@kernel
def _march(
    masses: Array,
    weights: Array,
    columns: Array,
    bands: Any,
    exits: Array,
    negligible: Array,
    reflects: bool,
    lost: Array,
) -> Array:
    """Apply A once for each entry of `lost`, which receives the mass that leaves the bounds."""
    n = masses.size
    old, new = masses.copy(), np.zeros(n + _ALIGNMENT)
    for k in range(lost.size):
        left = 0.0
        for j in range(0, n, 4):  # four columns at a time, to load and store the result less often
            a, b, c, d = old[j], old[j + 1], old[j + 2], old[j + 3]
            if a + b + c + d > negligible[j]:
                left += a * exits[j] + b * exits[j + 1] + c * exits[j + 2] + d * exits[j + 3]
                start = np.uintp(bands[j // 4, 0])
                for i in range(bands[j // 4, 1]):
                    near = a * columns[j, i] + b * columns[j + 1, i]
                    new[start + np.uintp(i)] += near + c * columns[j + 2, i] + d * columns[j + 3, i]
        lost[k] = left
        for j in range(n):
            old[j], new[j] = weights[j] * new[j], 0.0
        old[0] += left if reflects else 0.0
    return old
