"""Passages through levels that move, with no horizon, and for arrays of terms."""

import dataclasses

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import gammaincc, ndtr

import supremum as sup

N = 20_000
STOCK = sup.GBM(100, 0.05, 0.3)
KOU = sup.Kou(100, 0.12, 0.16, 1.0, 0.4, 10.0, 8.0)
MODELS = {
    "gbm": STOCK,
    "curves": sup.GBM(100, 0.05, sup.Curve([0.3, 1], [0.4, 0.2]), cash_dividends={0.5: 6}),
    "ou": sup.OrnsteinUhlenbeck(100, 2.0, 105, 30),
    "ou_curve": sup.OrnsteinUhlenbeck(100, 2.0, sup.Curve([0.35, 1], [125, 70]), 30),
    "bm_curves": sup.BrownianMotion(
        100, sup.Curve([0.4, 1], [20, -10]), sup.Curve([0.2, 1], [40, 20])
    ),
    "cir": sup.CIR(100, 1.0, 95, 3.0),
    "cev": sup.CEV(100, 0.05, 0.3, -0.7),
    "cev_up": sup.CEV(100, 0.05, 0.3, 0.4),
    "merton": sup.Merton(100, 0.05, 0.2, 2.0, -0.05, 0.15),
    "kou": KOU,
    "diffusion": sup.Diffusion(100, lambda s: 100 - s, lambda s: np.hypot(25, 0.1 * s)),
}


def assert_follows(times, cdf, grid):
    """Compare a distribution that may be defective with its exact cdf."""
    expected = np.diff(cdf(grid), prepend=0, append=1) * times.size
    counts = np.bincount(np.searchsorted(grid, times), minlength=grid.size + 1)
    assert stats.chisquare(counts, expected).pvalue > 1e-4


def assert_alike(first, second):
    for name in "time", "value":
        a, b = (np.minimum(getattr(x, name), 1e9).round(7) for x in (first, second))
        assert stats.ks_2samp(a, b, method="asymp").pvalue > 1e-4


def bachelier_levy(distance, drift):
    def cdf(t):
        reflected = np.exp(2 * drift * distance) * ndtr((-distance - drift * t) / np.sqrt(t))
        return ndtr((drift * t - distance) / np.sqrt(t)) + reflected

    return cdf


def test_a_line_gives_bachelier_and_levys_distribution():
    model = sup.BrownianMotion(1.0, 0.4, 2.0)
    hits = sup.sample_passage(model, 3.0, 10 * N, lower=lambda t: -0.6 + 0.8 * t, rng=1)
    assert_follows(hits.time, bachelier_levy(0.8, 0.2), np.linspace(0.1, 3, 30))
    left = hits.side != 0
    assert hits.value[left] == pytest.approx(-0.6 + 0.8 * hits.time[left])
    assert (hits.value[~left] > 1.8).all()


def test_daniels_boundary():
    def level(t):
        return 0.5 - t * np.log(0.25 + np.sqrt(0.0625 + 0.5 * np.exp(-1 / np.maximum(t, 1e-9))))

    def cdf(t):  # images of weight 1/2 at 1 and at 2
        below = [ndtr((level(t) - image) / np.sqrt(t)) for image in range(3)]
        return 1 - below[0] + (below[1] + below[2]) / 2

    model = sup.BrownianMotion(0, 0.7, 1.5)
    hits = sup.sample_passage(model, 2.5, 10 * N, upper=lambda t: 0.7 * t + 1.5 * level(t), rng=2)
    assert_follows(hits.time, cdf, np.geomspace(0.03, 2.5, 30))


@pytest.mark.parametrize("horizon", [3.0, np.inf])
def test_lines_that_meet_are_a_strip_on_another_clock(horizon):
    model = sup.BrownianMotion(0.3, 0.0, 1.5)
    levels = {"lower": lambda t: t / 2 - 1, "upper": lambda t: 1 - t / 2}
    hits = sup.sample_passage(model, horizon, 5 * N, **levels, rng=3)

    def cdf(t):  # the density between the lines, by images
        width, images = 1 - t / 2, np.arange(-20, 21)[:, None]
        weights = (-1.0) ** images * np.exp((images**2 + 0.3 * images) / 2.25)
        ends = [(side * width - 0.3 - 2 * images) / (1.5 * np.sqrt(t)) for side in (-1, 1)]
        mass = np.where(images < 0, ndtr(-ends[0]) - ndtr(-ends[1]), ndtr(ends[1]) - ndtr(ends[0]))
        return 1 - (weights * mass).sum(axis=0)

    assert hits.time.max() < 2
    assert_follows(hits.time, cdf, np.linspace(0.05, 1, 20))


def test_a_level_under_ou_that_is_constant_for_its_brownian_motion():
    model = sup.OrnsteinUhlenbeck(0.0, 0.8, 0.0, 0.5)
    hits = sup.sample_passage(model, 2.0, 2 * N, upper=lambda t: 0.6 * np.exp(-0.8 * t), rng=4)
    exact = bachelier_levy(1.2, 0.0)
    assert_follows(hits.time, lambda t: exact(np.expm1(1.6 * t) / 1.6), np.linspace(0.2, 2, 19))


@pytest.mark.parametrize("monitoring", [None, 7])
@pytest.mark.parametrize("name", MODELS)
def test_constant_functions_are_constant_levels(name, monitoring):
    terms = MODELS[name], 0.8, N // 2, monitoring
    moving = sup.sample_passage(*terms, lower=lambda t: 80 + 0 * t, upper=lambda t: 125, rng=5)
    assert_alike(moving, sup.sample_passage(*terms, lower=80, upper=125, rng=6))
    stay = sup.NoTouch(0.8, lower=80, upper=125, monitoring=monitoring)
    exact = sup.reference_price(stay, terms[0]) / terms[0].discount(0.8)
    assert stats.binomtest(int((moving.side == 0).sum()), N // 2, exact).pvalue > 1e-4


@pytest.mark.parametrize("name", MODELS)
def test_draws_and_prices_agree_with_the_reference(name):
    model = MODELS[name]
    levels = {
        "lower": sup.Curve([0.25, 0.6, 1], [85, 60, 80]),
        "upper": lambda t: 135 + 15 * np.sin(6 * t),
    }

    def cdf(times):
        touches = (sup.OneTouch(t, **levels) for t in times)
        return [sup.reference_price(x, model) / model.discount(x.maturity) for x in touches]

    hits = sup.sample_passage(model, 0.8, 2 * N, **levels, rng=21)
    assert_follows(hits.time, cdf, np.array([0.2, 0.55, 0.8]))
    touch = sup.OneTouch(0.8, **levels, pay_at="hit")
    estimate = sup.price(touch, model, 2**14, rng=22)
    assert abs(estimate.value - sup.reference_price(touch, model)) < 4 * estimate.std_error


def test_a_step_that_closes_the_corridor_ends_every_path():
    levels = {"lower": sup.Curve([0.3, 1], [80, 110]), "upper": 105}
    assert sup.sample_passage(STOCK, np.inf, 1000, **levels, rng=23).time.max() == 0.3


def test_an_inward_step_is_an_atom_and_overshoots():
    model = sup.BrownianMotion(0, 0.0, 2.0)
    for horizon in 2.0, np.inf:
        hits = sup.sample_passage(model, horizon, N, upper=sup.Curve([0.25, 1], [2, 1]), rng=7)
        at_step = hits.time == 0.25
        exact = ndtr(2) - ndtr(1) - (ndtr(-2) - ndtr(-3))
        assert stats.binomtest(int(at_step.sum()), N, exact).pvalue > 1e-4
        assert ((hits.value[at_step] > 1) & (hits.value[at_step] < 2)).all()


@pytest.mark.parametrize("levels", [{"lower": 80}, {"upper": 125}, {"lower": 80, "upper": 125}])
def test_the_close_of_a_direct_draw_is_that_of_a_path(levels):
    functions = {name: lambda t, x=x: x for name, x in levels.items()}
    direct = sup.sample_passage(STOCK, 0.6, N, **levels, rng=8)
    assert_alike(direct, sup.sample_passage(STOCK, 0.6, N, **functions, rng=9))


def test_brownian_motion_that_drifts_away():
    hits = sup.sample_passage(sup.BrownianMotion(0, -0.6, 2), np.inf, N, upper=2, rng=10)
    assert_follows(hits.time, bachelier_levy(1, -0.3), np.geomspace(0.2, 30, 20))
    assert set(hits.value) == {2, -np.inf}


def test_kous_overshoot_is_exponential():
    hits = sup.sample_passage(KOU, np.inf, N, upper=130, rng=11)
    over = np.log(hits.value[hits.value > 130] / 130)
    assert (hits.side == 1).all()
    assert stats.kstest(over, stats.expon(scale=0.1).cdf).pvalue > 1e-4


def test_jumps_that_drift_away_keep_lundbergs_martingale():
    hits = sup.sample_passage(KOU, np.inf, N // 4, lower=80, rng=12)
    stopped = (hits.value / 100) ** brentq(KOU.cumulant, -7.9, -0.1)
    assert (hits.value[hits.side == 0] == np.inf).all()
    assert abs(stopped.mean() - 1) < 4 * stats.sem(stopped)


def test_ruin_under_cev_with_no_horizon():
    hits = sup.sample_passage(sup.CEV(100, 0.05, 0.4, -0.75), np.inf, N, lower=0, rng=13)
    scale = 0.05 / (0.4**2 * 0.75)
    grid = np.geomspace(2, 60, 20)
    assert_follows(hits.time, lambda t: gammaincc(2 / 3, -scale / np.expm1(-0.075 * t)), grid)
    assert set(hits.value) == {0, np.inf}


@pytest.mark.parametrize(
    ("rate", "beta", "level"),
    [(0.0, -0.5, 150), (-0.05, -0.5, 130), (0.08, -0.8, 160), (0.1, -0.5, 70), (-0.05, 0.4, 130)],
)
def test_cev_ever_reaches_a_level_as_its_scale_function_says(rate, beta, level):
    def density(s):
        return np.exp(rate / (0.16 * beta) * (s / 100) ** (-2 * beta))

    name, side, end = ("upper", 1, 0) if level > 100 else ("lower", -1, np.inf)
    exact = quad(density, 100, end)[0] / quad(density, level, end)[0]
    hits = sup.sample_passage(sup.CEV(100, rate, 0.4, beta), np.inf, 2000, **{name: level}, rng=20)
    assert stats.binomtest(int((hits.side == side).sum()), 2000, exact).pvalue > 1e-4
    assert set(hits.value) == {level, end}


@pytest.mark.parametrize(
    ("name", "levels"),
    [
        ("curves", {"lower": 80}),
        ("ou", {"upper": 125}),
        ("ou_curve", {"lower": 70}),
        ("bm_curves", {"upper": 125}),
        ("cir", {"lower": sup.Curve([0.3, 1], [70, 85])}),
        ("cev", {"upper": 125}),
        ("cev", {"lower": 80}),
        ("merton", {"lower": lambda t: 80 + 5 * t, "upper": 125}),
        ("diffusion", {"lower": 80, "upper": 125}),
    ],
)
def test_no_horizon_agrees_with_a_finite_one(name, levels):
    ever = sup.sample_passage(MODELS[name], np.inf, N // 4, **levels, rng=14)
    finite = sup.sample_passage(MODELS[name], 3.0, N // 4, **levels, rng=15)
    times = (np.minimum(x.time, 3).round(9) for x in (ever, finite))
    assert stats.ks_2samp(*times, method="asymp").pvalue > 1e-4
    assert not np.isnan(ever.value).any()


@pytest.mark.parametrize(
    ("model", "level"),
    [
        (sup.BrownianMotion(), lambda t: 1 + t),
        (sup.BrownianMotion(0, -1), lambda t: 2 + np.sin(t)),
        (sup.OrnsteinUhlenbeck(0, 2, 0, 1), 5.0),
        (sup.BrownianMotion(0, -1, 0), 1.0),
    ],
)
def test_what_cannot_be_finished_is_refused(model, level):
    with pytest.raises(sup.NoMethodError, match="horizon must be finite"):
        sup.sample_passage(model, np.inf, 10**6, upper=level, rng=16)


def test_a_drift_and_a_level_for_each_draw():
    drift, level = np.random.default_rng(17).uniform(0.2, 2, (2, N))
    hits = sup.sample_passage(sup.BrownianMotion(0, drift, 2), np.inf, N, upper=level, rng=18)
    assert stats.kstest(bachelier_levy(level / 2, drift / 2)(hits.time), "uniform").pvalue > 1e-4
    assert (hits.value == level).all()


@pytest.mark.parametrize("upper", [125, lambda t: 125 - 10 * t])
def test_a_column_of_terms_gives_rows_of_draws(upper):
    spots = np.array([[90.0], [110.0], [130.0]])
    hits = sup.sample_passage(sup.GBM(spots, 0.05, 0.3), 0.7, N, lower=80, upper=upper, rng=19)
    assert hits.time.shape == hits.weight.shape == (3, N)
    for k, spot in enumerate(spots[:, 0]):
        alone = sup.sample_passage(sup.GBM(spot, 0.05, 0.3), 0.7, N, lower=80, upper=upper, rng=k)
        assert_alike(sup.Passages(hits.time[k], hits.side[k], None, value=hits.value[k]), alone)


@pytest.mark.parametrize(
    ("levels", "message"),
    [
        ({"lower": lambda t: 110 - t, "upper": 105}, "below upper"),
        ({"upper": lambda t: 120 + np.sqrt(0.5 - t)}, "finite"),
        ({"upper": lambda t: 120 + abs(t - 0.3)}, "smooth"),
        ({"upper": np.array([120, 130])}, "broadcast"),
    ],
)
def test_bad_levels(levels, message):
    with pytest.raises(ValueError, match=message):
        sup.sample_passage(STOCK, 1.0, 10, **levels)


def test_a_level_may_fall_through_zero_where_the_steps_allow_it():
    assert (
        sup.sample_passage(STOCK, 2.0, 500, upper=lambda t: 130 - 100 * t, rng=1).time.max() < 1.3
    )
    hits = sup.sample_passage(STOCK, 2.0, 500, lower=lambda t: 95 - 100 * t, rng=1)
    assert 0 < hits.time[hits.side != 0].max() < 0.95
    with pytest.raises(sup.NoMethodError, match="above zero"):
        sup.sample_passage(MODELS["cev"], 2.0, 500, lower=lambda t: 95 - 100 * t)


def test_with_no_volatility():
    hits = sup.sample_passage(sup.BrownianMotion(0, 1, 0), np.inf, 2, upper=lambda t: 6 - t)
    assert [*hits.time, *hits.side, *hits.value] == pytest.approx([3, 3, 1, 1, 3, 3])


def test_passages_still_unpack_into_three():
    hits = sup.sample_passage(STOCK, 1.0, 5, upper=120, rng=1)
    time, side, weight = dataclasses.astuple(hits)
    assert sup.Passages(time, side, weight).side is side
    assert dataclasses.replace(hits, time=time).value is hits.value
