import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import ncx2, norm

import supremum as sup
from cases import COMPUTED, PUBLISHED, barrier
from checks import assert_estimate, assert_mean, assert_probability, maximum_and_close_cdf

GBM = sup.GBM(80, 0.04, 0.3, 0.07)
PUT = sup.FloatingLookback("put", 1.4)
ASIAN = sup.Asian("call", 85, 1.4, 10, include_spot=True)
OUT = barrier("call", 75, 1.4, "up-and-out", 110)


@pytest.mark.parametrize(
    ("source", "contract", "model", "exact", "tolerance"), PUBLISHED + COMPUTED
)
def test_known_prices(source, contract, model, exact, tolerance):
    estimate = sup.price(contract, model, 2**16, rng=1)
    assert_estimate(estimate, exact, tolerance / exact)
    assert estimate.std_error < 0.01 * exact


@pytest.mark.parametrize(
    ("contract", "method"),
    [
        *((PUT, name) for name in ("plain", "conditional", "chen_huang", "skeleton")),
        *((replace(PUT, monitoring=30), name) for name in ("walk", "skip_rule", "calvin_arcsine")),
        *((OUT, name) for name in ("plain", "survival_weight", "reflection", "conditional")),
        (replace(OUT, barrier_type="down-and-in", barrier=70), "reflection"),
        (replace(OUT, monitoring=30), "stick_breaking"),
        *((ASIAN, name) for name in ("plain", "control", "regression", "stratified", "importance")),
        (ASIAN, "importance+stratified+regression"),
        (sup.European("call", 200, 1.4), "importance"),
    ],
)
def test_methods_by_name(contract, method):
    estimate = sup.price(contract, GBM, 200_000, method=method, rng=1)
    assert estimate.method == method
    assert_estimate(estimate, sup.reference_price(contract, GBM))


def test_a_rebate_is_discounted_from_the_moment_of_the_hit():
    """With a huge rate and no other payoff, any error in that moment's law shows."""
    model = sup.BrownianMotion(0, 0, 1, rate=2.0)
    contract = barrier("call", 99, 3, "up-and-out", 0.5, rebate=1)
    exact = math.exp(-1) * norm.cdf(5.5 / 3**0.5) + math.exp(1) * norm.cdf(-6.5 / 3**0.5)
    assert_estimate(sup.price(contract, model, 10**6, rng=1), exact)


@pytest.mark.parametrize(
    ("contract", "model", "method"),
    [
        (sup.DoubleBarrier("call", 78, 1, lower=74, upper=86, monitoring=40), GBM, "tethered_walk"),
        (sup.Asian("call", 90, 8, 20), sup.GBM(80, 0.04, 1.1), "walk+control"),
        (sup.Asian("call", 250, 1, 20), GBM, "walk+control"),
        (sup.FixedLookback("call", 400, 1, 252), GBM, "skip_rule"),
        (barrier("put", 70, 1, "up-and-in", 150), GBM, "bridge"),
    ],
)
def test_rare_payoffs_and_heavy_tails(contract, model, method):
    estimate, exact = sup.price(contract, model, 2**17, rng=1), sup.reference_price(contract, model)
    assert estimate.method == f"{method}+sobol"
    assert_estimate(estimate, exact)
    assert estimate.std_error < 0.02 * exact


@pytest.mark.parametrize("model", [GBM, sup.CIR(80, 1, 90, 1.5, 0.03)])
@pytest.mark.parametrize("monitoring", [None, 5, 60])
def test_in_and_out_make_the_vanilla(model, monitoring):
    out = replace(OUT, monitoring=monitoring, barrier=95)
    parts = [
        sup.price(contract, model, 2**15, rng=k)
        for k, contract in enumerate([out, replace(out, barrier_type="up-and-in"), out.vanilla])
    ]
    gap = parts[0].value + parts[1].value - parts[2].value
    assert abs(gap) < 5 * math.hypot(*(part.std_error for part in parts))


def test_an_asian_under_a_diffusion_against_the_same_model_as_gbm():
    for contract in ASIAN, replace(ASIAN, average="geometric"):
        estimate = sup.price(contract, sup.CEV(80, 0.04, 0.3, 0.0, 0.07), 2**16, rng=1)
        assert_estimate(estimate, sup.reference_price(contract, GBM))


def test_a_run_to_a_tolerance():
    for tolerance, wanted in ({"abs_tol": 4e-3}, 4e-3), ({"rel_tol": 2e-4}, 6e-3):
        estimate = sup.price(replace(PUT, monitoring=50), GBM, rng=1, **tolerance)
        low, high = estimate.confidence_interval()
        assert (high - low) / 2 <= wanted
        assert not estimate.capped


def test_the_cap_is_reported():
    with pytest.warns(sup.AccuracyWarning, match="cap of 20,000"):
        assert sup.price(PUT, GBM, abs_tol=1e-9, max_n=20_000, method="plain", rng=1).capped


def test_degenerate_weights_are_reported():
    model = sup.OrnsteinUhlenbeck(0, 3, 1, 0.5)
    with pytest.warns(sup.AccuracyWarning) as caught:
        estimate = sup.price(PUT, model, 5000, method="chen_huang", rng=1)
    assert any(f"effective sample size is {estimate.effective_n:,.0f}" in str(w) for w in caught)


def test_a_payoff_that_is_never_seen_is_not_priced_at_zero_in_silence():
    with pytest.warns(sup.AccuracyWarning, match="rare"):
        sup.price(sup.European("call", 900, 1), GBM, 10_000, method="plain", rng=1)


@pytest.mark.parametrize("contract", [PUT, ASIAN, replace(OUT, monitoring=40)])
def test_the_interval_covers(contract):
    exact = sup.reference_price(contract, GBM)
    ends = np.array(
        [sup.price(contract, GBM, 2048, rng=k).confidence_interval(0.8) for k in range(400)]
    )
    assert_probability((ends[:, 0] < exact) & (exact < ends[:, 1]), 0.8)


@pytest.mark.parametrize("method", [None, "plain", "chen_huang"])
def test_expectation_of_the_extreme_and_the_close(method):
    model = sup.BrownianMotion(0, -0.3, 0.8)
    found = sup.expectation(
        lambda low, close: (low > -1) & (close > 0.2),
        model,
        2,
        2**17,
        of="minimum",
        method=method,
        rng=1,
    )
    assert_estimate(found, maximum_and_close_cdf(1, -0.2, 0.3, 0.8, 2))


@pytest.mark.parametrize("monitoring", [None, 7, 1000])
def test_expectation_under_a_schedule(monitoring):
    found = sup.expectation(lambda high, close: high - close, GBM, 1.4, 2**15, monitoring, rng=1)
    exact = sup.reference_price(replace(PUT, monitoring=monitoring), GBM) * math.exp(0.04 * 1.4)
    assert_estimate(found, exact)


def test_expectation_of_high_low_and_close():
    model = sup.OrnsteinUhlenbeck(1, 0.8, 1.4, 0.5)
    contract = sup.DoubleBarrier("call", 0.9, 1.5, lower=0.5, upper=1.8)

    def payoff(high, low, close):
        return contract.intrinsic(close) * (low > 0.5) * (high < 1.8)

    found = sup.expectation(payoff, model, 1.5, 2**17, of="high_low", rng=1)
    assert_estimate(found, sup.reference_price(contract, model), 1e-5)


def test_euler_runs_only_by_name_and_is_biased_low():
    exact = sup.reference_price(PUT, GBM)
    runs = [sup.price(PUT, GBM, 10_000, method="euler", steps=20, rng=k).value for k in range(20)]
    assert max(runs) < exact - 1
    assert_mean([sup.price(PUT, GBM, 1000, rng=k).value for k in range(50)], exact)


@pytest.mark.parametrize(
    ("spot", "speed", "level", "sigma"),
    [
        (0.06, 0.5, 0.06, 0.1),
        (0.06, 0.5, 0.06, 0.12),
        (0.06, 0.5, 0.06, 0.17),
        (0.01, 1, 0.05, 0.1),
    ],
)
def test_cir_paths_that_come_near_zero_keep_sound_weights(spot, speed, level, sigma):
    scale = sigma**2 * -np.expm1(-speed * 0.9) / (4 * speed)
    law = ncx2(4 * speed * level / sigma**2, spot * np.exp(-speed * 0.9) / scale, scale=scale)
    exact = law.expect(lambda s: 0.03 - s, ub=0.03)
    found = sup.price(
        sup.European("put", 0.03, 0.9), sup.CIR(spot, speed, level, sigma), 2**16, rng=1
    )
    assert_estimate(found, exact, accuracy=1e-5)
    assert found.std_error < 0.01 * exact


@pytest.mark.parametrize(
    ("model", "maturity", "dates"),
    [
        (sup.OrnsteinUhlenbeck(100, 10, 130, 2, 0.05), 30, 52),
        (sup.OrnsteinUhlenbeck(100, 20, 130, 2, 0.15), 5, 100),
        (sup.OrnsteinUhlenbeck(0.04, 20, 0.01, 0.002), 1.5, 30),
    ],
)
def test_the_reference_finds_an_extreme_that_strong_reversion_makes_narrow(model, maturity, dates):
    rng, kept = np.random.default_rng(1), np.exp(-model.speed * maturity / dates)
    s = top = np.full(200_000, model.spot)
    for _ in range(dates):
        noise = model.volatility * np.sqrt((1 - kept**2) / (2 * model.speed))
        s = rng.normal(model.level + kept * (s - model.level), noise)
        top = np.maximum(top, s)
    exact = sup.reference_price(sup.FloatingLookback("put", maturity, dates), model)
    assert_mean(np.exp(-model.rate * maturity) * (top - s), exact)


def test_cev_with_no_elasticity_is_gbm_even_at_a_large_variance():
    call = sup.FloatingLookback("call", 5)
    exact = sup.reference_price(call, sup.GBM(100, 0.05, 1.5))
    assert sup.reference_price(call, sup.CEV(100, 0.05, 1.5, 0)) == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize(
    ("contract", "model"),
    [
        (
            sup.European("call", 0.5, 0.4),
            sup.Diffusion(0.5, lambda s: 1 - 2 * s, lambda s: 0.4 * np.sqrt(s * (1 - s))),
        ),
        (
            sup.European("put", 0.02, 0.8),
            sup.Diffusion(0.02, lambda s: 0.02 - s, lambda s: 0.05 * np.sqrt(s + 0.01)),
        ),
        (
            sup.European("put", 100, 0.8),
            sup.Diffusion(100, lambda s: 0 * s, lambda s: s * (0.2 + 0.1 * np.log(s / 100) ** 2)),
        ),
        (
            sup.Barrier("call", 1, 0.8, barrier_type="down-and-out", barrier=0.8),
            sup.Diffusion(1, lambda s: -math.log(s), lambda s: 0.2),
        ),
        (sup.European("put", 100, 0.8), sup.CEV(100, 0.05, 0.3, 0.5)),
        (sup.FloatingLookback("put", 1), sup.CEV(100, 0.05, 0.3, 0.5)),
        (sup.FloatingLookback("call", 2), sup.CEV(100, 0.05, 0.25, -0.5)),
    ],
)
def test_models_whose_range_ends(contract, model):
    found = sup.price(contract, model, 2**15, rng=1)
    assert_estimate(found, sup.reference_price(contract, model), accuracy=1e-5)


@pytest.mark.parametrize(
    ("contract", "model"),
    [
        (sup.FloatingLookback("put", 5, 12), sup.GBM(100, 0.1, 0.02)),
        (sup.FloatingLookback("call", 30, 12), sup.GBM(100, 0, 0.02, 0.05)),
        (sup.FloatingLookback("put", 5, 20), sup.GBM(100, 0.12, 0.02)),
        (sup.FixedLookback("put", 100, 5, 12), sup.GBM(100, 0.1, 0.02)),
    ],
)
def test_a_drift_that_pins_the_extreme_to_one_end(contract, model):
    found, exact = sup.price(contract, model, 8192, rng=1), sup.reference_price(contract, model)
    assert_estimate(found, exact)
    assert found.std_error < 0.01 * exact


@pytest.mark.parametrize("function", [lambda m, c: np.max(m - 100, 0), lambda m, c: max(m - c, 0)])
def test_a_function_that_is_not_vectorised_is_refused(function):
    with pytest.raises(ValueError, match="function must take arrays"):
        sup.expectation(function, sup.GBM(100, 0.05, 0.2), 1.0, 4096, rng=1)
