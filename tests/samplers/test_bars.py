import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import supremum as sup
from checks import assert_mean, assert_probability, assert_same_law, assert_uniform, numpy_walk
from supremum.reference import low_given_high_and_close, stay_chance
from supremum.samplers.bridges.two_barriers import corridor_probabilities, depths_below


def confined(lower, upper, drift, volatility, horizon):
    """P(lower < L, H < upper) by the eigenfunction series, which the sampler does not use."""
    a, width, mu = lower / volatility, (upper - lower) / volatility, drift / volatility
    k = np.arange(1, 400) * np.pi / width
    integrals = k * (1 - np.cos(k * width) * np.exp(mu * width)) / (mu**2 + k**2)
    decay = np.exp(mu * a - (mu**2 + k**2) * horizon / 2)
    return 2 / width * np.sum(np.sin(-k * a) * integrals * decay)


@pytest.mark.parametrize(("drift", "volatility", "horizon"), [(0.5, 0.7, 2.3), (-3, 2, 0.1)])
def test_joint_law_of_high_and_low(drift, volatility, horizon):
    bars = sup.sample_ohlc(sup.BrownianMotion(2, drift, volatility), horizon, 400_000, rng=1)
    spread = volatility * np.sqrt(horizon)
    for a, b in spread * np.array([[0.4, 0.5], [0.1, 1.5], [1, 1], [2.5, 0.2], [3, 3.5]]):
        exact = confined(-a, b, drift, volatility, horizon)
        assert_probability((bars.low > 2 - a) & (bars.high < 2 + b), exact)


@pytest.mark.parametrize("drift", [0, 8, -300, 1e5])
def test_each_extreme_has_its_pivot_under_any_drift(drift):
    bars = sup.sample_ohlc(sup.BrownianMotion(0, drift, 0.6), 1.4, 100_000, rng=1)
    for extreme in bars.high, bars.low:
        assert_uniform(np.exp(-2 * extreme * (extreme - bars.close) / (0.36 * 1.4)))


def test_gbm_range_has_parkinsons_moment():
    bars = sup.sample_ohlc(sup.GBM(70, 0.045, 0.3), 0.6, 400_000, rng=1)  # no log drift
    assert_mean(np.log(bars.high / bars.low) ** 2, 4 * np.log(2) * 0.09 * 0.6)
    assert_uniform(norm.cdf(np.log(bars.close / bars.open), 0, 0.3 * 0.6**0.5))


def test_discrete_bars_against_a_plain_walk():
    paths = numpy_walk(1, 0.3, 0.5, np.linspace(0, 2, 9)[1:], 100_000, 2)
    bars = sup.sample_ohlc(sup.BrownianMotion(1, 0.3, 0.5), 2, 100_000, 8, rng=1)
    assert_same_law(bars.high - bars.low, np.ptp(paths, axis=1))


@given(st.floats(0, 12), st.floats(1e-6, 5), st.floats(1e-4, 30))
def test_the_low_inverts_its_law_from_narrow_to_wide_ranges(rise, above, exponential):
    (depth,) = depths_below(*np.array([[rise], [above], [exponential]]))
    probability = low_given_high_and_close(-depth, rise + above, rise)
    assert probability == pytest.approx(np.exp(-exponential), rel=1e-5)


@given(st.floats(0.1, 20), st.floats(0.01, 0.99), st.floats(0.01, 0.99), st.floats(0.05, 4))
def test_compiled_corridor_probability_is_the_reference_one(width, start, end, duration):
    bridge = np.array([[start * width], [end * width], [duration]])
    stays, leaves = corridor_probabilities(*bridge, 0.0, width)
    exact = stay_chance((end - start) * width, -start * width, (1 - start) * width, duration)
    assert stays[0] == pytest.approx(exact, abs=1e-12)
    assert stays + leaves == pytest.approx(1)
