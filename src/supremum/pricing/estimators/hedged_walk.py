r"""A barrier or a lookback on dates, with the gains of a simulated hedge as a control variate.

Let u be a rough value of the claim (`hedge_table.py`). If step k has the standard deviation s, the
normal shock Z and jumps J, of which it expects :math:`\lambda \Delta t`, the hedge gains

.. math:: u_y s Z + u_{yy} s^2 (Z^2 - 1) / 2
    + \sum_J [u(y + J) - u(y)] - \lambda \Delta t \, E[u(y + J) - u(y)].

Each term has mean zero given the path so far, whatever u is. So the payoff less the gains has the
payoff's mean, and it keeps only the noise that the hedge cannot follow.

Source: a delta hedge as a control variate is in Glasserman (2004), section 4.1. The terms for gamma
and for jumps, and the table, are our own construction.

Limits: it needs exact, unweighted steps and no heavy tail. It has no importance sampling, so it is
the default only if hits and payments are both common.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.claims import Corridor, Extreme
from supremum.claims.engines import Levels
from supremum.montecarlo.average import Sample
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream, normals
from supremum.pricing.estimators.hedge_table import (
    REACH,
    Grid,
    Table,
    between_nodes,
    payments,
    std_of_close,
    table_of,
)
from supremum.pricing.method import Method
from supremum.pricing.tails import is_skewed, stake
from supremum.processes import Bessel, Brownian, Gaussian, JumpDiffusion, Process, WithDividends
from supremum.processes.hitting_bounds import infinity_is_near
from supremum.processes.timeline import Timeline
from supremum.samplers.generators.selection import unweighted

_NAME = "hedged_walk"
_FEWEST_SAMPLES = 1000  # fewer may show too few of the hits, where most of the noise is left
_MOST_DATES = 2000  # the table has a row for each
_BLOCK = 512  # paths, so that their shocks and values stay in the cache
# Beyond these limits, Sobol points with importance sampling do as well. They were set by trial.
_FEWEST_STEPS = 40  # of the longest one's length, in the horizon
_MOST_JUMPS = 0.25  # expected in one step
_COMMON = 0.02  # of paths must hit where that matters, and as many be paid
_FASTEST = 2.0  # standard deviations of the close: the drift over the horizon
_FURTHEST = 3.0  # those of the diffusion, to a level; beyond it the noise is in a few jumps
_WIDEST = 1.0  # the standard deviation of the log price
_COARSENING = 3.0  # of the grid on which those probabilities are found
_NO_JUMPS: Any = np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty(0)


def _is_valid(claim: Corridor | Extreme, process: Process) -> bool:
    horizon = claim.schedule.horizon
    if not (claim.is_standard and 0 < claim.schedule.size <= _MOST_DATES):
        return False
    if isinstance(claim, Extreme) and not (
        process.exponent > 0 and claim.is_decided_by_extreme(process.spot)
    ):
        return False
    if isinstance(process, JumpDiffusion) and process.has_heavy_tail(horizon):
        return False
    return not (is_skewed(claim, process) or infinity_is_near(process, horizon))


def _is_preferred(claim: Corridor | Extreme, process: Process) -> bool:
    if isinstance(process, Brownian) and claim.is_decided_by_extreme(process.spot):
        return False  # the skip rule need not visit every date
    return claim.schedule.size >= _FEWEST_STEPS and _is_ordinary(claim, process)


@lru_cache(maxsize=1)  # both the choice and the integrand ask
def _is_ordinary(claim: Corridor | Extreme, process: Process) -> bool:
    """Return whether the steps are short, the table can follow them, and nothing paid is rare."""
    horizon, line = claim.schedule.horizon, Timeline.of(claim.schedule, process)
    std = std_of_close(process, horizon)
    grid = Grid.of(process, line, -REACH * std, REACH * std, _COARSENING)
    nodes, steps = grid.nodes, grid.steps
    drift = np.interp(0.0, nodes, grid.alpha) * horizon + steps.shift.sum()
    if (
        not claim._has_known_form
        or steps.time.max() * _FEWEST_STEPS > horizon * (1 + 1e-9)
        or steps.jumps.max() > _MOST_JUMPS
        or max(abs(drift) / std / _FASTEST, process.exponent * std / _WIDEST) > 1
    ):
        return False
    levels = process.coordinates(claim._monitored[:2])
    # At a level, the drift must be weak enough for the finite differences.
    steepest = max(abs(np.interp(y, nodes, grid.alpha)) for y in levels if math.isfinite(y))
    nearest = min(map(abs, levels)) / math.sqrt(horizon)
    if steepest * (nodes[1] - nodes[0]) > 1 or nearest > _FURTHEST:
        return False
    tables = (grid.table(x, levels, 0 * line.knots) for x in _events(claim, process, nodes))
    return all(np.interp(0.0, nodes, x.values[0, 0]) > _COMMON for x in tables)


def _events(claim: Corridor | Extreme, process: Process, nodes: Array) -> list[Array]:
    """Return indicators of what must be common: a hit that matters, and any payment without one.

    Each has a row for the paths that stayed, and one for those that hit. They are kept apart, so
    that a small, likely rebate cannot hide a large, rare payoff.
    """
    if isinstance(claim, Extreme):
        return [np.array([0 * nodes, 1 + 0 * nodes])]
    stayed, left = payments(claim, process, nodes) != 0
    matters = left if callable(claim.if_left) else stayed | left | bool(claim.at_exit)
    events = [np.array([0 * nodes, matters]), np.array([stayed, 0 * nodes])]
    return events[: 1 + bool(claim.if_stayed)]


def integrand(claim: Corridor | Extreme, process: Process) -> Integrand:
    """Return the discounted payment, less the gains of its hedge."""
    generator = unweighted(process, claim.schedule, claim._monitored)
    payment, line = claim._pathwise(generator, True), generator.timeline
    table, std = table_of(claim, process, line), np.sqrt(generator.durations)
    levels, moves = process.coordinates(claim._monitored[:2]), isinstance(claim, Extreme)
    rate = process.jumps.jump_rate if isinstance(process, JumpDiffusion) else 0.0
    steps = std, rate * (line.knots - line.starts), line.dated
    rule = (float(levels[0]), float(levels[1])), float(process.exponent * moves)

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        shocks = normals(stream, std.size, z.shape[1])
        paths = generator.paths(stream, shocks.copy())
        knot, path, time, size = paths.jumps or _NO_JUMPS
        order = np.argsort(knot.astype(np.int16), kind="stable")
        jumps = knot[order], path[order], size[order], rate * (line.knots[knot] - time)[order]
        gains = _gains(table, steps, *rule, shocks, paths.on_dates, float(paths.start), jumps)
        return Sample(payment.read(stream, paths, None) - gains)

    at_stake = 0.0 if _is_ordinary(claim, process) else stake(claim, process)
    first = None if at_stake else _FEWEST_SAMPLES
    return Integrand(
        _NAME, evaluate, 0, _BLOCK, offset=payment.offset, stake=at_stake, first_round=first
    )


@inline
def _nearest(place: float, size: int) -> np.int32:
    """Return the nearest node that has two neighbours."""
    return np.int32(min(max(place + 0.5, 1.0), size - 2.0))


@kernel
def _gains(
    table: Table,
    steps: tuple[Array, Array, Any],
    levels: Levels,
    exponent: float,
    shocks: Array,
    on_dates: Array,
    start: float,
    jumps: tuple[Any, Any, Array, Array],
) -> Array:
    """Add up each path's gains. Given an `exponent`, the finite level is a record, and moves.

    Look-ups in the table have loops of their own, so that the others vectorise.
    """
    (std, expected, dated), (lower, upper), (knot, path, jump, to_come) = steps, levels, jumps
    n, layers, size = shocks.shape[1], table.values.shape[1], table.nodes.size
    first, per_node = table.nodes[0] + start, 1 / (table.nodes[1] - table.nodes[0])
    side = 1.0 if math.isfinite(upper) else -1.0
    record = (upper if side > 0 else lower) if exponent else 0.0
    # Each path's place among the nodes, its record, the size of its hedge, and its layer's offset.
    place, origin = np.full(n, (start - record - first) * per_node), np.full(n, record)
    scale, part = np.full(n, math.exp(exponent * record)), np.zeros(n, np.int32)
    node, slope, bend = np.empty(n, np.uint32), np.empty(n), np.empty(n)
    gains, one, date, event = np.zeros(n), np.uint64(1), 0, 0
    for k in range(std.size):
        if expected[k]:
            means, landed = table.jump_means[table.row[k]].ravel(), table.landed[table.row[k]]
            mean = expected[k]
            for i in range(n):
                node[i] = part[i] + _nearest(place[i], size)
            for i in range(n):
                gains[i] -= scale[i] * mean * means[node[i]]
            while event < knot.size and knot[event] == k:
                i, move = path[event], jump[event] * per_node
                u, j = landed[part[i] // size], node[i] - part[i]
                gains[i] += scale[i] * (between_nodes(u, j + move) - u[j])
                place[i] += move  # the shock is independent of the jumps, so it may come second
                # For the rest of the step, jumps start from the new place.
                before, node[i] = node[i], part[i] + _nearest(place[i], size)
                gains[i] -= scale[i] * to_come[event] * (means[node[i]] - means[before])
                event += 1
        u, z, s = table.values[k].ravel(), shocks[k], std[k] * per_node
        for i in range(n):
            j, half = _nearest(place[i], size), scale[i] * s / 2
            node[i], slope[i] = part[i] + j, half * z[i]
            bend[i] = half * (2 * z[i] * min(max(place[i] - j, -1.0), 1.0) + s * (z[i] * z[i] - 1))
        for i in range(n):
            below, middle, above = u[node[i] - one], u[node[i]], u[node[i] + one]
            gains[i] += slope[i] * (above - below) + bend[i] * (above + below - 2 * middle)
        if not dated[k]:
            continue
        row, date = on_dates[date], date + 1
        if exponent:
            for i in range(n):
                origin[i] = side * max(side * origin[i], side * (row[i] - start))
                scale[i] = exp(exponent * origin[i])
        else:
            for i in range(n):
                is_hit = (row[i] - start <= lower) | (row[i] - start >= upper)
                scale[i] *= 1.0 - (is_hit & (layers == 1))
                part[i] = max(part[i], is_hit * (layers - 1) * size)
        for i in range(n):
            place[i] = (row[i] - origin[i] - first) * per_node
    return gains


METHOD = Method(
    (_NAME,),
    Corridor | Extreme,
    Gaussian | WithDividends | Bessel | JumpDiffusion,
    integrand,
    _is_valid,
    _is_preferred,
    _FEWEST_SAMPLES,
)
