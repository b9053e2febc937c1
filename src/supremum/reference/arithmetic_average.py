"""The arithmetic average of lognormal prices, by Carverhill and Clewlow's (1990) recursion.

The sum of the prices is S_0 exp(B_1), where B_k = X_k + log(1 + exp(B_(k+1))) and X_k is the k-th
log return. The sum over the close obeys the same recursion forward in time, with -X_k; the share
is then the numeraire.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.models import Model
from supremum.montecarlo.progress import progress
from supremum.reference.law import Law, with_next
from supremum.reference.solver import require_few_dates


def serves(claim: Average, model: Model) -> bool:
    """Return whether this is an arithmetic average of lognormal prices on dates."""
    is_lognormal = model.is_gaussian and model.exponent > 0
    return is_lognormal and not (claim.geometric or claim.schedule.is_continuous)


def mean_payment(claim: Average, model: Model) -> float:
    """Return the expected payment."""
    schedule, scale, terms = claim.schedule, model.exponent, claim.schedule.size
    require_few_dates(schedule, model)
    if claim.strike is not None:
        _, shift, spread = (scale * part[::-1] for part in model.transitions(schedule.dates))
        sums, masses = _nested(1.0, shift, spread, terms * claim.unblend(claim.strike) / model.spot)
        return float(masses @ claim.pays(model.spot * sums / terms, math.nan))

    _, shift, spread = (scale * part for part in model.transitions(schedule.knots))
    weight, at_close = claim.share / terms, schedule.last == schedule.horizon
    known = claim.blend(0.0) / (weight * model.spot)  # in fixings at today's price
    first = 0 if known else 1  # with nothing known, the sum starts at the first date
    kink = 1 / weight - at_close
    sums, masses = _nested(known or 1.0, -(shift + spread**2)[first:], spread[first:], kink)
    payments = np.maximum(claim.sign * weight * (sums - kink), 0.0)
    return float(model.without_noise(schedule.horizon) * (masses @ payments))


def _nested(first: float, shift: Array, spread: Array, kink: float) -> tuple[Array, Array]:
    """Return the values and masses of R_n (1 + R_(n-1) (1 + .. R_1 first)), with lognormal R."""
    law = Law(np.array([math.log(first)]), np.ones(1), 1.0)
    kinks = [math.log(kink)] if kink > 0 else []
    details = enumerate(np.minimum(with_next(spread), 1.0))
    for k, detail in progress(details, spread.size, "Integrating"):
        moved = law.at((np.logaddexp(0, law.points) if k else law.points) + shift[k])
        law = moved.spread(spread[k], detail, kinks=kinks if k == shift.size - 1 else ())
    return np.exp(law.points), law.masses
