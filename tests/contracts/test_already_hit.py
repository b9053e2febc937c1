"""A barrier that was hit before today leaves a European option, a sure sum or nothing."""

import math
from dataclasses import replace

import numpy as np
import pytest

import supremum as sup

T = 1.3
MODELS = [
    sup.GBM(100, 0.04, 0.3, 0.01),
    sup.GBM(100, 0.04, sup.Curve([0.5, 1], [0.3, 0.2]), cash_dividends={0.4: 2}),
    sup.CEV(100, 0.04, 0.3, -0.5),
    sup.OrnsteinUhlenbeck(100, 1.5, 95, 20, 0.04),
    sup.Merton(100, 0.04, 0.2, 1, -0.1, 0.1),
]
TERMS = [{}, {"monitoring": 12}, {"window": (0, 1)}]


def knock(barrier_type, barrier=80, **terms):
    return sup.Barrier(
        "put", 105, T, barrier_type=barrier_type, barrier=barrier, already_hit=True, **terms
    )


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("terms", TERMS)
def test_a_knock_in_is_its_vanilla(model, terms):
    option, vanilla = knock("down-and-in", rebate=3, **terms), sup.European("put", 105, T)
    assert sup.reference_price(option, model) == pytest.approx(sup.reference_price(vanilla, model))
    assert sup.price(option, model, 4096, rng=1) == sup.price(vanilla, model, 4096, rng=1)


@pytest.mark.parametrize("model", MODELS[:3])
def test_so_are_its_greeks(model):
    option = sup.DoubleBarrier(
        "put", 105, T, lower=80, upper=120, barrier_type="knock-in", already_hit=True
    )
    exact = sup.reference_greeks(option.vanilla, model).found
    assert sup.reference_greeks(option, model).found == pytest.approx(exact, rel=1e-4)
    for name, found in sup.greeks(option, model, 2**14, rng=1).found.items():
        assert abs(found.value - exact[name]) < 5 * found.std_error + 1e-4 * abs(exact[name])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("contract", "paid"),
    [
        (knock("down-and-out", rebate=3), 0),
        (knock("up-and-out", sup.Curve([0.5, 1], [120, 130]), monitoring=4), 0),
        (sup.NoTouch(T, upper=120, already_hit=True), 0),
        (sup.OneTouch(T, upper=120, pay_at="hit", already_hit=True), 0),
        (sup.OneTouch(T, lower=80, payout=7, monitoring=4, already_hit=True), 7),
    ],
)
def test_what_is_left_to_pay(contract, paid, model):
    value = pytest.approx(paid * math.exp(-0.04 * T))
    assert (sup.reference_price(contract, model), sup.price(contract, model).value) == (value,) * 2


def test_arrays():
    stock = replace(MODELS[0], spot=np.array([[70], [100], [130]]))
    option = replace(knock("down-and-in"), strike=np.array([95, 105]))
    exact = sup.reference_price(option.vanilla, stock)
    assert sup.reference_price(option, stock) == pytest.approx(exact)
    found = sup.price(option, stock, 4096, rng=1)
    assert (abs(found.value - exact) < 5 * found.std_error).all()
    with pytest.raises(TypeError, match="already_hit must be True or False"):
        replace(option, already_hit="no")
    with pytest.raises(ValueError, match="window has not yet opened"):
        replace(option, window=(0.5, 1))
