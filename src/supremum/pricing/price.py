"""The price of a contract by simulation."""

from functools import partial
from typing import Any, cast

from supremum._checks import require_finite, usual_errors
from supremum.broadcasting import each, shape_of
from supremum.contracts.base import Contract, restated
from supremum.models import Correlated, Model
from supremum.montecarlo.average import DEFAULT_CAP, Goal, average
from supremum.montecarlo.driver import Driver, common_seed
from supremum.montecarlo.estimate import Estimate
from supremum.pricing.ladder import price_ladders
from supremum.pricing.registry import check_name, estimator
from supremum.pricing.tails import warn_of_heavy_tail
from supremum.processes import Process


@usual_errors
def price(
    contract: Contract,
    model: Model | Correlated,
    n: int | None = None,
    *,
    abs_tol: float | None = None,
    rel_tol: float | None = None,
    max_n: int = DEFAULT_CAP,
    method: str | None = None,
    steps: int | None = None,
    truncation: float | None = None,
    rng: Any = None,
    workers: int | None = None,
) -> Estimate:
    r"""Estimate :math:`E[e^{-rT} \text{payoff}]` without discretisation bias.

    Parameters
    ----------
    contract : Contract
    model : Model or Correlated
    n : int, optional
        The number of samples. Stratified methods round it up to whole replicates: for the
        default method, by at most 1/32.
    abs_tol, rel_tol : float, optional
        In place of n: run until half the 95% interval is within either tolerance. With neither n
        nor a tolerance, `rel_tol` is 0.001.
    max_n : int
        The cap on a run to a tolerance. Reaching it warns and sets ``capped``.
    method : str, optional
        By default the most efficient unbiased method. Otherwise ``plain``; a sampler that
        `sample_maximum` names; or McLeish's ``survival_weight``, ``reflection``, ``stratified``,
        ``importance``, ``control`` or ``regression``, the last four joined by ``+`` at will.
        The name that an `Estimate` reports, such as ``bridge+sobol``, may be given too.
    steps : int, optional
        The number of steps of the biased method ``euler``.
    truncation : float, optional
        The level U of the method ``chen_huang``.
    rng, workers : optional
        As for `sample_maximum`.

    Returns
    -------
    Estimate
        If terms are arrays, so are its fields. Many elements that have the same paths, as a ladder
        of strikes does, share one set of them, so their errors are correlated.

    Raises
    ------
    NoMethodError
        If no unbiased method applies. The message names what does work.

    Warns
    -----
    AccuracyWarning
        If the cap is hit, or the error bar is in doubt. The message says why.

    Examples
    --------
    >>> put, stock = sup.FloatingLookback("put", 1.0), sup.GBM(50, 0.10, 0.40)
    >>> estimate = sup.price(put, stock, n=10**6, rng=1)
    >>> round(estimate.value, 3), estimate.method
    (14.972, 'bridge+sobol')
    """
    if shape := shape_of(contract, model):
        settings: Any = {"abs_tol": abs_tol, "rel_tol": rel_tol, "max_n": max_n, "workers": workers}
        settings |= {"method": method, "steps": steps, "truncation": truncation}
        one = partial(price, n=n, rng=(seed := common_seed(rng)), **settings)
        if method is not None or isinstance(model, Correlated):
            return Estimate._stacked(each(one, contract, model), shape)
        # The shared paths must be independent of those that price an element alone.
        apart = Driver.of(Driver.of(seed, workers).seeds.generate_state(4), workers)
        found = price_ladders(one, contract, model, Goal.of(n, abs_tol, rel_tol, max_n), apart)
        return Estimate._stacked(found, shape)
    process: Process
    if isinstance(model, Correlated) and getattr(contract, "_takes_basket", False):
        process = model._basket(contract.maturity)
        claim = contract.claim(process.spot)
    else:
        claim, process = restated(contract, cast(Model, model))
    options = check_name(method, steps=steps, truncation=truncation)
    goal, driver = Goal.of(n, abs_tol, rel_tol, max_n), Driver.of(rng, workers)
    simplest = claim._simplified(process)
    if isinstance(simplest, float):
        require_finite(simplest)
        return Estimate(simplest, 0.0, 0, "exact")
    warn_of_heavy_tail(simplest, process, method)
    chosen = estimator(simplest, process, method, goal, driver, **options)
    return average(chosen, goal, driver)
