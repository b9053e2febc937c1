"""Control variates beyond plain GBM: the simulated hedge, and the geometric average under jumps."""

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from cases import barrier
from checks import assert_estimate
from supremum.pricing.estimators import hedged_walk

CURVES = sup.GBM(80, 0.04, sup.Curve([0.5, 2], [0.3, 0.22]), cash_dividends={0.33: 2, 0.7: 1.5})
MERTON = sup.Merton(80, 0.04, 0.18, 2.5, -0.06, 0.1, 0.01)
KOU = sup.Kou(80, 0.04, 0.18, 3, 0.3, 20, 9)
CIR = sup.CIR(80, 1.1, 90, 2.5, 0.03)
KNOCK_OUT = barrier("call", 75, 1.4, "down-and-out", 68, monitoring=42)
KNOCK_IN = barrier("put", 60, 1.4, "down-and-in", 55, monitoring=42, rebate=0.01)


@pytest.mark.parametrize(
    ("contract", "model", "other"),
    [
        (KNOCK_OUT, CURVES, "walk"),
        (KNOCK_OUT, MERTON, "jump_walk"),
        (KNOCK_OUT, CIR, "exact_steps"),
        (KNOCK_OUT, sup.CEV(80, 0.04, 0.3, -0.7), "exact_steps"),
        (KNOCK_OUT, sup.OrnsteinUhlenbeck(80, 1.1, 90, 22, 0.03), "walk"),
        (KNOCK_IN, KOU, "jump_walk"),
        (sup.OneTouch(1.4, lower=55, upper=105, monitoring=42), CURVES, "walk"),
        (sup.FloatingLookback("put", 1.4, 42), MERTON, "jump_walk"),
        (sup.FixedLookback("put", 72, 1.4, 42), KOU, "jump_walk"),
    ],
)
def test_the_hedge_is_unbiased_and_beats_sobol_points(contract, model, other):
    hedged = sup.price(contract, model, 2**14, rng=1)
    unhedged = sup.price(contract, model, 2**14, method=f"{other}+sobol", rng=1)
    assert (hedged.method, unhedged.method) == ("hedged_walk", f"{other}+sobol")
    assert_estimate(hedged, sup.reference_price(contract, model), accuracy=1e-5)
    assert hedged.std_error < unhedged.std_error


@pytest.mark.parametrize("contract", [KNOCK_IN, sup.FloatingLookback("call", 1.4, 42)])
def test_a_wrong_table_adds_noise_but_no_bias(contract, monkeypatch):
    right, table_of = sup.price(contract, KOU, 2**16, rng=1), hedged_walk.table_of
    other = sup.Kou(80, 0.2, 0.18, 1, 0.3, 20, 9)  # the same sizes of jump, in the same coordinate
    monkeypatch.setattr(
        hedged_walk,
        "table_of",
        lambda claim, _, line: table_of(claim, sup.models.base.process_of(other, 1.4), line),
    )
    wrong = sup.price(contract, KOU, 2**16, rng=1)
    assert wrong.method == right.method == "hedged_walk"
    assert wrong.std_error > 1.5 * right.std_error
    assert_estimate(wrong, sup.reference_price(contract, KOU), accuracy=1e-5)


@pytest.mark.parametrize(
    ("contract", "model", "method"),
    [(KNOCK_IN, KOU, "hedged_walk"), (KNOCK_OUT, sup.GBM(80, 0.04, 0.3, 0.07), "stopped_walk")],
)
def test_the_errors_of_the_shortest_runs_are_standard_normal(contract, model, method):
    runs = [sup.price(contract, model, rel_tol=0.1, rng=seed) for seed in range(200)]
    assert {(x.method, x.n) for x in runs} == {(method, 1000)}
    exact = sup.reference_price(contract, model)
    errors = np.array([(x.value - exact) / x.std_error for x in runs])
    assert stats.kstest(errors, "norm").pvalue > 1e-3
    assert np.abs(errors).max() < 5


def test_a_likely_rebate_does_not_hide_a_rare_payoff_from_the_choice_of_method():
    contract = barrier("call", 110, 0.1, "down-and-in", 76, monitoring=42, rebate=0.02)
    found = sup.price(contract, KOU, 2**14, rng=1)
    assert found.method == "jump_walk+sobol"
    assert_estimate(found, sup.reference_price(contract, KOU))


def test_a_hedge_whose_paths_are_seldom_paid_is_doubted():
    contract = barrier("call", 75, 1.4, "up-and-in", 300, monitoring=42)
    with pytest.warns(sup.AccuracyWarning, match="in doubt"):
        found = sup.price(contract, MERTON, 4096, method="hedged_walk", rng=1)
    assert_estimate(found, sup.reference_price(contract, MERTON))


@pytest.mark.parametrize("model", [MERTON, KOU])
def test_the_geometric_control_under_jumps(model):
    contract = sup.Asian("call", 85, 1.4, 10)
    controlled = sup.price(contract, model, 2**14, rng=1)
    plain = sup.price(contract, model, 2**14, method="jump_walk+sobol", rng=1)
    assert (controlled.method, plain.method) == ("jump_walk+control+sobol", "jump_walk+sobol")
    assert_estimate(controlled, sup.reference_price(contract, model))
    assert controlled.std_error < plain.std_error / 3


def test_the_geometric_control_of_a_continuous_average_under_jumps():
    contract = sup.Asian("put", 85, 1.4)  # which has no reference price
    controlled = sup.price(contract, KOU, 2**13, rng=1)
    plain = sup.price(contract, KOU, 2**16, method="levels+sobol", rng=2)
    assert (controlled.method, plain.method) == ("levels+control+sobol", "levels+sobol")
    assert abs(controlled.value - plain.value) < 4 * np.hypot(controlled.std_error, plain.std_error)
