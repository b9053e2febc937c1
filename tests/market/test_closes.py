"""A series of closes gives all that needs no high or low, and nothing else passes for one."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import supremum as sup
from supremum import market

RETURNS = np.random.default_rng(3).normal(0, 0.017, 59)
CLOSES = pd.Series(
    47 * np.exp(np.cumsum([0, *RETURNS])), pd.bdate_range("2024-02-05", periods=60, name="Date")
)
RIGHT = RETURNS.std(ddof=1) * np.sqrt(250)
FRAME = CLOSES.to_frame("Close")


def assert_right(source):
    found = market.volatility(source, periods_per_year=250)
    assert (found.method, found.value) == ("close_to_close", pytest.approx(RIGHT))
    assert market.max_drawdown(source).drawdown == pytest.approx(1 - min(CLOSES / CLOSES.cummax()))
    rolling = market.rolling_volatility(source, 10, periods_per_year=250)
    windows = np.lib.stride_tricks.sliding_window_view(RETURNS, 10)
    np.testing.assert_allclose(rolling, windows.std(axis=1, ddof=1) * np.sqrt(250))


@pytest.mark.parametrize(
    "source",
    [CLOSES, CLOSES[::-1].rename("ACME"), CLOSES.to_numpy(), list(CLOSES), FRAME.reset_index()],
)
def test_closes_in_python(source):
    assert_right(source)


@pytest.mark.filterwarnings("ignore:no column of dates", "ignore:the file has no header")
@pytest.mark.parametrize(
    "content",
    [
        FRAME[::-1].to_csv(),
        FRAME.to_csv(index=False),
        FRAME.to_csv(index=False, sep=";", decimal=","),
        FRAME.to_csv(header=False),
        FRAME.to_csv(header=False, index=False),
        FRAME.rename_axis("Period").to_csv(),
        CLOSES.rename("Price").to_csv(),
        CLOSES.rename("PX_LAST").to_csv(),
        FRAME.assign(Open=1, Volume=7, Symbol="ACME").to_csv(),
        FRAME.assign(**{"Close": 1, "Adj Close": CLOSES}).to_csv(),
    ],
    ids=range(10),
)
def test_closes_in_a_file(saved, content):
    assert_right(saved(content))


def test_the_command_says_what_it_leaves_out(command, saved, tmp_path):
    flags = "--periods-per-year", 250, "--plot", tmp_path / "closes.png"
    status, rows, messages = command("ohlc", saved(FRAME.to_csv()), *flags)
    rows = {row["quantity"]: row for row in rows}
    assert (status, float(rows["close_to_close"]["value"])) == (0, pytest.approx(RIGHT))
    assert (rows["parkinson"]["value"], rows["parkinson"]["note"]) == ("", "needs highs and lows")
    assert "highs and lows" in rows["pivot_tests"]["note"]
    assert "closes alone" in messages
    figure = market.plot(CLOSES)
    assert [line.get_label() for line in figure.axes[0].lines] == ["close_to_close"]
    plt.close(figure)


def test_what_needs_highs_and_lows_says_so():
    for name in market.ESTIMATORS[1:]:
        for function in market.volatility, market.rolling_volatility:
            with pytest.raises(ValueError, match=f"{name} needs.* highs and lows"):
                function(CLOSES, estimator=name)
    for function in market.pivots, market.pivot_tests:
        with pytest.raises(ValueError, match=f"{function.__name__} needs opens, highs and lows"):
            function(CLOSES)


@pytest.mark.parametrize(
    "titles", [("Top", "Bottom"), ("Day Peak", "Day Trough"), ("High", "Lo"), ("", " ")]
)
def test_highs_and_lows_under_unknown_titles(saved, titles):
    frame = FRAME.assign(**dict(zip(titles, [CLOSES * 1.01, CLOSES * 0.99], strict=True)))
    path = saved(frame.to_csv())
    for source in frame, path:
        with pytest.raises(ValueError, match=r"no column for.* low"):
            market.summary(source)
    with pytest.warns(sup.DataWarning, match=r"only the closes are read.*--columns high="):
        assert_right(sup.read_ohlc(path, columns={"close": "Close"}))


@pytest.mark.parametrize(
    "content",
    [
        "family,kind,spot,strike,maturity,price\neuropean,call,100,95,1,9\neuropean,put,100,95,1,4",
        "strike,close\n95,9\n100,8\n105,7",
        "item,price\ntea,3\nmilk,2\nrice,3",
        "maturity,price\n2026-01-05,99\n2027-01-05,97\n2028-01-05,95",
        "date,strike price\n2026-01-05,99\n2026-01-06,97\n2026-01-07,95",
        "date,temperature\n2026-01-05,9\n2026-01-06,7\n2026-01-07,5",
    ],
)
def test_other_tables_are_refused(saved, content):
    with pytest.raises(ValueError, match="no column for"):
        sup.read_ohlc(saved(content))


@pytest.mark.filterwarnings("ignore:no column of dates")
def test_closes_are_checked(saved):
    with pytest.raises(ValueError, match="line 3: the close '1O1' is not a number"):
        sup.read_ohlc(saved("close\n100\n1O1\n102\n"))
    for source, cause in [
        (RETURNS, "not positive"),
        (np.ones((9, 4)), "one dimension"),
        ([], "there is none"),
        (CLOSES > 0, "must hold numbers"),
        (CLOSES.index.to_series(), "must hold numbers"),
    ]:
        with pytest.raises(ValueError, match=cause):
            market.volatility(source)
    at = np.arange(60)
    for factors, warning in (1 + 9 * (at == 20), "bad print"), (1 + (at < 20), "split.*2 for 1"):
        with pytest.warns(sup.DataWarning, match=warning):
            market.volatility(CLOSES * factors)
