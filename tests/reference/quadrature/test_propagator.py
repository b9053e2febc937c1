"""The propagator against closed forms, the PDE, a second recursion, and itself on finer grids."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

import supremum as sup
from checks import assert_estimate, assert_mean
from random_terms import random_contract, random_model, with_curves_and_dividends
from supremum.claims import Digital, Payoff, Vanilla
from supremum.levels import Level
from supremum.models.base import process_of
from supremum.reference import ladder
from supremum.reference.pde.diffusion import PDESolver
from supremum.reference.quadrature.propagator import FOR_RARE_EVENTS
from supremum.reference.quadrature.recursion import QuadratureSolver
from supremum.reference.solver import EVERYWHERE, Solver
from supremum.schedule import Schedule

DIFFUSIONS = {
    "ou": sup.OrnsteinUhlenbeck(80, 2.5, 95, 22, 0.04),
    "cir": sup.CIR(80, 1.1, 90, 2.5, 0.03),
    "cir at zero": sup.CIR(80, 1.1, 60, 22, 0.03),
    "cev absorbed": sup.CEV(80, 0.04, 0.6, -1.3, 0.01),
    "cev rising": sup.CEV(80, 0.04, 0.2, 0.4, 0.01),
}
MODELS = DIFFUSIONS | {
    "gbm": sup.GBM(80, 0.04, 0.3, 0.07),
    "ruinous dividend": sup.GBM(
        80, 0.04, sup.Curve([0.4, 2], [0.7, 0.5]), cash_dividends={0.5: 30}
    ),
    "kou": sup.Kou(80, 0.04, 0.2, 1.5, 0.4, 1.7, 0.9),
}


@pytest.mark.parametrize("name", DIFFUSIONS)
@pytest.mark.parametrize("dates", [6, [0.1, 0.15, 0.9, 1.2]])
def test_it_agrees_with_the_pde(name, dates):
    terms = process_of(DIFFUSIONS[name], 1.4), Schedule.of(1.4, dates)
    assert QuadratureSolver.serves(*terms)
    ours, pde = QuadratureSolver(*terms), PDESolver(*terms)
    for corridor in (60.0, 120.0), (-np.inf, 110.0):
        exact = pde.surviving(Vanilla(-1, 85), corridor)
        assert ours.surviving(Vanilla(-1, 85), corridor) == pytest.approx(exact, abs=2e-5)
        assert ours.hit(corridor, True) == pytest.approx(pde.hit(corridor, True), abs=2e-6)


@pytest.mark.parametrize("volatility", [0.02, 2.5, 22, 150])
@pytest.mark.parametrize("dates", [1, 30])
def test_cir_ends_as_a_noncentral_chi_square(volatility, dates):
    solver = QuadratureSolver(process_of(sup.CIR(80, 1.1, 90, volatility)), Schedule(0.7, dates))
    scale = volatility**2 * -np.expm1(-1.1 * 0.7) / 4.4
    exact = stats.ncx2(4.4 * 90 / volatility**2, 80 * np.exp(-1.1 * 0.7) / scale, scale=scale)
    for level in exact.mean() * 1e-3, exact.mean(), exact.mean() + 2 * exact.std():
        found = solver.surviving(Digital(-1, level, 1.0), EVERYWHERE)
        assert found == pytest.approx(exact.cdf(level), abs=2e-9)


@pytest.mark.parametrize("name", ["gbm", "kou"])
@pytest.mark.parametrize(("side", "record"), [(-1, 70.0), (-1, 95.0), (1, 90.0)])
def test_levels_in_one_pass_agree_with_lindley(name, side, record):
    model = MODELS[name] if side < 0 or name == "gbm" else replace(MODELS[name], up_rate=9)
    solver = QuadratureSolver(process_of(model), Schedule.of(1.4, [0.2, 0.3, 0.4, 0.5, 1.3]))
    assert Solver.excess(solver, side, record) == pytest.approx(
        solver.excess(side, record), rel=2e-8
    )


@pytest.mark.parametrize("name", ["ruinous dividend", "cev absorbed", "cir at zero"])
def test_a_minimum_that_reaches_zero(name):
    option = sup.FixedLookback("put", 70, 1.4, 7)
    found = sup.price(option, MODELS[name], 2**16, rng=1)
    assert_estimate(found, sup.reference_price(option, MODELS[name]))


@pytest.mark.parametrize("seed", range(24))
def test_a_finer_and_wider_grid_changes_nothing(seed):
    rng = np.random.default_rng([seed, 8])
    model = random_model(["gbm", "ou", "cir", "cev"][seed % 4], rng)
    contract = replace(random_contract("double", model, rng), monitoring=int(rng.integers(2, 60)))
    if seed % 8 == 0:
        model = with_curves_and_dividends(model, contract.maturity, rng)
    solver = QuadratureSolver(process_of(model, contract.maturity), contract.schedule)
    usual = solver._propagator(contract.corridor)
    found = [
        x.backward(solver._transform.state(x.last_nodes)[None])
        for x in (usual, replace(usual, accuracy=FOR_RARE_EVENTS))
    ]
    assert found[0] == pytest.approx(found[1], rel=1e-8, abs=1e-9)


def test_a_rare_payoff_keeps_its_digits():
    option = sup.Barrier("call", 400, 0.6, barrier_type="up-and-out", barrier=450, monitoring=2)

    def given_first(x):
        after = stats.norm(x + 0.003, 0.2 * 0.3**0.5)
        inner = integrate.fixed_quad(lambda y: (90 * np.exp(y) - 400) * after.pdf(y), *ends, n=60)
        return inner[0] * stats.norm.pdf(x, 0.003, 0.2 * 0.3**0.5)

    ends = np.log([400 / 90, 450 / 90])
    exact = np.exp(-0.018) * integrate.fixed_quad(np.vectorize(given_first), 0, ends[1], n=80)[0]
    assert exact < 1e-18
    assert sup.reference_price(option, sup.GBM(90, 0.03, 0.2)) == pytest.approx(
        exact, rel=1e-8, abs=0
    )


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("barrier_type", ["down-and-out", "up-and-in"])
def test_a_ladder_shares_its_passes_and_equals_its_elements(name, barrier_type):
    strikes, spots, model = (
        np.array([60, 100, 90.0]),
        np.array([[88], [72.0]]),
        MODELS[name],
    )
    terms = {"barrier": 70 if barrier_type[0] == "d" else 105, "rebate": 1.5, "monitoring": 5}
    option = sup.Barrier("put", strikes, 1.4, barrier_type=barrier_type, **terms)
    found = ladder.shared_prices(option, replace(model, spot=spots))
    assert np.isfinite(found[:, 1:]).all()
    exact = [
        [sup.reference_price(replace(option, strike=k), replace(model, spot=s)) for k in strikes]
        for s in spots.ravel()
    ]
    assert found[:, 1:] == pytest.approx(np.array(exact)[:, 1:], rel=1e-8)
    assert sup.reference_price(option, replace(model, spot=spots)) == pytest.approx(
        np.array(exact), rel=1e-8
    )


@pytest.mark.parametrize("name", ["gbm", "kou"])
def test_a_ladder_of_asians(name):
    option = sup.Asian("call", np.array([10, 70, 80, 95.0]), 1.4, 9, past_count=2, past_average=77)
    exact = [sup.reference_price(replace(option, strike=k), MODELS[name]) for k in option.strike]
    assert ladder.shared_prices(option, MODELS[name]) == pytest.approx(exact, rel=1e-8)


@pytest.mark.parametrize("name", MODELS)
def test_greeks_from_one_pass_equal_those_from_many(name):
    class Own(sup.DoubleBarrier):  # a user's contract shares no pass
        pass

    terms = {"lower": 55, "upper": 125, "rebate": 1.0, "monitoring": [0.2, 0.45, 0.7, 1.4]}
    shared, apart = (
        sup.reference_greeks(kind("put", 85, 1.4, **terms), MODELS[name])
        for kind in (sup.DoubleBarrier, Own)
    )
    assert len(shared.found) == 5
    assert shared.found == pytest.approx(apart.found, rel=1e-5, abs=1e-8)


def test_pococks_bounds_on_dates():
    times, bound = np.arange(1, 4) * 0.6, lambda t: 0.3 * t + 1.1 * np.sqrt(t)
    solver = QuadratureSolver(process_of(sup.BrownianMotion(0, 0.2, 0.7)), Schedule(1.8, 3))
    levels = Level("lower", lambda t: -bound(t)), Level("upper", bound)
    walk = stats.multivariate_normal(0.2 * times, 0.49 * np.minimum.outer(times, times), seed=1)
    inside = walk.cdf(bound(times), lower_limit=-bound(times))
    assert solver.hit(levels) == pytest.approx(1 - inside, abs=5e-5)  # Genz's method aims at 1e-5
    assert solver.surviving(Payoff(np.ones_like), levels) + solver.hit(levels) == pytest.approx(1)


@pytest.mark.parametrize("name", MODELS)
def test_a_moving_level_on_dates_against_plain_paths(name):
    model, times = MODELS[name], np.array([0.2, 0.5, 0.6, 1.1, 1.4])
    levels = Level("lower", sup.Curve([0.5, 2], [45, 30])), Level("upper", lambda t: 135 - 20 * t)
    solver = QuadratureSolver(process_of(model), Schedule.of(1.4, times))
    paths = sup.sample_paths(model, times, 2**16, rng=1)
    outside = (paths <= [45, 45, 30, 30, 30]) | (paths >= 135 - 20 * times)
    is_hit = outside.any(axis=1)
    assert_mean(is_hit * model.discount(times)[outside.argmax(axis=1)], solver.hit(levels, True))
    assert_mean(
        ~is_hit * np.maximum(paths[:, -1] - 50, 0), solver.surviving(Vanilla(1, 50), levels)
    )
