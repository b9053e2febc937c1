"""Each limit is exact and is checked early, and the surroundings change no result."""

import os
import subprocess
import sys
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest

import supremum as sup
from supremum.files.formats import read_table
from supremum.files.table import Limits
from supremum.montecarlo import progress
from supremum.reference import black_scholes, passage_chance, stay_chance
from supremum.reference.analytic import spitzer

STOCK = sup.GBM(100, 0.05, 0.2)
HEADER, ROW = "family,kind,spot,strike,rate,volatility,maturity", "european,call,100,105,0,0.2,1"


def test_a_small_file_reserves_little(root):
    tracemalloc.start()
    read_table(root / "examples/prices.csv", {"Open"}.__contains__, Limits(2**30))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26


def test_short_rows_are_not_padded_to_a_vast_header(saved):
    is_known, rows = HEADER.split(",").__contains__, f"{ROW}\n" * 999
    table = read_table(
        saved(f"{HEADER}{',' * 9990}\n{rows}{ROW}{',' * 50}x"), is_known, Limits(2**20)
    )
    assert (len(table.header), table.column(56)) == (57, [""] * 999 + ["x"])
    with pytest.raises(ValueError, match="far shorter"):
        read_table(saved(f"{HEADER}{',a' * 9990}\n{rows}"), is_known, Limits(2**20))


def test_rows_past_the_limit_are_never_parsed(saved):
    path = saved(f"{HEADER}\n" + f"{ROW}\n" * 999 + '"never closed')
    with pytest.raises(ValueError, match="over 300 rows"):
        read_table(path, HEADER.split(",").__contains__, Limits(2**20, 300))


def test_a_cell_may_hold_many_dates(command, saved):
    dates = " ".join(str(k / 10_001) for k in range(1, 10_001))
    sheet = f"{HEADER},monitoring\n{ROW.replace('european', 'asian_geometric')},{dates}"
    assert command("price", saved(sheet), "--reference")[0] == 0


@pytest.mark.parametrize(
    ("limit", "contract"),
    [
        ("20,000", lambda: sup.NoTouch(1, upper=120, monitoring=20_001)),
        ("20,000", lambda: sup.Asian("call", 100, 1, 20_001)),
        ("300,000", lambda: sup.FloatingLookback("put", 1, 300_001)),
        ("1,000,000", lambda: sup.NoTouch(1, upper=120, monitoring=np.linspace(0, 1, 10**6 + 2))),
    ],
)
def test_one_date_too_many(limit, contract):
    with pytest.raises(ValueError, match=f"(over|is) {limit}"):
        sup.reference_price(contract(), STOCK)


def test_a_very_long_run_says_so_once(monkeypatch):
    clock = iter(range(10**6))
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    assert list(progress.progress(range(50), 50, "Short")) == list(range(50))
    with pytest.warns(sup.SlowWarning, match="Long will take about") as caught:
        assert list(progress.progress(range(5000), 5000, "Long")) == list(range(5000))
    assert len(caught) == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda: sup.price(sup.European("call", 300, 1), STOCK, rng=1),
        lambda: sup.reference_price(sup.NoTouch(1, upper=300, monitoring=9), STOCK),
        lambda: sup.expectation(lambda h, c: h > 300, STOCK, 1, 9999, rng=1),
        lambda: sup.sample_minimum(sup.CIR(1, 1, 1, 0.1), 1, 9, rng=1).extreme[0],
        lambda: sup.market.survivor_mean(STOCK, 1, 90, 900),
        lambda: (passage_chance(99, 0, 1), stay_chance(0, -99, 99), black_scholes(1, 1, 999, 1, 1)),
    ],
)
def test_the_callers_error_state_changes_nothing(call):
    with np.errstate(all="raise"):
        strict = call()
    assert strict == call()


def test_black_scholes_broadcasts():
    found = black_scholes([[90], [100]], [95, 105], 0.05, np.array([0.5, 2]), 0.2, [1, -1])
    assert found[1, 1] == pytest.approx(sup.reference_price(sup.European("put", 105, 2), STOCK))


@pytest.mark.parametrize(("strike", "barrier"), [(60, 160), (50, 200), (70, 180)])
def test_a_remote_knock_in_never_rounds_below_zero(strike, barrier):
    put = sup.Barrier("put", strike, 1, barrier_type="up-and-in", barrier=barrier, pays="asset")
    assert 0 <= sup.reference_price(put, sup.CEV(100, 0.05, 0.2, -0.5)) < 1e-5


def test_an_asset_that_can_be_negative_keeps_its_negative_price():
    put = sup.European("put", 0, 1, pays="asset")
    assert sup.reference_price(put, sup.BrownianMotion()) == pytest.approx(-((2 * np.pi) ** -0.5))


@pytest.mark.parametrize(
    "model", [sup.OrnsteinUhlenbeck(90, 1e9, 100, 20), sup.CIR(100, 1e9, 100, 2)]
)
@pytest.mark.parametrize("engine", [sup.price, sup.reference_price])
def test_vast_mean_reversion_is_refused(engine, model):
    with pytest.raises(sup.NoMethodError, match="drift is so strong"):
        engine(sup.FloatingLookback("put", 1), model)


def test_spitzers_sum_returns_to_python_as_it_goes(monkeypatch):
    option, calls, add = sup.FloatingLookback("put", 1, 1000), [], spitzer._add_terms
    whole = sup.reference_price(option, STOCK)
    monkeypatch.setattr(spitzer, "_TERMS_PER_CALL", 2**16)
    monkeypatch.setattr(spitzer, "_add_terms", lambda *x: calls.append(add(*x)))
    assert sup.reference_price(option, STOCK) == whole
    assert len(calls) == 16


def test_an_interrupt_that_numba_wraps_is_still_an_interrupt(monkeypatch):
    def kernel(*_):
        raise SystemError("returned a result with an exception set") from KeyboardInterrupt()

    monkeypatch.setattr(spitzer, "_add_terms", kernel)
    with pytest.raises(KeyboardInterrupt):
        sup.reference_price(sup.FloatingLookback("put", 1, 12), STOCK)


def test_only_a_terminal_is_told_of_compilation_and_only_once(tmp_path):
    code = "from supremum.samplers.bridges.extremum import maxima; import numpy as np\n"
    code += "for a in np.ones(1), np.ones(4)[::2]: maxima(a, a, 2 * a, a)"
    terminal = (
        "import sys; sys.stderr = type('T', (), dict(isatty=lambda _: True, flush=lambda _: 0,"
    )
    terminal += " write=sys.stdout.write))()\n"

    def said(code, folder):
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / folder)}
        run = [sys.executable, "-c", code]
        return subprocess.check_output(run, env=env, text=True, stderr=subprocess.STDOUT)

    assert said(terminal + code, "first").count("compiling kernels") == 1
    assert said(terminal + code, "first") == said(code, "second") == ""


def test_a_maximum_that_a_vast_drift_pins_to_the_spot_is_not_mispriced():
    with pytest.raises(sup.NoMethodError, match="drift is so strong"):
        sup.reference_price(
            sup.FloatingLookback("put", 1), sup.OrnsteinUhlenbeck(110, 1e4, 100, 20)
        )
