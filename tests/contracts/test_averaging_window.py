"""Averages over a window, against a walk and a quadrature that use nothing of the library."""

import math
from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import supremum as sup
from checks import assert_estimate, assert_mean
from supremum.reference.analytic.lognormal import closed_form

T, STEPS = 1.5, 150  # every window's end, knot and dividend below is on the walk's grid
LATE, MIDDLE, EARLY = (1.1, 1.5), (0.4, 0.9), (0.0, 0.6)
STOCK = sup.GBM(100, 0.04, 0.3, 0.01)
CASH = {0.4: 3.0, 0.7: 4.0, 0.9: 2.0}  # as the middle window opens, within it, and as it closes
MODELS = {
    "gbm": STOCK,
    "curves": replace(STOCK, volatility=sup.Curve([0.7, 2], [0.4, 0.15])),
    "cash": replace(STOCK, cash_dividends=CASH),
    "merton": sup.Merton(100, 0.04, 0.2, 1.0, -0.1, 0.15),
    "ou": sup.OrnsteinUhlenbeck(100, 2.0, 115, 25, 0.04),
    "cir": sup.CIR(100, 1.5, 110, 2.0, 0.04),
}


@cache
def walk(name, n=40_000):
    """Return the prices at the start and at the end of each step, which differ by a dividend."""
    rng, dt = np.random.default_rng(list(MODELS).index(name)), T / STEPS
    s, starts, ends = np.full(n, 100.0), [], []
    for k in range(STEPS):
        starts.append(s)
        z = rng.standard_normal(n)
        if name == "ou":
            s = 115 + (s - 115) * math.exp(-2 * dt) + 25 * math.sqrt(-math.expm1(-4 * dt) / 4) * z
        elif name == "cir":
            scale = -math.expm1(-1.5 * dt) / 1.5
            s = scale * rng.noncentral_chisquare(165, s * math.exp(-1.5 * dt) / scale)
        elif name == "merton":
            jumps, drift = rng.poisson(dt, n), 0.02 - math.expm1(-0.1 + 0.15**2 / 2)
            s = s * np.exp(drift * dt - 0.1 * jumps + np.sqrt(0.04 * dt + 0.15**2 * jumps) * z)
        else:
            sigma = 0.3 if name != "curves" else 0.4 if k < 70 else 0.15
            s = s * np.exp((0.03 - sigma**2 / 2) * dt + sigma * math.sqrt(dt) * z)
        ends.append(s)
        s = s - (name == "cash") * CASH.get((k + 1) / 100, 0.0)
    return np.array(starts, np.float32), np.array(ends, np.float32)


def walked_payments(option, name):
    starts, ends = walk(name)
    there, back = (np.log, np.exp) if option.average == "geometric" else (np.array, np.array)
    steps = slice(*(round(100 * time) for time in option.window))
    mean = (there(starts[steps]) + there(ends[steps])).mean(axis=0, dtype=float) / 2
    if option.past_time:
        weights = option.window[1], option.past_time
        mean = (weights[0] * mean + weights[1] * there(option.past_average)) / sum(weights)
    gain = back(mean) - option.strike if hasattr(option, "strike") else ends[-1] - back(mean)
    return math.exp(-0.04 * T) * np.maximum(option.sign * gain, 0)


@pytest.mark.parametrize(
    ("name", "average"),
    [
        (name, average)
        for name in MODELS
        for average in ("arithmetic", "geometric")
        if (name, average) != ("ou", "geometric")
    ],
)
def test_both_engines_agree_with_a_plain_walk(name, average):
    model, past = MODELS[name], {"past_time": 0.3, "past_average": 108}
    for option in (
        sup.Asian("call", 103, T, average=average, window=LATE),
        sup.Asian("put", 103, T, average=average, window=MIDDLE),
        sup.Asian("call", 103, T, average=average, window=EARLY, **past),
        sup.AverageStrike("call", T, average=average, window=MIDDLE if name == "cir" else LATE),
        sup.AverageStrike("put", T, average=average, window=MIDDLE),
        sup.AverageStrike("put", T, average=average, window=EARLY, **past),
    ):
        estimate = sup.price(option, model, 2**13, rng=1)
        if (name, average) == ("merton", "arithmetic"):  # it has no reference, and a small error
            assert_mean(walked_payments(option, name), estimate.value)
            continue
        exact = sup.reference_price(option, model)
        assert_mean(walked_payments(option, name), exact)
        assert_estimate(estimate, exact, 2e-6)


def test_the_last_thirty_days():
    option = sup.Asian("call", 100, 350 / 365, average="geometric", window=(320 / 365, 350 / 365))
    exact = sup.reference_price(option, sup.GBM(100, 0.04, 0.2))
    assert exact == pytest.approx(9.34662135, abs=1e-8)


@pytest.mark.parametrize("speed", [0.7, 60.0])
def test_mean_reversion_against_quadrature(speed):
    def covariance(t, s):
        return 25**2 * (math.exp(-speed * (t - s)) - math.exp(-speed * (t + s))) / (2 * speed)

    mean = quad(lambda t: 104 - 4 * math.exp(-speed * t), *MIDDLE)[0] / 0.5
    half = quad(lambda t: quad(lambda s: covariance(t, s), 0.4, t)[0], *MIDDLE)[0]
    std = math.sqrt(2 * half) / 0.5
    d = (mean - 103) / std
    model = sup.OrnsteinUhlenbeck(100, speed, 104, 25)
    found = sup.reference_price(sup.Asian("call", 103, T, window=MIDDLE), model)
    assert found == pytest.approx(std * (d * norm.cdf(d) + norm.pdf(d)), rel=1e-8)


@pytest.mark.parametrize("window", [LATE, MIDDLE, EARLY])
@pytest.mark.parametrize("terms", [(sup.Asian, "put", 103), (sup.AverageStrike, "call")])
def test_vecers_equation_is_the_limit_of_the_recursion_on_dates(terms, window):
    def on_midpoints(n):
        dates = np.linspace(*window, 2 * n + 1)[1::2]
        return sup.reference_price(terms[0](*terms[1:], T, dates), STOCK)

    limit = (4 * on_midpoints(64) - on_midpoints(32)) / 3
    found = sup.reference_price(terms[0](*terms[1:], T, window=window), STOCK)
    assert found == pytest.approx(limit, rel=1e-6)


def test_dividends_before_an_average_strike_only_scale_it():
    option, model = sup.AverageStrike("put", T, window=(0.9, 1.3)), MODELS["cash"]
    by_transform = replace(model, cash_dividends=CASH | {1.4: 1e-9})
    exact = sup.reference_price(option, by_transform)
    assert sup.reference_price(option, model) == pytest.approx(exact, rel=1e-6)
    with pytest.raises(sup.NoMethodError, match=r"window opens in the last 0\.2%"):
        sup.reference_price(replace(option, window=(1.499, None)), MODELS["cir"])


def test_dividends_after_the_window_do_not_count():
    option = sup.Asian("call", 103, T, window=(0.1, 0.3))
    exact = sup.reference_price(option, STOCK)
    assert sup.reference_price(option, MODELS["cash"]) == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize("window", [(55, 60), (0, 1), (30, 31)])
def test_a_short_window_in_a_long_life(window):
    model = sup.GBM(100, 0.01, 0.5)
    for option in sup.Asian("put", 900, 60), sup.AverageStrike("call", 60):
        option = replace(option, window=window)
        estimate = sup.price(option, model, 2**13, rng=6)
        assert_estimate(estimate, sup.reference_price(option, model), 1e-6)


@pytest.mark.parametrize("monitoring", [None, 3])
def test_paths_that_reach_zero_before_an_average_strike_starts(monitoring):
    model = sup.CEV(100, 0.02, 0.5, -1.8)
    option = sup.AverageStrike("call", T, monitoring, window=(0.5, 1.1))
    estimate = sup.price(option, model, 2**14, rng=7)
    assert_estimate(estimate, sup.reference_price(option, model), 2e-5)


def test_with_no_volatility():
    option, model = sup.Asian("call", 90, T, window=MIDDLE), sup.GBM(100, 0.04, 0.0)
    exact = math.exp(-0.04 * T) * (quad(lambda t: 100 * math.exp(0.04 * t), *MIDDLE)[0] / 0.5 - 90)
    assert sup.reference_price(option, model) == pytest.approx(exact, rel=1e-12)
    assert sup.price(option, model, rng=1).value == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize("average", ["arithmetic", "geometric"])
@pytest.mark.parametrize("monitoring", [None, 15])
def test_a_named_method_honours_the_window_or_refuses(monitoring, average):
    option = sup.Asian("call", 103, T, monitoring, average=average, window=MIDDLE)
    exact, served = sup.reference_price(option, STOCK), set()
    names = "plain survival_weight control regression stratified importance reflection calvin walk"
    sobol = "levels levels+control walk walk+control average skeleton exact_steps"
    for method in [*names.split(), *(f"{name}+sobol" for name in sobol.split())]:
        try:
            estimate = sup.price(option, STOCK, 2**13, method=method, rng=2)
        except sup.NoMethodError:
            continue
        served.add(method)
        assert_estimate(estimate, exact, 1e-6)
    assert {"plain", "walk+sobol" if monitoring else "levels+sobol"} <= served


@pytest.mark.parametrize("average", ["arithmetic", "geometric"])
@pytest.mark.parametrize("monitoring", [None, 15])
def test_arrays(monitoring, average):
    option = sup.Asian("call", 103, T, monitoring, average=average, window=MIDDLE)
    for name, values in ("strike", [95, 103, 120]), ("maturity", [0.9, 1.2, T]):
        each = [sup.reference_price(replace(option, **{name: x}), STOCK) for x in values]
        ladder = replace(option, **{name: values})
        assert sup.reference_price(ladder, STOCK) == pytest.approx(each, rel=1e-8)
        found = sup.price(ladder, STOCK, 2**13, rng=3)
        assert np.all(np.abs(found.value - each) < 5 * found.std_error)
    if average == "geometric":  # the compiled formula serves it, and agrees with the quadrature
        claim = replace(option, strike=[103]).claim(100)
        exact = sup.reference_price(option, replace(STOCK, rate=sup.Curve([1, 2], [0.04] * 2)))
        assert closed_form(claim, (100, 0.04, 0.03, 0.3), (1,)) == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize(
    "option",
    [
        sup.Asian("call", 103, T, window=LATE),
        sup.Asian("put", 103, T, average="geometric", window=(1e-3, 0.9)),
        sup.Asian("call", 103, T, window=EARLY),
        sup.Asian("put", 103, T, window=EARLY, past_time=0.3, past_average=108),
        sup.AverageStrike("call", T, window=MIDDLE),
        sup.AverageStrike("put", T, window=EARLY, past_time=0.3, past_average=108),
    ],
)
def test_greeks_before_and_after_the_window_opens(option):
    exact, found = sup.reference_greeks(option, STOCK), sup.greeks(option, STOCK, 2**13, rng=4)
    assert not exact.missing
    for name, value in exact.found.items():
        assert_estimate(found.found[name], value, 1e-5, 0.01)

    def later(by):
        opens, closes = option.window
        terms = {"maturity": T - by, "window": (max(opens - by, 0), closes - by)}
        if not opens:  # the spot accrues
            total = option.past_time * (option.past_average or 0) + by * 100
            terms |= {"past_time": option.past_time + by}
            terms |= {"past_average": total / terms["past_time"]}
        return sup.reference_price(replace(option, **terms), STOCK)

    theta = (4 * later(2e-4) - later(4e-4) - 3 * exact.price) / 4e-4
    assert exact.theta == pytest.approx(theta, rel=1e-4, abs=1e-4)


def test_on_dates_it_keeps_those_that_lie_in_it():
    past = {"past_count": 2, "past_average": 95}
    option = sup.Asian("call", 100, 2, 8, window=(0.75, 1.3), **past)
    assert option.fixings.tolist() == [0.75, 1.0, 1.25]
    assert option.mean(100, np.array([90.0, 100, 120])) == pytest.approx(100)
    listed = sup.Asian("call", 100, 2, [0.75, 1.0, 1.25], **past)
    assert sup.reference_price(option, STOCK) == sup.reference_price(listed, STOCK)
    for window, fixings in ((0.2, None), [0.5, 1.0]), ((None, 0.7), [0.0, 0.5]):
        assert sup.AverageStrike("put", 1, [0, 0.5, 1], window=window).fixings.tolist() == fixings


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"past_time": 0.2, "past_average": 99}, "past_time says that the average has begun"),
        ({"past_time": [0.1, 0.2], "past_average": 99}, "the average has begun"),
        ({"monitoring": 15, "include_spot": True}, "include_spot makes time 0 a fixing"),
        ({"monitoring": 1}, "holds none of the monitoring dates"),
        ({"window": (0.4, 2)}, "past maturity"),
        ({"window": (0.9, 0.4)}, "must open before it closes"),
    ],
)
def test_contradictions_are_refused(terms, cause):
    with pytest.raises(ValueError, match=cause):
        sup.Asian("call", 100, T, **{"window": MIDDLE} | terms)


def test_subclasses():
    @dataclass(frozen=True)
    class Last(sup.Asian):
        window: int = 3
        desk: str = "London"

        def mean(self, spot, on_dates):
            return on_dates[-self.window :].mean(axis=0)

    @dataclass(frozen=True)
    class Booked(sup.AverageStrike):
        window: str = "London"

    @dataclass(frozen=True)
    class Tail(sup.Asian):
        window: tuple = (0.7, 1.0)

    assert Tail("call", 103, 1, 4, include_spot=True).fixings.tolist() == [0, 0.75, 1]

    class Doubled(sup.Asian):
        def intrinsic(self, value):
            return 2 * super().intrinsic(value)

    assert fields(sup.Asian)[-1].name == fields(sup.AverageStrike)[-1].name == "window"
    exact = sup.reference_price(sup.Asian("call", 103, T, 15, window=(1.2, None)), STOCK)
    assert_estimate(sup.price(Last("call", 103, T, 15, 4, "Paris"), STOCK, 2**13, rng=5), exact)
    doubled = Doubled("call", 103, T, 15, window=(1.2, None))
    assert sup.reference_price(doubled, STOCK) == pytest.approx(2 * exact)
    plain = sup.reference_price(sup.AverageStrike("put", T), STOCK)
    assert sup.reference_price(Booked("put", T, None, "Paris"), STOCK) == plain
