"""Passage times by collocation, against closed forms."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import erfcx, gammaincc, ndtr

import supremum as sup
from supremum.levels import Level
from supremum.models.base import process_of
from supremum.reference.passage.distribution import PassageDistribution

TIMES = np.geomspace(0.003, 6, 40)


def passage(model, lower=-math.inf, upper=math.inf):
    return PassageDistribution(process_of(model), Level("lower", lower), Level("upper", upper))


@pytest.mark.parametrize("slope", [0.0, 0.3])
def test_a_straight_level_gives_the_inverse_gaussian(slope):
    found = passage(
        sup.BrownianMotion(0.2, 0.9, 1.3), upper=(lambda t: 1.5 + slope * t) if slope else 1.5
    )
    exact = stats.invgauss(1.3 / (0.9 - slope), scale=1.0)  # the distance is one volatility
    assert found.cdf(TIMES, 1) == pytest.approx(exact.cdf(TIMES), abs=1e-7)
    assert found.pdf(TIMES, 0) == pytest.approx(exact.pdf(TIMES), abs=1e-6)
    assert found.logpdf(TIMES, 1) == pytest.approx(exact.logpdf(TIMES), rel=1e-4)
    if not slope:
        assert [found.moment(1), found.moment(2)] == pytest.approx(
            [exact.moment(1), exact.moment(2)]
        )


def test_ou_reaches_its_own_level_as_a_brownian_motion_does_on_another_clock():
    found, t = passage(sup.OrnsteinUhlenbeck(0.1, 2.0, 0.8, 0.5), upper=0.8), np.append(TIMES, 90)
    clock, exact = 0.25 * np.expm1(4 * t) / 4, stats.levy(scale=0.7**2)
    assert found.logpdf(t, 1) == pytest.approx(exact.logpdf(clock) + np.log(0.25) + 4 * t, rel=1e-5)
    assert found.sf(t) == pytest.approx(exact.sf(clock), rel=1e-6, abs=0)


def test_a_rare_passage_has_siegerts_mean_and_is_nearly_exponential():
    found = passage(sup.OrnsteinUhlenbeck(0.0, 1.5, 0.0, 0.3), upper=1.1)
    mean = math.sqrt(math.pi) / 1.5 * quad(lambda x: erfcx(-x), 0, 1.1 * math.sqrt(1.5) / 0.3)[0]
    assert found.moment(1) == pytest.approx(mean, rel=1e-8)
    assert found.cdf(np.array([mean]), 0) == pytest.approx(1 - 1 / math.e, abs=1e-6)


@pytest.mark.parametrize("volatility", [0.36, 0.6])
def test_cir_reaches_zero_by_the_incomplete_gamma_function(volatility):
    found = passage(sup.CIR(0.03, 1.5, 0.04, volatility), lower=0.0)
    z = 2 * 1.5 * 0.03 / (volatility**2 * np.expm1(1.5 * TIMES))
    assert found.cdf(TIMES, -1) == pytest.approx(gammaincc(1 - 0.12 / volatility**2, z), abs=1e-7)


def test_zero_is_never_reached_under_fellers_condition():
    found = passage(sup.CIR(0.03, 1.5, 0.04, 0.2), lower=0.0)
    assert (found.probability(0), found.moment(1)) == (0, math.inf)
    assert found.sf(TIMES) == pytest.approx(1, abs=1e-9)


def test_daniels_boundary():
    def level(t):
        return 0.5 - t * np.log(0.25 + np.sqrt(0.0625 + 0.5 * np.exp(-1 / (t + 1e-300))))

    b, root = level(TIMES), np.sqrt(TIMES)
    exact = ndtr(-b / root) + (ndtr((b - 1) / root) + ndtr((b - 2) / root)) / 2
    assert passage(sup.BrownianMotion(), upper=level).cdf(TIMES, 1) == pytest.approx(
        exact, abs=1e-7
    )


def test_an_inward_step_is_an_atom():
    found = passage(sup.BrownianMotion(0.0, 0.3, 0.9), upper=sup.Curve([0.6, 1.0], [1.5, 0.8]))
    free = stats.norm(0.18, 0.9 * math.sqrt(0.6))
    atom = quad(lambda y: free.pdf(y) * -math.expm1(-3 * (1.5 - y) / free.var()), 0.8, 1.5)[0]
    before, at = found.cdf(np.array([0.6 - 1e-12, 0.6]), 1)
    assert found.atoms == (0.6,)
    assert at - before == pytest.approx(atom, abs=1e-7)


def test_no_path_outlasts_bounds_that_meet():
    found = passage(sup.BrownianMotion(0.0, 0.7, 1.2), lambda t: t / 2 - 1, lambda t: 1 - t / 2)
    assert found.probability(0) == 1
    assert found.sf(np.array([2.0, 5.0])).tolist() == [0, 0]
    assert found.logpdf(np.array([2.5]), 1) == -math.inf


def test_a_path_that_may_never_leave():
    away = passage(sup.BrownianMotion(0.0, -0.5, 1.2), upper=1.0)
    assert away.probability(1) == pytest.approx(math.exp(-1 / 1.44))
    assert away.cdf(np.array([1e6]), 1) == pytest.approx(math.exp(-1 / 1.44))
    assert passage(sup.BrownianMotion(0.0, 0.0, 1.2), upper=1.0).moment(1) == math.inf
    with pytest.raises(sup.NoMethodError, match="cannot confirm"):
        passage(sup.BrownianMotion(0.0, 0.0, 1.2), upper=lambda t: 1 + t).probability(1)


def test_kous_ruin_follows_kou_and_wang():
    model = sup.Kou(100.0, 0.12, 0.16, 1.0, 0.4, 10.0, 8.0)
    psi = process_of(model).cumulant
    first, second = (brentq(lambda z: psi(-z), *ends) for ends in [(0.01, 7.999), (8.001, 99)])
    exact = (8 - first) * second * 0.7**first + (second - 8) * first * 0.7**second
    found = passage(model, lower=70.0)
    assert found.probability(-1) == pytest.approx(exact / (8 * (second - first)), abs=1e-8)
    assert found.cdf(np.array([2000.0]), -1) == pytest.approx(found.probability(-1), abs=1e-7)


def test_square_root_bounds_have_a_known_mean():
    def bound(t):
        return 0.5 * np.sqrt(1 + t)

    found = passage(sup.BrownianMotion(0.0, 0.0, 1.1), lambda t: -bound(t), bound)
    assert found.moment(1) == pytest.approx(0.25 / (1.21 - 0.25), rel=1e-7)  # by optional stopping


@pytest.mark.parametrize("side", [-1, 1])
def test_a_late_log_density_between_lines_that_meet(side):
    """A bridge between two lines is a bridge in a strip, whose first sine term is then exact."""
    drift, t, start, slope = 0.4, np.array([3.7, 3.9, 3.999]), 1.2 - side * 0.2, 0.3
    model = sup.BrownianMotion(0.2 * 1.5, drift * 1.5, 1.5)
    found = passage(model, lambda t: 1.5 * (slope * t - 1.2), lambda t: 1.5 * (1.2 - slope * t))
    u, end = t * 2.4 / (2.4 - 2 * slope * t), start - (slope + side * drift) * t
    strip = np.log(np.pi * np.sin(np.pi * start / 2.4) / 2.4**2) - np.pi**2 * u / (2 * 2.4**2)
    exact = strip + 1.5 * np.log(u / t) + start**2 / (2 * u) - end**2 / (2 * t)
    assert found.logpdf(t, side) == pytest.approx(exact, abs=1e-4)


@pytest.mark.parametrize(
    "model", [sup.OrnsteinUhlenbeck(1.1, 0.8, 1.3, 0.9), sup.GBM(1.1, 0.3, 0.8)]
)
def test_the_late_expansion_agrees_with_the_mesh(model):
    found = passage(model, lambda t: 1 - 0.6 * np.exp(-0.7 * t), lambda t: 1 + np.exp(-0.7 * t))
    t = np.array([2.65, 2.85, 6.0])
    logs, errors = list(found._expansions())[1](t, 1)
    assert logs[:2] == pytest.approx(found._solved_logpdf(t[:2], 1), abs=errors[:2].min())
    assert found.logpdf(t, 1)[2] == logs[2] < -1000


def test_a_refused_log_density_names_its_time():
    found = passage(sup.BrownianMotion(0.0, 900.0, sup.Curve([0.5, 9], [1.2, 0.9])), upper=1000.0)
    with pytest.raises(sup.NoMethodError, match=r"at the time 1\.1:"):
        found.logpdf(np.array([0.01, 1.1]), 1)
