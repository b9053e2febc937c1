"""Sheets in desks' own names and units: each is priced rightly, or stopped with the cause."""

import re

import pandas as pd
import pytest

import supremum as sup

STOCK = sup.GBM(100, 0.05, 0.25)
CALL = {"family": "european", "kind": "call", "spot": 100, "strike": 105, "rate": 0.05}
CALL |= {"volatility": 0.25, "maturity": 1}
OUT = CALL | {"family": "barrier", "barrier_type": "down-and-out", "barrier": 90}
ASIAN = CALL | {"family": "asian_arithmetic", "monitoring": 4}
IN = OUT | {"barrier_type": "down-and-in"}
UP = OUT | {"barrier_type": "up-and-out", "barrier": 130}
TOUCH = {"family": "one_touch", "spot": 100, "rate": 0.05, "volatility": 0.25, "maturity": 1}
HOUR = 1 / (24 * 365)
TODAY = {"valuation_date": "2026-01-15"}


def call(maturity=1.0):
    return sup.European("call", 105, maturity)


def out(maturity=1.0, **terms):
    return sup.Barrier("call", 105, maturity, barrier_type="down-and-out", barrier=90, **terms)


def up(**terms):
    return sup.Barrier("call", 105, 1, barrier_type="up-and-out", barrier=130, **terms)


def paying(dividends):
    return sup.GBM(100, 0.05, 0.25, cash_dividends=dividends)


def titled(row, **cells):
    """Return a row in which some terms have another title and value."""
    return {name: x for name, x in row.items() if name not in cells} | dict(cells.values())


def renamed(row, **titles):
    return {titles.get(name, name): value for name, value in row.items()}


# fmt: off
RIGHT = [
    (renamed(CALL, kind="type", spot="S", strike="K", rate="r", volatility="σ", maturity="T"), call(), STOCK),
    (renamed(CALL, kind="Put/Call", spot="Underlying Price", maturity="Expiry") | {"Underlying": "ACME"}, call(), STOCK),
    (CALL | {"q": 0.03}, call(), sup.GBM(100, 0.05, 0.25, 0.03)),
    (CALL | {"Foreign Rate (%)": 3}, call(), sup.GBM(100, 0.05, 0.25, 0.03)),
    (CALL | {"rate": "500bp"}, call(), STOCK),
    (OUT | {"Rebate Amount": 3, "Fixings": 12}, out(rebate=3, monitoring=12), STOCK),
    (OUT | {"Observation Frequency": "Weekly", "barrier_type": "DO"}, out(monitoring=52), STOCK),
    (OUT | {"monitoring": "daily", "maturity": "3M"}, out(0.25, monitoring=63), STOCK),
    (OUT | {"monitoring": "3M 6M 1Y"}, out(monitoring=[0.25, 0.5, 1]), STOCK),
    (OUT | TODAY | {"monitoring": "2026-03-29,2026-06-10"}, out(monitoring=[0.2, 0.4]), STOCK),
    (OUT | TODAY | {"window_start": "2025-12-01", "window_end": "29 Mar 2026"}, out(window=(0, 0.2)), STOCK),
    (CALL | {"maturity": "1Y 6M"}, call(1.5), STOCK),
    (CALL | {"maturity": "2 weeks"}, call(14 / 365), STOCK),
    (renamed(CALL, maturity="Days to expiry") | {"Days to expiry": 73}, call(0.2), STOCK),
    (CALL | TODAY | {"maturity": "2026-07-15"}, call(181 / 365), STOCK),
    (CALL | {"As of": "15/01/2026", "maturity": "01/07/2026"}, call(167 / 365), STOCK),
    (CALL | {"As of": 46037, "maturity": 46218}, call(181 / 365), STOCK),
    (CALL | TODAY | {"cash_dividends": "2026-03-29:4 6M:1"}, call(), sup.GBM(100, 0.05, 0.25, cash_dividends={0.2: 4, 0.5: 1})),
    (CALL | {"model": "Bachelier", "volatility": 20, "drift": 2}, call(), sup.BrownianMotion(100, 2, 20, 0.05)),
    (ASIAN | {"Strike Type": "floating"}, sup.AverageStrike("call", 1, 4), STOCK),
    # A term's own name wins, and what only describes a trade passes.
    (CALL | {"K": 1, "Type": "OTC", "Vol": 12000, "T": "J. Doe", "Expiry": "2027-01-15"}, call(), STOCK),
    (CALL | {"q": "Q1", "B": "rates", "Fixings": 12, "Style": "European", "drift": 0.07}, call(), STOCK),
    (OUT | {"Fixing Source": "WM", "Comment": "monthly", "Settlement": "cash", "Trade Date": "2026-01-02"}, out(), STOCK),
    (OUT | {"Foreign Yield": "", "Min Size": 5, "Notional": 1e6, "Delta": 0.4, "Today": "Monday"}, out(), STOCK),
    (ASIAN | {"Realized Vol": 0.18, "Accrued Interest": 12, "Hedge Frequency": "daily"}, sup.Asian("call", 105, 1, 4), STOCK),
    (OUT | {"Trading Window": "LDN", "Partial Fill": "N", "Repo": "GC", "Barrier Style": "American"}, out(), STOCK),
    (CALL | {"Exchange": "American", "dividend": 0, "Ex Dividend Date": "2026-03-01", "Cash Amount": 5000}, call(), STOCK),
    (CALL | {"Pricing Date": "2026-01-15", "As Of": "2026-01-14", "Early Exercise": "no"}, call(), STOCK),
    (CALL | {"family": "fixed_lookback", "Max Exposure": 100, "Min Ticket": 10}, sup.FixedLookback("call", 105, 1), STOCK),
    (OUT | TODAY | {"monitoring": "29 Mar 2026; Jun 10, 2026"}, out(monitoring=[0.2, 0.4]), STOCK),
    (renamed(CALL, maturity="Maturity (M)") | {"Maturity (M)": 6}, call(0.5), STOCK),
    # The state of a barrier, its style, and its direction apart from its knock.
    (IN | {"Barrier Hit": "Yes"}, call(), STOCK),
    (IN | {"Status": "Knocked In", "monitoring": 12}, call(), STOCK),
    (OUT | {"already_hit": "no"}, out(), STOCK),
    (OUT | {"Knocked Out": "TRUE", "rebate": 2}, out(already_hit=True), STOCK),
    (OUT | {"Knocked Out": "N", "Knocked In": "N", "Status": "Active", "Limit Breached": "Yes"}, out(), STOCK),
    (CALL | {"Barrier Hit": "Yes", "Observation Type": "European"}, call(), STOCK),
    (UP | {"Observation Type": "European"}, up(monitoring=1), STOCK),
    (UP | {"monitoring": "European"}, up(monitoring=1), STOCK),
    (UP | {"Barrier Monitoring": "At Expiry"}, up(monitoring=1), STOCK),
    (UP | {"Observation Type": "Weekly"}, up(monitoring=52), STOCK),
    (UP | {"Barrier Style": "American", "monitoring": 12}, up(monitoring=12), STOCK),
    (ASIAN | {"Observation Type": "European"}, sup.Asian("call", 105, 1, 4), STOCK),
    (OUT | {"barrier_type": "Down", "Knock Type": "KnockOut"}, out(), STOCK),
    (OUT | {"barrier_type": "KO", "Direction": "Down"}, out(), STOCK),
    (renamed(UP, barrier_type="In/Out") | {"In/Out": "Out", "Up/Down": "Up"}, up(), STOCK),
    (OUT | {"Direction": "Up"}, out(), STOCK),
    (TOUCH | {"barrier": 120, "Barrier Direction": "Up"}, sup.OneTouch(1, upper=120), STOCK),
    # Times of day, and units in titles.
    (CALL | {"valuation_date": "2026-06-12 10:00:00", "maturity": "2026-06-12 16:00:00"}, call(6 * HOUR), STOCK),
    (CALL | {"valuation_date": "12 Jun 2026 9:30 AM", "maturity": "15 Jun 2026 4 PM"}, call(78.5 * HOUR), STOCK),
    (CALL | {"valuation_date": "2026-06-12T23:00-04:00", "maturity": "2026-06-13T09:00Z"}, call(6 * HOUR), STOCK),
    (CALL | {"valuation_date": "2026-01-15 00:00+01:00", "maturity": "2026-07-15 00:00+02:00"}, call(181 / 365), STOCK),
    (CALL | {"valuation_date": 46037.25, "maturity": 46038.5}, call(30 * HOUR), STOCK),
    (OUT | {"valuation_date": "2026-06-12 10:00", "maturity": "2D", "monitoring": "2026-06-12 16:00; 2026-06-13 16:00"}, out(48 * HOUR, monitoring=[6 * HOUR, 30 * HOUR]), STOCK),
    (CALL | {"maturity": "1d 6h"}, call(30 * HOUR), STOCK),
    (CALL | {"maturity": "63 business days"}, call(0.25), STOCK),
    (titled(CALL, maturity=("Maturity (hours)", 48)), call(48 * HOUR), STOCK),
    (titled(CALL, maturity=("Trading days to expiry", 63)), call(0.25), STOCK),
    (titled(CALL, rate=("Rate (basis points)", 500)), call(), STOCK),
    (titled(CALL, spot=("Spot (pence)", 100), strike=("Strike (GBp)", 105)), call(), STOCK),
    (titled(CALL, spot=("Spot (USD)", 100), strike=("Strike (K)", "$105")), call(), STOCK),
    (titled(CALL | {"model": "normal"}, strike=("Strike (bp)", 1050000), volatility=("Vol", 20)), call(), sup.BrownianMotion(100, 0, 20, 0.05)),
    # Quoted curves, and dividends.
    (titled(CALL, volatility=("Implied Vol", "6M:30% 1Y:25%")), call(), STOCK),
    (titled(CALL, rate=("Zero Rate", "6M:1% 1Y:5% 2Y:6%")), call(), STOCK),
    (titled(CALL, volatility=("Forward Vol", "6M:35% 1Y:5%")), call(), STOCK),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "Dividend": 0.18}, call(), paying({0.2: 0.18})),
    (CALL | TODAY | {"Ex Date": "29 Mar 2026", "Dividend": "$0.05"}, call(), paying({0.2: 0.05})),
    (CALL | TODAY | {"Ex-Dividend Date": "2026-03-29 2026-06-10", "Dividend Amount": "1 2"}, call(), paying({0.2: 1, 0.4: 2})),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "dividend": 0.06}, call(), sup.GBM(100, 0.05, 0.25, 0.06)),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "Dividend": 0.02}, call(), sup.GBM(100, 0.05, 0.25, 0.02)),
    (CALL | TODAY | {"cash_dividends": "2026-01-15:9 2026-03-29:1 2026-03-29:2"}, call(), paying({0.2: 3})),
    (CALL | {"Current Price": 10.4, "Last Price": 99, "Settlement Date": "2027-01-19"}, call(), STOCK),
    (OUT | {"Current Value": 95, "Current Option Price": 30, "Event Date": "2026-02-01", "Q (k)": 0.2}, out(), STOCK),
    *((IN | {title: cell}, call(), STOCK) for title, cell in [("Status", "KI"), ("Barrier Status Code", "Activated"), ("Barrier Hit? (Y/N)", "1.0"), ("IsKnockedIn", "WAHR"), ("Trade Status", "Knocked in on 2 March")]),
    (IN | TODAY | {"Knock In Date": "2026-01-02"}, call(), STOCK),
    (OUT | {"rebate": 3, "pay_at": "hit", "Status": "Open"}, out(rebate=3), STOCK),
    (OUT | {"monitoring": 250, "Observation Frequency": "Daily"}, out(monitoring=250), STOCK),
    (OUT | {"monitoring": "daily", "Observation Type": "Close"}, out(monitoring=252), STOCK),
    (CALL | {"rate": "5% p.a.", "spot": "¤100"}, call(), STOCK),
    (CALL | {"valuation_date": "2026-01-15 16:00", "cash_dividends": "2026-03-29T16:00:00:4"}, call(), paying({0.2: 4})),
    (ASIAN | TODAY | {"Averaging Start": "2026-06-10", "monitoring": "quarterly"}, sup.Asian("call", 105, 1, [0.5, 0.75, 1]), STOCK),
    (ASIAN | {"Average Start": "9M", "monitoring": ""}, sup.Asian("call", 105, 1, window=(0.75, 1)), STOCK),
    (ASIAN | {"Averaging Start": "2025-06-10", "past_count": 2, "past_average": 99}, sup.Asian("call", 105, 1, 4, past_count=2, past_average=99), STOCK),
    (OUT | {"Barrier Style": "Single", "Observation": "Intraday", "Latest Close": 99}, out(), STOCK),
    (CALL | {"maturity": "11h30m"}, call(11.5 * HOUR), STOCK),
    (CALL | TODAY | {"Valuation Time": "10:00", "maturity": "2026-01-17", "Expiry Time": "4 pm"}, call(54 * HOUR), STOCK),
    (CALL | {"valuation_date": "2026-01-01 00:00+09:00", "maturity": "2026-01-02 00:00Z"}, call(33 * HOUR), STOCK),
    (titled(CALL, volatility=("Vol (% ann.)", 25), spot=("Spot (EURUSD)", 100)), call(), STOCK),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "Dividend (USD)": 0.02}, call(), paying({0.2: 0.02})),
    (CALL | {"Maturity Unit": "years", "Vol Type": "Implied", "Compounding": "Continuous"}, call(), STOCK),
    (renamed(CALL, spot="Current Price"), call(), STOCK),
]
STOPPED = [
    (OUT | {"Monitoring (days)": 1}, "looks like 'monitoring'"),
    (OUT | {"Fixing Frequency": 12, "maturity": 2}, "an interval, a rate or a count"),
    (CALL | {"Foreign Ccy Rate": 0.03}, "looks like 'dividend'"),
    (CALL | {"r_f": 0.03}, "looks like 'dividend'"),
    (CALL | {"American": "TRUE"}, "not priced"),
    (CALL | {"Exercise": "American Style"}, "not priced"),
    (CALL | {"Payoff": "cash"}, "looks like 'pays'"),
    (ASIAN | {"Fixings Done": 6}, "looks like 'past_count'"),
    (ASIAN | {"Current Average": 110}, "looks like 'past_average'"),
    (OUT | {"monitoring": 12, "Monitoring Start Date": 0.5}, "looks like 'window_start'"),
    (OUT | {"rebate": 1, "Rebate Paid": "at expiry"}, "not priced"),
    (OUT | {"Sampling": 12}, "'Sampling' is not used.*--columns 'monitoring=Sampling'.*--pass-through 'Sampling'"),
    (OUT | {"Wann": "monthly"}, "holds 'monthly'"),
    (CALL | {"Cost of carry": 0.02}, "looks like 'dividend'"),
    (CALL | {"b": 0.02}, "looks like 'dividend'"),
    (CALL | {"q": 3}, "looks like 'dividend'"),
    (CALL | {"dividend": 0, "Cash Dividend": 0.4}, "looks like 'cash_dividends'"),
    (CALL | {"Style": "American"}, "'American', which is not priced"),
    (CALL | {"Payoff": "digital"}, "looks like 'pays'"),
    (CALL | {"Modell": "CEV"}, "looks like 'model'"),
    (ASIAN | {"Mean": "geometric"}, "holds 'geometric'"),
    (CALL | {"family": "fixed_lookback", "Running max": 120}, "looks like 'extreme'"),
    (renamed(CALL, strike="K") | {"X": 100}, "both 'K', 'X' may be strike"),
    (CALL | {"dividend": "$0.40"}, "column dividend: .*money.*cash_dividends"),
    (CALL | {"maturity": "2026-07-15"}, "needs the column valuation_date"),
    (CALL | {"maturity": 46218}, "needs the column valuation_date"),
    (CALL | TODAY | {"maturity": "01/07/2027"}, "two ways .--date-order dmy or mdy"),
    (CALL | TODAY | {"maturity": "2025-07-15"}, "before the valuation date"),
    (CALL | TODAY | {"maturity": "Jul 2026"}, "nor a tenor"),
    (OUT | {"monitoring": "3M"}, "a frequency or one date"),
    (OUT | TODAY | {"Hit Date": "2026-02-02"}, "after the valuation date"),
    (OUT | {"Barrier Hit": "X"}, "already_hit: must be one of"),
    (OUT | TODAY | {"window_start": "1900-01-07"}, "before 1950"),
    (CALL | {"Forward Start": "3M"}, "not priced"),
    (OUT | {"KO Flag": 1}, "looks like 'already_hit'"),
    (OUT | {"rebate": 3, "pay_at": "maturity"}, "pay_at: must be hit"),
    (OUT | {"Barrier Hit": "Yes", "Barrier Style": "European"}, "already_hit: cannot be true"),
    (OUT | {"Obs Freq": "M"}, "looks like 'monitoring'"),
    (OUT | {"Discrete": "TRUE"}, "looks like 'monitoring'"),
    (CALL | {"Model Name": "Heston"}, "not priced"),
    (CALL | {"Payoff Name": "Digital"}, "looks like 'pays'"),
    (CALL | {"Trade Type": "American"}, "not priced"),
    (CALL | {"Product Type": "Parisian"}, "not priced"),
    *((CALL | {title: cell}, "a convention") for title, cell in [("Maturity Unit", "months"), ("Compounding", "Annual"), ("Vol Type", "Normal"), ("Exercise Style", "A")]),
    (CALL | {"Dividend (USD)": 0.2}, "put cash in the column cash_dividends"),
    (titled(OUT, spot=("Spot (GBp)", 100), rebate=("Rebate (GBP)", 2)), "in the spot's unit"),
    (CALL | {"spot": "C$100", "strike": "US$105"}, "in another currency"),
    (titled(CALL | TODAY, maturity=("Maturity (ACT/360)", "2026-07-15")), "not converted"),
    (titled(CALL, valuation_date=("Today", "2026-01-15 10:00Z"), maturity=("Expiry (ET)", "2026-01-15 16:00")), "one time zone"),
    (OUT | {"Lifecycle": "Knocked out"}, "looks like 'already_hit'"),
    (OUT | {"Knocked In": "Yes"}, "says knocked in, but the barrier is down-and-out"),
    (OUT | {"KO Observation": "European"}, "looks like 'barrier_style'"),
    (OUT | {"Observation Type": "Discrete"}, "must give the dates"),
    (OUT | {"Observation Type": "European", "monitoring": 12}, "monitoring: must be empty"),
    (OUT | {"Barrier Direction": "Up"}, "contradicts barrier_type"),
    (OUT | {"rebate": "", "Rebate Amount": 3}, "in rows where 'rebate' is empty"),
    (TOUCH | {"barrier": 120}, "column barrier: .*--columns upper="),
    (renamed(CALL, spot="Initial Price") | {"Last Price": 112}, "'Last Price'.*looks like 'spot'"),
    (CALL | {"Current Spot": 112}, "'Current Spot'.*looks like 'spot'"),
    (ASIAN | TODAY | {"Averaging Start": "2025-12-01"}, "past_average: must be given"),
    (renamed(CALL, family="id", spot="S0", rate="r"), "lacks family;"),
    (CALL | {"valuation_date": "2026-06-12 10:00", "maturity": "2026-06-12"}, "only one of the two has a time"),
    (CALL | {"valuation_date": "2026-06-12 10:00", "maturity": "2026-06-12 16:00Z"}, "one time zone"),
    (CALL | {"valuation_date": "2026-06-12 10:00", "maturity": "2026-06-12 09:00"}, "before the valuation date"),
    (titled(CALL, volatility=("Implied Vol", "6M:30% 1Y:20%")), "imply a negative forward variance"),
    (titled(CALL, volatility=("Volatility (daily)", 0.012)), "give the value for a year"),
    (titled(CALL, rate=("Rate (per month)", 0.004)), "give the value for a year"),
    (titled(CALL, strike=("Strike (bp)", 105)), "must be a plain number"),
    (titled(CALL, spot=("Spot (GBP)", 100), strike=("Strike (pence)", 10500)), "in the spot's unit"),
    (titled(OUT, rebate=("Rebate (000s)", 3)), "in the spot's unit"),
    (CALL | {"spot": "$100", "strike": "€105"}, "in another currency"),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "Dividend": 0.08}, "may be a yield, or cash"),
    (CALL | TODAY | {"Ex Date": "2026-03-29", "Cash Dividend": "1 2"}, "one date for each"),
]
QUESTIONED = [
    (CALL | {"Barrier Level": 90}, "barrier is ignored"),
    (CALL | {"cash_dividends": "90:5"}, "cash_dividends starts after maturity"),
    (CALL | {"maturity": 30}, "maturity 30 .*days"),
    (CALL | {"dividend": 0.4}, "dividend 0.4 means 40%"),
    (CALL | {"strike": 1.05}, "strike 1.05 is far from the spot"),
    (CALL | {"model": "normal"}, "volatility 0.25 under bachelier is in the spot's units"),
    (OUT | {"monitoring": "quarterly", "maturity": 0.6}, "taken as 2 evenly spaced"),
    (CALL | {"valuation_date": "2026-06-12 10:00", "maturity": "2026-06-15"}, "counted in whole days"),
    (titled(CALL, volatility=("Vol", "6M:30% 1Y:20%")), "read as forward values"),
    (ASIAN | {"Averaging Start": 0.4}, "only 3 of those dates"),
    (CALL | TODAY | {"cash_dividends": "2026-01-15:9"}, "dividend of 9 goes ex on or before"),
]
# fmt: on


@pytest.mark.parametrize(("row", "contract", "model"), RIGHT)
def test_it_is_priced_rightly(priced, row, contract, model):
    price, messages = priced(row)
    assert price == pytest.approx(sup.reference_price(contract, model), rel=1e-10), messages


@pytest.mark.parametrize(("row", "cause"), STOPPED)
def test_it_is_stopped(priced, row, cause):
    price, messages = priced(row)
    assert price is None
    assert re.search(cause, messages), messages


@pytest.mark.parametrize(("row", "doubt"), QUESTIONED)
def test_it_is_questioned(priced, row, doubt):
    price, messages = priced(row)
    assert price is not None
    assert re.search(f"warning: line 2: .*{doubt}", messages), messages


@pytest.mark.parametrize(
    ("row", "flags", "contract"),
    [
        (renamed(CALL, spot="Niveau", strike="Basis"), "--columns spot=Niveau,K=4", call()),
        (CALL | {"Basis": 105, "strike": 1}, "--columns strike=Basis", call()),
        (OUT | {"Sampling": 12}, "--columns monitoring=Sampling", out(monitoring=12)),
        (OUT | {"Sampling": 12, "q": 0.1}, "--pass-through Sampling,q", out()),
        (CALL | {"maturity": "03/01/2026"}, "--valuation-date 2025-03-01 --date-order mdy", call()),
    ],
)
def test_a_flag_settles_it(priced, row, flags, contract):
    assert priced(row, *flags.split())[0] == pytest.approx(sup.reference_price(contract, STOCK))


@pytest.mark.parametrize(
    ("name", "title", "cell", "said"),
    [
        ("maturity", "Laufzeit (Monate)", 12, "^$"),
        ("maturity", "Laufzeit (Semester)", 1, "warning: .*'semester' in its title"),
        ("maturity", "T (days/365)", 1, "refused: .*give years"),
        ("rate", "Rate (annually compounded)", 0.05, "refused: .*continuously compounded"),
        ("rate", "3 month rate (continuously compounded)", 0.05, "^$"),
        ("maturity", "Handelstage", 252, "^$"),
        ("volatility", "sigma^2", 0.0625, "refused: .*square root"),
        ("rate", "Rate (% p.m.)", 0.4, "refused: .*for a year"),
        ("volatility", "Variance", 0.0625, "refused: .*square root"),
        ("volatility", "Daily vol, annualised", 0.25, "^$"),
        ("strike", "Strike (delta)", 25, "refused: .*the level itself"),
    ],
)
def test_a_unit_in_a_mapped_title_is_honoured_or_refused(command, saved, name, title, cell, said):
    sheet = pd.DataFrame([titled(CALL, **{name: (title, cell)})]).to_csv(index=False)
    status, rows, messages = command("price", saved(sheet), "--reference", f"--columns={name}=7")
    assert re.search(said, messages), messages
    assert status or float(rows[0]["price"]) == pytest.approx(sup.reference_price(call(), STOCK))


def column(text):
    return dict([text.split("=")])


# fmt: off
DESCRIBING = """\
Issuer=American Airlines|Sector=Digital|Benchmark=Merton|Nationality=American|Fund=Heston Capital
Product=American Airlines call|52w high=120|52 week low=80|Rebalance=daily|Billing=monthly
Statement Frequency=quarterly|Coupon Rate=0.03|Bond Yield=0.04|Moving Average=101|Broker Rebate=2
Digital Channel=yes|Process=manual|Observations=see note 3|Observations=0|Strike Type=ATM|Q=500
payout=250000|pays=client|Pays=quarterly|Window Start=09:00|Pay At=London|Up Rate=0.06
Cash Dividends=no|Last Average=99|Coupon Type=floating"""
TERMS = """\
Style=American|Instrument=Bermudan put|Exercise=American, see terms|Process=Heston|Digital=yes
Annual Dividend=0.02|Running Max=120|Reset=monthly|Fixings=every Friday|jump_rate=1|pays=csh
cash_dividends=4|cash_dividends=yes|Cash Dividend=2"""
# fmt: on
LOOKBACK = CALL | {"family": "fixed_lookback"}


@pytest.mark.parametrize("added", re.split("[|\n]", DESCRIBING))
@pytest.mark.parametrize("row", [CALL, OUT, ASIAN, LOOKBACK], ids=lambda row: row["family"])
def test_a_column_that_describes_the_trade_changes_nothing(priced, row, added):
    price, messages = priced(row | column(added))
    assert price == priced(row)[0], messages


@pytest.mark.parametrize("added", re.split("[|\n]", TERMS))
def test_a_term_that_is_not_priced_is_refused(priced, added):
    assert priced(LOOKBACK | column(added))[0] is None


@pytest.mark.parametrize(
    "added", ["Rebalance=daily", "52w high=120", "payout=250000", "pays=client"]
)
def test_a_column_in_doubt_is_warned_of(priced, added):
    assert f"warning: the column '{added.split('=')[0]}'" in priced(LOOKBACK | column(added))[1]


def test_one_bad_cell_does_not_drop_a_term():
    frame = pd.DataFrame([CALL | {"pays": "cash"}, CALL | {"pays": "client"}])
    with pytest.warns(sup.DataWarning, match="1 of 2 rows were refused"):
        found = sup.price_table(frame, reference=True).price
    assert found[0] == sup.reference_price(sup.European("call", 105, 1, pays="cash"), STOCK)


def test_an_idle_column_does_not_decide_the_decimal_mark(command, saved):
    sheet = "family;kind;spot;strike;rate;volatility;maturity;drift\n"
    sheet += "european;call;1.250;1.250;0;0,2;1;0.5"
    status, rows, _ = command("price", saved(sheet), "--reference")
    assert (status, float(rows[0]["price"])) == (0, pytest.approx(99.5696, abs=1e-4))
