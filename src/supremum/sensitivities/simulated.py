"""Greeks by simulation, with error bars that include the bias of their steps."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from supremum._checks import AccuracyWarning, Array, NoMethodError, usual_errors, warn
from supremum.broadcasting import each, shape_of
from supremum.claims import Claim
from supremum.contracts.base import Contract, restated
from supremum.models import Model
from supremum.montecarlo.average import (
    DEFAULT_CAP,
    Estimator,
    Goal,
    Sample,
    Totals,
    totals,
    warn_of,
)
from supremum.montecarlo.diagnostics import FEWEST_SAMPLES, RARE_PATHS
from supremum.montecarlo.driver import Driver, common_seed
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.quasi import quasi_random
from supremum.montecarlo.stream import Stream
from supremum.pricing.price import price
from supremum.processes import Brownian, JumpDiffusion, Process
from supremum.sensitivities import common_random_numbers, first_step
from supremum.sensitivities.plan import Plan
from supremum.sensitivities.result import GREEKS, Greeks
from supremum.sensitivities.risk_factors import Axis, axes_of
from supremum.sensitivities.stencil import Stencil

_LOOSER = 50  # a Greek's tolerance against its size, over the price's against the price
_FIRST_ROUND = 2**16


@usual_errors
def greeks(
    contract: Contract,
    model: Model,
    n: int | None = None,
    *,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    max_n: int = DEFAULT_CAP,
    rng: Any = None,
    workers: int | None = None,
) -> Greeks[Estimate]:
    r"""Estimate the price, :math:`\Delta`, :math:`\Gamma`, vega, rho and theta.

    The Greeks are finite differences on common random numbers. Each standard error includes an
    allowance for the bias of the step.

    Parameters
    ----------
    contract, model, n, max_n, rng, workers
        As for `price`, which gives the same price for the same seed.
    abs_tol, rel_tol : float, optional
        The price's tolerance. Each Greek runs to 50 times that, relative to its size: its own
        magnitude, plus the price over a typical move of the term.

    Returns
    -------
    Greeks
        Of estimates.

    Examples
    --------
    >>> terms = dict(barrier_type="up-and-out", barrier=120, monitoring=63)
    >>> option = sup.Barrier("call", strike=100, maturity=0.25, **terms)
    >>> found = sup.greeks(option, sup.GBM(119, 0.03, 0.25, dividend=0.01), n=2**18, rng=1)
    >>> round(found.delta.value, 2), round(found.gamma.value, 2)
    (-0.27, 0.03)
    """
    if shape := shape_of(contract, model):
        settings: Any = {"abs_tol": abs_tol, "rel_tol": rel_tol, "max_n": max_n, "workers": workers}
        one = partial(greeks, n=n, rng=common_seed(rng), **settings)
        return Greeks._stacked(each(one, contract, model), shape, Estimate._stacked)
    claim, process = restated(contract, model)
    value = price(
        contract, model, n, abs_tol=abs_tol, rel_tol=rel_tol, max_n=max_n, rng=rng, workers=workers
    )
    goal, driver = Goal.of(n, abs_tol, rel_tol, max_n), Driver.of(rng, workers)
    axes, missing = axes_of(contract, model)
    found: dict[str, Estimate] = {}
    for plan in _plans(claim, process, axes) if axes else ():
        try:
            found |= _run(plan, value, goal, driver)
        except NoMethodError as error:
            missing |= {s.axis.greeks[order - 1]: str(error) for s, order in plan.differences.rows}
    missing = {name: missing[name] for name in GREEKS if name in missing}
    return Greeks(value, {name: found[name] for name in GREEKS if name in found}, missing)


def _plans(claim: Claim, process: Process, axes: list[Axis]) -> list[Plan]:
    simplest = claim._simplified(process)
    if simplest is claim and isinstance(process, Brownian) and first_step.serves(claim):
        return first_step.plans(claim, process, axes)
    claim = claim if isinstance(simplest, float) else simplest
    return common_random_numbers.plans(claim, process, axes)


def _run(plan: Plan, price: Estimate, goal: Goal, driver: Driver) -> dict[str, Estimate]:
    """Run a plan on its share of the paths, or until its Greeks meet their tolerance."""
    estimator = replace(_on_sobol_points(plan, driver), combine=plan.differences.matrix)
    n = goal.n or min(_FIRST_ROUND, goal.cap)
    n = max(int(plan.share * n), min(n, FEWEST_SAMPLES))
    tolerance = _LOOSER * max(goal.rel_tol, goal.abs_tol / abs(price.value or math.inf))
    while True:
        run = totals(estimator, n, driver)
        found, errors = _estimates(plan, run, price.value, estimator.name)
        # The first row of values is a price. If that is certain, its samples are rightly equal.
        doubts = run.assess(price.std_error, estimator.risks).doubts if price.n else []
        vague = [name for name, error in errors.items() if error > tolerance > 0 or doubts]
        if goal.n or not vague or n >= goal.cap:
            break
        n = goal.next_round(n, math.inf if doubts else max(errors.values()) / tolerance)
    if vague and not goal.n:
        short = f"short of the tolerance for {', '.join(vague)}"
        warn(f"stopped at the cap of {n:,} samples, {short}", AccuracyWarning)
    warn_of(doubts, f"the error bar of {', '.join(found)}")
    return {name: replace(x, capped=name in vague and not goal.n) for name, x in found.items()}


def _on_sobol_points(plan: Plan, driver: Driver) -> Estimator:
    """Return the plan's estimator, with importance sampling that suits the Greeks too.

    Under jumps a price can come from one region and its Greeks from another. A path's Greeks
    guide the pilot only if its value is continuous, since otherwise few paths have any.
    """
    if plan.is_discontinuous or not isinstance(plan.differences.scenarios[0][1], JumpDiffusion):
        return quasi_random(plan.integrand, driver)
    scales = [stencil.axis.natural**order for stencil, order in plan.differences.rows]
    matrix = plan.differences.matrix[::2] * np.array(scales)[:, None]

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        values = plan.integrand.evaluate(stream, z, exponential).values
        return Sample(
            np.abs(values[0]) + np.abs(np.einsum("ij,jn", matrix, values - values[0])).sum(axis=0)
        )

    return quasi_random(plan.integrand, driver, plan.integrand._replace(evaluate=evaluate))


def _estimates(
    plan: Plan, run: Totals, price: float, method: str
) -> tuple[dict[str, Estimate], dict[str, float]]:
    """Return each Greek, and twice its sampling error as a share of its size."""
    matrix, moments = plan.differences.matrix, run.moments
    offsets = np.broadcast_to(plan.offsets, matrix.shape[1])
    means = (moments.mean + matrix @ (offsets - offsets[0])).reshape(-1, 2).tolist()
    noises = np.sqrt(moments.covariance.diagonal()[::2] / moments.n).tolist()
    found, errors = dict[str, Estimate](), {}
    for (stencil, order), (fine, coarse), noise in zip(
        plan.differences.rows, means, noises, strict=True
    ):
        name, size = stencil.axis.greeks[order - 1], stencil.axis.size(order, fine, price)
        # On a barrier the price and gamma vanish, but their errors go by the size of delta.
        nearby = abs(found["delta"].value) * stencil.axis.natural if order == 2 else 0.0
        bias = stencil.bias(order, fine, coarse, price) + stencil.bias(order, 0.0, 0.0, nearby)
        scale = stencil.axis.size(order, fine, abs(price) + nearby)
        unseen = _rare_paths(plan, stencil, order, scale, run.evidence.typical) / run.n
        error = math.hypot(max(noise, unseen), bias)
        found[name] = Estimate(fine, error, run.n, method, moments.n - 1)
        errors[name] = 2 * noise / size if size else 0.0
    return found, errors


def _rare_paths(plan: Plan, stencil: Stencil, order: int, size: float, typical: float) -> float:
    """Return what the few paths on a branch that the run has missed would add to a Greek's sum.

    A difference magnifies a jump in a path's `typical` value, or a kink, that lies within its step.
    """
    if plan.integrand.is_unimodal and not plan.has_kinks:
        return 0.0
    across_kink = size * stencil.axis.unit / stencil.step * (plan.has_kinks and order == 2)
    across_jump = typical / stencil.step**order * plan.is_discontinuous
    return max(RARE_PATHS * size, across_kink, across_jump)
