"""Every claim under every model, as a function of the leading factors of whole paths."""

from collections.abc import Callable
from functools import partial
from typing import cast

from supremum.claims import Average, Claim
from supremum.montecarlo.integrand import Integrand
from supremum.pricing.estimators import rhee_glynn
from supremum.pricing.method import Method, never
from supremum.pricing.on_paths import on_paths
from supremum.processes import Process
from supremum.processes.timeline import is_exact_on
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.selection import for_expectations, skeleton, unweighted


def general_integrand(
    claim: Claim,
    process: Process,
    conditioned: bool = True,
    choose: Callable[..., PathGenerator] = for_expectations,
) -> Integrand:
    """Return the discounted payment, on the paths that `choose` picks.

    `Claim._pathwise` explains `conditioned`.
    """
    if claim._is_integral:
        return rhee_glynn.plain(cast(Average, claim), process)
    generator = choose(process, claim._path_schedule, claim._monitored)
    payment = claim._pathwise(generator, conditioned)
    found = on_paths(generator, payment)
    name = payment.name_on_walk if found.name == "walk" else found.name
    # It must also pay in one region of a single factor, with no more to be drawn.
    is_alone = found.factors == 1 and is_exact_on(claim.schedule, process)
    return found._replace(name=name, is_unimodal=payment.is_unimodal and is_alone)


_NAMES = (
    "terminal walk bridge skeleton exact_steps thinning jump_walk jump_bridges levels bisection"
)
METHOD = Method(tuple(_NAMES.split()), Claim, Process, general_integrand)
# The same on a generator of paths that is not the fastest for the model.
ON_SKELETON = Method(
    ("skeleton",), Claim, Process, partial(general_integrand, choose=skeleton), preferred=never
)
ON_UNWEIGHTED_PATHS = Method(
    ("exact_steps", "thinning"),
    Claim,
    Process,
    partial(general_integrand, choose=unweighted),
    preferred=never,
)
