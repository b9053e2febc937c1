r"""The points of several pilot runs, pooled as by Cornuet, Marin, Mira and Robert (2012).

If run j drew :math:`n_j` points from :math:`q_j`, a point where the payoff is f has the *mass*

.. math:: m = |f| \, p \Big/ \sum_j n_j q_j,

which is its part of :math:`E|f|`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.montecarlo.importance import LEAST_MEAN, Component, Mixture
from supremum.montecarlo.moments import effective_size

NORMAL_SCALE = 0.65  # the logistic scale that suits a standard normal


class Points(NamedTuple):
    """Points that pay."""

    z: Array  # a row for each factor that is searched
    exponential: Array | None
    log_payoff: Array
    log_density: Array  # of all the runs together, over p

    @property
    def log_mass(self) -> Array:
        """The log of each point's mass."""
        return self.log_payoff - self.log_density

    def subset(self, kept: np.ndarray) -> "Points":
        """Return some of the points."""
        fields: list[Any] = [x if x is None else x.compress(kept, axis=-1) for x in self]
        return Points(*fields)

    def joined(self, other: "Points") -> "Points":
        """Return both sets of points."""
        pairs = zip(self, other, strict=True)
        fields: list[Any] = [x if x is None else np.concatenate([x, y], -1) for x, y in pairs]
        return Points(*fields)

    def second_moment(self, mixture: Mixture) -> float:
        """Return the log of the mean square of the weighted values, under a mixture."""
        log_values = self.log_payoff - mixture.log_ratio(self.z, self.exponential)
        return log_sum(self.log_mass + log_values)

    def fitted(self, factors: int, wider: float = 1.0) -> Component:
        """Return the component with the moments of the mass, but no narrower than a normal."""
        if not self.log_payoff.size:
            return Component.at_origin(factors, NORMAL_SCALE)
        z, mass = self.z[:factors], np.exp(self.log_mass - self.log_mass.max())
        mass /= mass.sum()
        centre = (z * mass).sum(axis=1)
        deviation = np.sqrt((np.square(z - centre[:, None]) * mass).sum(axis=1))
        mean = 0.0 if self.exponential is None else float((self.exponential * mass).sum())
        return Component(
            centre, wider * NORMAL_SCALE * np.maximum(deviation, 1), max(mean, LEAST_MEAN)
        )

    def with_runs(self, runs: list[tuple[Mixture, int]]) -> "Points":
        """Return the points with the density of these runs added to their own."""
        density = self.log_density
        for mixture, n in runs:
            own = math.log(n) + mixture.log_ratio(self.z, self.exponential)
            density = np.maximum(density, own) + np.log1p(np.exp(-np.abs(density - own)))
        return self._replace(log_density=density)

    @property
    def effective_number(self) -> float:
        """Kish's effective sample size of the masses."""
        return effective_size(np.exp(self.log_mass - self.log_mass.max(initial=-math.inf)))


def log_sum(logs: Array) -> float:
    """Return the log of the sum of exponentials. SciPy's takes several times as long."""
    largest = logs.max()
    return float(largest + np.log(np.exp(logs - largest).sum()))
