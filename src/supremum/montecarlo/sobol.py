"""Independent scramblings of a Sobol net.

SciPy supplies the net. Its own scrambling is linear and leaves a replicate's error with very heavy
tails; Owen's (1995) nested scrambling, applied here, leaves it close to normal, so that Student's
interval over a few dozen replicates holds. It also costs no set-up for each replicate.
"""

from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import cache_folder, kernel
from supremum.files.writing import replacing
from supremum.montecarlo.stream import Stream, uniforms

FEWEST_REPLICATES = 32
MOST_DIMENSIONS = 17
_LARGEST_NET = 2**16


def net_size(n: int, largest: int) -> int:
    """Return the largest power of two that still leaves enough replicates in n points."""
    return min(largest, _LARGEST_NET, 1 << (max(1, n // FEWEST_REPLICATES).bit_length() - 1))


@cache
def _largest_net() -> Any:
    """Return the net's cells, one row for each dimension, with their binary digits reversed.

    It is kept with the compiled kernels, since importing scipy.stats would be a third of a start.
    """
    folder = cache_folder()
    with suppress(OSError, ValueError, EOFError):
        if folder:
            return np.load(Path(folder, "sobol.npy"))
    from scipy.stats import qmc

    digits = _LARGEST_NET.bit_length() - 1
    points = qmc.Sobol(MOST_DIMENSIONS, scramble=False).random_base2(digits)
    cells = (points.T * _LARGEST_NET).astype(np.uint16)
    mirrored = np.zeros(cells.shape, np.uint16)
    for k in range(digits):
        mirrored |= (cells >> k & 1) << (digits - 1 - k)
    with suppress(OSError):
        if folder:
            with replacing(Path(folder, "sobol.npy")) as partial, partial.open("wb") as file:
                np.save(file, mirrored)
    return mirrored


@lru_cache(maxsize=64)
def _net(dimensions: int, size: int, last_is_second: bool) -> Any:
    """Return a smaller net: the first points of the largest, whose further digits are all zero."""
    axes = [0, *range(2, dimensions), 1] if last_is_second else list(range(dimensions))
    return np.ascontiguousarray(_largest_net()[axes, :size])


def scrambled(
    stream: Stream, dimensions: int, n: int, size: int, last_is_second: bool = False
) -> Array:
    """Return n points in the unit cube, as columns: n / size independent nets of `size` points.

    Sobol's first two axes are the best spread as a pair, and the last row may take the second.
    """
    points = uniforms(stream, dimensions, n)
    _scramble(_net(dimensions, size, last_is_second), points, uniforms(stream, dimensions, n))
    return points


@kernel
def _scramble(net: Any, points: Array, coins: Array) -> None:
    """Permute the cells of each axis by nested coin flips; `points` holds the place in the cell."""
    size = net.shape[1]
    image = np.empty(size)
    for axis in range(len(net)):
        cells = net[axis]
        for start in range(0, points.shape[1], size):
            image[0], known = 0.0, 1
            while known < size:  # one more digit, flipped by a coin for each value of those before
                zeros, ones = image[:known], image[known : 2 * known]
                flips = coins[axis, start + known : start + 2 * known]
                for j in range(known):
                    flip = 1.0 if flips[j] < 0.5 else 0.0
                    zeros[j], ones[j] = 2.0 * zeros[j] + flip, 2.0 * zeros[j] + 1.0 - flip
                known *= 2
            row = points[axis, start : start + size]
            for i in range(size):
                row[i] = min((image[cells[i]] + row[i]) * (1.0 / size), 1.0 - 2.0**-53)
