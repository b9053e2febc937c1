"""Any bytes give a result or a clear error, with work that grows with their length.

`pytest tests/files/test_fuzz.py --hypothesis-profile long` searches much further.
"""

import io
import math
import warnings
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import supremum as sup
from supremum.files.dates import read_dates
from supremum.files.formats import typed_bytes
from supremum.files.numbers import Numbers
from supremum.files.writing import csv_text
from supremum.sheets.sheet import Sheet, read_contracts

EXAMPLES = Path(__file__).parents[2] / "examples"
CONTRACTS = (EXAMPLES / "contracts.csv").read_bytes()
BARS = b"".join((EXAMPLES / "prices.csv").read_bytes().splitlines(keepends=True)[:12])
PIECES = [
    *"0123456789,;.:-+/%$e \t\n\r\"'#[]()TZM\0\u00b2\u0663\uff0e",
    *"2026-01-15|20260115|1e308|1e-320|nan|inf|Jan|PM|6M|daily|Total|99999999999999999999".split(
        "|"
    ),
    *"open|year|month|day|time|Symbol|q|K|Fixings|valuation_date|sep=".split("|"),
]
cells = st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=8).map("".join)
noise = cells.map(str.encode) | st.binary(max_size=4)


@st.composite
def edited(draw, data):
    for _ in range(draw(st.integers(0, 4))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(noise) + data[at + draw(st.integers(0, 12)) :]
    return data


@st.composite
def recelled(draw, data):
    """The table with some cells, or whole columns, replaced."""
    rows = [line.split(",") for line in data.decode().splitlines()]
    for _ in range(draw(st.integers(1, 4))):
        column, cell = draw(st.integers(0, len(rows[0]) - 1)), draw(cells)
        for row in draw(st.sampled_from([rows[1:], *([row] for row in rows)])):
            row[column] = cell
    return csv_text(rows).encode()


@cache
def saved_as(name, data):
    """Once only, since a workbook holds the time at which it was written."""
    return typed_bytes(name, [line.split(",") for line in data.decode().splitlines()])


@st.composite
def packed(draw, data):
    """The table as a workbook or Parquet, damaged outside or inside its archive."""
    whole = saved_as(draw(st.sampled_from(["a.xlsx", "a.parquet"])), data)
    if not whole.startswith(b"PK") or draw(st.booleans()):
        return draw(edited(whole))
    with (
        zipfile.ZipFile(io.BytesIO(whole)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, draw(edited(old.read(name))) if "sheet1" in name else old.read(name))
    return out.getvalue()


def files(data):
    return st.binary(max_size=200) | edited(data) | recelled(data) | packed(data)


def is_clear(error):
    return type(error).__name__ in ("ValueError", "FileError") and len(str(error)) < 2000


def read_bars(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", sup.DataWarning)
        bars = sup.read_ohlc(path, drop_impossible=True)
    assert (bars.to_numpy() > 0).all()
    assert bars.index.is_monotonic_increasing


def read_sheet(path):
    sheet = Sheet(read_contracts(path, ()), {}, (), "2025-12-31", None)
    for index in range(len(sheet.table)):
        with suppress(ValueError, ArithmeticError):
            assert math.isfinite(sheet.row(index)[0].maturity)


@pytest.mark.parametrize(
    ("read", "sample"), [(read_bars, BARS), (read_sheet, CONTRACTS)], ids=["bars", "sheet"]
)
@given(data=st.data())
def test_any_file(tmp_path_factory, read, sample, data):
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(data.draw(files(sample)))
    try:
        read(path)
    except ValueError as error:
        if not is_clear(error):
            raise


@given(
    st.lists(cells.map(lambda cell: cell.replace("\0", "")), min_size=1, max_size=4),
    st.sampled_from(["", ".", ","]),
)
def test_any_numbers(column, mark):
    for cell, value in zip(column, Numbers(mark).read_all(column), strict=True):
        if np.isnan(value):
            with pytest.raises(ValueError, match=r"not a number|thousands|too large"):
                Numbers(mark).read(cell)
        else:
            assert Numbers(mark).read(cell) == value


@given(
    st.lists(cells.map(lambda cell: cell.replace("\0", "")), min_size=1, max_size=4),
    st.sampled_from(["dmy", "mdy", "ymd"]),
)
def test_any_dates(column, order):
    assert read_dates(column, None, order).times.size == len(column)


@pytest.mark.parametrize("piece", [" ", "9", "9,", "(", "1:", "a", "1-"])
def test_a_huge_cell_is_quoted_only_a_little(saved, piece):
    """Work that grew with the square of its length would not end."""
    cell = "-" + piece * 200_000 + "x"
    assert csv_text([[cell]]).strip('"').startswith("'-")
    for read, sample in (read_bars, BARS), (read_sheet, CONTRACTS):
        for line, column in (0, 0), (0, -1), (1, 0), (1, 4), (1, 9), (1, 10), (1, -1):
            rows = [text.split(",") for text in sample.decode().splitlines()[:4]]
            rows[line][column % len(rows[0])] = cell
            try:
                read(saved(csv_text(rows)))
            except ValueError as error:
                if not is_clear(error):
                    raise
