r"""The joint maxima of correlated Brownian bridges, by bisection.

A *component* is one asset's path, or for its minimum the negated path. Its *record* m is its
highest value so far. On a bridge from x to y with the variance v, it beats that with probability

.. math:: \exp(-2 (m - x)(m - y) / v),

and is *live* unless this is negligible. A bridge with one live component needs only that one's
maximum. A bridge with more is cut in half, at a joint draw of their midpoints. Every bridge of one
length is treated before any shorter one, so that the records rise early.

Source: the probability is Abrahamson's (2002) equation 4, and the midpoints are Levy's
construction of Brownian motion.

Limits: the coefficients are constant on each bridge, and there are the two cut-offs below.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.stream import Stream, exponential, normal
from supremum.samplers.bridges.extremum import bridge_maximum, crossing_exponent

_NEGLIGIBLE_EXPONENT = 25.0  # neglects a probability of 1.4e-11, for each bridge and component
# Components that move together may never part. After so many halvings, when a bridge's standard
# deviation is 4e-6 of the first one's, their maxima are joined by a Gaussian copula. That leaves
# each one's own distribution exact.
_MOST_HALVINGS = 36
_RESOLUTION = 1e-14  # relative noise below this is lost in rounding, so halving would gain nothing

# A queue has a row for each component of each bridge. The rows of a bridge are adjacent.
_COMPONENT, _START, _END, _VARIANCE, _ROWS_OF_BRIDGE = range(5)


@kernel
def raise_to_maxima(
    stream: Stream, records: Array, starts: Array, ends: Array, variances: Array, loadings: Array
) -> None:
    """Raise records, which are no lower than any end of a bridge, to the components' maxima.

    The ends have the axes bridge, path and component. The `records` lack the first, and the
    `variances` the second. `loadings` turns independent normals into the components' shocks.
    """
    bridges, paths, components = starts.shape
    queue, halves = np.empty((bridges * components, 5)), np.empty((bridges * components, 5))
    live, normals = np.empty(components, np.int64), np.empty(loadings.shape[1])
    for path in range(paths):
        size, record = 0, records[path]
        for k in range(bridges):
            for c in range(components):
                _put(queue, size, c, starts[k, path, c], ends[k, path, c], variances[k, c])
                queue[size, _ROWS_OF_BRIDGE] = components
                size += 1
        for halvings in range(_MOST_HALVINGS + 1):
            if len(halves) < 2 * size:
                halves = np.empty((4 * size, 5))
            is_last = halvings == _MOST_HALVINGS
            size = _halve(stream, record, queue, size, halves, loadings, is_last, live, normals)
            if size == 0:
                break
            queue, halves = halves, queue


@inline
def _put(queue: Array, row: int, component: int, start: float, end: float, variance: float) -> None:
    queue[row, _COMPONENT], queue[row, _VARIANCE] = component, variance
    queue[row, _START], queue[row, _END] = start, end


@inline
def _get(queue: Array, row: int) -> tuple[int, float, float, float]:
    return int(queue[row, _COMPONENT]), queue[row, _START], queue[row, _END], queue[row, _VARIANCE]


@inline
def _halve(
    stream: Stream,
    record: Array,
    queue: Array,
    size: int,
    halves: Array,
    loadings: Array,
    is_last: bool,
    live: Array,
    normals: Array,
) -> int:
    """Settle or halve each bridge of a queue, and return the number of rows in `halves`."""
    first = written = 0
    while first < size:
        count, rows = 0, int(queue[first, _ROWS_OF_BRIDGE])
        for row in range(first, first + rows):
            c, start, end, variance = _get(queue, row)
            is_near = crossing_exponent(start, end, variance, record[c]) < _NEGLIGIBLE_EXPONENT
            live[count] = row
            count += is_near & (variance > (_RESOLUTION * start) ** 2)
        first += rows
        if count == 1:
            c, start, end, variance = _get(queue, live[0])
            record[c] = max(record[c], bridge_maximum(start, end, variance, exponential(stream)))
        if count <= 1:
            continue
        for j in range(normals.size):
            normals[j] = normal(stream)
        for i in range(count):
            c, start, end, variance = _get(queue, live[i])
            shock = 0.0
            for j in range(normals.size):
                shock += loadings[c, j] * normals[j]
            if is_last:
                height = -math.log(0.5 * math.erfc(shock / math.sqrt(2.0)))
                record[c] = max(record[c], bridge_maximum(start, end, variance, height))
            else:
                middle = 0.5 * (start + end + math.sqrt(variance) * shock)
                record[c] = max(record[c], middle)
                _put(halves, written + i, c, start, middle, 0.5 * variance)
                _put(halves, written + count + i, c, middle, end, 0.5 * variance)
        if not is_last:
            halves[written, _ROWS_OF_BRIDGE] = halves[written + count, _ROWS_OF_BRIDGE] = count
            written += 2 * count
    return written
