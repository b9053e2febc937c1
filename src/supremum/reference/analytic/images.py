r"""Calls, puts and digitals that survive continuous barriers under GBM, by the method of images.

With a constant drift :math:`\mu`, the survivors' density from a start y is

.. math:: \sum_c \pm e^{\mu (c - y)} \phi_T(x - c - \mu T),

where :math:`\phi_T` is the density of N(0, T). For a barrier b and a corridor of width d, the
images c are y + 2kd with the plus sign, and 2b - y + 2kd with the minus sign. Each term integrates
to normal probabilities. This is Kunitomo and Ikeda's (1992) series, for flat barriers.

It is not used for a narrow corridor or a steep drift, where the terms cancel or overflow.
"""

import math
from typing import NamedTuple

from supremum._jit import inline, kernel
from supremum.claims import Digital, Payoff, Vanilla
from supremum.claims.engines import Levels
from supremum.processes import Brownian

_MOST_PAIRS = 4  # of images on each side; a narrower corridor's terms cancel
_LARGEST_EXPONENT = 200.0  # of a weight, well short of overflow
_TAIL_STDS = 27.0  # standard deviations, at which even the largest weight leaves nothing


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


def images_of(
    payoff: Payoff | float, process: Brownian, bounds: Levels, horizon: float, reach: float = 9.0
) -> Images | None:
    """Return the series out to `reach` standard deviations, or None if it does not apply."""
    cash, shares, support = payoff, 0.0, (-math.inf, math.inf)
    if isinstance(payoff, Vanilla):
        cash, shares = -payoff.sign * payoff.strike, payoff.sign * process.spot
    elif isinstance(payoff, Digital):
        cash, shares = (0.0, process.spot) if payoff.cash is None else (payoff.cash, 0.0)
    if isinstance(cash, Payoff) or not process.exponent:
        return None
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
    lower, upper, pairs = images.lower, images.upper, images.pairs
    barrier = lower if math.isfinite(lower) else upper
    period = 2.0 * (upper - lower) if pairs else 0.0
    total = size = 0.0
    for k in range(-pairs, pairs + 1 + (pairs > 0)):
        direct = _free(images, start, start + k * period, time) if k <= pairs else (0.0, 0.0)
        mirror = (0.0, 0.0)
        if math.isfinite(barrier):
            mirror = _free(images, start, 2.0 * barrier - start + k * period, time)
        total += direct[0] + direct[1] - mirror[0] - mirror[1]
        size += abs(direct[0]) + abs(direct[1]) + abs(mirror[0]) + abs(mirror[1])
    return total, size


@inline
def _free(images: Images, start: float, image: float, time: float) -> tuple[float, float]:
    """Return the parts in cash and in shares, from one image."""
    tilt, drift, root = images.tilt, images.drift, math.sqrt(time)
    centre = image + drift * time
    low, high = (images.low - centre) / root, (images.high - centre) / root
    if max(low - tilt * root, -high) > _TAIL_STDS:
        return 0.0, 0.0
    weight, growth = math.exp(drift * (image - start)), math.exp(tilt * (centre + tilt * time / 2))
    in_shares = _normal_mass(low - tilt * root, high - tilt * root) if images.shares else 0.0
    return weight * images.cash * _normal_mass(
        low, high
    ), weight * images.shares * growth * in_shares


@inline
def _normal_mass(low: float, high: float) -> float:
    """Return P(low < Z < high) for a standard normal Z, from the tail that keeps its digits."""
    near, far = max(low, -high), max(high, -low)
    return 0.5 * (math.erfc(near / math.sqrt(2.0)) - math.erfc(far / math.sqrt(2.0)))
