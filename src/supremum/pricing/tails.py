"""What the tails of the state can do to an error bar: infinite variance, and rare branches."""

import math

import numpy as np

from supremum._checks import AccuracyWarning, NoMethodError, warn
from supremum.claims import Claim
from supremum.processes import Basket, Bessel, Gaussian, JumpDiffusion, Process
from supremum.processes.hitting_bounds import infinity_is_near
from supremum.samplers.registry import METHODS as SAMPLERS

_RARE_JUMP = 1e-4  # the probability of a larger one
_SKEWED = 1.5  # the standard deviation of the log; the skewness is then 33
_LARGEST_RISE = 1.0  # in the log; `warn_of_heavy_tail` answers for larger ones


def stake(claim: Claim, process: Process) -> float:
    """Return about the most by which a barrier, a record, a strike or a jump changes the payoff."""
    if isinstance(process, Basket):  # only a function of the user's own takes one
        return 0.0
    jumped = np.empty(0)
    if isinstance(process, JumpDiffusion):
        jumps = process.jumps.sizes(np.array([_RARE_JUMP, 1 - _RARE_JUMP]))
        jumped = process.spot * np.exp(np.minimum(jumps, _LARGEST_RISE))
    with np.errstate(all="ignore"):
        usual = process.state(np.array([-1.0, 0.0, 1.0]) * math.sqrt(claim.schedule.horizon))
    return claim._stake(process.spot, usual[np.isfinite(usual)], jumped)


def is_skewed(claim: Claim, process: Process) -> bool:
    """Return whether the payoff grows with a lognormal state whose mean lies far in its tail."""
    std = process.exponent * math.sqrt(claim.schedule.horizon)
    return std > _SKEWED and bool(claim._growth(process.spot))


def warn_of_heavy_tail(claim: Claim, process: Process, method: str | None) -> None:
    """Warn, unless the payoff is bounded or the paths are tilted so that their weights bound it."""
    if isinstance(process, Gaussian):
        return
    power, can_tilt = claim._growth(process.spot), isinstance(process, Bessel | JumpDiffusion)
    if power is not None and power <= (can_tilt and method not in SAMPLERS):
        return
    if isinstance(process, JumpDiffusion):
        if power:
            process.jumps.require_moment(power)
        if power and method in SAMPLERS and process.jumps.strip[1] <= 2 * power:
            raise NoMethodError(
                f"method {method!r} has infinite variance here, since up_rate is at most "
                f"{2 * power:g}; the default method does better"
            )
        if not process.has_heavy_tail(claim.schedule.horizon, power or 1.0):
            return
        cause = "the jumps up give the price a heavy tail"
    elif infinity_is_near(process, claim.schedule.horizon):
        cause = (
            "the volatility grows faster than the state, so the state has a heavy tail and its "
            "continuous maximum has no mean"
        )
    else:
        return
    warn(
        f"{cause}. If the payoff grows with it, its mean or variance may be infinite, and the "
        "error bar then means nothing",
        AccuracyWarning,
    )
