r"""The joint maxima of correlated Brownian bridges, by bisection.

A *component* is one asset's path, or for its minimum the negated path. Its *record* m is its
highest value so far. On a bridge from x to y with the variance v, it beats that with probability

.. math:: \exp(-2 (m - x)(m - y) / v),

and is *live* unless this is negligible. A bridge with one live component needs only that one's
maximum. A bridge with more is cut in half, at a joint draw of their midpoints. Every bridge of one
length is treated before any shorter one, so that the records rise early.

Source: the probability is Abrahamson's (2002) equation 4, and a midpoint is normal, with the
mean (x + y) / 2 and the variance v / 4.

Limits: the coefficients are constant on each bridge, and there are the two cut-offs below.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import normal_cdf
from supremum.montecarlo.stream import Stream, draw_normals, exponential
from supremum.samplers.bridges.extremum import bridge_maximum

_NEGLIGIBLE_EXPONENT = 25.0  # neglects a probability of 1.4e-11, for each bridge and component
# Components that move together may never part. After so many halvings, when a bridge's standard
# deviation is 4e-6 of the first one's, their maxima are joined by a Gaussian copula. That leaves
# each one's own distribution exact.
_MOST_HALVINGS = 36
_RESOLUTION = 1e-14  # relative noise below this is lost in rounding, so halving would gain nothing

# Paths are refined in batches with about so many records. The loops are then long and free of
# branches, while the queue still fits in the cache.
_BATCH = 384

# A queue has a row for each component of each bridge, and the rows of a bridge are adjacent.
# Indices are unsigned, which spares numba a test for negative ones.
_REAL = [(name, np.float64) for name in ("start", "end", "std")]
_ROW = np.dtype([*_REAL, ("bridge", np.uint32), ("path", np.uint16), ("component", np.uint16)])
_index = np.uint64


@kernel
def raise_to_maxima(
    stream: Stream, records: Array, starts: Array, ends: Array, stds: Array, loadings: Array
) -> None:
    """Raise records, which are no lower than any end of a bridge, to the components' maxima.

    The ends have the axes bridge, path and component. The `records` lack the first, and the
    `stds` the second. `loadings` turns independent normals into the components' shocks.
    """
    bridges, paths, components = starts.shape
    batch = max(1, _BATCH // components)
    for first in range(0, paths, batch):
        best = records[first : first + batch]
        queue = np.empty(bridges * best.size, _ROW)
        for bridge in range(bridges * len(best)):
            path, k = divmod(bridge, bridges)
            for c in range(components):
                row = queue[bridge * components + c]
                row.start, row.end = starts[k, first + path, c], ends[k, first + path, c]
                row.std, row.bridge, row.path, row.component = stds[k, c], bridge, path, c
        for halvings in range(_MOST_HALVINGS + 1):
            shared, count = _settle(stream, best, queue)
            if count == 0:
                break
            normals = np.empty((count, loadings.shape[1]))
            draw_normals(stream, normals.reshape(-1))
            queue = _halve(best, queue, shared, normals, loadings, halvings == _MOST_HALVINGS)


@inline
def _settle(stream: Stream, records: Array, queue: Any) -> tuple[Any, int]:
    """Draw the maximum of each component that is the only live one on its bridge.

    Return the other live rows, and the count of their bridges, which are numbered afresh.
    """
    live, bridge = np.empty(queue.size + 1, np.uint32), np.empty(queue.size + 1, np.int64)
    size = 0
    for i in range(queue.size):
        row = queue[i]
        record = records[row.path, row.component]  # `crossing_exponent` would cost a division
        is_near = (record - row.start) * (record - row.end) < _NEGLIGIBLE_EXPONENT / 2 * row.std**2
        live[_index(size)], bridge[_index(size)] = i, row.bridge
        size += is_near & (row.std > _RESOLUTION * abs(row.start))
    bridge[size], before = -1, -1
    lone, lones, shared, count = np.empty(size, np.uint32), 0, 0, 0
    for i in range(size):
        is_first, before = bridge[i] != before, bridge[i]
        is_lone = is_first & (bridge[i + 1] != before)
        lone[_index(lones)] = live[_index(shared)] = live[i]
        lones, shared, count = lones + is_lone, shared + 1 - is_lone, count + is_first - is_lone
        queue[live[i]].bridge = count - 1
    for i in range(lones):
        _raise_to_maximum(records, queue[lone[i]], exponential(stream))
    return live[:shared], count


@inline
def _raise_to_maximum(records: Array, row: Any, height: float) -> None:
    peak = bridge_maximum(row.start, row.end, row.std**2, height)
    records[row.path, row.component] = max(records[row.path, row.component], peak)


@inline
def _halve(
    records: Array, queue: Any, shared: Any, normals: Array, loadings: Array, is_last: bool
) -> Any:
    """Return the queue of these rows' halves; or if this `is_last`, draw their maxima instead."""
    halves = np.empty(2 * shared.size, _ROW)
    for i in range(shared.size):
        row, shock = queue[shared[i]], 0.0
        for j in range(normals.shape[1]):
            shock += loadings[row.component, j] * normals[row.bridge, j]
        if is_last:
            _raise_to_maximum(records, row, -math.log(normal_cdf(-shock)))
            continue
        middle = 0.5 * (row.start + row.end + row.std * shock)
        records[row.path, row.component] = max(records[row.path, row.component], middle)
        halves[i] = halves[_index(shared.size + i)] = row
        left, right = halves[i], halves[_index(shared.size + i)]
        left.end = right.start = middle
        left.std = right.std = math.sqrt(0.5) * row.std
        right.bridge = row.bridge + len(normals)
    return halves
