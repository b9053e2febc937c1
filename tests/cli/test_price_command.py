import re
import subprocess
import sys

import pytest

import supremum as sup
from supremum.cli import main
from supremum.files.table import Limits
from supremum.sheets import sheet

CLEAN = """\
id,family,kind,spot,strike,rate,dividend,volatility,maturity,barrier_type,barrier,monitoring
café,barrier,call,1200,1150.5,0.05,0.02,0.25,0.5,down-and-out,1100,
b,floating_lookback,put,50,,0.1,0,0.4,1,,,12
"""
FIRST = sup.Barrier("call", 1150.5, 0.5, barrier_type="down-and-out", barrier=1100)
PRICED = [
    (FIRST, sup.GBM(1200, 0.05, 0.25, 0.02)),
    (sup.FloatingLookback("put", 1, 12), sup.GBM(50, 0.1, 0.4)),
]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED_AS = {
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "a code page": CLEAN.encode("cp1252"),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1200", "1.200").replace("1150,5", "1.150,5"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "a separator line": "sep=;\n" + EUROPEAN,
    "capitals": CLEAN.upper(),
    "spaces": CLEAN.replace(",", " , "),
    "blank rows": CLEAN.replace("\n", "\r\n\r\n,,,\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "a title": "Our book; spot and rate as of today\n\n# exported\n" + CLEAN,
    "percents": CLEAN.replace("0.05,0.02,0.25", "5%,2 %,25%"),
    "a percent in the header": CLEAN.replace("rate", "Rate (%)")
    .replace("0.05", "5")
    .replace("0.1,", "10,"),
    "words": CLEAN.replace("down-and-out", "Down and Out").replace("_", " "),
    "a list of dates": CLEAN.replace(",12\n", f",{' '.join(str(k / 12) for k in range(1, 13))}\n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "short rows": CLEAN.replace("1100,", "1100"),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_as_people_save_it(command, saved, content):
    status, rows, _ = command("price", saved(content), "--reference")
    assert status == 0
    exact = [sup.reference_price(*case) for case in PRICED]
    assert [float(row["price"]) for row in rows] == pytest.approx(exact, rel=1e-10)
    assert next(iter(rows[0].values())).strip().lower() == "café"


def test_rows_come_back_whole_with_the_librarys_prices(command, saved):
    status, rows, messages = command("price", saved(CLEAN), "--seed", 3, "--samples", "1e4")
    assert (status, messages) == (0, "")
    assert [",".join(list(row.values())[:-4]) for row in rows] == CLEAN.splitlines()[1:]
    for row, case in zip(rows, PRICED, strict=True):
        found = sup.price(*case, 10**4, rng=3)
        assert float(row["price"]) == pytest.approx(found.value, rel=1e-11)
        assert float(row["std_error"]) == pytest.approx(found.std_error, rel=1e-3)
        assert (row["method"], row["error"]) == (found.method, "")


def test_the_example_file_by_simulation_and_by_reference(command, root):
    path = root / "examples" / "contracts.csv"
    (status, simulated, _), (_, exact, _) = (
        command("price", path),
        command("price", path, "--reference"),
    )
    assert (status, len(simulated)) == (0, 14)
    for ours, reference in zip(simulated, exact, strict=True):
        assert abs(float(ours["price"]) - float(reference["price"])) < 5 * float(ours["std_error"])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0.25", "-0.25", "column volatility: must not be negative"),
        ("0.25", "NaN", "column volatility: 'NaN' is not a number"),
        ("0.05", "", "column rate: is empty, but gbm needs it"),
        ("1150.5", "105%", "column strike: must be a plain number"),
        ("call", "cal", "column kind: .* did you mean 'call'"),
        ("down-and-out", "knock-out", "column barrier_type: must be one of down-and-out"),
        ("1100,", "1100,2.5", "column monitoring: runs to 2.5, past"),
        ("1100,", "1100,0.3 0.2", "column monitoring: must be sorted"),
        ("1100,", "1100,1e13", "column monitoring: must be between"),
        ("1100,", "1100,,7", "runs past the header"),
        ("barrier,call", "double_barrier,call", "column lower: is not a column"),
        ("0.05", "-1e6", "overflow|not finite"),
    ],
)
def test_a_bad_row_is_refused_and_the_rest_are_priced(command, saved, old, new, cause):
    status, (bad, good), messages = command("price", saved("\n" + CLEAN.replace(old, new, 1)))
    assert (status, bad["price"], good["error"]) == (1, "", "")
    assert re.match(f"line 3.*({cause})", bad["error"])
    assert bad["error"] in messages
    assert float(good["price"]) > 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (CLEAN.splitlines()[0], "no contracts"),
        (
            CLEAN.replace("dividend", "dividends"),
            "'dividends' is not used, but looks like",
        ),
        (CLEAN.replace("dividend", "Div Amt"), "looks like 'dividend'"),
        (CLEAN + CLEAN.replace("monitoring", "monitoring,rebate"), "line 4 is a second header"),
        (CLEAN.replace("strike", "Spot"), "two columns for spot"),
        (CLEAN.replace("maturity", "days"), "lacks maturity; its columns are 'id'"),
        (CLEAN.replace("café", '"café'), "line 2 opens a quote"),
        (CLEAN.replace("\ncafé", "\n,,,,,,,,days\ncafé"), "line 2 gives maturity the unit 'days'"),
        (b"PK\x03\x04", "workbook"),
        (bytes(range(8)) * 99, "not text"),
    ],
)
def test_a_file_that_cannot_be_used(command, saved, content, cause):
    status, rows, messages = command("price", saved(content))
    assert (status, rows) == (2, [])
    assert cause in messages


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("0.4", "20", "line 3: volatility 20 means 2000%"),
        ("50,,", "50,45,", "line 3: strike is ignored"),
        ("1200", '"1,200"', "line 2: spot has a mark that is taken to group thousands"),
        ("volatility", "volatility %", "under 1%"),
        ("id,", "Owner,", "not used: Owner"),
        ("dividend", "q", "read: q as dividend"),
        ("0.02", "n/a", "dividend 'n/a' is taken as 0"),
    ],
)
def test_what_is_doubtful_is_priced_with_a_warning(command, saved, old, new, warning):
    status, _, messages = command("price", saved(CLEAN.replace(old, new)), "--samples", 4096)
    assert status == 0
    assert warning in messages


def test_limits_and_bad_options(command, saved, monkeypatch, tmp_path):
    path = saved(CLEAN)
    for options, cause in [
        (["--samples", "1e13"], "limit"),
        (["--workers", 0], "workers"),
        (["--method", "plane"], "did you mean 'plain'"),
        (["--output", path], "overwrite the input"),
        (["--output", tmp_path / "absent" / "out.csv"], "folder that exists"),
    ]:
        status, _, messages = command("price", path, *options)
        assert (status, cause in messages) == (2, True)
    for limits, cause in (Limits(999, 1), "rows.*limit"), (Limits(99), "larger.*limit"):
        monkeypatch.setattr(sheet, "LIMITS", limits)
        assert re.search(cause, command("price", path)[2])


def test_output_is_text_to_a_spreadsheet_and_can_be_priced_again(command, saved, tmp_path):
    out = tmp_path / "out.csv"
    assert command("price", saved(CLEAN.replace("café", "=1+1")), "--output", out)[:2] == (0, [])
    status, (row, _), _ = command("price", out)
    assert (status, row["id"], row["input_price"]) == (0, "'=1+1", row["price"])


def test_a_terminal_gets_a_table(saved, capfd, monkeypatch):

    monkeypatch.setenv("COLUMNS", "120")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert main(["price", saved(CLEAN.replace("café", "[red]\x1b")), "--reference"]) == 0
    assert re.search(
        r"2 +\[red\] +down-and-out call, 0.5 years, continuous, gbm +\d+\.\d+ +reference",
        capfd.readouterr().out,
    )


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "supremum", "price", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "barrier_type" in run.stdout
    assert not re.search("numpy|numba|pandas|scipy", run.stderr)
