"""Simulation against reference, on seeded random contracts of every family under every model."""

import numpy as np
import pytest

import supremum as sup
from checks import assert_estimate
from supremum.contracts import BARRIER_TYPES, DOUBLE_BARRIER_TYPES

FAMILIES = ["european", "floating", "fixed", "barrier", "double", "asian"]
MODELS = ["gbm", "brownian", "ou", "cir", "cev", "diffusion"]


def random_model(name, rng):
    rate, dividend, sigma = rng.uniform(-0.02, 0.1), rng.uniform(0, 0.06), rng.uniform(0.05, 0.6)
    speed, level = rng.uniform(0.1, 3), rng.uniform(80, 120)
    return {
        "gbm": lambda: sup.GBM(100, rate, sigma, dividend),
        "brownian": lambda: sup.BrownianMotion(100, level - 100, 50 * sigma, rate),
        "ou": lambda: sup.OrnsteinUhlenbeck(100, speed, level, 50 * sigma, rate),
        "cir": lambda: sup.CIR(100, speed, level, 4 * sigma, rate),
        "cev": lambda: sup.CEV(100, rate, sigma / 4, rng.uniform(-0.6, 0.2), dividend),
        "diffusion": lambda: sup.Diffusion(
            100,
            lambda s: speed * (level - s),
            lambda s: sigma * (40 + 9 * np.tanh(s / 30 - 3)),
            rate,
        ),
    }[name]()


def random_contract(family, model, rng, most_dates=300):
    maturity, kind = rng.uniform(0.05, 3), str(rng.choice(["call", "put"]))
    spread = min(float(model.volatility_at(100.0)) / 100 * maturity**0.5, 0.5)
    strike = 100 * np.exp(spread * rng.normal(0, 0.7))
    lower, upper = 100 * np.exp(spread * rng.uniform(0.05, 1.5, 2) * [-1, 1])
    count = int(most_dates ** rng.random())
    uneven = tuple(np.sort(rng.choice(50, min(count, 40), replace=False) + 1) * maturity / 50)
    dates = [count, uneven, None, None][rng.integers(2 if family == "asian" else 4)]
    if family == "european":
        return sup.European(kind, strike, maturity)
    if family in ("floating", "fixed"):
        on_maximum = (kind == "call") == (family == "fixed")
        extreme = [None, upper if on_maximum else lower][rng.integers(2)]
        if family == "floating":
            return sup.FloatingLookback(kind, maturity, dates, extreme)
        return sup.FixedLookback(kind, strike, maturity, dates, extreme)
    if family == "barrier":
        way = str(rng.choice(BARRIER_TYPES))
        terms = {"barrier": upper if "up" in way else lower, "rebate": rng.choice([0.0, 3.0])}
        return sup.Barrier(kind, strike, maturity, barrier_type=way, monitoring=dates, **terms)
    if family == "double":
        terms = {
            "lower": lower,
            "upper": upper,
            "barrier_type": str(rng.choice(DOUBLE_BARRIER_TYPES)),
        }
        return sup.DoubleBarrier(kind, strike, maturity, monitoring=dates, **terms)
    average = str(rng.choice(["arithmetic", "geometric"][: 1 + model.is_positive]))
    return sup.Asian(
        kind, strike, maturity, dates, average=average, include_spot=rng.random() < 0.5
    )


CASES = [
    (model, family, seed)
    for model in MODELS
    for family in FAMILIES
    for seed in range(25 if model == "gbm" else 3)
    if family != "asian" or model in ("gbm", "brownian", "ou")
]


@pytest.mark.parametrize(("name", "family", "seed"), CASES)
def test_simulation_agrees_with_the_reference(name, family, seed):
    rng = np.random.default_rng([MODELS.index(name), FAMILIES.index(family), seed])
    model = random_model(name, rng)
    contract = random_contract(family, model, rng, 300 if model.constant_drift is not None else 12)
    exact = sup.reference_price(contract, model)
    # A PDE's error is relative to the size of a typical payoff, however small the price.
    accuracy = (2e-5, 1.0) if model.constant_drift is None else ()
    assert_estimate(sup.price(contract, model, 2**15, rng=rng), exact, *accuracy)
