"""CIR from a spot of zero, against the gamma distribution and a plain walk."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import supremum as sup
from checks import Z, assert_estimate, assert_mean, assert_probability, assert_same_law
from supremum.distributions import MaxDrawdown, Maximum, Minimum, PassageTime

SPEED, LEVEL, RATE, T, DATES = 1.5, 0.04, 0.03, 0.8, 6
DISCOUNT = math.exp(-RATE * T)
# Feller's condition holds; it fails; and it fails so far that Y's drift points to zero.
each_volatility = pytest.mark.parametrize("volatility", [0.3, 0.4, 0.6])


def cir(volatility, spot=0.0):
    return sup.CIR(spot, SPEED, LEVEL, volatility, RATE)


def gamma(volatility, time=T):
    scale = volatility**2 * -math.expm1(-SPEED * time) / (2 * SPEED)
    return stats.gamma(2 * SPEED * LEVEL / volatility**2, scale=scale)


def call_by_gamma(volatility, time=T, rate=RATE, strike=0.03):
    tail = integrate.quad(gamma(volatility, time).sf, strike, np.inf, epsabs=1e-14)[0]
    return math.exp(-rate * time) * tail


def walk(volatility, n=100_000):
    """Return exact noncentral chi-square steps from NumPy alone, with a row for each date."""
    rng, shrink = np.random.default_rng(1), math.exp(-SPEED * T / DATES)
    scale, degrees = volatility**2 * (1 - shrink) / (4 * SPEED), 4 * SPEED * LEVEL / volatility**2
    rows = [np.zeros(n)]
    for _ in range(DATES):
        rows.append(scale * rng.noncentral_chisquare(degrees, rows[-1] * shrink / scale))
    return np.array(rows[1:])


@each_volatility
def test_the_close_is_gamma_distributed(volatility):
    call, model, exact = sup.European("call", 0.03, T), cir(volatility), gamma(volatility)
    assert sup.reference_price(call, model) == pytest.approx(call_by_gamma(volatility), rel=1e-9)
    assert_estimate(sup.price(call, model, 2**14, rng=1), call_by_gamma(volatility))
    one_date, x = Maximum(model, T, monitoring=1), [0, 1e-4, 0.01, 0.1]
    assert one_date.cdf(x) == pytest.approx(exact.cdf(x), abs=1e-7)
    assert one_date.ppf(0.7) == pytest.approx(exact.ppf(0.7), rel=1e-6)
    assert_mean(sup.sample_paths(model, [0.3, T], 20_000, rng=1)[:, -1], exact.mean())


@each_volatility
def test_contracts_on_dates_agree_with_a_walk(volatility):
    s, model = walk(volatility), cir(volatility)
    high, low, gain = s.max(axis=0), s.min(axis=0), np.maximum(s[-1] - 0.02, 0)
    knock = {"barrier_type": "down-and-out", "barrier": 0.005, "monitoring": DATES}
    for contract, paid in [
        (sup.Barrier("call", 0.02, T, **knock), gain * (low > 0.005)),
        (sup.OneTouch(T, upper=0.05, monitoring=DATES), high >= 0.05),
        (sup.FloatingLookback("put", T, DATES), high - s[-1]),
        (sup.FloatingLookback("call", T, DATES), s[-1]),
    ]:
        exact = sup.reference_price(contract, model)
        assert_mean(DISCOUNT * paid, exact)
        assert_estimate(sup.price(contract, model, 2**13, rng=1), exact)
    paid = DISCOUNT * np.maximum(s.mean(axis=0) - 0.015, 0)
    found = sup.price(sup.Asian("call", 0.015, T, DATES), model, 2**15, rng=1)
    assert abs(found.value - paid.mean()) < Z * math.hypot(found.std_error, stats.sem(paid))
    falls = (np.maximum.accumulate(s) - s).max(axis=0)
    assert_same_law(sup.sample_drawdown(model, T, 10_000, DATES, rng=1).drawdown, falls)


@each_volatility
def test_continuous_contracts_are_the_limit_of_a_small_spot(volatility):
    model, near = cir(volatility), cir(volatility, 1e-9)
    for contract in (
        sup.Barrier("call", 0.02, T, barrier_type="up-and-out", barrier=0.06),
        sup.OneTouch(T, upper=lambda t: 0.03 + 0.02 * t),
        sup.NoTouch(T, lower=0.005, window=(0.4, T)),
    ):
        exact = sup.reference_price(contract, model)
        assert exact == pytest.approx(sup.reference_price(contract, near), rel=1e-6)
        assert_estimate(sup.price(contract, model, 2**12, rng=1), exact)
    lookback = sup.FixedLookback("call", 0.0, T)
    assert_estimate(sup.price(lookback, model, 2**11, rng=1), sup.reference_price(lookback, model))


def test_continuous_draws():
    model = cir(0.3)
    highs = sup.sample_maximum(model, T, 4000, rng=1).extreme
    assert_probability(highs <= 0.05, Maximum(model, T).cdf(0.05))
    times = sup.sample_passage(model, math.inf, 4000, upper=0.05, rng=1).time
    assert_mean(times, PassageTime(model, upper=0.05).mean())
    assert not sup.sample_minimum(model, T, 10, rng=1).extreme.any()
    assert Minimum(model, T).cdf(0) == 1
    assert_same_law(
        sup.sample_drawdown(model, T, 500, rng=1).drawdown,
        sup.sample_drawdown(cir(0.3, 1e-9), T, 500, rng=2).drawdown,
    )


@pytest.mark.parametrize("spot", [0, 1e-9])
@pytest.mark.parametrize("volatility", [0.1, 0.6])
def test_the_mean_passage_time_is_a_power_series(volatility, spot):
    # The series solves volatility**2 s u'' / 2 + speed (level - s) u' = 1, with u(0) = 0.
    k, upper = np.arange(200), 0.05
    slopes = np.cumprod(SPEED * upper / (SPEED * LEVEL + k * volatility**2 / 2)) / SPEED
    found = PassageTime(cir(volatility, spot), upper=upper).mean()
    assert found == pytest.approx((slopes / (k + 1)).sum(), rel=1e-6)


def test_a_lookback_whose_paths_mostly_stay_beside_zero():
    put = sup.FloatingLookback("put", 0.5, 4)
    found, near = (sup.reference_price(put, sup.CIR(s, 0.5, 0.02, 1.0)) for s in (0, 1e-9))
    assert found == pytest.approx(near, rel=1e-5)


def test_what_is_certain():
    put = sup.FixedLookback("put", 0.03, T)
    held = sup.CIR(0, SPEED, 0, 0.3, RATE), sup.CIR(0, 0, LEVEL, 0.3, RATE)
    rise = LEVEL * -math.expm1(-SPEED * T)
    for contract, model, paid in [
        (put, cir(0.3), 0.03),
        *((sup.European("put", 0.03, T), model, 0.03) for model in held),
        (sup.FixedLookback("call", 0.01, T), cir(0.0), rise - 0.01),
    ]:
        assert sup.reference_price(contract, model) == pytest.approx(DISCOUNT * paid)
        assert sup.price(contract, model).value == pytest.approx(DISCOUNT * paid)


def test_an_array_of_spots_may_hold_a_zero():
    touch, spots = sup.OneTouch(T, upper=0.05, monitoring=DATES), [0.01, 0.0]
    each = [sup.reference_price(touch, cir(0.3, spot)) for spot in spots]
    assert sup.reference_price(touch, cir(0.3, spots)) == pytest.approx(each, rel=1e-8)
    found = sup.price(touch, cir(0.3, spots), 2**13, rng=1)
    assert (abs(found.value - each) < Z * found.std_error).all()


@each_volatility
def test_greeks(volatility):
    call, h = sup.European("call", 0.03, T), 1e-4
    exact = {
        "vega": (call_by_gamma(volatility + h) - call_by_gamma(volatility - h)) / (2 * h),
        "rho": -T * call_by_gamma(volatility),
        "theta": (call_by_gamma(volatility, T - h) - call_by_gamma(volatility, T + h)) / (2 * h),
    }
    solved = sup.reference_greeks(call, cir(volatility))
    simulated = sup.greeks(call, cir(volatility), 2**16, rng=1)
    assert solved.found == pytest.approx(exact, rel=1e-5)
    for name, value in exact.items():
        assert_estimate(simulated.found[name], value)
    assert list(solved.missing) == list(simulated.missing) == ["delta", "gamma"]
    assert "the spot is zero" in solved.missing["delta"]


def test_what_is_refused():
    with pytest.raises(ValueError, match="spot must not be negative"):
        cir(0.3, -1e-9)
    for method in "skeleton", "chen_huang":
        with pytest.raises(sup.NoMethodError, match="starts at zero"):
            sup.sample_maximum(cir(0.3), T, 10, method=method)
    with pytest.raises(sup.NoMethodError, match="from zero"):
        MaxDrawdown(cir(0.3), T).cdf(0.02)


def test_an_average_by_both_engines():
    option = sup.Asian("call", 0.015, T, DATES)
    assert_estimate(
        sup.price(option, cir(0.3), 2**15, rng=1), sup.reference_price(option, cir(0.3))
    )
    with pytest.raises(ValueError, match="needs a positive spot"):
        sup.price(sup.Asian("call", 0.015, T, average="geometric"), cir(0.3))
