"""`MaxDrawdown` against known values, other methods, and simulation."""

import math

import numpy as np
import pytest

import supremum as sup
from supremum.distributions import MaxDrawdown
from supremum.models.base import process_of
from supremum.reference.drawdown.continuous import lehoczky, reflected

FUND = sup.GBM(100, 0.05, 0.2)
KOU = sup.Kou(100, 0.05, 0.16, 3.0, 0.3, 25.0, 10.0)
OU = sup.OrnsteinUhlenbeck(0.0, 2.0, 0.0, 0.5)
STEPPED = sup.GBM(100, 0.05, sup.Curve([0.3, 0.7], [0.4, 0.15]))


def test_the_driftless_moments_are_the_closed_forms():
    found, catalan = MaxDrawdown(sup.BrownianMotion(1.0, 0.0, 2.0), 4.0), 0.915965594177219
    assert found.mean() == pytest.approx(4 * math.sqrt(math.pi / 2), abs=1e-8)
    assert found.var() == pytest.approx(16 * (2 * catalan - math.pi / 2), abs=1e-7)


@pytest.mark.parametrize(
    ("model", "horizon", "monitoring", "method", "x", "exact"),
    [  # from 50-digit inversions, extrapolated Markov chains, and Kou's four-root transform
        (FUND, 1.0, None, "pdf", 0.15, 5.86944424197),
        (FUND, 1.0, None, "ppf", 0.95, 0.347363033438),
        (FUND, 1 / 52, None, "sf", 0.18, 1.44314917035e-12),
        (sup.BrownianMotion(0.0, -3.0, 0.2), 1.0, None, "sf", 3.1, 0.331812335038),
        (FUND, 1.0, 252, "cdf", 0.2, 0.579633770029),
        (KOU, 1.0, None, "sf", 0.25, 0.368045119337),
        (OU, 1.0, None, "sf", 0.6, 0.373920928714),
    ],
)
def test_known_values(model, horizon, monitoring, method, x, exact):
    found = getattr(MaxDrawdown(model, horizon, monitoring), method)(x)
    assert found == pytest.approx(exact, rel=1e-7, abs=0)


@pytest.mark.parametrize("drift", [-2.0, 0.3, 4.0])
@pytest.mark.parametrize("depth", [0.4, 1.5, 4.0])
def test_three_methods_agree_under_brownian_motion(drift, depth):
    model = sup.BrownianMotion(0.0, drift, 0.8)
    process, exact = process_of(model, 1.7), MaxDrawdown(model, 1.7).sf(depth)
    assert reflected(process, 1.7, depth / 0.8, 16) == pytest.approx(exact, abs=1e-9)
    assert lehoczky(process, 1.7, False, depth, 12) == pytest.approx(exact, abs=1e-7)


def test_the_lower_tail_is_the_first_term_of_the_eigenfunction_series():
    depths = np.array([0.02, 0.1, 0.4])
    exact = math.log(4 / math.pi) - (math.pi * 0.7 / depths) ** 2 * 2 / 8
    found = MaxDrawdown(sup.BrownianMotion(0.0, 0.0, 0.7), 2.0).logcdf(depths)
    assert found == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize("dates", [4, 252])
def test_the_atom_is_the_probability_that_every_step_rises(dates):
    rises = (1 + math.erf(0.15 * math.sqrt(2 / dates) / math.sqrt(2))) / 2
    found = MaxDrawdown(FUND, 2.0, dates)
    assert found.cdf(0) == pytest.approx(rises**dates, rel=1e-9, abs=0)
    assert (found.cdf(-0.1), found.cdf(1), found.support()) == (0, 1, (0, 1))


@pytest.mark.parametrize(
    ("model", "monitoring"),
    [
        (FUND, None),
        (FUND, [0.1, 0.5, 0.6]),
        (STEPPED, None),
        (STEPPED, 9),
        (KOU, 12),
        (sup.Merton(100, 0.05, 0.2, 2.0, -0.1, 0.1), None),
        (sup.OrnsteinUhlenbeck(0.2, 3.0, 0.6, 0.5), 6),
        (sup.CEV(100, 0.05, 0.2, -0.5), None),
    ],
)
def test_the_distribution_is_that_of_the_draws(model, monitoring):
    found, q, n = MaxDrawdown(model, 0.7, monitoring), np.linspace(0.2, 0.85, 9), 40_000
    levels = np.quantile(found.rvs(n, rng=1), q)
    assert np.all(np.abs(found.cdf(levels) - q) < 4 * np.sqrt(q * (1 - q) / n))


@pytest.mark.parametrize("monitoring", [None, 5])
def test_arrays_of_terms_give_each_element(monitoring):
    found = MaxDrawdown(sup.GBM(100, 0.05, np.array([0.2, 0.3])), [[0.5], [2.0]], monitoring)
    assert found.mean()[1, 0] == pytest.approx(MaxDrawdown(FUND, 2.0, monitoring).mean())


@pytest.mark.parametrize(
    ("model", "monitoring", "name"),
    [
        (sup.GBM(100, 0.05, 0.2, cash_dividends={0.2: 2}), None, "GBM"),
        (sup.CEV(100, 0.05, 0.2, -0.5), 4, "CEV"),
    ],
)
def test_other_models_are_refused_by_name(model, monitoring, name):
    with pytest.raises(sup.NoMethodError, match=name):
        MaxDrawdown(model, 0.7, monitoring).cdf(0.1)
