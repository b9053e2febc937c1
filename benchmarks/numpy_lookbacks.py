"""What an informed user would write for a floating lookback put on dates, beyond plain GBM.

The mean of the maximum is the spot plus the integral, over the levels above it, of the probability
of reaching each. Every level is a column of one matrix, so a step serves them all.
"""

import math

import numpy as np
from scipy.interpolate import CubicSpline, make_interp_spline
from scipy.special import ive, ndtr

from jobs import CIR, STOCK
from numpy_formulas import DISCOUNT, density, step
from numpy_recursions import GREGORY, gauss_legendre

_BLOCK = 64  # rows of a banded matrix that are multiplied as one dense block


def _each_column_at(y: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Interpolate each column at its own points, by a cubic spline on the even grid y."""
    cells = ((points - y[0]) / (y[1] - y[0])).astype(int).clip(0, y.size - 2)
    a, b, c, d = CubicSpline(y, columns).c[:, cells, np.arange(columns.shape[1])]
    offsets = points - y[cells]
    return d + offsets * (c + offsets * (b + offsets * a))


def with_dividends(drops: dict[int, float], dates: int, levels: int, fineness: float) -> float:
    """`drops` gives the cash dividend in the middle of a step.

    The variable y is the logarithm of the price over the level, so all levels have one transition.
    """
    shift, spread = step(dates, carry=STOCK.rate)
    h, above = spread / fineness, int(8 * fineness)
    y = h * np.arange(-int(1.6 / h), above + 1)
    alive = h * np.concatenate([np.ones(y.size - above - 6), GREGORY[::-1], np.zeros(above)])
    t, weights = gauss_legendre(0, 1, levels)
    heights, weights = 1.5 * t**3, 4.5 * t**2 * weights  # crowded near the spot

    moves, half_spread = y - y[:, None], spread / math.sqrt(2)
    half_step = density(moves - shift / 2, half_spread)
    half_hit = ndtr((y[:, None] + shift / 2) / half_spread)
    whole_step = np.eye(y.size + 1)  # the last state is "has reached the level"
    whole_step[:-1, :-1] = alive * density(moves - shift, spread)
    whole_step[:-1, -1] = ndtr((y + shift) / spread)
    gaps = np.diff([0, *sorted(drops), dates]) - 1
    powers = [whole_step]
    while 2 ** (len(powers) + 1) <= gaps.max():
        powers.append(powers[-1] @ powers[-1])

    def back(reached: np.ndarray, steps: int) -> np.ndarray:
        reached = np.vstack([reached, np.ones(levels)])
        for k in reversed(range(len(powers))):
            times, steps = divmod(steps, 2**k)
            for _ in range(times):
                reached = powers[k] @ reached
        return reached[:-1]

    reached, forward = back(np.zeros((y.size, levels)), gaps[-1]), STOCK.spot / DISCOUNT
    for k, gap in zip(sorted(drops, reverse=True), gaps[-2::-1], strict=True):
        reached = half_step @ (alive[:, None] * reached) + half_hit
        dropped = np.log(np.exp(y)[:, None] - drops[k] / STOCK.spot * np.exp(-heights))
        reached = back(half_step @ (h * _each_column_at(y, reached, dropped.clip(y[0]))), gap)
        forward -= drops[k] * math.exp(STOCK.rate * (1 - (k + 0.5) / dates))
    first_step = alive[:, None] * density(y[:, None] + heights - shift, spread)
    probabilities = (first_step * reached).sum(axis=0) + ndtr((shift - heights) / spread)
    maximum = STOCK.spot * (1 + (weights * np.exp(heights)) @ probabilities)
    return DISCOUNT * (maximum - forward)


def _cir_transition(roots: np.ndarray, dates: int, reach: int) -> np.ndarray:
    """Return the noncentral chi-square's probabilities between square roots of the state."""
    decay = math.exp(-CIR.speed / dates)
    scale = 2 * CIR.speed / (CIR.volatility**2 * (1 - decay))
    order = 2 * CIR.speed * CIR.level / CIR.volatility**2 - 1
    nodes = np.arange(roots.size)
    rows, columns = np.nonzero(abs(nodes - nodes[:, None]) <= reach)
    a, b = math.sqrt(scale * decay) * roots[rows], math.sqrt(scale) * roots[columns]
    matrix = np.zeros((roots.size, roots.size))
    matrix[rows, columns] = b * (b / a) ** order * np.exp(-((a - b) ** 2)) * ive(order, 2 * a * b)
    return matrix / matrix.sum(axis=1, keepdims=True)


def under_cir(dates: int, levels: int, fineness: float) -> float:
    """Work on an even grid in the square root of the state, with each level on a node."""
    h, start = CIR.volatility / 2 / math.sqrt(dates) / fineness, math.sqrt(CIR.spot)
    at_spot, reach = int(3.6 / h), int(7.5 * fineness)
    roots = start + h * np.arange(-at_spot, int(4.6 / h))
    crowded = np.linspace(0, 1, levels) ** 2 * (roots.size - at_spot - 20)
    tops = at_spot + np.unique(np.rint(crowded).astype(int))
    alive = (np.arange(roots.size)[:, None] <= tops).astype(float)
    alive[tops - np.arange(GREGORY.size)[:, None], np.arange(tops.size)] = GREGORY[:, None]

    matrix, blocks = _cir_transition(roots, dates, reach), []
    for first in range(0, roots.size, _BLOCK):
        rows, band = (
            slice(first, first + _BLOCK),
            slice(max(first - reach, 0), first + _BLOCK + reach),
        )
        blocks.append((rows, band, matrix[rows, band].copy()))
    stays = np.ones(alive.shape)
    for _ in range(dates):
        weighted = alive * stays
        for rows, band, block in blocks:
            np.matmul(block, weighted[band], out=stays[rows])

    integrand = make_interp_spline(roots[tops], 2 * roots[tops] * (1 - stays[at_spot]), 5)
    maximum = CIR.spot + float(integrand.integrate(start, roots[tops[-1]]))
    return DISCOUNT * (maximum - CIR.level - (CIR.spot - CIR.level) * math.exp(-CIR.speed))
