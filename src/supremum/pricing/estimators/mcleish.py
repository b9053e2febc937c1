"""McLeish's variance reductions, by name, on pseudo-random points."""

import math

import numpy as np
from scipy.special import ndtri

from supremum._checks import Array, NoMethodError
from supremum.claims import Average, Claim, Close, Corridor
from supremum.claims.payoffs import paid
from supremum.montecarlo.average import Estimator, Sample
from supremum.montecarlo.diagnostics import Outliers, Risks
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.stream import Stream, normals, uniforms
from supremum.pricing.estimators.geometric_control import (
    both_payments,
    geometric_price,
    has_control,
)
from supremum.processes import Brownian, Process
from supremum.samplers.generators.skeleton import Skeleton
from supremum.schedule import increments

# Any of these can be joined with "+", but for the two controls.
PARTS = ("stratified", "importance", "control", "regression")
STRATA = 100
_NOT_RARE = 1.0  # standard deviations, within which any run has samples


def combination(claim: Claim, process: Process, method: str) -> Estimator:
    """Return a mix of stratification, a change of drift and the geometric control."""
    parts = set(method.split("+"))
    controls = parts & {"control", "regression"}
    is_gbm = isinstance(process, Brownian) and process.exponent > 0
    on_dates = has_control(claim, process) and not claim.schedule.is_continuous
    is_served = on_dates or (isinstance(claim, Close) and not controls)
    if not (is_gbm and is_served) or len(controls) > 1:
        raise NoMethodError(
            f"method {method!r} needs GBM with constant terms, and an arithmetic Asian option on "
            "dates with at most one control, or a European option with none"
        )
    assert isinstance(claim, Average | Close)
    assert isinstance(process, Brownian)
    skeleton = Skeleton.of(process, claim.schedule)
    root_dt = np.sqrt(increments(skeleton.knots))[:, None]
    terminal, horizon = Factors.of(skeleton.knots, 1), claim.schedule.horizon
    drift = process.drift
    known = geometric_price(claim, process) if isinstance(claim, Average) and controls else 0.0

    def payoffs(on_dates: Array, close: Array) -> tuple[Array, Array]:
        if isinstance(claim, Average):
            return both_payments(claim, process, on_dates, close)
        value = process.discount(horizon) * claim.payoff(process.state(close))
        return value, 0 * value

    extra = 0.0
    if "importance" in parts:  # the drift whose straight path has the most payoff times density
        trials = np.linspace(-12, 12, 2401) / math.sqrt(horizon)
        straight = payoffs(
            np.outer(claim.schedule.dates, drift + trials), horizon * (drift + trials)
        )[0]
        extra = trials[np.argmax(straight * np.exp(-(trials**2) * horizon / 2))]

    def draw(stream: Stream, n: int, strata: int) -> Sample:
        if "stratified" in parts:
            z = ndtri((np.arange(n) % strata + uniforms(stream, 1, n)) / strata)
            shocks = terminal.shocks(stream, z)
        else:
            shocks = normals(stream, skeleton.knots.size, n)
        paths = skeleton.paths(stream, shocks + extra * root_dt if extra else shocks)
        value, control = payoffs(paths.on_dates, paths.terminal)
        if extra:  # Girsanov's weight, (5.10)
            ratio = np.exp(-extra * (paths.terminal - drift * horizon) + extra**2 * horizon / 2)
            value, control = value * ratio, control * ratio
        if "regression" in parts:
            return Sample(value, second=control - known)
        return Sample(value - control if controls else value)

    replicate = STRATA if "stratified" in parts else 1
    return Estimator(
        method, draw, skeleton.block, lambda n: replicate, known * ("control" in parts)
    )


def reflection(claim: Claim, process: Process, method: str) -> Estimator:
    r"""Return a barrier option as a European one with a reflected payoff.

    Beyond the barrier b, a knock-out pays :math:`-e^{-2 \mu (y - b)} \psi(2b - y)`. The text has
    no drift, and so no factor.
    """
    usable = isinstance(claim, Corridor) and claim.is_decided_by_extreme(process.spot)
    if not (usable and claim.schedule.is_continuous) or not isinstance(process, Brownian):
        raise NoMethodError(
            "method 'reflection' needs one barrier, monitored throughout, that pays nothing at the "
            "hit, under BrownianMotion or GBM with constant terms"
        )
    assert isinstance(claim, Corridor)
    drift = process.drift
    horizon, level = claim.schedule.horizon, process.coordinate(claim._threshold)

    def at_stake(y: Array) -> Array:
        return paid(claim.if_stayed, process.state(y)) - paid(claim.if_left, process.state(y))

    def draw(stream: Stream, n: int, _: int) -> Sample:
        y = drift * horizon + math.sqrt(horizon) * normals(stream, n)
        image = at_stake(2 * level - y) * np.exp(-2 * drift * (y - level))
        kept = np.where(claim.side * (y - level) >= 0, -image, at_stake(y))
        return Sample(process.discount(horizon) * (paid(claim.if_left, process.state(y)) + kept))

    # A strong drift takes the paths away from where the reflected payoff is, so that is listed.
    z, step = np.linspace(0, 12 + 2 * abs(drift) * math.sqrt(horizon), 1001, retstep=True)
    z = claim.side * (z[1:] + _NOT_RARE)
    y = drift * horizon + math.sqrt(horizon) * z
    with np.errstate(all="ignore"):
        logs = np.log(process.discount(horizon) * np.abs(at_stake(2 * level - y) + 0 * y))
        logs = np.where(claim.side * (y - level) >= 0, logs - 2 * drift * (y - level), -np.inf)
        masses = np.nan_to_num(np.exp(logs - z * z / 2), posinf=0) * step / math.sqrt(2 * math.pi)
        outliers = Outliers(np.exp(logs), masses, np.ones(z.size, bool))
    return Estimator(method, draw, block_size(), risks=Risks(outliers=outliers))
