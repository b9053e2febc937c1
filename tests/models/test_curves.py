"""Brownian motion whose drift and volatility step, and OU whose level does."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import exprel
from scipy.stats import norm

import supremum as sup
from checks import (
    Z,
    assert_estimate,
    assert_mean,
    assert_probability,
    assert_same_law,
    assert_uniform,
)

HORIZON = 1.5
DRIFT, VOLATILITY = sup.Curve([0.3, 0.9, 1], [-1.0, 1.5, -0.4]), sup.Curve([0.6, 1], [0.7, 1.3])
LEVEL = sup.Curve([0.3, 0.9, 1], [0.4, 2.6, -0.3])
BROWNIAN = sup.BrownianMotion(1.0, DRIFT, VOLATILITY, rate=0.04)
REVERTING = sup.OrnsteinUhlenbeck(1.0, 2.0, LEVEL, 0.6, rate=0.04)
either_model = pytest.mark.parametrize("model", [BROWNIAN, REVERTING], ids=["brownian", "ou"])
ON_DATES = [
    sup.European("call", 1.1, HORIZON),
    sup.European("put", 1.1, HORIZON, pays="cash"),
    sup.FloatingLookback("put", HORIZON, 7),
    sup.FixedLookback("put", 0.8, HORIZON, 7),
    sup.Barrier("put", 1.2, HORIZON, barrier_type="up-and-in", barrier=2, monitoring=7, rebate=0.1),
    sup.DoubleBarrier("call", 0.5, HORIZON, lower=0.1, upper=2.2, monitoring=50),
    sup.OneTouch(HORIZON, upper=2.0, pay_at="hit", monitoring=7),
    sup.Asian("call", 1.1, HORIZON, 7),
    sup.Asian("put", 1.1, HORIZON),
]
CONTINUOUS = [
    sup.FloatingLookback("put", HORIZON),
    sup.DoubleBarrier("call", 0.5, HORIZON, lower=0.1, upper=2.2, rebate=0.2),
    sup.OneTouch(HORIZON, upper=2.0, pay_at="hit"),
    sup.NoTouch(HORIZON, lower=0.5, window=(0.45, 1.2)),
]


def coefficients(model, steps):
    """Return the times of a grid, and the intercept, speed and volatility on each step."""
    times = np.linspace(0, HORIZON, steps + 1)

    def on_steps(curve):
        return np.take(curve.values, np.searchsorted(curve.times[:-1], times[:-1] + 1e-9))

    if model is BROWNIAN:
        return times[1:], on_steps(DRIFT), 0.0, on_steps(VOLATILITY)
    return times[1:], model.speed * on_steps(LEVEL), model.speed, np.full(steps, model.volatility)


def fine_walk(model, n=20_000, steps=300):
    """Return NumPy's paths, and the high and the low of a Brownian bridge on each step."""
    rng, dt = np.random.default_rng(5), HORIZON / steps
    times, intercepts, speed, volatilities = coefficients(model, steps)
    paths = np.full((steps + 1, n), model.spot)
    for k in range(steps):
        noise = volatilities[k] * np.sqrt(dt * exprel(-2 * speed * dt)) * rng.normal(size=n)
        paths[k + 1] = paths[k] + (intercepts[k] - speed * paths[k]) * dt * exprel(-speed * dt)
        paths[k + 1] += noise
    middle, half = (paths[1:] + paths[:-1]) / 2, np.diff(paths, axis=0) / 2
    variance = volatilities[:, None] ** 2 * dt
    up, down = np.sqrt(half**2 + variance * rng.exponential(size=(2, steps, n)) / 2)
    return times, paths[1:], middle + up, middle - down


@pytest.fixture(scope="module", params=[BROWNIAN, REVERTING], ids=["brownian", "ou"])
def walked(request):
    return request.param, *fine_walk(request.param)


@either_model
def test_the_close_is_normal(model):
    times, intercepts, speed, volatilities = coefficients(model, 5)
    left, dt = HORIZON - times, HORIZON / 5
    mean = intercepts @ np.exp(-speed * left) * dt * exprel(-speed * dt) + np.exp(-speed * HORIZON)
    std = np.sqrt(volatilities**2 @ np.exp(-2 * speed * left) * dt * exprel(-2 * speed * dt))
    assert_uniform(norm.cdf(sup.sample_paths(model, [0.7, HORIZON], 10**5, rng=1)[:, 1], mean, std))
    assert_uniform(norm.cdf(sup.sample_maximum(model, HORIZON, 10**5, rng=2).terminal, mean, std))
    d = (mean - 1.1) / std
    bachelier = np.exp(-0.04 * HORIZON) * std * (d * norm.cdf(d) + norm.pdf(d))
    assert sup.reference_price(ON_DATES[0], model) == pytest.approx(bachelier, rel=1e-12)


def test_extremes_and_their_times_against_a_fine_walk(walked):
    model, times, paths, highs, lows = walked
    top = sup.sample_maximum(model, HORIZON, 10**5, with_time=True, rng=1)
    assert_same_law(top.extreme, highs.max(axis=0))
    assert_same_law(times.searchsorted(top.time), highs.argmax(axis=0))
    bars = sup.sample_ohlc(model, HORIZON, 10**5, rng=2)
    assert_same_law(bars.low, lows.min(axis=0))
    assert_same_law(bars.high - bars.low, highs.max(axis=0) - lows.min(axis=0))
    assert_same_law(bars.high - bars.close, highs.max(axis=0) - paths[-1])
    on_dates = sup.sample_maximum(model, HORIZON, 10**5, 4, rng=3).extreme
    assert_same_law(on_dates, paths[74::75].max(axis=0, initial=model.spot))


def test_passages_against_a_fine_walk(walked):
    model, times, _, highs, lows = walked
    beyond = 1 * (highs >= 2.1) - (lows <= 0.2)
    first = (beyond != 0).argmax(axis=0)
    found = sup.sample_passage(model, HORIZON, 10**5, lower=0.2, upper=2.1, rng=1)
    expected = (first + 1) * beyond[first, np.arange(first.size)]
    assert_same_law((times.searchsorted(found.time) + 1) * found.side, expected)


def test_prices_against_a_fine_walk(walked):
    model, times, paths, highs, lows = walked
    hit, discounts = highs >= 2.0, np.exp(-0.04 * times)
    payments = {
        CONTINUOUS[0]: discounts[-1] * (highs.max(axis=0) - paths[-1]),
        CONTINUOUS[2]: hit.any(axis=0) * discounts[hit.argmax(axis=0)],
        CONTINUOUS[3]: discounts[-1] * (lows[90:240].min(axis=0) > 0.5),
    }
    for contract, paid in payments.items():
        found = sup.price(contract, model, n=2**14, rng=1)
        std_error = np.hypot(found.std_error, paid.std() / np.sqrt(paid.size))
        assert abs(found.value - paid.mean()) < Z * std_error, contract
    average = paths.mean(axis=0) + (model.spot - paths[-1]) / 2 / times.size
    assert_mean(discounts[-1] * (1.1 - average).clip(0), sup.reference_price(ON_DATES[-1], model))


@either_model
def test_the_two_engines_agree(model):
    for contract in ON_DATES + CONTINUOUS * (model is BROWNIAN):
        estimate = sup.price(contract, model, n=2**14, rng=1)
        assert_estimate(estimate, sup.reference_price(contract, model), 1e-6)


@either_model
@pytest.mark.parametrize("contract", [ON_DATES[0], ON_DATES[4], ON_DATES[7]])
def test_greeks(model, contract):
    exact = sup.reference_greeks(contract, model)
    found = sup.greeks(contract, model, n=2**14, rng=1)
    for name in "delta", "gamma", "vega", "rho", "theta":
        assert_estimate(getattr(found, name), getattr(exact, name), 1e-3, scale=0.1)
    up, down = (sup.reference_price(contract, model.moved("volatility", x)) for x in (1e-4, -1e-4))
    assert exact.vega == pytest.approx((up - down) / 2e-4, rel=1e-4)


@either_model
def test_theta_brings_the_steps_nearer(model):
    def after(elapsed):
        curves = {
            name: sup.Curve(np.subtract(term.times, elapsed), term.values)
            for name, term in vars(model).items()
            if isinstance(term, sup.Curve)
        }
        call = replace(ON_DATES[0], maturity=HORIZON - elapsed)
        return sup.reference_price(call, replace(model, **curves))

    theta = sup.reference_greeks(ON_DATES[0], model).theta
    assert theta == pytest.approx((after(1e-4) - after(-1e-4)) / 2e-4, rel=1e-5)


def constant_and_stepped(step):
    """Return pairs of models whose terms differ by the step."""
    drift, volatility, level = (sup.Curve([0.4, 1], [x, x + step]) for x in (0.3, 0.8, 1.4))
    return [
        (sup.BrownianMotion(1, 0.3, 0.8), sup.BrownianMotion(1, drift, volatility)),
        (sup.OrnsteinUhlenbeck(1, 2, 1.4, 0.6), sup.OrnsteinUhlenbeck(1, 2, level, 0.6)),
    ]


@pytest.mark.parametrize(("constant", "stepped"), constant_and_stepped(0.0))
def test_a_curve_of_equal_values_is_the_constant(constant, stepped):
    first, second = (sup.sample_ohlc(x, HORIZON, 100, rng=1).high for x in (constant, stepped))
    assert first.tolist() == second.tolist()
    for contract in ON_DATES[4], CONTINUOUS[2]:
        assert sup.reference_price(contract, stepped) == sup.reference_price(contract, constant)


@pytest.mark.parametrize(("constant", "stepped"), constant_and_stepped(1e-10))
def test_a_tiny_step_changes_little(constant, stepped):
    for contract in ON_DATES:
        exact = sup.reference_price(contract, constant)
        assert sup.reference_price(contract, stepped) == pytest.approx(exact, rel=1e-6)


def test_continuous_greeks_over_a_tiny_step_of_the_level():
    constant, stepped = constant_and_stepped(1e-10)[1]
    exact = sup.reference_greeks(CONTINUOUS[2], constant)
    found = sup.greeks(CONTINUOUS[2], stepped, n=2**15, rng=1)
    for name in "price", "delta", "vega", "rho", "theta":
        assert_estimate(getattr(found, name), getattr(exact, name), 1e-3, scale=0.1)


def test_correlated_paths():
    paths = sup.sample_correlated_paths(
        [BROWNIAN, REVERTING], [[1, 0.8], [0.8, 1]], [HORIZON], 200_000, rng=1
    )[:, 0]
    early, late = np.exp(-2 * 0.9) - np.exp(-2 * HORIZON), 1 - np.exp(-2 * 0.9)
    covariance = 0.8 * 0.6 * (0.7 * early + 1.3 * late) / 2
    assert_mean((paths - paths.mean(axis=0)).prod(axis=1), covariance)


@either_model
def test_arrays_beside_a_curve(model):
    spots, name = [0.9, 1.0, 1.3], "start" if model is BROWNIAN else "spot"
    for contract in ON_DATES[0], ON_DATES[4]:
        exact = [sup.reference_price(contract, replace(model, **{name: x})) for x in spots]
        ladder = replace(model, **{name: spots})
        assert sup.reference_price(contract, ladder) == pytest.approx(exact, rel=1e-8)
        found = sup.price(contract, ladder, n=2**14, rng=1)
        assert (abs(found.value - exact) < Z * found.std_error + 1e-7).all()


def test_with_no_noise_or_no_reversion():
    drifting, pulled = replace(BROWNIAN, volatility=0), replace(REVERTING, volatility=0)
    assert sup.sample_ohlc(drifting, HORIZON, 1).high == pytest.approx(1.6)
    assert sup.sample_passage(drifting, HORIZON, 1, upper=1.3).time == pytest.approx(0.7)
    assert sup.sample_minimum(pulled, 0.9, 1).extreme == pytest.approx(0.4 + 0.6 * np.exp(-0.6))
    free = sup.sample_maximum(replace(REVERTING, speed=0), HORIZON, 10**5, rng=1).extreme
    assert_probability(free > 1.5, 2 * norm.sf(0.5 / 0.6 / np.sqrt(HORIZON)))


@pytest.mark.parametrize(
    ("model", "method"),
    [(BROWNIAN, "conditional"), (REVERTING, "skeleton"), (REVERTING, "chen_huang")],
)
def test_a_method_for_constant_terms_is_refused_by_name(model, method):
    with pytest.raises(sup.NoMethodError, match=f"{method}.*constant.*curve"):
        sup.sample_maximum(model, HORIZON, 10, method=method)


def test_bad_curves():
    with pytest.raises(ValueError, match="volatility on a curve must be positive"):
        sup.BrownianMotion(volatility=sup.Curve([1, 2], [1, 0]))
    with pytest.raises(ValueError, match="level cannot be a curve"):
        sup.CIR(1, 1, LEVEL, 0.2)
    with pytest.raises(ValueError, match="volatility cannot be a curve"):
        replace(REVERTING, volatility=VOLATILITY)
