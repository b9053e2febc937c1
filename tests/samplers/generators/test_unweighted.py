"""Unweighted draws of diffusions, held to whole laws: closed forms, and the PDE at many levels."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from checks import assert_mean, assert_probability, assert_same_law, assert_uniform
from supremum.montecarlo.stream import new_stream
from supremum.samplers.bridges.segments import recorded

N, T = 60_000, 1.7
MODELS = {
    "ou": sup.OrnsteinUhlenbeck(0.3, 1.5, -0.2, 0.7),
    "stiff ou": sup.OrnsteinUhlenbeck(100, 25, 90, 40),
    "cir": sup.CIR(0.05, 2, 0.04, 0.3),
    "cir that touches zero": sup.CIR(0.05, 1.5, 0.04, 0.55),
    "cev that is absorbed": sup.CEV(100, 0.04, 0.45, -1.5, 0.01),
    "cev with a positive beta": sup.CEV(100, 0.04, 0.3, 0.7),
    "double well": sup.Diffusion(0.2, lambda s: 2 * s - 2 * s**3, lambda s: 0.8 + 0.1 * np.tanh(s)),
}
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def probability_of(contract, model):
    return sup.reference_price(contract, model) / model.discount(contract.maturity)


@pytest.mark.parametrize("volatility", [0.2, 0.4, 0.55, 1.5])
def test_cir_steps_are_noncentral_chi_square(volatility):
    speed, level, spot = 1.5, 0.04, 0.05
    paths = sup.sample_paths(sup.CIR(spot, speed, level, volatility), [0, 0.1, 0.6, T], N, rng=1)
    assert (paths[:, 0] == spot).all()
    for time, states in zip([0.1, 0.6, T], paths.T[1:], strict=True):
        scale = volatility**2 * -math.expm1(-speed * time) / (4 * speed)
        law = stats.ncx2(4 * speed * level / volatility**2, spot * math.exp(-speed * time) / scale)
        assert_uniform(law.cdf(states / scale))


def test_cev_is_ruined_at_the_time_that_a_gamma_gives():
    model = sup.CEV(100, 0.04, 0.45, -1.5, 0.01)
    ruin = sup.sample_passage(model, 6.0, N, lower=0, rng=2)
    lows = sup.sample_minimum(model, 6.0, N // 10, with_time=True, rng=3)
    for time in 0.3, 1.0, 3.0, 6.0:
        clock = -math.expm1(-0.09 * time) / 0.09
        exact = stats.gamma(1 / 3).sf(1 / (0.45 * 1.5) ** 2 / (2 * clock))
        assert_probability(ruin.time <= time, exact)
        assert_probability((lows.extreme == 0) & (lows.time <= time), exact)
    assert_probability(sup.sample_paths(model, [2.0, 6.0], N, rng=4)[:, 1] == 0, exact)


@each_model
@pytest.mark.parametrize("side", [1, -1])
def test_an_extreme_and_the_close(model, side):
    sample = sup.sample_maximum if side > 0 else sup.sample_minimum
    draws = sample(model, T, N // 3, rng=5)
    assert (draws.method, draws.effective_n) == ("thinning", N // 3)
    strike = float(np.median(draws.terminal))
    levels = np.quantile(sample(model, T, 999, rng=6).extreme, [0.1, 0.4, 0.7, 0.95])
    for level in levels[(levels > 1e-7) | (not model.is_positive)]:
        way = "up-and-in" if side > 0 else "down-and-in"
        digital = sup.Barrier("call", strike, T, barrier_type=way, barrier=level, pays="cash")
        hit = side * (draws.extreme - level) >= 0
        assert_probability(hit & (draws.terminal > strike), probability_of(digital, model))


@each_model
def test_bars_and_passages_through_two_levels(model):
    bars = sup.sample_ohlc(model, T, N // 6, rng=7)
    lower, upper = (
        max(np.quantile(bars.low, 0.3), model.spot / 50 if model.is_positive else -9),
        np.quantile(bars.high, 0.7),
    )
    exits = sup.sample_passage(model, T, N // 3, lower=lower, upper=upper, rng=8)
    for time in 0.2 * T, 0.6 * T, T:
        exact = probability_of(sup.OneTouch(time, lower=lower, upper=upper), model)
        assert_probability(exits.time <= time, exact)
    assert_probability((bars.low <= lower) | (bars.high >= upper), exact)


@pytest.mark.parametrize("name", ["ou", "double well"])
def test_the_time_of_an_extreme_agrees_with_the_weighted_skeleton(name):
    ours = sup.sample_maximum(MODELS[name], T, N, with_time=True, rng=9)
    theirs = sup.sample_maximum(MODELS[name], T, N, method="skeleton", with_time=True, rng=10)
    for time in 0.1, 0.6, 1.5:
        assert_mean((ours.time < time) - theirs.weight * (theirs.time < time), 0)


def test_a_diffusion_that_is_ou_has_its_law():
    twin = sup.Diffusion(0.3, lambda s: 1.5 * (-0.2 - s), lambda s: 0.7)
    for monitoring in None, [0.2, 1.1]:
        first, second = (
            sup.sample_minimum(model, T, N, monitoring, rng=seed)
            for seed, model in enumerate([twin, MODELS["ou"]])
        )
        assert_same_law(first.extreme.round(12), second.extreme.round(12))
        assert_same_law(first.terminal, second.terminal)


def test_the_work_grows_as_speed_times_maturity():
    variates = [
        sup.sample_maximum(model(speed), 5, 200, rng=1).variates.mean() / speed
        for model in (
            lambda a: sup.OrnsteinUhlenbeck(0, a, 1, 2),
            lambda a: sup.CIR(1, a, 1, a**0.5),
        )
        for speed in (10, 1000)
    ]
    assert variates[1] < 1.2 * variates[0]
    assert variates[3] < 2 * variates[2]


def test_bridges_that_do_not_fit_are_drawn_again_alike():
    def run(stream, bridges):
        bridges[:] = stream["counter"][0] = stream["counter"][0] + 1
        return 9

    for room in 2, 99:
        stream = new_stream(np.random.SeedSequence(1))
        assert recorded(stream, lambda b, s=stream: run(s, b), room).tolist() == [[1] * 9] * 4
