"""Means and covariances that can be merged block by block, in constant memory."""

from dataclasses import dataclass

import numpy as np

from supremum._checks import Array


@dataclass(frozen=True)
class Moments:
    """The count, means and centred sums of products of some variables."""

    n: int
    mean: Array
    products: Array

    @classmethod
    def of(cls, values: Array) -> "Moments":
        """Summarise one variable, or one per row."""
        values = np.atleast_2d(values)
        mean = values.sum(axis=1) / values.shape[1]
        centred = values - mean[:, None]
        return cls(values.shape[1], mean, np.einsum("in,jn->ij", centred, centred))

    def __add__(self, other: "Moments") -> "Moments":
        # The update of Chan, Golub and LeVeque (1979), which does not cancel.
        n, gap = self.n + other.n, other.mean - self.mean
        between = np.outer(gap, gap) * (self.n * other.n / n)
        return Moments(n, self.mean + gap * (other.n / n), self.products + other.products + between)

    @property
    def covariance(self) -> Array:
        """The sample covariance matrix."""
        return self.products / (self.n - 1)


def effective_size(weights: Array) -> float:
    """Return Kish's effective sample size: the squared sum of weights over their sum of squares."""
    squares = np.square(weights).sum()
    return float(weights.sum() ** 2 / squares) if squares else 0.0
