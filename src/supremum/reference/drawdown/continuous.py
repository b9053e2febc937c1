"""The probability of a drawdown in continuous time, by collocation at a given degree."""

import math
from typing import Any

import numpy as np
from scipy.linalg import expm
from scipy.special import bdtrc

from supremum._checks import Array
from supremum._quadrature import panel_edges
from supremum.processes import JumpDiffusion, Lamperti, LinearDiffusion, RandomWalk
from supremum.reference.collocation.elements import Mesh, lobatto
from supremum.reference.collocation.jumps import jump_rates
from supremum.schedule import with_breaks

REACH = 7.0  # standard deviations, beyond which a peak has a probability of about 1e-12
WIDTH = 1.5  # of an element of peaks, in standard deviations; set by trial
_DAMPING = 23.0  # the inversion errs by exp(-23), or 1e-10
_GROWTH = 2.5  # of the elements, away from each end
_STEPS = 64  # in which the highest peak is bounded
_MOST_ELEMENTS = 24  # of peaks; bounds the time


def reflected(process: RandomWalk, horizon: float, depth: float, degree: int) -> float:
    """Return the probability that Y falls by `depth` from its peak, if its steps are independent.

    Y less its peak is then a Markov process that is reflected at zero. Its generator is collocated
    on elements that shrink toward both ends, and exponentiated between the model's breaks.
    """
    times = with_breaks(np.array([horizon]), process.breaks)
    _, means, stds = process.diffusion.transitions(times)
    layer = float(np.min(stds**2 / (stds + np.abs(means))))
    count = math.ceil(math.log1p(depth / layer) / math.log(_GROWTH))
    half = np.append(0.0, depth / 2 / _GROWTH ** np.arange(count)[::-1])
    mesh = Mesh(np.append(half[:-1] - depth, -half[::-1]), degree)
    first, second = mesh.derivatives()
    jumps = horizon * jump_rates(process, mesh) if isinstance(process, JumpDiffusion) else 0.0
    masses = np.eye(mesh.size)[-1]
    for mean, std in zip(means, stds, strict=True):
        generator = mean * first + std**2 / 2 * second + jumps
        generator[0] = 0
        masses = masses @ expm(generator)
    return float(masses[0] if masses[0] < 0.5 else 1 - masses[1:].sum())


def lehoczky(process: Lamperti, horizon: float, is_log: bool, depth: float, degree: int) -> float:
    """Return the probability that a diffusion's state, or its log, falls by `depth` from its peak.

    From a peak p, the time of that fall has a Laplace transform V with V' = b V - c (Lehoczky,
    1977). Here b and -c are the slopes at p of the solutions of ``u'' / 2 + alpha u' = s u`` that
    go from 0 to 1, and from 1 to 0, between the stop and the peak. V is inverted by Abate and
    Whitt's (1995) Euler summation. The result is NaN if a stop lies outside the state's range.
    """
    top, std = 0.0, math.sqrt(horizon)
    if isinstance(process, LinearDiffusion):
        _, means, stds = process.marginals(np.array([horizon]))
        top, std = max(means[0], 0.0), stds[0]
    else:
        for _ in range(_STEPS):
            top += max(float(process.alpha(np.array([top]))[0]), 0.0) * horizon / _STEPS
    if not (top := top + REACH * std) < math.inf:
        return math.nan
    peaks = Mesh(panel_edges(0.0, top, max(WIDTH * std, top / _MOST_ELEMENTS)), degree)
    states = process.state(peaks.nodes)
    stops = states * math.exp(-depth) if is_log else states - depth
    if process.is_positive and not stops.min() > 0:
        return math.nan

    k = np.arange(4 * degree + 1)
    s = (_DAMPING / 2 + 1j * math.pi * k) / horizon
    b, c = _slopes(process, process.coordinate(stops), peaks.nodes, s, 3 * degree)
    value, slopes = c[:, -1] / b[:, -1], peaks.unit.derivative
    for index, width in zip(peaks.index[::-1, :-1], peaks.widths[::-1], strict=True):
        system = b[:, index, None] * np.eye(degree) - slopes[:-1, :-1] / width
        known = c[:, index] + value[:, None] * slopes[:-1, -1] / width
        value = np.linalg.solve(system, known[..., None])[:, 0, 0]
    weights = np.where(k, (-1.0) ** k, 0.5) * bdtrc(
        np.maximum(k - 2 * degree - 1, -1), 2 * degree, 0.5
    )
    return float(weights @ (value / s).real) * math.exp(_DAMPING / 2) / horizon


def _slopes(process: Lamperti, stops: Array, peaks: Array, s: Any, degree: int) -> tuple[Any, Any]:
    """Return b and c, with a row for each s and a column for each peak."""
    nodes, widths = lobatto(degree), (peaks - stops)[:, None]
    first = nodes.derivative / widths[..., None]
    drifts = process.alpha(stops[:, None] + widths * nodes.points)
    generator = (first @ first / 2 + drifts[..., None] * first)[:, 1:-1]
    if not np.isfinite(generator).all():
        return np.full((2, s.size, peaks.size), math.nan)  # type: ignore[return-value]
    rates, modes = np.linalg.eig(generator[..., 1:-1])
    residues = (first[:, -1:, 1:-1] @ modes).swapaxes(1, 2) * np.linalg.solve(
        modes, generator[..., [0, -1]]
    )
    found = first[:, -1:, [0, -1]] + (1 / (s[:, None] - rates[:, None])) @ residues
    return found[..., 1].T, -found[..., 0].T
