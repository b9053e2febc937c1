"""Greeks with no randomness: differences of reference prices, confirmed at a second step."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from supremum._checks import NoMethodError, usual_errors
from supremum._subclasses import is_ours
from supremum.broadcasting import each, shape_of
from supremum.claims import Claim
from supremum.contracts.base import Contract, restated
from supremum.models import Model
from supremum.processes import Lamperti, Process
from supremum.processes.timeline import is_exact_on
from supremum.reference.ladder import prices_from
from supremum.reference.price import value_of
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.sensitivities.result import Greeks
from supremum.sensitivities.risk_factors import Axis, axes_of
from supremum.sensitivities.stencil import Stencil

# The first step, as a share of the unit, and the error aimed at: by quadrature, and on a mesh.
_QUADRATURE, _MESH = (0.01, 1e-6), (0.04, 1e-4)
# Between dates, prices are so accurate that a short step will do, if its two sides agree this well.
_SHORT, _LARGEST_BEND = 3e-4, 3e-3
_WORST = 1e-3
_SCALES = (1.0, 2.0, 0.5, 4.0, 0.25)  # of that step: longer ones beat noise, shorter ones curvature
_MULTIPLES = 2 ** np.arange(7)  # of the shortest of them, at which central differences need a price


@usual_errors
def reference_greeks(contract: Contract, model: Model) -> Greeks[float]:
    r"""Return the price, :math:`\Delta`, :math:`\Gamma`, vega, rho and theta with no randomness.

    Each is a five-point difference of `reference_price`, one-sided near a kink, and is confirmed
    at twice the step. One that cannot be confirmed to :math:`10^{-3}` of its size is missing. For
    a barrier on dates, one pass of the propagator gives delta, gamma and usually theta.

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
    is_dated = QuadratureSolver.serves(process, claim.schedule) and bool(claim._amounts)
    is_dated = is_dated and not claim.schedule.is_continuous
    share, aim = _QUADRATURE if is_dated or is_exact_on(claim.schedule, process) else _MESH
    is_shared = is_dated and is_ours(type(contract)) and is_ours(type(model))
    found: dict[str, float] = {}
    for axis in axes:
        value = _prices_along(axis, price)
        if axis.is_spot and is_shared:
            axis, value = _from_one_pass(axis, share, claim, process) or (axis, value)
        for order, name in enumerate(axis.greeks, 1):
            try:
                greek = None
                if name == "theta" and is_shared and "gamma" in found:
                    greek = _by_backward_equation(process, price, found["delta"], found["gamma"])
                if greek is None and is_dated and not axis.is_spot:
                    greek = _by_short_step(axis, value)
                if greek is None:
                    greek = _derivative(axis, order, value, share, aim)
                found[name] = greek
            except NoMethodError as error:
                missing[name] = str(error)
    return Greeks(price, found, missing)


def _prices_along(axis: Axis, price: float) -> Callable[[float], float]:
    return cache(lambda by: value_of(*axis.at(by)) if by else price)


def _from_one_pass(
    axis: Axis, share: float, claim: Claim, process: Process
) -> tuple[Axis, Callable[[float], float]] | None:
    """Return the prices at every move of the spot that `_derivative` may make, if none is rare.

    On dates no kink lies among those moves, so the axis that is returned allows them all.
    """
    step, multiples = share * axis.unit * min(_SCALES), np.unique(np.outer([-1, 0, 1], _MULTIPLES))
    prices = np.ravel(prices_from(process.spot + step * multiples, claim, process))
    if np.isnan(prices).any():
        return None
    known = dict(zip(multiples.tolist(), prices.tolist(), strict=True))
    return axis._replace(allows=lambda by: True), lambda by: known[round(by / step)]


def _by_backward_equation(
    process: Process, price: float, delta: float, gamma: float
) -> float | None:
    """Return theta, which before the first date is what the other terms of the equation leave."""
    if not isinstance(process, Lamperti):
        return None
    drift, volatility = process.drift_at(process.spot), process.volatility_at(process.spot)
    return float(process.rate * price - drift * delta - volatility**2 * gamma / 2)


def _by_short_step(axis: Axis, value: Callable[[float], float]) -> float | None:
    """Return a central difference, if the differences on its two sides nearly agree."""
    step = _SHORT * axis.unit
    if not (axis.allows(step) and axis.allows(-step)):
        return None
    ahead, behind = (value(step) - value(0.0)) / step, (value(0.0) - value(-step)) / step
    is_straight = abs(ahead - behind) <= _LARGEST_BEND * axis.size(1, ahead, value(0.0))
    return (ahead + behind) / 2 if is_straight else None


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
