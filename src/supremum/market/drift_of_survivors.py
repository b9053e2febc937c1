"""The drift of funds that are known only because they survived, by maximum likelihood."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from supremum._checks import Array, NoMethodError, float_array, positive, real, usual_errors
from supremum._quadrature import panels
from supremum.market.survivorship import checked_corridor
from supremum.reference.analytic.brownian import bridge_survival

_TAIL_STDS = 12  # of the log close; the survivors' density is negligible this far from its peak
_NARROWEST = 0.1  # standard deviations between two barriers; survival has the probability 1e-214
_MOST_DOUBLINGS = 30  # of a step towards a root; the panels resolve no thinner layer at a barrier


@dataclass(frozen=True)
class SurvivorDrift:
    """An estimate of the log drift, a year, of a surviving fund or of several.

    Attributes
    ----------
    log_drift : float
        The maximum-likelihood estimate.
    std_error : float
        Its standard error, from the Fisher information.
    low : float
        The lower end of a confidence interval, which `survivor_drift` makes exact.
    high : float
        Its upper end. The interval is asymmetric, so prefer it to the standard error.
    naive : float
        The log return a year, which ignores that the fund was picked for having survived.

    Examples
    --------
    >>> drift = sup.market.survivor_drift(40, 56.625, volatility=0.5, horizon=1.0, lower=30)
    >>> round(drift.naive, 2), round(drift.log_drift, 2), round(drift.std_error, 2)
    (0.35, -0.06, 0.74)
    """

    log_drift: float
    std_error: float
    low: float
    high: float
    naive: float


@usual_errors
def survivor_drift(
    open: float,
    close: float,
    volatility: float,
    horizon: float,
    lower: float,
    upper: float | None = None,
    *,
    level: float = 0.95,
) -> SurvivorDrift:
    r"""Estimate the drift of a GBM fund that is known only because it survived.

    It solves :math:`E_\nu[\ln(C / O) \mid \text{survival}] = \ln(C / O)` for the log drift
    :math:`\nu`: McLeish's moment equation, with the division by the probability of survival that
    his text omits. The drift of the price is :math:`\nu + \sigma^2 / 2`.

    Do not average this estimate over funds. It falls without bound as a close nears the lower
    barrier, so its mean can be as far below the drift as the naive mean is above it. Use
    `pooled_survivor_drift`.

    Parameters
    ----------
    open, close : float
        The fund's value at the start and at the end.
    volatility, horizon : float
        Its volatility, taken as known, and the years between the two values.
    lower, upper : float
        The levels at which it would have left the sample; by default there is no upper one.
    level : float
        The confidence level of the interval.

    Returns
    -------
    SurvivorDrift

    Examples
    --------
    >>> round(sup.market.survivor_drift(40, 56.625, 0.5, 1.0, lower=30, upper=100).log_drift, 4)
    0.2481
    """
    from scipy.optimize import brentq

    a, b, seen, unit = _standardised(open, close, volatility, horizon, lower, upper)
    level = _confidence(level)

    def solve(statistic: Any, target: float) -> float:
        def miss(centre: float) -> float:
            x, mass, _ = _log_closes(a, b, centre, seen)
            return float(mass @ statistic(x) - target)

        reach = 10 + 100 / min(seen - a, b - seen) / (1 - level)
        return float(brentq(miss, seen - reach, seen + reach))

    centre = solve(lambda x: x, seen)
    x, mass, _ = _log_closes(a, b, centre, seen)
    low, high = (solve(lambda x: x > seen, (1 + way * level) / 2) for way in (-1, 1))
    scaled = np.array([centre, (mass @ (x - seen) ** 2) ** -0.5, low, high, seen]) * unit / horizon
    return SurvivorDrift(*scaled.tolist())


@usual_errors
def pooled_survivor_drift(
    open: ArrayLike,
    close: ArrayLike,
    volatility: ArrayLike,
    horizon: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike | None = None,
    *,
    level: float = 0.95,
) -> SurvivorDrift:
    r"""Estimate the log drift that independent GBM funds share, from those that survived.

    The likelihood of each close is conditional on that fund's survival. It is greatest where

    .. math:: \sum_i (E_\nu[X_i \mid \text{survival}] - X_i) / \sigma_i^2 = 0,

    with :math:`X_i = \ln(C_i / O_i)`. For one fund that is the equation of `survivor_drift`. The
    interval holds the drifts that a likelihood-ratio test does not reject, so its coverage is
    exact only in the limit of many funds. Funds that move together make it too narrow.

    Parameters
    ----------
    open, close, volatility, horizon, lower, upper : array_like
        As for `survivor_drift`. Each is one number, or has a value for each fund. A fund with no
        upper barrier among others that have one has an `upper` of infinity.
    level : float
        The confidence level of the interval.

    Returns
    -------
    SurvivorDrift
        Its `naive` estimate is the root of the same equation with no condition on survival.

    Examples
    --------
    >>> import supremum as sup
    >>> closes, years = [56.625, 48.0, 71.5, 39.0], [1, 1, 3, 2]
    >>> found = sup.market.pooled_survivor_drift(40, closes, 0.3, years, lower=30)
    >>> round(found.naive, 2), round(found.log_drift, 2), round(found.std_error, 2)
    (0.16, 0.03, 0.16)
    """
    terms = {"open": open, "close": close, "volatility": volatility, "horizon": horizon}
    terms |= {"lower": lower, "upper": math.inf if upper is None else upper}
    a, b, seen, weight = _standardised_funds(terms)
    kinds, observed = Counter(zip(a, b, weight, strict=True)), float(weight @ seen)
    critical = ndtri((1 + _confidence(level)) / 2)

    @cache
    def likelihood(drift: float) -> Array:
        """Return its logarithm, up to a constant; the score; and the Fisher information."""
        total = np.array([drift * observed, observed, 0.0])
        for (below, above, w), funds in kinds.items():
            x, mass, log_total = _log_closes(below, above, w * drift)
            mean = mass @ x
            total += funds * np.array([-log_total, -w * mean, w * w * (mass @ (x - mean) ** 2)])
        return total

    naive, step = observed / (weight @ weight), (weight @ weight) ** -0.5
    best = _root(
        lambda drift: likelihood(drift)[1], naive, math.copysign(step, likelihood(naive)[1])
    )
    most, _, information = likelihood(best)
    std_error = information**-0.5

    def excess(drift: float) -> float:
        return float(math.sqrt(2 * max(most - likelihood(drift)[0], 0.0)) - critical)

    low, high = (_root(excess, best, way * critical * std_error) for way in (-1, 1))
    return SurvivorDrift(*map(float, (best, std_error, low, high, naive)))


def _confidence(level: float) -> float:
    if not 0 < real("level", level) < 1:
        raise ValueError(f"level must be between 0 and 1, not {level}")
    return level


def _standardised(
    open: float, close: float, volatility: float, horizon: float, lower: float, upper: float | None
) -> tuple[float, float, float, float]:
    """Return the logs of the barriers and of the close in standard deviations, and that unit."""
    corridor = checked_corridor(positive("lower", lower), upper, open=open, close=close)
    root = math.sqrt(positive("horizon", horizon))
    unit = positive("volatility", volatility) * root
    a, b, seen = (math.log(value / open) / unit for value in (*corridor, close))
    if b - a < _NARROWEST:
        raise NoMethodError("lower and upper are too close, for this volatility, for any survivor")
    return a, b, seen, unit


def _standardised_funds(terms: dict[str, ArrayLike]) -> Array:
    """Return rows of `_standardised` barriers and closes, and of the centres at a unit drift."""
    arrays = {name: float_array(name, values) for name, values in terms.items()}
    shapes = {name: array.shape for name, array in arrays.items() if array.ndim}
    if len(set(shapes.values())) > 1 or any(len(x) > 1 or not x[0] for x in shapes.values()):
        listed = ", ".join(f"{name} has the shape {shape}" for name, shape in shapes.items())
        raise ValueError(f"each term must be a number, or a list with one for each fund: {listed}")
    rows = []
    for k, fund in enumerate(np.column_stack(np.broadcast_arrays(*arrays.values())).tolist()):
        open, close, volatility, horizon, lower, upper = fund
        try:
            *logs, unit = _standardised(
                open, close, volatility, horizon, lower, None if upper == math.inf else upper
            )
        except ValueError as error:
            raise type(error)(f"fund {k}: {error}") from None
        rows.append([*logs, horizon / unit])
    return np.transpose(rows)


def _log_closes(a: float, b: float, centre: float, *kinks: float) -> tuple[Array, Array, float]:
    r"""Return nodes and probabilities for a survivor's standardised log close x.

    Its density is proportional to :math:`P(\text{survival} \mid x) e^{c x - x^2 / 2}`, where c is
    the `centre` of all the funds. The logarithm of the integral of that is returned too.
    """
    peak = min(max(centre, a), b)
    ends = max(a, peak - _TAIL_STDS), min(b, peak + _TAIL_STDS)
    x, weights = panels(*ends, 1.0, kinks, graded=True)
    mass = weights * bridge_survival(0.0, x, a, b, 1.0)
    mass *= np.exp((peak - x) * (peak + x - 2 * centre) / 2)
    return x, mass / mass.sum(), math.log(mass.sum()) + peak * (centre - peak / 2)


def _root(function: Callable[[float], float], start: float, step: float) -> float:
    """Return the root of a function that is monotone from the start, in the step's direction."""
    from scipy.optimize import brentq

    tolerance = 1e-9 * abs(step)
    for _ in range(_MOST_DOUBLINGS):
        if function(start) * function(start + step) <= 0:
            return float(brentq(function, start, start + step, xtol=tolerance))
        start, step = start + step, 2 * step
    raise NoMethodError("close: the funds end so near a barrier that their drift has no estimate")
