"""Prices by collocation, against the solvers that share none of its method."""

import math
from dataclasses import replace

import numpy as np
import pytest

import supremum as sup
from supremum.claims import Digital, Vanilla
from supremum.contracts.base import restated
from supremum.models.base import process_of
from supremum.reference.collocation.resolution import RESOLUTIONS
from supremum.reference.collocation.solver import CollocationSolver
from supremum.reference.pde.diffusion import PDESolver
from supremum.reference.pde.jump_diffusion import PIDESolver
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.schedule import Schedule

ALWAYS, DATES = Schedule(1.4), Schedule(1.4, 5)
WINDOW = ALWAYS.within((0.3, 1.1))
CURVES = sup.GBM(100, sup.Curve([0.5, 2], [0.02, 0.09]), sup.Curve([0.8, 2], [0.3, 0.2]))
DIVIDENDS = sup.GBM(100, 0.04, 0.3, cash_dividends={0.4: 3.0, 1.1: 6.0})
KOU = sup.Kou(100, 0.05, 0.2, 1.5, 0.4, 10.0, 6.0)


@pytest.mark.parametrize("corridor", [(80.0, math.inf), (70.0, 135.0)])
@pytest.mark.parametrize(
    ("model", "schedule", "other"),
    [
        (CURVES, WINDOW, QuadratureSolver),
        (DIVIDENDS, ALWAYS, QuadratureSolver),
        (DIVIDENDS, WINDOW, QuadratureSolver),
        (sup.CEV(100, 0.04, 0.5, -0.75), DATES, QuadratureSolver),
        (sup.CIR(100, 1.0, 90, 4.0, rate=0.06), DATES, QuadratureSolver),
        (KOU, DATES, QuadratureSolver),
        (sup.OrnsteinUhlenbeck(100, 2.0, 110, 25, rate=0.06), WINDOW, PDESolver),
        (sup.Merton(100, 0.05, 0.2, 1.5, -0.1, 0.15), ALWAYS, PIDESolver),
    ],
)
def test_constant_levels(model, schedule, other, corridor):
    def values(kind):
        solver = kind(process_of(model), schedule)
        options = [solver.surviving(x, corridor) for x in (Vanilla(1, 104), Digital(-1, 97, 10))]
        return [*options, *(10 * solver.hit(corridor, x) for x in (False, True))]

    tolerance = 1e-7 if other is QuadratureSolver else 1e-5
    assert values(CollocationSolver) == pytest.approx(values(other), abs=tolerance)


@pytest.mark.parametrize("window", [None, (0.3, 1.1)])
@pytest.mark.parametrize("model", [sup.GBM(100, 0.05, 0.25), KOU])
def test_an_exponential_barrier_is_a_constant_one_under_another_yield(model, window):
    growth, terms = math.exp(0.1 * 1.4), {"barrier_type": "down-and-out", "window": window}
    moving = sup.Barrier("call", 100, 1.4, barrier=lambda t: 80 * np.exp(0.1 * t), **terms)
    constant = sup.Barrier("call", 100 / growth, 1.4, barrier=80, **terms)
    exact = growth * sup.reference_price(constant, replace(model, dividend=0.1))
    assert sup.reference_price(moving, model) == pytest.approx(exact, rel=1e-7)


def test_a_lookback_under_a_level_that_barely_steps():
    put = sup.FloatingLookback("put", 1.4)
    levels = sup.Curve([0.5, 2], [110, 110 + 1e-7]), 110
    stepped, plain = (
        sup.reference_price(put, sup.OrnsteinUhlenbeck(100, 2, x, 25)) for x in levels
    )
    assert stepped == pytest.approx(plain, rel=1e-6)


def test_a_martingale_that_ends_at_zero_or_at_a_near_level():
    solver = CollocationSolver(process_of(sup.CEV(100, 0.0, 0.4, -2.5)), Schedule(40.0))
    assert solver.hit((-math.inf, 100.5)) == pytest.approx(100 / 100.5, abs=1e-8)


def test_a_strong_drift_leaves_no_layer_unresolved():
    drift, volatility, horizon = 5.0, 0.8, 1.5
    model = sup.Diffusion(0.0, lambda s: drift + 0 * s, lambda s: volatility + 0 * s)
    solver = CollocationSolver(process_of(model), Schedule(horizon))
    exact = sup.distributions.Maximum(sup.BrownianMotion(0.0, drift, volatility), horizon)
    levels = np.linspace(6.31, 10.31, 9)
    assert [solver.hit((-math.inf, x)) for x in levels] == pytest.approx(exact.sf(levels), abs=1e-9)


@pytest.mark.parametrize("spot", [0, 1e-5, 1e-4])
@pytest.mark.parametrize("volatility", [0.6, 1.0])
def test_a_kink_near_a_wall_that_reflects(spot, volatility):
    call = sup.Barrier("call", 0.02, 0.8, barrier_type="up-and-out", barrier=0.06)
    claim, process = restated(call, sup.CIR(spot, 1.5, 0.04, volatility))
    found, exact = (
        solver(process, claim.schedule).surviving(claim.if_stayed, claim.levels)
        for solver in (CollocationSolver, PDESolver)
    )
    assert found == pytest.approx(exact, rel=1e-6)


def test_no_two_resolutions_can_be_the_same_on_one_element():
    assert len({resolution.degree for resolution in RESOLUTIONS}) == len(RESOLUTIONS)
