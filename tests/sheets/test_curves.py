"""Stepped barriers, drifts and levels are written as the curves of rates are."""

import pandas as pd
import pytest

import supremum as sup
from supremum.files.frames import table_of
from supremum.sheets.sheet import Sheet

TERMS = {"family": "no_touch", "spot": 100, "rate": 0.05, "volatility": 0.25, "maturity": 1}
STOCK, FLOOR = sup.GBM(100, 0.05, 0.25), sup.Curve([0.5, 1], [85, 95])


def row_of(**cells):
    return sup.price_table(pd.DataFrame([TERMS | cells]), reference=True).iloc[0]


def read(**cells):
    """Return a row's contract, its model and its warnings."""
    table, _ = table_of(pd.DataFrame([TERMS | cells]))
    return Sheet(table, {}, (), "2026-01-01", None).row(0)


@pytest.mark.parametrize("cell", [FLOOR, "0.5:85 1:95", "6M: $85; 1Y: $95", "0,5:85 1:95,0"])
def test_a_stepped_barrier(cell):
    option = sup.Barrier("call", 100, 1, barrier_type="down-and-out", barrier=FLOOR)
    terms = {"family": "barrier", "kind": "call", "strike": 100, "barrier_type": "down-and-out"}
    assert read(**terms, barrier=cell) == (option, STOCK, [])


def test_a_curves_dates_settle_their_own_order():
    upper = sup.Curve([181 / 365, 364 / 365], [130, 120])
    found = read(lower=FLOOR, upper="01/07/2026:130 31/12/2026:120")
    assert found[0] == sup.NoTouch(1, lower=FLOOR, upper=upper)


def test_the_curves_of_brownian_motion_and_ou():
    touch, terms = sup.NoTouch(1, lower=90, monitoring=4), {"lower": 90, "monitoring": 4}
    drift, volatility = sup.Curve([0.3, 1], [-5, 8]), sup.Curve([0.5, 1], [20, 10])
    found = row_of(**terms, model="bachelier", drift="0.3:-5 1:8", volatility="6M:20 1Y:10")
    assert found.price == sup.reference_price(
        touch, sup.BrownianMotion(100, drift, volatility, 0.05)
    )
    found = row_of(**terms, model="ou", speed=2, level="0.5:85 1:95", volatility=20)
    assert found.price == sup.reference_price(touch, sup.OrnsteinUhlenbeck(100, 2, FLOOR, 20, 0.05))


@pytest.mark.parametrize(
    ("message", "cells"),
    [
        ("lower: must be pairs", {"lower": "0.5:85 95"}),
        ("lower: .*sorted", {"lower": "1:85 0.5:95"}),
        ("lower: .*percentage", {"lower": "0.5:85% 1:95%"}),
        ("lower", {"lower": "0.501:85 0.502:0 1:95"}),
        ("lower", {"lower": "0.5:95 1:85", "upper": "0.5:90 1:120"}),
        ("level: cannot be a curve", {"lower": 90, "model": "cir", "speed": 1, "level": FLOOR}),
        ("payout: .*not a number", {"lower": 90, "payout": FLOOR}),
    ],
)
def test_a_bad_curve_refuses_its_row(message, cells):
    with pytest.warns(sup.DataWarning, match=f"refused.*column {message}"):
        row_of(**cells)


@pytest.mark.parametrize(
    ("message", "cell"),
    [
        ("lower 0.95 is far from the spot", "0.5:85 1:0.95"),
        ("lower starts after maturity", "180:85 365:95"),
        ("lower has a mark that is taken to group thousands", "6M:85 1Y:1,000"),
    ],
)
def test_a_curve_in_the_wrong_unit_draws_a_warning(message, cell):
    assert any(message in warning for warning in read(lower=cell)[2])


def test_another_title_needs_more_than_a_time_of_day():
    assert read(**{"Lower Barrier": FLOOR})[0] == sup.NoTouch(1, lower=FLOOR)
    assert read(upper=120, **{"Lower Barrier": "10:30"})[0] == sup.NoTouch(1, upper=120)


def test_an_unread_column_of_stepped_levels_stops_the_run():
    with pytest.raises(ValueError, match="looks like 'lower'"):
        row_of(upper=120, **{"Lower knock out bound": FLOOR})
