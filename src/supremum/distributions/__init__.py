"""Distributions of extremes and passage times, with the methods of SciPy's frozen distributions."""

from supremum.distributions.base import Distribution
from supremum.distributions.drawdown import MaxDrawdown
from supremum.distributions.extremes import Maximum, Minimum, Range
from supremum.distributions.passage import PassageTime

__all__ = ["Distribution", "MaxDrawdown", "Maximum", "Minimum", "PassageTime", "Range"]
