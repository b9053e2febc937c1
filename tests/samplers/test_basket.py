"""Correlated assets: their joint extremes against closed forms, and what refuses them."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import kstest, norm

import supremum as sup
from checks import assert_mean
from supremum.montecarlo.stream import new_stream
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Schedule

T, N = 1.7, 20_000
STOCKS = [sup.GBM(100, 0.04, 0.25), sup.GBM(80, 0.04, 0.4, 0.02)]
DRIFTLESS = [sup.BrownianMotion(0, 0, 0.6), sup.BrownianMotion(0, 0, 2.5)]


def pair(models, rho):
    return sup.Correlated(models, [[1, rho], [rho, 1]])


def product_of_maxima(rho):
    """E[M1 M2] for standard Brownian motions up to T (Rogers and Shepp)."""
    a = np.arcsin(rho)

    def integrand(u):
        return np.cosh(u * a) * np.tanh(u * (a / 2 + np.pi / 4)) / np.sinh(u * np.pi / 2)

    return T * np.cos(a) * quad(integrand, 0, 300, limit=200)[0]


@pytest.mark.parametrize("rho", [-0.8, 0.3, 0.9, 0.99])
def test_the_gap_between_maxima_is_that_of_rogers_and_shepp(rho):
    highs = sup.sample_maximum(pair(DRIFTLESS, rho), T, N, rng=1).extreme / [0.6, 2.5]
    assert_mean(np.diff(highs)[:, 0] ** 2, 2 * T - 2 * product_of_maxima(rho))


def test_highs_and_lows_are_drawn_together_across_knots():
    process = pair(DRIFTLESS, 0.8)._basket(T)
    generator = unweighted(process, Schedule(T, breaks=(0.3, 1.0)), MonitoredLevels.extremes(1, -1))
    stream = new_stream(np.random.SeedSequence(2))
    paths = generator.draw(stream, N)
    high, low = paths.extreme(stream, 1), paths.extreme(stream, -1)
    assert_mean((high[:, 0] - low[:, 0]) ** 2, 4 * np.log(2) * T)
    assert_mean((high[:, 0] + low[:, 1]) ** 2, 2 * T - 2 * product_of_maxima(-0.8))


@pytest.mark.parametrize("rho", [-1, 0.5, 1])
def test_each_minimum_has_its_own_distribution(rho):
    lows = sup.sample_minimum(pair(STOCKS, rho), T, N, rng=3).extreme
    for stock, low in zip(STOCKS, lows.T, strict=True):
        mean, std = (0.04 - stock.dividend - stock.volatility**2 / 2) * T, stock.volatility * T**0.5
        x = np.log(low / stock.spot)
        reflected = np.exp(2 * mean * x / std**2) * norm.cdf(x, -mean, std)
        assert kstest(norm.cdf(x, mean, std) + reflected, "uniform").pvalue > 1e-3


def test_at_correlation_one_a_path_and_its_multiple_share_their_extreme():
    models = [sup.BrownianMotion(0, 0.1 * k, 0.7 * k) for k in range(1, 21)]
    lows = sup.sample_minimum(sup.Correlated(models, np.ones((20, 20))), T, 200, rng=4).extreme
    assert np.ptp(lows / np.arange(1, 21), axis=1).max() < 1e-10


def test_at_correlation_minus_one_the_maxima_add_up_to_the_range():
    highs = sup.sample_maximum(pair(DRIFTLESS, -1), T, N, rng=5).extreme / [0.6, 2.5]
    assert_mean(highs.sum(axis=1) ** 2, 4 * np.log(2) * T)


@pytest.mark.parametrize("monitoring", [None, [0.2, 0.9]])
@pytest.mark.parametrize("sample", [sup.sample_maximum, sup.sample_minimum])
def test_curves_dividends_and_dates_leave_each_asset_as_it_is_alone(sample, monitoring):
    models = [
        sup.GBM(100, 0.04, sup.Curve([0.5, 2], [0.4, 0.15])),
        sup.GBM(80, 0.04, 0.3, cash_dividends={0.9: 6, T: 4}),
    ]
    draws = sample(pair(models, 0.7), T, N, monitoring, rng=6)
    for k, model in enumerate(models):
        alone = sample(model, T, N, monitoring, rng=7)
        for ours, theirs in (draws.extreme, alone.extreme), (draws.terminal, alone.terminal):
            assert kstest(ours[:, k].round(8), theirs.round(8)).pvalue > 1e-3


def test_a_ruined_asset_stays_at_zero():
    ruined = sup.GBM(10, 0.04, 1e-6, cash_dividends={0.5: 20})
    lows = sup.sample_minimum(pair([ruined, ruined], 0.5), T, 100, rng=8).extreme
    assert (lows == 0).all()


def test_paths_are_those_of_sample_correlated_paths():
    basket = pair(STOCKS, -0.4)
    expected = sup.sample_correlated_paths(STOCKS, basket.correlation, [0, 0.3, T], 50, rng=9)
    assert np.array_equal(sup.sample_paths(basket, [0, 0.3, T], 50, rng=9), expected)


def test_draws_do_not_depend_on_workers():
    one, two = (sup.sample_maximum(pair(STOCKS, 0.5), T, N, rng=10, workers=k) for k in (1, 2))
    assert np.array_equal(one.extreme, two.extreme)


def test_with_no_time_the_extremes_are_the_spots():
    assert sup.sample_maximum(pair(STOCKS, 0.5), 0, 2).extreme.tolist() == [[100, 80]] * 2


@pytest.mark.parametrize(
    ("models", "correlation", "reason"),
    [
        (STOCKS, 0.5, "a row and a column"),
        (STOCKS, [[1, 0.5], [0.4, 1]], "symmetric"),
        (STOCKS, [[0.04, 0], [0, 0.09]], "ones on its diagonal"),
        (STOCKS, [[1, 50], [50, 1]], "between -1 and 1"),
        (STOCKS, [[1, np.nan], [np.nan, 1]], "finite"),
        (STOCKS[:1] * 3, 1.9 * np.eye(3) - 0.9, "negative variance"),
        (STOCKS[:1] * 21, np.eye(21), "1 to 20"),
        ([STOCKS[0], sup.GBM(80, 0.05, 0.3)], np.eye(2), "share the rate"),
        ([STOCKS[0], sup.GBM(80, 0.04, 0)], np.eye(2), "no volatility"),
        ([sup.OrnsteinUhlenbeck(1, 1, 1, 1)], [[1]], "takes BrownianMotion or GBM"),
    ],
)
def test_a_bad_basket_is_refused_with_the_reason(models, correlation, reason):
    with pytest.raises((ValueError, sup.NoMethodError), match=reason):
        sup.Correlated(models, correlation)


CALL, WORST = sup.European("call", 100, T), sup.PathPayoff(lambda p: p.low.min(axis=1), T)
ONE_ASSET_ONLY = {
    "with_time": lambda x: sup.sample_maximum(x, T, 5, with_time=True),
    "method": lambda x: sup.sample_minimum(x, T, 5, method="skeleton"),
    "given": lambda x: sup.sample_maximum_given(x, T, [90.0]),
    "drawdown": lambda x: sup.sample_drawdown(x, T, 5),
    "survivors": lambda x: sup.market.survivor_mean(x, T, 50),
    "ohlc": lambda x: sup.sample_ohlc(x, T, 5),
    "passage": lambda x: sup.sample_passage(x, T, 5, upper=120),
    "endless passage": lambda x: sup.sample_passage(x, np.inf, 5, upper=120),
    "correlated paths": lambda x: sup.sample_correlated_paths([x], [[1]], [T], 5),
    "expectation": lambda x: sup.expectation(lambda high, close: high, x, T),
    "maximum": lambda x: sup.distributions.Maximum(x, T).cdf(110),
    "price": lambda x: sup.price(CALL, x),
    "ladder": lambda x: sup.price(sup.European("call", np.arange(90, 110), T), x),
    "reference": lambda x: sup.reference_price(CALL, x),
    "reference of a path": lambda x: sup.reference_price(WORST, x),
    "greeks": lambda x: sup.greeks(WORST, x),
    "reference greeks": lambda x: sup.reference_greeks(CALL, x),
}


@pytest.mark.parametrize("name", ONE_ASSET_ONLY)
def test_what_takes_one_asset_says_so(name):
    with pytest.raises(sup.NoMethodError, match="Correlated"):
        ONE_ASSET_ONLY[name](pair(STOCKS, 0.5))
