"""Bars that are not quite one clean series: bad prints, several instruments, no opens, clocks."""

import numpy as np
import pandas as pd
import pytest

import supremum as sup
from supremum.market import volatility


def made_up(index, spot=100, seed=1):
    moves = sup.sample_ohlc(sup.GBM(1, 0, 0.2), 1 / 252, len(index), rng=seed)
    opens = spot * np.cumprod(np.append(1, moves.close[:-1] * 1.001))
    prices = {name: opens * getattr(moves, name) for name in ("open", "high", "low", "close")}
    return pd.DataFrame(prices, index.rename("date")).round(4)


BARS = made_up(pd.bdate_range("2024-02-05", periods=40))
BOND = made_up(BARS.index, 27, seed=2)
RIGHT = volatility(BARS, "parkinson")


@pytest.mark.parametrize("slipped", [{"low": 0.1}, {"high": 10}, dict.fromkeys(BARS, 100)])
def test_a_bad_print_is_named_with_its_share(slipped):
    bars = BARS.copy()
    bars.loc["2024-02-21", list(slipped)] *= list(slipped.values())
    with pytest.warns(sup.DataWarning, match="bad print.*2024-02-21") as caught:
        spoilt = volatility(bars, "parkinson")
    share = 1 - 39 * volatility(BARS.drop(pd.Timestamp("2024-02-21")), "parkinson").value ** 2 / (
        40 * spoilt.value**2
    )
    (warning,) = caught
    assert f"parkinson {share:.1%}" in str(warning.message)


@pytest.mark.parametrize(
    ("title", "names", "frames"),
    [
        ("ts_code", ["600001.SH", "600002.SH"], [BARS, BOND]),
        ("Series", ["EQ", "N4"], [BARS.assign(Symbol="ACME"), BOND.assign(Symbol="ACME")]),
        ("Gattung", ["share", "bond"], [BARS, BOND]),
        ("ISIN", ["A1", "B2"], [BARS, BOND.shift(56, freq="D")]),
    ],
)
def test_instruments_are_told_apart(saved, title, names, frames):
    both = pd.concat([frame.assign(**{title: n}) for frame, n in zip(frames, names, strict=True)])
    path = saved(both.sort_index(kind="stable").to_csv())
    for source in path, both:
        with pytest.raises(
            ValueError, match=f"'{title}' tells them apart, with '{names[0]}', '{names[1]}'"
        ):
            volatility(source)
    assert volatility(sup.read_ohlc(path, ticker=names[0]), "parkinson") == RIGHT


def test_one_day_of_many_firms(saved):
    firms = BARS.mul(np.exp(np.random.default_rng(1).normal(0, 2, 40)), axis=0)
    named = firms.assign(Wert=[f"Firm {k}" for k in range(40)])
    for frame, cause in (
        (named, "'Wert' tells them apart, with 'Firm 0'"),
        (firms, "not one series"),
    ):
        with pytest.raises(ValueError, match=cause):
            sup.read_ohlc(saved(frame.to_csv(index=False)))


def test_a_name_that_only_changes_is_one_series(saved):
    path = saved(BARS.assign(Company=["Old"] * 20 + ["New"] * 20).to_csv())
    assert volatility(path, "parkinson") == RIGHT


@pytest.mark.parametrize(
    "frame", [BARS.drop(columns="open"), BARS.assign(open=np.nan), BARS.assign(open=0)]
)
def test_with_no_opens(command, saved, tmp_path, frame):
    status, rows, messages = command("ohlc", saved(frame.to_csv()), "--plot", tmp_path / "a.png")
    values = {row["quantity"]: row["value"] or row["note"] for row in rows}
    assert (status, values["yang_zhang"], "--columns open=" in messages) == (0, "needs opens", True)
    for name in "parkinson", "close_to_close":
        assert float(values[name]) == pytest.approx(volatility(BARS, name).value)
        assert volatility(frame, name).value == pytest.approx(volatility(BARS, name).value)
    for function in volatility, sup.market.rolling_volatility, sup.market.pivot_tests:
        with pytest.raises(ValueError, match="needs opens"):
            function(frame)


def test_an_empty_column_is_named(saved):
    with pytest.raises(ValueError, match="the high is empty"):
        sup.read_ohlc(saved(BARS.assign(high=np.nan).to_csv()))


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("zone", "start", "frequency"),
    [("Europe/Berlin", "2024-10-26 20:00", "h"), ("America/New_York", "2024-11-03 04:00", "5min")],
)
def test_the_clocks_go_back(saved, zone, start, frequency, step):
    times = pd.date_range(start, periods=40, freq=frequency, tz="UTC").tz_convert(zone)
    local = BARS.set_axis(times.tz_localize(None).rename("date"))
    assert not local.index.is_unique
    bars = sup.read_ohlc(saved(local[::step].to_csv()))
    assert bars.to_numpy().tolist() == BARS.to_numpy().tolist()
    assert bars.index.to_series().diff().nunique() == 1
    assert "clocks went back" in bars.attrs["notes"][-1]
    with pytest.raises(ValueError, match="repeat a date"):
        sup.read_ohlc(saved(local.shift(3, freq="D").to_csv()))


def test_a_date_in_three_columns(saved):
    parts = BARS.assign(Year=BARS.index.year, Month=BARS.index.month_name(), Day=BARS.index.day)
    for frame in parts, parts.assign(Month=BARS.index.month):
        bars = sup.read_ohlc(saved(frame[::-1].to_csv(index=False)))
        assert bars.index.tolist() == BARS.index.tolist()


@pytest.mark.parametrize(
    ("label", "how", "dated"),
    [("Total", "sum", True), ("Average:", "mean", True), ("", "sum", True), ("", "sum", False)],
)
def test_a_row_of_totals(saved, label, how, dated):
    last = ",".join([label] * dated + [str(value) for value in BARS.agg(how)])
    with pytest.warns(sup.DataWarning) as caught:
        bars = sup.read_ohlc(saved(BARS.to_csv(index=dated) + last))
    assert "totals: line 42" in str(caught[0].message)
    assert bars.to_numpy().tolist() == BARS.to_numpy().tolist()


@pytest.mark.filterwarnings("ignore:the file has no header")
def test_a_wrong_guess_at_the_order_leads_to_the_flag(saved):
    path = saved(BARS[["low", "high", "open", "close"]].to_csv(header=False))
    with pytest.raises(ValueError, match="--columns open=4,high=3,low=2,close=5"):
        sup.read_ohlc(path, drop_impossible=True)


def test_identifiers_at_like_prices(saved):
    other = made_up(BARS.index, 112, seed=3)
    turns = pd.concat([BARS[::2].assign(ISIN="A1"), other[1::2].assign(ISIN="B2")]).sort_index()
    with pytest.raises(ValueError, match="'ISIN' tells them apart"):
        sup.read_ohlc(saved(turns.to_csv()))
    with pytest.warns(sup.DataWarning, match="'RIC' holds 'A', 'B', but"):
        sup.read_ohlc(saved(BARS.assign(RIC=["A"] * 20 + ["B"] * 20).to_csv()))


def test_a_long_run_of_bad_prints():
    bars = BARS.copy()
    bars.iloc[10:24, 2] /= 10
    with pytest.warns(sup.DataWarning, match="bad print.*and 9 more"):
        volatility(bars)


@pytest.mark.parametrize("swap", [False, True])
def test_a_workbook_with_a_merged_row_of_tickers(tmp_path, swap):
    wide = pd.concat({"AAA": BARS, "BBB": BOND}, axis=1, names=["Ticker", "Price"])
    wide = wide.swaplevel(axis=1).sort_index(axis=1) if swap else wide
    wide.to_excel(path := tmp_path / "wide.xlsx")
    with pytest.raises(ValueError, match="several tickers"):
        sup.read_ohlc(path)
    assert sup.read_ohlc(path, ticker="BBB").to_numpy() == pytest.approx(BOND.to_numpy())
