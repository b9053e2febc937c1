r"""The geometric average under jumps, from its transform in closed form.

The log price is a Levy process with :math:`E[(S_t / S_0)^z] = e^{t \psi(z)}`. If a(t) is the
fraction of the averaging that lies after the time t, the geometric average G has

.. math:: E[(G / S_0)^z] = \exp \int_0^T \psi(a(t) z) \, dt.

`inversion` turns this into a price. A continuous arithmetic average under jumps is refused.
"""

import math
from typing import Any

import numpy as np

from supremum._checks import NoMethodError
from supremum._quadrature import panels
from supremum.claims import Average
from supremum.processes import JumpDiffusion, Process
from supremum.reference.asian import inversion
from supremum.reference.solver import require_few_dates
from supremum.schedule import increments


def serves(claim: Average, process: Process) -> bool:
    """Return whether the model jumps."""
    return isinstance(process, JumpDiffusion)


def mean_payment(claim: Average, process: JumpDiffusion) -> float:
    """Return the expected payment."""
    if not claim.geometric:
        raise NoMethodError(
            "contract: a continuous arithmetic average has no reference price under jumps; `price` "
            "simulates it"
        )
    schedule = claim.schedule
    require_few_dates(schedule, process)
    # A return counts in the average by the share of it that is still ahead.
    if schedule.is_continuous:
        ahead, spans = panels(0, 1, 1 / 32, graded=True)
        spans = spans * schedule.duration
        if schedule.window:  # all of it is ahead before the window, and none after
            ahead = np.append(ahead, [1.0, 0.0])
            spans = np.append(spans, [schedule.opens, schedule.horizon - schedule.last])
    else:
        spans = increments(schedule.knots)
        ahead = 1 - np.arange(spans.size) / schedule.size

    def moments(z: Any) -> Any:
        of_close = (1 - z) * (claim.strike is None)
        found = np.exp(spans @ process.cumulant(np.outer(claim.share * ahead, z) + of_close))
        strike = process.spot if claim.strike is None else claim.strike
        return found * inversion.powers(np.array(strike), 1 - z, process.spot)

    move = process.spot * process.exponent * math.sqrt(schedule.horizon)
    return inversion.geometric_payment(claim, process.spot, move, moments)
