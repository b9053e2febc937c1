"""Typed values as the text that a person would have typed."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import supremum as sup
from supremum.files.values import text_of

PAIRS = [(0.25, 2.0), (0.5, 3.0)]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Decimal("12345678901234567890123456789012.5000"), "12345678901234567890123456789012.5"),
        (Decimal("1E+2"), "100"),
        (Decimal("46387.00"), "46387"),
        (np.float32(0.05), "0.05"),
        (True, "True"),
        (datetime(2026, 6, 1), "2026-06-01"),
        (datetime(2026, 6, 1, 16, 30), "2026-06-01 16:30:00"),
        (datetime(2026, 6, 1, tzinfo=UTC), "2026-06-01 00:00:00+00:00"),
        (pd.Timestamp("2026-06-01 16:30"), "2026-06-01 16:30:00"),
        (np.datetime64("2026-06-01", "ns"), "2026-06-01"),
        (np.datetime64("2026-06-01T16:30"), "2026-06-01 16:30:00"),
        (np.datetime64("2027"), "2027-01"),
        (timedelta(hours=6), "0.25D"),
        (timedelta(seconds=5.4), "0.0000625D"),
        (np.timedelta64(36, "h").astype("m8[ns]"), "1.5D"),
        (np.timedelta64(6, "M"), "6M"),
        (pd.Period("2026-06-01", "D"), "2026-06-01"),
        (pd.Period("2026-06-01 16:00", "h"), "2026-06-01 16:00:00"),
        (pd.Period("2027", "Y"), "2027-01-01/2027-12-31"),
        (np.array(["2026-06-01T16:00"], "M8[ns]"), "[2026-06-01T16:00:00]"),
        ({datetime(2026, 6, 1, 16): 2}, "2026-06-01T16:00:00:2"),
        ({"6M": 2, "1Y": 3}, "6M:2 1Y:3"),
        ({"six_months": 2, "Jun 1 2026": 3}, "six_months:2 Jun 1 2026:3"),
        ([{"a": 2, "b": date(2026, 6, 1)}], "[2026-06-01:2]"),
        ([{"a": 2, "b": 0.5}], "[a:2 b:0.5]"),
        ([(0.5, None), None], "[0.5:nan nan]"),
    ],
)
def test_text(value, text):
    assert text_of(value) == text


def test_what_is_missing_or_empty_has_no_text():
    missing = [None, np.nan, pd.NA, pd.NaT, np.datetime64("NaT", "s"), np.timedelta64("NaT", "s")]
    empty = [[], (), {}, np.array([]), {"0.5": None}, pl.Series([]), pa.scalar([]), Decimal("NaN")]
    assert {text_of(value) for value in missing + empty} == {""}


@pytest.mark.parametrize(
    "pairs",
    [
        np.array(PAIRS),
        np.array([*map(np.array, PAIRS), None], object)[:2],
        pl.Series(list(map(list, PAIRS))),
        pl.Series([{"time": t, "amount": a} for t, a in PAIRS]),
        [{"amount": a, "ex_date": t} for t, a in PAIRS],
        [{"field_0": t, "field_1": a} for t, a in PAIRS],
        [{"key": t, "value": a} for t, a in PAIRS],
        {"amounts": [2, 3], "times": [0.25, 0.5]},
        {"0.25": 2.0, "0.4": None, "0.5": 3.0},
        pa.scalar(PAIRS, pa.map_(pa.float64(), pa.float64())),
        pa.array(list(map(list, PAIRS))),
    ],
)
def test_any_pair_is_a_pair(pairs):
    assert text_of(pairs).strip("[]") == "0.25:2 0.5:3"


def test_a_frame_is_priced_alike_after_a_trip_through_parquet(tmp_path):
    terms = {"family": "fixed_lookback", "kind": "call", "spot": 100, "strike": 105}
    frame = pd.DataFrame({"cash_dividends": [PAIRS, []], "monitoring": [[0.3, 0.75], []]})
    frame = frame.assign(**terms, maturity=0.75, volatility=0.25)
    frame["rate"] = [{"0.5": 0.02, "1": 0.04}, {"2": 0.03}]
    frame.to_parquet(tmp_path / "a.parquet")
    stepped = sup.GBM(100, sup.Curve([0.5, 1], [0.02, 0.04]), 0.25, cash_dividends=dict(PAIRS))
    exact = [
        sup.reference_price(sup.FixedLookback("call", 105, 0.75, monitoring=dates), model)
        for dates, model in [([0.3, 0.75], stepped), (None, sup.GBM(100, 0.03, 0.25))]
    ]
    found = sup.price_table(pd.read_parquet(tmp_path / "a.parquet"), reference=True)
    assert found.price.tolist() == pytest.approx(exact)
