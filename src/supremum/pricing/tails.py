"""Payoffs whose variance may be infinite, because the state has a heavy tail."""

import warnings

import numpy as np

from supremum._checks import AccuracyWarning, NoMethodError
from supremum.claims import Average, Claim, Close, Corridor, Extreme
from supremum.claims.payoffs import paid
from supremum.models import Model
from supremum.models.jumps import JumpDiffusion
from supremum.models.reach import infinity_is_near
from supremum.samplers.jumping import has_heavy_tail
from supremum.samplers.methods import METHODS


def warn_of_heavy_tail(claim: Claim, model: Model, method: str | None) -> None:
    """Warn, unless the payoff is bounded or the paths are tilted so that their weights bound it."""
    is_known = isinstance(claim, Close | Corridor | Extreme | Average)
    can_tilt = model.radial is not None or model.has_jumps
    if (can_tilt and is_known and method not in METHODS) or not _grows(claim, model):
        return
    if isinstance(model, JumpDiffusion) and has_heavy_tail(model, claim.schedule.horizon):
        if is_known and model.strip[1] <= 2:
            raise NoMethodError(
                f"method {method!r} has infinite variance here, since up_rate is at most 2; the "
                "default method does not"
            )
        cause = "the jumps up give the price a heavy tail"
    elif infinity_is_near(model, claim.schedule.horizon):
        cause = (
            "the volatility grows faster than the state, so the state has a heavy tail and its "
            "continuous maximum has no mean"
        )
    else:
        return
    warnings.warn(
        f"{cause}. If the payoff grows with it, its mean or variance may be infinite, and the "
        "error bar then means nothing",
        AccuracyWarning,
        stacklevel=4,
    )


def _grows(claim: Claim, model: Model) -> bool:
    """Return whether the payoff may grow without bound as the state does."""
    far = (abs(model.spot) + 1) * np.array([1e6, 1e9])
    if isinstance(claim, Close):
        return bool(np.ptp(claim.payoff(far)))
    if isinstance(claim, Corridor):
        amounts = [claim.if_left] + [claim.if_stayed] * bool(claim.upper > far[0])
        return any(np.ptp(paid(amount, far)) for amount in amounts)
    if isinstance(claim, Extreme | Average):
        return (
            claim.strike is None or (claim.side if isinstance(claim, Extreme) else claim.sign) > 0
        )
    return True
