"""Simulated prices and Greeks of barriers that move."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtr

import supremum as sup

N, T, GROWTH = 2**14, 0.8, 0.15
STOCK = sup.GBM(100, 0.06, 0.3)
MERTON = sup.Merton(100, 0.06, 0.2, 2.0, -0.05, 0.15)
DOWN = {"barrier_type": "down-and-out", "barrier": 85}
CONTRACTS = {
    "rebate": sup.Barrier("call", 100, T, **DOWN, rebate=4),
    "knock_in": sup.Barrier("put", 105, T, barrier_type="up-and-in", barrier=112, rebate=2),
    "window": sup.Barrier("call", 100, T, **DOWN, rebate=4, window=(0.25, 0.65)),
    "dates": sup.Barrier("call", 100, T, **DOWN, rebate=4, monitoring=6),
    "double": sup.DoubleBarrier("call", 95, T, lower=75, upper=135),
    "at_hit": sup.OneTouch(T, lower=80, upper=125, pay_at="hit"),
}


def levels_of(contract):
    given = {name: getattr(contract, name, None) for name in ("barrier", "lower", "upper")}
    return {name: level for name, level in given.items() if level is not None}


def growing(contract, growth=GROWTH):
    levels = levels_of(contract).items()
    return replace(contract, **{k: lambda t, x=x: x * np.exp(growth * t) for k, x in levels})


def exact_if_growing(contract, model, elapsed=0.0):
    """The price over exp(growth t) meets constant barriers, and has a higher yield."""
    left, terms = T - elapsed, {}
    terms |= {k: x * math.exp(GROWTH * elapsed) for k, x in levels_of(contract).items()}
    if contract.window:
        terms["window"] = tuple(t - elapsed for t in contract.window)
    if contract.monitoring:
        terms["monitoring"] = contract.schedule.dates - elapsed
    scale = math.exp(GROWTH * left) if hasattr(contract, "strike") else 1.0
    if hasattr(contract, "strike"):
        terms |= {"strike": contract.strike / scale, "rebate": contract.rebate / scale}
    contract = replace(contract, maturity=left, **terms)
    return scale * sup.reference_price(contract, replace(model, dividend=GROWTH))


def assert_near(estimate, exact):
    assert abs(estimate.value - exact) < 4 * estimate.std_error


@pytest.mark.parametrize("method", [None, "plain"])
@pytest.mark.parametrize("model", [STOCK, MERTON], ids=["gbm", "merton"])
@pytest.mark.parametrize("name", CONTRACTS)
def test_exponential_barriers(name, model, method):
    estimate = sup.price(growing(CONTRACTS[name]), model, N, method=method, rng=1)
    assert estimate.method.endswith(method or "+sobol")
    assert_near(estimate, exact_if_growing(CONTRACTS[name], model))


def test_kunitomo_and_ikedas_barriers_that_part():
    levels = {"lower": lambda t: 80 * np.exp(-0.1 * t), "upper": lambda t: 120 * np.exp(0.1 * t)}
    option = sup.DoubleBarrier("call", 100, 0.5, **levels)
    assert_near(sup.price(option, sup.GBM(100, 0.05, 0.2), N, rng=2), 3.45809657)


@pytest.mark.parametrize("name", ["rebate", "knock_in", "window"])
@pytest.mark.parametrize(
    "model",
    [
        sup.GBM(
            100,
            sup.Curve([0.4, 1], [0.1, 0.3]),
            sup.Curve([0.3, 1], [0.4, 0.2]),
            cash_dividends={0.5: 6, T: 3},
        ),
        sup.OrnsteinUhlenbeck(100, 2.0, 105, 30, rate=0.1),
        sup.CIR(100, 1.0, 95, 3.0, rate=0.1),
        sup.CEV(100, 0.05, 0.6, -0.9),
        sup.Diffusion(100, lambda s: 100 - s, lambda s: np.hypot(25, 0.1 * s), rate=0.1),
    ],
    ids=lambda model: type(model).__name__,
)
def test_constant_functions_are_constant_barriers(name, model):
    estimate = sup.price(growing(CONTRACTS[name], 0.0), model, N, rng=3)
    assert_near(estimate, sup.reference_price(CONTRACTS[name], model))


@pytest.mark.parametrize(
    ("model", "level", "exact"),
    [
        # OU times exp(speed t) is Brownian motion on another clock.
        (sup.OrnsteinUhlenbeck(0, 0.8, 0, 0.5), lambda t: 2 * np.exp(-0.8 * t), 1.0),
        (sup.OrnsteinUhlenbeck(0, 0.8, 0, 0.5), lambda t: 11 * np.exp(-0.8 * t), 5.5),
        # This rare hit comes early, at about the time 1/2.
        (sup.BrownianMotion(), lambda t: 2 + 4 * t, None),
    ],
)
def test_error_bars_cover(model, level, exact):
    if exact:
        exact = 2 * ndtr(-4 * exact / math.sqrt(math.expm1(1.6 * 2) / 1.6))
    else:
        exact = ndtr(-10 / math.sqrt(2)) + math.exp(-16) * ndtr(6 / math.sqrt(2))
    runs = [sup.price(sup.OneTouch(2.0, upper=level), model, 2**12, rng=k) for k in range(20)]
    scores = np.array([(run.value - exact) / run.std_error for run in runs])
    assert abs(scores.mean()) < 4 / math.sqrt(scores.size)
    assert scores.std() < 1.5
    assert max(run.std_error for run in runs) < 0.1 * exact


@pytest.mark.parametrize("name", ["rebate", "knock_in", "dates", "at_hit"])
def test_greeks_of_exponential_barriers(name):
    contract = CONTRACTS[name]
    found = sup.greeks(growing(contract), STOCK, N, rng=4)

    def difference(term, step, weights):
        moved = (STOCK.moved(term, by) for by in (-step, 0, step))
        return np.dot(weights, [exact_if_growing(contract, model) for model in moved])

    assert_near(found.delta, difference("spot", 0.05, [-10, 0, 10]))
    assert_near(found.gamma, difference("spot", 0.05, [400, -800, 400]))
    assert_near(found.vega, difference("volatility", 5e-4, [-1e3, 0, 1e3]))
    assert_near(found.rho, difference("rate", 5e-4, [-1e3, 0, 1e3]))
    later, earlier = (exact_if_growing(contract, STOCK, by) for by in (5e-4, -5e-4))
    assert_near(found.theta, 1e3 * (later - earlier))


def test_a_barrier_that_steps_in_from_afar_is_a_window():
    window = sup.Barrier("call", 100, T, **DOWN, rebate=4, window=(0.3, None))
    stepped = replace(window, barrier=sup.Curve([0.3, T], [1, 85]), window=None)
    found, exact = sup.greeks(stepped, STOCK, N, rng=5), sup.reference_greeks(window, STOCK)
    for name in "price", "delta", "gamma", "vega", "rho", "theta":
        assert_near(getattr(found, name), getattr(exact, name))


def test_an_array_of_strikes():
    ladder = replace(CONTRACTS["dates"], strike=np.linspace(90, 110, 16))
    found = sup.price(growing(ladder), STOCK, N, rng=6)
    assert (abs(found.value - exact_if_growing(ladder, STOCK)) < 4 * found.std_error).all()


@pytest.mark.parametrize("method", ["conditional", "reflection", "stopped_walk", "control"])
def test_methods_for_constant_barriers_refuse(method):
    with pytest.raises(sup.NoMethodError, match=method):
        sup.price(growing(CONTRACTS["double"]), STOCK, N, method=method)


@pytest.mark.parametrize("monitoring", [None, 8])
@pytest.mark.parametrize("model", [STOCK, sup.BrownianMotion(100, 2.0, 25.0)])
@pytest.mark.parametrize(
    ("barrier_type", "level"),
    [
        ("up-and-out", lambda t: 120 + 10 * np.sqrt(0.6 - t)),  # undefined at maturity
        ("down-and-out", lambda t: 90 - 130 * t),  # negative at maturity
        ("down-and-out", lambda t: 600 * t * (1 - t) - 55),  # negative today
    ],
)
def test_a_level_counts_only_in_its_window(barrier_type, level, model, monitoring):
    terms = {"barrier_type": barrier_type, "monitoring": monitoring, "window": (0.2, 0.4)}
    option = sup.Barrier("call", 100, T, barrier=level, **terms)
    estimate = sup.price(option, model, N, rng=1)
    assert abs(estimate.value - sup.reference_price(option, model)) < 4 * estimate.std_error
