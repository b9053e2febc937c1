r"""The generator on a mesh that stretches between two moving ends.

.. math:: L = (\alpha - \dot y) D + v D^2 / 2 + \text{jumps},

where :math:`\dot y` is the velocity of a node. The masses obey :math:`p' = p L`. An absorbing end
has a row of zeros, so its mass is the probability of having left there.
"""

from collections.abc import Callable

import numpy as np

from supremum._checks import Array
from supremum.processes import JumpDiffusion, Process
from supremum.reference.collocation.dynamics import Coefficients, Wall
from supremum.reference.collocation.elements import Mesh, lobatto
from supremum.reference.collocation.jumps import jump_rates


class Generator:
    """L as a function of where the mesh's ends are, and how fast they move."""

    def __init__(
        self,
        process: Process,
        terms: Coefficients,
        mesh: Mesh,
        absorbing: list[bool],
        wall: Wall | None = None,
        stretches: tuple[float, float] = (1.0, 1.0),
    ) -> None:
        self.terms, self.mesh, self.wall = terms, mesh, wall
        self.absorbing = [end for end in (0, -1) if absorbing[end]]
        self.length = mesh.edges[-1] - mesh.edges[0]
        self.shares = (mesh.nodes - mesh.edges[0]) / self.length
        self.first, self.second = mesh.derivatives()
        self.second *= terms.variance / 2
        if wall:
            self._add_wall(wall)
        has_jumps = isinstance(process, JumpDiffusion) and process.jumps.jump_rate
        self.jumps = _stretched_jumps(process, mesh, *stretches) if has_jumps else None  # type: ignore[arg-type]

    def _add_wall(self, wall: Wall) -> None:
        """Add the limit of the drift's term at a wall, by l'Hopital's rule.

        If the wall absorbs, the density is smooth and vanishes there. If not, the solution of the
        backward equation is smooth and has no slope there.
        """
        mesh, end = self.mesh, -(wall.side > 0)
        near, slopes = mesh.index[end], mesh.unit.derivative / mesh.widths[end]
        if wall.absorbs:
            rows = wall.strength * mesh.weights[end] * slopes[end] / mesh.weights[near]
            self.second[near[:, None], near] += rows[:, None] * slopes[end]
        else:
            self.second[end, near] += wall.strength * slopes[end] @ slopes

    def __call__(self, ends: Array, speeds: Array) -> Array:
        """Return a matrix for each row of ends."""
        stretch = (ends[:, 1:] - ends[:, :1]) / self.length
        y = ends[:, :1] + stretch * self.length * self.shares
        if self.wall:
            y[:, -(self.wall.side > 0)] = y[:, 1]
        drift = self.terms.alpha(y) - speeds[:, :1] - (speeds[:, 1:] - speeds[:, :1]) * self.shares
        if self.wall:
            drift[:, -(self.wall.side > 0)] = 0
        rates = (drift / stretch)[..., None] * self.first + self.second / stretch[..., None] ** 2
        if self.jumps:
            rates += self.jumps(stretch[:, 0])
        rates[:, self.absorbing] = 0
        return rates

    def still(self) -> Array:
        """Return the matrix on the mesh as it was given."""
        return self(self.mesh.edges[None, [0, -1]], np.zeros((1, 2)))[0]


def _stretched_jumps(
    process: JumpDiffusion, mesh: Mesh, least: float, most: float
) -> Callable[[Array], Array]:
    """Return the jumps' rates as a polynomial in the factor by which the mesh is stretched."""
    if least == most:
        return lambda _: jump_rates(process, mesh)
    nodes = lobatto(mesh.degree // 2)
    meshes = (Mesh(mesh.edges * (least + (most - least) * x), mesh.degree) for x in nodes.points)
    rates = np.array([jump_rates(process, stretched) for stretched in meshes])
    return lambda x: np.tensordot(nodes.basis((x - least) / (most - least)), rates, 1)
