"""What a method for the first passage time gives to `supremum.distributions`."""

from typing import Protocol

from supremum._checks import Array


class PassageDistribution(Protocol):
    """The time at which a process first leaves a corridor from inside it, which may be never.

    A side is -1 for the lower level, 1 for the upper, and 0 for either. Times are flat arrays,
    positive and finite. A value that the method cannot confirm raises `NoMethodError`.
    """

    @property
    def atoms(self) -> tuple[float, ...]:
        """The times that may have a probability of their own, as when a level steps inward."""

    def cdf(self, t: Array, side: int) -> Array:
        """Return the probability of leaving on that side at or before each time."""

    def sf(self, t: Array) -> Array:
        """Return the probability of not having left, with its relative accuracy late in time."""

    def pdf(self, t: Array, side: int) -> Array:
        """Return the density of leaving on that side, atoms apart, to a share of its peak."""

    def logpdf(self, t: Array, side: int) -> Array:
        """Return the log of the density of leaving on that side, atoms apart."""

    def probability(self, side: int) -> float:
        """Return the probability of ever leaving on that side."""

    def moment(self, order: int) -> float:
        """Return the first or the second moment, which is infinite if the path may never leave."""
