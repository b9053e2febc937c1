"""The sheet's columns for touches, windows, past fixings, curves and dividends."""

import re

import pytest

SHEET = """\
family,kind,spot,strike,rate,dividend,volatility,maturity,monitoring,barrier_type,barrier,upper,rebate,pays,payout,pay_at,window_start,window_end,past_count,past_average,average_as,cash_dividends
barrier,call,100,95,0.4:0.01 1:0.07,0.3:0.06 0.6:0,0.2:0.4 0.7:0.25 2:0.15,1,,down-and-out,85,,1,cash,10,,0.15,0.8,,,,0.1:2 0.5:3 0.9:2
one_touch,,1.1,,0.04,0.02,0.08,0.5,,,,1.15,,,,hit,,,,,,
asian_arithmetic,put,100,100,0.05,0.02,0.3,0.1,0.08,,,,,,,,,,11,100.2,,
asian_arithmetic,call,100,,0.05,0.02,0.3,1,12,,,,,,,,,,,,strike,
"""  # noqa: E501
EXACT = [3.8964277301, 0.4787554834, 0.1883133286, 6.9666458949]  # as in `cases.TERM_SHEETS`


@pytest.mark.parametrize(
    "content",
    [
        SHEET,
        SHEET.replace(",", ";").replace(".", ","),
        SHEET.replace("0.2:0.4 0.7:0.25 2:0.15", '"0.2: 40%, 0.7: 25 %, 2: 15%"'),
        SHEET.replace("0.1:2 0.5:3 0.9:2", '"{0.9: 2, 0.1: 2, 0.5: 3}"'),
        SHEET.replace(",,,,,,,,,,,,strike,", ",,,,0,vanilla,1,maturity,0,1,0,,Strike,0"),
    ],
)
def test_terms_as_people_write_them(command, saved, content):
    status, rows, messages = command("price", saved(content), "--reference")
    assert (status, messages) == (0, "")
    assert [float(row["price"]) for row in rows] == pytest.approx(EXACT, abs=2e-6)


def test_a_sheet_of_touches_needs_no_kind(command, saved):
    sheet = "family,spot,rate,volatility,maturity,upper\nno_touch,100,0,0,1,120\n"
    assert command("price", saved(sheet))[1][0]["price"] == "1"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0.4:0.01 1:0.07", "1:0.07 0.4:0.01", "column rate: .*must be sorted"),
        ("0.4:0.01 1:0.07", "0.4:0.01 0.07", "column rate: must be pairs"),
        ("0.1:2 0.5:3 0.9:2", "4", "column cash_dividends: must be pairs"),
        ("0.1:2 0.5:3", "0.1:2 0.5:-3", "column cash_dividends: must not be negative"),
        ("0.15,0.8", "0.15,1.8", "window runs to 1.8"),
        ("cash,10", ",10", "column payout: is paid only"),
        ("cash,10,", "cash,10,maturity", "column pay_at: must be hit"),
        ("11,100.2", ",100.2", "column past_count: must be given"),
        (",,,11,", ",0.09,,11,", "window 0.09 to 0.1 holds none"),
        (",,,,1.15,", ",,,1.05,1.15,", "column barrier: must be empty"),
        ("1.15,,", "1.15,2,", "column rebate: must be empty"),
    ],
)
def test_a_term_is_never_ignored(command, saved, old, new, cause):
    status, rows, _ = command("price", saved(SHEET.replace(old, new, 1)), "--reference")
    (error,) = [row["error"] for row in rows if row["error"]]
    assert status == 1
    assert re.search(cause, error)
