r"""The continuous arithmetic average under GBM, by Vecer's (2001) one-dimensional PDE.

The call is a claim on a portfolio that holds q(t) shares. With the share as numeraire the
portfolio's value z is a martingale with volatility :math:`\sigma (q(t) - z)`, and the call pays
:math:`z^+`.
"""

import math

import numpy as np
from scipy.linalg import solve_banded
from scipy.special import exprel

from supremum.claims import Average
from supremum.models import GBM, Model
from supremum.reference.extrapolation import extrapolate

_CELLS, _STEPS = 250, 50  # of the coarsest mesh


def serves(claim: Average, model: Model) -> bool:
    """Return whether this is a continuous arithmetic average of GBM."""
    return isinstance(model, GBM) and claim.schedule.is_continuous and not claim.geometric


def mean_payment(claim: Average, model: GBM) -> float:
    """Return the expected payment."""
    from scipy.interpolate import CubicSpline

    horizon = claim.schedule.horizon
    growth = (model.rate - model.dividend) * horizon
    forward = model.spot * exprel(growth)  # of the average; the unit of z
    start, spread = 1 - claim.strike / forward, model.volatility * math.sqrt(horizon)
    if abs(math.log(max(1 - start, 1e-300))) > 10 * spread + spread**2:
        return float(claim.pays(forward))  # the outcome is not in doubt

    # The mesh is finest at the kink z = 0, and ends at z = 1, where exercise is certain.
    focus = min(spread, 1.0) / 10
    lowest = min(start, 0) - (1 - min(start, 0)) * math.expm1(7 * spread)
    bottom, top = math.asinh(lowest / focus), math.asinh(min(1.0, 20 * spread) / focus)
    cells_above = math.ceil(_CELLS * top / (top - bottom))

    def put(refinement: int) -> float:
        index = np.arange((cells_above - _CELLS) * refinement, cells_above * refinement + 1)
        z = focus * np.sinh(index * top / index[-1])
        left, right, steps = np.diff(z)[:-1], np.diff(z)[1:], _STEPS * refinement
        values, bands = np.maximum(-z, 0), np.zeros((3, z.size))
        for part in (np.arange(steps) + 0.5) / steps:  # of the life that is left
            shares = part * exprel(-growth * part) / exprel(-growth)
            variance = (spread * (shares - z[1:-1])) ** 2 / (2 * steps * (left + right))
            bands[0, 2:], bands[2, :-2], bands[1] = -variance / right, -variance / left, 1.0
            bands[1, 1:-1] += variance / right + variance / left
            values = 2 * solve_banded((1, 1), bands, values) - values  # Crank-Nicolson
        return float(CubicSpline(z, values)(start))

    return float(forward * (extrapolate(put, focus) + (start if claim.sign > 0 else 0.0)))
