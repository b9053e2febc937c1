"""Averages an estimator, to a sample count or to a tolerance, in constant memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from supremum._checks import AccuracyWarning, Array, count, positive, require_finite, warn
from supremum.montecarlo.diagnostics import Assessment, Evidence, Risks, assess
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.moments import Moments
from supremum.montecarlo.stream import Stream

DEFAULT_REL_TOL = 1e-3
DEFAULT_CAP = 2**24
MOST_SAMPLES = 10**12
FIRST_ROUND, SHORT_FIRST_ROUND = 2**13, 2**11


class Sample(NamedTuple):
    """A block of unbiased values, with what else the average needs to know of them.

    For `totals` there may be a row of values for each of several quantities.
    """

    values: Array
    weight: Array | None = None  # path weights already applied, kept to check their health
    second: Array | None = None  # a control with mean zero, or else a ratio's denominator


@dataclass(frozen=True)
class Estimator:
    """A named way to draw values whose mean, plus `offset`, is the quantity sought.

    `draw(stream, size, replicate)` returns `size` values. Each run of `replicate` values is
    independent of the others; within a run they may be stratified. `replicate(n)` sets its length.
    """

    name: str
    draw: Callable[[Stream, int, int], Sample]
    block: int
    replicate: Callable[[int], int] = lambda n: 1
    offset: float = 0.0
    is_ratio: bool = False
    first_round: int = FIRST_ROUND  # of a run to a tolerance
    combine: Array | None = None  # takes differences of the rows of values, a replicate at a time
    risks: Risks = Risks()  # noqa: RUF009  (it is immutable)


@dataclass(frozen=True)
class Goal:
    """A sample count, or a tolerance on the half-width of the 95% interval with a cap."""

    n: int | None
    abs_tol: float = 0.0
    rel_tol: float = 0.0
    cap: int = DEFAULT_CAP

    @classmethod
    def of(cls, n: int | None, abs_tol: float | None, rel_tol: float | None, max_n: int) -> "Goal":
        """Check the arguments."""
        cap = count("max_n", max_n, 2, MOST_SAMPLES)
        if n is not None:
            if abs_tol is not None or rel_tol is not None:
                raise ValueError("give either n or a tolerance (abs_tol, rel_tol), not both")
            return cls(count("n", n, 2, MOST_SAMPLES))
        if abs_tol is None and rel_tol is None:
            rel_tol = DEFAULT_REL_TOL
        absolute = 0.0 if abs_tol is None else positive("abs_tol", abs_tol)
        return cls(None, absolute, 0.0 if rel_tol is None else positive("rel_tol", rel_tol), cap)

    def next_round(self, n: int, excess: float, most: float = 32) -> int:
        """Return the size of the round after one whose error was so many times too large."""
        return min(int(n * min(max(1.3 * excess * excess, 2), most)), self.cap)


class Totals(NamedTuple):
    """What a run keeps of its samples."""

    moments: Moments  # of the replicates' means
    rows: list[Evidence]  # of the samples in the rows that are judged

    @property
    def evidence(self) -> Evidence:
        """That of the first row."""
        return self.rows[0]

    @property
    def n(self) -> int:
        """The number of samples."""
        return self.evidence.n

    def assess(self, noise: float, risks: Risks) -> Assessment:
        """Judge the run, given the standard error of its first row."""
        return assess(self.evidence, self.moments.n, noise, risks)


def average(estimator: Estimator, goal: Goal, driver: Driver) -> Estimate:
    """Run an estimator until the goal is met.

    Toward a tolerance each round starts afresh, larger than the last: stratified points gain from
    being drawn together, and the final round is not biased by the rounds that sized it.
    """
    n = goal.n or min(estimator.first_round, goal.cap)
    while True:
        run = totals(estimator, n, driver)
        value, noise = _value_and_noise(estimator, run)
        error, doubts, needs_samples = run.assess(noise, estimator.risks)
        error = max(error, 1e-13 * abs(value))  # no finer than rounding
        estimate = Estimate(
            value, error, run.n, estimator.name, run.moments.n - 1, run.evidence.effective_n
        )
        if goal.n is not None:
            break
        reached = estimate.confidence_interval()[1] - value
        wanted = max(goal.abs_tol, goal.rel_tol * abs(value))
        if reached <= wanted and not needs_samples:
            estimate = replace(estimate, capped=bool(doubts))
            break
        if n >= goal.cap:
            estimate = replace(estimate, capped=True)
            message = f"stopped at the cap of {n:,} samples, with a 95% half-width of {reached:.2g}"
            warn(message, AccuracyWarning)
            break
        if needs_samples or not wanted:
            n = goal.next_round(n, math.inf)
        else:  # stratified points gain faster than the root of n, so they are sized in stages
            n = goal.next_round(n, reached / wanted, 32 if run.moments.n < run.n else 1024)
    warn_of(doubts)
    return estimate


def warn_of(doubts: list[str], what: str = "the error bar") -> None:
    """Warn that an error bar is in doubt, if there is any reason to."""
    if doubts:
        warn(f"{what} is in doubt: {'; and '.join(doubts)}", AccuracyWarning)


def totals(estimator: Estimator, n: int, driver: Driver, judged: int = 1) -> Totals:
    """Draw at least n samples, in whole replicates. Keep evidence of the first `judged` rows."""
    replicate = estimator.replicate(n)
    n = max(2, math.ceil(n / replicate)) * replicate

    def summarise(stream: Stream, rows: slice) -> tuple[Moments, list[Evidence]]:
        with np.errstate(over="ignore", invalid="ignore"):
            values, weight, second = estimator.draw(stream, rows.stop - rows.start, replicate)
            table = np.atleast_2d(values) if second is None else np.array([values, second])
            evidence = [Evidence.of(x, weight) for x in np.ascontiguousarray(table[:judged], float)]
            if replicate > 1:
                table = table.reshape(len(table), -1, replicate).sum(axis=2) / replicate
            if estimator.combine is not None:
                table = np.einsum("ij,jn->in", estimator.combine, table - table[0])
            moments = Moments.of(table)
        require_finite(float(sum(map(sum, evidence)) + moments.products.sum()))
        return moments, evidence

    blocks = driver.map(summarise, n, max(1, estimator.block // replicate) * replicate)
    moments, evidence = next(blocks)
    for more, added in blocks:
        moments, evidence = moments + more, list(map(Evidence.merged, evidence, added))
    return Totals(moments, evidence)


def _value_and_noise(estimator: Estimator, run: Totals) -> tuple[float, float]:
    moments = run.moments
    mean, covariance = moments.mean[0], moments.covariance
    variance = covariance[0, 0]
    if estimator.is_ratio and moments.mean[1]:
        mean /= moments.mean[1]
        gradient = np.array([1, -mean]) / moments.mean[1]
        variance = max(gradient @ covariance @ gradient, 0)
    elif len(covariance) > 1 and covariance[1, 1] > 0:  # McLeish's (5.6) and (5.7)
        slope = covariance[0, 1] / covariance[1, 1]
        mean, variance = mean - slope * moments.mean[1], max(variance - slope * covariance[0, 1], 0)
    return float(mean + estimator.offset), math.sqrt(variance / moments.n)
