"""Error bars on payoffs that are rare or pay from two places, and the rule that doubts them."""

import math
import warnings

import numpy as np
import pandas as pd
import pytest

import awkward
import supremum as sup
from cases import barrier
from checks import assert_estimate

GBM = sup.GBM(100, 0.05, 0.2)
SEEDS = range(12)


def strangle(low, high, puts=1.0):
    put, call = sup.European("put", low, 1), sup.European("call", high, 1)
    both = sup.PathPayoff(lambda p: puts * put.intrinsic(p.close) + call.intrinsic(p.close), 1, 1)
    return both, puts * sup.reference_price(put, GBM) + sup.reference_price(call, GBM)


def with_reference(contract, model=GBM):
    return contract, sup.reference_price(contract, model)


def there_and_back():
    """The close, and a large sum for a path that goes far up and ends below its start."""
    knock_in = sup.Barrier("put", 100, 1, barrier_type="up-and-in", barrier=165, pays="cash")
    bonus = sup.PathPayoff(lambda p: p.close + 1e7 * (p.high >= 165) * (p.close < 100), 1)
    return bonus, 100 + 1e7 * sup.reference_price(knock_in, GBM)


TWO_SOURCES = {
    "double touch": lambda: with_reference(sup.OneTouch(1, lower=45, upper=190)),
    "far double touch": lambda: with_reference(sup.OneTouch(1, lower=42, upper=210)),
    "strangle": lambda: strangle(70, 220),
    "wide strangle": lambda: strangle(55, 260),
    "lopsided strangle": lambda: strangle(30, 100, puts=1e9),
    "put and rebate": lambda: with_reference(barrier("put", 55, 1, "up-and-out", 230, rebate=1)),
    "rare large rebate": lambda: with_reference(
        barrier("call", 100, 1, "down-and-out", 45, monitoring=12, rebate=1e6)
    ),
    "there and back": there_and_back,
}


@pytest.mark.parametrize("name", TWO_SOURCES)
def test_no_source_of_payoff_is_starved(name):
    contract, exact = TWO_SOURCES[name]()
    for seed in SEEDS:
        found = sup.price(contract, GBM, 2**15, rng=seed)
        assert_estimate(found, exact)
        assert found.std_error < 0.02 * exact


@pytest.mark.parametrize(
    ("contract", "model"),
    [
        (sup.European("put", 70, 1 / 52), sup.Merton(100, 0.05, 0.2, 0.01, -0.2, 0)),
        (sup.European("call", 150, 1 / 12), sup.Kou(100, 0.05, 0.3, 0.1, 0.001, 10, 50)),
        (sup.European("call", 100, 20), sup.Kou(100, 0.03, 0.2, 5, 0, 50, 1)),
        (sup.OneTouch(0.5, lower=35, monitoring=6), sup.Merton(80, 0.02, 0.1, 0.5, -0.1, 0.03)),
    ],
    ids=["two jumps", "a rare rise", "few and small falls", "many falls"],
)
def test_the_jumps_that_matter_are_found(contract, model):
    exact = sup.reference_price(contract, model)
    for seed in range(4):
        found = sup.price(contract, model, 2**14, rng=seed)
        assert_estimate(found, exact)
        assert found.std_error < 0.05 * exact


@pytest.mark.parametrize("simulate", [sup.price, sup.greeks])
@pytest.mark.parametrize(
    ("contract", "model"),
    [
        (sup.NoTouch(1, lower=97, upper=103), sup.Merton(100, 0.03, 0.05, 20, 0, 0.05)),
        (
            barrier("put", 183, 0.9, "up-and-in", 251, rebate=0.16),
            sup.Merton(100, 0.04, 0.18, 4.7, -0.14, 0.09),
        ),
    ],
    ids=["small jumps", "late jumps"],
)
def test_jumps_that_are_hard_to_find_give_the_price_or_a_warning(simulate, contract, model):
    exact = sup.reference_price(contract, model)
    for seed in range(6):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = simulate(contract, model, 2**12, rng=seed)
        if not any("in doubt" in str(warning.message) for warning in caught):
            assert_estimate(getattr(found, "price", found), exact)


FAR = sup.NoTouch(1, lower=30)


@pytest.mark.parametrize("method", ["plain", "conditional", "skeleton", "chen_huang"])
def test_samples_that_are_all_equal_are_doubted(method):
    model = sup.GBM(100, 0.02, 0.2)  # with no drift in the log, Chen and Huang's weights are 1
    with pytest.warns(sup.AccuracyWarning, match="of 8,192 samples differ from the rest"):
        found = sup.price(FAR, model, 8192, method=method, rng=1)
    assert found.std_error > 1 / 8192


def test_a_tolerance_is_not_claimed_on_samples_that_are_all_equal():
    with pytest.warns(sup.AccuracyWarning) as caught:
        found = sup.price(FAR, GBM, rel_tol=0.1, max_n=10**5, method="plain", rng=1)
    assert (found.capped, found.n) == (True, 10**5)
    assert "in doubt" in str(caught[-1].message)


def test_a_run_to_a_tolerance_goes_on_until_the_doubt_is_gone():
    touch = sup.NoTouch(1, lower=45)
    found = sup.price(touch, GBM, rel_tol=0.1, method="plain", rng=1)
    assert not found.capped
    assert found.n > 10**5
    assert_estimate(found, sup.reference_price(touch, GBM))


@pytest.mark.parametrize("method", ["plain", "survival_weight"])
def test_a_rebate_that_no_path_has_tested_is_doubted(method):
    contract = barrier("call", 100, 1, "down-and-out", 38, monitoring=12, rebate=1e7)
    with pytest.warns(sup.AccuracyWarning, match="too few of 8,192 samples tested"):
        found = sup.price(contract, GBM, 8192, method=method, rng=1)
    assert_estimate(found, sup.reference_price(contract, GBM))


def test_a_jump_that_no_path_has_tested_is_doubted():
    put, crash = sup.European("put", 99, 1 / 252), sup.Merton(100, 0, 0.1, 0.002, -0.9, 0.1)
    with pytest.warns(sup.AccuracyWarning, match="a jump can change the payoff"):
        sup.price(put, crash, 8192, method="jump_walk", rng=1)


def test_a_stratum_that_no_path_has_tested_is_doubted():
    # The strike lies a ten-thousandth of the way into one of the hundred strata.
    strike = 100 * math.exp(0.03 + 0.2 * 2.5066e-6)
    with pytest.warns(sup.AccuracyWarning, match="too few of 10,000 samples tested"):
        sup.price(
            sup.European("call", strike, 1, pays="cash"), GBM, 10**4, method="stratified", rng=1
        )


@pytest.mark.parametrize(
    ("method", "monitoring"), [("plain", None), ("conditional", None), (None, 10**6)]
)
def test_a_hidden_bonus_in_a_function_is_doubted(method, monitoring):
    def bonus(high, close):
        return close + 1e8 * (high > 300)

    with pytest.warns(sup.AccuracyWarning, match="no sample reached a rare region"):
        sup.expectation(bonus, GBM, 1, 8192, monitoring, method=method, rng=1)


@pytest.mark.parametrize("n", [2, 16, 31])
def test_too_few_replicates_are_doubted(n):
    call = sup.European("call", 90, 1)
    for run in (
        lambda: sup.price(call, GBM, n, rng=1),
        lambda: sup.price(call, GBM, n, method="plain", rng=1),
        lambda: sup.price(call, GBM, 100 * n, method="stratified", rng=1),
        lambda: sup.expectation(lambda high, _: high, GBM, 1, n, rng=1),
        lambda: sup.greeks(call, GBM, n, rng=1),
    ):
        with pytest.warns(sup.AccuracyWarning, match=f"from {n} replicates, and needs 32"):
            run()
    with pytest.warns(sup.AccuracyWarning):
        assert sup.price(call, GBM, rel_tol=10, max_n=n, rng=1).capped


def test_a_small_truncation_is_named_as_the_cause():
    model, put = sup.OrnsteinUhlenbeck(0, 0.5, 0.1, 0.3, 0.02), sup.FloatingLookback("put", 1.3)
    exact, options = sup.reference_price(put, model), {"method": "chen_huang", "rng": 1}
    for truncation in 0.5, 1.5:
        with pytest.warns(sup.AccuracyWarning, match="raise `truncation`"):
            found = sup.price(put, model, rel_tol=1e-3, truncation=truncation, **options)
        assert found.capped
    with pytest.warns(sup.AccuracyWarning, match="raise `truncation`"):
        sup.sample_maximum(model, 1.3, 10**5, truncation=0.5, **options)
    assert_estimate(sup.price(put, model, 10**6, truncation=6, **options), exact)


@pytest.mark.parametrize("levels", [{"upper": 44}, {"lower": 25, "upper": 60}])
def test_a_payment_at_the_hit_takes_few_samples_at_any_maturity(levels):
    model = sup.GBM(40, 0.08, 0.3, 0.05)
    for maturity in 2, 100, 4000:
        touch = sup.OneTouch(maturity, pay_at="hit", **levels)
        runs = [sup.price(touch, model, rng=seed) for seed in range(5)]
        assert_estimate(runs[0], sup.reference_price(touch, model))
        assert np.median([run.n for run in runs]) <= 2**15  # the first round takes 2**13


def test_rho_of_a_short_asian_allows_for_the_kink_of_its_control():
    contract, model = sup.Asian("call", 1.1, 1 / 52, 5), sup.GBM(1.1, 0.02, 0.08)
    exact = sup.reference_greeks(contract, model).rho
    for seed in range(40):
        assert_estimate(sup.greeks(contract, model, 8192, rng=seed).rho, exact)


def test_theta_sees_that_time_brings_jumps():
    terms = {"lower": 83, "upper": 118, "monitoring": 12, "rebate": 1e5}
    contract = sup.DoubleBarrier("call", 99, 0.03, **terms)
    model = sup.Merton(100, 0.09, 0.22, 0.8, -0.01, 0.11)
    exact = sup.reference_greeks(contract, model).theta
    for seed in range(6):
        found = sup.greeks(contract, model, 2**15, rng=seed).theta
        assert_estimate(found, exact)
        assert found.std_error < 0.5 * abs(exact)


@pytest.mark.parametrize("gap", [1e-4, 1e-2])
def test_gamma_that_vanishes_on_a_barrier(gap):
    contract = barrier("call", 90, 0.7, "down-and-out", 100 - gap)
    model = sup.GBM(100, 0.03, 0.25, 0.03)
    exact = sup.reference_greeks(contract, model).gamma
    for seed in SEEDS:
        assert_estimate(sup.greeks(contract, model, 8192, rng=seed).gamma, exact)


SHEET = (
    "family,spot,volatility,rate,maturity,lower\nno_touch,100,0.2,0,1,90\nno_touch,100,0.2,0,1,20\n"
)


def test_the_command_shows_a_warning_beside_its_row(command, saved):
    status, rows, said = command("price", saved(SHEET), "--method", "plain", "--samples", 8192)
    assert (status, rows[0]["accuracy_warning"]) == (0, "")
    assert "in doubt" in rows[1]["accuracy_warning"]
    assert "line 3" in said
    assert "accuracy_warning" not in command("price", saved(SHEET))[1][0]


def test_a_table_shows_a_warning_beside_its_row(saved):
    with pytest.warns(sup.AccuracyWarning, match="row 1: the error bar is in doubt"):
        found = sup.price_table(pd.read_csv(saved(SHEET)), method="plain", n=8192)
    assert found.accuracy_warning.str.contains("in doubt").tolist() == [False, True]


@pytest.mark.parametrize("dates", [52, 252])
@pytest.mark.parametrize("model", [sup.CEV(100, 0.05, 0.2, -0.5), sup.CIR(100, 1.2, 95, 2, 0.03)])
def test_the_skeleton_answers_to_its_name_where_it_is_not_the_default(model, dates):
    contract = barrier("call", 100, 0.8, "down-and-out", 85, monitoring=dates)
    default = sup.price(contract, model, 2**13, rng=1)
    found = sup.price(contract, model, 2**13, method="skeleton+sobol", rng=2)
    assert (default.method, found.method) == ("hedged_walk", "skeleton+sobol")
    assert abs(found.value - default.value) < 4.5 * math.hypot(found.std_error, default.std_error)


WILDER = sup.GBM(100, 0.05, 0.25)


@pytest.mark.parametrize(
    "touches_both",
    [lambda p: (p.high > 135) & (p.low < 70), lambda p: (p.low < 70) & (p.high > 135)],
    ids=["high first", "low first"],
)
def test_an_event_of_both_extremes_is_found(touches_both):
    up, down, either = (
        sup.reference_price(sup.OneTouch(1, **levels), WILDER)
        for levels in ({"upper": 135}, {"lower": 70}, {"lower": 70, "upper": 135})
    )
    for seed in SEEDS:
        found = sup.price(sup.PathPayoff(touches_both, 1), WILDER, 8192, rng=seed)
        assert_estimate(found, up + down - either)
        assert found.std_error < math.sqrt(found.value / 8192) / 4  # a plain run's, quartered


def test_a_large_sum_on_one_of_twelve_fixings_is_found():
    def bonus(path):
        return np.maximum(path.close - 100, 0) + 1e5 * (path.on_dates[:, 0] < 74)

    digital = sup.reference_price(sup.European("put", 74, 1 / 12, pays="cash"), WILDER)
    exact = sup.reference_price(sup.European("call", 100, 1), WILDER)
    exact += 1e5 * digital * math.exp(-0.05 * 11 / 12)
    for seed in SEEDS:
        assert_estimate(sup.price(sup.PathPayoff(bonus, 1, 12), WILDER, 8192, rng=seed), exact)


def test_reflection_is_doubted_where_the_drift_leaves_the_image_behind():
    contract, model = barrier("call", 100, 5, "down-and-out", 98), sup.GBM(100, 0.1, 0.05)
    with pytest.warns(sup.AccuracyWarning, match="no sample reached a rare region"):
        sup.price(contract, model, 1000, method="reflection", rng=1)


@pytest.mark.parametrize(("method", "n"), [("plain", 1000), ("calvin", 100), ("stratified", 3200)])
def test_a_very_skewed_payoff_gives_the_price_or_a_warning(method, n):
    call, model = sup.European("call", 100, 10), sup.GBM(100, 0.05, 1)
    exact = sup.reference_price(call, model)
    for seed in SEEDS:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = sup.price(call, model, n, method=method, rng=seed)
        if not any("in doubt" in str(warning.message) for warning in caught):
            assert_estimate(found, exact)


def test_too_few_samples_are_doubted():
    with pytest.warns(sup.AccuracyWarning, match="from 64 samples, and needs 100"):
        sup.price(sup.European("call", 90, 1), GBM, 64, method="plain", rng=1)


def test_greeks_that_come_from_another_region_than_the_price_are_found():
    # The price is nearly all from a crash, and gamma nearly all from paths without one.
    put, model = sup.European("put", 88, 0.05), sup.Merton(100, 0.05, 0.15, 0.002, -1, 0.3)
    exact = sup.reference_greeks(put, model)
    for seed in range(6):
        found = sup.greeks(put, model, 4096, rng=seed)
        for name in "delta", "gamma", "vega":
            assert_estimate(getattr(found, name), getattr(exact, name), accuracy=1e-5)


def test_a_search_along_many_factors_still_finds_a_far_level():
    position = awkward.awkward(295)  # a put, and a large sum at a far level on 12 dates
    exact = sum(size * sup.reference_price(leg, position.model) for size, leg in position.legs)
    for seed in range(30):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = sup.price(position.contract, position.model, 8192, method="plain", rng=seed)
        if not caught:
            assert_estimate(found, exact)
