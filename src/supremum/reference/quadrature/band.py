"""A banded matrix of transition densities, between the nodes of two dates.

It is stored by *source*: the side that it sums over. Four neighbouring sources share one range of
targets, and a compiled loop takes many equal steps in one call.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum._jit import kernel
from supremum.montecarlo.elementary import exp

_GROUP = 4  # sources that share a range
_ALIGNMENT = 8  # a range starts and ends at a multiple of this, to suit vector instructions
_MOST_ENTRIES = 4 * 10**7  # bounds the memory
_LARGEST_EXPONENT = 650.0  # entries that are smaller are zero, since subnormal products are slow
_TINY = 1e-250  # sources with less are skipped, for the same reason


def too_many_nodes() -> NoMethodError:
    """Return the error for a grid that would not fit in memory."""
    return NoMethodError(
        "monitoring has dates too close together, or the jumps or the drift are too long against "
        "the volatility over one step, for a reference price; `price` simulates it"
    )


@dataclass(frozen=True, eq=False)
class Band:
    """The entries, source by source; and each group's first target, its targets and its offset."""

    entries: Array
    ranges: Any
    targets: int

    @classmethod
    def of(
        cls,
        centres: Array,
        reach: tuple[Array, Array],
        later: Array,
        forward: bool,
        std: float = 0.0,
        factor: Callable[[Any, Any], Array] | None = None,
    ) -> "Band":
        """Return the densities of N(centre, std^2) at the later nodes, or ones if `std` is 0.

        From each centre, only the nodes within its `reach` count. All of these must increase. Going
        `forward` the centres are the sources, and otherwise the later nodes are. A `factor` takes
        the indices of centres and of later nodes, and multiplies their entries.
        """
        low, high = reach
        sources, targets = (centres, later) if forward else (later, centres)
        bounds = (low, high, later, later) if forward else (later, later, high, low)
        ranges, size = _ranges(*bounds)
        if size > _MOST_ENTRIES:
            raise too_many_nodes()
        entries = _normal_densities(sources, targets, ranges, size, std)
        if factor:
            places = np.flatnonzero(entries)
            groups = np.searchsorted(ranges[:, 2], places, "right") - 1
            rows, columns = np.divmod(places - ranges[groups, 2], ranges[groups, 1])
            source, target = _GROUP * groups + rows, ranges[groups, 0] + columns
            entries[places] *= factor(*((source, target) if forward else (target, source)))
        return cls(entries, ranges, targets.size)

    def __call__(self, values: Array) -> Array:
        """Multiply each row of values by the matrix."""
        return _march(values, _NONE, self.entries, self.ranges, self.targets, _NONE, _ONCE)

    def repeated(self, values: Array, weights: Array, added: Array | None, steps: Array) -> Array:
        """Set the values to ``self(weights * values) + amount * added``, once for each step.

        A column of `steps` holds the amount, and the range of sources that matter.
        """
        extra = _NONE if added is None else added
        return _march(values, weights, self.entries, self.ranges, self.targets, extra, steps)


_NONE, _ONCE = np.empty((0, 0)), np.array([[0.0], [0.0], [math.inf]])


@kernel
def _ranges(low: Array, high: Array, after: Array, before: Array) -> tuple[Any, int]:
    """Return the targets t, for each group of sources s, with after[t] >= low[s] and so on."""
    ranges, size = np.zeros((-(-low.size // _GROUP), 3), np.intp), 0
    first = last = 0
    for g in range(len(ranges)):
        while first < after.size and after[first] < low[g * _GROUP]:
            first += 1
        while last < before.size and before[last] <= high[min((g + 1) * _GROUP, low.size) - 1]:
            last += 1
        start = first - first % _ALIGNMENT
        count = -(-(last - start) // _ALIGNMENT) * _ALIGNMENT if last > first else 0
        ranges[g, 0], ranges[g, 1], ranges[g, 2], size = start, count, size, size + _GROUP * count
    return ranges, size


@kernel
def _normal_densities(sources: Array, targets: Array, ranges: Any, size: int, std: float) -> Array:
    entries = np.zeros(size)
    height, rate = (1 / (std * math.sqrt(2 * math.pi)), 0.5 / std**2) if std else (1.0, 0.0)
    for j in range(sources.size):
        start, count, offset = ranges[j // _GROUP]
        row, near = entries[offset + j % _GROUP * count :], targets[start : start + count]
        for i in range(near.size):
            exponent = rate * (near[i] - sources[j]) ** 2
            row[i] = height * exp(-exponent) if exponent < _LARGEST_EXPONENT else 0.0
    return entries


@kernel
def _march(
    values: Array,
    weights: Array,
    entries: Array,
    ranges: Any,
    size: int,
    added: Array,
    steps: Array,
) -> Array:
    n, out = values.shape[1], np.empty((len(values), size))
    old, new = np.zeros(_GROUP * len(ranges)), np.zeros(max(n, size) + _ALIGNMENT)
    for row in range(len(values)):
        for j in range(n):
            new[j] = values[row, j]
        for k in range(steps.shape[1]):
            for j in range(n):
                old[j] = new[j]
            if weights.size:
                own = weights[min(row, len(weights) - 1)]
                for j in range(n):
                    old[j] *= own[j]
            for i in range(new.size):
                new[i] = 0.0
            # Four sources at a time, to load and store the result less often.
            for j in range(int(steps[1, k]) // _GROUP * _GROUP, int(min(steps[2, k], n)), _GROUP):
                a, b, c, d = old[j], old[j + 1], old[j + 2], old[j + 3]
                if abs(a) + abs(b) + abs(c) + abs(d) < _TINY:
                    continue
                g = j // _GROUP  # unsigned indices need no test for a wrap, and so vectorise
                start, count = np.uintp(ranges[g, 0]), np.uintp(ranges[g, 1])
                p = np.uintp(ranges[g, 2])
                q, r, s = p + count, p + count + count, p + count + count + count
                for t in range(count):
                    near = a * entries[p + t] + b * entries[q + t]
                    new[start + t] += near + c * entries[r + t] + d * entries[s + t]
            if added.size:
                own, amount = added[min(row, len(added) - 1)], steps[0, k]
                for i in range(size):
                    new[i] += amount * own[i]
        for i in range(size):
            out[row, i] = new[i]
    return out
