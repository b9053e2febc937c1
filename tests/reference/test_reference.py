import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import supremum as sup
from cases import COMPUTED, PUBLISHED, barrier
from checks import assert_mean, numpy_walk
from supremum.reference import black_scholes, reference_price


@pytest.mark.parametrize(
    ("source", "contract", "model", "exact", "tolerance"), PUBLISHED + COMPUTED
)
def test_known_prices(source, contract, model, exact, tolerance):
    assert reference_price(contract, model) == pytest.approx(exact, abs=tolerance)


@pytest.mark.parametrize("monitoring", [None, 6, (0.2, 0.3, 1.1)])
def test_the_pde_agrees_with_the_gaussian_solvers(monitoring):
    gbm, same = sup.GBM(80, 0.04, 0.3, 0.07), sup.CEV(80, 0.04, 0.3, 0.0, 0.07)
    for contract in (
        barrier("put", 85, 1.4, "up-and-out", 100, rebate=2, monitoring=monitoring),
        barrier("call", 75, 1.4, "down-and-in", 65, rebate=2, monitoring=monitoring),
        sup.DoubleBarrier("call", 70, 1.4, lower=60, upper=120, monitoring=monitoring),
        sup.FloatingLookback("call", 1.4, monitoring, extreme=72),
    ):
        exact = reference_price(contract, gbm)
        assert reference_price(contract, same) == pytest.approx(exact, rel=2e-5)


def test_recursions_against_a_plain_walk():
    model, dates = sup.GBM(80, 0.04, 0.3, 0.07), (0.2, 0.3, 0.9, 1.4)
    s = np.exp(numpy_walk(math.log(80), -0.075, 0.3, dates, 400_000, 1))
    for contract, payoff in (
        (sup.FixedLookback("put", 75, 1.4, dates), 75 - s.min(axis=1)),
        (sup.Asian("call", 78, 1.4, dates), s[:, 1:].mean(axis=1) - 78),
        (sup.Asian("put", 78, 1.4, (0, *dates), average="geometric"), 78 - s.prod(axis=1) ** 0.2),
        (
            barrier("call", 70, 1.4, "up-and-out", 99, monitoring=dates),
            (s[:, -1] - 70) * (s.max(axis=1) < 99),
        ),
    ):
        assert_mean(math.exp(-0.04 * 1.4) * payoff.clip(0), reference_price(contract, model))


def test_many_fixings_approach_the_continuous_average():
    model = sup.GBM(80, 0.04, 0.5, 0.07)
    coarse, fine, limit = (
        reference_price(sup.Asian("put", 85, 2, m), model) for m in (200, 400, None)
    )
    assert 2 * fine - coarse == pytest.approx(limit, rel=1e-5)


rates = st.sampled_from([0.0, 0.03]) | st.floats(-0.1, 0.3)
models = st.builds(sup.GBM, st.just(100.0), rates, st.floats(-8, 0.3).map(lambda k: 10**k), rates)
levels, maturities = st.floats(20, 400), st.floats(1e-4, 20)


@given(models, st.sampled_from(["call", "put"]), levels, maturities, levels)
def test_a_barrier_option_lies_between_zero_and_black_scholes(model, kind, strike, maturity, level):
    way = "up" if level > 100 else "down"
    out, within = (
        reference_price(barrier(kind, strike, maturity, f"{way}-and-{end}", level), model)
        for end in ("out", "in")
    )
    spot = 100 * math.exp(-model.dividend * maturity)
    vanilla = black_scholes(
        spot, strike, model.rate, maturity, model.volatility, 2 * (kind == "call") - 1
    )
    assert min(out, within) >= 0
    assert out + within == pytest.approx(vanilla, rel=1e-7, abs=1e-7)


@given(models, maturities)
def test_lookbacks_are_continuous_where_the_rate_meets_the_dividend(model, maturity):
    put = sup.FloatingLookback("put", maturity)
    at, near = (
        reference_price(put, replace(model, dividend=model.rate + gap)) for gap in (0, 1e-11)
    )
    assert at == pytest.approx(near, rel=1e-7, abs=1e-6)


@given(models, levels, maturities)
def test_a_remote_second_barrier_changes_nothing(model, strike, maturity):
    single = barrier("put", strike, maturity, "up-and-out", 130)
    double = sup.DoubleBarrier("put", strike, maturity, lower=1e-70, upper=130)
    assert reference_price(double, model) == pytest.approx(reference_price(single, model), abs=1e-7)


def test_references_import_no_sampler(root):
    for path in (root / "src/supremum/reference").glob("*.py"):
        assert "supremum.samplers" not in path.read_text()


@pytest.mark.parametrize("sigma", [1.5, 5.0, 6.5])
def test_a_huge_variance_moves_the_paths_that_matter_far_out(sigma):
    model = sup.GBM(100, 0.05, sigma, 0.01)
    call, put = (sup.reference_price(sup.Asian(k, 90, 10, 12), model) for k in ("call", "put"))
    forward = np.mean(100 * np.exp(0.04 * np.arange(1, 13) / 1.2))
    assert call - put == pytest.approx(np.exp(-0.5) * (forward - 90), rel=1e-8)
    for dates in None, 12:
        remote = {"barrier_type": "down-and-out", "barrier": 1e-200, "monitoring": dates}
        found = sup.reference_price(sup.Barrier("call", 90, 10, **remote), model)
        assert found == pytest.approx(sup.reference_price(sup.European("call", 90, 10), model))
    seasoned = sup.FloatingLookback("put", 10, 12, extreme=100 + 1e-9)  # by recursion, not Spitzer
    exact = sup.reference_price(sup.FloatingLookback("put", 10, 12), model)
    assert sup.reference_price(seasoned, model) == pytest.approx(exact, rel=1e-8)
