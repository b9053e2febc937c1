"""What an informed user would write for prices on dates, with NumPy and SciPy: recursions."""

import math

import numpy as np
from scipy import fft, sparse
from scipy.special import ndtr

from jobs import STOCK

_GREGORY = np.array([19087, 84199, 37738, 75242, 55031, 61343]) / 60480  # an end's weights


def step(dates: int) -> tuple[float, float]:
    """Return the mean and the deviation of the log price's step."""
    drift = STOCK.rate - STOCK.dividend - STOCK.volatility**2 / 2
    return drift / dates, STOCK.volatility / math.sqrt(dates)


def density(x: np.ndarray, spread: float) -> np.ndarray:
    return np.exp(-0.5 * (x / spread) ** 2) / (spread * math.sqrt(2 * math.pi))


def call_between(
    mean: np.ndarray, spread: float, strike: np.ndarray, low: np.ndarray, high: np.ndarray
) -> np.ndarray:
    """Return the mean of a call's payoff on a normal log return that lies between two bounds."""
    low = np.maximum(low, np.log(strike / STOCK.spot))
    a, b = (low - mean) / spread, (np.maximum(high, low) - mean) / spread
    shares = STOCK.spot * np.exp(mean + spread**2 / 2) * (ndtr(b - spread) - ndtr(a - spread))
    return shares - strike * (ndtr(b) - ndtr(a))


def knock_out(
    strikes: np.ndarray, lower: float, upper: float, dates: int, fineness: float, by_fourier: bool
) -> np.ndarray:
    """Carry the survivors' density on an even grid. All the strikes share it."""
    (shift, spread), far = step(dates), 6 * STOCK.volatility
    low, high = np.log(np.array([lower, upper]).clip(1e-300) / STOCK.spot)
    ends = max(low, -far), min(high, far)
    x, h = np.linspace(*ends, int(np.ptp(ends) / spread * fineness), retstep=True)
    weights = h * np.concatenate([_GREGORY, np.ones(x.size - 12), _GREGORY[::-1]])
    half = math.ceil(6.5 * spread / h)
    kernel = density(h * np.arange(-half, half + 1) - shift, spread)
    size = fft.next_fast_len(x.size + half, real=True)
    transform, masses = fft.rfft(kernel, size), weights * density(x - shift, spread)
    for _ in range(dates - 2):
        if by_fourier:
            masses = weights * fft.irfft(fft.rfft(masses, size) * transform, size)[half:][: x.size]
        else:
            masses = weights * np.convolve(masses, kernel, "same")
    pays = call_between(x + shift, spread, strikes[:, None], low, high)
    return math.exp(-STOCK.rate) * pays @ masses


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
    return math.exp(-STOCK.rate) * pays @ masses
