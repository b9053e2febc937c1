"""Deterministic prices: which method gives each expectation that a claim asks for."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from supremum._checks import any_of, require_finite, usual_errors
from supremum.broadcasting import Index, each, shape_of
from supremum.claims import Claim, Payoff, Vanilla
from supremum.claims.overridden import OwnPayoff, refusal
from supremum.claims.probing import probes, values_at
from supremum.contracts.base import Contract, restated, restated_lognormal
from supremum.levels import Level
from supremum.models import Model
from supremum.processes import Bessel, Gaussian, JumpDiffusion, Process, WithDividends
from supremum.processes.timeline import Timeline
from supremum.reference.analytic.closed_forms import option_on_gaussian
from supremum.reference.analytic.integrals import AnalyticSolver
from supremum.reference.analytic.lognormal import closed_form, closed_form_under
from supremum.reference.asian import (
    carverhill_clewlow,
    diffusion_average,
    dividend_average,
    gaussian_average,
    jump_average,
    vecer,
)
from supremum.reference.collocation.solver import CollocationSolver
from supremum.reference.continuous import ContinuousSolver
from supremum.reference.ladder import shared_prices
from supremum.reference.pde.diffusion import PDESolver
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.reference.solver import EVERYWHERE, Solver, require_moderate
from supremum.schedule import Schedule

# The first of each list that serves is taken. Each serves only what those before it have left.
_SOLVERS: tuple[Any, ...] = (
    AnalyticSolver,
    QuadratureSolver,
    ContinuousSolver,
    PDESolver,
    CollocationSolver,
)
_OF_AVERAGES: tuple[Any, ...] = (
    gaussian_average,
    carverhill_clewlow,
    jump_average,
    vecer,
    dividend_average,
    diffusion_average,
)


@usual_errors
def reference_price(contract: Contract, model: Model) -> Any:
    r"""Return :math:`E[e^{-rT} \text{payoff}]` with no randomness.

    Brownian motion and GBM take closed forms, and single integrals of them. Dates, windows,
    curves and cash dividends take a quadrature recursion. Continuous monitoring under other models,
    or of a level that moves, takes collocation or finite differences. Averages take a PDE or a
    transform.

    Parameters
    ----------
    contract : Contract
    model : Model
        Any numeric term of either may be an array.

    Returns
    -------
    float or ndarray
        An array if any term is one. The terms broadcast as in NumPy.

    Raises
    ------
    NoMethodError
        For a `PathPayoff`, some payoffs of a subclass's own, a price that is infinite, or past a
        method's limits.

    Examples
    --------
    >>> round(sup.reference_price(sup.FloatingLookback("put", 1.0), sup.GBM(50, 0.10, 0.40)), 6)
    14.971803
    >>> ladder = sup.European("call", [90, 100, 110], 1.0)
    >>> sup.reference_price(ladder, sup.GBM(100, 0.05, [[0.2], [0.3]])).round(2).tolist()
    [[16.7, 10.45, 6.04], [19.7, 14.23, 10.02]]
    """
    if not (shape := shape_of(contract, model)):
        value = _by_formula(contract, model, shape)
        return value_of(*restated(contract, model)) if math.isnan(value) else value
    with np.errstate(over="ignore", invalid="ignore"):
        prices = _by_formula(contract, model, shape)
    if isinstance(prices, float):
        prices = np.full(shape, prices)
    # Each further method fills in what it can of the elements that are still NaN.
    if any_of(np.isnan(prices)):
        prices = np.where(np.isnan(prices), shared_prices(contract, model), prices)
    if any_of(is_left := np.isnan(prices)):
        prices[is_left] = each(reference_price, contract, model, indices=np.argwhere(is_left))
    return prices


def _by_formula(contract: Contract, model: Model, shape: Index) -> Any:
    """Return the closed form for a contract of ours under plain GBM, and otherwise NaN."""
    restatement = restated_lognormal(contract, model)
    return closed_form(*restatement, shape) if restatement else math.nan


def value_of(claim: Claim, process: Process) -> float:
    """Return the price of a claim."""
    if not math.isnan(value := closed_form_under(claim, process)):
        return value
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        simplest = claim._simplified(process)
        if isinstance(simplest, float):
            value = simplest
        elif any(isinstance(x, OwnPayoff) and x.found_kinks is None for x in vars(claim).values()):
            raise refusal("and the prices at which that jumps or bends are too many, or unknown")
        else:
            value = simplest._value(Engine(process, simplest.schedule))
    require_finite(value)
    # A difference of two solutions may round below zero.
    return 0.0 if value < 0 and _is_never_negative(claim, process) else float(value)


def _is_never_negative(claim: Claim, process: Process) -> bool:
    """Return whether the holder pays on no close that the model can reach."""
    if not (claim.can_be_negative and claim._amounts):
        return not claim.can_be_negative
    closes = probes(process.spot)
    closes = closes[(closes > 0) | (not process.is_positive)]
    return all(
        np.all((values_at(x, closes) if isinstance(x, Payoff) else x) >= 0) for x in claim._amounts
    )


def solver(process: Process, schedule: Schedule) -> Solver:
    """Return the most accurate solver that applies."""
    require_moderate(process, schedule.horizon)
    return next(kind(process, schedule) for kind in _SOLVERS if kind.serves(process, schedule))


@dataclass
class Engine:
    """The `Expectations` of one process and schedule."""

    process: Process
    schedule: Schedule

    def surviving(self, payoff: Payoff, corridor: Any) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        return self._solver_for(corridor).surviving(payoff, corridor)

    def hit(self, corridor: Any, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        return self._solver_for(corridor).hit(corridor, discounted)

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side."""
        return self._solver.excess(side, record)

    def _solver_for(self, corridor: Any) -> Solver:
        """Return a solver that takes these levels, which may move."""
        if not isinstance(corridor[0], Level):
            return self._solver
        require_moderate(self.process, self.schedule.horizon)
        terms = self.process, self.schedule
        is_dated = QuadratureSolver.serves(*terms) and not self.schedule.is_continuous
        return QuadratureSolver(*terms) if is_dated else CollocationSolver(*terms)

    @cached_property
    def _solver(self) -> Solver:
        return solver(self.process, self.schedule)

    def mean(self, payoff: Payoff) -> float:
        """Return E[payoff(S_T)]."""
        process, horizon = self.process, self.schedule.horizon
        if (
            isinstance(process, Gaussian)
            and process.has_simple_state
            and isinstance(payoff, Vanilla)
        ):
            _, mean, std = process.transitions(np.array([horizon]))
            return option_on_gaussian(process, mean[0], std[0] ** 2, payoff.strike, payoff.sign)
        return solver(process, Schedule(horizon, 1)).surviving(payoff, EVERYWHERE)

    def mean_close(self) -> float:
        """Return E[S_T]."""
        if isinstance(self.process, Gaussian | JumpDiffusion):
            return float(self.process.without_noise(self.schedule.horizon))
        if isinstance(self.process, Bessel):
            return self.mean(Payoff(np.asarray))
        return self.process.spot + self.mean(Payoff(lambda s: s - self.process.spot))

    def average(self, claim: Any) -> float:
        """Return the mean payment of an `Average`."""
        if not claim.has_usual_mean:
            raise refusal("with a `mean` of its own")
        require_moderate(self.process, self.schedule.horizon)
        schedule = claim.schedule
        if schedule.is_continuous and isinstance(self.process, WithDividends):
            timeline = Timeline.of(schedule, self.process)
            paid = timeline.knots[timeline.dividends > 0]
            plain = Engine(self.process.diffusion, schedule)
            if not paid.size:
                return plain.average(claim)
            # Dividends that all come before an average strike starts only scale its payment.
            is_scaled = claim.strike is None and claim.share == 1 and self.process.exponent > 0
            if is_scaled and paid[-1] <= schedule.opens:
                return plain.average(claim) * self.mean_close() / plain.mean_close()
        method = next(method for method in _OF_AVERAGES if method.serves(claim, self.process))
        if not (claim.is_standard or method in (gaussian_average, carverhill_clewlow)):
            raise refusal("and this average is solved only for a call or a put")
        return method.mean_payment(claim, self.process)
