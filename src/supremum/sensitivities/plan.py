"""What a way of simulating Greeks provides."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.montecarlo.integrand import Integrand
from supremum.sensitivities.risk_factors import Axis, Scenario
from supremum.sensitivities.stencil import Stencil


def tiny(axis: Axis) -> Stencil:
    """Return the fewest points, for an integrand whose value on each path is smooth."""
    return Stencil.of(axis, 3e-4, 3) if axis.is_spot else Stencil.of(axis, 1e-6, 2)


class Differences(NamedTuple):
    """Scenarios, and the matrix that takes their values to each Greek, fine and then coarse."""

    rows: list[tuple[Stencil, int]]  # each Greek's stencil and order
    scenarios: list[Scenario]
    matrix: Array

    @classmethod
    def of(cls, stencils: Sequence[Stencil]) -> "Differences":
        """Gather the points that count, each once."""
        rows = [(s, order + 1) for s in stencils for order in range(len(s.axis.greeks))]
        columns: dict[tuple[Any, float], Array] = defaultdict(lambda: np.zeros((len(rows), 2)))
        for row, (stencil, order) in enumerate(rows):
            weights = np.column_stack([stencil.weights(order, coarse) for coarse in (False, True)])
            for by, pair in zip(stencil.moves, weights, strict=True):
                if pair.any():  # every axis passes through the same point at zero
                    columns[(stencil if by else stencils[0]).axis.at, by][row] = pair
        matrix = np.column_stack([column.ravel() for column in columns.values()])
        return cls(rows, [at(by) for at, by in columns], matrix)


class Plan(NamedTuple):
    """One run: an integrand with a row of values for each scenario, and what is added to each."""

    differences: Differences
    integrand: Integrand
    offsets: Array | float = 0.0
    share: float = 1.0  # of the paths that were asked for
    has_kinks: bool = False  # in a path's value, so that gamma comes from the few that cross one
    is_discontinuous: bool = False  # a path's value, so that every Greek comes from a few paths
