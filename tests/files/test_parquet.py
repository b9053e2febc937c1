"""What a Parquet file's metadata and types say."""

import subprocess
import sys
from datetime import date
from decimal import Decimal

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import supremum as sup
from supremum.files import parquet

TERMS = {"family": "fixed_lookback", "kind": "call", "spot": 100, "strike": 105, "rate": 0.05}
TERMS |= {"volatility": 0.25, "maturity": 0.75}


def exact(monitoring=None, maturity=0.75, **more):
    option = sup.FixedLookback("call", 105, maturity, monitoring=monitoring)
    return pytest.approx(sup.reference_price(option, sup.GBM(100, 0.05, 0.25, **more)), rel=1e-10)


def table_of(**columns):
    return pa.table({name: [value] for name, value in TERMS.items()} | columns)


@pytest.fixture
def priced(command, tmp_path):
    """Return a function that saves a table, and gives each row's price or error, and messages."""

    def run(table, *flags, folder="."):
        (tmp_path / folder).mkdir(exist_ok=True)
        table = pa.Table.from_pandas(table) if isinstance(table, pd.DataFrame) else table
        pq.write_table(table, path := tmp_path / folder / "in.parquet")
        _, rows, said = command("price", path, "--reference", *flags)
        return [row["error"] or float(row["price"]) for row in rows], said

    return run


def test_a_named_range_index_is_a_column(priced, monkeypatch):
    monkeypatch.setattr(parquet, "_BATCH", 2)
    frame = pd.DataFrame(TERMS, pd.RangeIndex(4, 13, 4, name="monitoring"))
    assert priced(frame)[0] == [exact(4), exact(8), exact(12)]
    assert priced(frame.assign(monitoring=frame.index))[0] == [exact(4), exact(8), exact(12)]
    assert "has 3 values for 2 rows" in priced(pa.Table.from_pandas(frame).slice(1))[1]


def test_a_period_is_a_maturity_only_if_it_is_a_day(priced):
    frame = pd.DataFrame([TERMS]).assign(valuation_date=date(2026, 1, 1))
    found = [priced(frame.assign(maturity=pd.Period("2026-03-15", span)))[0][0] for span in "DWMQY"]
    assert found[0] == exact(maturity=73 / 365)
    assert all("maturity" in cause for cause in found[1:])


@pytest.mark.parametrize("span", ["D", "W", "Q"])
def test_bars_are_dated_by_the_start_of_their_period(root, tmp_path, span):
    bars = sup.read_ohlc(root / "examples/prices.csv")[:20]
    bars.index = pd.period_range("2025-01-02", periods=20, freq=span, name="date")
    bars.to_parquet(path := tmp_path / "bars.parquet")
    assert sup.read_ohlc(path).index.tolist() == bars.index.start_time.tolist()


def test_periods_are_read_before_pandas_registers_their_type(tmp_path):
    frame = pd.DataFrame({"day": pd.PeriodIndex(["2025-01-02", None], freq="D"), "k": 1})
    frame.to_parquet(path := tmp_path / "a.parquet")
    code = (
        "import sys; from supremum.files.formats import Limits, read_table;"
        "print(read_table(sys.argv[1], bool, Limits(2**20)).column(0))"
    )
    found = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)
    assert found.stdout.strip() == "['2025-01-02', '']"


def test_a_term_of_an_unknown_type_is_refused(priced):
    frame = pd.DataFrame([TERMS]).assign(monitoring=pd.arrays.IntervalArray.from_breaks([1, 2]))
    assert "has the type 'pandas.interval'" in priced(frame)[1]


@pytest.mark.parametrize(
    "column",
    [
        pa.array([[[0.3, 2.1]]]),
        pa.array([[[0.3, 2.1]]], pa.list_(pa.list_(pa.float32(), 2))),
        pa.array([[(0.3, 2.1)]], pa.map_(pa.float32(), pa.float32())),
        pa.array([[{"amount": 2.1, "time": 0.3}]]),
        pa.array([{"0.3": 2.1}], pa.struct({"0.3": pa.float32(), "0.6": pa.float32()})),
    ],
)
def test_pairs_and_short_floats_are_read_as_typed(priced, column):
    table = table_of(cash_dividends=column, monitoring=[4], maturity=pa.array([0.7], pa.float32()))
    assert priced(table)[0] == [exact(4, 0.7, cash_dividends={0.3: 2.1})]


def test_a_term_in_a_folders_name_draws_a_warning(priced):
    assert "warning: monitoring is only in" in priced(table_of(), folder="monitoring=12")[1]


def test_decimals_are_written_exactly(priced, tmp_path):
    long, short = Decimal("12345678901234567890"), Decimal("250000.10")
    for ending in "csv", "xlsx", "parquet":
        priced(table_of(id=[long], notional=[short]), "--output", tmp_path / f"out.{ending}")
    assert f",{long},250000.1," in (tmp_path / "out.csv").read_text()
    row = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert (row[7].value, row[8].value) == (str(long), 250000.1)
    assert pq.read_table(tmp_path / "out.parquet")["id"].to_pylist() == [long]
