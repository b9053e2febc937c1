"""Greeks with no randomness: differences of reference prices, confirmed at a second step."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from supremum._checks import NoMethodError, usual_errors
from supremum.broadcasting import each, shape_of
from supremum.contracts.base import Contract, restated
from supremum.models import Model
from supremum.processes.timeline import is_exact_on
from supremum.reference.price import value_of
from supremum.sensitivities.result import Greeks
from supremum.sensitivities.risk_factors import Axis, axes_of
from supremum.sensitivities.stencil import Stencil

# The first step, as a share of the unit, and the error aimed at: by quadrature, and on a mesh.
_QUADRATURE, _MESH = (0.01, 1e-6), (0.04, 1e-4)
_WORST = 1e-3
_SCALES = (1.0, 2.0, 0.5, 4.0, 0.25)  # of that step: longer ones beat noise, shorter ones curvature


@usual_errors
def reference_greeks(contract: Contract, model: Model) -> Greeks[float]:
    r"""Return the price, :math:`\Delta`, :math:`\Gamma`, vega, rho and theta with no randomness.

    Each is a five-point difference of `reference_price`, one-sided near a kink, and is confirmed
    at twice the step. One that cannot be confirmed to :math:`10^{-3}` of its size is missing.

    Parameters
    ----------
    contract : Contract
    model : Model

    Returns
    -------
    Greeks
        Of floats.

    Examples
    --------
    >>> stock = sup.GBM(100, 0.03, 0.25, dividend=0.01)
    >>> found = sup.reference_greeks(sup.European("call", 105, 1.0), stock)
    >>> round(found.delta, 6), round(found.gamma, 6), round(found.theta, 4)
    (0.498911, 0.015798, -5.6764)
    """
    if shape := shape_of(contract, model):
        return Greeks._stacked(each(reference_greeks, contract, model), shape, np.reshape)
    claim, process = restated(contract, model)
    price = value_of(claim, process)
    axes, missing = axes_of(contract, model)
    if not axes:
        return Greeks(price, {}, missing)
    share, aim = _QUADRATURE if is_exact_on(claim.schedule, process) else _MESH
    found = {}
    for axis in axes:
        value = _prices_along(axis, price)
        for order, name in enumerate(axis.greeks, 1):
            try:
                found[name] = _derivative(axis, order, value, share, aim)
            except NoMethodError as error:
                missing[name] = str(error)
    return Greeks(price, found, missing)


def _prices_along(axis: Axis, price: float) -> Callable[[float], float]:
    return cache(lambda by: value_of(*axis.at(by)) if by else price)


def _derivative(
    axis: Axis, order: int, value: Callable[[float], float], share: float, aim: float
) -> float:
    def difference(share: float) -> float:
        stencil = Stencil.of(axis, share, 5)
        terms = zip(stencil.weights(order), stencil.moves, strict=True)
        return float(sum(weight * (value(by) - value(0.0)) for weight, by in terms if weight))

    best, least = 0.0, math.inf
    for scale in _SCALES:
        near, far = difference(scale * share), difference(2 * scale * share)
        # Truncation is a fifteenth of the gap, and noise about all of it.
        error = abs(near - far) / (axis.size(order, near, value(0.0)) or 1.0) / 2
        best, least = (near, error) if error < least else (best, least)
        if least <= aim:
            break
    if least > _WORST:
        raise NoMethodError(
            f"its differences at two steps are {2 * least:.0e} of its size apart, so the "
            "reference is too coarse for it. `greeks` simulates it"
        )
    return best
