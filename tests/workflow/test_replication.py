"""What only the papers need, against independent values."""

import itertools

import numpy as np
import pandas as pd
import pytest

import supremum as sup
from checks import assert_chance, assert_mean
from papers.chen_huang import methods as chen_huang
from papers.chen_huang.as_printed import lookback_put
from papers.mcleish import mean_shift, short_rates, subintervals, trinomial
from papers.sigman import methods as sigman
from replication import tables
from replication.verdict import CORRECTED, NOT_REPRODUCED, REPRODUCED, Finding, verdict
from supremum.reference import black_scholes, corridor_chance


def test_trinomial_high_against_enumeration():
    chances = [0.2, 0.45, 0.1, 0.3, 0.5, 0.25]
    for close, paths in trinomial.enumerate_paths(chances, -0.7).groupby("close"):
        for level in range(-3, 7):
            exact = np.average(paths.high >= level, weights=paths.chance)
            assert trinomial.high_tail(chances, close, level) == pytest.approx(exact)
        exact = np.average(paths.high, weights=paths.chance)
        assert trinomial.mean_high(chances, close) == pytest.approx(exact)
        assert_mean(trinomial.sample_high(chances, close, 20_000, 1), exact)


def test_mean_shift_is_unbiased_with_the_variance_that_quadrature_gives():
    call = mean_shift.Call(20, 31, 0.03, 0.25, 0.6)
    shift, z = call.means()["best"], np.random.default_rng(1).standard_normal(400_000)
    exact = black_scholes(20, 31, 0.03, 0.6, 0.25)
    assert_mean(call.values(shift, z), exact)
    assert_mean((call.values(shift, z) - exact) ** 2, call.variance(shift))


@pytest.mark.parametrize("rho", [0, -0.6])
def test_every_estimator_under_stochastic_rates_meets_mertons_price(rho):
    call = short_rates.Call(90, 100, 0.3, 1.8, 0.04, 0.7, 0.04, 0.1, 0.06)
    values = call.estimators(rho, 40, 100_000, 1)
    assert values["conditioning"].mean() == pytest.approx(
        call.nearly_exact(rho), abs=1e-3 + 4.5 * values["conditioning"].std() / 100_000**0.5
    )
    for name in short_rates.METHODS:
        assert_mean(values[name] - values["conditioning"], 0)


def test_girsanovs_weight_gives_the_euler_chains_mean():
    paths = sup.sample_paths(sup.BrownianMotion(1, 0.2, 0.8), np.linspace(0, 1.5, 16), 10**5, rng=1)
    weight = short_rates.girsanov_weight(paths, lambda s: 0.5 * (2 - s), 0.2, 0.8, 0.1)
    assert_mean(weight * paths[:, -1], 2 - 0.95**15)


def test_subintervals():
    draws = subintervals.same_piece_draws(3, 0.0, 200_000, rng=1)
    assert_chance(draws, subintervals.same_piece_chance(3))
    exact = corridor_chance(-0.7, 0.9, -0.7, 0.9)
    assert subintervals.approximate_chance(-0.7, 0.9, 30) == pytest.approx(exact, rel=1e-6)


def test_portfolio_chance_against_numpy():
    stocks = sigman.stock(60, 0.02, 0.4), sigman.stock(90, -0.05, 0.25)
    covariance = 2 * np.array([[0.16, -0.04], [-0.04, 0.0625]])
    logs = np.random.default_rng(1).multivariate_normal([0.04, -0.1], covariance, 400_000)
    assert_chance(np.exp(logs) @ [60, 90] > 170, sigman.portfolio_chance(stocks, -0.4, 2, 170))


def test_the_plain_estimator_behind_the_errata_is_right_without_its_misprints():
    model, rng = sup.OrnsteinUhlenbeck(0.04, 0.2, 0.05, 0.1, 0.05), np.random.default_rng(1)
    assert_mean(lookback_put(model, 3.0, 8, 300_000, rng), 0.1078579715)


def test_truncation_error_against_simulation():
    model, put = sup.OrnsteinUhlenbeck(0, 0.5, 0.1, 0.3, 0.02), sup.FloatingLookback("put", 1.3)
    with pytest.warns(sup.AccuracyWarning, match="their mean is 1.05"):
        found = sup.price(put, model, 10**6, method="chen_huang", truncation=0.5, rng=1)
    error = found.value - sup.reference_price(put, model)
    exact = chen_huang.truncation_error(model, 1.3, 0.5)
    assert error == pytest.approx(exact, abs=0.01 * exact + 4.5 * found.std_error)


@pytest.mark.parametrize(
    ("finding", "printed", "relation", "expected"),
    [
        (Finding(25.4), "25", "=", REPRODUCED),
        (Finding(25.4), "25.0", "=", NOT_REPRODUCED),
        (Finding(25.4, paper_error=0.1, corrected=True), "25.0", "=", CORRECTED),
        (Finding(25.0, 0.01, exact=25.4), "25", "=", NOT_REPRODUCED),
        (Finding(0.012), "0.011", "<=", NOT_REPRODUCED),
        (Finding(900), "3e2", ">=", REPRODUCED),
        (Finding(1.03, 0.01, exact=1), "", "=", REPRODUCED),
        (Finding(1.04, 0.01, exact=1), "", "=", NOT_REPRODUCED),
    ],
)
def test_verdicts(finding, printed, relation, expected):
    assert verdict(finding, printed, relation) == expected


def test_digits_match_the_standard_error():
    table = pd.DataFrame({"price": [14.971803, 0.07274], "std_error": [0.0023, 1.04e-5]})
    assert list(tables.typeset(table).price) == ["14.9718 ± 0.0023", "0.072740 ± 0.000010"]


def test_rmse_noise_against_repeated_tables():
    for bias, spread in itertools.product([0, 3], [0.5]):
        errors = np.random.default_rng(1).normal(bias, spread, (20_000, 10))
        noise = np.sqrt(np.mean(errors**2, axis=1)).std()
        assert chen_huang.rmse_noise(bias, spread, 10) == pytest.approx(noise, rel=0.05)
