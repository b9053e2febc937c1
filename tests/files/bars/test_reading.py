"""One set of made-up bars, in every kind of layout and with every kind of fault."""

from datetime import datetime

import numpy as np
import pandas as pd
import pytest

import supremum as sup

DAYS = [datetime(2023, 5, day) for day in (11, 12, 15, 16)]
BARS = [
    (2010.5, 2031.25, 1998.0, 2025.75),
    (2028.0, 2040.5, 2011.5, 2014.25),
    (2012.75, 2019.0, 1987.5, 1991.0),
    (1993.5, 2008.25, 1990.25, 2003.5),
]


def layout(header, row, step=1):
    lines = [
        row.format(d=d, o=o, h=h, l=low, c=c, a=c / 2, unix=int(pd.Timestamp(d).timestamp()))
        for d, (o, h, low, c) in zip(DAYS, BARS, strict=True)
    ]
    return "\n".join([header, *lines[::step]]) + "\n"


PLAIN = "{d:%Y-%m-%d},{o},{h},{l},{c}"
CLEAN = layout("Date,Open,High,Low,Close", PLAIN)
SWAP = str.maketrans(",.", ".,")
LAYOUTS = {
    "clean": CLEAN,
    "an adjusted close": layout("Date,Open,High,Low,Adj Close,Close", "{d:%Y-%m-%d},{o},{h},{l},{a},{c}"),
    "three header rows": layout("Price,Close,High,Low,Open\nTicker,X,X,X,X\nDate,,,,", "{d:%Y-%m-%d},{c},{h},{l},{o}"),
    "angle brackets": layout("<TICKER>,<DTYYYYMMDD>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<OPENINT>", "X,{d:%Y%m%d},000000,{o},{h},{l},{c},0"),
    "dollars, newest first": layout("Date,Close/Last,Open,High,Low", "{d:%m/%d/%Y},${c},${o},${h},${l}", -1),
    "quoted thousands": layout('\ufeff"Date","Price","Open","High","Low","Change %"', '"{d:%b %d, %Y}","{c:,}","{o:,}","{h:,}","{l:,}","1%"', -1),
    "German": layout("Kurse\n\nDatum;Eröffnung;Hoch;Tief;Schlusskurs", "{d:%d-%m-%Y};{o:,} €;{h:,} €;{l:,} €;{c:,} €").translate(SWAP).encode("cp1252"),
    "Polish": layout("Data,Otwarcie,Najwyższy,Najniższy,Zamknięcie", PLAIN).encode("cp1250"),
    "Russian": layout("Дата,Откр.,Макс.,Мин.,Цена", PLAIN).encode("cp1251"),
    "tabs in UTF-16": layout("<DATE>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>", "{d:%Y.%m.%d}\t{o}\t{h}\t{l}\t{c}").encode("utf-16"),
    "Unix time": layout("open_time,open,high,low,close,close_time", "{unix}000,{o},{h},{l},{c},1"),
    "a time zone": layout("Datetime,Open,High,Low,Close", "{d}-04:00,{o},{h},{l},{c}"),
    "prefixes": layout('"",X.Open,X.High,X.Low,X.Close,X.Adjusted', PLAIN + ",{a}"),
    "decoys": layout("Date,Prev Close,Open Price,High Price,Low Price,Last Price,Close Price,52W High", "{d:%d-%b-%Y},1,{o},{h},{l},1,{c},1"),
    "a whole adjusted set": layout("date,open,high,low,close,adjOpen,adjHigh,adjLow,adjClose", "{d:%Y-%m-%d},1,1,1,1,{o},{h},{l},{c}"),
    "spaces": layout("date  open  high  low  close", "{d:%Y-%m-%d}  {o}  {h}  {l}  {c}"),
    "a ticker that is a price": layout("Date,LOW.Open,LOW.High,LOW.Low,LOW.Close", PLAIN),
    "an exchange's own": layout("Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,52W H ,VALUE ", "{d:%d-%b-%Y},EQ,{o},{h},{l},1,1,{c},1,1"),
    "R's row names": layout('"Open" "High" "Low" "Close"', '"{d:%Y-%m-%d}" {o} {h} {l} {c}'),
    "a day counter": layout("Day,Exchange Date,Open,High,Low,Close", "{d.day}," + PLAIN),
    "a repeated header": CLEAN + CLEAN.splitlines()[0],
    "a footer": CLEAN + "Source: nobody\n",
}  # fmt: skip


def assert_ours(bars):
    assert list(bars) == ["open", "high", "low", "close"]
    assert (list(bars.index), bars.to_numpy().tolist()) == (DAYS, [list(bar) for bar in BARS])


@pytest.mark.filterwarnings("ignore:the file is not UTF-8")
@pytest.mark.parametrize("content", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_bars(saved, content):
    assert_ours(sup.read_ohlc(saved(content)))


OTHER = "".join(f"Y,{day:%Y-%m-%d},1,2,1,2\n" for day in DAYS)
WIDE = "Price,Open,Open,High,High,Low,Low,Close,Close\nTicker,Y,X,Y,X,Y,X,Y,X"


@pytest.mark.parametrize(
    ("content", "cause", "options"),
    [
        (layout("Symbol,Date,Open,High,Low,Close", "X," + PLAIN) + OTHER, "'X', 'Y'.*--ticker", {"ticker": "x"}),
        (layout(WIDE, "{d:%Y-%m-%d},1,{o},2,{h},1,{l},2,{c}"), "'Y', 'X'.*--ticker", {"ticker": "X"}),
        (layout("Date,First,High,Low,Fin", PLAIN), "open, close; .*'First'.*--columns", {"columns": {"open": "first", "close": 5}}),
        (layout("Date,Open,High,Low,Close,Close", PLAIN + ",1"), "two columns", {"columns": {"close": 5}}),
    ],
)  # fmt: skip
def test_a_doubt_names_the_option_that_settles_it(saved, content, cause, options):
    with pytest.raises(ValueError, match=cause):
        sup.read_ohlc(saved(content))
    assert_ours(sup.read_ohlc(saved(content), **options))


def test_a_file_with_no_header(saved):
    with pytest.warns(sup.DataWarning, match="no header, so columns 3 to 6"):
        assert_ours(sup.read_ohlc(saved(layout("", "{d:%Y.%m.%d},00:00,{o},{h},{l},{c},77"))))
    places = {"close": 2, "high": 3, "low": 4, "open": 5}
    assert_ours(sup.read_ohlc(saved(layout("", "{unix},{c},{h},{l},{o}")), columns=places))


def test_day_and_month_are_asked_for_only_if_the_order_depends_on_it(saved):
    def dated(*days):
        return saved("date,o,h,l,c\n" + "".join(f"{day},2,3,1,2.5\n" for day in days))

    bars = sup.read_ohlc(dated("03/04/2023", "04/04/2023"))
    assert bars.index[0] == datetime(2023, 4, 3)
    assert "day/month/year" in bars.attrs["notes"][-1]
    with pytest.raises(ValueError, match="--date-order"):
        sup.read_ohlc(dated("12/04/2023", "02/05/2023"))
    assert sup.read_ohlc(dated("12/04/2023", "02/05/2023"), date_order="mdy").index[0].month == 2


def test_the_decimal_mark_that_keeps_prices_together(saved):
    bars = sup.read_ohlc(
        saved("date;o;h;l;c\n2023-05-11;999;1.004;998;1.001\n2023-05-12;998;999;990;991")
    )
    assert bars.high.tolist() == [1004, 999]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "empty"),
        ("\n".join(CLEAN.splitlines()[:2]), {}, "only one"),
        (CLEAN + "2023-05-12,2028,2041,2011.5,2014.25", {}, "other prices: line 6, 2023-05-12 and line 3"),
        (CLEAN.replace("Close", "Adj Close"), {}, "no column for close.*cannot be mixed"),
        (LAYOUTS["an adjusted close"], {"columns": {"close": "Adj Close"}}, "mixes adjusted"),
        (CLEAN.replace("Close", "Close (split adjusted)"), {}, "cannot be mixed"),
        (CLEAN + "Date,Close,High,Low,Open\n2023-05-17,2,3,1,1.5", {}, "line 6 is a second header"),
        (CLEAN.replace("2023-05-", "day "), {}, "'Date', such as 'day 16', cannot be read"),
        (CLEAN, {"ticker": "Z"}, "'Z' is not in the file"),
        (CLEAN, {"columns": {"clos": "Close"}}, "did you mean 'close'"),
    ],
)  # fmt: skip
def test_refusals(saved, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        sup.read_ohlc(saved(content), **options)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2023-05-17,2000,2010,1990,2011", ", 2023-05-17: the close is above the high"),
        ("2023-05-17,1989,2010,1990,2000", ", 2023-05-17: the open is below the low"),
        ("2023-05-17,2000,2010,0,2000", ", 2023-05-17: a price is not positive"),
        ("2023-05-17,2000,#REF!,1990,2000", ", 2023-05-17: the high '#REF!' is not a number"),
        ("2023-05-17,2,000,2,010,1,990,2,000", ", 2023-05-17: it runs past the header"),
        ("2023-02-30,2000,2010,1990,2000", ": its date '2023-02-30' cannot be read"),
    ],
)
def test_a_bad_bar_is_named_and_can_be_dropped(saved, row, cause):
    with pytest.raises(ValueError, match=f"line 6{cause}.*--drop-impossible"):
        sup.read_ohlc(saved(CLEAN + row))
    with pytest.warns(sup.DataWarning, match=f"line 6{cause}"):
        assert_ours(sup.read_ohlc(saved(CLEAN + row), drop_impossible=True))


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("2023-05-13,null,null,null,null", "missing price"),
        ("2023-05-13,0.23 Dividend", "missing price"),
        (CLEAN.splitlines()[2], "identical repeat"),
    ],
)
def test_a_row_that_adds_nothing_is_left_out(saved, row, warning):
    with pytest.warns(sup.DataWarning, match=f"{warning}: line 6"):
        assert_ours(bars := sup.read_ohlc(saved(CLEAN + row)))
    assert bars.attrs["left_out"] == 1


def test_warnings_of_what_spoils_the_estimators():
    bars = pd.DataFrame(BARS, DAYS, ["Open", "High", "Low", "Close"])
    spoilt = {
        r"split.*2023-05-15 \(about 3 for 2\)": bars.div([1, 1, 1.5, 1.5], axis=0),
        "order breaks: 2023-05-12": bars.iloc[[0, 2, 1, 3]],
        "missing before 2032-05-16": bars.set_axis([*DAYS[:3], datetime(2032, 5, 16)]),
        "100% of opens": bars.assign(Open=bars.Close.shift(fill_value=2000), High=2050, Low=1980),
        "intraday.*about 1,008": bars.set_axis(pd.date_range("2023", periods=4, freq="h")),
        "7 days apart.*about 52": bars.set_axis(pd.date_range("2023", periods=4, freq="W")),
    }
    for warning, frame in spoilt.items():
        with pytest.warns(sup.DataWarning, match=warning):
            sup.market.volatility(frame)


@pytest.mark.filterwarnings("ignore:the bars are intraday")
def test_a_frame_is_held_to_the_same_checks(saved):
    frame, right = pd.read_csv(saved(CLEAN)), sup.market.volatility(saved(CLEAN))
    wide = frame.set_index("Date").set_axis([(name, "LOW") for name in frame.columns[1:]], axis=1)
    dated = frame.drop(columns="Date").set_axis(pd.DatetimeIndex(DAYS, tz="Asia/Tokyo"))[::-1]
    for same in [
        frame[::-1],
        frame.drop(columns="Date"),
        frame[::-1].rename(columns={"Date": "Unnamed: 0"}),
        frame.assign(Date="2023-05-11", Time=["09:00", "10:00", "11:00", "12:00"])[::-1],
        dated.assign(day="Monday", time="16:00"),
        dated.set_axis(dated.index.strftime("%Y%m%d").astype(int)),
        wide,
    ]:
        assert sup.market.volatility(same) == right
    with pytest.raises(ValueError, match="2023-05-12: the open is above the high"):
        sup.market.volatility(frame.replace(2028.0, 2050.0))
    with pytest.raises(ValueError, match="infinite"):
        sup.market.volatility(frame.replace(2040.5, np.inf))


def test_the_command(command, saved, tmp_path):
    status, rows, messages = command(
        "ohlc", saved(CLEAN), "--plot", tmp_path / "plot.png", "--periods-per-year", 250
    )
    values = {row["quantity"]: float(row["value"]) for row in rows}
    assert (status, messages, values["bars"]) == (0, "", 4)
    ranges = [np.log(high / low) ** 2 for _, high, low, _ in BARS]
    assert values["parkinson"] == pytest.approx(np.sqrt(250 * np.mean(ranges) / (4 * np.log(2))))
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")

    status, rows, messages = command("ohlc", saved(CLEAN.replace("2040.5", "2000")))
    assert (status, rows, "line 3, 2023-05-12" in messages) == (2, [], True)


@pytest.mark.parametrize("prices", ["5,5,5,5", "5,6,5,6", "5,6,4,5"])
def test_the_command_never_prints_nan(command, saved, tmp_path, prices):
    path = saved(f"date,open,high,low,close\n2023-05-11,{prices}\n2023-05-12,{prices}")
    status, rows, _ = command("ohlc", path, "--plot", tmp_path / "plot.pdf")
    assert status == 0
    assert all(np.isfinite(float(row["value"])) if row["value"] else row["note"] for row in rows)
