"""The compiled closed forms against the integrals, which share no code with them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import erfcx, ndtr

import supremum as sup
from random_terms import pick, with_terms
from supremum.contracts.base import restated, restated_lognormal
from supremum.reference import price
from supremum.reference.analytic.images import Images, by_images, mills
from supremum.reference.analytic.lognormal import closed_form

FAMILIES = "european barrier double touch floating fixed asian".split()


def continuous_case(family, rng):
    """Half have the dividend at or very near the rate, and the volatility goes down to 1e-4."""
    rate, volatility = rng.uniform(-0.02, 0.1), 10 ** rng.uniform(-4, 0.2)
    carry = pick(
        rng, 0.0, 10 ** rng.uniform(-9, -3), rng.normal(0, 0.03), rng.normal() * volatility
    )
    model = sup.GBM(100, rate, volatility, rate - carry)
    while True:
        contract = with_terms(family, model, rng)
        if family == "asian" and not isinstance(contract.monitoring, tuple):
            return replace(contract, average="geometric"), model
        if family == "european" or (contract.monitoring is None and not contract.opens_later):
            return contract if family == "european" else replace(contract, window=None), model


@pytest.mark.parametrize("family", FAMILIES)
def test_a_formula_agrees_with_the_integral_and_seldom_declines(family, monkeypatch):
    rng, declined, cases = np.random.default_rng([FAMILIES.index(family), 21]), 0, 150
    monkeypatch.setattr(price, "closed_form_under", lambda *_: math.nan)
    for _ in range(cases):
        contract, model = continuous_case(family, rng)
        found = closed_form(*restated_lognormal(contract, model))
        if math.isnan(found):
            declined += 1
            continue
        # Rounding the strike alone moves a price by 1e-14, and the integrals stop at 24 deviations.
        expected = price.value_of(*restated(contract, model))
        assert found == pytest.approx(expected, rel=2e-9, abs=2e-13), (contract, model)
    assert declined < 0.2 * cases


def test_a_rare_knock_in_keeps_its_digits():
    """With no drift of the log price, a reflected digital is a normal tail."""
    model = sup.GBM(100, 0.02, 0.2)
    terms = {"barrier_type": "down-and-in", "barrier": 40, "pays": "cash"}
    z = math.log(100 * 90 / 40**2) / (0.2 * math.sqrt(0.5))
    expected = math.exp(-0.01) * math.erfc(z / math.sqrt(2)) / 2
    assert expected < 1e-30
    found = sup.reference_price(sup.Barrier("call", 90, 0.5, **terms), model)
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_short_series_has_the_images_that_it_should():
    """With no drift, one pair is the start and its two shifts, less four mirror images."""
    series = Images(1.0, 0.0, 0.3, 0.0, -0.4, 0.5, -0.4, 0.5, pairs=1)
    centres = np.array([0.1, -1.7, 1.9, -2.7, -0.9, 0.9, 2.7])
    masses = ndtr((0.5 - centres) / 0.9) - ndtr((-0.4 - centres) / 0.9)
    assert by_images(series, 0.1, 0.81)[0] == pytest.approx(masses[:3].sum() - masses[3:].sum())


def test_mills_ratio_is_exact_to_rounding():
    z = np.append(0, np.geomspace(1e-3, 1e6, 300))
    assert [mills(x) for x in z] == pytest.approx(erfcx(z / math.sqrt(2)) / 2, rel=2e-14, abs=0)


def test_what_a_formula_declines_is_priced_by_the_general_method():
    """There is no volatility, no time, a narrow corridor, and an imaginary speed of passage."""
    models = sup.GBM(100, [0.05, 0.05, 0.05, -0.03], [0, 0.2, 0.9, 0.2], [0, 0, 0, -0.05])
    option = sup.DoubleBarrier("call", 95, [1, 0, 1, 1], lower=90, upper=112, rebate=[0, 0, 0, 2])
    with np.errstate(invalid="ignore"):
        assert np.isnan(closed_form(*restated_lognormal(option, models), (4,))).all()
    found = sup.reference_price(option, models)
    assert found[:2] == pytest.approx([100 - 95 * math.exp(-0.05), 5])
    assert 0 < found[2] < 1e-30
    assert 1.9 < found[3] < 2.2


def test_a_model_that_discounts_in_its_own_way_is_honoured():
    class Risky(sup.GBM):
        def discount(self, t):
            return np.exp(-(self.rate + 0.1) * t)

    option = sup.Barrier("put", [95, 105], 0.7, barrier_type="up-and-out", barrier=120)
    plain, risky = (sup.reference_price(option, kind(100, 0.03, 0.3)) for kind in (sup.GBM, Risky))
    assert risky == pytest.approx(plain * math.exp(-0.07), rel=1e-10)
