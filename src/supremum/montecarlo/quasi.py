"""Turns an integrand into an estimator: plain Monte Carlo, or importance-sampled Sobol points."""

import numpy as np

from supremum.montecarlo.average import FIRST_ROUND, SHORT_FIRST_ROUND, Estimator, Sample
from supremum.montecarlo.diagnostics import Outliers, Risks
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.pilot import fit_mixture
from supremum.montecarlo.sobol import net_size
from supremum.montecarlo.stream import Stream, normals, uniforms


def pseudo_random(integrand: Integrand, name: str) -> Estimator:
    """Return plain Monte Carlo on the integrand."""

    def draw(stream: Stream, n: int, _: int) -> Sample:
        exponential = -np.log(uniforms(stream, n)) if integrand.takes_exponential else None
        return integrand.evaluate(stream, normals(stream, integrand.factors, n), exponential)

    return Estimator(
        name,
        draw,
        integrand.block,
        offset=integrand.offset,
        first_round=integrand.first_round or FIRST_ROUND,
        risks=Risks(stake=integrand.stake),
    )


def quasi_random(integrand: Integrand, driver: Driver, guide: Integrand | None = None) -> Estimator:
    """Return the integrand on scrambled Sobol points, with importance sampling.

    Pilot runs fit that to the integrand, or to a `guide` that is large wherever it matters.
    """
    mixture, outliers = fit_mixture(guide or integrand, driver.stream())
    outliers = Outliers() if guide else outliers  # the guide's values are not the run's

    def draw(stream: Stream, n: int, replicate: int) -> Sample:
        z, exponential, likelihood = integrand.points(stream, n, replicate, mixture)
        sample = integrand.evaluate(stream, z, exponential)
        return sample._replace(values=sample.values * likelihood)

    return Estimator(
        f"{integrand.name}+sobol",
        draw,
        integrand.block,
        lambda n: net_size(n, integrand.block),
        integrand.offset,
        first_round=SHORT_FIRST_ROUND if integrand.is_smooth else FIRST_ROUND,
        risks=Risks(has_rare_branches=not integrand.is_unimodal, outliers=outliers, is_tilted=True),
    )
