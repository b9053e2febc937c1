r"""Calls, puts and digitals that survive continuous barriers under GBM, by the method of images.

With a constant drift :math:`\mu`, the survivors' density from a start y is

.. math:: \sum_c \pm e^{\mu (c - y)} \phi_T(x - c - \mu T),

where :math:`\phi_T` is the density of N(0, T). For a barrier b and a corridor of width d, the
images c are y + 2kd with the plus sign, and 2b - y + 2kd with the minus sign. Each term integrates
to normal probabilities. This is Kunitomo and Ikeda's (1992) series, for flat barriers.

An image's weight and its normal density share one exponent, and each normal tail is that density
times Mills' ratio. So nothing overflows at low volatility. In a narrow corridor the terms cancel.
"""

import math
from typing import Any, NamedTuple

from numpy.polynomial.chebyshev import cheb2poly, chebfit, chebpts1
from scipy.special import erfcx

from supremum._jit import inline, kernel
from supremum.claims import Digital, Payoff, Vanilla
from supremum.claims.engines import Levels
from supremum.montecarlo.elementary import _polynomial, exp
from supremum.processes import Brownian

_MOST_PAIRS = 4  # of images on each side; a narrower corridor's terms cancel
_LARGEST_EXPONENT = 200.0  # of a weight, well short of overflow
FAR = 690.0  # the log return that stands for infinity; its exponential is still a float
_PIVOT, _DEGREE = 4.0, 23  # of the polynomial for Mills' ratio, which is then exact to rounding


def _scaled_mills(t: Any) -> Any:
    """Return (z + pivot) exp(z^2 / 2) P(Z > z), smooth in t = (z - pivot) / (z + pivot)."""
    z = _PIVOT * (1 + t) / (1 - t)
    return (z + _PIVOT) * erfcx(z / math.sqrt(2)) / 2


_NODES = chebpts1(8 * _DEGREE)  # more than are needed, which averages out the rounding of `erfcx`
_MILLS = cheb2poly(chebfit(_NODES, _scaled_mills(_NODES), _DEGREE)).tolist()
_EVEN, _ODD = tuple(_MILLS[::2][::-1]), tuple(_MILLS[1::2][::-1])  # the CPU sums both at once


class Images(NamedTuple):
    """Pays ``cash + shares * exp(tilt * Y)`` if Y ends from `low` to `high`, and met no barrier."""

    cash: float
    shares: float
    tilt: float
    drift: float
    low: float
    high: float
    lower: float
    upper: float
    pairs: int

    def unmonitored(self) -> "Images":
        """Return the same payment with no barriers."""
        return self._replace(lower=-math.inf, upper=math.inf, pairs=0)


def holding_of(amount: Any) -> tuple[Any, float, Any, float] | None:
    """Return the cash and the shares that are paid beyond a strike, the strike, and which side."""
    if type(amount) is Vanilla:
        sign = float(amount.sign)
        return -sign * amount.strike, sign, amount.strike, sign
    if type(amount) is Digital:
        cash, shares = (0.0, 1.0) if amount.cash is None else (amount.cash, 0.0)
        return cash, shares, amount.strike, float(amount.sign)
    return None if isinstance(amount, Payoff) else (amount, 0.0, 0.0, 1.0)


def images_of(
    payoff: Payoff | float, process: Brownian, bounds: Levels, horizon: float, reach: float = 9.0
) -> Images | None:
    """Return the series out to `reach` standard deviations, or None if it does not apply."""
    if (holding := holding_of(payoff)) is None or not process.exponent:
        return None
    cash, shares, support = holding[0], holding[1] * process.spot, (-math.inf, math.inf)
    if isinstance(payoff, Payoff):
        support = process.coordinates(payoff.support)
    (lower, upper), drift, root = bounds, process.drift, math.sqrt(horizon)
    speed = abs(drift) + process.exponent
    pairs = math.ceil((reach * root + speed * horizon) / (upper - lower) / 2)
    furthest = max((abs(y) for y in bounds if math.isfinite(y)), default=0.0)
    if (
        pairs > _MOST_PAIRS
        or speed * (speed * horizon + (4 * pairs + 2) * furthest) > _LARGEST_EXPONENT
    ):
        return None
    low, high = max(lower, support[0]), min(upper, support[1])
    numbers = cash, shares, process.exponent, drift, low, max(low, high), lower, upper
    return Images._make((*map(float, numbers), pairs))  # one type, so one compilation


@kernel
def by_images(images: Images, start: float, time: float) -> tuple[float, float]:
    """Return the survivors' mean payoff from a start, and the size of the parts that make it up.

    The formula goes on past the barriers, where it still solves the pricing equation.
    """
    tilt = images.tilt
    low, high = max(tilt * (images.low - start), -FAR), min(tilt * (images.high - start), FAR)
    lower, upper = tilt * (images.lower - start), tilt * (images.upper - start)
    paid = images.cash, images.shares * exp(tilt * start), low, high
    normal = tilt * images.drift * time, tilt * math.sqrt(time)
    value, size = image(paid, normal, 0.0, _is_open(paid))
    if math.isinf(lower) and math.isinf(upper):
        return value, size
    lost, more = reflections(paid, normal, lower, upper, images.pairs)
    return value - lost, size + more


# From here on, levels are log returns X from the start.
Paid = tuple[float, float, float, float]  # a and b of a + b exp(X), and the ends of the range of X
Normal = tuple[float, float]  # the mean and the standard deviation of X


@inline
def reflections(
    paid: Paid, normal: Normal, lower: float, upper: float, pairs: int
) -> tuple[float, float]:
    """Return the mean payment on the paths that met a barrier, and the size of its parts."""
    barrier = lower if math.isfinite(lower) else upper
    width = upper - lower if pairs else 0.0
    total = size = 0.0
    for k in range(-2 * pairs, 2 * pairs + 1 + 2 * (pairs > 0)):  # mirrors alternate with shifts
        is_shift = k % 2 == 1
        if k != 1:  # which is the start itself
            centre = (k - 1) * width if is_shift else 2 * barrier + k * width
            value, parts = image(paid, normal, centre, _is_open(paid))
            total, size = total + (-value if is_shift else value), size + parts
    return total, size


@inline
def _is_open(paid: Paid) -> bool:
    return paid[2] == -FAR or paid[3] == FAR


@inline
def image(paid: Paid, normal: Normal, centre: float, is_open: bool) -> tuple[float, float]:
    """Return the mean payment under one image, and the size of its parts.

    If the caller knows that one end of the range is `FAR`, so that it `is_open`, that saves a tail.
    """
    (cash, shares, low, high), (mean, std) = paid, normal
    if is_open:
        value, size = _tails(paid, normal, centre, low if high == FAR else high)
        value = value if high == FAR else -value
    else:
        value, size = _tails(paid, normal, centre, low)
        beyond, parts = _tails(paid, normal, centre, high)
        value, size = value - beyond, size + parts
    # Each tail lies away from the peak, so a range that holds the peak adds the whole mass.
    weight, peak, variance = mean * centre * (1 / std) ** 2, centre + mean, std * std
    in_cash = cash * exp(weight) if low < peak <= high else 0.0
    holds_shares = low - peak < variance <= high - peak
    in_shares = shares * exp(weight + peak + variance / 2) if holds_shares else 0.0
    value, size = value + in_cash + in_shares, size + abs(in_cash) + abs(in_shares)
    return (value, size) if low < high else (0.0, 0.0)


@inline
def _tails(paid: Paid, normal: Normal, centre: float, end: float) -> tuple[float, float]:
    """Return an image's mean payment above an end, less any whole mass, and the parts' size."""
    mean, std = normal
    scale, gap = 1 / std, end - (centre + mean)
    density = exp((centre * (2 * end - centre) - (end - mean) ** 2) * (scale * scale / 2))
    in_cash = paid[0] * (density * mills(gap * scale))
    in_shares = paid[1] * (density * exp(end) * mills((gap - std * std) * scale))
    return in_cash + in_shares, abs(in_cash) + abs(in_shares)


@inline
def mills(z: float) -> float:
    """Return the R for which P(Z > z) is exp(-z^2 / 2) R, plus 1 if z is negative."""
    inverse = 1 / (abs(z) + _PIVOT)
    t = (abs(z) - _PIVOT) * inverse
    ratio = inverse * (_polynomial(t * t, _EVEN) + t * _polynomial(t * t, _ODD))
    return -ratio if z < 0 else ratio
