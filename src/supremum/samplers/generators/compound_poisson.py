"""The jumps of a compound Poisson process: drawn plainly, or from four normal factors.

The factors let Sobol points and importance sampling reach the jumps. Each jump's size is the
quantile of a standard normal, its *score*. For a path with N jumps,

1. the first factor is the normal quantile of N;
2. the second is the sum of the scores, over the root of N;
3. the third is the normal quantile of their sum of squares about their mean, which is chi-square
   with N - 1 degrees of freedom;
4. the fourth moves the time of the middle jump, the k-th. As a share of the horizon, that time is
   X / (X + Y) for chi-squares with 2k and 2(N + 1 - k) degrees of freedom, and the factor is the
   difference of their scores, over the root of 2.

What the factors leave open is drawn plainly, so the jumps have their exact distribution. Moving the
factors gives more or fewer jumps, larger rises or falls, sizes that are alike or include an
outlier, and jumps that come early or late.

Limits: the factors are clipped at `FURTHEST`, and a path may expect at most `_MOST_JUMPS`.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri, pdtr, pdtrc

from supremum._checks import Array, NoMethodError
from supremum._jit import inline, kernel
from supremum.montecarlo.chi_square import FURTHEST, chi_square
from supremum.montecarlo.stream import Stream, normals, uniforms
from supremum.processes.jump_sizes import JumpSizes

FACTORS = 4
_MOST_JUMPS = 10**5  # expected, on one path


class Jumps(NamedTuple):
    """The jumps of many paths, each path's in order; and where each path's begin and end."""

    edges: Any
    times: Array
    sizes: Array

    @classmethod
    def draw(cls, stream: Stream, jumps: JumpSizes, horizon: float, n: int) -> "Jumps":
        """Draw the jumps of n paths."""
        more_than = _poisson_tails(jumps.jump_rate * horizon)[0]
        edges = np.append(0, np.cumsum(np.searchsorted(-more_than, -uniforms(stream, n))))
        times, quantiles = uniforms(stream, 2, edges[-1] + 1)[:, 1:]
        return cls(edges, _in_order(edges, times, horizon), jumps.sizes(quantiles))

    @classmethod
    def from_factors(
        cls, stream: Stream, jumps: JumpSizes, horizon: float, factors: Array
    ) -> "Jumps":
        """Draw the jumps given their factors, which have a column for each path."""
        number, total, dispersion, lateness = factors.clip(-FURTHEST, FURTHEST)
        counts: Any = np.searchsorted(_poisson_tails(jumps.jump_rate * horizon)[1], number)
        edges, squares = np.append(0, np.cumsum(counts)), chi_square(counts - 1, dispersion)
        scores = _with_moments(edges, normals(stream, edges[-1] + 1)[1:], total, squares)
        k, common = (counts + 1) // 2, normals(stream, counts.size)
        before = chi_square(2 * np.maximum(k, 1), (common + lateness) / math.sqrt(2))
        after = chi_square(2 * (counts + 1 - k), (common - lateness) / math.sqrt(2))
        middle = horizon * (before / (before + after))
        times = _around_middle(edges, uniforms(stream, edges[-1] + 1)[1:], middle, horizon)
        return cls(edges, times, jumps.sizes_at_scores(scores))


def same_counts(factor: Array, mean: float, other_mean: float) -> tuple[Array, Array]:
    """Return a first factor that gives the same counts under another mean, and a likelihood ratio.

    A change of the horizon then changes the paths' weights, and not how many jumps each has.
    """
    counts = np.searchsorted(_poisson_tails(mean)[1], factor.clip(-FURTHEST, FURTHEST))
    ratio = np.exp(counts * math.log(other_mean / mean) + mean - other_mean)
    return _poisson_tails(other_mean)[1].take(counts, mode="clip"), ratio


@lru_cache(maxsize=32)
def _poisson_tails(mean: float) -> tuple[Array, Array]:
    """Return P(N > k) for k = 0, 1, .., and the standard normals with those upper tails."""
    if mean > _MOST_JUMPS:
        raise NoMethodError(
            f"jump_rate gives a path {mean:,.0f} jumps; the limit is {_MOST_JUMPS:,}"
        )
    k = np.arange(mean + FURTHEST * math.sqrt(mean) + FURTHEST**2 / 2)
    more_than = pdtrc(k, mean)
    return more_than, np.where(more_than < 0.5, -ndtri(more_than), ndtri(pdtr(k, mean)))


@kernel
def _with_moments(edges: Any, scores: Array, total: Array, squares: Array) -> Array:
    """Shift and scale each path's normals in place, to the given sum and sum of squares."""
    for i in range(total.size):
        first, last, mean, drawn = edges[i], edges[i + 1], 0.0, 1e-300
        for j in range(first, last):
            mean += scores[j] / (last - first)
        for j in range(first, last):
            drawn += (scores[j] - mean) ** 2
        centre, scale = total[i] / math.sqrt(last - first), math.sqrt(squares[i] / drawn)
        for j in range(first, last):
            scores[j] = centre + scale * (scores[j] - mean)
    return scores


@inline
def _sort_between(u: Array, first: int, last: int, start: float, end: float) -> None:
    """Turn u[first:last] into sorted times in place: each is the earliest of those that remain."""
    left = end - start
    for j in range(first, last):
        left *= u[j] ** (1.0 / (last - j))
        u[j] = end - left


@kernel
def _in_order(edges: Any, u: Array, horizon: float) -> Array:
    times = u.copy()
    for i in range(edges.size - 1):
        _sort_between(times, edges[i], edges[i + 1], 0.0, horizon)
    return times


@kernel
def _around_middle(edges: Any, times: Array, middle: Array, horizon: float) -> Array:
    """Turn uniforms into sorted times in place, given the time of each path's middle jump."""
    for i in range(middle.size):
        if edges[i + 1] > edges[i]:
            k = (edges[i] + edges[i + 1] - 1) // 2
            _sort_between(times, edges[i], k, 0.0, middle[i])
            times[k] = middle[i]
            _sort_between(times, k + 1, edges[i + 1], middle[i], horizon)
    return times
