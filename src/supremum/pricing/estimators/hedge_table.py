r"""A rough table of a barrier's or a lookback's value, from which a simulated hedge is read.

Between dates the value u is carried backward by explicit finite differences for

.. math:: u_t + \alpha u_y + u_{yy} / 2 + \lambda (E u(y + J) - u) = 0.

On a date, a barrier replaces u beyond it by the value of a path that has hit. A lookback's value is
:math:`e^{c m} u(t, y - m)` if the record is at m and :math:`S = S_0 e^{c Y}`, so a date sets
:math:`u(x) = e^{c x} u(0)` beyond zero.

It shares nothing with the reference engine, and may be out by several percent. An error in u adds
variance to the hedge, but no bias. Only :math:`E u(y + J)` must be exact, and it is, for the
function that is linear between the nodes and flat beyond them.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.claims import Corridor, Extreme
from supremum.claims.engines import Levels
from supremum.claims.payoffs import paid
from supremum.processes import JumpDiffusion, Lamperti, PiecewiseLinearDiffusion, Process
from supremum.processes.timeline import Timeline
from supremum.schedule import increments

# These trade the table's cost against the hedge's variance, and were set by trial.
_SPACING = 0.7  # between nodes, in standard deviations of a step
REACH = 4.5  # of the grid, in standard deviations of the close
_RARE = 1e-6  # a bound on the probability that the jumps alone leave the grid
_MARGIN = 6  # nodes beyond a barrier, if the value is flat there
_FEWEST_NODES, _MOST_NODES = 16, 1024
_STALE_TIME = 0.3  # the jumps' term is renewed when the steps that are left grow by this share,
_STALE_JUMPS = 0.2  # or after this many expected jumps
_SUBSTEPS = 1.5  # for each squared spacing of variance; the scheme is stable from 1


class Steps(NamedTuple):
    """What happens up to and at each knot."""

    time: Array
    variance: Array
    shift: Array  # of Y, besides that of `alpha`
    jumps: Array  # their mean number
    cash: Array  # the dividend, as a share of the spot
    dated: Any


class Table(NamedTuple):
    """Values by knot, by whether a barrier has been hit, and by node."""

    nodes: Array
    values: Array  # as the step to each knot starts
    row: Any  # of the next two, for each knot
    landed: Array  # the values that a jump is hedged with
    jump_means: Array  # the mean change that one jump makes in those


class Grid(NamedTuple):
    """The process on equally spaced nodes."""

    nodes: Array
    alpha: Array
    steps: Steps
    exponent: float
    passes: Array  # the mean share of a cell that a jump passes, by the cell's distance

    @classmethod
    def of(
        cls, process: Process, line: Timeline, low: float, high: float, coarsening: float = 1.0
    ) -> "Grid":
        """Cover these values of Y, and a margin beyond them."""
        diffusion, time = process.diffusion, increments(line.knots)
        shift, variance = 0 * time, time
        if isinstance(diffusion, PiecewiseLinearDiffusion):
            shift = increments(diffusion.drift.integral(line.knots))
        elif not isinstance(diffusion, Lamperti):
            _, shift, std = diffusion.transitions(line.knots)
            variance = std**2
        rate = process.jumps.jump_rate if isinstance(process, JumpDiffusion) else 0.0
        cash = line.dividends / (process.spot or 1)
        steps = Steps(time, variance, shift, rate * time, cash, line.dated)
        spacing = max(_SPACING * math.sqrt(variance.mean()), (high - low) / _MOST_NODES)
        spacing *= coarsening
        size = max(int((high - low) / spacing) + 2 * _MARGIN, _FEWEST_NODES)
        nodes, passes = (low + high) / 2 + spacing * (np.arange(size) - size / 2), np.empty(0)
        if isinstance(process, JumpDiffusion):
            cell = process.exponent * spacing
            excess = process.jumps.excess(cell * np.arange(1 - size, size, dtype=float))
            passes = -np.diff(excess) / cell
        alpha = nodes * (diffusion.slope if isinstance(diffusion, PiecewiseLinearDiffusion) else 0)
        if isinstance(diffusion, Lamperti):
            with np.errstate(all="ignore"):  # the nodes may pass the end of Y's range
                alpha = np.nan_to_num(alpha + diffusion.alpha(nodes))
        return cls(nodes, alpha, steps, float(process.exponent), passes)

    def table(self, final: Array, levels: Levels, at_exit: Array, moves: bool = False) -> Table:
        """Carry values back from the horizon. A second row of `final` is for the paths that hit.

        `at_exit` is what else such a path is worth, by the knot of its hit. If the level `moves`,
        it is a record at zero.
        """
        nodes, (lower, upper), steps = self.nodes, levels, self.steps
        beyond = np.maximum(lower - nodes, nodes - upper) / (nodes[1] - nodes[0])
        outside = 1.0 * (beyond > 0) if moves else np.clip(beyond + 0.5, 0, 1)
        left = np.arange(steps.time.size, 0, -1)
        age = np.log(left) // _STALE_TIME + np.cumsum(steps.jumps[::-1])[::-1] // _STALE_JUMPS
        row = np.append(0, np.cumsum(np.diff(age) != 0))
        landed, means = np.zeros((2, row[-1] + 1, *final.shape))
        table = Table(nodes, np.empty((row.size, *final.shape)), row, landed, means)
        _backward(self, table, np.nan_to_num(final, posinf=0.0), outside, at_exit, moves)
        return table


def std_of_close(process: Process, horizon: float) -> float:
    """Return about the standard deviation of Y at the horizon, had it no drift."""
    if not isinstance(process, JumpDiffusion):
        return math.sqrt(horizon)
    z = 1e-2  # small enough for a second difference at zero, and inside any usable strip
    curvature = (process.cumulant(z) + process.cumulant(-z)) / z**2
    return math.sqrt(horizon * max(curvature / process.exponent**2, 1.0))


def _likely_range(
    process: Process, horizon: float, within: Levels = (-math.inf, math.inf)
) -> Levels:
    """Return the ends of the values of Y that matter, with the drift left out."""
    std = std_of_close(process, horizon)
    reach, ends = std * (REACH + process.exponent * std), []
    for side, level in zip((-1, 1), within, strict=True):
        far = reach
        if isinstance(process, JumpDiffusion) and side * level > reach:  # a rare jump may go there
            far = max(reach, process.jumps.reach(horizon, side, _RARE) / process.exponent)
        ends.append(side * min(side * level, far))
    return ends[0], ends[1]


def table_of(claim: Corridor | Extreme, process: Process, line: Timeline) -> Table:
    """Return the claim's discounted values."""
    horizon, discount = claim.schedule.horizon, process.discount(claim.schedule.horizon)
    if isinstance(claim, Extreme):
        grid = Grid.of(process, line, *_likely_range(process, horizon))
        final = np.full((1, grid.nodes.size), claim.side * discount * process.spot)
        final *= 1 - (claim.strike is None) * np.exp(process.exponent * grid.nodes)
        levels = (-math.inf, 0.0) if claim.side > 0 else (0.0, math.inf)
        return grid.table(final, levels, 0 * line.knots, moves=True)
    levels = process.coordinates(claim.levels)
    at_exit = claim.at_exit * process.discount(line.knots) + 0 * line.knots
    depends_on_close = callable(claim.if_left)
    is_cut = not (depends_on_close or claim.schedule.window or claim.is_outside(process.spot))
    ends = _likely_range(process, horizon, levels) if is_cut else _likely_range(process, horizon)
    grid = Grid.of(process, line, *ends)
    final = discount * payments(claim, process, grid.nodes)
    if depends_on_close:
        return grid.table(final, levels, at_exit)
    return grid.table(final[:1], levels, at_exit + final[1, 0])


def payments(claim: Corridor, process: Process, nodes: Array) -> Array:
    """Return what a close at each node pays: a row if the path stayed, and a row if it left."""
    with np.errstate(all="ignore"):
        close = process.state(nodes)
        return np.array([paid(x, close) + 0 * nodes for x in (claim.if_stayed, claim.if_left)])


@inline
def between_nodes(values: Array, place: float) -> float:
    """Interpolate linearly at a fractional index. The function is flat beyond its ends."""
    place = min(max(place, 0.0), values.size - 1.0)
    j = min(int(place), values.size - 2)
    return values[j] + (place - j) * (values[j + 1] - values[j])


@kernel
def _backward(
    grid: Grid, table: Table, u: Array, outside: Array, at_exit: Array, moves: bool
) -> None:
    nodes, steps, size = grid.nodes, grid.steps, grid.nodes.size
    spacing, work, growth = nodes[1] - nodes[0], np.empty(size), np.empty(size)
    for j in range(size):
        growth[j] = math.exp(grid.exponent * nodes[j])
    for k in range(steps.time.size - 1, -1, -1):
        if steps.dated[k]:
            at_record = between_nodes(u[0], -nodes[0] / spacing) * moves
            for j in range(size):
                hit = at_exit[k] + at_record * growth[j] + (u[-1, j] if len(u) > 1 else 0.0)
                u[0, j] += outside[j] * (hit - u[0, j])
        for layer in range(len(u)):
            v, row = u[layer], table.row[k]
            if steps.cash[k]:
                for j in range(size):
                    after = math.log(max(growth[j] - steps.cash[k], 1e-300)) / grid.exponent
                    work[j] = between_nodes(v, (after - nodes[0]) / spacing)
                for j in range(size):
                    v[j] = work[j]
            _diffuse(v, work, grid.alpha, steps.time[k], steps.shift[k], steps.variance[k], spacing)
            means, kept = table.jump_means[row, layer], table.values[k, layer]
            if steps.jumps[k] and (k == steps.time.size - 1 or table.row[k + 1] != row):
                _jump_means(v, grid.passes, table.landed[row, layer], means)
            for j in range(size):
                kept[j] = v[j]
                v[j] += min(steps.jumps[k], 1.0) * means[j]


@kernel
def _diffuse(
    v: Array, work: Array, alpha: Array, time: float, shift: float, variance: float, spacing: float
) -> None:
    """Take explicit steps in place. A drift that would make them unstable is cut down."""
    count = math.ceil(_SUBSTEPS * variance / spacing**2)
    noise, scale = variance / (2 * count * spacing**2), 1 / (2 * count * spacing)
    below, middle, above, change, drift = v[:-2], v[1:-1], v[2:], work[1:-1], alpha[1:-1]
    for _ in range(count):
        for j in range(middle.size):
            lean = min(max((drift[j] * time + shift) * scale, -noise), noise)
            change[j] = noise * (above[j] + below[j] - 2 * middle[j]) + lean * (above[j] - below[j])
        work[0], work[-1] = work[1], work[-2]
        for j in range(v.size):
            v[j] += work[j]


@kernel
def _jump_means(v: Array, passes: Array, landed: Array, means: Array) -> None:
    """Keep v, and find E v(y + J) - v(y) at each node, by adding up the cells' rises."""
    backward = passes[::-1].copy()
    for j in range(v.size):
        landed[j], means[j] = v[j], v[0] - v[j]
    for cell in range(v.size - 1):
        rise, shares = v[cell + 1] - v[cell], backward[v.size - 2 - cell :]
        for j in range(v.size):
            means[j] += rise * shares[j]
