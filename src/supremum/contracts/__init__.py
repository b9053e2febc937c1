"""What a term sheet says: one family to a file. Each restates itself as a claim."""

from supremum.contracts.asian import Asian
from supremum.contracts.barrier import Barrier, DoubleBarrier, Knock
from supremum.contracts.base import Contract
from supremum.contracts.european import European
from supremum.contracts.lookback import FixedLookback, FloatingLookback, Lookback
from supremum.terms import BARRIER_TYPES, DOUBLE_BARRIER_TYPES

__all__ = [
    "BARRIER_TYPES",
    "DOUBLE_BARRIER_TYPES",
    "Asian",
    "Barrier",
    "Contract",
    "DoubleBarrier",
    "European",
    "FixedLookback",
    "FloatingLookback",
    "Knock",
    "Lookback",
]
