"""What the mathematics sees. Every contract restates itself as one of these few claims.

The engines know claims and processes, and never a contract's name.
"""

from supremum.claims.average import Average
from supremum.claims.barrier import Corridor
from supremum.claims.base import Claim
from supremum.claims.extremum import Extreme
from supremum.claims.on_path import OnPath, Path
from supremum.claims.payoffs import Digital, Payoff, Vanilla
from supremum.claims.terminal import Close

__all__ = [
    "Average",
    "Claim",
    "Close",
    "Corridor",
    "Digital",
    "Extreme",
    "OnPath",
    "Path",
    "Payoff",
    "Vanilla",
]
