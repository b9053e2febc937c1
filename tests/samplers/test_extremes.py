import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

import supremum as sup
from checks import (
    Z,
    assert_mean,
    assert_probability,
    assert_same_law,
    assert_uniform,
    maximum_and_close_cdf,
    numpy_walk,
)
from supremum.models.base import process_of
from supremum.montecarlo.driver import Driver
from supremum.samplers.registry import sampler
from supremum.schedule import Schedule

START, DRIFT, VOLATILITY, HORIZON = 1.5, -0.4, 0.7, 2.3
MODEL = sup.BrownianMotion(START, DRIFT, VOLATILITY)
SAMPLE = {1: sup.sample_maximum, -1: sup.sample_minimum}
UNEVEN = np.sort(np.random.default_rng(0).uniform(0, HORIZON, 40))
N = 200_000


@pytest.mark.parametrize("side", SAMPLE)
@pytest.mark.parametrize("method", ["conditional", "chen_huang", "skeleton"])
def test_continuous_joint_law(method, side):
    draws = SAMPLE[side](MODEL, HORIZON, N, method=method, rng=1)
    top, end = side * (draws.extreme - START), side * (draws.terminal - START)
    for high, close in itertools.product([0.05, 0.4, 1, 2.5], [-1.5, -0.3, 0.3, 5]):
        exact = maximum_and_close_cdf(high, close, side * DRIFT, VOLATILITY, HORIZON)
        weight = draws.weight if method == "chen_huang" and exact > 1e-3 else None
        if weight is not None or method != "chen_huang":
            assert_probability((top <= high) & (end <= close), exact, weight)


@pytest.mark.parametrize("side", SAMPLE)
@pytest.mark.parametrize(
    ("method", "monitoring"),
    [
        *itertools.product(["stick_breaking", "skip_rule", "walk", "euler"], [1, 2, 7, 60]),
        *itertools.product(["skip_rule", "walk", "skeleton"], [UNEVEN, [0.01, 0.02, 2.2], [1.0]]),
    ],
)
def test_discrete_joint_law_against_a_plain_walk(method, monitoring, side):
    dates = np.linspace(0, HORIZON, monitoring + 1)[1:] if np.isscalar(monitoring) else monitoring
    paths = numpy_walk(START, DRIFT, VOLATILITY, np.union1d(dates, HORIZON), 40_000, 2)
    extreme = side * (side * paths[:, : len(dates) + 1]).max(axis=1)
    draws = SAMPLE[side](MODEL, HORIZON, N, monitoring, method=method, rng=1)
    assert (draws.weight == 1).all()
    assert_same_law(draws.extreme.round(12), extreme.round(12))
    assert_same_law(draws.terminal, paths[:, -1])
    assert_same_law((draws.extreme - draws.terminal).round(12), (extreme - paths[:, -1]).round(12))


@pytest.mark.parametrize("steps", [1, 5, 40])
def test_calvins_weighted_law_against_a_plain_walk(steps):
    paths = numpy_walk(START, DRIFT, VOLATILITY, np.linspace(0, HORIZON, steps + 1)[1:], N, 2)
    draws = sup.sample_minimum(MODEL, HORIZON, N, steps, method="calvin_arcsine", rng=1)
    assert_mean(draws.weight, 1)
    for low, close in itertools.product([-0.5, 0.6, 1.4], [0.0, 1.0, 9.0]):
        ours = draws.weight * ((draws.extreme < low) & (draws.terminal < close))
        assert_mean(ours - ((paths.min(axis=1) < low) & (paths[:, -1] < close)), 0)


@pytest.mark.parametrize("method", ["calvin", "calvin_arcsine", "skip_rule", "stick_breaking"])
def test_lookback_against_spitzer_at_many_dates(method):
    draws = sup.sample_minimum(sup.GBM(100, 0.1, 0.3), 1, N, 10_000, method=method, rng=1)
    assert_mean(np.exp(-0.1) * draws.weight * (draws.terminal - draws.extreme), 25.77598965)


@pytest.mark.parametrize("method", ["stick_breaking", "skip_rule"])
def test_a_trillion_dates_are_continuous_monitoring(method):
    draws = sup.sample_maximum(MODEL, HORIZON, N, 10**12, method=method, rng=1)
    assert_uniform(maximum_and_close_cdf(draws.extreme - START, np.inf, DRIFT, VOLATILITY, HORIZON))
    assert draws.variates.mean() < 40


def test_calvins_count_of_variates_is_the_printed_one():
    counts = sup.sample_minimum(MODEL, 1, 100_000, 1000, method="calvin", rng=1).variates
    assert abs(counts.mean() - 29) < 0.5 + Z * counts.std() / np.sqrt(counts.size)


@pytest.mark.parametrize("side", SAMPLE)
@pytest.mark.parametrize("method", ["chen_huang", "skeleton"])
def test_ornstein_uhlenbeck_law(method, side):
    """To its own level, the process hits when a time-changed Brownian motion does."""
    speed, level, spot, sigma, horizon = 0.6, 0.2, 0.2 - side * 0.3, 0.5, 1.7
    model = sup.OrnsteinUhlenbeck(spot, speed, level, sigma)
    draws = SAMPLE[side](model, horizon, N, method=method, rng=1)
    clock = sigma**2 * np.expm1(2 * speed * horizon) / (2 * speed)
    assert_probability(
        side * draws.extreme > side * level, 2 * norm.sf(0.3 / clock**0.5), draws.weight
    )
    shrink = np.exp(-speed * horizon)
    for probability in 0.02, 0.3, 0.5, 0.9:
        quantile = level + shrink * norm.ppf(probability, spot - level, clock**0.5)
        assert_probability(draws.terminal < quantile, probability, draws.weight)


def test_cir_close_is_noncentral_chi_squared():
    from scipy.stats import ncx2

    spot, speed, level, sigma, horizon = 0.05, 0.8, 0.07, 0.08, 2.5
    draws = sup.sample_maximum(sup.CIR(spot, speed, level, sigma), horizon, N, rng=1)
    scale = -(sigma**2) * np.expm1(-speed * horizon) / (4 * speed)
    law = ncx2(4 * speed * level / sigma**2, spot * np.exp(-speed * horizon) / scale, scale=scale)
    for probability in 0.01, 0.3, 0.7, 0.99:
        assert_probability(draws.terminal < law.ppf(probability), probability, draws.weight)


def test_a_users_diffusion_that_is_a_function_of_brownian_motion():
    model = sup.Diffusion(
        np.sinh(0.4), lambda s: 0.3 * np.hypot(1, s) + s / 2, lambda s: np.hypot(1, s)
    )
    draws = sup.sample_maximum(model, 1.6, N, rng=1)
    np.testing.assert_allclose(draws.weight, 1, atol=1e-4)
    assert_uniform(maximum_and_close_cdf(np.arcsinh(draws.extreme) - 0.4, np.inf, 0.3, 1, 1.6))


def test_euler_scheme_is_the_recursion_of_the_paper():
    rng, s, top = np.random.default_rng(2), np.full(50_000, 50.0), 50.0
    for _ in range(4):
        s = s + 0.1 * s * 0.5 + 0.4 * s * 0.5**0.5 * rng.standard_normal(s.size)
        top = np.maximum(top, s)
    for model in sup.GBM(50, 0.1, 0.4), sup.Diffusion(50, lambda s: 0.1 * s, lambda s: 0.4 * s):
        draws = sup.sample_maximum(model, 2, N, 4, method="euler", rng=1)
        assert_same_law(draws.extreme, top)
        assert_same_law(draws.terminal, s)


@pytest.mark.parametrize("terminal", [30.0, 50.0, 140.0])
def test_extremes_given_the_close(terminal):
    model = sup.GBM(50, 0.3, 0.4)
    for sample in sup.sample_maximum_given, sup.sample_minimum_given:
        extreme = sample(model, HORIZON, terminal, N, rng=1)
        assert_uniform(
            np.exp(-2 * np.log(extreme / 50) * np.log(extreme / terminal) / 0.16 / HORIZON)
        )


@given(
    st.floats(-30, 30),
    st.floats(0, 20).map(lambda x: round(x, 6)),
    st.floats(0, 50).map(lambda x: round(x, 6)),
    st.sampled_from([None, 1, 5, 300, 10**7]),
    st.sampled_from([1, -1]),
)
def test_an_extreme_bounds_the_start_and_the_close(drift, volatility, horizon, monitoring, side):
    model = sup.BrownianMotion(3.0, drift, volatility)
    draws = SAMPLE[side](model, horizon, 300, monitoring, rng=1)
    assert (side * draws.extreme >= np.maximum(side * 3.0, side * draws.terminal)).all()


def test_defaults_are_unweighted_and_skip_dates():
    many = np.sort(np.random.default_rng(0).uniform(0, 1, 5000))
    methods = [sup.sample_maximum(MODEL, 1, 2, dates).method for dates in (None, 252, many)]
    assert methods == ["conditional", "stick_breaking", "skip_rule"]


def test_rounding_in_the_drift_does_not_add_up_from_path_to_path():
    def maxima(ripple):
        model = sup.Diffusion(0.5, lambda s: 0.3 + ripple * np.sin(s), lambda s: 0.8)
        return sup.sample_maximum(model, 4.0, 30_000, rng=1).extreme

    assert abs(maxima(1e-10) - maxima(0)).max() < 1e-6


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("model", [sup.GBM(40, 0.07, 0.35), sup.BrownianMotion(-2, 0.4, 1.7)])
def test_writing_in_one_pass_gives_the_same_draws(model, side):
    chosen = sampler("conditional", process_of(model), Schedule(2.3), side)
    drawn = chosen.draw(Driver.of(1, 1).stream(), 1001)
    written = chosen.write(Driver.of(1, 1).stream(), np.empty(1001), np.empty(1001))
    np.testing.assert_allclose(written[:2], drawn[:2], rtol=1e-13, atol=1e-14)


def test_an_extreme_that_overflows_is_refused():
    with pytest.raises(ValueError, match="not finite"):
        sup.sample_maximum(sup.GBM(1e300, 0.5, 1.0), 100.0, 1000, rng=1)


def test_a_known_close_under_cir_from_zero_is_refused_for_its_model():
    with pytest.raises(sup.NoMethodError, match="must be BrownianMotion or GBM"):
        sup.sample_maximum_given(sup.CIR(0, 2, 0.3, 0.5), HORIZON, [0.2])
