"""Ladders on dates: contracts that differ only in the spot or the strike share one pass.

The spots are the starts of the propagator, and the strikes are its payoffs. An Asian option has a
ladder of strikes only. Other array terms split the elements into such ladders.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._subclasses import is_ours
from supremum.broadcasting import array_terms, element, shape_of, with_terms
from supremum.claims import Average, Claim, Payoff
from supremum.contracts.base import Contract, restated
from supremum.models import CEV, Model
from supremum.processes import Process
from supremum.reference.asian import carverhill_clewlow
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.reference.solver import EVERYWHERE, require_moderate
from supremum.schedule import Schedule

_SPOTS = "spot", "start"
_FEWEST = 3  # elements; with fewer, a ladder saves nothing
_MOST_STRIKES = 512  # in one pass, since each adds a panel to the last grid and a row of values


def shared_prices(contract: Contract, model: Model) -> Array:
    """Return the prices of array terms, with NaN wherever an element must be priced alone."""
    shape, arrays = shape_of(contract, model), array_terms(contract) | array_terms(model)
    prices, is_dated = np.full(shape, np.nan), getattr(contract, "monitoring", None) is not None
    if not (prices.size and is_dated and is_ours(type(contract)) and is_ours(type(model))):
        return prices
    flat = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    spot = next((flat.pop(name) for name in _SPOTS if name in flat), None)
    strike = flat.pop("strike", None)
    with suppress(ValueError):
        first = (element(x, shape, (0,) * len(shape)) for x in (contract, model))
        if spot is not None and not _shares_spots(*first):
            flat["spot"], spot = spot, None
    if strike is not None:
        flat["batch"] = np.unique(strike, return_inverse=True)[1] // _MOST_STRIKES
    for rows in _groups(list(flat.values()), prices.size):
        if rows.size >= _FEWEST:
            lowest = rows[0 if strike is None else strike[rows].argmin()]  # it answers for the rest
            index = tuple(map(int, np.unravel_index(lowest, shape)))
            with suppress(ValueError):
                one = element(contract, shape, index), element(model, shape, index)
                prices.flat[rows] = _ladder(
                    *one, *(x if x is None else x[rows] for x in (spot, strike))
                )
    return prices


def _groups(columns: list[Array], size: int) -> list[Any]:
    """Return the places of the elements that agree in every column."""
    order = np.lexsort(columns) if columns else np.arange(size)
    changes: Any = np.diff([column[order] for column in columns]).any(axis=0) if columns else []
    return np.split(order, np.flatnonzero(changes) + 1)


def _shares_spots(contract: Contract, model: Model) -> bool:
    """Return whether another spot changes nothing but where the paths start.

    Under CEV it does more, since the volatility is given at the spot.
    """
    return bool(restated(contract, model)[0]._amounts) and not isinstance(model, CEV)


def _ladder(contract: Any, model: Model, spots: Array | None, strikes: Array | None) -> Any:
    claim, process = restated(contract, model)
    if not (claim._amounts or (isinstance(claim, Average) and strikes is not None)):
        return np.nan
    columns: Any = 0
    rows: Any = 0
    if strikes is not None:
        distinct, columns = np.unique(strikes, return_inverse=True)
        claim = with_terms(contract, {"strike": distinct}).claim(process.spot)
    starts = np.array([process.spot])
    if spots is not None:
        starts, rows = np.unique(spots, return_inverse=True)
    found = prices_from(starts, claim, process)
    return np.broadcast_to(found, (starts.size, np.max(columns) + 1))[rows, columns]


def prices_from(spots: Array, claim: Claim, process: Process) -> Any:
    """Return a claim's prices, with a row for each of some increasing spots, or else NaN."""
    schedule = claim.schedule
    is_served = (
        process.is_random and schedule.horizon and QuadratureSolver.serves(process, schedule)
    )
    if schedule.is_continuous or not is_served:
        return np.nan
    require_moderate(process, schedule.horizon)
    with np.errstate(over="ignore", invalid="ignore"):
        found: Any = claim._value(_Shared(process, schedule, spots))
    found = np.where(np.isfinite(found), found, np.nan)
    return found if claim.can_be_negative else np.maximum(found, 0.0)


@dataclass(frozen=True)
class _Shared(QuadratureSolver):
    """The `Expectations` of a ladder."""

    def mean(self, payoff: Payoff) -> Any:
        return replace(self, schedule=Schedule(self.schedule.horizon, 1)).surviving(
            payoff, EVERYWHERE
        )

    def mean_close(self) -> Any:
        return np.nan

    def average(self, claim: Average) -> Any:
        is_served = carverhill_clewlow.serves(claim, self.process)
        return carverhill_clewlow.mean_payment(claim, self.process) if is_served else np.nan
