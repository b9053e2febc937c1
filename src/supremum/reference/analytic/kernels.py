r"""The closed forms under GBM, compiled for one contract and for arrays.

A formula's arguments start with the spot, the rate, the cost of carry (the rate less the dividend
yield), the volatility and the maturity. It returns NaN if an argument is degenerate or extreme,
or if its parts cancel. The barriers are the series of `images`.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp, log
from supremum.reference.analytic.images import FAR, Normal, image, mills, reflections

_CANCELLATION = 1e-6  # of its parts: a sum that is smaller has lost too many digits
_LEAST_STD, _MOST_STD = 1e-9, 10.0  # of the log return: rounding decides below; above, FAR is near
_MOST_GROWTH = 100.0  # of the rate or the carry times the maturity, well short of overflow
_PAIRS_PER_STD = 4.5  # in widths of the corridor: the first image left out is under exp(-40)
_MOST_PAIRS = 50.0  # a corridor that needs more is left at once, and is quicker to integrate
_SMALL_CARRY = 0.05  # below this, four terms of the lookback's series are exact to rounding


@inline
def _log_return(level: float, spot: float) -> float:
    ratio = level / spot
    return -FAR if ratio < 1e-299 else FAR if ratio > 1e299 else log(ratio)


@inline
def _normal(rate: float, carry: float, volatility: float, time: float) -> Normal:
    """Return the mean and the standard deviation of the log return."""
    std = volatility * math.sqrt(time)
    is_usual = (std > _LEAST_STD) & (std < _MOST_STD)
    is_usual &= max(abs(rate), abs(carry)) * time < _MOST_GROWTH
    return carry * time - std * std / 2, std if is_usual else math.nan


@inline
def _if_accurate(value: float, size: float, std: float) -> float:
    """Return a sum, or NaN if it has overflowed or its parts, of this size, have cancelled."""
    is_sound = (_CANCELLATION * size <= abs(value)) & (abs(value) < math.inf) & (std > 0)
    return value + 0.0 if is_sound else math.nan


@inline
def _pairs(std: float, width: float) -> int:
    """Return how many pairs of images a corridor needs on each side, or 0 if they are too many."""
    needed = _PAIRS_PER_STD * std / width
    return int(needed) + 1 if 0 <= needed < _MOST_PAIRS else 0


@inline
def _knock(terms: Any, is_double: bool, is_open: bool) -> float:
    """Price cash and shares that are paid beyond a strike if a barrier is hit, or if none is.

    A knock-in is the direct image outside the corridor, plus the reflections inside it. So it
    keeps its digits when a hit is rare, which the European less the knock-out would not.
    """
    spot, rate, carry, volatility, time, lower, upper, cash, shares, strike, sign, if_hit = terms
    normal, k = _normal(rate, carry, volatility, time), _log_return(strike, spot)
    low, high = (k, FAR) if sign > 0 else (-FAR, k)
    has_lower, was_hit = lower > 0, (spot <= lower) | (spot >= upper)
    barrier = _log_return(lower if has_lower else upper, spot)
    a, b = (barrier, FAR) if has_lower else (-FAR, barrier)
    b = _log_return(upper, spot) if is_double else b
    inside = cash, shares * spot, max(low, a), min(high, b)
    below = cash, shares * spot, low, high if was_hit else min(high, a)
    above = cash, shares * spot, low if was_hit else max(low, b), high
    direct = (below if has_lower else above) if if_hit else inside
    value, size = image(direct, normal, 0.0, is_open)
    if is_double:
        pairs = _pairs(normal[1], b - a)
        lost, parts = reflections(inside, normal, a, b, pairs)
        lost = lost if pairs > 0 else math.nan
        if if_hit and has_lower and not was_hit:
            beyond, more = image(above, normal, 0.0, False)
            lost, parts = lost + beyond, parts + more
    else:
        lost, parts = image(inside, normal, 2 * barrier, is_open)
    if was_hit:
        value, size = (value, size) if if_hit else (0.0, 0.0)
    else:
        value, size = value + (lost if if_hit else -lost), size + parts
    discount = exp(-rate * time)
    return _if_accurate(discount * value, discount * size, normal[1])


@inline
def _passage(terms: Any) -> float:
    """Price 1 that is paid when a barrier is hit.

    This is the series of `brownian.exit_probability`, which also serves an imaginary speed.
    """
    spot, rate, carry, volatility, time, lower, upper = terms
    (mean, std), interest = _normal(rate, carry, volatility, time), rate * time
    if spot <= lower or spot >= upper:
        return _if_accurate(1.0, 1.0, std)
    a, b, variance = _log_return(lower, spot), _log_return(upper, spot), std * std
    speed = math.sqrt(mean * mean + 2 * interest * variance)  # NaN for some negative rates
    pairs = _pairs(std, b - a) if a > -FAR and b < FAR else -1
    total = size = 0.0
    for level, drift in (-a, -mean), (b, mean):
        slack = -2 * interest / (drift + speed) if drift > 0 else (drift - speed) / variance
        for k in range(-max(pairs, 0), max(pairs, 0) + (level < FAR)):
            far = abs(level + 2 * k * (b - a))
            spread = (level - drift) ** 2 + (far - level) * (far + level)
            term = mills((far - speed) / std) + mills((far + speed) / std)
            term *= exp(-spread / (2 * variance) - interest)
            if far < speed:
                term += exp(slack * level - speed * (far - level) / variance)
            total, size = total + (-term if k < 0 else term), size + term
    return _if_accurate(total, size, std) if pairs else math.nan


@inline
def _lookback(terms: Any) -> float:
    r"""Price a lookback, as a European struck at the record X plus the reflected paths' part.

    With the log return's standard deviation s, u = carry T / s, d = log(S / X) / s + s / 2 and
    D = side d, that part is :math:`e^{-rT} S s e^{u (s - d)} (f(u) - f(-u)) / 2u`, where
    :math:`f(u) = e^{uD} \Phi(D + u)`. Near u = 0 the quotient takes its Taylor series.
    """
    spot, rate, carry, volatility, time, side, record, strike, is_floating = terms
    normal, record = _normal(rate, carry, volatility, time), side * max(side * record, side * spot)
    std, k, sign = normal[1], _log_return(record, spot), -side if is_floating else side
    low, high = (k, FAR) if sign > 0 else (-FAR, k)
    european, size = image((-sign * record, sign * spot, low, high), normal, 0.0, True)

    u, d = carry * time / std, std / 2 - k / std
    towards = side * d
    odd = exp(u * std - (d + u) ** 2 / 2) * (mills(-towards - u) - mills(u - towards))
    odd += exp(u * std + u * (towards - d)) if towards + u > 0 else 0.0
    odd -= exp(u * std - u * (towards + d)) if towards - u > 0 else 0.0
    # The odd derivatives of f at 0, from f' = D f + phi(D) exp(-u^2 / 2).
    bell = exp(-d * d / 2)
    density = bell / math.sqrt(2 * math.pi)
    first = towards * (bell * mills(-towards) + (towards > 0)) + density
    third = d * d * first - density
    fifth = d * d * third + 3 * density
    seventh = d * d * fifth - 15 * density
    series = first + u * u / 6 * (third + u * u / 20 * (fifth + u * u / 42 * seventh))
    is_small = abs(u) * (1 + abs(d)) < _SMALL_CARRY
    reflected = spot * std * (exp(u * (std - d)) * series if is_small else odd / (2 * u))

    earned, discount = 0.0 if is_floating else side * (record - strike), exp(-rate * time)
    value = _if_accurate(discount * (european + reflected + earned), discount * size, std)
    return value if abs(k) < FAR else math.nan


@inline
def _first_terms(x: Array, i: int) -> tuple[float, ...]:
    """Return the first seven terms of an element; every formula has at least that many."""
    return x[0, i], x[1, i], x[2, i], x[3, i], x[4, i], x[5, i], x[6, i]


@inline
def _knock_terms(x: Array, i: int) -> tuple[float, ...]:
    return _first_terms(x, i) + (x[7, i], x[8, i], x[9, i], x[10, i], x[11, i])  # noqa: RUF005


@kernel
def _one_single(terms: Any) -> float:
    return _knock(terms, False, False)


@kernel
def _singles(x: Array, out: Array) -> None:
    # An option that is paid on the far side from its barrier needs half as many tails.
    is_open = True
    for i in range(out.size):
        is_open &= (x[11, i] == 0) & (x[6, i] == math.inf if x[10, i] > 0 else x[5, i] <= 0)
    if is_open:
        for i in range(out.size):
            out[i] = _knock(_knock_terms(x, i), False, True)
    else:
        for i in range(out.size):
            out[i] = _knock(_knock_terms(x, i), False, False)


@kernel
def _one_double(terms: Any) -> float:
    return _knock(terms, True, False)


@kernel
def _doubles(x: Array, out: Array) -> None:
    for i in range(out.size):
        out[i] = _one_double(_knock_terms(x, i))


@kernel
def _one_passage(terms: Any) -> float:
    return _passage(terms)


@kernel
def _passages(x: Array, out: Array) -> None:
    for i in range(out.size):
        out[i] = _one_passage(_first_terms(x, i))


@kernel
def _one_lookback(terms: Any) -> float:
    return _lookback(terms)


@kernel
def _lookbacks(x: Array, out: Array) -> None:
    for i in range(out.size):
        out[i] = _lookback(_first_terms(x, i) + (x[7, i], x[8, i]))  # noqa: RUF005


def evaluate(
    of_rows: Callable[[Array, Array], None], *terms: Any, shape: tuple[int, ...] = ()
) -> Array:
    """Apply a kernel that takes a row for each term. The shape is by default the terms' own."""
    shape = shape or np.broadcast(*terms).shape
    rows, out = np.empty((len(terms), *shape)), np.empty(shape)
    for k, term in enumerate(terms):
        rows[k] = term
    of_rows(rows.reshape(len(terms), out.size), out.reshape(-1))
    return out


class Formula(NamedTuple):
    """A formula's two kernels: one of a tuple of floats, and one of a row for each term."""

    of_floats: Callable[[Any], float]
    of_rows: Callable[[Array, Array], None]

    def at(self, terms: tuple[Any, ...], shape: tuple[int, ...]) -> Any:
        """Return the prices, for terms that broadcast to the shape."""
        if not shape:
            return self.of_floats(tuple(map(float, terms)))
        return evaluate(self.of_rows, *terms, shape=shape)


SINGLE_BARRIER = Formula(_one_single, _singles)
DOUBLE_BARRIER = Formula(_one_double, _doubles)
PASSAGE = Formula(_one_passage, _passages)
LOOKBACK = Formula(_one_lookback, _lookbacks)
