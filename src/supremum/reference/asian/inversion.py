r"""An option on an average, from the transform :math:`E[e^{z M} g(S_T)]` of the mean M.

With A the average and X the strike or the close:

- a positive arithmetic A against a strike takes Abate and Whitt's (1995) Laplace inversion;
- any other takes the cosine series of :math:`|A - X|` (Fang and Oosterlee, 2008);
- a geometric A takes :math:`\min(A, X) = \int A^z X^{1 - z} / |z|^2 \, du / 2 \pi`, where
  :math:`z = 1/2 + iu`, and M is the mean of the logarithm.

Each sum takes an exponential filter, so that it converges fast even if the distribution has an
atom or a peak at zero. A sum that has not converged after 6,000 terms is refused.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._quadrature import gauss
from supremum.claims import Average
from supremum.processes import Process
from supremum.reference.solver import require_few_dates

MOST_DATES = 1000  # through which a transform is carried
_LATEST = 0.998  # of the horizon: an average strike that starts later would take many minutes
_TOLERANCE = 2e-8  # of a typical move of the price
# The terms come in batches, which hold whole 12-point panels. These were set by trial.
_FIRST_BATCH, _LARGEST_BATCH, _MOST_TERMS = 48, 192, 6000
_DAMPING = 20.0  # the Laplace inversion's error is about exp(-20) of the strike

AtClose = Callable[[Array], Any]  # of a column of states; a column for each z


class Transform(NamedTuple):
    """The expectation, for an array of z; and the range and a typical move of the states."""

    expect: Callable[[Any, AtClose], Any]
    low: float
    high: float
    move: float


def require_affordable(claim: Average, process: Process) -> None:
    """Refuse to carry a transform through too many dates, or to too high a frequency."""
    schedule = claim.schedule
    require_few_dates(schedule, process, MOST_DATES)
    if claim.strike is None and schedule.opens > _LATEST * schedule.horizon:
        raise NoMethodError(
            f"window opens in the last {1 - _LATEST:.1%} of the maturity, which is too late for "
            "the reference price of an average strike under this model; `price` simulates it"
        )


def powers(states: Array, z: Any, spot: float) -> Any:
    """Return (states / spot)**z, which at zero is 0, or 1 for z = 0."""
    logs = np.log(np.maximum(states / spot, 1e-300))
    return np.where((states > 0) | (z == 0), np.exp(logs * z), 0.0)


def factors(claim: Average, spot: float, states: Array, z: Any) -> Any:
    """Return exp(z f(states)), where M is the mean of f."""
    return powers(states, z, spot) if claim.geometric else np.exp(z * states)


def mean_payment(claim: Average, process: Process, transform: Transform) -> float:
    """Return the expected payment."""
    if claim.geometric:
        moments = partial(_moments, claim, process.spot, transform)
        return geometric_payment(claim, process.spot, transform.move, moments)
    strike = claim.strike
    if strike is None:
        strike = float(transform.expect(np.zeros(1, complex), np.asarray)[0].real)
    tiny = 1e-12 / transform.move  # a complex step gives the derivative at zero
    gain = (
        claim.blend(transform.expect(np.array([1j * tiny]), np.ones_like)[0].imag / tiny) - strike
    )
    if claim.strike is not None and process.is_positive:
        return claim.share * _put(claim.unblend(strike), transform) + gain * (claim.sign > 0)
    return (max(_distance(claim, transform), abs(gain)) + claim.sign * gain) / 2


def _put(strike: float, transform: Transform) -> float:
    """Return E(strike - M)^+."""

    def terms(k: Array) -> tuple[Array, Array]:
        z = (_DAMPING / 2 + 1j * math.pi * k) / strike
        signs = np.where(k, (-1.0) ** k, 0.5) * math.exp(_DAMPING / 2) / strike
        return k, signs * (transform.expect(-z, np.ones_like) / z**2).real

    return _sum(terms, transform.move) if strike > 0 else 0.0


def _distance(claim: Average, transform: Transform) -> float:
    """Return E|A - X|, by the series of a triangle wave that is |x| wherever A - X goes."""
    ends = np.array([transform.low, transform.high])
    strikes = ends if claim.strike is None else np.array([claim.strike])
    half_period = np.abs(np.subtract.outer(claim.blend(ends), strikes)).max()
    known = claim.blend(0.0) - (claim.strike or 0.0)
    # Paths that are absorbed before the average starts are an atom at the kink, which no filter
    # can help. They add nothing, so they are taken out.
    atom = 0.0
    if claim.strike is None and known == transform.low == 0:
        atom = transform.expect(np.array([-1e100 + 0j]), lambda s: 1.0 * (s == 0))[0].real

    def terms(k: Array) -> tuple[Array, Array]:
        u = (2 * k + 1) * math.pi / half_period
        at_close: Any = (lambda s: np.exp(-1j * u * s)) if claim.strike is None else np.ones_like
        found = np.exp(1j * u * known) * transform.expect(1j * u * claim.share, at_close)
        return u, 4 / half_period * (found.real - atom) / u**2

    return float((1 - atom) * half_period / 2 - _sum(terms, transform.move))


def _moments(claim: Average, spot: float, transform: Transform, z: Any) -> Any:
    def at_close(close: Array) -> Any:
        return powers(close if claim.strike is None else claim.strike + 0 * close, 1 - z, spot)

    return transform.expect(claim.share * z, at_close)


def geometric_payment(
    claim: Average, spot: float, move: float, ahead: Callable[[Any], Any]
) -> float:
    """Return the expected payment, given E[A^z X^(1 - z)] with the past and the spot taken as 1."""

    def moments(z: Any) -> Any:
        return spot * (claim.past / spot) ** ((1 - claim.share) * z) * ahead(z)

    average = float(moments(np.ones(1, complex))[0].real)
    apart = abs(math.log(average / (claim.strike or spot))) if average > 0 else 0.0
    width = 4 / (apart + move / spot)

    def terms(k: Array) -> tuple[Array, Array]:
        # Panels of 12 nodes widen, up to `width`, as they leave the poles at u = i/2 and -i/2.
        first, last = int(k[0]) // 12, int(k[-1]) // 12 + 1
        edges = np.cumsum(np.minimum(0.5 * 1.7 ** np.minimum(np.arange(last), 20), width))
        u, weights = gauss(np.append(0.0, edges)[first:])
        return u, weights * moments(0.5 + 1j * u).real / (0.25 + u * u) / math.pi

    strike = moments(np.zeros(1, complex))[0].real if claim.strike is None else claim.strike
    return float(average if claim.sign > 0 else strike) - _sum(terms, move)


def _sum(terms: Callable[[Array], tuple[Array, Array]], move: float) -> float:
    """Add batches of frequencies and their terms, until a wider filter changes nothing."""
    u = values = np.empty(0)
    while u.size < _MOST_TERMS:
        batch = min(max(u.size // 2 // 12 * 12, _FIRST_BATCH), _LARGEST_BATCH)
        more = terms(np.arange(u.size, u.size + batch, dtype=float))
        u, values = np.append(u, more[0]), np.append(values, more[1])
        wide, narrow = (values @ np.exp(-30 * (u / (u[-1] * part)) ** 10) for part in (1, 0.8))
        if abs(wide - narrow) < _TOLERANCE * move:
            return float(wide)
    raise NoMethodError(
        "model: the reference for this average does not converge, as its distribution is too wide "
        "or too sharp. `price` simulates it"
    )
