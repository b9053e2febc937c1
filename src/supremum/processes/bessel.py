r"""CIR and CEV as a Bessel process that reverts to zero.

.. math:: dR = ((\nu + 1/2) / R - \kappa R) dt + dW

R is the distance, in Lamperti's coordinate, from the end of its range. Measured from there, a
state keeps its digits however near zero it comes.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import exprel, gammaincc

from supremum.processes.base import Lamperti


class Radial(NamedTuple):
    """The process, and the state ``spot * (R / start)**(-1 / beta)``.

    Its own coordinate is ``side * R``, which rises with the state. If `start` is zero, the state is
    ``spot * R**(-1 / beta)``, so `spot` is then the state at R = 1.
    """

    start: float
    order: float  # nu
    pull: float  # kappa, the speed of reversion
    absorbs: bool  # at R = 0, which is otherwise reflecting or out of reach
    spot: float
    beta: float

    @property
    def side(self) -> int:
        """1 if R = 0 is the state zero, and -1 if it is infinity."""
        return 1 if self.beta < 0 else -1

    @property
    def unit(self) -> float:
        """The R at which the state is `spot`."""
        return self.start or 1.0

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        with np.errstate(divide="ignore"):
            return self.spot * (np.maximum(self.side * y, 0.0) / self.unit) ** (-1 / self.beta)

    def coordinate(self, s: Any) -> Any:
        """Return the coordinate at the state s."""
        with np.errstate(divide="ignore"):
            return self.side * self.unit * (np.maximum(s, 0.0) / self.spot) ** -self.beta

    def coordinates(self, corridor: tuple[float, float]) -> tuple[float, float]:
        """Return the coordinates of two levels; an infinite one stays so."""
        lower, upper = (s if math.isinf(s) else float(self.coordinate(s)) for s in corridor)
        return lower, upper

    def probability_of_end(self, horizon: float) -> float:
        """Return the probability that R reaches zero, with the order taken as negative.

        For a positive beta this is the share of its forward that the state's mean has lost.
        """
        clock = horizon * exprel(2 * self.pull * horizon)
        return float(gammaincc(abs(self.order), self.start**2 / (2 * clock)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Bessel(Lamperti):
    """A diffusion whose `radial` form has exact, noncentral chi-square transitions."""

    radial: Radial

    def typical_coordinate(self, time: float) -> float:
        """Return the start, or from zero about the root mean square of R, and no less noise."""
        if self.radial.start:
            return 0.0
        variance = time * exprel(-2 * max(self.radial.pull, 0.0) * time)
        return math.sqrt(max(2 * self.radial.order + 2, 1.0) * variance)
