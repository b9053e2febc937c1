"""A payoff as a function of a few normal factors, and its values at importance-sampled points."""

from collections.abc import Callable
from typing import NamedTuple

from supremum._checks import Array
from supremum.montecarlo.average import Sample
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.importance import Mixture
from supremum.montecarlo.sobol import MOST_DIMENSIONS, scrambled
from supremum.montecarlo.stream import Stream, uniforms

_JITTER = 0.1  # moves the strata between replicates, so that a jump falls anywhere within one

Evaluation = Callable[[Stream, Array, Array | None], Sample]


class Walk(NamedTuple):
    """An integrand in two stages: from its factors to a shock for each knot, and on from those."""

    knots: Array
    factors: Factors
    evaluate: Evaluation  # overwrites the shocks


class Integrand(NamedTuple):
    """A function of standard normal factors, as rows, and optionally of one unit exponential."""

    name: str
    evaluate: Evaluation
    factors: int
    block: int
    takes_exponential: bool = False
    tilted: int = 1  # how many leading factors importance sampling always moves
    searched: int = 4  # and how many it moves to reach a rare payoff
    jump_factors: range = range(0)  # which the pilot also searches alone
    offset: float = 0.0
    stake: float = 0.0  # if it has no factors: what an outcome that no path shows could add
    first_round: int | None = None  # likewise: the size of the first round, if a short one will do
    walk: Walk | None = None
    is_smooth: bool = False  # so that a few points show all its noise
    suits_grid: bool = False  # it has one factor, is continuous, and pays near its centre
    is_unimodal: bool = False  # it pays in one region, and has no rare branch beside it

    def points(
        self, stream: Stream, n: int, replicate: int, mixture: Mixture
    ) -> tuple[Array, Array | None, Array]:
        """Return the factors, the exponential and the likelihood ratio at n Sobol points."""
        extra = self.takes_exponential
        if self.factors + extra > MOST_DIMENSIONS:
            raise ValueError(
                f"estimator {self.name!r} has {self.factors} factors, and Sobol points serve at "
                f"most {MOST_DIMENSIONS - extra}; draw the rest from `stream`"
            )
        points = scrambled(stream, self.factors + extra, n, replicate, last_is_second=extra)
        shifts = _JITTER * (uniforms(stream, n // replicate) - 0.5)
        likelihood = mixture.transform(points, shifts, extra)
        return points[: self.factors], points[-1] if extra else None, likelihood
