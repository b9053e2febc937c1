"""A search for rare regions that pay, for an estimator that does not seek them out itself."""

from dataclasses import replace

from supremum._checks import NoMethodError
from supremum.claims import Claim
from supremum.montecarlo.average import Estimator
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.pilot import outliers_of_plain_sampling
from supremum.pricing.pathwise import general_integrand
from supremum.processes import Process
from supremum.samplers.registry import METHODS as SAMPLERS
from supremum.schedule import Schedule

# On more dates, an extreme pays where the continuous one does, which is cheaper to search.
_MANY_DATES = 256


def audited(estimator: Estimator, claim: Claim, process: Process, driver: Driver) -> Estimator:
    """Tell the estimator of rare regions that pay, so that a run which misses one can say so."""
    if estimator.risks.outliers.values.size:  # it has listed its own
        return estimator
    if claim.schedule.size > _MANY_DATES and estimator.name in SAMPLERS:
        claim = replace(claim, schedule=Schedule(claim.schedule.horizon))
    try:
        outliers = outliers_of_plain_sampling(general_integrand(claim, process), driver.stream())
    except NoMethodError:  # only this estimator can draw the model's paths
        return estimator
    return replace(estimator, risks=estimator.risks._replace(outliers=outliers))
