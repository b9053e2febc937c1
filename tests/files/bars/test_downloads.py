"""Bars as terminals and downloaders save them: deep headers, missing marks, overlaps, workbooks."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import supremum as sup
from supremum.files.bars import reading

BARS = pd.DataFrame(
    [[1.085, 1.095, 1.075, 1.09], [1.091, 1.104, 1.082, 1.1], [1.099, 1.112, 1.093, 1.105]],
    pd.date_range("2024-03-18", periods=3, name="date"),
    ["open", "high", "low", "close"],
)
ROWS = BARS.to_csv(header=False, lineterminator="\n")
TITLES, CODES = (
    ",Open Price,High Price,Low Price,Last Price\n",
    "Dates,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST\n",
)


def assert_ours(bars, right=BARS):
    assert (list(bars), list(bars.index)) == (list(right), list(right.index))
    assert bars.to_numpy().tolist() == right.to_numpy().tolist()


@pytest.mark.parametrize(
    "header",
    [
        TITLES + CODES,
        CODES + TITLES,
        "Start,2024-03-18,,,\n,ACME US Equity,,,\n" + TITLES + CODES,
        TITLES.replace("Open Price", "First") + CODES,
        TITLES + CODES.replace("PX_OPEN", "FIRST_TRADE"),
    ],
)
@pytest.mark.parametrize("columns", [{}, {"close": "PX_LAST"}, {"close": "Last Price"}])
def test_titles_and_field_codes(saved, header, columns):
    assert_ours(sup.read_ohlc(saved(header + ROWS), columns=columns))


def test_two_rows_of_titles_that_disagree_are_refused(saved):
    with pytest.raises(ValueError, match="line 2 is a second header"):
        sup.read_ohlc(saved(TITLES + "Dates,PX_LAST,PX_HIGH,PX_LOW,PX_OPEN\n" + ROWS))


@pytest.mark.parametrize("tickers", [("ACME", "BOLT"), ("7203", "6758"), ("LOW", "C")])
@pytest.mark.parametrize("by_ticker", [False, True])
@pytest.mark.parametrize("index", [False, True])
def test_a_row_of_tickers_with_no_label(saved, tickers, by_ticker, index):
    wide = pd.concat(dict(zip(tickers, [BARS, 2 * BARS], strict=True)), axis=1)
    wide = wide if by_ticker else wide.swaplevel(axis=1).sort_index(axis=1)
    path = saved(wide.reset_index().to_csv(index=index))
    assert_ours(sup.read_ohlc(path, ticker=tickers[0]))
    assert_ours(sup.read_ohlc(path, ticker=tickers[1]), 2 * BARS)
    with pytest.raises(ValueError, match=r"several tickers.*--ticker"):
        sup.read_ohlc(path)


def test_a_ticker_over_only_the_first_of_its_columns(saved):
    rows = pd.concat([2 * BARS, BARS], axis=1).to_csv(header=False)
    header = ",ACME US Equity,,,,BOLT US Equity,,,\n" + CODES.strip() + CODES[5:]
    assert_ours(sup.read_ohlc(saved(header + rows), ticker="BOLT US Equity"))


@pytest.mark.parametrize(
    "mark", ["#N/A N/A", "#N/A Field Not Applicable", "#NA", "<NA>", "-NaN", "1.#IND", "-1.#QNAN"]
)
def test_marks_of_a_missing_price(saved, mark):
    path = saved(CODES + ROWS + "2024-03-21" + f",{mark}" * 4)
    with pytest.warns(sup.DataWarning, match="missing price: line 5"):
        assert_ours(sup.read_ohlc(path))
    with pytest.warns(sup.DataWarning, match="missing price: 2024-03-21"):
        assert sup.market.volatility(pd.read_csv(path, na_filter=False)) == sup.market.volatility(
            BARS
        )


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("labelled", [False, True])
def test_overlapping_downloads(saved, command, step, labelled):
    later = BARS[1:].assign(open=[1.092, 1.099])
    parts = [BARS[::step].assign(batch="a"), later[::step].assign(batch="b")]
    path = saved(pd.concat(parts).iloc[:, : 4 + labelled].to_csv())
    with pytest.raises(ValueError, match="--duplicates first"):
        sup.read_ohlc(path)
    for keep, right in ("first", BARS), ("last", pd.concat([BARS[:1], later])):
        with pytest.warns(sup.DataWarning) as caught:
            assert_ours(sup.read_ohlc(path, duplicates=keep), right)
        assert "differ by up to 0.0917%" in str(caught[0].message)
    status, rows, _ = command("ohlc", path, "--duplicates", "last")
    assert (status, rows[0]["value"]) == (0, "3")


def test_two_instruments_are_no_overlap(saved):
    both = pd.concat([BARS.assign(isin="A1"), (2 * BARS).assign(isin="B2")])
    with pytest.raises(ValueError, match="different instruments"):
        sup.read_ohlc(saved(both.to_csv()), duplicates="first")


@pytest.mark.parametrize("hours", [0, 16])
def test_day_numbers_follow_the_workbook_s_epoch(saved, monkeypatch, hours):
    read = reading.read_table
    monkeypatch.setattr(reading, "read_table", lambda *x: replace(read(*x), epoch_shift=1462))
    numbered = BARS.set_axis((BARS.index - pd.Timestamp("1904-01-01")).days)
    numbered = numbered.assign(time=f"{hours}:00") if hours else numbered
    assert_ours(sup.read_ohlc(saved(numbered.to_csv())), BARS.shift(hours, "h"))


@pytest.mark.parametrize("ending", ["xlsx", "parquet"])
@pytest.mark.parametrize("decimal", [None, ","])
@pytest.mark.parametrize("texts", [["high"], ["close"], ["open", "low", "close"], []])
def test_decimal_commas_beside_true_numbers(tmp_path, ending, decimal, texts):
    pytest.importorskip({"xlsx": "openpyxl", "parquet": "pyarrow"}[ending])
    mixed = BARS.assign(**{name: [str(x).replace(".", ",") for x in BARS[name]] for name in texts})
    path = tmp_path / f"bars.{ending}"
    (mixed.to_excel if ending == "xlsx" else mixed.to_parquet)(path)
    assert_ours(sup.read_ohlc(path, decimal=decimal))


@pytest.mark.parametrize("spell", [lambda x: f"{x:,}", lambda x: f"{x:,}".replace(",", ".")])
def test_thousands_as_text_beside_true_numbers(tmp_path, spell):
    pytest.importorskip("openpyxl")
    right = np.rint(1000 * BARS).astype(int)
    right.assign(high=right.high.map(spell)).to_excel(path := tmp_path / "bars.xlsx")
    assert_ours(sup.read_ohlc(path, decimal="," if "." in spell(1000) else None), right)
