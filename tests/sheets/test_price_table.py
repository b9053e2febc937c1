from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import supremum as sup

TERMS = {"family": "fixed_lookback", "kind": "call", "spot": 100, "rate": 0.05, "volatility": 0.2}


def test_it_does_the_commands_job(command, root):
    path = root / "examples/contracts.csv"
    frame = pd.read_csv(path).set_index("id")
    found = sup.price_table(frame, n=4096, rng=3)
    _, rows, _ = command("price", path, "--samples", 4096, "--seed", 3)
    assert found.price.tolist() == pytest.approx([float(row["price"]) for row in rows], rel=1e-10)
    pd.testing.assert_frame_equal(found.iloc[:, :-4], frame)


def test_a_ladder_in_the_index_with_pythons_own_values():
    curve, cash = sup.Curve([0.5, 1], [0.3, 0.1]), {0.25: 2.0}
    frame = pd.DataFrame(TERMS, pd.Index([105, 95, 95], name="strike")).assign(
        volatility=[curve] * 3,
        cash_dividends=[cash] * 3,
        monitoring=[[1.0], np.array([0.2, 0.7]), None],
        maturity=pd.Timestamp("2027-01-15"),
        price="theirs",
    )
    found = sup.price_table(frame, reference=True, valuation_date=date(2026, 1, 15))
    model = sup.GBM(100, 0.05, curve, cash_dividends=cash)
    contracts = [sup.FixedLookback("call", k, 1, m) for k, m in frame.monitoring.items()]
    assert found.price.tolist() == [sup.reference_price(c, model) for c in contracts]
    assert (found.index.tolist(), found.input_price.iloc[0]) == ([105, 95, 95], "theirs")


def test_a_refused_row_is_never_a_silent_nan():
    frame = pd.DataFrame(TERMS | {"strike": 100, "maturity": [1, -1]}, ["good", "bad"])
    with pytest.warns(sup.DataWarning, match="1 of 2 rows.*row bad, column maturity"):
        found = sup.price_table(frame, reference=True)
    assert (found.price.isna().tolist(), found.error["good"]) == ([False, True], "")
    assert sup.price_table(frame[:0]).columns[-4:].tolist() == [
        "price",
        "std_error",
        "method",
        "error",
    ]


def test_advice_names_the_arguments():
    frame = pd.DataFrame([TERMS | {"strike": 100, "maturity": 1, "Sampling": 4}])
    with pytest.raises(ValueError, match=r"columns=.'monitoring': 'Sampling'.*pass_through=."):
        sup.price_table(frame)
    mapped = sup.price_table(frame, True, columns={"monitoring": "Sampling"})
    assert mapped.price[0] < sup.price_table(frame, True, pass_through=["Sampling"]).price[0]


def test_an_index_is_held_to_the_same_rules():
    frame = pd.DataFrame(TERMS | {"strike": 100, "maturity": 1}, pd.Index([0.01, 0.05], name="div"))
    with pytest.raises(ValueError, match="'div' is not used"):
        sup.price_table(frame)
    with pytest.warns(sup.DataWarning, match="'Extra' is not used"):
        found = sup.price_table(frame.assign(Extra=1), True, columns={"dividend": "div"})
    assert (found.price.is_monotonic_decreasing, "Extra" in found.attrs["notes"][0]) == (True, True)
    assert len(sup.price_table(frame.set_index("strike", drop=False), True)) == 2


def test_spans_and_ranges_of_dates():
    dates = pd.date_range("2026-03-29", periods=2, freq="73D")
    frame = pd.DataFrame([TERMS | {"strike": 100, "maturity": pd.Timedelta(days=365)}])
    frame["monitoring"] = pd.Series([dates])
    exact = sup.reference_price(
        sup.FixedLookback("call", 100, 1, [0.2, 0.4]), sup.GBM(100, 0.05, 0.2)
    )
    assert sup.price_table(frame, True, valuation_date="2026-01-15").price[0] == pytest.approx(
        exact
    )


@pytest.mark.parametrize(("dtype", "gap"), [("Int64", pd.NA), (float, np.nan)])
def test_an_index_that_copies_a_column_with_gaps(dtype, gap):
    frame = pd.DataFrame(TERMS | {"strike": 100, "maturity": 1}, [0, 1])
    frame["monitoring"] = pd.array([12, gap], dtype)
    found = sup.price_table(frame.set_index("monitoring", drop=False), True)
    assert found.price.tolist() == sup.price_table(frame, True).price.tolist()
    with pytest.raises(ValueError, match="two columns for monitoring"):
        sup.price_table(frame.set_index(frame.monitoring[::-1]), True)


def test_a_timestamp_keeps_its_time_of_day():
    now = pd.Timestamp("2026-06-12 10:00", tz="America/New_York")
    expiry = (now + pd.Timedelta(hours=6)).tz_convert("Europe/Paris")
    frame = pd.DataFrame([TERMS | {"strike": 100, "maturity": expiry}])
    exact = sup.reference_price(sup.FixedLookback("call", 100, 6 / 8760), sup.GBM(100, 0.05, 0.2))
    assert sup.price_table(frame, True, valuation_date=now).price[0] == pytest.approx(exact)


def test_text_with_decimal_commas_beside_typed_numbers():
    row = TERMS | {"spot": "1.250,5", "strike": "1.300", "rate": "0,05", "maturity": 1.125}
    with pytest.warns(sup.DataWarning, match="strike has a mark that is taken to group thousands"):
        found = sup.price_table(pd.DataFrame([row]), True).price[0]
    assert found == sup.reference_price(
        sup.FixedLookback("call", 1300, 1.125), sup.GBM(1250.5, 0.05, 0.2)
    )


@pytest.mark.parametrize("kind", [pl.DataFrame, pa.table])
def test_other_frames_come_back_as_they_went_in(kind):
    columns = {name: [value] * 3 for name, value in TERMS.items()} | {
        "strike": [95, 105, None],
        "volatility": np.full(3, 0.2, np.float32),
        "maturity": [date(2027, 1, 15)] * 3,
        "monitoring": [[0.25, 1.0], None, None],
        "price": ["theirs"] * 3,
    }
    with pytest.warns(sup.DataWarning, match="1 of 3 rows.*row 2, column strike"):
        found = sup.price_table(kind(columns), True, valuation_date="2026-01-15", explain=True)
    assert type(found) is type(kind(columns))
    found = pl.DataFrame(found)
    contracts = sup.FixedLookback("call", 95, 1, [0.25, 1]), sup.FixedLookback("call", 105, 1)
    exact = [sup.reference_price(contract, sup.GBM(100, 0.05, 0.2)) for contract in contracts]
    assert found["price"].to_list() == [*exact, None]
    assert found[:, : len(columns)].rename({"input_price": "price"}).equals(pl.DataFrame(columns))
    assert sup.price_table(kind(columns)[:0], valuation_date="2026-01-15").shape[0] == 0


@pytest.mark.parametrize(("frame", "cause"), [(pl.LazyFrame(), "collect"), ([TERMS], "not list")])
def test_what_is_no_frame(frame, cause):
    with pytest.raises(TypeError, match=cause):
        sup.price_table(frame)


@pytest.mark.parametrize("title", ["Implied Vol", "Vol (%)"])
def test_a_curve_is_taken_as_it_is(title):
    curve = sup.Curve.from_implied_volatilities([0.5, 1], [0.3, 0.25])
    row = TERMS | {"family": "european", "strike": 100, "maturity": 1, "volatility": curve}
    found = sup.price_table(pd.DataFrame([row]).rename(columns={"volatility": title}), True)
    exact = sup.reference_price(sup.European("call", 100, 1), sup.GBM(100, 0.05, 0.25))
    assert found.price[0] == pytest.approx(exact)


def test_a_group_does_not_hide_a_second_currency():
    terms = TERMS | {"family": "barrier", "barrier_type": "down-and-out", "barrier": 90}
    frame = pd.DataFrame(terms | {"strike": "$100", "maturity": 1, "Rebate (EUR)": [0, 2, 3]})
    with pytest.warns(sup.DataWarning, match="2 of 3 rows.*another currency"):
        sup.price_table(frame, True)


def test_a_large_yield_among_others_stays_one_beside_an_ex_date():
    frame = pd.DataFrame(TERMS | {"strike": 100, "maturity": 1, "dividend": [0.03, 0.12]})
    with pytest.warns(sup.DataWarning, match="'dividend' is read as a yield"):
        found = sup.price_table(frame.assign(ex_date="2026-03-01"), True)
    assert found.price.equals(sup.price_table(frame, True).price)
