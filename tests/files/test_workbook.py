"""What a workbook says besides its values, and what a workbook that is written keeps."""

import re
import zipfile
from datetime import datetime, time, timedelta

import openpyxl
import pandas as pd
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula

import supremum as sup
from supremum.files.formats import read_table
from supremum.files.table import Limits

TERMS = {"family": "european", "kind": "call", "spot": 100, "strike": 105, "rate": 0.05}
TERMS |= {"volatility": 0.25, "maturity": 0.75, "dividend": 0.03}


def exact(maturity=0.75, rate=0.05, dividend=0.03):
    value = sup.reference_price(
        sup.European("call", 105, maturity), sup.GBM(100, rate, 0.25, dividend)
    )
    return pytest.approx(value)


@pytest.fixture
def workbook(tmp_path):
    """Return a function that saves two like rows. A term may be a value with its format."""

    def save(change=lambda sheet: None, edits=(), **terms):
        book, path, terms = openpyxl.Workbook(), tmp_path / "in.xlsx", TERMS | terms
        book.active.append(list(terms))
        for line in 2, 3:
            for k, term in enumerate(terms.values(), 1):
                value, *form = term if isinstance(term, tuple) else [term]
                cell = book.active.cell(line, k, value)
                cell.number_format = form[0] if form else cell.number_format
        change(book.active)
        book.save(path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                for pattern, replacement in edits:
                    text = re.sub(pattern, replacement, text)
                archive.writestr(name, text)
        return path

    return save


def result(value):
    return "</f><v( ?/>|></v>)", f"</f><v>{value}</v>"


@pytest.mark.parametrize(
    ("terms", "meant"),
    [
        ({"maturity": (7, '0" days"_)')}, {"maturity": 7 / 365}),
        ({"maturity": (7, '0" mths"')}, {"maturity": 7 / 12}),
        ({"maturity": (7, '[Blue]0" wks";0')}, {"maturity": 49 / 365}),
        ({"maturity": (1.5, "[h]:mm")}, {"maturity": 1.5 / 365}),
        ({"rate": (0.25, '0.00"%"_)')}, {"rate": 0.0025}),
        ({"rate": (-25, '0" bp";(0" bp")')}, {"rate": -0.0025}),
        ({"spot": (100, '0.0000,,"M"'), "dividend": (0, '0%;(0%);"-"')}, {"dividend": 0}),
    ],
)
def test_a_unit_in_a_format_is_honoured(command, workbook, terms, meant):
    _, rows, _ = command("price", workbook(**terms), "--reference")
    assert float(rows[0]["price"]) == exact(**meant)


@pytest.mark.parametrize(
    "terms",
    [
        {"maturity": (7, '0" moons"')},
        {"dividend": (0.01, '0%" a month"')},
        {"dividend": (4, "[$Ft-40E]0")},
        {"strike": (1.05, '0.00"x"')},
        {"maturity": True},
        {"dividend": False},
        *({"dividend": error} for error in ["#N/A", "#NULL!", "#DIV/0!"]),
        {"maturity": "=EOMONTH(B12,10)+30", "valuation_date": "2026-01-01"},
    ],
)
def test_a_cell_that_cannot_be_understood_is_refused(command, workbook, terms):
    status, rows, _ = command("price", workbook(**terms), "--reference")
    assert (status, rows[0]["price"]) == (1, "")
    assert next(iter(terms)) in rows[0]["error"]


def test_price_bars_are_read_whatever_their_unit(root, tmp_path):
    bars = sup.read_ohlc(root / "examples/prices.csv")[:30]
    bars.to_excel(path := tmp_path / "bars.xlsx", engine="openpyxl")
    book = openpyxl.load_workbook(path)
    for row in book.active.iter_rows(min_row=2, min_col=2):
        for cell, form in zip(row, ['0.0" pts"', "[$Ft-40E]0", '0"p"', '0,"k"'], strict=True):
            cell.number_format = form
    book.save(path)
    pd.testing.assert_frame_equal(sup.read_ohlc(path), bars)


@pytest.mark.parametrize("form", ["General", "0%", "yyyy-mm-dd", "[h]:mm"])
@pytest.mark.parametrize("request_", ['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'])
def test_a_zero_that_awaits_calculation_is_refused(command, workbook, form, request_):
    edits = [result(0), ('fullCalcOnLoad="1"', request_)]
    status, rows, said = command("price", workbook(edits=edits, dividend=("=0.01*3", form)))
    assert (status, "uncalculated formula" in rows[0]["error"]) == (1, True)
    assert "recalculate" in said


@pytest.mark.parametrize(("value", "edits"), [(0.03, []), (0, [('fullCalcOnLoad="1"', "")])])
def test_a_calculated_formula_is_read(command, workbook, value, edits):
    path = workbook(edits=[result(value), *edits], dividend="=Z1")
    _, rows, said = command("price", path, "--reference")
    assert (float(rows[0]["price"]), said) == (exact(dividend=value), "")


@pytest.mark.parametrize("below", [0, None])
def test_every_cell_of_an_uncalculated_array_formula_is_refused(command, workbook, below):
    def change(sheet):
        sheet["H2"], sheet["H3"] = ArrayFormula("H2:H3", "=E2:E3/2"), below

    _, rows, _ = command("price", workbook(change), "--reference")
    assert ["uncalculated formula" in row["error"] for row in rows] == [True, True]


def test_what_the_owner_does_not_see_draws_a_warning(command, workbook):
    def change(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["H"].hidden = True
        style = DifferentialStyle(numFmt=NumberFormat(200, '0" days"'))
        sheet.conditional_formatting.add("G2:G3", Rule("expression", dxf=style, formula=["TRUE"]))

    status, rows, said = command("price", workbook(change), "--reference")
    assert (status, len(rows)) == (0, 2)
    assert re.search("hidden rows.*line 3\n.*hidden columns.*'dividend'\n.*conditional.*days", said)


def test_strict_open_xml_is_named(command, workbook):
    edit = "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"
    status, _, said = command("price", workbook(edits=[edit]))
    assert (status, "Strict Open XML" in said) == (2, True)


def test_day_numbers_count_from_the_workbooks_epoch(command, workbook):
    def change(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904

    path = workbook(change, maturity=46387, valuation_date=datetime(2026, 1, 1))  # 2031-01-01
    assert float(command("price", path, "--reference")[1][0]["price"]) == exact(1826 / 365)


@pytest.mark.parametrize(("form", "years"), [('0" hrs"_)', 6 / 8760), ('0" furlongs"', None)])
def test_any_unit_of_a_format_is_honoured_or_refused(command, workbook, form, years):
    status, rows, _ = command("price", workbook(maturity=(6, form)), "--reference")
    assert float(rows[0]["price"]) == exact(years) if years else status == 1


@pytest.mark.parametrize("shift", [0, 1462])
def test_a_workbook_keeps_its_values_formats_and_epoch(command, workbook, tmp_path, shift):
    def change(sheet):
        if shift:
            sheet.parent.epoch = CALENDAR_MAC_1904

    cells = {
        "maturity": (9, '0" mths"'),
        "rate": (0.05, "0.0%"),
        "notional": (250_000, '"$"#,##0'),
        "size": (5_000_000, '0.0,,"M"'),
        "id": (1234567890123456, "0"),
        "booked": (datetime(2026, 1, 2, 9, 30), "d mmm yy"),
        "note 1": (timedelta(hours=30), "[h]:mm"),
        "note 2": (time(9, 30), "h:mm"),
        "note 3": True,
        "note 4": ("007", "@"),
        "note 5": 0.125,
    }
    path = workbook(change, [("0\\.125", repr(0.1 + 0.2))], **cells)
    out = tmp_path / "out.xlsx"
    assert command("price", path, "--reference", "--output", out)[0] == 0
    given, written = (
        [(cell.value, cell.data_type, cell.number_format) for cell in book.active[2]]
        for book in map(openpyxl.load_workbook, (path, out))
    )
    assert written[: len(given)] == given
    for table in (
        read_table(p, TERMS.__contains__, Limits(2**20), typed=True) for p in (path, out)
    ):
        assert table.epoch_shift == shift
        assert table.typed[2][: len(given)] == [value for value, _, _ in given]


def test_a_term_keeps_its_unit_in_parquet(command, workbook, tmp_path):
    path = workbook(maturity=(9, '0" mths"'), notional=(250_000, '"$"#,##0'))
    command("price", path, "--reference", "--output", out := tmp_path / "out.parquet")
    assert pd.read_parquet(out).notional.tolist() == [250_000] * 2
    assert float(command("price", out, "--reference")[1][0]["price"]) == exact()
