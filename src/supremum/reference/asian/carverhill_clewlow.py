"""The arithmetic average of GBM, jumps or none, by Carverhill and Clewlow's (1990) recursion.

The sum of the prices is S_0 exp(B_1), where B_k = X_k + log(1 + exp(B_(k+1))) and X_k is the k-th
log return. The sum over the close obeys the same recursion forward in time, with -X_k; the share
is then the numeraire. The propagator carries the payoff back through that recursion.

The returns must be independent, which excludes cash dividends, and the average must be on dates.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.claims.overridden import OwnAverage
from supremum.processes import Process, RandomWalk
from supremum.reference.quadrature.propagator import Propagator, means
from supremum.reference.quadrature.recursion import steps_of
from supremum.reference.quadrature.steps import BACKWARD
from supremum.reference.solver import require_few_dates


def serves(claim: Average, process: Process) -> bool:
    """Return whether this is an arithmetic average on dates, of independent returns."""
    has_returns = isinstance(process, RandomWalk) and process.exponent > 0
    return has_returns and not (claim.geometric or claim.schedule.is_continuous)


def mean_payment(claim: Average, process: Process) -> Any:
    """Return the expected payment. An array of strikes gives an array, with NaN for a rare one."""
    schedule, terms = claim.schedule, claim.schedule.size
    require_few_dates(schedule, process)
    if claim.strike is not None:
        steps = steps_of(process, schedule.dates).scaled(process.exponent, BACKWARD)
        is_ladder = isinstance(claim.strike, np.ndarray)
        own = claim.payoff if isinstance(claim, OwnAverage) else None
        kinks = terms * claim.unblend(np.ravel(own.kinks if own else claim.strike)) / process.spot

        def pays(sums: Array) -> Any:
            mean = process.spot * sums / terms
            return claim.pays(mean[:, None] if is_ladder else mean, math.nan).T

        found = _of_sum(pays, 1.0, steps, kinks)
        return found if is_ladder else float(found[0])
    weight, at_close = claim.share / terms, schedule.last == schedule.horizon
    known = claim.blend(0.0) / (weight * process.spot)  # in fixings at today's price
    steps = steps_of(process, schedule.knots).scaled(process.exponent).under_share_measure()
    steps = steps.scaled(-1, slice(0 if known else 1, None))  # with no past, from the first date
    kink = 1 / weight - at_close

    def in_shares(sums: Array) -> Array:
        return np.maximum(claim.sign * weight * (sums - kink), 0.0)

    found = _of_sum(in_shares, known or 1.0, steps, np.array([kink]))
    return float(process.without_noise(schedule.horizon) * found[0])


def _of_sum(payoff: Callable[[Array], Any], first: float, steps: Any, kinks: Array) -> Array:
    """Return the means of a payoff of R_n (1 + R_(n-1) (1 + .. R_1 first)), for steps of log R."""
    steps = replace(steps, rule=np.logaddexp, tilt=1.0)
    propagator = Propagator(steps, np.log([first]), kinks=np.log(kinks[kinks > 0]).tolist())
    scale = first + steps.std.size  # about the size of the sum
    return means(propagator.attempts, lambda w: payoff(np.exp(w)), lambda w: 1 + np.exp(w) / scale)[
        :, 0
    ]
