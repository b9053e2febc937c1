"""What passes between a claim and the two engines, neither of which it imports."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

from supremum._checks import Array
from supremum.claims.payoffs import Payoff
from supremum.montecarlo.stream import Stream
from supremum.processes import Process

Levels = tuple[float, float]  # the lower and the upper end of a corridor
Generator: TypeAlias = Any  # a `samplers.generators.base.PathGenerator`
Drawn: TypeAlias = Any  # the `Paths` that it gives


class Expectations(Protocol):
    """What the reference engine knows of one process and schedule. See `reference.engine`."""

    @property
    def process(self) -> Process:
        """The process."""

    def mean(self, payoff: Payoff) -> float:
        """Return E[payoff(S_T)]."""

    def mean_close(self) -> float:
        """Return E[S_T]."""

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""

    def average(self, claim: Any) -> float:
        """Return the mean payment of an `Average`."""


class Pathwise(NamedTuple):
    """A discounted payment as a function of paths, and how Sobol points serve it best."""

    # Of the stream, the paths, and its own variates: any exponential, then a row for each normal.
    read: Callable[[Stream, Drawn, Array | None], Array]
    takes_exponential: bool = False
    normals: int = 0
    influence: Array | float = 1.0  # of the step to each knot on the payment, in proportion
    tilted: int = 1  # how many of the walk's leading factors importance sampling always moves
    searched: int = 4  # and how many it moves to reach a rare payoff
    offset: float = 0.0  # a part of the price that is left out of the samples
    is_unimodal: bool = False
    name_on_walk: str = "walk"
