"""What an estimator tells the registry about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from types import UnionType
from typing import Any

from supremum.claims import Claim
from supremum.montecarlo.integrand import Integrand
from supremum.processes import Process

Test = Callable[[Any, Any], bool]  # of a claim and a process


def always(claim: Claim, process: Process) -> bool:
    """Accept every claim and model."""
    return True


def never(claim: Claim, process: Process) -> bool:
    """Accept none."""
    return False


@dataclass(frozen=True)
class Method:
    """A way to write a price as the mean of a function of normal variates.

    Attributes
    ----------
    names : tuple of str
        The names that its integrands can have. One with normal factors is reported, and asked
        for, with ``+sobol`` after its name.
    claims : type
        The kinds of claim that it takes, joined by ``|``.
    processes : type
        Likewise the kinds of process. The functions below are given no other kind of either.
    build : callable
        Takes a claim and a process, and returns the `Integrand`: the discounted payoff.
    valid : callable
        Whether it is unbiased for this claim and model. That is mathematics, and is all that
        ``method=`` needs.
    preferred : callable
        Whether, if valid, it should be the default. That is a matter of measured speed.
    fewest_samples : int
        It is not the default for a shorter run.
    """

    names: tuple[str, ...]
    claims: type | UnionType
    processes: type | UnionType
    build: Callable[[Any, Any], Integrand]
    valid: Test = always
    preferred: Test = always
    fewest_samples: int = 0

    def is_valid(self, claim: Claim, process: Process) -> bool:
        """Return whether it can price this claim."""
        is_taken = isinstance(claim, self.claims) and isinstance(process, self.processes)
        return is_taken and self.valid(claim, process)

    def is_preferred(self, claim: Claim, process: Process, samples: float) -> bool:
        """Return whether it can price this claim, and suits a run of so many samples."""
        is_long = samples >= self.fewest_samples
        return is_long and self.is_valid(claim, process) and self.preferred(claim, process)
