"""A level's pieces must show every feature that an engine has to follow."""

import numpy as np
import pytest

from supremum.levels import Level


@pytest.mark.parametrize("width", [3e-3, 5e-4, 1e-4])
@pytest.mark.parametrize("centre", [0.37, 0.4123, 0.81])
def test_a_narrow_dip_has_pieces_of_its_own(width, centre):
    edges = Level("upper", lambda t: 3 - 3 * np.exp(-(((t - centre) / width) ** 2))).pieces(0, 1)
    assert np.count_nonzero(abs(edges - centre) < 4 * width) >= 3
