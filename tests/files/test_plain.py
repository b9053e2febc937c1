"""The short cuts for plain files give what the careful readers do, or give up."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import supremum as sup
from supremum.files import dates, plain, text
from supremum.files.bars import prices
from supremum.files.table import Limits

CELLS = st.text("01.-a \t", max_size=3) | st.sampled_from(
    ["7", "1.5", "#", '"', "\r", "é", "\x1c", ""]
)


@settings(max_examples=400)
@given(
    st.lists(st.lists(CELLS, min_size=1, max_size=3), min_size=1, max_size=3),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(",\t"),
    st.booleans(),
)
def test_a_table_is_the_same_either_way(rows, newline, separator, ends):
    lines = [["open", "close"], *rows]
    data = (newline.join(map(separator.join, lines)) + newline * ends).encode()

    def read(long):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(text, "LONG", long)
            try:
                table = text.read_text(data, {"open", "close"}.__contains__, Limits(2**20), None)
            except ValueError as error:
                return str(error)
        return vars(table) | {"lines": table.lines.tolist()}

    assert read(0) == read(2**20)


@given(st.lists(st.text("0123456789.-", max_size=22), min_size=1, max_size=3))
def test_numbers_are_those_of_float(cells):
    if (found := prices.bare_decimals("\0".join(cells))) is not None:
        np.testing.assert_array_equal(found, [float(cell or "nan") for cell in cells])


def test_decimals_of_full_precision_are_rounded_correctly():
    values = np.random.default_rng(1).uniform(0.01, 900, 5000).tolist()
    assert prices.bare_decimals("\0".join(map(repr, values))).tolist() == values


@pytest.mark.parametrize(("unit", "form"), [("D", "%Y-%m-%d"), ("min", "%Y-%m-%dT%H:%M:%S")])
def test_a_long_file_of_bars_is_the_same_either_way(unit, form, tmp_path, monkeypatch):
    drawn = sup.sample_ohlc(sup.GBM(1, 0, 0.2), 1e-4, 8000, rng=1)
    opens = 100 * np.cumprod(
        np.append(1, drawn.close[:-1]) * np.random.default_rng(1).lognormal(0, 1e-3, 8000)
    )
    index = pd.date_range("1990-01-02", periods=8000, freq=unit, name="date")
    frame = pd.DataFrame({name: opens * values for name, values in vars(drawn).items()}, index)
    frame.to_csv(path := tmp_path / "bars.csv", float_format="%.7f", date_format=form)
    assert plain.columns_of(path.read_bytes(), ",", 5)
    fast = sup.read_ohlc(path)
    for module in text, prices:
        monkeypatch.setattr(module, "LONG", 2**40)
    monkeypatch.setattr(dates, "_standard", lambda _: None)
    careful = sup.read_ohlc(path)
    pd.testing.assert_frame_equal(fast, careful, check_exact=True)
    assert fast.attrs == careful.attrs
