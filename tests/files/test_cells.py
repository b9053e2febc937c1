"""Numbers and dates, however they are typed; and output that is safe."""

import csv
import io
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from supremum.files.dates import read_dates
from supremum.files.formats import read_table
from supremum.files.numbers import Numbers
from supremum.files.table import Limits
from supremum.files.writing import csv_text, replacing

# fmt: off
NUMBERS = {
    "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u00a0234,5": 1234.5, "1'234.5": 1234.5,
    "1,00,000.5": 100000.5, "0,250": 0.25, "-0.250": -0.25, ".5": 0.5, "5%": 0.05, "2,5 %": 0.025,
    "$1,015.50": 1015.5, "-$3.5": -3.5, "$-0.5": -0.5, "12,5 €": 12.5, "EUR 3": 3, "\u22121e-3": -0.001,
    "1,5E+02": 150, "１２.５": 12.5, "1.234.567": 1234567,
}
STAMPS = [
    "2024-03-19 14:30", "2024-03-19T14:30:00Z", "2024.03.19 14:30:00.000", "19/03/2024 14:30",
    "3/19/2024 2:30 PM", "19.03.24 14:30", "Mar 19, 2024 14:30", "Tue, 19 March 2024 14:30:00 GMT",
    "19-Mar-24 14:30", "19. März 2024 14:30", "20240319 143000", "202403191430", "2024年3月19日 14:30",
    "20240319 14:30:00 US/Eastern", "Tue Mar 19 14:30:00 2024", "2024/3/19 下午 02:30",
    "20240319-14:30:00", "2024-03-19 02:30-PM", "2024-03-19@14:30",
    "1710858600", "1710858600000", "1710858600000000000", "45370.6041666667",
]
# fmt: on


@pytest.mark.parametrize(("cell", "value"), NUMBERS.items())
def test_a_number_that_can_be_read_only_one_way(cell, value):
    for mark in "", ".", ",":
        assert Numbers(mark).read(cell) == pytest.approx(value, rel=1e-15)
        assert Numbers(mark).read_all(["x", cell])[1] == Numbers(mark).read(cell)


@pytest.mark.parametrize(
    "cell", ["", "nan", "inf", "1e999", "1,2,3", "1 2", "12x", "--1", "1_0", "1.5M"]
)
def test_what_is_not_a_number(cell):
    assert np.isnan(Numbers(".").read_all([cell])).all()
    with pytest.raises(ValueError, match=r"not a number|too large"):
        Numbers(".").read(cell)


def test_the_other_cells_settle_a_doubtful_mark():
    assert Numbers.of([["1,250", "0,5"]], ";", None).read("1,250") == 1.25
    assert Numbers.of([["1,250", "0.5"]], ",", None).read("1,250") == 1250
    assert Numbers.of([["1.250"]], ",", None).read("1.250") == 1.25
    for other, separator in ("7", ";"), ("4,5%", ","):
        with pytest.raises(ValueError, match="--decimal"):
            Numbers.of([["1.250", other]], separator, None).read("1.250")


@given(st.floats(-1e12, 1e12), st.sampled_from([",.", ".,", " ,", "'."]), st.integers(0, 6))
def test_any_grouped_number(value, marks, decimals):
    cell = f"{value:,.{decimals}f}".translate(str.maketrans(",.", marks))
    assert Numbers(marks[1]).read(cell) == float(f"{value:.{decimals}f}")


@pytest.mark.parametrize("cell", STAMPS)
def test_spellings_of_one_moment(cell):
    order = "dmy" if cell.startswith("19.03") else None
    assert read_dates([cell], None, order).times[0] == np.datetime64("2024-03-19T14:30")


@given(st.datetimes(datetime(1900, 1, 1), datetime(2099, 1, 1)), st.sampled_from(["dmy", "mdy"]))
def test_any_date(moment, order):
    cell = moment.strftime("%{}/%{}/%Y %I:%M:%S.%f %p".format(*order))
    assert read_dates([cell], None, order).times[0] == np.datetime64(moment)


def test_whole_hours_with_a_half_of_the_day():
    times = read_dates(["2024-03-19 12-AM", "2024-03-19 02-PM", "3/19/2024 3 pm"], None, None).times
    assert (times - np.datetime64("2024-03-19")).astype("m8[h]").astype(int).tolist() == [0, 14, 15]


def test_unix_time_may_change_its_unit():
    times = read_dates(["1710858600", "1710858660000", "1710858720000000"], None, None).times
    assert (np.diff(times) == np.timedelta64(1, "m")).all()


def test_months_alone_and_short_years_first():
    for cell in "Mar 2024", "Mar-24", "03/2024", "2024-03":
        assert read_dates([cell], None, None).times[0] == np.datetime64("2024-03-01")
    assert read_dates(["23-Jan-31"], None, "ymd").times[0] == np.datetime64("2023-01-31")


def test_the_end_of_daylight_saving_keeps_the_order_and_daily_bars_keep_their_day():
    hours = read_dates(["2024-11-03 01:30-04:00", "2024-11-03 01:15-05:00"], None, None).times
    assert np.diff(hours) == np.timedelta64(45, "m")
    days = read_dates(["2024-03-19 00:00+09:00", "2024-03-20 00:00+09:00"], None, None).times
    assert days[0] == np.datetime64("2024-03-19")


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1"])
def test_text_is_not_a_formula(cell):
    assert list(csv.reader(io.StringIO(csv_text([[cell, "-0.5", "-5%"]]), newline=""))) == [
        [f"'{cell}", "-0.5", "-5%"]
    ]


@given(st.lists(st.text(st.sampled_from('a1,;"\n\r \té'), max_size=6), min_size=2, max_size=2))
def test_any_cells_survive_writing_and_reading(tmp_path_factory, cells):
    path, row = tmp_path_factory.getbasetemp() / "cells.csv", [f"x{cell}" for cell in cells]
    path.write_bytes(csv_text([["one", "two"], row]).encode())
    assert read_table(path, {"one", "two"}.__contains__, Limits(1000)).rows() == [tuple(row)]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    result = tmp_path / "result.csv"
    result.write_text("old")

    def interrupted():
        with replacing(result) as partial:
            partial.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(result, "old")]
