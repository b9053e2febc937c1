r"""Averages of GBM with cash dividends, which leave no scale by which to drop a dimension.

At each node of the price's law, the recursion carries a transform of the fixings so far, given
that node. With A the average and X the strike or the close, the payoff follows from

- for an arithmetic A, the cosine series of :math:`|A - X|` (Fang and Oosterlee, 2008);
- for a geometric A, :math:`\min(A, X) = \int A^z X^{1 - z} / |z|^2 \, du / 2 \pi`, where
  :math:`z = 1/2 + iu`.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Average
from supremum.models import Model
from supremum.models.timeline import Timeline
from supremum.montecarlo.progress import progress
from supremum.reference.forward import Stage, stages
from supremum.reference.quadrature import gauss, normal_density
from supremum.reference.solver import require_few_dates

_AIM = 4e-7  # of a typical move of the price
_BATCH, _MOST_FREQUENCIES, _MOST_DATES = 128, 8192, 1000
_CHUNK = 96  # nodes that take one step together

Factor = Callable[[Array], Any]  # of a column of states; a column for each frequency


def serves(claim: Average, model: Model) -> bool:
    """Return whether the log price is Brownian between drops, and the average not its integral."""
    is_integral = claim.schedule.is_continuous and not claim.geometric
    return model.has_bridges and model.exponent > 0 and not is_integral


def mean_payment(claim: Average, model: Model) -> float:
    """Return the expected payment."""
    require_few_dates(claim.schedule, model, _MOST_DATES)
    line = Timeline.of(claim.schedule, model)
    # The transforms oscillate in the state, so the nodes are closer than the density needs.
    finest = model.between_drops.transitions(line.knots[-1:])[2][0] / 8
    walk = list(stages(model, line, finest=finest))
    means = np.array([stage.law.masses @ model.state(stage.law.points) for stage in walk])
    strike = means[-1] if claim.strike is None else claim.strike
    if claim.geometric:
        average, least = _geometric(claim, model, line, walk)
        return float((average if claim.sign > 0 else strike) - least)
    gain = claim.blend(means[line.dated].mean()) - strike
    return float(_mean_distance(claim, model, line, walk, gain) + claim.sign * gain) / 2


def _mean_distance(
    claim: Average, model: Model, line: Timeline, walk: list[Stage], gain: float
) -> float:
    """Return E|A - X|, whose signed mean is `gain`."""
    weight, known = claim.share / claim.schedule.size, claim.blend(0.0) - (claim.strike or 0.0)
    highs = np.array([_tail_end(model, stage, _tolerance(model, line) / 10) for stage in walk])
    # The series is that of a triangle wave, which is |x| from -reach to reach.
    reach = abs(known) + max(weight * highs[line.dated].sum(), highs[-1] * (claim.strike is None))

    def terms(index: Array) -> Array:
        u = (2 * index + 1) * math.pi / reach
        at_close = (lambda s: np.exp(-1j * u * s)) if claim.strike is None else np.ones_like
        found = _expectation(model, line, walk, lambda s: np.exp(1j * u * weight * s), at_close)
        return 4 / reach * (np.exp(1j * u * known) * found).real / u**2

    return max(reach / 2 - _series(terms, _tolerance(model, line)), abs(gain))


def _tail_end(model: Model, stage: Stage, negligible: float) -> float:
    """Return a state beyond which the law adds next to nothing to the mean."""
    states = model.state(stage.law.points)
    tail = np.cumsum((stage.law.masses * states)[::-1])[::-1]
    return float(states[tail > negligible].max(initial=0.0))


def _geometric(
    claim: Average, model: Model, line: Timeline, walk: list[Stage]
) -> tuple[float, float]:
    """Return the means of A and of min(A, X)."""
    schedule, spot = claim.schedule, model.spot
    spans = claim.share * schedule.is_continuous * (line.knots - line.starts) / schedule.horizon
    # Given its ends, a bridge's mean is normal: halfway between them, with a twelfth its variance.
    variance = spans**2 @ np.square([model.exponent * stage.spread for stage in walk]) / 12
    weight = 0.0 if schedule.is_continuous else claim.share / schedule.size

    def moments(z: Any) -> Any:
        """Return E[A^z X^(1 - z)], in units of the spot."""

        def power(states: Array, exponent: Any) -> Any:
            logs = np.log(np.maximum(states / spot, 1e-300))
            return np.where((states > 0) | (exponent == 0), np.exp(logs * exponent), 0.0)

        def at_close(close: Array) -> Any:
            return power(close if claim.strike is None else claim.strike + 0 * close, 1 - z)

        found = _expectation(
            model,
            line,
            walk,
            lambda s: power(s, weight * z),
            at_close,
            (lambda k, s: power(s, spans[k] * z / 2)) if schedule.is_continuous else None,
        )
        return found * (claim.past / spot) ** ((1 - claim.share) * z) * np.exp(variance * z * z / 2)

    average = spot * moments(np.ones(1))[0].real
    apart = abs(math.log(average / (claim.strike or spot))) if average > 0 else 0.0
    width = 4 / (apart + model.exponent * math.sqrt(schedule.horizon))

    def terms(index: Array) -> Array:
        # Panels widen, up to `width`, as they leave the poles at u = i/2 and -i/2.
        first, last = int(index[0]) // 8, int(index[-1]) // 8 + 1
        edges = np.cumsum(np.minimum(0.25 * 1.5 ** np.minimum(np.arange(last), 20), width))
        u, weights = gauss(np.append(0.0, edges)[first:])
        return spot * weights * moments(0.5 + 1j * u).real / (0.25 + u * u) / math.pi

    return average, _series(terms, _tolerance(model, line))


def _tolerance(model: Model, line: Timeline) -> float:
    return _AIM * model.spot * min(model.exponent * math.sqrt(line.knots[-1]), 1.0)


def _series(terms: Callable[[Array], Array], tolerance: float) -> float:
    """Add up batches of terms until the last half of one is negligible."""
    total = 0.0
    for first in range(0, _MOST_FREQUENCIES, _BATCH):
        batch = terms(np.arange(first, first + _BATCH, dtype=float))
        total += batch.sum()
        if np.abs(batch[batch.size // 2 :]).sum() < tolerance:
            return float(total)
    raise NoMethodError(
        "cash_dividends: the reference for an average does not converge, as the volatility is too "
        "high or paths often reach zero. `price` simulates it"
    )


def _expectation(
    model: Model,
    line: Timeline,
    walk: list[Stage],
    on_date: Factor,
    at_close: Factor,
    at_ends: Callable[[int, Array], Any] | None = None,
) -> Any:
    """Return the mean product of factors of the states on dates, at the close and at piece ends."""
    zero = np.zeros((1, 1))
    given = np.ones_like(on_date(zero), complex)  # the product's mean so far, given each node
    ruined, states = 0 * given[0], np.full((1, 1), model.spot)
    for k, stage in progress(enumerate(walk), len(walk), "Transforming"):
        given = _stepped(stage, given * at_ends(k, states) if at_ends else given)
        if at_ends:
            given, ruined = (
                given * at_ends(k, model.state(stage.arrived.points)[:, None]),
                0 * ruined,
            )
        gone = stage.arrived.points.size - stage.law.points.size
        ruined = ruined + stage.arrived.masses[:gone] @ given[:gone]
        given, states = given[gone:], model.state(stage.law.points)[:, None]
        if line.dated[k]:
            given, ruined = given * on_date(states), ruined * on_date(zero)[0]
    return walk[-1].law.masses @ (given * at_close(states)) + ruined * at_close(zero)[0]


def _stepped(stage: Stage, given: Any) -> Any:
    """Return the mean of `given` over where each of the stage's nodes came from."""
    points, masses, _ = stage.moved
    nodes = stage.arrived.points
    out = np.empty((nodes.size, given.shape[1]), complex)
    for first in range(0, nodes.size, _CHUNK):
        rows = nodes[first : first + _CHUNK]
        reach = rows[0] - 13 * stage.spread, rows[-1] + 13 * stage.spread
        span = slice(*np.searchsorted(points, reach))
        odds = normal_density(rows[:, None] - points[span], stage.spread**2) * masses[span]
        odds /= odds.sum(axis=1, keepdims=True).clip(1e-300)
        out[first : first + _CHUNK] = (odds @ given[span].view(float)).view(complex)
    return out
