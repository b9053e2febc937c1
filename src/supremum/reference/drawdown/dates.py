r"""The probability of a drawdown on dates, by Lindley's (1952) recursion.

The fall from the peak moves as :math:`W_k = \max(W_{k-1} - X_k, 0)`, where X is a step of Y. Its
states are an atom at zero, Gauss-Legendre nodes up to the depth, and one for having passed that.
Under mean reversion a step depends on the peak too, in which the solution is interpolated.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum._quadrature import gauss, normal_density, panel_edges
from supremum.processes import Gaussian, JumpDiffusion, Linear, RandomWalk
from supremum.reference.collocation.elements import Mesh
from supremum.reference.drawdown.continuous import REACH, WIDTH

_PANEL, _ORDER = 6.0, 18  # a panel's standard deviations and nodes, which err by about 1e-12
_TAIL, _TAIL_STDS = 1e-16, 9.0  # of a step's jumps, and of its diffusion, that are left out
_PER_STD = 24  # points of a step's tabulated density; the spline then errs by about 1e-12
_MOST_POINTS = 2**20  # of that table
_MOST_ENTRIES = 10**7  # of a step's matrices, which bounds the memory
_MOST_DATES = 10_000  # which bounds the time
_LARGEST_SQUARED = 400  # states; with more, a product for each date is the quicker
_SPARSE = 0.25  # the share of entries below which a sparse product is the quicker
_NEGLIGIBLE = 1e-30  # an entry that is dropped, since subnormal numbers are slow
_SAME_STEP = 11  # decimals to which two steps must agree, to share a matrix

Step = tuple[Callable[[Array], Array], Callable[[Array], Array]]  # the density, and the cdf


def _runs(process: Gaussian, dates: Array) -> list[tuple[float, float, float, int]]:
    """Return the growth, mean, standard deviation and number of each run of equal steps."""
    if dates.size > _MOST_DATES:
        raise NoMethodError(
            f"monitoring: a drawdown's distribution takes at most {_MOST_DATES:,} dates. "
            "Monitor continuously, or use `sample_drawdown`"
        )
    steps = np.array(process.transitions(dates)).T
    keys = np.round(steps / [1.0, steps[:, 2].max(), steps[:, 2].max()], _SAME_STEP).tolist()
    runs = (list(run) for _, run in groupby(range(dates.size), keys.__getitem__))
    return [(steps[run[0], 0], steps[run[0], 1], steps[run[0], 2], len(run)) for run in runs]


def _rule(depth: float, std: float, copies: int = 1) -> tuple[Array, Array]:
    if copies * (depth / std * _ORDER / _PANEL) ** 2 > _MOST_ENTRIES:
        raise NoMethodError("monitoring: the dates are too close for a drawdown so deep")
    return gauss(panel_edges(0.0, depth, _PANEL * std) if depth else np.zeros(1), _ORDER)


@lru_cache(maxsize=16)
def _step(process: RandomWalk, mean: float, std: float) -> Step:
    """Return the distribution of a step. With jumps it is a spline through its Fourier series."""
    if not isinstance(process, JumpDiffusion):
        return lambda x: normal_density(x - mean, std**2), lambda x: ndtr((x - mean) / std)
    from scipy.interpolate import make_interp_spline

    time, unit, spacing = std**2, process.exponent, std / _PER_STD
    low, high = (
        mean + side * (_TAIL_STDS * std + process.jumps.reach(time, side, _TAIL) / unit)
        for side in (-1, 1)
    )
    if (size := 2 ** math.ceil(math.log2((high - low) / spacing))) > _MOST_POINTS:
        raise NoMethodError("model: the jumps are too long beside the diffusion between two dates")
    z = -2j * math.pi * np.fft.rfftfreq(size, spacing)
    values = np.fft.irfft(np.exp(time * process.cumulant(z / unit) - z * low)) / spacing
    density = make_interp_spline(low + spacing * np.arange(size), values, k=5)
    cdf, high = density.antiderivative(), low + spacing * (size - 1)
    return lambda x: density(x.clip(low, high)), lambda x: cdf(x.clip(low, high))


def lindley(process: RandomWalk, dates: Array, depth: float) -> tuple[float, float]:
    """Return the probabilities that Y does not fall by more than `depth`, and that it does."""
    runs = _runs(process.diffusion, dates)
    nodes, weights = _rule(depth, min(run[2] for run in runs))
    falls, masses = np.append(0.0, nodes), np.eye(1, nodes.size + 2)[0]
    for _, mean, std, count in runs:
        density, cdf = _step(process, mean, std)
        matrix = np.eye(masses.size)
        matrix[:-1, 0], matrix[:-1, -1] = 1 - cdf(falls), cdf(falls - depth)
        matrix[:-1, 1:-1] = density(falls[:, None] - nodes) * weights
        matrix[np.abs(matrix) < _NEGLIGIBLE] = 0
        while masses.size < min(count, _LARGEST_SQUARED):
            masses = masses @ matrix if count % 2 else masses
            matrix, count = matrix @ matrix, count // 2
        is_sparse = np.count_nonzero(matrix) < _SPARSE * matrix.size
        forward = csr_array(matrix.T) if is_sparse else matrix.T
        for _ in range(count):
            masses = forward @ masses
    return float(masses[:-1].sum()), float(masses[-1])


def lindley_by_peak(process: Linear, dates: Array, depth: float, degree: int) -> float:
    """Return the probability that Y falls by more than `depth`, by a backward recursion."""
    runs, (_, means, stds) = _runs(process, dates), process.marginals(dates)
    top = max((means + REACH * stds).max(), stds[-1])
    peaks = Mesh(panel_edges(0.0, top, WIDTH * stds[-1]), degree)
    nodes, weights = _rule(depth, min(run[2] for run in runs), peaks.size)
    values: Any = np.zeros((peaks.size, nodes.size + 1))
    for growth, mean, std, count in reversed(runs):
        peak = peaks.nodes[:, None]
        rise = (growth * (peak - np.append(0.0, nodes)) + mean - peak)[..., None]  # its mean
        rises, masses = _rule(max(rise.max(), 0.0) + _TAIL_STDS * std, std, peaks.size)
        below = normal_density(rise + nodes, std**2) * weights
        above = normal_density(rise - rises, std**2) * masses
        passed = ndtr((-depth - rise[..., 0]) / std)
        for _ in range(count):
            at_peaks = peaks.interpolate(values[:, 0], peak + rises)
            values = passed + (below @ values[:, 1:, None] + above @ at_peaks[..., None])[..., 0]
    return float(values[0, 0])
