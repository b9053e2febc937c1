"""Passage densities from the Volterra equation, against a closed form and against collocation."""

import math

import numpy as np
import pytest
from scipy import stats

import supremum as sup
from supremum.levels import Level
from supremum.models.base import process_of
from supremum.reference.passage.distribution import PassageDistribution
from supremum.reference.passage.volterra import Volterra

TIMES = np.linspace(0.01, 1.7, 60)
LEAKY = sup.OrnsteinUhlenbeck(0.1, 1.3, 0.6, 0.9)


def levels(lower, upper):
    return Level("lower", lower), Level("upper", upper)


def test_ou_reaches_a_decaying_level_as_a_brownian_motion_reaches_a_constant_one():
    corridor = levels(-math.inf, lambda t: 0.6 + 0.7 * np.exp(-1.3 * t))
    found = Volterra(process_of(LEAKY), corridor, 1.7).pdf(TIMES, 1)
    clock, pace = 0.81 * np.expm1(2.6 * TIMES) / 2.6, 0.81 * np.exp(2.6 * TIMES)
    assert found == pytest.approx(stats.levy(scale=1.2**2).pdf(clock) * pace, abs=1e-8)


@pytest.mark.parametrize("side", [-1, 0, 1])
@pytest.mark.parametrize("upper", [1.1, lambda t: 1.1 * np.exp(-0.5 * t)])
def test_two_levels_agree_with_collocation(upper, side):
    process, corridor = process_of(LEAKY), levels(-0.8, upper)
    collocated = np.exp(PassageDistribution(process, *corridor).logpdf(TIMES, side))
    assert Volterra(process, corridor, 1.7).pdf(TIMES, side) == pytest.approx(collocated, abs=5e-7)


@pytest.mark.parametrize("upper", [0.101, lambda t: 1.1 - 2 * t, lambda t: 1 + np.abs(t - 0.7)])
def test_what_a_grid_could_miss_is_declined(upper):
    assert Volterra(process_of(LEAKY), levels(-0.8, upper), 1.7).pdf(TIMES, 1) is None
