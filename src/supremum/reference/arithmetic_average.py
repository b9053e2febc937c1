"""The arithmetic average of GBM on dates, by Carverhill and Clewlow's (1990) recursion.

The sum of the prices is S_0 exp(B_1), where B_k = X_k + log(1 + exp(B_(k+1))) and X_k is the k-th
log return.
"""

import math

import numpy as np

from supremum.claims import Average
from supremum.models import GBM, Model
from supremum.reference.law import Law, with_next


def serves(claim: Average, model: Model) -> bool:
    """Return whether this is an arithmetic average of GBM on dates."""
    return isinstance(model, GBM) and not (claim.geometric or claim.schedule.is_continuous)


def mean_payment(claim: Average, model: GBM) -> float:
    """Return the expected payment."""
    sigma, terms = model.volatility, claim.schedule.size
    _, shift, spread = (part[::-1] for part in model.transitions(claim.schedule.dates))
    kinks = [model.coordinate(terms * (claim.past + (claim.strike - claim.past) / claim.share))]
    law = Law(np.array([-math.inf]), np.ones(1), sigma)
    for k, detail in enumerate(np.minimum(with_next(spread), 1 / sigma)):
        moved = law.at(np.logaddexp(0, sigma * law.points) / sigma + shift[k])
        law = moved.spread(spread[k], detail, kinks=kinks if k == shift.size - 1 else ())
    return float(law.masses @ claim.pays(model.state(law.points) / terms))
