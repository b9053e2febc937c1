"""What an informed user would compile for the exit of Brownian motion from (-1, 1).

It is Devroye's alternating series method, tilted by the drift as in the Polya-Gamma sampler. The
density of the time has one series for short times and one for long, and their first terms are the
proposal. From the middle of the interval, the side is independent of the time.
"""

import math

import numpy as np
from numba import njit

_SPLIT = 0.64  # Devroye's boundary between short and long times
_SQUEEZE = 0.99  # the series over its first term is never less than this


@njit(fastmath=True)
def _is_under_series(u: float, time: float) -> bool:
    """Add terms until a partial sum decides, since they bound the sum from each side in turn."""
    decay = math.pi**2 * time / 2 if time > _SPLIT else 2 / time
    total, k = 1.0, 1
    while True:
        total -= (2 * k + 1) * math.exp(-decay * k * (k + 1))
        if u <= total:
            return True
        total += (2 * k + 3) * math.exp(-decay * (k + 1) * (k + 2))
        if u > total:
            return False
        k += 2


@njit(fastmath=True)
def exits(rng: np.random.Generator, n: int, drift: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the times and the sides, from zero and with unit volatility."""
    rate, width = math.pi**2 / 8 + drift**2 / 2, math.sqrt(2 * _SPLIT)
    long = math.pi / (2 * rate) * math.exp(-rate * _SPLIT)
    short = 0.0
    for z in drift, -drift:
        short += math.exp(z) * math.erfc((1 + z * _SPLIT) / width)
    is_long, is_up = long / (long + short), 1 / (1 + math.exp(-2 * drift))

    times, sides = np.empty(n), np.empty(n)
    for k in range(n):
        while True:
            if rng.random() < is_long:
                time = _SPLIT + rng.standard_exponential() / rate
            else:
                while True:  # one over the square of a normal's tail, then tilted
                    excess = rng.standard_exponential()
                    if _SPLIT * excess**2 <= 2 * rng.standard_exponential():
                        time = _SPLIT / (1 + _SPLIT * excess) ** 2
                        if drift**2 * time < 2 * rng.standard_exponential():
                            break
            u = rng.random()
            if u < _SQUEEZE or _is_under_series(u, time):
                break
        times[k], sides[k] = time, 1.0 if rng.random() < is_up else -1.0
    return times, sides
