"""Time steps of p' = p L: by squaring if L is constant, and by Radau IIA if the mesh moves.

Both give polynomials in time, on panels. Eigenvectors would be quicker than squaring, but lose
every digit when the drift is strong against the noise.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm, lapack
from scipy.special import roots_jacobi

from supremum._checks import Array
from supremum.reference.collocation.elements import Nodes
from supremum.reference.collocation.generator import Generator
from supremum.reference.collocation.resolution import Resolution, unconfirmed

_PANEL = 8  # equal steps to a polynomial; more would magnify rounding errors
_STAGES = 7  # of Radau's method, whose order is 13
_MOST_WORK = 1e9  # steps times nodes times the squared bandwidth, in one call; bounds the time
_STIFF = 1e3  # a norm beyond which plain squaring loses digits that matter
_SMALL, _TERMS = 0.05, 8  # at this norm, so many terms of Taylor's series are exact to rounding
_MOST_STEPS = 600
_MOST_ITERATIONS, _ROUNDING = 40, 1e-14  # for the jumps; a step that needs more is shortened
_FIRST_STEP = 1 / 64  # of a stage that starts from a distribution which is not smooth
EXTINCT = 1e-12  # of a resolution's least survival: no more steps are taken under this


class TimePanels(NamedTuple):
    """The solution on panels of time."""

    edges: Array
    nodes: Nodes
    # By panel, node and column. Columns 0 and 1 are the masses that have left at the lower and the
    # upper end, 2 is the mass between them, and 3 and 4 are the fluxes through the two ends.
    values: Array
    masses: Array  # at each edge

    def first(self, count: int) -> "TimePanels":
        """Return so many of the panels."""
        edges, masses = self.edges[: count + 1], self.masses[: count + 1]
        return TimePanels(edges, self.nodes, self.values[:count], masses)

    def at(self, t: Array) -> Array:
        """Return the values at some times."""
        edges, panel = self.edges, np.searchsorted(self.edges[1:-1], t)
        basis = self.nodes.basis((t - edges[panel]) / (edges[panel + 1] - edges[panel]))
        return (basis[:, None] @ self.values[panel])[:, 0]

    def quadrature(self) -> tuple[Array, Array]:
        """Return the times of the values, and their weights in an integral over time."""
        spans = np.diff(self.edges)[:, None]
        return self.edges[:-1, None] + spans * self.nodes.points, spans * self.nodes.integral[-1]


@cache
def _even() -> Nodes:
    return Nodes.at(np.linspace(0, 1, _PANEL + 1))


@cache
def _radau() -> Nodes:
    return Nodes.at(np.concatenate([[0], (roots_jacobi(_STAGES - 1, 1, 0)[0] + 1) / 2, [1]]))


def _readings(generator: Generator, rates: Array) -> Array:
    """Return the matrices that take masses to `TimePanels.values`."""
    readings = np.zeros((*rates.shape[:-1], 5))
    readings[..., 2] = 1
    for end in generator.absorbing:
        readings[..., end, -end], readings[..., end, 2] = 1, 0
        readings[..., 3 - end] = rates[..., end]
    return readings


def _exponential(matrix: Array) -> Array:
    """Return exp(matrix). If it is stiff, exp less the identity is squared, to keep slow rates."""
    if not _STIFF < (norm := np.abs(matrix).sum(axis=1).max()) < np.inf:
        return np.asarray(expm(matrix))
    halvings = int(np.log2(norm / _SMALL)) + 1
    change = small = matrix / 2.0**halvings
    for k in range(_TERMS, 1, -1):
        change = small + small @ change / k
    for _ in range(halvings):
        change = 2 * change + change @ change
    return change + np.eye(len(matrix))


def by_squaring(
    generator: Generator, masses: Array, start: float, end: float, resolution: Resolution
) -> TimePanels:
    """Take equal steps. Each squaring of exp(h L) doubles the number that are known."""
    rates, count = generator.still(), 2**resolution.doublings
    power, readings = _exponential(rates * ((end - start) / count)), _readings(generator, rates)
    within, firsts = readings, masses[None]  # the steps of a panel, and the start of each panel
    for _ in range(resolution.doublings):
        if within.shape[1] < 5 * _PANEL:
            within = np.hstack([within, power @ within])
        else:
            firsts = np.vstack([firsts, firsts @ power])
        last, power = power, power @ power if len(firsts) < count // _PANEL else power
    final = firsts[len(firsts) // 2] @ last
    values = np.empty((len(firsts), _PANEL + 1, 5))
    values[:, :-1] = (firsts @ within).reshape(-1, _PANEL, 5)
    values[:-1, -1], values[-1, -1] = values[1:, 0], final @ readings
    return TimePanels(
        np.linspace(start, end, len(firsts) + 1), _even(), values, np.vstack([firsts, final])
    )


def _stage_values(rates: Array, masses: Array, band: int) -> Array:
    """Solve for the masses at each stage of a step of length 1.

    Any rates beyond the band are those of jumps, and are found by iteration. If that does not
    converge, the masses are NaN.
    """
    slopes, size, stage = _radau().derivative, masses.size, np.arange(_STAGES)
    right = -np.outer(masses, slopes[1:, 0]).ravel()
    if 3 * band >= size:
        system = np.zeros((size, _STAGES, size, _STAGES))  # transposed, as LAPACK stores it
        system[np.arange(size), :, np.arange(size)] = slopes[1:, 1:].T
        system[:, stage, :, stage] -= rates
        found = lapack.dgesv(system.reshape(right.size, -1).T, right, overwrite_a=True)[2]
    else:
        width, offsets = band * _STAGES, np.arange(-band, band + 1)
        system = np.zeros((size, _STAGES, 3 * width + 1))
        system[:, stage[:, None], 2 * width + stage - stage[:, None]] = slopes[1:, 1:].T
        rows = np.arange(size)[:, None]
        near = rates[:, rows, (rows + offsets).clip(0, size - 1)]
        system[:, :, width::_STAGES] -= near.swapaxes(0, 1)
        bands = system.reshape(right.size, -1).T
        factors, pivots, found, _ = lapack.dgbsv(width, width, bands, right, overwrite_ab=True)
        beyond, change = rates * (np.abs(rows - rows.T) > band), found
        for _ in range(_MOST_ITERATIONS):
            inflow = (change.reshape(size, _STAGES).T[:, None] @ beyond)[:, 0].T.ravel()
            if np.abs(inflow).max() <= _ROUNDING * np.abs(masses[1:-1]).max():
                break
            change = lapack.dgbtrs(factors, width, width, inflow, pivots)[0]
            found = found + change
        else:
            found = found * np.nan
    return found.reshape(size, _STAGES).T


def by_radau(
    generator: Generator,
    masses: Array,
    marks: Array,
    ends_at: Callable[[Array], Array],
    resolution: Resolution,
    step: float | None,
) -> TimePanels:
    """Step through the marks in time, from a first step that is guessed, or None if p is rough.

    The error of a step is judged by the highest term of its polynomial. It stops early if hardly
    any path is left.
    """
    nodes, size = _radau(), masses.size
    slopes, highest = nodes.derivative, nodes.barycentric / np.abs(nodes.barycentric).sum()
    band = generator.mesh.degree
    edges, states, is_rough = [marks[0]], [masses], step is None
    values: list[Array] = []
    step = step or _FIRST_STEP * (marks[-1] - marks[0])
    for _ in range(min(_MOST_STEPS, int(_MOST_WORK / (size * band**2)))):
        mark = marks[np.searchsorted(marks, edges[-1], "right")]
        count = np.ceil((mark - edges[-1]) / step - 0.1)
        end = mark if count <= 1 else edges[-1] + (mark - edges[-1]) / count
        if not (span := end - edges[-1]) > 0:
            break
        ends = ends_at(edges[-1] + span * nodes.points)
        rates = generator(ends, slopes @ (ends - ends[0]) / span)
        found = np.vstack([masses, _stage_values(span * rates[1:], masses, band)])
        read = (found[:, None] @ _readings(generator, rates))[:, 0]
        # Sums up to each node are smoother than the masses, and forget what the mesh leaves out.
        scale = max(abs(read[0, 2]), resolution.least_survival)
        inner = (highest @ found)[(0 in generator.absorbing) : -1]
        error = np.abs(inner.cumsum()).max() / (resolution.step_error * scale)
        error = np.nan_to_num(error, nan=np.inf, posinf=np.inf)
        if error < (np.inf if is_rough and not values else 2):
            edges.append(end)
            values.append(read)
            states.append(masses := found[-1])
            if end == marks[-1] or abs(read[-1, 2]) < EXTINCT * resolution.least_survival:
                return TimePanels(np.array(edges), nodes, np.array(values), np.array(states))
        step = span * min(max((error + 1e-9) ** (-1 / _STAGES) * 0.9, 0.3), 2.5)
    raise unconfirmed("the levels need too many steps in time")
