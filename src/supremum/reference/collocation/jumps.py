r"""The jumps' part of the generator: :math:`\lambda (E\,\ell_j(y_i + J) - \delta_{ij})`.

Each mean is a Gauss-Legendre sum over the part of an element that a jump can reach, so narrow
jumps cost no more than wide ones. A jump beyond an end of the mesh lands on that end.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum._quadrature import gauss, normal_density
from supremum.processes import JumpDiffusion
from supremum.processes.jump_sizes import DoubleExponentialJumps, NormalJumps
from supremum.reference.collocation.elements import Mesh
from supremum.reference.collocation.resolution import unconfirmed

_NORMAL_RANGE, _EXPONENTIAL_RANGE = 9.0, 40.0  # each is exceeded with a probability of 1e-18
_EXTRA_POINTS = 8  # beyond the degree, for the density over such a range
_NARROWEST = 1e-9  # a standard deviation that stands for none


def _branches(process: JumpDiffusion) -> Iterator[tuple[Any, ...]]:
    """Yield each part of a jump, shift + scale X for X > 0, its weight, and X's distribution."""
    jumps, unit = process.jumps, process.exponent
    for side in -1, 1:
        if isinstance(jumps, NormalJumps):
            scale = side * max(jumps.jump_volatility / unit, _NARROWEST)
            yield 1.0, jumps.jump_mean / unit, scale, _NORMAL_RANGE, normal_density, ndtr
        elif isinstance(jumps, DoubleExponentialJumps):
            share = jumps.up_chance if side > 0 else 1 - jumps.up_chance
            scale = side / (unit * (jumps.up_rate if side > 0 else jumps.down_rate))
            yield share, 0.0, scale, _EXPONENTIAL_RANGE, np.exp, np.exp
        else:
            raise unconfirmed("the density of these jumps is unknown")


def jump_rates(process: JumpDiffusion, mesh: Mesh) -> Array:
    """Return the rate of jumping from each node to each other."""
    points, weights = gauss(np.array([0.0, 1.0]), mesh.degree + _EXTRA_POINTS)
    rates = -np.eye(mesh.size)
    for share, shift, scale, most, density, tail in _branches(process):  # both are functions of -X
        x = ((mesh.edges - mesh.nodes[:, None] - shift) / scale).clip(0, most)
        near, far = (0, -1) if scale > 0 else (-1, 0)
        rates[:, near] += share * (tail(0.0) - tail(-x[:, near]))
        rates[:, far] += share * tail(-x[:, far])
        for k, width in enumerate(mesh.widths):
            rows = np.flatnonzero(x[:, k] != x[:, k + 1])
            span = (x[rows, k + 1] - x[rows, k])[:, None]
            sizes = x[rows, k, None] + span * points
            within = (mesh.nodes[rows, None] + shift + scale * sizes - mesh.edges[k]) / width
            masses = share * np.abs(span) * weights * density(-sizes)
            rates[rows[:, None], mesh.index[k]] += (masses[:, None] @ mesh.unit.basis(within))[:, 0]
    return process.jumps.jump_rate * (rates - np.diag(rates.sum(axis=1)))
