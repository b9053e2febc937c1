r"""Propagates the density of the surviving paths from knot to knot of a timeline.

With :math:`p_k` the transition density of the coordinate Y over the k-th piece,

.. math:: q_k(y) = \int q_{k-1}(x) \, p_k(x, y) \, dx,

and :math:`q_k` is set to zero outside the corridor on a monitoring date. On a piece that is
monitored continuously, :math:`p_k` includes the Brownian bridge's survival probability. A cash
dividend D then moves each state S to S - D, and the states at or below D to an atom at zero.

This is the quadrature method of Andricopoulos, Widdicks, Duck and Newton (2003), applied forward to
the density where they apply it backward to the value. It needs Gaussian steps, with or without
jumps; a piece that is monitored continuously must be Brownian motion with a constant drift.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.claims.engines import Levels
from supremum.montecarlo.progress import progress
from supremum.processes import Process
from supremum.processes.timeline import Timeline
from supremum.reference.analytic.brownian import exit_probability
from supremum.reference.quadrature.density_grid import DensityGrid, next_stds
from supremum.reference.quadrature.jump_step import Steps
from supremum.reference.solver import EVERYWHERE

# These were set by trial.
_SMALLEST_REMAINDER = math.exp(-25)  # of a dividend: the lowest price resolved after paying it
_TAIL_STDS = 14  # of a step: how far below the grid a price near ruin is looked for
_STRETCHED = 10  # dividends: above this price, paying one barely stretches the log price


class Stage(NamedTuple):
    """One piece of the timeline."""

    advanced: DensityGrid  # the density at its start, moved by the drift
    std: float  # the standard deviation of its noise
    arrived: DensityGrid  # the survivors at its end, before the dividend
    grid: DensityGrid  # those that are above zero after it
    ruined: float  # the mass of those at zero
    lost: float  # the mass knocked out, discounted if so asked


def stages(
    process: Process,
    timeline: Timeline,
    corridor: Levels = EVERYWHERE,
    kinks: Sequence[float] = (),
    discounted: bool = False,
    coarsest: float = math.inf,
    power: float = 1.0,
) -> Iterator[Stage]:
    """Yield each stage. The last has panels that end at the kinks of the payoff.

    The payoff may grow as this `power` of the state. No grid has a resolution above `coarsest`.
    """
    steps = Steps.of(process, timeline.knots)
    shift, stds = steps.shift, steps.std
    bounds, observed = process.coordinates(corridor), timeline.observed
    interest = process.interest(np.append(0.0, timeline.knots)) * discounted
    layers = _boundary_layers(bounds, shift[timeline.monitored], stds[timeline.monitored])
    grid, ruined = DensityGrid(np.zeros(1), np.ones(1), power * process.exponent), 0.0
    resolutions = enumerate(np.minimum(next_stds(stds), coarsest))
    for k, resolution in progress(resolutions, stds.size, "Integrating"):
        dividend, std, marks = timeline.dividends[k], stds[k], kinks if k == stds.size - 1 else ()
        # A level after the dividend is that much higher before it.
        edges = [*process.coordinate(np.add(marks, dividend)), *layers] if marks else layers
        kept: Sequence[float] = bounds if observed[k] else EVERYWHERE
        advanced = steps.advance(grid, k)
        if dividend:
            kept = _before(process, np.array(kept), dividend) if observed[k] else kept
            edges = [*edges, *_near_ruin(process, dividend, resolution, advanced, std)]
            edges += _before(process, np.array(layers), dividend)
        if timeline.monitored[k]:
            speeds = shift[k] / std**2, std**2, (interest[k + 1] - interest[k]) / std**2
            exits = exit_probability(grid.points, *bounds, *speeds)
            left = math.exp(-interest[k]) * (grid.masses @ exits)
            survivors = grid.convolve_killed(shift[k], std, resolution, bounds, [*edges, *kept])
            arrived, cut = survivors.split(*kept)
        else:
            left, cut = 0.0, advanced.mass_outside(std, *kept)
            arrived = advanced.convolve(std, resolution, (kept[0], kept[1]), edges)
        grid = arrived
        if dividend:
            grid, gone = arrived.split(float(process.coordinate(dividend)), math.inf)
            rest = np.maximum(process.state(grid.points) - dividend, dividend * _SMALLEST_REMAINDER)
            grid, ruined = grid.with_points(process.coordinate(rest)), ruined + gone
        if observed[k] and corridor[0] > -math.inf:
            cut, ruined = cut + ruined, 0.0
        yield Stage(advanced, std, arrived, grid, ruined, left + math.exp(-interest[k + 1]) * cut)


def _before(process: Process, levels: Array, dividend: float) -> list[float]:
    """Return the coordinates from which a dividend leads to these. Infinities stay."""
    before = process.coordinate(process.state(levels) + dividend)
    return np.where(np.isinf(levels), levels, before).tolist()


def _near_ruin(
    process: Process, dividend: float, resolution: float, advanced: DensityGrid, std: float
) -> list[float]:
    """Return panel edges that keep the resolution where a dividend stretches the log price."""
    if not advanced.points.size:
        return []
    bottom = float(process.state(advanced.points[0] - _TAIL_STDS * std))
    lowest = max(bottom - dividend, dividend * _SMALLEST_REMAINDER)
    low, high = process.coordinate(np.array([lowest, _STRETCHED * dividend]))
    after = np.arange(low, high, 3 * min(resolution, 1 / process.exponent))
    return [float(process.coordinate(dividend)), *_before(process, after, dividend)]


def _boundary_layers(bounds: Levels, shift: Array, stds: Array) -> list[float]:
    """Return edges for the thin layers that a strong drift makes at the barriers."""
    if not (np.abs(shift) > stds).any():
        return []
    steepest = np.max(np.abs(shift) / stds**2)
    depths = 2.0 ** np.arange(-1, 6) / steepest
    return [*(bounds[0] + depths), *(bounds[1] - depths)]
