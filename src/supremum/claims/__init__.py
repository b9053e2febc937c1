"""What the mathematics sees. Every contract restates itself as one of these few claims.

The engines know claims and models, and never a contract's name.
"""

from supremum.claims.kinds import Average, Claim, Close, Corridor, Extreme
from supremum.claims.on_path import OnPath, Path
from supremum.claims.payoffs import Digital, Payoff, Vanilla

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
