"""Frames of polars and Arrow give what those of pandas do, in their own kind."""

import subprocess
import sys

import narwhals as nw
import numpy as np
import pytest

import supremum as sup
from supremum import market


@pytest.fixture(scope="module")
def bars(root):
    return sup.read_ohlc(root / "examples/prices.csv")[:40]


@pytest.fixture(params=["polars", "pyarrow"])
def made(request):
    """Return a function that makes this library's frame from lists."""
    library = pytest.importorskip(request.param)
    return library.DataFrame if request.param == "polars" else library.table


def lists(frame):
    return nw.from_native(frame).to_dict(as_series=False)


@pytest.mark.parametrize("kind", ["days", "zoned", "text", "none"])
def test_results_by_bar(bars, made, kind):
    times = list(bars.index.to_pydatetime())
    dates, (title, right) = {
        "days": (days := [t.date() for t in times], ("Day", days)),
        "zoned": (
            zoned := list(bars.index.tz_localize("Asia/Tokyo").to_pydatetime()),
            ("Day", zoned),
        ),
        "text": (list(map(str, days)), ("date", times)),
        "none": (None, ("bar", list(range(40)))),
    }[kind]
    columns = bars.to_dict("list")
    frame = made(columns) if dates is None else made({"Day": dates, **columns})[::-1]
    assert market.volatility(frame) == market.volatility(bars)
    rolling = market.rolling_volatility(frame, 5)
    assert type(rolling) is type(frame)
    assert lists(rolling) == {
        title: right[5:],
        "yang_zhang": list(market.rolling_volatility(bars, 5)),
    }
    assert lists(market.pivots(frame)) == {title: right, **market.pivots(bars).to_dict("list")}


def test_tables_of_results(bars, made):
    frame = made(bars.to_dict("list"))
    assert lists(market.pivot_tests(frame)) == market.pivot_tests(bars).reset_index().to_dict(
        "list"
    )
    found, right = (
        lists(market.summary(made({"close": list(bars.close)}))),
        market.summary(bars.close),
    )
    assert found["quantity"] == list(right.quantity)
    assert found["value"] == [None if np.isnan(x) else x for x in right.value]


def test_a_series_with_a_null(bars, made):
    closes = made({"ACME": [*bars.close, None]})["ACME"]
    with pytest.warns(sup.DataWarning, match="missing price: bar 40"):
        rolling = market.rolling_volatility(closes, 5)
    assert type(rolling) is type(closes)
    assert rolling.to_numpy().tolist() == list(market.rolling_volatility(bars.close, 5))


def test_polars_needs_no_pyarrow(root):
    polars = pytest.importorskip("polars")
    with pytest.raises(TypeError, match="collect"):
        market.volatility(polars.LazyFrame({"close": [1.0, 2.0]}))
    code = (
        "import sys; sys.modules['pyarrow'] = None; import polars, supremum.market as m;"
        "bars = polars.read_csv('examples/prices.csv', try_parse_dates=True);"
        "m.rolling_volatility(bars).join(bars, on=bars.columns[0]); m.summary(bars[:, 4])"
    )
    subprocess.run([sys.executable, "-c", code], cwd=root, check=True)
