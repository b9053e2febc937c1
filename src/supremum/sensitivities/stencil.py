"""Finite differences on the points that an axis allows, and a bound on their bias."""

import math
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.sensitivities.risk_factors import Axis

_ROUGHNESS = 5.0  # the price's higher derivatives, per unit, against the size of the Greek
_FLOOR, _ROUNDING = 1e-6, 1e-15


class Stencil(NamedTuple):
    """Whole steps along an axis, the nearest first."""

    axis: Axis
    step: float
    offsets: tuple[int, ...]

    @classmethod
    def of(cls, axis: Axis, share: float, points: int) -> "Stencil":
        """Take steps of a share of the unit. One that cannot be central takes one more point."""
        step = share * axis.unit
        while True:
            nearest = sorted(range(-points, points + 1), key=abs)
            allowed = [k for k in nearest if k == 0 or axis.allows(k * step)]
            count = points + (points > 2 and sum(allowed[:points]) != 0)
            if len(allowed) >= count:
                return cls(axis, step, tuple(allowed[:count]))
            step /= 2

    @property
    def moves(self) -> list[float]:
        """How far each point lies along the axis."""
        return [k * self.step for k in self.offsets]

    def weights(self, order: int, coarse: bool = False) -> Array:
        """Return what each point's price is multiplied by. If coarse, leave out the outer two."""
        count = len(self.offsets) - 2 * (coarse and len(self.offsets) > 4)
        powers = np.vander(np.array(self.offsets[:count], float), increasing=True).T
        found = np.linalg.solve(powers, math.factorial(order) * np.eye(count)[order])
        found[np.abs(found) < 1e-9] = 0.0
        return np.append(found, np.zeros(len(self.offsets) - count)) / self.step**order

    def bias(self, order: int, fine: float, coarse: float, price: float) -> float:
        """Return about the most by which the steps can put a Greek out.

        The first term that Taylor's series leaves is judged twice: by an ordinary price's
        roughness, and from the term before it, which is the gap between the two differences.
        """
        size, share = self.axis.size(order, fine, price), self.step / self.axis.unit
        weights, offsets = self.weights(order) * self.step**order, np.array(self.offsets, float)
        ordinary = sum(
            abs(weights @ offsets**k) / math.factorial(k) * share ** (k - order)
            for k in (offsets.size, offsets.size + 1)
        )
        measured = 3 * (fine - coarse) ** 2 / size if size else 0.0
        rounding = _ROUNDING * abs(price) / self.step**order
        return float((_FLOOR + _ROUGHNESS * ordinary) * size + measured + rounding)
