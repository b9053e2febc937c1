"""What an informed user would write for prices on dates, with NumPy and SciPy: recursions.

Each takes a `fineness`, the number of nodes to a standard deviation of one step. The variable x is
the logarithm of the price over 100, and a barrier's dates are equally spaced over one year.
"""

import math
from functools import cache

import numpy as np
from scipy import fft, sparse
from scipy.interpolate import CubicSpline

from jobs import MERTON, STOCK
from numpy_formulas import DISCOUNT, MERTON_DRIFT, call_between, density, log_level, step

# Gregory's correction to the trapezium rule: the weights of the six nodes nearest an end.
GREGORY = np.array([19087, 84199, 37738, 75242, 55031, 61343]) / 60480

_legendre = cache(np.polynomial.legendre.leggauss)


def gauss_legendre(start: float, end: float, size: float) -> tuple[np.ndarray, np.ndarray]:
    (nodes, weights), half = _legendre(int(size)), (end - start) / 2
    return start + half * (nodes + 1), half * weights


def _power_times(matrix: np.ndarray, power: int, vector: np.ndarray) -> np.ndarray:
    """Apply a matrix's power, by squaring for as long as that is the cheaper way."""
    while power > max(1, len(matrix) / 3):
        power, odd = divmod(power, 2)
        if odd:
            vector = matrix @ vector
        matrix = matrix @ matrix
    for _ in range(power):
        vector = matrix @ vector
    return vector


def knock_out(
    lower: float, upper: float, spots: np.ndarray, volatility: float, dates: int, fineness: float
) -> np.ndarray:
    """Carry a call's value backward on Gauss-Legendre nodes. All the spots share the pass."""
    (shift, spread), starts = step(dates, volatility), np.log(spots / STOCK.spot)
    low, high = log_level(lower), log_level(upper)
    bottom = max(low, starts.min() - 5.3 * volatility)
    top = min(high, starts.max() + 5.5 * volatility + volatility**2)
    x, weights = gauss_legendre(bottom, top, fineness * (top - bottom) / spread)
    values = call_between(x + shift, spread, STOCK.spot, low, high)
    values = _power_times(weights * density(x - shift - x[:, None], spread), dates - 2, values)
    return DISCOUNT * density(x - shift - starts[:, None], spread) @ (weights * values)


def down_and_out_ladder(
    strikes: np.ndarray, lower: float, dates: int, fineness: float
) -> np.ndarray:
    """Carry the survivors' density forward likewise. All the strikes share it."""
    (shift, spread), low = step(dates), log_level(lower)
    top = 5.8 * STOCK.volatility + STOCK.volatility**2
    x, weights = gauss_legendre(low, top, fineness * (top - low) / spread)
    matrix = weights[:, None] * density((x - shift)[:, None] - x, spread)
    masses = _power_times(matrix, dates - 2, weights * density(x - shift, spread))
    return DISCOUNT * call_between(x + shift, spread, strikes[:, None], low, np.inf) @ masses


def down_and_out_by_convolution(
    lower: float, volatilities: list[float], carry: float, drops: dict[int, float], fineness: float
) -> float:
    """Carry a call's value backward on an even grid, with one volatility for each step.

    `drops` gives the cash dividend in the middle of a step. The grid runs a little below the
    barrier, where the price may stray between dates.
    """
    dates, low, below = len(volatilities), log_level(lower), int(8 * fineness)
    h = min(volatilities) / math.sqrt(dates) / fineness
    x = low + h * np.arange(-below, int((1.45 - low) / h))
    alive = np.concatenate([np.zeros(below), GREGORY, np.ones(x.size - below - GREGORY.size)])

    @cache
    def kernel(volatility: float, steps: int) -> np.ndarray:
        shift, spread = step(steps, volatility, carry)
        reach = math.ceil(6.5 * spread / h)
        return h * density(h * np.arange(reach, -reach - 1, -1) - shift, spread)

    shift, spread = step(dates, volatilities[-1], carry)
    values = call_between(x + shift, spread, STOCK.spot, low, np.inf)
    for k in reversed(range(dates - 1)):
        if k in drops:
            half_step = kernel(volatilities[k], 2 * dates)
            after = CubicSpline(x, np.convolve(alive * values, half_step, "same"))
            dropped = np.log(np.exp(x) - drops[k] / STOCK.spot).clip(x[0])
            values = np.convolve(after(dropped), half_step, "same")
        else:
            values = np.convolve(alive * values, kernel(volatilities[k], dates), "same")
    return DISCOUNT * float(CubicSpline(x, values)(0.0))


def merton_down_and_out(lower: float, dates: int, fineness: float) -> float:
    """Carry the survivors' density by the FFT, with the barrier and the spot both on nodes."""
    low = log_level(lower)
    at_spot = math.ceil(-low * math.sqrt(dates) / MERTON.volatility * fineness)
    h = -low / at_spot
    nodes = int((1.4 - low) / h)
    size = fft.next_fast_len(nodes + int(1.2 / h), real=True)  # so that no jump wraps around
    u = -2j * np.pi * fft.rfftfreq(size, h)
    jumps = np.expm1(MERTON.jump_mean * u + (MERTON.jump_volatility * u) ** 2 / 2)
    exponent = MERTON_DRIFT * u + (MERTON.volatility * u) ** 2 / 2 + MERTON.jump_rate * jumps
    transform = np.exp(exponent / dates)
    weights, masses = np.concatenate([GREGORY, np.ones(nodes - GREGORY.size)]), np.zeros(nodes)
    masses[at_spot] = 1
    for _ in range(dates):
        masses = weights * fft.irfft(fft.rfft(masses, size) * transform, size)[:nodes]
    pays = MERTON.spot * np.expm1(h * np.arange(nodes - at_spot))
    pays[: GREGORY.size] *= GREGORY
    return DISCOUNT * pays @ masses[at_spot:]


def asian(strikes: np.ndarray, dates: int, fineness: float) -> np.ndarray:
    """Carverhill and Clewlow's recursion, on an even grid with one sparse matrix."""
    shift, spread = step(dates)
    h = spread / fineness
    x = np.arange(-7 * spread, math.log(dates) + 4.5 * STOCK.volatility, h)
    centres, half = np.logaddexp(0, x) + shift, math.ceil(6.5 * fineness)
    rows = np.rint((centres - x[0]) / h).astype(int)[:, None] + np.arange(-half, half + 1)
    entries = h * density(x[0] + h * rows - centres[:, None], spread) * (rows < x.size)
    starts = np.arange(x.size + 1) * rows.shape[1]
    matrix = sparse.csc_array(
        (entries.ravel(), rows.clip(0, x.size - 1).ravel(), starts), (x.size, x.size)
    )
    masses = h * density(x - shift, spread)
    for _ in range(dates - 2):
        masses = matrix @ masses
    pays = call_between(centres - math.log(dates), spread, strikes[:, None], -np.inf, np.inf)
    return DISCOUNT * pays @ masses
