"""The text that a workbook's number format shows beside a number."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from supremum.files.numbers import Numbers
from supremum.files.workbook.number_formats import text_in

ACCOUNTING = '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (7, '0" days"_)', "7 days"),
        (7, r"[Blue]0\ \w\k\s;[Red]\(0\)", "7 wks"),
        (7, 'General" furlongs"', "7 furlongs"),
        (7, '0" (days)"* ', "7 days"),
        (7, '"T+"0', "T7"),
        (7, '0" a;b"', "7 a;b"),
        ("7", '@" days"', "7 days"),
        ("7", '0" days"', "7"),
        ("call", '@" option"', "call"),
        (0.25, '0.00"%"_)', "0.25%"),
        (0.0725, "0%", "7.25%"),
        (0.0725, "%0.0", "7.25%"),
        (-0.07, "0.0%_);(0.0%)", "-7%"),
        (0.07, "0.0_%", "0.07"),
        (-25, '0.0%;-0" bp"', "-25 bp"),
        (1, '[=1]0" year";0" months"', "1 year"),
        (6, '[=1]0" year";0" months"', "6 months"),
        (0.5, '[>=1E3]0.0,"k";[<-1]0"x";0.0"y"', "0.5y"),
        (1, '"Yes";;"No"', "Yes"),
        (0, '"Yes";;"No"', "No"),
        (0, '0;-0;"ATM"', "ATM"),
        (1.5, "[H]", "1.5D"),
        (4, ACCOUNTING, "$4"),
        (4, "#,##0.00\\ [$€-407]", "4 €"),
        (4, "[$USD] 0.00", "USD 4"),
        (4, "[$Ft-40E]0", "¤4"),
        (5e6, '0.0,,"M"', "5000000"),
        (5e6, '"$"0.0,," mn"', "$5000000"),
        (5e6, '#,##0,"k€"', "5000000€"),
        (5e6, '0.0,," Mio. EUR"', "5000000 EUR"),
        (106, '0"Y"00', "106 shown as #Y#"),
        (5.5, '0"000"', "5.5 shown as #000"),
    ],
)
def test_the_text_beside_a_number_is_kept(value, number_format, text):
    assert text_in(value, number_format) == text


@pytest.mark.parametrize("value", [1234.5, -0.125, 0])
@pytest.mark.parametrize(
    "number_format",
    [
        *(form for form in BUILTIN_FORMATS.values() if not is_date_format(form)),
        ACCOUNTING,
        '_-* #,##0.00\\ _€_-;\\-* #,##0.00\\ _€_-;_-* "-"??\\ _€_-;_-@_-',
        '_-* #,##0\\ "€"_-;\\-* #,##0\\ "€"_-;_-* "-"\\ "€"_-;_-@_-',
        '+0.0;−0.0;"–"',
        '[Color10]▲0.0;[Red]▼0.0;"nil"',
        '0.0;(0.0);"n/a"',
        "[$-409]#\\ ##0.00\\ ",
        r"[>=10000000]##\,##\,##\,##0;##,##0",
        "#'##0",
        "# ??/32",
        ";;;",
        "",
    ],
)
def test_what_is_no_unit_leaves_the_number_readable(value, number_format):
    assert Numbers(".").read(text_in(value, number_format)) == value


@given(st.text('0#,.;"\\_*[]$-<>=%@ ek(€', max_size=12), st.sampled_from([12.5, -3, 0]))
def test_no_format_turns_a_number_into_another(number_format, value):
    text, found = text_in(value, number_format), value
    with suppress(ValueError):
        found = Numbers(".").read(text)
    is_words = str(value) not in text and "%" not in number_format
    assert is_words or found in (value, value / 100)
