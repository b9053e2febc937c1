import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ks_2samp, kstest

import supremum as sup
from beyond.market.exact_moments import moments
from checks import assert_estimate, assert_uniform, numpy_walk
from supremum import market
from supremum.market.model_tests import kolmogorov


def chained(high, low, close, gap):
    opens = 80 * np.exp(np.cumsum(gap + np.append(0, close[:-1])))
    return (
        pd.DataFrame({"open": 0, "high": high, "low": low, "close": close})
        .map(math.exp)
        .mul(opens, axis=0)
    )


def exact_bars(n, drift=0.0, seed=1, scale=1.0):
    """Monthly bars with volatility 0.3 within them, and 0.4 more between them."""
    unit = sup.sample_ohlc(sup.BrownianMotion(0, drift, 0.3), 1 / 12, n, rng=seed)
    gap = np.random.default_rng(seed).normal(-drift / 12, 0.4 / 12**0.5, n)
    return chained(*(scale * x for x in (unit.high, unit.low, unit.close, gap)))


@pytest.mark.parametrize("name", market.ESTIMATORS)
def test_each_estimator_finds_the_volatility(name):
    drift = 0.0 if name in ("parkinson", "garman_klass") else 1.5
    exact = 0.5 if name in ("close_to_close", "yang_zhang") else 0.3
    assert_estimate(market.volatility(exact_bars(50_000, drift), name, 12), exact)


def test_real_bars_against_an_independent_computation():
    pytest.importorskip("bokeh_sampledata")
    from beyond.market.stocks import daily_bars

    known = [0.279764, 0.236693, 0.238865, 0.241703, 0.288401]
    found = market.summary(daily_bars("IBM")).set_index("quantity").value
    assert found[list(market.ESTIMATORS[:5])].tolist() == pytest.approx(known, abs=5e-7)
    assert found.mcleish_high**2 + found.mcleish_low**2 == pytest.approx(
        2 * found.rogers_satchell**2
    )


def test_the_known_variances_by_quadrature():
    zeta_3 = 1.2020569031595942
    assert moments("parkinson", 0, 99) == pytest.approx((1, 9 * zeta_3 / math.log(16) ** 2 - 1))
    assert moments("mcleish_low", 0.7, 99) == pytest.approx((1, 1))


@pytest.mark.filterwarnings("ignore:likely split")
def test_errors_allow_for_volatility_that_clusters():
    n, rng = 2500, np.random.default_rng(1)
    found = [
        market.volatility(
            exact_bars(n, 0, seed, rng.uniform(0.5, 1.5, n // 10).repeat(10)), "parkinson", 12
        )
        for seed in range(150)
    ]
    ratio = np.std([e.value for e in found]) / np.mean([e.std_error for e in found])
    assert abs(ratio - 1) < 4.5 / math.sqrt(2 * 150)


@given(st.sampled_from(market.ESTIMATORS), st.integers(2, 30), st.floats(1e-3, 1e3))
def test_a_window_is_the_whole_sample_estimate_of_its_bars_in_any_unit(name, window, unit):
    bars = exact_bars(40)
    series = market.rolling_volatility(unit * bars, window, name, 12)
    needed = window + (name in ("close_to_close", "yang_zhang"))
    assert len(series) == 41 - needed
    assert series.iloc[-1] == pytest.approx(market.volatility(bars.tail(needed), name, 12).value)


def test_pivots_are_uniform_on_exact_bars():
    bars = exact_bars(50_000)
    for _, values in market.pivots(bars).items():
        assert_uniform(values.to_numpy())
    tests = market.pivot_tests(bars)
    assert (tests.p_value.min() > 1e-5, tests.at_ends.max()) == (True, 0)


def test_few_trades_fail_the_uniform_law_but_not_the_baseline():
    walk = numpy_walk(0, 0, 0.02, np.arange(1, 51) / 50, 20_000, 1)
    bars = chained(walk.max(axis=1), walk.min(axis=1), walk[:, -1], np.full(20_000, 1e-5))
    exact = 2 * math.comb(100, 50) / 4**50
    assert market.share_at_ends(50) == pytest.approx(exact)
    for trades in 50, None:
        tests = market.pivot_tests(bars, trades)
        assert (abs(tests.at_ends - exact) < 4.5 * tests.at_ends_se).all()
        assert tests.p_value.max() < 1e-20
        assert tests.baseline_p_value.min() > 1e-5
    assert market.pivot_tests(bars, 500).baseline_p_value.max() < 1e-20


def test_changing_volatility_fails_only_the_products():
    tests = market.pivot_tests(exact_bars(20_000, scale=np.linspace(0.3, 2, 20_000)))
    assert (tests.baseline_p_value < 1e-5).tolist() == [False, False, True, True]


@pytest.mark.parametrize("n", [8, 100, 3000])
def test_kolmogorov_against_scipy(n):
    values, other = np.random.default_rng(n).random((2, n)).round(2) ** 1.05
    assert kolmogorov(values) == pytest.approx(kstest(values, "uniform")[:2], abs=0.025)
    assert kolmogorov(values, other)[0] == pytest.approx(ks_2samp(values, other).statistic)
