"""A price from a named sampler of one extreme and the close."""

from collections.abc import Callable

import numpy as np

from supremum._checks import Array, NoMethodError, count
from supremum.claims import Claim, Close
from supremum.montecarlo.average import Estimator, Sample
from supremum.montecarlo.diagnostics import Risks
from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.samplers import registry as samplers
from supremum.samplers.draws import Sampler
from supremum.schedule import MOST_LISTED_DATES, Schedule

Payment = Callable[[Array, Array], Array]  # of the extreme, the spot included, and the close


def by_sampler(
    claim: Claim,
    process: Process,
    method: str,
    steps: int | None = None,
    truncation: float | None = None,
) -> Estimator:
    """Return the estimator that reads the claim off that sampler's draws."""
    if (found := claim._of_one_extreme(process.spot)) is None:
        raise NoMethodError(
            f"method {method!r} draws one extreme from time zero on and the close, which do not "
            "decide this contract's payoff; the default method or 'plain' would work"
        )
    schedule, discount = claim.schedule, process.discount(claim.schedule.horizon)
    if isinstance(claim, Close):  # any sampler's terminal value will do
        continuous = "continuous" in samplers.METHODS[method] or method == "euler"
        schedule = Schedule(schedule.horizon) if continuous else schedule
    if method == "euler" and schedule.is_continuous:
        if steps is None:
            raise ValueError("method 'euler' needs the number of steps")
        schedule = Schedule(schedule.horizon, count("steps", steps, most=MOST_LISTED_DATES))
    elif steps is not None:
        raise ValueError("steps cannot be set: method 'euler' steps from date to date")
    side, payment = found
    sampler = samplers.sampler(method, process, schedule, side, truncation)
    return from_sampler(method, sampler, lambda *draws: discount * payment(*draws))


def from_sampler(name: str, sampler: Sampler, payment: Payment) -> Estimator:
    """Return the estimator that averages a function of a sampler's extreme and close."""

    def draw(stream: Stream, n: int, _: int) -> Sample:
        extreme, close, weight, *_rest = sampler.draw(stream, n)
        values = payment(extreme, close)
        return Sample(values * weight, weight) if isinstance(weight, np.ndarray) else Sample(values)

    return Estimator(name, draw, sampler.block, risks=Risks(bias=sampler.bias))
