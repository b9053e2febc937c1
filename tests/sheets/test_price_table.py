from datetime import date

import numpy as np
import pandas as pd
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
