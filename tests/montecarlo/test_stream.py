import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import norm

from checks import assert_mean, assert_probability, assert_uniform
from supremum.montecarlo import stream as streams
from supremum.montecarlo.sobol import scrambled


def fresh(seed=1):
    return streams.new_stream(np.random.SeedSequence(seed))


@pytest.mark.parametrize("lane", [0, 1, 77, 127])
def test_raw_bits_are_those_of_numpys_sfc64(lane):
    stream, generator = fresh(), np.random.SFC64()
    words = [stream[name][lane] for name in ("a", "b", "c", "counter")]
    generator.state = {**generator.state, "state": {"state": np.array(words, np.uint64)}}
    assert [streams.next_bits(stream, lane) for _ in range(500)] == list(generator.random_raw(500))


def test_uniforms_are_never_zero_or_one():
    assert streams.to_uniform(np.uint64(0)) == 2.0**-53
    assert streams.to_uniform(np.uint64(2**64 - 1)) == 1 - 2.0**-53


def test_laws():
    stream = fresh()
    assert_uniform(streams.uniforms(stream, 10**6))
    assert_uniform(norm.cdf(streams.normals(stream, 10**6)))
    rows = [streams.exponential_row(stream).copy() for _ in range(2000)]
    assert_uniform(np.exp(-np.ravel(rows)))


def test_normals_far_into_the_tails():
    stream, levels, counts = fresh(2), np.array([3.0, 4.0, 4.5, 5.0, 5.5]), 0
    for _ in range(200):
        z = streams.normals(stream, 10**6)
        far = z[np.abs(z) > 3]
        counts += np.array([(side * far[:, None] > levels).sum(axis=0) for side in (1, -1)])
    expected = 2e8 * norm.sf(levels)
    assert (np.abs(counts - expected) < 4.5 * np.sqrt(expected)).all()


@pytest.mark.parametrize("lag", [1, 128, 256])
def test_lanes_and_rows_are_independent(lag):
    z = streams.normals(fresh(3), 10**6)
    assert_mean(z[lag:] * z[:-lag], 0)
    assert_probability((np.abs(z[lag:]) > 1) & (np.abs(z[:-lag]) > 1), (2 * norm.sf(1)) ** 2)


def test_scrambled_nets_are_stratified_and_uniform():
    points = scrambled(fresh(), 5, 64 * 2000, 64).reshape(5, -1, 64)
    assert (np.sort((points * 64).astype(int)) == np.arange(64)).all()
    squares = (points[0] * 8).astype(int) * 8 + (points[1] * 8).astype(int)
    assert (np.sort(squares) == np.arange(64)).all()
    assert_uniform(points[3, :, 17])


def test_a_cpu_without_vector_units_draws_the_same_numbers(tmp_path):
    code = (
        "import numpy as np; from supremum.montecarlo.stream import *\n"
        "print(*normals(new_stream(np.random.SeedSequence(1)), 300))"
    )
    plain = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", code], env=plain).split()
    np.testing.assert_allclose(np.array(printed, float), streams.normals(fresh(), 300), atol=1e-14)
