"""What desks and textbooks call each term, and each of its values."""

from functools import lru_cache

from supremum.files.table import words


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return what "Down and Out", "down-out" and "DOWN_AND_OUT" share."""
    return "".join(word for word in words(text) if word != "and")


def _by_key(table: dict[str, str]) -> dict[str, str]:
    return {key(other): name for name, others in table.items() for other in others.split(",")}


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
        | {"knock-out": "ko, dko", "knock-in": "ki, dki"}
    ),
    "pays": _by_key({"cash": "cash or nothing, digital, binary", "asset": "asset or nothing"}),
    "pay_at": _by_key({"hit": "at hit, touch, at touch", "maturity": "expiry, at expiry"}),
    "average_as": _by_key(
        {"price": "fixed, average price, average rate", "strike": "floating, average strike"}
    ),
    "include_spot": _by_key({"true": "yes, y, 1", "false": "no, n, 0"}),
}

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
YEARS_IN = {
    name: years
    for names, years in {
        "d day days dte": 1 / 365,
        "w wk wks week weeks": 7 / 365,
        "m mo mth mths month months": 1 / 12,
        "y yr yrs year years": 1.0,
    }.items()
    for name in names.split()
}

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
    "monitoring": r"\b(fixings?|observations?|obs|monitor\w*|averaging|sampling|schedule)\b|\bfreq",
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
    r"|barrier (style|obs)|rebate (pa|tim|at)"
)
DENIALS = {"no", "n", "false", "continuous", "athit", "hit"}
UNSUPPORTED_VALUES = {"american", "bermudan", "parisian", "quanto", "heston", "sabr"}
# Words in the title of a column that only describes a trade, whatever it holds.
DESCRIBES = set(
    "id name desk book trader owner comment comments note notes description counterparty client "
    "region country exchange venue ticker symbol status report reporting hedge hedging limit pnl "
    "loss exposure notional quantity qty size lot position fee fees".split()
)
