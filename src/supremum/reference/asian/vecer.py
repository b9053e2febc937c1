r"""The continuous arithmetic average under GBM, by Vecer's (2001) one-dimensional PDE.

The average less a strike, or the close less the average, is the value of a portfolio that holds
q(t) shares. With the share as numeraire, that value z is a martingale with volatility
:math:`\sigma(t) (q(t) - z)`, and the option pays :math:`z^+` or :math:`z^-`. So its value obeys

.. math:: \partial_t u + \sigma(t)^2 (q(t) - z)^2 \partial_{zz} u / 2 = 0,

which is solved by TR-BDF2 and extrapolated. Outside the average's window q is constant, so q - z is
lognormal, and the equation is needed only within it. The rate and the volatility may be curves, but
cash dividends and jumps are not served.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._quadrature import gauss, normal_density, panels
from supremum.claims import Average
from supremum.processes import Bridged, Gaussian, Process
from supremum.processes.timeline import Timeline
from supremum.reference.analytic.closed_forms import black
from supremum.reference.pde.extrapolation import extrapolate
from supremum.reference.pde.tr_bdf2 import generator, march

_CELLS = 250  # of the coarsest mesh; set by trial
_STEPS = 50  # in time, likewise
_TAIL_STDS = 10.0  # of the step to the window


def serves(claim: Average, process: Process) -> bool:
    """Return whether this is a continuous arithmetic average of lognormal prices."""
    is_lognormal = (
        isinstance(process, Gaussian) and isinstance(process, Bridged) and process.exponent > 0
    )
    return is_lognormal and claim.schedule.is_continuous and not claim.geometric


def mean_payment(claim: Average, process: Gaussian) -> float:
    """Return the expected payment."""
    from scipy.interpolate import CubicSpline

    schedule, horizon = claim.schedule, claim.schedule.horizon
    timeline = Timeline.of(schedule, process)
    knots = np.append(schedule.opens, timeline.knots[timeline.monitored])
    ends = np.append(0, np.cumsum(np.ceil(_STEPS * np.diff(knots) / schedule.duration)))
    mean = _forwards_ahead(process, np.interp(np.arange(ends[-1] + 1), ends, knots))[0]
    close, average = float(process.without_noise(horizon)), claim.blend(mean)
    # z is in units of the most shares ever held, so that exercise is certain from z = 1.
    if claim.strike is None:
        unit, gain, sign = close, close - average, -claim.sign
    else:
        unit, gain, sign = claim.share * mean, average - claim.strike, claim.sign
    stages = np.array([schedule.opens, schedule.last, horizon])
    before, during, after = process.exponent * process.transitions(stages)[2]
    start, std, whole = gain / unit, math.hypot(during, after), math.hypot(before, during, after)
    if abs(math.log(max(1 - start, 1e-300))) > 10 * whole + whole**2:
        return max(sign * gain, 0.0)  # the outcome is not in doubt

    # The mesh is finest at the kink z = 0.
    focus = min(std, 1.0) / 10
    lowest = min(start, 0) - (1 - min(start, 0)) * math.expm1(7 * std)
    bottom, top = math.asinh(lowest / focus), math.asinh(min(1.0, 20 * std) / focus)
    cells_above = math.ceil(_CELLS * top / (top - bottom))

    def put(refinement: int) -> float:
        index = np.arange((cells_above - _CELLS) * refinement, cells_above * refinement + 1)
        z = focus * np.sinh(index * top / index[-1])
        times = np.interp(np.arange(0, ends[-1] + 1e-9, 0.5 / refinement), ends, knots)
        shares = claim.share * _forwards_ahead(process, times) / unit
        shares = 1 - shares if claim.strike is None else shares
        variances = (process.exponent * process.transitions(times[::2])[2][1:]) ** 2
        values, unit_bands = np.maximum(-z, 0), generator(z, 0 * z, np.ones(z.size - 2), 0.0)
        if after and claim.strike is None:  # one share is held, so this is Black's call on 1 - z
            values = black(np.maximum(1 - z, 0.0), 1.0, after, 1)
        halfway = shares[1::2]  # through each step
        for held, variance in zip(halfway[::-1], variances[::-1], strict=True):
            march(unit_bands * (held - z) ** 2, values, variance, 1)
        return _before_window(CubicSpline(z, values), start, shares[0], before)

    return float(unit * (extrapolate(put, focus) + (start if sign > 0 else 0.0)))


def _before_window(spline: Any, start: float, held: float, std: float) -> float:
    """Return the put's value now, given its value as the window opens. Until then q is `held`."""
    if not std:
        return float(spline(start))
    # The value bends where the mesh is fine, so each of its nodes is the edge of a panel.
    with np.errstate(divide="ignore", invalid="ignore"):
        edges = np.log((held - spline.x) / (held - start)) / std + std / 2
    y, weights = panels(-_TAIL_STDS, _TAIL_STDS + std, 1.0, edges)
    z = held - (held - start) * np.exp(std * y - std**2 / 2)
    values = np.where((z > spline.x[0]) & (z < spline.x[-1]), spline(z), np.maximum(-z, 0))
    return float(weights @ (normal_density(y) * values))


def _forwards_ahead(process: Process, times: Array) -> Array:
    """Return what the forward prices from each time to the last add to their mean over all."""
    nodes, weights = gauss(times)
    parts = (weights * process.without_noise(nodes)).reshape(times.size - 1, -1).sum(axis=1)
    return np.cumsum(parts[::-1])[::-1] / (times[-1] - times[0])
