"""Which estimator prices a claim under a model: the default, or one asked for by name."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from supremum._checks import NoMethodError, choice
from supremum.claims import Claim
from supremum.montecarlo.average import Estimator, Goal
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.grids import on_grids
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.quasi import pseudo_random, quasi_random
from supremum.pricing import pathwise
from supremum.pricing.audit import audited
from supremum.pricing.estimators import (
    conditional_extremum,
    conditional_monte_carlo,
    gaussian_average,
    geometric_control,
    hedged_walk,
    martingale_control,
    mcleish,
    one_step_survival,
)
from supremum.pricing.estimators.by_sampler import by_sampler
from supremum.pricing.pathwise import general_integrand
from supremum.pricing.tails import is_skewed, stake
from supremum.processes import Process
from supremum.samplers import registry as samplers

# The default is the first of these that is preferred. A new estimator adds its import and one line.
METHODS = (
    gaussian_average.METHOD,
    geometric_control.METHOD,
    conditional_monte_carlo.METHOD,
    martingale_control.METHOD,
    conditional_extremum.METHOD,
    one_step_survival.METHOD,
    hedged_walk.METHOD,
    pathwise.METHOD,
    pathwise.ON_SKELETON,
    pathwise.ON_UNWEIGHTED_PATHS,
)


class Published(NamedTuple):
    """An estimator that runs as its source describes it, on pseudo-random numbers, if asked for."""

    build: Callable[..., Estimator]  # takes the claim, the process and the name
    is_crude: bool = True  # whether it does nothing about a skewed payoff


def _plain(claim: Claim, process: Process, name: str) -> Estimator:
    return pseudo_random(general_integrand(claim, process, name == "survival_weight"), name)


PUBLISHED = {
    "plain": Published(_plain),
    "survival_weight": Published(_plain),
    "reflection": Published(mcleish.reflection, is_crude=False),
    **{part: Published(mcleish.combination, part == "stratified") for part in mcleish.PARTS},
    **dict.fromkeys(samplers.METHODS, Published(by_sampler)),
}


def best_integrand(claim: Claim, process: Process, samples: float = math.inf) -> Integrand:
    """Return the integrand of the default method, for a run of so many samples."""
    method = next(method for method in METHODS if method.is_preferred(claim, process, samples))
    return method.build(claim, process)


def _by_full_name(name: str, claim: Claim, process: Process, samples: float) -> Integrand:
    """Return the valid integrand that has this name. If several do, a preferred one wins."""
    valid = [method for method in METHODS if method.is_valid(claim, process)]
    valid.sort(key=lambda method: not method.is_preferred(claim, process, samples))
    names = []  # those that would work; the methods that may have this name are built first
    for method in sorted(valid, key=lambda x: name.removesuffix("+sobol") not in x.names):
        with suppress(NoMethodError):
            names.append(_full_name(integrand := method.build(claim, process)))
            if names[-1] == name:
                is_short = samples < method.fewest_samples  # so it may miss a branch
                return integrand._replace(stake=stake(claim, process)) if is_short else integrand
    if not names:
        best_integrand(claim, process)  # which raises the general estimator's own reason
    fault = "is not valid for this contract and model"
    if f"{name}+sobol" in names:
        fault = "needs '+sobol' after its name"
    elif name.removesuffix("+sobol") not in _listed_names():
        fault = "is unknown"
    raise NoMethodError(f"method {name!r} {fault}; try {', '.join(sorted(set(names)))} or plain")


def _listed_names() -> list[str]:
    return [name for method in METHODS for name in method.names]


def check_name(method: str | None, **options: Any) -> dict[str, Any]:
    """Refuse a method that does not exist, or an option that is not its own. Return those given."""
    given = {name: value for name, value in options.items() if value is not None}
    for name, owner in ("steps", "euler"), ("truncation", "chen_huang"):
        if name in given and method != owner:
            raise ValueError(f"{name} applies to method {owner!r} only")
    if method is not None and not (_is_mcleish(method) or _is_full_name(method)):
        choice("method", method, dict.fromkeys([*PUBLISHED, *_listed_names()]))
    return given


def _is_full_name(name: str) -> bool:
    is_listed = name in _listed_names() and name not in PUBLISHED
    return str(name).endswith("+sobol") or is_listed


def _is_mcleish(method: str) -> bool:
    return set(str(method).split("+")) <= set(mcleish.PARTS)


def _full_name(integrand: Integrand) -> str:
    return integrand.name + "+sobol" * bool(integrand.factors)


def _on_best_points(integrand: Integrand, driver: Driver) -> Estimator:
    if not integrand.factors:
        return pseudo_random(integrand, integrand.name)
    return on_grids(integrand) if integrand.suits_grid else quasi_random(integrand, driver)


def estimator(
    claim: Claim, process: Process, method: str | None, goal: Goal, driver: Driver, **options: Any
) -> Estimator:
    """Return the named estimator, or by default the most efficient unbiased one."""
    if method is None:
        return _on_best_points(best_integrand(claim, process, goal.n or goal.cap), driver)
    if _is_full_name(method):
        return _on_best_points(_by_full_name(method, claim, process, goal.n or goal.cap), driver)
    rows = [PUBLISHED[part] for part in method.split("+")]
    found = rows[0].build(claim, process, method, **options)
    # None of these seeks out a rare branch, so the rule for error bars must know what is at stake.
    found = replace(found, risks=found.risks._replace(stake=stake(claim, process)))
    is_crude = all(row.is_crude for row in rows)
    if (is_crude and is_skewed(claim, process)) or not claim._has_known_form:
        return audited(found, claim, process, driver)
    return found
