"""Drawdowns and trailing stops, against closed forms, fine walks and each other."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from cases import CURVES
from checks import Z, assert_mean, assert_probability, assert_same_law, assert_uniform, numpy_walk
from random_terms import random_model
from supremum.distributions import MaxDrawdown
from supremum.models.base import process_of
from supremum.montecarlo.stream import new_stream
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.discrete.walk import CONTINUITY_CORRECTION
from supremum.samplers.generators.selection import skeleton
from supremum.schedule import Schedule

N = 20_000
STOCK = sup.GBM(100, 0.07, 0.3)
MODELS = {  # each with a typical drawdown
    "dividends": (sup.GBM(100, **CURVES, cash_dividends={0.5: 9, 1.3: 12}), 0.35),
    "kou": (sup.Kou(100, 0.05, 0.16, 3.0, 0.3, 25.0, 10.0), 0.25),
    "ou": (sup.OrnsteinUhlenbeck(1.0, 2.0, sup.Curve([0.6, 2], [0.5, 1.5]), 0.5), 0.7),
    "cir": (sup.CIR(0.06, 1.5, 0.05, 0.15), 0.05),
    "cev": (sup.CEV(100, 0.03, 0.3, 0.5), 0.3),
    "cev with ruin": (sup.CEV(100, 0.0, 0.6, -1.0), 0.6),
    "diffusion": (sup.Diffusion(0.5, lambda s: -s, lambda s: 0.3 * np.hypot(1, s)), 0.6),
}


@dataclass(frozen=True)
class Geometric(sup.Model):
    """A user's own GBM, whose drawdown is in units."""

    spot: float
    rate: float = 0.0
    linear_drift = 0.07 / 0.3 - 0.15, 0.0

    def drift_at(self, s):
        return 0.07 * s

    def volatility_at(self, s):
        return 0.3 * s

    def coordinate(self, s):
        return np.log(s / self.spot) / 0.3

    def state(self, y):
        return self.spot * np.exp(0.3 * y)


def test_a_driftless_drawdown_is_distributed_as_the_largest_absolute_value():
    found = sup.sample_drawdown(sup.BrownianMotion(3.0, 0.0, 1.7), 2.3, 5 * N, rng=1)
    odd, x = np.arange(1, 60, 2)[:, None], found.drawdown / (1.7 * math.sqrt(2.3))
    terms = (-1) ** (odd // 2) / odd * np.exp(-((odd * math.pi / x) ** 2) / 8)
    assert_uniform(4 / math.pi * terms.sum(axis=0))
    assert_uniform(stats.norm.cdf(found.terminal, 3.0, 1.7 * math.sqrt(2.3)))


@pytest.mark.parametrize("drift", [-0.8, 1.5])
def test_the_peak_before_a_stop_is_exponential(drift):
    """Taylor (1975) gives its mean, and Wald's identity then gives the mean time."""
    found = sup.sample_passage(sup.BrownianMotion(2.0, drift, 1.2), 90.0, N, drawdown=0.7, rng=2)
    mean = math.expm1(2 * drift * 0.7 / 1.2**2) / (2 * drift / 1.2**2)
    assert (found.side == -1).all()
    assert_uniform(stats.expon.cdf(found.value + 0.7 - 2.0, scale=mean))
    assert_mean(found.time, (mean - 0.7) / drift)


@pytest.mark.parametrize("seed", range(12))
def test_random_models_follow_the_distribution(seed):
    rng = np.random.default_rng(seed)
    name = ("gbm", "brownian", "gbm", "kou", "merton", "ou")[seed % 6]
    model, horizon = random_model(name, rng), rng.uniform(0.1, 4)
    monitoring = int(rng.integers(2, 60)) if seed % 6 == 2 else None
    exact = MaxDrawdown(model, horizon, monitoring)
    pilot, found = sup.sample_drawdown(model, horizon, 2 * N, monitoring, rng=rng).drawdown.reshape(
        2, N
    )
    sizes = np.quantile(pilot, [0.02, 0.25, 0.5, 0.75, 0.98])
    for size, probability in zip(sizes, exact.cdf(sizes), strict=True):
        assert_probability(found <= size, probability)
    stops = sup.sample_passage(model, horizon, N, monitoring, drawdown=sizes[2], rng=rng)
    assert_probability(stops.side < 0, exact.sf(sizes[2]))


def test_dates_agree_with_a_walk():
    dates = np.array([0.1, 0.5, 0.6, 1.4])
    prices = np.exp(numpy_walk(math.log(100), 0.07 - 0.045, 0.3, dates, N, 3))
    falls = 1 - prices / np.maximum.accumulate(prices, axis=1)
    assert_same_law(sup.sample_drawdown(STOCK, 1.5, N, dates, rng=3).drawdown, falls.max(axis=1))
    found, first = sup.sample_passage(STOCK, 1.5, N, dates, drawdown=0.1, rng=4), falls > 0.1
    hit, first = first.any(axis=1), first.argmax(axis=1)
    assert_same_law(found.time, np.where(hit, dates[first - 1], math.inf))
    assert_same_law(found.value[found.side < 0], prices[hit, first[hit]])


@pytest.mark.parametrize("name", [*MODELS, "cir at zero"])
def test_any_model_agrees_with_a_fine_walk(name):
    """Each of the walk's peaks and troughs gets the continuity correction."""
    model = MODELS[name][0] if name in MODELS else sup.CIR(0.04, 2.0, 0.04, 0.6)
    dates = np.append(np.linspace(0, 1.3, 521)[1:], [0.5 - 1e-7, 1.3 - 1e-7])
    dates.sort()
    states = np.hstack(
        [
            np.full((3000, 1), model.spot),
            sup.sample_paths(model, dates, 3000, rng=5)[:, -dates.size :],
        ]
    )
    if name == "dividends":
        volatility = (
            states
            * np.select([dates <= 0.2, dates <= 0.7], [0.4, 0.25], 0.15)[[0, *range(dates.size)]]
        )
    else:
        volatility = model.volatility_at(states)
    shift = CONTINUITY_CORRECTION * volatility * math.sqrt(1.3 / 520)
    lows = np.maximum(states - shift, 0 if model.is_positive else -math.inf)
    walked = process_of(model).fall(np.maximum.accumulate(states + shift, axis=1), lows).max(axis=1)
    found = sup.sample_drawdown(model, 1.3, 3000 if name == "cir at zero" else N, rng=6).drawdown
    assert_same_law(found, walked)
    assert abs(found.mean() - walked.mean()) < Z * found.std() * math.hypot(
        3000**-0.5, found.size**-0.5
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_stop_is_hit_when_the_drawdown_reaches_it(name):
    model, size = MODELS[name]
    stops = sup.sample_passage(model, 1.3, N, drawdown=size, rng=7)
    for horizon in 0.55, 1.3:
        draws = sup.sample_drawdown(model, horizon, N, rng=8)
        assert_same_law(stops.time <= horizon, draws.drawdown >= size)
    assert_same_law(stops.value[stops.side == 0], draws.terminal[draws.drawdown < size])


def test_the_discounted_price_at_a_stop_is_a_martingale():
    found = sup.sample_passage(MODELS["kou"][0], 1.3, 5 * N, drawdown=0.12, rng=9)
    assert_mean(found.value * np.exp(-0.05 * np.minimum(found.time, 1.3)), 100)


def test_a_table_of_the_state_agrees_with_its_formula():
    table = sup.Diffusion(100, lambda s: 0.07 * s, lambda s: 0.3 * s)
    pair = (
        sup.sample_drawdown(model, 1.3, N, rng=10).drawdown for model in (table, Geometric(100))
    )
    assert_same_law(*pair)
    pair = (
        sup.sample_drawdown(m, 1.3, N, rng=11).drawdown for m in (sup.CEV(100, 0.07, 0.3, 0), STOCK)
    )
    assert_same_law(*pair)


def test_weighted_paths_have_the_same_drawdown():
    process, stream = process_of(MODELS["cir"][0]), new_stream(np.random.SeedSequence(12))
    paths = skeleton(process, Schedule(1.0), MonitoredLevels.everywhere()).draw(stream, N)
    # By inversion of Lehoczky's transform.
    assert_probability(paths.drawdown(stream, process) > 0.045, 0.402675, paths.weight)


def test_a_dividend_can_ruin():
    model = sup.GBM(100, 0.07, 0.3, cash_dividends={0.5: 1e4})
    assert (sup.sample_drawdown(model, 1.3, 50, rng=13).drawdown == 1).all()
    found = sup.sample_passage(model, 1.3, 50, drawdown=0.99, rng=13)
    assert found.time == pytest.approx(0.5)
    assert (found.value == 0).all()


@pytest.mark.parametrize("monitoring", [None, 8])
@pytest.mark.parametrize(
    "model",
    [
        sup.GBM(100, 0, 0.3, cash_dividends={0.5: 95}),
        sup.GBM(100, 0, 0, cash_dividends={0.5: 200}),
        sup.CEV(100, 0, 0.5, -1),
    ],
)
def test_ruin_before_a_window_is_a_total_loss(model, monitoring):
    def priced(payoff):
        contract = sup.PathPayoff(payoff, 2, monitoring, window=(1, 2))
        with warnings.catch_warnings(action="ignore", category=sup.AccuracyWarning):  # all are 0
            return sup.price(contract, model, 2048, rng=1).value

    assert priced(lambda path: path.close == 0) > 0.05
    assert priced(lambda path: ~np.isclose(path.drawdown, 1) & (path.close == 0)) == 0


def test_a_path_with_no_noise():
    model = sup.GBM(100, -0.2, 0.0)
    assert sup.sample_drawdown(model, 2.0, 1).drawdown == pytest.approx(-math.expm1(-0.4))
    assert sup.sample_drawdown(STOCK, 0.0, 1).drawdown == 0
    found = sup.sample_passage(model, 2.0, 1, drawdown=0.1)
    assert (found.time[0], found.value[0]) == pytest.approx((-math.log(0.9) / 0.2, 90))
    assert sup.sample_passage(model, 2.0, 1, 4, drawdown=0.1).time == 1.0
    assert sup.sample_passage(model, 2.0, 1, drawdown=0.5).side == 0


def test_stops_may_be_an_array():
    found = sup.sample_passage(STOCK, 1.3, N, drawdown=[[0.1], [0.3]], rng=14)
    assert_same_law(found.time[1], sup.sample_passage(STOCK, 1.3, N, drawdown=0.3, rng=15).time)


@pytest.mark.parametrize(
    ("horizon", "terms", "message"),
    [
        (1.0, {"drawdown": 0.1, "upper": 120}, "cannot be combined"),
        (math.inf, {"drawdown": 0.1}, "horizon must be finite"),
        (1.0, {"drawdown": 10}, "fraction of the peak"),
        (1.0, {"drawdown": 0}, "drawdown must be positive"),
    ],
)
def test_what_is_refused(horizon, terms, message):
    with pytest.raises(ValueError, match=message):
        sup.sample_passage(STOCK, horizon, 10, **terms)


def test_a_rise_that_needs_too_many_bridges_is_refused():
    with pytest.raises(sup.NoMethodError, match="drift is so strong"):
        sup.sample_drawdown(sup.BrownianMotion(0.0, 1.0, 1e-6), 1.0, 1000, rng=16)
