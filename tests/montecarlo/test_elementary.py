import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtri

from supremum.montecarlo.elementary import exp, log, normal_quantile, sincos


@given(st.floats(1e-300, 1e300) | st.floats(0.5, 2))
def test_log(x):
    assert log(x) == pytest.approx(np.log(x), rel=1e-15, abs=0)


@given(st.floats(-708, 709) | st.floats(-1, 1))
def test_exp(x):
    assert exp(x) == pytest.approx(np.exp(x), rel=1e-15, abs=0)


def test_exp_saturates():
    assert (exp(-1e9), exp(-np.inf), exp(800.0)) == (0, 0, np.inf)


@given(st.floats(0, 1))
def test_sincos(turns):
    angle = 2 * np.pi * turns
    assert sincos(turns) == pytest.approx((np.sin(angle), np.cos(angle)), abs=1e-15)


@given(st.floats(1e-15, 1 - 1e-15) | st.floats(1, 300).map(lambda k: 10**-k))
def test_normal_quantile(p):
    assert normal_quantile(p) == pytest.approx(ndtri(p), rel=1e-14, abs=1e-16)
