r"""A martingale control variate for barriers on equally spaced dates.

Let V(t, y) be the undiscounted price under continuous monitoring, with each barrier moved outward
by :math:`0.5826 \sqrt{\Delta t}` (Broadie, Glasserman and Kou, 1997). Its formula solves the
backward equation on both sides of the barriers, so :math:`V(t, Y_t)` is a martingale. If
:math:`\tau` is the first date on which a barrier is hit, optional stopping gives

.. math:: E[f(Y_T); \tau > T] = V(0, 0) - E[V(\tau, Y_\tau); \tau \le T],

and only the small last term is simulated. The overshoot at the hit, less its mean given the date
before, is a second control variate. V is steepest on the last step, so that step is integrated
exactly. The correction is our own construction.

It needs GBM, a call, a put or a digital, and no rebate.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.claims import Corridor
from supremum.claims.engines import Levels
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import LANES, Stream, normal_row
from supremum.pricing.method import Method
from supremum.pricing.tails import stake
from supremum.processes import Brownian
from supremum.reference.analytic.images import Images, by_images, images_of
from supremum.samplers.discrete.walk import CONTINUITY_CORRECTION

_NAME = "stopped_walk"
_FEWEST_SAMPLES = 1000  # fewer may show none of the hits that the correction comes from
_FEWEST_DATES, _MOST_DATES = 32, 10**5
_MOST_FOR_ONE = 300  # on more dates, the skip rule is as fast for a single barrier
_REACH = 3.0  # standard deviations: V is a martingale however few images it has
_COMMON = 0.02  # of paths must hit, and as many be paid, or the correction rests on too few


def _closed_form(claim: Corridor, process: Brownian) -> Images | None:
    """Return the closed form, for whichever side of the claim is paid."""
    (lower, upper), schedule = process.coordinates(claim.levels), claim.schedule
    margin = CONTINUITY_CORRECTION * math.sqrt(schedule.horizon / schedule.size)
    bounds = lower - margin, upper + margin
    return images_of(claim.if_stayed or claim.if_left, process, bounds, schedule.horizon, _REACH)


def _is_valid(claim: Corridor, process: Brownian) -> bool:
    """Return whether this is a plain knock-out or knock-in, on equally spaced dates."""
    is_even = claim.schedule.uneven is None and 2 <= claim.schedule.size <= _MOST_DATES
    has_rebate = bool(claim.at_exit or (claim.if_stayed and claim.if_left))
    if not is_even or has_rebate or claim.is_outside(process.spot):
        return False
    return _closed_form(claim, process) is not None


def _is_preferred(claim: Corridor, process: Brownian) -> bool:
    most = _MOST_FOR_ONE if claim.side else _MOST_DATES
    return _FEWEST_DATES <= claim.schedule.size <= most and _hits_are_common(claim, process)


def _hits_are_common(claim: Corridor, process: Brownian) -> bool:
    schedule, images = claim.schedule, _closed_form(claim, process)
    assert images is not None
    is_paid = images._replace(cash=1.0, shares=0.0)
    stays = by_images(is_paid, 0.0, schedule.horizon)[0]
    # A barrier must be hit often where the payoff is, since those are the hits that count.
    return _COMMON < stays < by_images(is_paid.unmonitored(), 0.0, schedule.horizon)[0] - _COMMON


def integrand(claim: Corridor, process: Brownian) -> Integrand:
    """Return the correction, with the closed forms as its offset."""
    horizon, dates = claim.schedule.horizon, claim.schedule.size
    images = _closed_form(claim, process)
    assert images is not None
    (lower, upper), dt = process.coordinates(claim.levels), horizon / dates
    slopes = _slopes(images, lower, upper, dt, dates)
    low = max(images.low, lower)
    last = images.unmonitored()._replace(low=low, high=max(low, min(images.high, upper)))
    scale, known = -process.discount(horizon), by_images(images, 0.0, horizon)[0]
    if claim.if_left:  # a knock-in is the rest of the option
        whole = images_of(claim.if_left, process, (-math.inf, math.inf), horizon)
        assert whole is not None
        scale, known = -scale, by_images(whole, 0.0, horizon)[0] - known

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        found = _corrections(stream, z.shape[1], images, last, (lower, upper), dt, slopes)
        return Sample(scale * found)

    offset = process.discount(horizon) * known
    # A hit's correction is about the change in V over one step, which matters if few paths hit.
    at_stake = 0.0 if _hits_are_common(claim, process) else stake(claim, process) / math.sqrt(dates)
    block, first = min(block_size(dates), 2**14), None if at_stake else _FEWEST_SAMPLES
    return Integrand(_NAME, evaluate, 0, block, offset=offset, stake=at_stake, first_round=first)


@kernel
def _slopes(images: Images, lower: float, upper: float, dt: float, dates: int) -> Array:
    """Return V's change with the overshoot, beyond each barrier and by the dates that are left."""
    slopes, reach = np.zeros((2, dates)), 2.0 * CONTINUITY_CORRECTION * math.sqrt(dt)
    for left in range(1, dates):
        time = left * dt
        for side, (level, way) in enumerate(((lower, -1.0), (upper, 1.0))):
            further = by_images(images, level + way * reach, time)[0]
            slopes[side, left] = (further - by_images(images, level, time)[0]) / reach
    return slopes


@kernel
def _corrections(
    stream: Stream, n: int, images: Images, last: Images, bounds: Levels, dt: float, slopes: Array
) -> Array:
    """Walk n paths to their first hits. A lane whose path has ended takes up the next."""
    (lower, upper), dates, shift, std = bounds, slopes.shape[1], images.drift * dt, math.sqrt(dt)
    values, y, taken = np.zeros(n), np.zeros(LANES), np.zeros(LANES)
    path, begun, running = np.arange(LANES), LANES, min(n, LANES)
    ended = np.zeros(LANES, np.uint8)
    eights = ended.view(np.uint64)  # few lanes end on any date, so eight are checked at once
    while running:
        z = normal_row(stream)
        for i in range(LANES):
            y[i], taken[i] = y[i] + shift + std * z[i], taken[i] + 1.0
            ended[i] = (y[i] <= lower) | (y[i] >= upper) | (taken[i] >= dates - 1)
        for group in range(eights.size):
            for i in range(8 * group, 8 * group + 8 * (eights[group] > 0)):
                if not ended[i]:
                    continue
                if path[i] < n:
                    running -= begun >= n
                    left = dates - int(taken[i])
                    value = by_images(images, y[i], left * dt)[0]
                    if lower < y[i] < upper:
                        value -= by_images(last, y[i], dt)[0]
                    elif y[i] >= upper:
                        value -= slopes[1, left] * _centred_overshoot(y[i] - upper, z[i], std)
                    else:
                        value -= slopes[0, left] * _centred_overshoot(lower - y[i], -z[i], std)
                    values[path[i]] = value
                y[i], taken[i], path[i], begun = 0.0, 0.0, begun, begun + 1
    return values


@inline
def _centred_overshoot(overshoot: float, shock: float, std: float) -> float:
    """Return a step's overshoot, less its mean given where the step began and that it hit."""
    gap = shock - overshoot / std  # from the step's centre to the barrier
    hazard = math.sqrt(2 / math.pi) * math.exp(-0.5 * gap * gap) / math.erfc(gap / math.sqrt(2.0))
    return overshoot - std * (hazard - gap)


METHOD = Method((_NAME,), Corridor, Brownian, integrand, _is_valid, _is_preferred, _FEWEST_SAMPLES)
