"""A level's pieces must show every feature that an engine has to follow."""

from contextlib import suppress

import numpy as np
import pytest

import supremum as sup
from checks import assert_estimate
from supremum.levels import Level


@pytest.mark.parametrize("width", [3e-3, 5e-4, 1e-4])
@pytest.mark.parametrize("centre", [0.37, 0.4123, 0.81])
def test_a_narrow_dip_has_pieces_of_its_own(width, centre):
    edges = Level("upper", lambda t: 3 - 3 * np.exp(-(((t - centre) / width) ** 2))).pieces(0, 1)
    assert np.count_nonzero(abs(edges - centre) < 4 * width) >= 3


@pytest.mark.parametrize(("width", "centre"), [(3e-3, 0.4123), (5e-4, 0.37), (1e-4, 0.4123)])
def test_a_narrow_dip_is_priced_or_refused(width, centre):
    touch = sup.OneTouch(1.0, upper=lambda t: 3 - 3 * np.exp(-(((t - centre) / width) ** 2)))
    found = sup.price(touch, sup.BrownianMotion(), 4096, rng=1)
    assert found.value > 0.5 - 5 * found.std_error  # half of the paths are above zero at the dip
    with suppress(sup.NoMethodError):
        assert_estimate(found, sup.reference_price(touch, sup.BrownianMotion()))
