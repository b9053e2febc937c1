"""The geometric Asian option as a control variate for the arithmetic one (McLeish, 5.1 to 5.7).

With A and G the arithmetic and the geometric average of one path, and f the discounted payoff,

.. math:: E f(A) = E[f(A) - f(G)] + E f(G).

Only the small difference is simulated. Under GBM, G is lognormal, so the last term has a closed
form; and a call with a heavy tail is priced through its put, by put-call parity. Under jumps the
last term is one Fourier integral.

It needs GBM with no cash dividends; or jumps with no heavy tail, and an option that is not far out
of the money.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Average, Claim
from supremum.claims.engines import Pathwise
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.estimators.rhee_glynn import Mean, by_levels
from supremum.pricing.method import Method
from supremum.pricing.on_paths import on_paths
from supremum.pricing.tails import is_skewed
from supremum.processes import Gaussian, JumpDiffusion, Process
from supremum.reference.price import value_of
from supremum.samplers.generators.paths import Paths
from supremum.samplers.generators.selection import for_expectations

# Beyond this volatility * sqrt(T), a call is priced through its put. It is not round, so that the
# two ends of a Greek's step do not fall on either side of it.
_HEAVY_TAIL = 1.0123
# Under jumps, the control's mean may be out by 2e-8 of a typical move. If the mean is at least this
# share of a move, that is under 1e-6 of it.
_LEAST = 0.02
_MOST_DATES = 1000  # the transform has a factor for each


def has_control(claim: Claim, process: Process) -> bool:
    """Return whether this is an arithmetic average whose geometric twin is lognormal."""
    is_arithmetic = isinstance(claim, Average) and not claim.geometric
    return is_arithmetic and isinstance(process, Gaussian) and process.exponent > 0


def _is_valid(claim: Average, process: Process) -> bool:
    if isinstance(process, JumpDiffusion):
        return claim.is_standard and not claim.geometric and _is_accurate(claim, process)
    return claim.has_usual_payoff and has_control(claim, process)


def _is_accurate(claim: Average, process: JumpDiffusion) -> bool:
    """Return whether the transform gives the control's mean, with an error that is negligible."""
    if claim.schedule.size > _MOST_DATES or process.has_heavy_tail(claim.schedule.horizon):
        return False
    move = process.spot * process.exponent * math.sqrt(claim.schedule.horizon)
    try:
        return not is_skewed(claim, process) and _known_mean(claim, process) > _LEAST * move
    except NoMethodError:
        return False


@lru_cache(maxsize=1)  # both the choice and the integrand ask
def _known_mean(claim: Average, process: Process) -> float:
    return geometric_price(_without_past(claim), process)


def _without_past(claim: Average) -> Average:
    """Return the claim on the mean alone. Its twin is closest if the past only moves the strike."""
    if claim.strike is None:
        return claim
    return replace(claim, strike=claim.unblend(claim.strike), share=1.0)


def _has_several_dates(claim: Average, process: Process) -> bool:
    return claim.schedule.size != 1  # on one date the two averages are the same


def both_payments(
    claim: Average, process: Process, on_dates: Array, terminal: Array
) -> tuple[Array, Array]:
    """Return the discounted payments on the arithmetic and on the geometric average."""
    discount, close = process.discount(claim.schedule.horizon), process.state(terminal)
    geometric = claim.geometric_twin.pays(process.state(on_dates.mean(axis=0)), close)
    return discount * claim.pays(claim.mean(process.state(on_dates)), close), discount * geometric


def geometric_price(claim: Average, process: Process) -> float:
    """Return the known mean of the control variate."""
    return value_of(claim.geometric_twin, process)


def integrand(claim: Average, process: Gaussian | JumpDiffusion) -> Integrand:
    """Return the arithmetic payment less the geometric one, whose price is added back."""
    schedule, scale, parity = claim.schedule, 1.0 if claim.strike is None else claim.share, 0.0
    given, claim = claim, _without_past(claim)
    if (strike := claim.strike) is not None and isinstance(process, Gaussian):
        forward = float(claim._noiseless_mean(process))
        std = process.exponent * process.transitions(np.array([schedule.last]))[2][0]
        is_heavy = std > _HEAVY_TAIL and strike < forward * math.exp(std)
        if claim.sign > 0 and is_heavy and claim.is_standard:
            parity = process.discount(schedule.horizon) * (forward - strike)
            given = claim = replace(claim, sign=-1)

    def difference(_: Stream, paths: Paths, __: Array | None) -> Array:
        arithmetic, geometric = both_payments(claim, process, paths.on_dates, paths.terminal)
        return scale * (arithmetic - geometric)

    def on_points(states: Array, close: Array, mean: Mean) -> Array:
        geometric = claim.geometric_twin.pays(np.exp(mean(np.log(states))), close)
        arithmetic = claim.pays(mean(states), close)
        return scale * process.discount(schedule.horizon) * (arithmetic - geometric)

    if schedule.is_continuous:
        found = by_levels(claim, process, on_points)
    else:
        paths = for_expectations(process, schedule, claim._monitored)
        found = on_paths(paths, Pathwise(difference, influence=claim._influence(paths.knots)))
    offset = scale * (_known_mean(given, process) + parity)
    return found._replace(
        name=f"{found.name}+control",
        offset=offset,
        is_smooth=isinstance(process, Gaussian) and not schedule.is_continuous,
        is_unimodal=isinstance(process, Gaussian) and claim.is_standard,
    )


METHOD = Method(
    ("walk+control", "jump_walk+control", "levels+control"),
    Average,
    Gaussian | JumpDiffusion,
    integrand,
    _is_valid,
    _has_several_dates,
)
