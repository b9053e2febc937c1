"""Workbooks and Parquet, in and out."""

import sys
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import supremum as sup
from supremum.files.formats import read_table
from supremum.files.table import Limits

HEADER = ["id", "family", "kind", "spot", "strike", "rate", "volatility", "maturity", "dividend"]
ROW = ["007", "european", "call", 100, 105, 0.05, 0.25, 1, 0.03]
EXACT = sup.reference_price(sup.European("call", 105, 1), sup.GBM(100, 0.05, 0.25, 0.03))


@pytest.fixture
def workbook(tmp_path):
    def save(change=lambda sheet: None, **sheets):
        book = openpyxl.Workbook()
        for title, rows in (sheets or {"Book": [HEADER, ROW, ROW]}).items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        change(sheet)
        book.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return save


@pytest.mark.parametrize("ending", ["xlsx", "parquet"])
def test_bars_in_and_out(command, root, tmp_path, ending):
    bars = sup.read_ohlc(root / "examples/prices.csv")
    path, out = tmp_path / f"in.{ending}", tmp_path / f"out.{ending}"
    bars.to_excel(path) if ending == "xlsx" else bars.rename_axis(None).to_parquet(path)
    pd.testing.assert_frame_equal(sup.read_ohlc(path), bars)
    assert command("ohlc", path, "--output", out)[0] == 0
    table = pd.read_excel(out) if ending == "xlsx" else pd.read_parquet(out)
    assert table.value.tolist() == pytest.approx(sup.market.summary(bars).value.tolist())


@pytest.mark.parametrize("ending", ["xlsx", "parquet"])
def test_text_stays_text_and_numbers_are_numbers(command, saved, tmp_path, ending):
    ids = ["007", "=1+1", "12", "#N/A"]
    lines = [HEADER, *([name, *ROW[1:]] for name in ids)]
    path = saved("\n".join(",".join(map(str, line)) for line in lines))
    first, second = tmp_path / f"first.{ending}", tmp_path / f"second.{ending}"
    assert command("price", path, "--reference", "--output", first)[0] == 0
    assert command("price", first, "--reference", "--output", second)[0] == 0
    if ending == "xlsx":
        header, *rows = openpyxl.load_workbook(second).active.iter_rows()
        assert {row[0].data_type for row in rows} == {"s"}
        found = {title.value: [row[k].value for row in rows] for k, title in enumerate(header)}
    else:
        found = pq.read_table(second).to_pydict()
    assert (found["id"], found["strike"]) == (ids, [105] * 4)
    assert found["price"] == found["input_price"] == pytest.approx([EXACT] * 4)


def test_a_cell_is_read_as_it_is_shown(command, workbook):
    def change(sheet):
        sheet["F1"], sheet["J1"] = "Rate (%)", "Valuation date"
        for line in 2, 3:
            sheet[f"F{line}"].number_format = "0.0%"
            sheet[f"H{line}"], sheet[f"J{line}"] = datetime(2027, 1, 15), datetime(2026, 1, 15)
        sheet.merge_cells("I2:I3")
        sheet["G3"], sheet["H3"] = 25, 12
        sheet["G3"].number_format, sheet["H3"].number_format = r"0.0\%", '0"M"'

    _, rows, _ = command("price", workbook(change), "--reference")
    assert [float(row["price"]) for row in rows] == pytest.approx([EXACT] * 2)


def test_money_and_formulas_with_no_value_are_refused(command, workbook):
    def change(sheet):
        sheet["I2"].number_format, sheet["I3"] = '"$"0.00', "=I2"

    _, (first, second), _ = command("price", workbook(change), "--reference")
    assert "money" in first["error"]
    assert "'uncalculated formula' is not a number" in second["error"]


def test_a_sheet_is_asked_for_only_if_several_fit(command, workbook):
    titled = [["Our book"], [], HEADER, ROW]
    assert command("price", workbook(Notes=[["Read me"]], Book=titled), "--reference")[0] == 0
    path = workbook(Old=[HEADER, ROW, ROW], New=titled)
    assert "'Old', 'New'; choose one (--sheet)" in command("price", path)[2]
    assert len(command("price", path, "--reference", "--sheet", "new")[1]) == 1
    assert "is not one of" in command("price", path, "--sheet", "Newer")[2]


def test_the_limit_holds_for_what_a_file_unpacks_to(workbook, tmp_path):
    long = "x" * 30_000
    with zipfile.ZipFile(padded := workbook(), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", long * 100)
    pq.write_table(pa.table({"a": [long] * 100}), repeated := tmp_path / "repeated.parquet")
    for path in padded, repeated:
        assert path.stat().st_size < 2**16
        with pytest.raises(ValueError, match="unpacks to something larger"):
            read_table(path, HEADER.__contains__, Limits(2**20))


def test_with_no_extra_the_hint_is_one_line(command, saved, workbook, monkeypatch, tmp_path):
    path = workbook()
    for name in "openpyxl", "pyarrow":
        monkeypatch.setitem(sys.modules, name, None)
    for arguments in ["price", path], ["ohlc", saved("x"), "--output", tmp_path / "o.parquet"]:
        status, _, messages = command(*arguments)
        assert (status, messages.count("\n"), "pip install '.[files]'" in messages) == (2, 1, True)


@pytest.mark.parametrize("target", ["/xl/worksheets/", "worksheets/", "../xl/worksheets/"])
@pytest.mark.parametrize("part", ["workbook.xml", "book.xml"])
def test_a_sheets_merged_cells_are_found_wherever_it_is_stored(command, workbook, target, part):
    sheets = {"Notes": [["none"]], "P&L <é>": [HEADER, ROW, ROW[:-1]]}
    path = workbook(lambda sheet: sheet.merge_cells("I2:I3"), **sheets)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            text = text.replace('Target="/xl/worksheets/', f'Target="{target}')
            archive.writestr(name.replace("workbook.xml", part), text.replace("workbook.xml", part))
    status, rows, _ = command("price", path, "--reference")
    assert status == 0
    assert [float(row["price"]) for row in rows] == pytest.approx([EXACT, EXACT])
