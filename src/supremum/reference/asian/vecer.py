r"""The continuous arithmetic average under GBM, by Vecer's (2001) one-dimensional PDE.

The average less a strike, or the close less the average, is the value of a portfolio that holds
q(t) shares. With the share as numeraire, that value z is a martingale with volatility
:math:`\sigma(t) (q(t) - z)`, and the option pays :math:`z^+` or :math:`z^-`. So its value obeys

.. math:: \partial_t u + \sigma(t)^2 (q(t) - z)^2 \partial_{zz} u / 2 = 0,

which is solved by TR-BDF2 and extrapolated. Outside the average's window, q is constant. The rate
and the volatility may be curves, but cash dividends and jumps are not served.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._quadrature import gauss
from supremum.claims import Average
from supremum.processes import Bridged, Gaussian, Process
from supremum.processes.timeline import Timeline
from supremum.reference.pde.extrapolation import extrapolate
from supremum.reference.pde.tr_bdf2 import generator, march
from supremum.schedule import Schedule

_CELLS = 250  # of the coarsest mesh; set by trial
_STEPS = 50  # in time, likewise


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
    # Against the close and with no past, z = q until the window opens, so nothing moves.
    first = schedule.opens if claim.strike is None and claim.share == 1 else 0.0
    is_kept = timeline.knots > first
    knots = np.append(first, timeline.knots[is_kept])
    scales = np.where(timeline.monitored[is_kept], schedule.duration, horizon - first)
    ends = np.append(0, np.cumsum(np.ceil(_STEPS * np.diff(knots) / scales)))
    mean = _forwards_ahead(process, schedule, np.interp(np.arange(ends[-1] + 1), ends, knots))[0]
    close, average = float(process.without_noise(horizon)), claim.blend(mean)
    # z is in units of the most shares ever held, so that exercise is certain from z = 1.
    if claim.strike is None:
        unit, gain, sign = close, close - average, -claim.sign
    else:
        unit, gain, sign = claim.share * mean, average - claim.strike, claim.sign
    start, std = gain / unit, process.exponent * process.transitions(knots[[0, -1]])[2][1]
    if abs(math.log(max(1 - start, 1e-300))) > 10 * std + std**2:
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
        halfway = _forwards_ahead(process, schedule, times)[1::2]  # through each step
        shares = claim.share * halfway / unit
        shares = 1 - shares if claim.strike is None else shares
        variances = (process.exponent * process.transitions(times[::2])[2][1:]) ** 2
        values, unit_bands = np.maximum(-z, 0), generator(z, 0 * z, np.ones(z.size - 2), 0.0)
        for held, variance in zip(shares[::-1], variances[::-1], strict=True):
            march(unit_bands * (held - z) ** 2, values, variance, 1)
        return float(CubicSpline(z, values)(start))

    return float(unit * (extrapolate(put, focus) + (start if sign > 0 else 0.0)))


def _forwards_ahead(process: Process, schedule: Schedule, times: Array) -> Array:
    """Return what the forward prices from each time to the last add to the window's mean."""
    nodes, weights = gauss(times)
    weights = weights * ((nodes > schedule.opens) & (nodes < schedule.last))
    parts = (weights * process.without_noise(nodes)).reshape(times.size - 1, -1).sum(axis=1)
    return np.cumsum(parts[::-1])[::-1] / schedule.duration
