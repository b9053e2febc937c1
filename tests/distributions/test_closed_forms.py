"""The distributions under Brownian motion and GBM, and the methods that all distributions share."""

import math
from decimal import Decimal, localcontext
from itertools import pairwise

import numpy as np
import pytest
from scipy import stats
from scipy.special import logsumexp

import supremum as sup
from supremum._quadrature import gauss
from supremum.distributions import Maximum, Minimum, PassageTime, Range

STOCK = sup.GBM(100, 0.07, 0.3, dividend=0.01)
DRIFTS = [-30.0, -2.0, 0.0, 1e-9, 0.6, 8.0]


def every_kind(model, horizon=1.7):
    return [
        Maximum(model, horizon),
        Minimum(model, horizon),
        Maximum(model, horizon, terminal=model.spot + 0.4),
        Minimum(model, horizon, terminal=model.spot + 0.4),
        Range(model, horizon),
        PassageTime(model, model.spot - 0.5, model.spot + 1.1),
        PassageTime(model, upper=model.spot + 1.1),
    ]


def images_in_many_digits(t, near, far, drift):
    with localcontext(prec=200):
        t, near, far, drift = map(Decimal, (t, near, far, drift))
        images = [near + 2 * k * (near + far) for k in range(-60, 61)]
        total = sum(x * (-x * x / (2 * t)).exp() for x in images) / t / t.sqrt()
        return float(total.ln() + drift * near - drift * drift * t / 2) - math.log(2 * math.pi) / 2


@pytest.mark.parametrize("near", [1e-12, 0.3, 0.75, 0.76, 1.5 - 1e-12])
def test_the_exit_density_is_exact_in_both_tails(near):
    times = np.array([1e-5, 0.02, 0.78, 0.79, 3.0, 40.0])
    found = PassageTime(sup.BrownianMotion(0, -0.8, 1), -near, 1.5 - near).logpdf(times, side=-1)
    exact = [images_in_many_digits(t, near, 1.5 - near, 0.8) for t in times]
    assert found == pytest.approx(exact, rel=1e-13, abs=1e-13)


def test_one_level_is_inverse_gaussian():
    passage, times = PassageTime(sup.BrownianMotion(1, -0.6, 0.8), -1), np.geomspace(0.01, 2e3, 30)
    exact = stats.invgauss(2 / 0.6 / 6.25, scale=6.25)
    for name in "logpdf", "logcdf", "logsf":
        assert getattr(passage, name)(times) == pytest.approx(getattr(exact, name)(times), rel=1e-9)
    assert (passage.mean(), passage.std()) == pytest.approx((exact.mean(), exact.std()))


@pytest.mark.parametrize("drift", DRIFTS)
def test_probabilities_are_integrals_of_the_density_far_into_each_tail(drift):
    for distribution in every_kind(sup.BrownianMotion(0.0, drift, 0.7)):
        q = np.array([1e-200, 1e-30, 1e-8, 1e-4, 0.02, 0.3])
        for quantile, log_tail in (
            (distribution.ppf, distribution.logcdf),
            (distribution.isf, distribution.logsf),
        ):
            x = quantile(q)
            is_fit = (np.abs(x) < 1e6) & (np.abs(x - 0.4) > 1e-6) & (np.abs(x) > 1e-6)
            x = x[is_fit]
            assert log_tail(x) == pytest.approx(np.log(q[is_fit]), abs=1e-8), distribution
            for a, b in pairwise(x):
                nodes, weights = gauss(np.sort(np.geomspace(a, b, 200)))
                area = logsumexp(distribution.logpdf(nodes), b=weights)
                gained = log_tail(b) + math.log(-math.expm1(log_tail(a) - log_tail(b)))
                assert area == pytest.approx(gained, abs=1e-8), (distribution, a, b)


@pytest.mark.parametrize("drift", DRIFTS)
def test_moments_are_those_of_the_density(drift):
    for distribution in every_kind(sup.BrownianMotion(0.0, drift, 0.7))[:-1]:
        q = np.geomspace(1e-15, 0.5, 60)
        x, weights = gauss(np.union1d(distribution.ppf(q), distribution.isf(q)))
        weights *= distribution.pdf(x)
        assert distribution.mean() == pytest.approx(weights @ x, rel=1e-9), distribution
        assert distribution.var() == pytest.approx(
            weights @ (x - distribution.mean()) ** 2, rel=1e-8
        ), distribution


def test_the_range_has_known_moments():
    model = sup.BrownianMotion(2.0, -1.4, 0.8)
    spread = Maximum(model, 2.5).mean() - Minimum(model, 2.5).mean()
    assert Range(model, 2.5).mean() == pytest.approx(spread, rel=1e-11)
    parkinson = Range(sup.BrownianMotion(0, 0, 1.5), 2)
    assert parkinson.var() + parkinson.mean() ** 2 == pytest.approx(18 * math.log(2), rel=1e-10)


def test_a_mean_is_an_undiscounted_lookback():
    price = sup.reference_price(sup.FixedLookback("put", 100, 1.7), STOCK)
    assert 100 - Minimum(STOCK, 1.7).mean() == pytest.approx(price * math.exp(0.07 * 1.7))


def test_a_defective_passage():
    ruin = PassageTime(STOCK, lower=80)
    mass = 0.8 ** (2 * 0.06 / 0.09 - 1)
    assert [ruin.probability(), ruin.cdf(1e9), 1 - ruin.sf(np.inf)] == pytest.approx([mass] * 3)
    assert ruin.probability([-1, 1]) == pytest.approx([mass, 0])
    assert ruin.ppf(mass - 1e-6) < ruin.ppf(mass + 1e-6) == ruin.mean() == ruin.std() == math.inf
    never = PassageTime(STOCK, lower=0)
    assert (never.cdf(5), never.sf(5), never.pdf(5), never.mean()) == (0, 1, 0, math.inf)


@pytest.mark.parametrize("volatility", [[0.2, 0.5], [0.0, 0.5]], ids=["compiled", "by a loop"])
@pytest.mark.parametrize(
    "make", [Maximum, Minimum, Range, lambda model, x: PassageTime(model, 0.8, 1 + x)]
)
def test_arrays_agree_with_their_elements(make, volatility):
    terms, x = np.array([[0.5], [1.0], [2.0]]), np.array([0.3, 0.9, 1.4])[:, None, None]
    many = make(sup.GBM(1, 0.05, volatility), terms)
    for i, j in np.ndindex(3, 2):
        one = make(sup.GBM(1, 0.05, volatility[j]), terms[i, 0])
        for name, at in ("cdf", x), ("sf", x), ("logpdf", x), ("ppf", x / 2):
            assert getattr(many, name)(at)[:, i, j] == pytest.approx(getattr(one, name)(at.ravel()))
        assert (many.mean()[i, j], many.std()[i, j]) == pytest.approx((one.mean(), one.std()))
    draws = many.rvs((4000, 3, 2), rng=1)
    assert (abs(draws.mean(axis=0) - many.mean()) < 4.5 * many.std() / 4000**0.5 + 1e-9).all()


def test_arguments_outside_the_support():
    for distribution in every_kind(STOCK):
        low, high = distribution.support()
        assert distribution.cdf([-np.inf, -1, low]).tolist() == [0, 0, 0]
        assert distribution.sf([-1, high, np.inf]) == pytest.approx([1, 0, 0])
        assert distribution.pdf([-np.inf, -1, 0, np.inf]).tolist() == [0, 0, 0, 0]
        assert distribution.ppf([0, 1]).tolist() == distribution.isf([1, 0]).tolist() == [low, high]
        assert np.isnan(
            [
                f(np.nan)
                for f in (distribution.cdf, distribution.sf, distribution.pdf, distribution.ppf)
            ]
        ).all()
        assert np.isfinite(
            [f([1e-300, 1e300]) for f in (distribution.cdf, distribution.sf, distribution.pdf)]
        ).all()
        assert (
            distribution.cdf([]).shape
            == distribution.ppf([]).shape
            == distribution.rvs(0).shape
            == (0,)
        )
        assert type(distribution.cdf(1)) is type(distribution.rvs(random_state=1)) is float


@pytest.mark.parametrize(
    ("distribution", "point"),
    [
        (Maximum(STOCK, 0), 100),
        (Minimum(sup.BrownianMotion(1, -2, 0), 1.5), -2),
        (Range(STOCK, 0), 1),
        (PassageTime(STOCK, 100, 120), 0),
        (PassageTime(STOCK, upper=lambda t: 90 + t), 0),
        (PassageTime(sup.BrownianMotion(1, -2, 0), lower=-4), 2.5),
    ],
)
def test_a_certain_value(distribution, point):
    assert distribution.cdf([point - 1e-9, point + 1e-9]).tolist() == [0, 1]
    assert [
        distribution.mean(),
        distribution.median(),
        distribution.rvs(rng=1),
        distribution.std(),
    ] == pytest.approx([point] * 3 + [0])


@pytest.mark.parametrize(
    ("cause", "call"),
    [
        ("horizon", lambda: Maximum(STOCK, [1, -1])),
        ("monitoring", lambda: Maximum(STOCK, 1, [0.5, 2])),
        ("terminal", lambda: Minimum(STOCK, 1, terminal=0)),
        ("terminal", lambda: Minimum(STOCK, 1, 12, terminal=90)),
        ("terminal", lambda: Minimum(sup.CIR(1, 1, 1, 1), 1, terminal=1).mean()),
        ("Range", lambda: Range(sup.CIR(1, 1, 1, 1), 1).mean()),
        ("lower, upper or both", lambda: PassageTime(STOCK)),
        ("below upper", lambda: PassageTime(STOCK, 90, lambda t: 80 + t)),
        ("finite", lambda: PassageTime(STOCK, np.nan)),
        ("negative", lambda: PassageTime(STOCK, -1)),
        ("side", lambda: PassageTime(STOCK, 90).pdf([1, 2], side=[0, 1])),
        ("between 0 and 1", lambda: Maximum(STOCK, 1).ppf(95)),
        ("broadcast", lambda: Maximum(STOCK, [1, 2]).cdf([1, 2, 3])),
        ("size", lambda: Maximum(STOCK, [1, 2]).rvs(3)),
    ],
)
def test_the_error_names_the_cause(cause, call):
    with pytest.raises(ValueError, match=cause):
        call()
