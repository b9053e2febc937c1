r"""Whether and how soon a path leaves, once neither the levels nor the coefficients change.

A diffusion has the scale density :math:`s = \exp(-2 \int \alpha / v)` and the speed density
:math:`m = 2 / (v s)`. With S(a, y) the integral of s, it leaves (a, b) at b with probability
S(a, y) / S(a, b). The moments obey :math:`u_0 = 1` and

.. math:: u_k(y) = \frac{k}{S(a, b)} \left(S(y, b) \int_a^y S(a, z) m u_{k-1} dz
          + S(a, y) \int_y^b S(z, b) m u_{k-1} dz\right).

These are summed in logarithms, so a mean of 1e100 keeps its digits. Under jumps the equations
:math:`L u_k = -k u_{k-1}` are solved on a mesh.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.processes import JumpDiffusion, Lamperti, Process
from supremum.reference.collocation.dynamics import Coefficients, Wall
from supremum.reference.collocation.elements import Mesh
from supremum.reference.collocation.generator import Generator
from supremum.reference.collocation.grading import Feature, graded_edges
from supremum.reference.collocation.resolution import Resolution, unconfirmed

_SAMPLES = (np.arange(8) + 0.5) / 8  # of an interval: where the drift is looked at
_MOST_ELEMENTS = 100_000
_CLEAR_OF_WALL = 0.125  # as long as the first interval
_NEAREST = 1e-12  # of the way to the end of a range that is known only in Y, for rounding


def _outward(
    alpha: Any, start: float, end: float, is_level: bool, nearest: float, resolution: Resolution
) -> list[float]:
    """Return edges toward an end, which stop once the scale density makes the rest negligible."""
    edges, side, exponent, step = [start], math.copysign(1, end - start), 0.0, 0.125
    for _ in range(int(8 * resolution.stds**2)):
        room = abs(end - edges[-1])
        if room <= nearest or (not is_level and abs(edges[-1]) > math.exp(resolution.stds**2)):
            break
        width = min(step, room if is_level else room / 2)
        drift = 2 * width * alpha(edges[-1] + side * width * _SAMPLES)
        count = np.abs(drift).max() / resolution.width + 1
        if not count < _MOST_ELEMENTS:
            raise unconfirmed("the model's drift is not finite, or too strong")
        last = end if width == room else edges[-1] + side * width
        edges += np.linspace(edges[-1], last, int(count) + 1)[1:].tolist()
        exponent, step = exponent + drift.mean(), step * (2 if count < 20 or is_level else 1)
        if not is_level and math.isinf(end) and abs(exponent) > 3 * resolution.stds**2:
            break
    return edges


def _log_integral(mesh: Mesh, logs: Array, way: int = 1) -> Array:
    """Return the log of the integral of exp(logs) up to each node, from the left or the right."""
    logs, widths = logs[::way][mesh.index], mesh.widths[::way, None]
    top = logs.max(axis=1, keepdims=True)
    parts = top + np.log(np.maximum(np.exp(logs - top) @ mesh.unit.integral.T, 0) * widths)
    parts[:, 0] = -math.inf
    before = np.append(-math.inf, np.logaddexp.accumulate(parts[:-1, -1]))
    return np.append(-math.inf, np.logaddexp(before[:, None], parts[:, 1:]))[::way]


def of_diffusion(
    process: Process,
    terms: Coefficients,
    bounds: Array,
    wall: Wall | None,
    y: Array,
    resolution: Resolution,
) -> Array:
    """Return, from each y, the probability of ending at each end, and two moments of the time."""
    alpha, shift = (lambda x: terms.alpha(x) / terms.variance), 0.0
    if wall:  # measured from the wall, a point keeps its digits however near it is
        shift, strength, pull = wall.place, wall.strength, process.radial.pull  # type: ignore[attr-defined]
        alpha = lambda x: strength / x - pull * x  # noqa: E731
    y, ways, closed = y - shift, [], []
    inner = y
    if wall and wall.side < 0 and math.isinf(bounds[0]):
        # Only the way to the wall is graded, so it sets out well clear of a start beside it.
        inner = np.maximum(y, min((bounds[1] - shift) / 2, _CLEAR_OF_WALL))
    for side, bound, start in (-1, bounds[0], inner.min()), (1, bounds[1], inner.max()):
        end, nearest, is_wall = bound - shift, 0.0, bool(wall and wall.side == side)
        if math.isinf(bound) and is_wall:
            end, nearest = 0.0, math.exp(-3 * resolution.stds**2)
        elif math.isinf(bound) and isinstance(process, Lamperti):
            end = process.limits(resolution.stds**2)[side > 0] - shift
            nearest = 0.0 if math.isinf(end) else abs(end) * max(resolution.earliest**3, _NEAREST)
        ways.append(_outward(alpha, start, end, math.isfinite(bound), nearest, resolution))
        closed.append(math.isfinite(bound) or bool(wall and is_wall and wall.absorbs))
    between = _outward(alpha, inner.min(), inner.max(), True, 0.0, resolution)
    mesh = Mesh(np.unique([*ways[0], *between, *ways[1]]), resolution.degree)
    parts = 2 * alpha(mesh.nodes)[mesh.index] @ mesh.unit.integral.T * mesh.widths[:, None]
    log_s = -np.append(0, np.append(0, parts[:-1, -1].cumsum())[:, None] + parts[:, 1:])
    below, above = _log_integral(mesh, log_s), _log_integral(mesh, log_s, -1)
    total, log_m = below[-1], math.log(2 / terms.variance) - log_s
    found, log_u = [above - total, below - total], np.zeros(mesh.size)
    if wall and not closed[wall.side > 0]:  # it turns every path back
        found[wall.side > 0], found[wall.side < 0] = log_u - math.inf, log_u
    # An end that is no level reflects, which is the limit as its scale grows without bound.
    left, right = (
        x if is_closed else 0.0 for x, is_closed in zip((below, above), closed, strict=True)
    )
    for order in 1, 2:
        source = log_m + log_u + math.log(order) - (total if all(closed) else 0.0)
        log_u = np.logaddexp(
            right + _log_integral(mesh, source + left),
            left + _log_integral(mesh, source + right, -1),
        )
        found.append(log_u)
    return np.array([mesh.interpolate(np.exp(np.minimum(x, 700)), y) for x in found])


def of_jumps(process: JumpDiffusion, bounds: Array, resolution: Resolution) -> Array:
    """Return the same from zero. A missing level is put where Lundberg's bound is negligible."""
    from scipy.optimize import brentq

    unit, ends, absorbing = process.exponent, bounds.copy(), [True, True]
    drift = process.cumulant(1e-20j).imag * 1e20 / unit
    if np.isinf(bounds).any():
        k, way = int(np.isinf(bounds[1])), -math.copysign(1, drift)
        if abs(drift) < 1e-12:
            return np.array([[k], [1 - k], [math.inf], [math.inf]])
        most = min(abs(process.jumps.strip[way > 0]) * (1 - 1e-12), 1e6)
        root = most
        if not process.cumulant(way * most) < 0:
            root = brentq(
                lambda z: min(process.cumulant(way * z).real, 1e9),
                1e-3 * abs(drift) * unit / (1 + process.jumps.jump_rate),
                most,
            )
        reach = process.jumps.reach(
            1e-3 / process.jumps.jump_rate, 2 * k - 1, math.exp(-(resolution.stds**2) / 2)
        )
        ends[k] = (2 * k - 1) * (resolution.stds**2 / (2 * root) + reach) / unit
        absorbing[k] = way * ends[k] < 0
    layer = 1 / (abs(process.diffusion.drift) + math.sqrt(2 * process.jumps.jump_rate))
    features = [Feature(end, end, layer) for end in ends]
    mesh = Mesh(graded_edges(ends[0], ends[1], features, None, resolution), resolution.degree)
    rates = Generator(process, Coefficients(process.diffusion.alpha), mesh, absorbing).still()
    held = np.zeros(mesh.size)
    held[[0, -1]] = absorbing
    inverse = np.linalg.inv(np.diag(held) - rates)
    mean = inverse @ (1 - held)
    found = (
        inverse[:, 0] * held[0],
        inverse[:, -1] * held[-1],
        mean,
        inverse @ (2 * mean * (1 - held)),
    )
    return np.array([mesh.interpolate(x, np.zeros(1)) for x in found])
