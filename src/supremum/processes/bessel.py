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

    Its own coordinate is ``side * R``, which rises with the state.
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

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        with np.errstate(divide="ignore"):
            return self.spot * (np.maximum(self.side * y, 0.0) / self.start) ** (-1 / self.beta)

    def coordinate(self, s: Any) -> Any:
        """Return the coordinate at the state s."""
        with np.errstate(divide="ignore"):
            return self.side * self.start * (np.maximum(s, 0.0) / self.spot) ** -self.beta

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
