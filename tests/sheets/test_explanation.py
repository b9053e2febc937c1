"""What was priced is said, and a column that had no part in it is never passed over in silence."""

import sys
import warnings

import pandas as pd
import pytest

import supremum as sup
from supremum.cli import main

PUT = {"family": "barrier", "kind": "put", "spot": 100, "strike": 95, "rate": "4%"}
PUT |= {"volatility": 0.2, "maturity": "6M", "barrier_type": "down-and-in", "barrier": 80}


def table(row, **options):
    return sup.price_table(pd.DataFrame([row]), reference=True, **options)


def explained(row):
    with warnings.catch_warnings(action="ignore", category=sup.DataWarning):
        return table(row, explain=True).explanation[0]


def test_every_default_is_stated():
    stated, assumed = explained(PUT).split("Assumed:")
    for words in "Down-and-in put", "strike 95", "maturity 0.5 years", "rate 4%", "Brownian":
        assert words in stated
    for words in "continuous", "not been hit", "no rebate", "dividend yield 0%", "default model":
        assert words in assumed


@pytest.mark.parametrize(
    "change",
    [
        {"monitoring": 1},
        {"monitoring": 12},
        {"monitoring": "0.1 0.4"},
        {"window_start": 0.1},
        {"window_end": 0.4},
        {"already_hit": True},
        {"rebate": 1},
        {"pays": "asset"},
        {"dividend": 0.01},
        {"cash_dividends": "0.25:1"},
        {"volatility": "3M:0.2 1Y:0.3"},
        {"barrier": "3M:80 1Y:85"},
        {"model": "cev", "beta": -1},
        {"kind": "call"},
        {"barrier_type": "down-and-out"},
    ],
)
def test_whatever_changes_the_price_changes_what_is_said(change):
    assert table(PUT | change).price[0] != table(PUT).price[0]
    assert explained(PUT | change).split("Assumed")[0] != explained(PUT).split("Assumed")[0]


def test_what_the_terms_imply_is_said():
    assert "which is a hit" in explained(PUT | {"spot": 75})
    assert "rebate 2, paid at maturity" in explained(PUT | {"rebate": 2})
    assert "monitor" not in explained(PUT | {"family": "european"})


def test_every_example_is_explained_alike_by_the_command(command, root):
    path = root / "examples/contracts.csv"
    said = [row["explanation"] for row in command("price", path, "--reference", "--explain")[1]]
    assert said == sup.price_table(pd.read_csv(path), True, explain=True).explanation.tolist()
    assert all("Model:" in text and "None" not in text for text in said)


def test_unused_cells_are_listed_and_a_bad_row_has_no_explanation():
    assert explained(PUT | {"Desk": "A", "Empty": "", "speed": 2}).endswith("used: Desk; speed.")
    assert explained(PUT | {"strike": "x"}) == ""


def test_a_terminal_shows_it_too(saved, capfd, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert main(["price", saved(pd.DataFrame([PUT]).to_csv()), "--reference", "--explain"]) == 0
    assert "Assumed:" in capfd.readouterr().out


@pytest.mark.parametrize(
    "column",
    [
        {"Ausgelöst": "Ja"},
        {"Status": "Expired"},
        {"Description": "American call on XYZ"},
        {"Trade Type": "Up-and-in"},
        {"Factor": 2},
        {"Last Price": 99},
        {"Reference Price": 70},
        {"Underlying Price": 101},
    ],
)
def test_an_unknown_column_is_warned_of(priced, column):
    (title,) = column
    assert f"warning: the column {title!r}" in priced(PUT | column)[1]
    with pytest.warns(sup.DataWarning, match=f"{title!r} is not used.*`pass_through=`"):
        table(PUT | column)
    assert table(PUT | column, pass_through=[title]).price[0] == table(PUT).price[0]


def test_a_plain_description_is_not():
    described = {"Trade Date": "2025-01-02", "Settlement Date": "2027-01-19", "Trade ID": 7}
    described |= {"Notional (mm)": 5, "Last Updated": "2026-01-05 10:00"}
    described |= {"Underlying": "ACME", "Exercise Style": "European", "K": 95, "Extra": None}
    found = table(table(PUT | described, explain=True).iloc[0].to_dict())
    assert found.price[0] == found.input_price[0]


def test_strict_refuses_all_that_is_not_declared(priced):
    row = PUT | {"Desk": "A", "id": 1, "q": 0.01}
    price, messages = priced(row, "--strict", "--pass-through", "id")
    assert (price, "'Desk' is not used, and --strict" in messages) == (None, True)
    assert priced(row, "--strict", "--pass-through", "id,Desk")[0] == priced(row)[0]
    with pytest.raises(ValueError, match=r"'Desk', 'id' are not used.*pass_through=\['Desk'\]"):
        table(row, strict=True)
