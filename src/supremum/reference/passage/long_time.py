r"""The density of a passage so late, between levels that move, that it is too small to step to.

The survivors then have the shape of the corridor's slowest mode, :math:`\sin \pi \xi` at the share
:math:`\xi` of its width W. With unit variance, the density at the level b(t) is

.. math:: \log f(t) \approx C - \tfrac32 \log W + \int_0^b \alpha - G(b) + \langle G \rangle
          - \int_0^t \left(\frac{\pi^2}{2 W^2} + \langle u^2 / 2 + \phi \rangle\right) ds.

Here u is the velocity of the point at :math:`\xi`, G is its integral across the corridor,
:math:`\phi = (\alpha^2 + \alpha') / 2`, and a mean has the weight :math:`2 \sin^2 \pi \xi`. The
constant comes from an earlier density. The levels' acceleration and the variation of :math:`\phi`
mix in the next mode, and that estimates the error.
"""

import math
from collections.abc import Callable

import numpy as np

from supremum._checks import Array
from supremum.levels import Level
from supremum.processes import Process
from supremum.reference.collocation.dynamics import Coefficients, coordinate_of
from supremum.reference.collocation.elements import lobatto

_DEGREE = 12  # of the polynomials, in time and across the corridor
_STRETCH = 1.3  # the most by which the width changes on a panel of time
_MOST_HALVINGS, _MOST_PANELS = 45, 5000  # then the width is lost in rounding
# In e-folds of the slowest mode: where the others start to be forgotten, where the constant is
# taken, and where the formula is first tried.
_FORGETTING, _ANCHOR, _LATE = 15.0, 20.0, 30.0


def late_logpdf(
    process: Process,
    terms: Coefficients,
    levels: tuple[Level, Level],
    t: Array,
    side: int,
    solved: Callable[[Array, int], Array],
) -> tuple[Array, Array]:
    """Return the log density on one side, and an estimate of its error, which may be infinite.

    `solved` gives the log density at an earlier time. The levels must not have met.
    """
    nodes, v = lobatto(_DEGREE), terms.variance
    x, slope = nodes.points, nodes.derivative.T
    edges, times, ends = _panels(process, levels, t.max())
    spans, width = np.diff(edges)[:, None], ends[1] - ends[0]

    def integral(rate: Array) -> Array:
        parts = spans * (rate @ nodes.integral.T)
        return parts + np.append(0, parts[:-1, -1].cumsum())[:, None]

    panel = np.searchsorted(edges[1:-1], t)
    basis = nodes.basis((t - edges[panel]) / spans[panel, 0])
    rate = math.pi**2 * v / (2 * width**2)
    decay = integral(rate)
    if not (is_late := (decay[panel] * basis).sum(axis=1) > _LATE).any():
        return t, np.full(t.size, math.inf)

    speeds = (ends - ends[..., :1]) @ slope / spans
    u = speeds[0, ..., None] + (speeds[1] - speeds[0])[..., None] * x
    alpha = terms.alpha(ends[0, ..., None] + width[..., None] * x)
    phi = (alpha**2 / v + (alpha - alpha[..., :1]) @ slope / width[..., None]) / 2
    weights, end = 2 * np.sin(math.pi * x) ** 2 * nodes.integral[-1], -(side > 0)
    across = width[..., None] * (u @ nodes.integral.T) / v
    log = across @ weights - across[..., end] - 1.5 * np.log(width) - decay
    log += integral(alpha[..., end] * u[..., end] / v - (u**2 / (2 * v) + phi) @ weights)

    tilt = np.ptp(phi, axis=-1) + width * np.abs(speeds @ slope / spans).max(axis=0) / v
    mixing = np.where(decay > _FORGETTING, tilt / (3 * rate), 0.0)
    rounding = np.finfo(float).eps * np.abs(ends).max(axis=0) / width
    error = np.maximum.accumulate(mixing.ravel()).reshape(mixing.shape)
    error += np.abs(integral(mixing * tilt + 2 * rate * rounding))

    anchor = np.argmax(decay.ravel() > _ANCHOR, keepdims=True)
    log += solved(times.ravel()[anchor], side) - log.ravel()[anchor]
    return (log[panel] * basis).sum(axis=1), np.where(is_late, error[panel].max(axis=1), math.inf)


def _panels(
    process: Process, levels: tuple[Level, Level], last: float
) -> tuple[Array, Array, Array]:
    """Return the edges of panels of time, their nodes, and each level at those."""
    edges = np.union1d(*(level.pieces(0.0, last) for level in levels))
    for _ in range(_MOST_HALVINGS):
        known, times = edges, edges[:-1, None] + np.diff(edges)[:, None] * lobatto(_DEGREE).points
        ends = np.array([coordinate_of(process, level(times)) for level in levels])
        width = ends[1] - ends[0]
        is_coarse = width.max(axis=1) > _STRETCH * width.min(axis=1)
        if not is_coarse.any() or edges.size > _MOST_PANELS:
            break
        edges = np.union1d(edges, times[is_coarse, _DEGREE // 2])
    ends[:, is_coarse | ~(width.min(axis=1) > 0)] = math.nan
    return known, times, ends
