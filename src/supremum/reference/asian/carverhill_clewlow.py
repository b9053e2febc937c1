"""The arithmetic average of GBM, jumps or none, by Carverhill and Clewlow's (1990) recursion.

The sum of the prices is S_0 exp(B_1), where B_k = X_k + log(1 + exp(B_(k+1))) and X_k is the k-th
log return. The sum over the close obeys the same recursion forward in time, with -X_k; the share
is then the numeraire. `quadrature.random_walk` propagates the density of B.

The returns must be independent, which excludes cash dividends, and the average must be on dates.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.claims.overridden import OwnAverage
from supremum.processes import Process, RandomWalk
from supremum.reference.quadrature.equal_steps import RARE_PROBABILITY, StepRule
from supremum.reference.quadrature.jump_step import Steps
from supremum.reference.quadrature.random_walk import final_grids
from supremum.reference.solver import require_few_dates


def serves(claim: Average, process: Process) -> bool:
    """Return whether this is an arithmetic average on dates, of independent returns."""
    has_returns = isinstance(process, RandomWalk) and process.exponent > 0
    return has_returns and not (claim.geometric or claim.schedule.is_continuous)


def mean_payment(claim: Average, process: Process) -> float:
    """Return the expected payment."""
    schedule, terms = claim.schedule, claim.schedule.size
    require_few_dates(schedule, process)
    if claim.strike is not None:
        steps = (
            Steps.of(process, schedule.dates).scaled(process.exponent).sliced(slice(None, None, -1))
        )
        levels = (
            claim.payoff.kinks if isinstance(claim, OwnAverage) and claim.payoff else [claim.strike]
        )
        sums, masses = _sum_distribution(
            1.0, steps, [terms * claim.unblend(x) / process.spot for x in levels]
        )
        return float(masses @ claim.pays(process.spot * sums / terms, math.nan))

    steps = (
        Steps.of(process, schedule.knots).scaled(process.exponent).under_share_measure().scaled(-1)
    )
    weight, at_close = claim.share / terms, schedule.last == schedule.horizon
    known = claim.blend(0.0) / (weight * process.spot)  # in fixings at today's price
    first = 0 if known else 1  # with nothing known, the sum starts at the first date
    kink = 1 / weight - at_close
    sums, masses = _sum_distribution(known or 1.0, steps.sliced(slice(first, None)), [kink])
    payments = np.maximum(claim.sign * weight * (sums - kink), 0.0)
    return float(process.without_noise(schedule.horizon) * (masses @ payments))


def _sum_distribution(first: float, steps: Steps, breaks: list[float]) -> tuple[Array, Array]:
    """Return the values and masses of R_n (1 + R_(n-1) (1 + .. R_1 first)), for steps of log R."""
    kinks = [math.log(kink) for kink in breaks if kink > 0]
    for grid in final_grids(steps, StepRule.SOFTPLUS, math.log(first), 1.0, kinks):
        if all(
            RARE_PROBABILITY < grid.masses @ (grid.points > kink) < 1 - RARE_PROBABILITY
            for kink in kinks
        ):
            break
    return np.exp(grid.points), grid.masses
