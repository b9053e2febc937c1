"""Calvin's algorithm exactly as printed, written apart from the library's corrected one."""

import math
from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import supremum as sup
from replication.errata import miss
from replication.statistics import deviation


@numba.njit
def _radius(rng: np.random.Generator, start: float, variance: float) -> float:
    z = math.sqrt(variance) * rng.standard_normal(3)
    return math.sqrt((start + z[0]) ** 2 + z[1] ** 2 + z[2] ** 2)


@numba.njit
def _side(
    rng: np.random.Generator, left: float, m: int, b: float, overrun: bool
) -> tuple[float, float, int, int]:
    """Return the least grid value, the end value, the variates, and 1 if the grid ran out."""
    y, used, point = 0.0, 0, int(left * m)
    while point >= 0:
        y = _radius(rng, y, max(left - point / m, 0.0))
        left, b, used, point = point / m, min(b, y), used + 3, point - 1
        if point >= 0 and y > 2 * b:
            if rng.random() > b / y:
                return b, b + _radius(rng, 0.0, left), used + 3, 0  # C1: no y - b
            tau = ((y - b) / rng.standard_normal()) ** 2
            if tau > left:
                return (
                    b,
                    b + _radius(rng, (y - b) * (1 - left / tau), left * (1 - left / tau)),
                    used + 4,
                    0,
                )
            y, left, used = b, left - tau, used + 1
            point = min(point, int(left * m))
    beyond, least = y, b
    while overrun and beyond <= 2 * least:  # C4: these steps are counted, and change no value
        beyond = _radius(rng, beyond, 1 / m)
        least, used = min(least, beyond), used + 3
    return b, y, used, 1


@numba.njit
def as_printed(rng: np.random.Generator, n: int, m: int, overrun: bool) -> np.ndarray:
    """Return rows of minimum, terminal value, weight, variates, and sides whose grid ran out."""
    out = np.empty((5, n))
    for i in range(n):
        theta = rng.random()
        least, last, right, right_ended = _side(rng, 1 - theta, m, math.inf, overrun)
        least, first, left, left_ended = _side(rng, theta, m, least, overrun)
        out[0, i], out[1, i], out[2, i] = least - first, last - first, 1 / (2 * first * last)
        out[3, i], out[4, i] = left + right, left_ended + right_ended
    return out


def misses(config: dict[str, Any], n: int, rng: np.random.Generator) -> Iterator[dict[str, Any]]:
    model, steps = sup.GBM(**config["calvin_samplers"]["model"]), 30
    low, end, weight, *_ = as_printed(rng, n, steps, False)
    yield miss("C1", f"mean weight, m = {steps}", weight, 1.0)
    drift, exact = (
        model.constant_drift,
        sup.reference_price(sup.FloatingLookback("call", 1, steps), model),
    )
    weight *= np.exp(drift * end - drift**2 / 2 - model.rate)
    yield miss(
        "C1", f"lookback call, m = {steps}", weight * (model.state(end) - model.state(low)), exact
    )

    # The second moment of the weight is the integral of 1 / (4 theta (1 - theta)), which grows
    # without bound as less is cut from the ends. With arcsine theta it is pi**2 / 4.
    for cut in 1e-3, 1e-9:
        moment = math.log((1 - cut) / cut) / 2
        yield miss(
            "C2",
            f"second moment of the weight, theta over {cut:g} from the ends",
            moment,
            math.pi**2 / 4,
        )
    yield miss(
        "C3", f"lookback call without discounting, m = {steps}", exact * math.exp(model.rate), exact
    )
    counts = [as_printed(rng, n // 10, steps, overrun)[3] for overrun in (False, True)]
    yield miss("C4", f"mean count of variates, m = {steps}", *counts)
    yield miss("C4", "its standard deviation", *map(deviation, counts))
