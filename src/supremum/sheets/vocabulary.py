"""What desks and textbooks call each term, and each of its values."""

from functools import lru_cache

from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS, QUALIFIERS
from supremum.terms import Unit


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return what "Down and Out", "down-out" and "DOWN_AND_OUT" share."""
    return "".join(word for word in words(text) if word != "and")


def _by_key(table: dict[str, str]) -> dict[str, str]:
    return {key(other): name for name, others in table.items() for other in others.split(",")}


_OWN_UNITS = {Unit.RATE: "%", Unit.YEARS: "years"}
OWN = {
    key(name) + unit: name
    for name, term in COLUMNS.items()
    if name not in QUALIFIERS
    for unit in ("", _OWN_UNITS.get(term.unit, ""))
}
SYNONYMS = _by_key(
    {
        "family": "product, product type, contract type, instrument type, option family, structure",
        "kind": "type, option type, call put, put call, call or put, cp, pc, cp flag, right",
        "model": "process, dynamics, pricing model",
        "spot": "s, s0, spot price, spot rate, spot level, underlying, underlying price, "
        "stock price, share price, asset price, initial price",
        "strike": "k, x, strike price, strike rate, strike level, exercise price",
        "rate": "r, rd, interest rate, interest, risk free rate, risk free, riskless rate, "
        "domestic rate, discount rate, zero rate",
        "dividend": "q, dividend yield, div yield, dividend rate, div rate, foreign rate, "
        "foreign interest rate, convenience yield, lease rate",
        "volatility": "sigma, \u03c3, vol, vola, iv, implied vol, implied volatility",
        "maturity": "t, tau, ttm, tte, dte, tenor, term, expiry, expiration, expiry date, "
        "expiration date, maturity date, time to maturity, time to expiry, time to expiration, "
        "to maturity, to expiry, to expiration",
        "valuation_date": "pricing date, evaluation date, eval date, val date, as of, as of date, "
        "today",
        "monitoring": "fixings, fixing dates, fixing frequency, number of fixings, num fixings, "
        "n fixings, observations, observation dates, observation frequency, obs frequency, "
        "obs freq, number of observations, monitoring dates, monitoring frequency, "
        "barrier monitoring, averaging dates, averaging frequency",
        "barrier": "h, b, barrier level, barrier price, knock level, trigger, trigger level",
        "barrier_type": "knock type, barrier kind, knock",
        "lower": "l, lower barrier, low barrier, down barrier, lower level",
        "upper": "u, upper barrier, high barrier, up barrier, upper level",
        "rebate": "rebate amount, cash rebate",
        "extreme": "extreme so far, running extreme, running extremum, extremum, minmax",
        "pays": "payoff type",
        "payout": "payout amount, cash payout, cash payoff",
        "pay_at": "paid at, payment at",
        "window_start": "barrier start, monitoring start, observation start",
        "window_end": "barrier end, monitoring end, observation end",
        "past_count": "past fixings, fixings so far",
        "past_average": "average so far, running average, realised average, realized average",
        "average_as": "strike type",
        "cash_dividends": "cash dividend, discrete dividends, discrete dividend, dividend schedule",
        "beta": "cev beta",
        "speed": "kappa, mean reversion, mean reversion speed, reversion speed",
        "level": "long run mean, long term mean, mean level, mean reversion level",
        "jump_rate": "jump intensity, jumps a year, jumps per year",
        "jump_volatility": "jump vol, jump sigma",
    }
)
# These give way to any column above, and so cannot make a sheet ambiguous.
SECOND_CHOICES = _by_key(
    {
        "spot": "current price, current spot, current level, spot now, live price",
        "rate": "zero rates, zero curve, domestic zero rate",
        "dividend": "foreign zero rate, foreign zero rates",
        "volatility": "implied vols, implied volatilities, atm vol, atm volatility, forward vol, "
        "forward volatility",
        "barrier_type": "in out, in or out, knock in out",
        "barrier_direction": "barrier direction, direction, knock direction, up down, up or down, "
        "barrier side, knock type, barrier kind, knock",
        "barrier_style": "barrier style, observation type, observation style, observation, "
        "obs type, barrier observation, barrier observation type, barrier monitoring, "
        "monitoring type, monitoring style, observation frequency",
        "averaging_start": "averaging start, averaging start date, average start, "
        "average start date, avg start, averaging from, asian start",
        "averaging_end": "averaging end, averaging end date, average end, average end date, "
        "avg end, averaging until, asian end",
        "maturity_time": "expiry time, expiration time, maturity time, time of expiry",
        "valuation_time": "valuation time, pricing time, as of time",
        "ex_date": "ex date, ex dates, ex dividend date, ex dividend dates, ex div date, ex div, "
        "ex dividend, dividend ex date, div ex date, dividend date, dividend dates, div date",
    }
)
# Beside an ex-date, these hold cash.
DIVIDEND_AMOUNTS = _by_key(
    {
        "cash_dividends": "dividend, dividends, div, dividend amount, dividend amounts, "
        "div amount, div amt, dividend per share, dps, cash dividend, cash div, discrete dividend, "
        "next dividend"
    }
)

_HIT = (
    "hit, barrier hit, knocked, knocked in, knocked out, knock in, knock out, ki, ko, triggered, "
    "breached, touched, activated, barrier triggered, barrier breached, barrier touched"
)
_NOT_HIT = (
    "not hit, not knocked, not triggered, not breached, not touched, untouched, intact, live, "
    "alive, open, active, pending"
)
VALUES = {
    "family": _by_key(
        {"european": "vanilla, european vanilla", "no_touch": "double no touch, dnt"}
        | {"one_touch": "double one touch", "barrier": "single barrier"}
    ),
    "kind": _by_key({"call": "c, ce", "put": "p, pe"}),
    "model": _by_key(
        {"gbm": "black scholes, bs, bsm, lognormal, garman kohlhagen"}
        | {"ou": "ornstein uhlenbeck, vasicek", "cir": "cox ingersoll ross"}
        | {"bachelier": "normal, brownian, brownian motion, abm"}
    ),
    "barrier_type": _by_key(
        {"down-and-out": "do", "down-and-in": "di", "up-and-out": "uo", "up-and-in": "ui"}
        | {
            "knock-out": "ko, dko, out, double knock out",
            "knock-in": "ki, dki, in, double knock in",
        }
    ),
    "pays": _by_key({"cash": "cash or nothing, digital, binary", "asset": "asset or nothing"}),
    "pay_at": _by_key({"hit": "at hit, touch, at touch", "maturity": "expiry, at expiry"}),
    "average_as": _by_key(
        {"price": "fixed, average price, average rate", "strike": "floating, average strike"}
    ),
    "include_spot": _by_key({"true": "yes, y, 1", "false": "no, n, 0"}),
    "already_hit": _by_key(
        {"true": f"yes, y, 1, 1.0, t, wahr, ja, vrai, oui, si, {_HIT}"}
        | {"false": f"no, n, 0, 0.0, f, falsch, nein, faux, non, {_NOT_HIT}"}
    ),
}
# A status that says that the contract is as its terms describe it.
LIVE_WORDS = _by_key(
    {"live": f"{_NOT_HIT}, new, booked, confirmed, verified, validated, approved, settled, ok"}
).keys()
HIT_WORDS = _by_key({"true": _HIT}).keys()
BARRIER_STYLES = _by_key(
    {"european": "european, at expiry, expiry, at maturity, maturity, expiry only, final, terminal"}
    | {"american": "american, intraday", "discrete": "discrete, bermudan, close, closing, eod"}
)

DATES_A_YEAR = {
    "daily": 252,
    "weekly": 52,
    "fortnightly": 26,
    "biweekly": 26,
    "monthly": 12,
    "quarterly": 4,
    "semiannual": 2,
    "semiannually": 2,
    "halfyearly": 2,
    "annual": 1,
    "annually": 1,
    "yearly": 1,
}


def _years_in(table: dict[str, float]) -> dict[str, float]:
    return {name: years for names, years in table.items() for name in names.split()}


CALENDAR_UNITS = _years_in(
    {
        "d day days dte": 1 / 365,
        "w wk wks week weeks": 7 / 365,
        "m mo mth mths month months": 1 / 12,
        "y yr yrs year years": 1.0,
    }
)
YEARS_IN = CALENDAR_UNITS | _years_in(
    {
        "sec secs second seconds": 1 / (365 * 86_400),
        "min mins minute minutes": 1 / (365 * 1440),
        "h hr hrs hour hours stunden heures horas ore": 1 / (365 * 24),
        "tage tagen jours dias giorni": 1 / 365,
        "bd bday bdays handelstage borsentage arbeitstage werktage": 1
        / DATES_A_YEAR["daily"],  # business days
        "wochen semaines semanas settimane": 7 / 365,
        "fortnight fortnights": 14 / 365,
        "monate monaten mois meses mesi": 1 / 12,
        "qtr qtrs quarter quarters": 1 / 4,
        "jahre jahren ans annees anos anni": 1.0,
    }
)

# Titles, as words, of columns that may hold a term, though it is not known which way.
_EDGE = r"(window|partial|barrier|monitoring|observation|lookback).* "
HINTS = {
    "cash_dividends": r"\b(cash|discrete) (div|dvd)|\b(div|dvd)\w* amount",
    "dividend": r"\b(divs?|dvd|dividends?|yield|yld|foreign|carry|borrow|repo|r ?f|for rate)\b"
    r"|^div(?!is|ers)|^b$",  # Haug's b is the cost of carry
    "rate": r"\b(rates?|interest|discount)\b",
    "window_start": _EDGE + r"(start|from|open)|^window$",
    "window_end": _EDGE + r"(end|until|close)",
    "past_count": r"fixings? .*(done|past|so far|made|fixed)|(past|done|elapsed) .*(fixings|count)",
    "monitoring": r"\b(fixings?|observations?|obs|monitor\w*|averaging|sampling|schedule)\b|\bfreq"
    r"|^discrete$",
    "extreme": r"\b(extrem\w+|s?min|s?max|minimum|maximum|highest|lowest|high|low)\b",
    "past_average": r"\b(average|avg|mean|past|reali[sz]ed|accrued)\b",
    "rebate": r"\brebates?\b",
    "barrier_type": r"\bknock",
    "lower": r"\blower\b",
    "upper": r"\bupper\b",
    "beta": r"\belasticity\b",
}
# Titles of terms that are not priced, or not in that way, unless their cells say no.
UNSUPPORTED_TITLES = (
    r"\b(american|bermudan|early exercise|parisian|quanto|digital|binary|jump)\b"
    r"|forward start|barrier (style|obs)|rebate (pa|tim|at)"
)
DENIALS = {"no", "n", "false", "continuous", "athit", "hit"}
UNSUPPORTED_VALUES = {"american", "bermudan", "parisian", "quanto", "heston", "sabr"}
# Words in the title of a column that states no term, whatever it holds.
DESCRIBES = set(
    "id name desk book trader owner comment comments note notes description counterparty client "
    "region country exchange venue ticker symbol status report reporting hedge hedging limit pnl "
    "loss exposure notional quantity qty size lot position fee fees".split()
)
# A title made of those words and these is plainly a description of the trade, or a result.
PLAIN_WORDS = DESCRIBES | set(
    "trade deal order ticket account portfolio fund strategy issuer broker customer cpty entity "
    "sector industry isin cusip sedol ric figi ref reference code label tag source remark remarks "
    "currency ccy side buy sell premium settlement settle settled booked booking created updated "
    "volume row line index unnamed input price mid bid ask mark mtm pv npv delta gamma vega "
    "rho theta std error method greeks missing accuracy warning explanation".split()
)
# But a cell with one of these may state a term, under any title that is not for a name.
TELLING_WORDS = UNSUPPORTED_VALUES | set(
    "barrier knock knocked ko ki digital binary observed fixing fixings averaging dividend rebate "
    "expired exercised terminated".split()
)
FOR_NAMES = set(
    "desk book trader owner counterparty client customer cpty region country exchange venue issuer "
    "broker fund portfolio account entity sector industry strategy ticker symbol input "
    "explanation error method greeks accuracy".split()
)
FILLERS = set("last date time no nr num number type of by at on amount value".split())
