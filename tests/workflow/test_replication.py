"""What only the papers need, against independent values."""

import itertools

import numpy as np
import pytest

import supremum as sup
from checks import assert_mean, assert_probability
from papers.calvin.as_printed import as_printed
from papers.chen_huang import rmse, truncation
from papers.chen_huang.as_printed import closes, euler_shift, weighted_payoffs
from papers.mcleish import mean_shift, score, short_rates, subintervals, survivors, trinomial
from papers.sigman import methods as sigman
from supremum.reference import black_scholes, corridor_chance


def test_trinomial_high_against_enumeration():
    probabilities = [0.2, 0.45, 0.1, 0.3, 0.5, 0.25]
    for close, paths in trinomial.enumerate_paths(probabilities, -0.7).groupby("close"):
        for level in range(-3, 7):
            exact = np.average(paths.high >= level, weights=paths.probability)
            assert trinomial.high_tail(probabilities, close, level) == pytest.approx(exact)
        exact = np.average(paths.high, weights=paths.probability)
        assert trinomial.mean_high(probabilities, close) == pytest.approx(exact)
        assert_mean(trinomial.sample_high(probabilities, close, 20_000, 1), exact)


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
    assert_probability(draws, subintervals.same_piece_probability(3))
    exact = corridor_chance(-0.7, 0.9, -0.7, 0.9)
    assert subintervals.approximate_probability(-0.7, 0.9, 30) == pytest.approx(exact, rel=1e-6)


def test_portfolio_probability_against_numpy():
    stocks = sigman.stock(60, 0.02, 0.4), sigman.stock(90, -0.05, 0.25)
    covariance = 2 * np.array([[0.16, -0.04], [-0.04, 0.0625]])
    logs = np.random.default_rng(1).multivariate_normal([0.04, -0.1], covariance, 400_000)
    assert_probability(
        np.exp(logs) @ [60, 90] > 170, sigman.portfolio_probability(stocks, -0.4, 2, 170)
    )


def test_the_plain_estimator_behind_the_errata_is_right_without_its_misprints():
    model, rng = sup.OrnsteinUhlenbeck(0.04, 0.2, 0.05, 0.1, 0.05), np.random.default_rng(1)
    put = sup.FloatingLookback("put", 3.0)
    assert_mean(weighted_payoffs(put, model, 8, 300_000, rng), 0.1078579715)


def test_truncation_error_against_simulation():
    model, put = sup.OrnsteinUhlenbeck(0, 0.5, 0.1, 0.3, 0.02), sup.FloatingLookback("put", 1.3)
    with pytest.warns(sup.AccuracyWarning, match="raise `truncation`"):
        found = sup.price(put, model, 10**6, method="chen_huang", truncation=0.5, rng=1)
    error = found.value - sup.reference_price(put, model)
    exact = truncation.truncation_error(model, 1.3, 0.5)
    assert error == pytest.approx(exact, abs=0.01 * exact + 4.5 * found.std_error)


def test_truncation_errors_far_below_the_noise_of_a_price():
    model, levels = sup.OrnsteinUhlenbeck(0, 0.5, 0.1, 0.3, 0.02), [0.7, 3]
    draws = truncation.simulated_errors(model, 1.3, levels, 200_000, np.random.default_rng(1))
    for level, values in zip(levels, draws, strict=True):
        exact = truncation.truncation_error(model, 1.3, level)
        assert_mean(values, exact)
        assert values.std() / values.size**0.5 < exact / 10


def test_the_printed_close_is_undefined_as_often_as_theory_says():
    drawn = closes(0.6, 200_000, np.random.default_rng(1))
    assert_probability(np.isnan(drawn), 1 - 0.6 / 2)  # 1 - E(T - theta)


def test_eulers_shift_against_whole_paths():
    model, put, rng = sup.BrownianMotion(1, 0.3, 0.7, 0.1), sup.FloatingLookback("put", 1.8), 1
    tops = sup.sample_paths(model, np.arange(1, 7) * 0.3, 200_000, rng=rng).max(axis=1)
    whole = np.exp(-0.18) * (tops - 1).clip(max=0)
    assert_mean(euler_shift(put, model, 6, 200_000, np.random.default_rng(2)) - whole, 0)


def test_calvins_overrun_changes_the_count_and_no_value():
    stop, run_on = (as_printed(np.random.default_rng(k), 50_000, 5, bool(k)) for k in (0, 1))
    assert_mean(stop[0] - run_on[0], 0)
    assert run_on[3].mean() > stop[3].mean() + 1


def test_the_score_gives_the_derivative_in_the_rate():
    call, model = sup.Asian("call", 95, 1.7, 6, include_spot=True), sup.GBM(90, 0.04, 0.35)
    for values in score.sensitivities(call, model, 300_000, 1).values():
        assert_mean(values, score.exact_sensitivity(call, model))


def test_the_survivors_mean_log_close():
    fund = sup.GBM(50, -0.1, 0.6)
    draws = sup.sample_minimum(fund, 1.0, 300_000, rng=1)
    logs = np.log(draws.terminal[draws.extreme > 35])
    assert_mean(logs, np.log(survivors.geometric_mean(fund, 35)))


def test_a_rates_moments_against_repeated_tables():
    bias, spread = np.array([0, 0.3, 0.2, 0.2]), np.array([1, 0.25, 0.06, 0.01])
    rates = np.concatenate([rmse.repeated_rates(bias, spread, 10, k) for k in range(20)])
    mean, sd = rmse.rate_moments(bias, spread, 10)
    assert_mean(rates, mean)
    assert_mean((rates - mean) ** 2, sd**2)


def test_rmse_noise_against_repeated_tables():
    for bias, spread in itertools.product([0, 3], [0.5]):
        errors = np.random.default_rng(1).normal(bias, spread, (20_000, 10))
        noise = np.sqrt(np.mean(errors**2, axis=1)).std()
        assert rmse.rmse_noise(bias, spread, 10) == pytest.approx(noise, rel=0.05)
