import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import supremum as sup
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.moments import Moments

GBM = sup.GBM(80, 0.03, 0.35, 0.01)
OU = sup.OrnsteinUhlenbeck(0.3, 1.5, 0.1, 0.4)
N = 70_000  # several blocks
RUNS = {
    "continuous": lambda **run: sup.sample_maximum(GBM, 2, N, **run).extreme,
    "even": lambda **run: sup.sample_minimum(GBM, 2, N, 100, **run).extreme,
    "weighted": lambda **run: sup.sample_maximum(OU, 2, N, method="skeleton", **run).weight,
    "thinned": lambda **run: sup.sample_minimum(sup.CIR(1, 1, 1, 0.5), 2, N, **run).extreme,
    "bars": lambda **run: sup.sample_ohlc(GBM, 2, N, **run).low,
    "paths": lambda **run: sup.sample_paths(OU, [0.5, 2], N, **run),
    "price": lambda **run: sup.price(sup.Asian("put", 80, 2, 12), GBM, N, **run).value,
    "tolerance": lambda **run: sup.price(sup.FloatingLookback("put", 2), OU, **run).value,
}


@pytest.mark.parametrize("name", RUNS)
def test_the_seed_alone_decides_the_numbers(name):
    first = RUNS[name](rng=0, workers=1)
    np.testing.assert_array_equal(first, RUNS[name](rng=0, workers=3))
    assert not np.array_equal(first, RUNS[name](rng=1, workers=1))


def test_a_generator_is_advanced():
    rng = np.random.default_rng(4)
    assert not np.array_equal(RUNS["continuous"](rng=rng), RUNS["continuous"](rng=rng))


def test_blocks_do_not_repeat():
    assert np.unique(RUNS["continuous"](rng=1)).size == N


def test_only_a_few_blocks_run_ahead():
    started = []
    results = Driver.of(1, 2).map(lambda _, rows: started.append(rows), 10**9, 1)
    next(results)
    results.close()
    assert len(started) <= 9


@given(st.lists(st.floats(-1e3, 1e3), min_size=4, max_size=30), st.integers(1, 3))
def test_moments_merge(numbers, cut):
    values = 1e6 + np.array(numbers)
    merged = Moments.of(values[:cut]) + Moments.of(values[cut:])
    assert merged.mean[0] == pytest.approx(values.mean())
    assert merged.covariance[0, 0] == pytest.approx(values.var(ddof=1), rel=1e-6, abs=1e-9)


def test_an_edit_to_a_helper_recompiles_the_kernels_that_call_it(root, tmp_path):
    shutil.copytree(root / "src/supremum", tmp_path / "supremum")
    env = {**os.environ, "PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    code = (
        "import numpy as np; from supremum.montecarlo.stream import *\n"
        "print(normals(new_stream(np.random.SeedSequence(1)), 1))"
    )
    before = subprocess.check_output([sys.executable, "-c", code], env=env)
    helper = tmp_path / "supremum/montecarlo/elementary.py"
    helper.write_text(helper.read_text().replace("(math.pi / 2)", "(math.pi / 2.5)"))
    assert subprocess.check_output([sys.executable, "-c", code], env=env) != before
