"""Lookbacks and discrete barriers under a constant drift, at a cost that ignores the dates.

The two variates that matter most, the close and the continuous extreme, come from Sobol points.
The extreme is drawn beyond the level at which it starts to matter, with the chance of getting
there as a weight, so a remote strike or barrier costs no accuracy. The skip rule then finds the
extreme over the dates, which differs little.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.contracts import Barrier, Lookback
from supremum.models import Model
from supremum.montecarlo.average import Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.quasi import Integrand
from supremum.montecarlo.stream import Stream
from supremum.samplers.bridge import maxima_beyond
from supremum.samplers.skip_rule import gaps
from supremum.samplers.walk import accumulate


def extreme_first(contract: Lookback | Barrier, model: Model) -> Integrand:
    """Return the discounted payoff. A barrier must be beyond the spot, and pay nothing when hit."""
    schedule, side = contract.schedule, contract.side
    discount = math.exp(-model.rate * contract.maturity)
    knots = np.unique([schedule.last, schedule.horizon])
    factors, steps = Factors.of(knots, 2), model.transitions(knots)
    threshold = contract.barrier if isinstance(contract, Barrier) else contract.record(model.spot)
    level = min(side * float(model.coordinate(threshold)), 1e150)

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        values = accumulate(factors.shocks(stream, z), *steps)
        last, close = side * values[0], model.state(values[-1])
        assert exponential is not None
        top, chance = maxima_beyond(last, schedule.last, level, exponential)
        if isinstance(contract, Barrier):
            matters = np.flatnonzero((contract.intrinsic(close) > 0) | bool(contract.rebate))
            gap = gaps(stream, top[matters], last[matters], schedule, level)[0]
            chance[matters] *= gap <= top[matters] - level
            return Sample(discount * contract.payoff(close, 1 - chance, chance))
        if not schedule.is_continuous:
            top -= gaps(stream, top, last, schedule)[0]
        reached = contract.payoff(model.state(side * top), close)
        if level == 0:
            return Sample(discount * reached)
        return Sample(
            discount * (chance * reached + (1 - chance) * contract.payoff(threshold, close))
        )

    name, work = ("bridge", 1) if schedule.is_continuous else ("skip_rule", 1000)
    return Integrand(name, evaluate, factors.size, block_size(work), takes_exponential=True)
