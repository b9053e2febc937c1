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
_STAGES = 6  # of Radau's method, whose order is 11
_MOST_WORK = 4e9  # steps times the cube of the nodes, in one call; about ten seconds
_MOST_STEPS = 600
_FIRST_STEP = 1 / 64  # of a stage that starts from a distribution which is not smooth
EXTINCT = 1e-12  # of a resolution's least survival: no more steps are taken under this


class Steps(NamedTuple):
    """The solution on panels of time."""

    edges: Array
    nodes: Nodes
    values: Array  # by panel and node: the mass at each end, between them, and the flux at each
    masses: Array  # at the last time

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
    """Return the matrices that take masses to `Steps.values`."""
    readings = np.zeros((*rates.shape[:-1], 5))
    readings[..., 2] = 1
    for end in generator.absorbing:
        readings[..., end, -end], readings[..., end, 2] = 1, 0
        readings[..., 3 - end] = rates[..., end]
    return readings


def by_squaring(
    generator: Generator, masses: Array, start: float, end: float, resolution: Resolution
) -> Steps:
    """Take equal steps. Each squaring of exp(h L) doubles the number that are known."""
    rates, count = generator.still(), 2**resolution.doublings
    power, readings = expm(rates * ((end - start) / count)), _readings(generator, rates)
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
    return Steps(np.linspace(start, end, len(firsts) + 1), _even(), values, final)


def by_radau(
    generator: Generator,
    masses: Array,
    marks: Array,
    ends_at: Callable[[Array], Array],
    resolution: Resolution,
    step: float | None,
) -> Steps:
    """Step through the marks in time, from a first step that is guessed, or None if p is rough.

    The error of a step is judged by the highest term of its polynomial. It stops early if hardly
    any path is left.
    """
    nodes, size = _radau(), masses.size
    slopes, highest = nodes.derivative, nodes.barycentric / np.abs(nodes.barycentric).sum()
    coupling, diagonal = np.kron(slopes[1:, 1:], np.eye(size)), np.arange(_STAGES)
    edges, values, is_rough = [marks[0]], [], step is None
    step = step or _FIRST_STEP * (marks[-1] - marks[0])
    for _ in range(min(_MOST_STEPS, int(_MOST_WORK / size**3))):
        mark = marks[np.searchsorted(marks, edges[-1], "right")]
        count = np.ceil((mark - edges[-1]) / step - 0.1)
        end = mark if count <= 1 else edges[-1] + (mark - edges[-1]) / count
        span = end - edges[-1]
        ends = ends_at(edges[-1] + span * nodes.points)
        rates = generator(ends, slopes @ (ends - ends[0]) / span)
        system = coupling.copy()
        system.reshape(_STAGES, size, _STAGES, size)[diagonal, :, diagonal] -= span * rates[
            1:
        ].swapaxes(1, 2)
        factors, pivots, _ = lapack.dgetrf(system.T, overwrite_a=True)
        right = -np.outer(slopes[1:, 0], masses).ravel()
        found = np.vstack([masses, lapack.dgetrs(factors, pivots, right, 1)[0].reshape(-1, size)])
        read = (found[:, None] @ _readings(generator, rates))[:, 0]
        # Sums up to each node are smoother than the masses, and forget what the mesh leaves out.
        scale = max(abs(read[0, 2]), resolution.least_survival)
        inner = (highest @ found)[(0 in generator.absorbing) : -1]
        error = np.abs(inner.cumsum()).max() / (resolution.step_error * scale)
        if error < 2 or (is_rough and not values):
            edges.append(end)
            values.append(read)
            masses = found[-1]
            if end == marks[-1] or abs(read[-1, 2]) < EXTINCT * resolution.least_survival:
                return Steps(np.array(edges), nodes, np.array(values), masses)
        step = span * min(max((error + 1e-9) ** (-1 / _STAGES) * 0.9, 0.3), 2.5)
    raise unconfirmed("the levels need too many steps in time")
