"""Builds a walk's shocks from a few leading factors, where well-spread points do most good."""

from dataclasses import dataclass

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.stream import LANES, Stream, normals


@dataclass(frozen=True, eq=False)
class Factors:
    """Orthonormal directions among the shocks of a walk: a column for each factor."""

    directions: Array

    @classmethod
    def of(cls, knots: Array, most: int, influence: Array | float = 1.0) -> "Factors":
        """Return up to `most` factors for a walk to these knots.

        The first moves the sum of the walk's increments weighted by `influence`: by default, its
        terminal value. The rest follow Brownian motion's principal components, which are cosines.
        """
        if knots.size == 1:
            return cls(np.ones((1, 1)))
        dt = np.diff(knots, prepend=0.0)
        waves = np.cos(
            np.pi * np.outer((knots - dt / 2) / knots[-1], np.arange(min(most, dt.size)))
        )
        waves[:, 0] = influence
        directions, triangle = np.linalg.qr(waves * np.sqrt(dt)[:, None])
        return cls(np.ascontiguousarray(directions * np.where(triangle.diagonal() < 0, -1, 1)))

    @property
    def size(self) -> int:
        """The number of factors."""
        return self.directions.shape[1]

    def shocks(self, stream: Stream, factors: Array) -> Array:
        """Return independent standard normals whose factors are the given rows, which are spoilt.

        With the terminal value as the only factor, this fills in a Brownian bridge.
        """
        steps, n = len(self.directions), factors.shape[1]
        if steps == 1:
            return factors
        if steps == self.size:
            shocks = np.zeros((steps, n))
        else:
            shocks = normals(stream, steps, n)
            _add_product(factors, np.ascontiguousarray(-self.directions.T), shocks)
        _add_product(shocks, self.directions, factors)
        return shocks


@kernel
def _add_product(out: Array, matrix: Array, rows: Array) -> None:
    """Add matrix @ rows to out. BLAS would start threads of its own inside the driver's."""
    fours = len(rows) - len(rows) % 4
    for start in range(0, out.shape[1], LANES):
        stop = start + LANES
        for k in range(len(out)):
            target = out[k, start:stop]
            for j in range(0, fours, 4):  # four rows a pass, to load and store the target less
                a, b, c, d = matrix[k, j], matrix[k, j + 1], matrix[k, j + 2], matrix[k, j + 3]
                w, x = rows[j, start:stop], rows[j + 1, start:stop]
                y, z = rows[j + 2, start:stop], rows[j + 3, start:stop]
                for i in range(target.size):
                    target[i] += a * w[i] + b * x[i] + c * y[i] + d * z[i]
            for j in range(fours, len(rows)):
                a, w = matrix[k, j], rows[j, start:stop]
                for i in range(target.size):
                    target[i] += a * w[i]
