r"""The one rule for when a Monte Carlo error bar is in doubt.

A sample's own variance knows nothing of the paths that were not drawn. An event of probability
:math:`k / n` is absent from n samples with probability :math:`e^{-k}`, and if it changes the payoff
by V, the mean is then out by :math:`k V / n`. So a standard error is never given as less than a
few paths' worth of what may be missing, and it is *in doubt* if

- it comes from too few samples, or too few independent replicates;
- too few samples differ from the rest, or none does;
- a branch of the payoff that few paths tested could outweigh it;
- the pilot found a region that pays, and the run did not reach it;
- the path weights have degenerated; or
- the method has a bias that could outweigh it.
"""

import math
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.sobol import FEWEST_REPLICATES

FEWEST_SAMPLES = 100  # with fewer, even an ordinary payoff is too skewed for an interval
_FEWEST_VARYING = 30  # samples, in effect; with fewer the mean is far from normal
RARE_PATHS = 2.0  # paths' worth of a typical value that a rare branch may hide
_RULE_OF_THREE = 3.0  # an event that n samples lack has a probability under 3 / n, at 95%
_PILOT_MARGIN = 4.0  # in the same region, a pilot's largest value may be this many times a run's
_SMALLEST_SHARE = 0.01  # of the sample size, for the effective sample size of the weights
_MOST_STANDARD_ERRORS = 6.0  # between the mean weight and one
_LANES = 128


class Outliers(NamedTuple):
    """Pilot points whose weighted values stand far above the rest."""

    values: Array = np.empty(0)
    masses: Array = np.empty(0)  # each one's part of the mean
    is_starved: np.ndarray = np.empty(0, bool)  # whether it lies where a run draws few points

    @property
    def starved_mass(self) -> float:
        """What the starved points add to the mean."""
        return float(self.masses[self.is_starved].sum())

    @property
    def starved_square(self) -> float:
        """What they add to the mean square of the values."""
        with np.errstate(over="ignore", invalid="ignore"):
            return float(np.nansum((self.values * self.masses)[self.is_starved]))

    def unreached(self, largest: float) -> float:
        """Return the mass that a run has missed, given the largest value that it saw."""
        margin = np.where(self.is_starved, 1, _PILOT_MARGIN)
        return float(self.masses[self.values > largest * margin].sum())


class Risks(NamedTuple):
    """What an estimator's samples may fail to show."""

    has_rare_branches: bool = False  # on which the value changes by about its own size
    stake: float = 0.0  # the most that the payoff changes on a branch which is not sought out
    outliers: Outliers = Outliers()
    bias: float = 0.0  # a bound on that of a truncation, as a share of a typical value
    is_tilted: bool = False  # whether the mean of the path weights may differ from one


class Evidence(NamedTuple):
    """Sums over samples, which blocks add up. A deviation is from a typical sample of its block."""

    n: int
    deviations: float  # absolute
    squared_deviations: float
    squares: float
    weights: float
    squared_weights: float
    largest: float

    @classmethod
    def of(cls, values: Array, weight: Array | None) -> "Evidence":
        """Summarise a block of values, and the path weights in them."""
        *sums, largest = _sums(values)
        weights = (0.0, 0.0) if weight is None else (weight.sum(), np.einsum("i,i", weight, weight))
        return cls(values.size, *sums, *map(float, weights), largest)  # type: ignore[call-arg]

    def merged(self, other: "Evidence") -> "Evidence":
        """Return the evidence of both blocks."""
        sums = (x + y for x, y in zip(self[:-1], other[:-1], strict=True))
        return Evidence._make([*sums, max(self.largest, other.largest)])

    @property
    def varying(self) -> float:
        """How many samples, in effect, differ from the rest: k, if k differ by equal amounts."""
        if not self.squared_deviations:
            return 0.0
        return self.deviations / self.squared_deviations * self.deviations

    @property
    def typical(self) -> float:
        """The root mean square of the values."""
        return math.sqrt(self.squares / self.n)

    @property
    def effective_n(self) -> float | None:
        """Kish's effective sample size of the path weights, if there are any."""
        return self.weights**2 / self.squared_weights if self.squared_weights else None


class Assessment(NamedTuple):
    """A standard error that allows for what may be missing, and the reasons to doubt it."""

    std_error: float
    doubts: list[str]
    needs_samples: bool  # whether more of them may remove a doubt


def assess(evidence: Evidence, replicates: int, noise: float, risks: Risks) -> Assessment:
    """Judge a run whose replicates gave the standard error `noise`."""
    n, doubts = evidence.n, []
    is_sparse = evidence.varying < min(_FEWEST_VARYING, n / 10)
    if risks.has_rare_branches or is_sparse:
        noise = max(noise, RARE_PATHS * evidence.typical / n)
    untested = _RULE_OF_THREE * risks.stake / n
    unreached = risks.outliers.unreached(evidence.largest)
    if replicates < FEWEST_REPLICATES:
        doubts.append(f"it comes from {replicates} replicates, and needs {FEWEST_REPLICATES}")
    elif n < FEWEST_SAMPLES:
        doubts.append(f"it comes from {n} samples, and needs {FEWEST_SAMPLES}")
    if is_sparse:
        few = f"in effect only {evidence.varying:.0f}" if evidence.varying else "none"
        doubts.append(
            f"{few} of {n:,} samples differ from the rest, so the outcomes that matter are rare "
            "or heavy-tailed"
        )
    elif untested > noise:
        doubts.append(
            f"a barrier, a strike or a jump can change the payoff by {risks.stake:.3g}, and too "
            f"few of {n:,} samples tested that"
        )
    if unreached > _RULE_OF_THREE * noise:  # any tail holds a path's worth beyond its largest
        doubts.append(f"no sample reached a rare region that is worth about {unreached:.2g}")
    std_error, needs_samples = max(noise, untested, unreached), bool(doubts)
    doubts += method_doubts(evidence, risks, std_error)
    return Assessment(std_error, doubts, needs_samples)


def method_doubts(evidence: Evidence, risks: Risks, std_error: float) -> list[str]:
    """Return the doubts that lie in the method, so that more samples do not remove them."""
    if risks.bias * evidence.typical > std_error:
        return ["paths pass the truncation often enough to bias the result; raise `truncation`"]
    if (effective := evidence.effective_n) is None:
        return []
    # Weights can also fail by all being small, when the paths that matter were never drawn.
    n, mean = evidence.n, evidence.weights / evidence.n
    noise = math.sqrt(max(evidence.squared_weights / n - mean * mean, 0.0) / n)
    is_far_from_one = n >= FEWEST_SAMPLES and abs(mean - 1) > _MOST_STANDARD_ERRORS * noise + 1e-3
    if effective >= _SMALLEST_SHARE * n and (risks.is_tilted or not is_far_from_one):
        return []
    return [
        f"the weights have degenerated: the effective sample size is {effective:,.0f} of {n:,} "
        f"and their mean is {mean:.3g}"
    ]


@kernel
def _sums(values: Array) -> tuple[float, float, float, float]:
    # The median of a few samples is one of the crowd, if nearly all are equal.
    first, centre = values[:15], values[0]
    for candidate in first:
        below = above = 0
        for other in first:
            below, above = below + (other < candidate), above + (other > candidate)
        centre = candidate if 2 * max(below, above) <= first.size else centre
    lanes = np.zeros((4, _LANES))  # separate running sums, so that the loop vectorises
    deviations, squared_deviations, squares, largest = lanes[0], lanes[1], lanes[2], lanes[3]
    for start in range(0, values.size, _LANES):
        part = values[start : start + _LANES]
        for i in range(part.size):
            deviations[i] += abs(part[i] - centre)
            squared_deviations[i] += (part[i] - centre) ** 2
            squares[i] += part[i] ** 2
            largest[i] = max(largest[i], abs(part[i]))
    return deviations.sum(), squared_deviations.sum(), squares.sum(), largest.max()
