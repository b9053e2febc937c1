"""The distributions that come from the solvers: their tails, atoms, densities and moments."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from supremum._quadrature import gauss
from supremum.distributions import Maximum, Minimum, PassageTime
from supremum.distributions.interpolation import LogInterpolant


def accurate_or_refused(function, exact, points):
    """Return how many points were answered, each of them accurately."""
    answered = 0
    for x in points:
        try:
            assert function(x) == pytest.approx(exact(x), rel=1e-4, abs=0), x
            answered += 1
        except sup.NoMethodError:
            pass
    return answered


@pytest.mark.parametrize(("kind", "drift"), [(Maximum, 5.0), (Minimum, 0.4)])
def test_a_diffusion_that_is_brownian_in_disguise(kind, drift):
    solved = kind(sup.Diffusion(1.0, lambda s: drift + 0 * s, lambda s: 0.8 + 0 * s), 1.5)
    exact = kind(sup.BrownianMotion(1.0, drift, 0.8), 1.5)
    q = np.array([1e-60, 1e-20, 1e-12, 1e-9, 1e-6, 1e-3, 0.1, 0.5])
    points = [x for x in (*exact.ppf(q), *exact.isf(q)) if abs(x - 1) > 1e-10]
    for name in "cdf", "sf", "pdf":
        assert accurate_or_refused(getattr(solved, name), getattr(exact, name), points) >= 8, name
    for name in "ppf", "isf":
        assert accurate_or_refused(getattr(solved, name), getattr(exact, name), q) >= 4, name
    bulk = exact.ppf(np.linspace(0.001, 0.999, 50))
    assert solved.cdf(bulk) == pytest.approx(exact.cdf(bulk), abs=1e-7)
    assert (solved.mean(), solved.std()) == pytest.approx((exact.mean(), exact.std()), rel=1e-6)


def test_a_passage_that_is_brownian_in_disguise():
    solved = PassageTime(sup.Diffusion(1.0, lambda s: 0.4 + 0 * s, lambda s: 0.8 + 0 * s), 0.3, 2)
    exact = PassageTime(sup.BrownianMotion(1.0, 0.4, 0.8), 0.3, 2)
    t, sides = np.array([-1, 0, 0.01, 0.3, 2, 30, np.inf]), [[-1], [1]]
    for name in "cdf", "pdf":
        found = getattr(solved, name)(t, sides)
        assert found == pytest.approx(getattr(exact, name)(t, sides), abs=1e-7)
    q = np.array([1e-60, 1e-12, 1e-6, 0.1, 0.5])
    for name in "logcdf", "logsf", "logpdf":
        points = {"logcdf": exact.ppf(q), "logsf": exact.isf(q)}.get(name, [1e-3, 0.01, 2, 90])
        assert accurate_or_refused(getattr(solved, name), getattr(exact, name), points) >= 3, name
    for name in "ppf", "isf":
        assert accurate_or_refused(getattr(solved, name), getattr(exact, name), q) >= 3, name
    assert (solved.mean(), solved.std()) == pytest.approx((exact.mean(), exact.std()), rel=1e-6)


def test_a_level_that_steps_inward_makes_an_atom():
    passage = PassageTime(sup.BrownianMotion(0, 0.3, 0.9), upper=sup.Curve([0.5, 1], [1.5, 0.8]))
    before, after = passage.cdf([0.5 - 1e-6, 0.5])
    assert after - before > 0.05
    assert passage.ppf([before + 0.01, after - 0.01]) == pytest.approx(0.5, rel=1e-6)


def test_one_date_is_a_censored_normal():
    high = Maximum(sup.OrnsteinUhlenbeck(1.0, 2.0, 1.4, 0.5), 0.7, monitoring=1)
    close = stats.norm(1.4 - 0.4 * math.exp(-1.4), 0.25 * math.sqrt(-math.expm1(-2.8)))
    x = close.isf([0.8, 0.5, 1e-3, 1e-7, 1e-10])
    assert high.sf(x) == pytest.approx(close.sf(x), rel=1e-5, abs=0)
    assert high.pdf(x) == pytest.approx(close.pdf(x), rel=1e-4, abs=0)
    accurate_or_refused(high.sf, close.sf, close.isf(np.geomspace(1e-40, 1e-11, 30)))
    assert high.cdf([1 - 1e-12, 1]) == pytest.approx([0, atom := close.cdf(1)])
    assert high.ppf(atom - 1e-6) == 1 < high.ppf(atom + 1e-6)
    assert high.cdf(1e6) == 1
    with pytest.raises(sup.NoMethodError, match="tail"):
        high.logsf(1e6)


@pytest.mark.parametrize(
    "low",
    [
        Minimum(sup.CEV(100, 0.03, 0.6, -1.0), 2.0, monitoring=6),
        Minimum(sup.CIR(0.04, 1.5, 0.04, 0.6), 1.0),
        Minimum(sup.GBM(100, 0.03, 0.5, cash_dividends={0.5: 60}), 0.8, monitoring=4),
    ],
)
def test_atoms_and_the_density_make_up_the_whole(low):
    spot, at_zero = low.model.spot, low.cdf(0)
    assert low.cdf(-1e-9) == low.ppf(at_zero - 1e-6) == 0 < low.ppf(at_zero + 1e-3)
    assert (low.cdf(spot), low.sf(spot), low.ppf(1)) == (1, 0, spot)
    x, weights = gauss(spot * np.geomspace(0.01, 1, 12))
    gained = low.cdf(spot * (1 - 1e-12)) - low.cdf(spot / 100)
    assert weights @ low.pdf(x) == pytest.approx(gained, abs=1e-6)
    draws = low.rvs(20_000, rng=1)
    for values, mean in (draws == 0, at_zero), ((draws - low.mean()) ** 2, low.var()):
        assert abs(values.mean() - mean) < 4.5 * values.std() / draws.size**0.5


def test_the_tails_of_one_date_under_jumps():
    model, jumps = sup.Merton(100, 0.05, 0.2, 1.5, -0.1, 0.15), np.arange(80)
    drift = 0.05 - 0.02 - 1.5 * math.expm1(-0.1 + 0.15**2 / 2)
    logs = stats.norm(0.7 * drift - 0.1 * jumps, np.sqrt(0.7 * 0.2**2 + 0.15**2 * jumps))
    weights, moves = stats.poisson(0.7 * 1.5).pmf(jumps), np.linspace(0.1, 5, 30)
    for tail, exact, levels in (
        (Maximum(model, 0.7, 1).sf, logs.sf, 100 * np.exp(moves / 2)),
        (Minimum(model, 0.7, 1).cdf, logs.cdf, 100 * np.exp(-moves)),
    ):
        mixture = lambda x, exact=exact: weights @ exact(math.log(x / 100))  # noqa: E731
        assert accurate_or_refused(tail, mixture, levels) >= 10


def test_an_infinite_variance_is_refused():
    with pytest.raises(sup.NoMethodError):
        Maximum(sup.Kou(100, 0.05, 0.2, 1.0, 0.4, 1.8, 5.0), 1.0, monitoring=2).var()


def test_noisy_probabilities_are_not_confirmed():
    rng = np.random.default_rng(1)
    noisy = LogInterpolant(lambda d: np.exp(-d) + 1e-5 * rng.random(d.size), 2.0, 1e-11, True)
    with pytest.raises(sup.NoMethodError):
        noisy(np.array([1.0]))
