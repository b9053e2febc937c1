"""What a term sheet says: one family to a file. Each restates itself as a claim."""

from supremum.contracts.asian import Asian, AverageStrike
from supremum.contracts.barrier import Barrier, DoubleBarrier, Knock
from supremum.contracts.base import Contract
from supremum.contracts.european import European
from supremum.contracts.lookback import FixedLookback, FloatingLookback, Lookback
from supremum.contracts.path_payoff import PathPayoff
from supremum.contracts.touch import NoTouch, OneTouch
from supremum.terms import BARRIER_TYPES, DOUBLE_BARRIER_TYPES

__all__ = [
    "BARRIER_TYPES",
    "DOUBLE_BARRIER_TYPES",
    "Asian",
    "AverageStrike",
    "Barrier",
    "Contract",
    "DoubleBarrier",
    "European",
    "FixedLookback",
    "FloatingLookback",
    "Knock",
    "Lookback",
    "NoTouch",
    "OneTouch",
    "PathPayoff",
]
