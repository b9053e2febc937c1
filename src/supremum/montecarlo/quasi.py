"""Turns a function of a few normal factors into an estimator on Sobol points, tilted to suit.

The leading factors are drawn from logistic laws, which a pilot run centres where the payoff is.
That finds rare payoffs and heavy tails. And as a logistic tail is heavier than a normal one, the
weighted payoff fades out at the faces of the unit cube, so no single point dominates a replicate.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.montecarlo.average import FIRST_ROUND, SHORT_FIRST_ROUND, Estimator, Sample
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.elementary import exp, log, normal_quantile
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.sobol import net_size, scrambled
from supremum.montecarlo.stream import Stream, normals, uniforms

_PILOT = 1024
_RARE, _MOST_TILTED, _REFINEMENTS = 1 / 16, 4, 3
_SEARCH_SCALES = (1.0, 2.0, 4.0)  # of the pilot's logistic laws; the last reaches 25 deviations out
_SCALE = 0.65  # a deviation. Never narrower, or a second, smaller source of payoff goes unseen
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
    tilted: int = 1  # how many leading factors the change of measure moves
    offset: float = 0.0
    walk: Walk | None = None
    is_smooth: bool = False  # so that a few points show all its noise
    is_tame: bool = False  # of one factor, continuous, and paying near its centre


def pseudo_random(integrand: Integrand, name: str) -> Estimator:
    """Return plain Monte Carlo on the integrand."""

    def draw(stream: Stream, n: int, _: int) -> Sample:
        exponential = -np.log(uniforms(stream, n)) if integrand.takes_exponential else None
        return integrand.evaluate(stream, normals(stream, integrand.factors, n), exponential)

    return Estimator(name, draw, integrand.block, offset=integrand.offset)


def quasi_random(integrand: Integrand, driver: Driver) -> Estimator:
    """Return the integrand on scrambled Sobol points, under a measure chosen by a pilot run."""
    centre, scale = _fit_measure(integrand, driver.stream())

    def draw(stream: Stream, n: int, replicate: int) -> Sample:
        return _weighted(integrand, stream, n, replicate, centre, scale)[0]

    return Estimator(
        f"{integrand.name}+sobol",
        draw,
        integrand.block,
        lambda n: net_size(n, integrand.block),
        integrand.offset,
        is_tilted=True,
        first_round=SHORT_FIRST_ROUND if integrand.is_smooth else FIRST_ROUND,
    )


def _weighted(
    integrand: Integrand, stream: Stream, n: int, replicate: int, centre: Array, scale: Array
) -> tuple[Sample, Array]:
    """Return weighted values, and the tilted factors that gave them."""
    extra = integrand.takes_exponential
    points = scrambled(stream, integrand.factors + extra, n, replicate)
    centres = centre[:, None] + _JITTER * (uniforms(stream, centre.size, n // replicate) - 0.5)
    # The exponential takes the second axis: Sobol's first two are the best spread as a pair.
    if extra and integrand.factors > 1:
        points[[1, -1]] = points[[-1, 1]]
    likelihood = _to_factors(points, centres, scale, extra)
    leading = points[: centre.size].copy()
    sample = integrand.evaluate(stream, points[: integrand.factors], points[-1] if extra else None)
    return sample._replace(values=sample.values * likelihood), leading


def _fit_measure(integrand: Integrand, stream: Stream) -> tuple[Array, Array]:
    """Match each logistic law to the factor's law when weighted by the size of the payoff.

    A rare payoff is sought further out and along more factors, and the fit is then refined.
    """

    def pilot(centre: Array, scale: Array) -> tuple[tuple[Array, Array], float]:
        """Return the fitted centre and scale, and the share of points that in effect paid."""
        points = _PILOT // 4 if integrand.is_smooth and centre.size == 1 else _PILOT
        n = min(points << (centre.size - 1).bit_length(), 4 * integrand.block)
        with np.errstate(all="ignore"):
            sample, z = _weighted(integrand, stream, n, n, centre, scale)
        size = np.abs(np.atleast_2d(sample.values)[0])
        size[~np.isfinite(size)] = 0.0
        if not size.any():
            return (centre, scale), 0.0
        share = size / size.sum()
        mean = (z * share).sum(axis=1)
        deviation = np.sqrt((np.square(z - mean[:, None]) * share).sum(axis=1))
        return (mean, _SCALE * np.maximum(deviation, 1)), float(1 / np.square(share).sum() / n)

    tilted = min(integrand.tilted, integrand.factors)
    first, at_first = pilot(np.zeros(tilted), np.ones(tilted))
    if at_first > _RARE:
        return first
    tilted = min(_MOST_TILTED, integrand.factors)
    searches = [pilot(np.zeros(tilted), np.full(tilted, scale)) for scale in _SEARCH_SCALES]
    measure, paying = max(searches, key=lambda search: search[1])
    for _ in range(_REFINEMENTS if paying else 0):
        measure, paying = pilot(measure[0], 1.3 * measure[1])
    # If the rarity lies outside the leading factors, tilting more of them only adds noise.
    return first if at_first > max(paying, _RARE / 4) else measure


@kernel
def _to_factors(points: Array, centres: Array, scale: Array, last_is_exponential: bool) -> Array:
    """Turn uniforms into factors in place, and return the likelihood ratio."""
    n = points.shape[1]
    likelihood, replicate = np.ones(n), n // centres.shape[1]
    for axis in range(scale.size):
        for r in range(centres.shape[1]):
            rows = slice(r * replicate, (r + 1) * replicate)
            row, ratio, centre, width = (
                points[axis, rows],
                likelihood[rows],
                centres[axis, r],
                scale[axis],
            )
            for i in range(replicate):
                u, reciprocal = row[i], 1.0 / (row[i] * (1.0 - row[i]))
                row[i] = centre + width * log(u * u * reciprocal)
                ratio[i] *= exp(-0.5 * row[i] ** 2) * reciprocal * (width / math.sqrt(2 * math.pi))
    for axis in range(scale.size, len(points) - last_is_exponential):
        row = points[axis]
        for i in range(n):
            row[i] = normal_quantile(row[i])
    if last_is_exponential:  # drawn with mean two, for the same fading at the face
        row = points[-1]
        for i in range(n):
            likelihood[i] *= 2.0 * row[i]
            row[i] = -2.0 * log(row[i])
    return likelihood
