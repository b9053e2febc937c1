"""Each short cut against the general method that it stands in for, and against plain paths."""

import numpy as np
import pytest

import supremum as sup
from checks import assert_estimate
from supremum.contracts import BARRIER_TYPES
from supremum.models.base import process_of
from supremum.pricing.estimators import conditional_monte_carlo


@pytest.mark.parametrize("seed", range(16))
def test_the_stopped_walk_and_the_images_agree_with_plain_paths(seed):
    rng = np.random.default_rng([seed, 4])
    model, time = (
        sup.GBM(90, rng.uniform(-0.02, 0.1), rng.uniform(0.1, 0.5), 0.02),
        rng.uniform(0.2, 2),
    )
    lower, upper = 90 * np.exp(model.volatility * time**0.5 * rng.uniform(0.7, 1.4, 2) * [-1, 1])
    terms = {"lower": lower, "upper": upper, "pays": ["vanilla", "cash", "asset"][seed % 3]}
    terms["barrier_type"] = ["knock-out", "knock-in"][seed // 2 % 2]
    for dates in int(rng.integers(32, 90)), None:
        option = sup.DoubleBarrier(["call", "put"][seed % 2], 90, time, monitoring=dates, **terms)
        exact, found = sup.reference_price(option, model), sup.price(option, model, 2**14, rng=rng)
        assert (found.method == "stopped_walk") == bool(dates)
        assert_estimate(found, exact)
        assert_estimate(sup.price(option, model, 2**15, method="plain", rng=rng), exact)


@pytest.mark.parametrize("dates", [40, 400])
@pytest.mark.parametrize("barrier_type", BARRIER_TYPES)
def test_one_barrier_by_the_stopped_walk_or_the_skip_rule(barrier_type, dates):
    model, is_up = sup.GBM(90, 0.07, 0.35, 0.01), barrier_type.startswith("up")
    terms = {"barrier_type": barrier_type, "barrier": 115 if is_up else 72, "monitoring": dates}
    option = sup.Barrier("call" if is_up else "put", 90, 0.6, **terms)
    found, exact = sup.price(option, model, 2**16, rng=dates), sup.reference_price(option, model)
    assert found.method == ("stopped_walk" if dates == 40 else "skip_rule+sobol")
    assert_estimate(found, exact)
    for method in "skip_rule+sobol", "plain":
        assert_estimate(sup.price(option, model, 2**16, method=method, rng=dates), exact)


@pytest.mark.parametrize("dates", [252, 400])
@pytest.mark.parametrize("barrier_type", ["down-and-out", "down-and-in"])
def test_a_barrier_on_dates_at_a_vast_variance(barrier_type, dates):
    option = sup.Barrier("call", 100, 5, barrier_type=barrier_type, barrier=90, monitoring=dates)
    model = sup.GBM(100, 0.03, 2.0)
    assert_estimate(sup.price(option, model, 2**15, rng=dates), sup.reference_price(option, model))


@pytest.mark.parametrize("seed", range(24))
def test_the_mean_given_the_close_agrees_with_plain_paths(seed):
    rng = np.random.default_rng([seed, 5])
    model = sup.GBM(90, rng.uniform(0, 0.08), rng.uniform(0.15, 0.5), 0.02)
    time, kind = rng.uniform(0.2, 2), ["call", "put"][seed % 2]
    near, far = np.exp(model.volatility * time**0.5 * rng.uniform([0, 0.5], [0.2, 0.8]))
    way = ["down", "up"][seed // 2 % 2]
    terms = {"barrier": 90 * far if way == "up" else 90 / far}
    option = [
        sup.Barrier(kind, 90 * near, time, barrier_type=f"{way}-and-out", **terms),
        sup.Barrier(kind, 90 * near, time, barrier_type=f"{way}-and-in", rebate=2, **terms),
        sup.FloatingLookback(kind, time, extreme=90 * near if kind == "put" else None),
        sup.FixedLookback(kind, 90 * near, time),
    ][seed // 4 % 4]
    assert conditional_monte_carlo.METHOD.is_preferred(option.claim(90.0), process_of(model), 2)
    exact, found = sup.reference_price(option, model), sup.price(option, model, 2**16, rng=rng)
    assert found.std_error < 2e-5 * exact
    assert_estimate(found, exact, accuracy=1e-10)
    assert_estimate(sup.price(option, model, 2**16, method="plain", rng=rng), exact)


def test_too_few_paths_for_the_stopped_walk_take_another_method():
    option = sup.Barrier("call", 100, 1, barrier_type="up-and-out", barrier=145, monitoring=32)
    model = sup.GBM(100, 0.03, 0.2)
    assert sup.price(option, model, 100, rng=1).method == "skip_rule+sobol"
    with pytest.warns(sup.AccuracyWarning, match="in doubt"):
        sup.price(option, model, 100, method="stopped_walk", rng=1)


def test_the_walks_released_name_still_prices_a_double_barrier():
    option = sup.DoubleBarrier("call", 90, 0.6, lower=70, upper=115, monitoring=60)
    found = sup.price(option, sup.GBM(90, 0.03, 0.25), 2**14, method="walk+sobol", rng=1)
    assert found.method == "walk+sobol"
    assert_estimate(found, sup.reference_price(option, sup.GBM(90, 0.03, 0.25)))
