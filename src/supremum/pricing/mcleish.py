"""McLeish's variance reductions, by name, on pseudo-random points."""

import math

import numpy as np
from scipy.special import ndtri

from supremum._checks import Array, NoMethodError
from supremum.contracts import Asian, Barrier, Contract, European
from supremum.models import GBM, Model
from supremum.montecarlo.average import Estimator, Sample
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.factors import Factors
from supremum.montecarlo.stream import Stream, normals, uniforms
from supremum.pricing.asian import both_payoffs, geometric_price
from supremum.samplers.skeleton import Skeleton

# Any of these can be joined with "+", but for the two controls.
PARTS = ("stratified", "importance", "control", "regression")
STRATA = 100


def combination(contract: Contract, model: Model, method: str) -> Estimator:
    """Return a mix of stratification, a change of drift and the geometric control."""
    parts = set(method.split("+"))
    controls = parts & {"control", "regression"}
    is_asian = isinstance(contract, Asian) and contract.average == "arithmetic"
    fits = is_asian or (isinstance(contract, European) and not controls)
    if (
        not (fits and isinstance(model, GBM))
        or contract.schedule.is_continuous
        or len(controls) > 1
    ):
        raise NoMethodError(
            f"method {method!r} needs GBM and an arithmetic Asian option on dates, with at most "
            "one control; or a European option, with none"
        )
    assert isinstance(contract, Asian | European)
    skeleton = Skeleton.of(model, contract.schedule)
    root_dt = np.sqrt(np.diff(skeleton.knots, prepend=0.0))[:, None]
    terminal, horizon = Factors.of(skeleton.knots, 1), contract.maturity
    drift = model.constant_drift or 0.0
    known = geometric_price(contract, model) if isinstance(contract, Asian) and controls else 0.0

    def payoffs(on_dates: Array) -> tuple[Array, Array]:
        if isinstance(contract, Asian):
            return both_payoffs(contract, model, on_dates)
        value = math.exp(-model.rate * horizon) * contract.intrinsic(model.state(on_dates[-1]))
        return value, 0 * value

    extra = 0.0
    if "importance" in parts:  # the drift whose straight path has the most payoff times density
        trials = np.linspace(-12, 12, 2401) / math.sqrt(horizon)
        straight = payoffs(np.outer(contract.schedule.dates, drift + trials))[0]
        extra = trials[np.argmax(straight * np.exp(-(trials**2) * horizon / 2))]

    def draw(stream: Stream, n: int, strata: int) -> Sample:
        if "stratified" in parts:
            z = ndtri((np.arange(n) % strata + uniforms(stream, 1, n)) / strata)
            shocks = terminal.shocks(stream, z)
        else:
            shocks = normals(stream, skeleton.knots.size, n)
        paths = skeleton.paths(stream, shocks + extra * root_dt if extra else shocks)
        value, control = payoffs(paths.on_dates)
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


def reflection(contract: Contract, model: Model) -> Estimator:
    r"""Return a barrier option as a European one with a reflected payoff.

    Beyond the barrier b, a knock-out pays :math:`-e^{-2 \mu (y - b)} \psi(2b - y)`. The text has
    no drift, and so no factor.
    """
    drift = model.constant_drift
    usable = (
        isinstance(contract, Barrier) and contract.schedule.is_continuous and not contract.rebate
    )
    if not usable or drift is None:
        raise NoMethodError(
            "method 'reflection' needs a continuous single barrier with no rebate, "
            "under BrownianMotion or GBM"
        )
    assert isinstance(contract, Barrier)
    horizon, level = contract.maturity, model.coordinate(contract.barrier)

    def draw(stream: Stream, n: int, _: int) -> Sample:
        y = drift * horizon + math.sqrt(horizon) * normals(stream, n)
        vanilla, beyond = contract.intrinsic(model.state(y)), contract.side * (y - level) >= 0
        image = contract.intrinsic(model.state(2 * level - y)) * np.exp(-2 * drift * (y - level))
        out = np.where(beyond, -image, vanilla)
        return Sample(
            math.exp(-model.rate * horizon) * (vanilla - out if contract.knocks_in else out)
        )

    return Estimator("reflection", draw, block_size())
