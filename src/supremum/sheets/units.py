"""The unit that a column's title states. It is honoured or refused, and never dropped."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from supremum.curve import values_of
from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.vocabulary import DATES_A_YEAR, OWN, SYNONYMS, YEARS_IN, key
from supremum.terms import Unit

TIMES = Unit.YEARS, Unit.WINDOW, Unit.DATES
_AMOUNTS = "rebate", "payout", "cash_dividends"  # money, though they are no levels
_A_YEAR = "rate", "dividend", "volatility", "drift", "speed", "jump_rate"
_SAME_SIZE = 5  # levels within this ratio of each other are surely in one unit

_DOLLARS = "usd cad aud nzd hkd sgd".split()
_CODES = [*_DOLLARS, *"eur gbp chf jpy cny pln inr sek nok dkk krw brl zar mxn".split()]
_SIGNS = {"$": [*_DOLLARS, "mxn", "brl"], "€": ["eur"], "£": ["gbp"], "¥": ["jpy", "cny"]}
_SIGNS |= {f"{x}$": [code] for x, code in zip("us c a nz hk s".split(), _DOLLARS, strict=True)}
_CURRENCIES = _SIGNS | {code: [code] for code in _CODES}
_CURRENCY = re.compile(
    rf"(?<![a-z])(?:us|c|a|nz|hk|s)\$|[$€£¥]|(?<![a-z])(?:{'|'.join(_CODES)})(?![a-z])"
)
_SIZES = {
    word: size
    for size, spellings in {
        "hundredths": "cent cents ct cts pence gbx usc c p",
        "thousands": "thousand thousands 000 000s 1000s k",
        "millions": "million millions mio mn mm m",
        "billions": "billion billions bn",
        "pips": "pip pips",
        "ticks": "tick ticks 32nds",
    }.items()
    for word in spellings.split()
}
_SHARES = {"%": "%", "pct": "%", "percent": "%", "percentage": "%", "bp": "bp", "bps": "bp"}
_PHRASES = {
    r"\bper cent\b": "percent",
    r"\bbasis (points?|pts?)\b": "bp",
    r"\b(business|bus|trading|working) ?days?\b": "bd",
    r"\b(jours ouvr\w+|dias (habiles|uteis)|giorni lavorativi)\b": "bd",
    r"\bcalendar\b": "",
    r"\bsemi annual": "semiannual",
    r"\bp m$": "monthly",
    r"\b(sigma|\u03c3|vol|volatility) ?(2|squared)$": "variance",
}
_PERIODS = {word for word, years in YEARS_IN.items() if years != 1 and word[1:]}
_PERIODS |= {word for word, dates in DATES_A_YEAR.items() if dates != 1} | {"hourly"}
_PERIODS -= {"min", "sec"}  # in a title, seldom a unit of time
_YEARLY = set("ann annual annualised annualized annum pa yearly".split())
# What no conversion is made from, by the terms that each may be in the title of.
_REFUSED = {
    r"\b(simple|ear|apr|apy|aer|compound\w*|effective annual)\b": (
        ("rate", "dividend"),
        "a continuously compounded rate",
    ),
    r"\bvar(iance)?\b": (("volatility", "jump_volatility"), "its square root"),
    r"\b(points?|pts?|pips?|mille|permille)\b": (_A_YEAR[:3], "0.05, 5% or 500bp"),
    r"\b(moneyness|delta|log|ln|ratio|multiple)\b": (
        tuple(name for name, term in COLUMNS.items() if term.unit is Unit.LEVEL),
        "the level itself",
    ),
}
# Words in brackets that state no unit, or the usual one.
_HARMLESS = _YEARLY | set(
    "in per a p of and if any optional decimal fraction abs absolute number no count date dates "
    "mid bid ask last close cont continuous continuously compounded implied forward zero curve "
    "act actual 365 points pts index share unit units price level ccy cash yield".split()
)


class Title(NamedTuple):
    """What a column's title says of its numbers."""

    text: str = ""
    years: float | None = None  # in its unit of time
    share: str = ""  # "%" or "bp"
    size: str = ""  # of its unit of money, such as "thousands"
    refusal: str = ""  # why its unit is not converted
    unknown: str = ""  # words in brackets that may be a unit

    @property
    def changes_numbers(self) -> bool:
        """Whether a plain number under it is not the term's value as it stands."""
        return bool(self.years or self.share or self.refusal)


def unit_words(text: str) -> list[str]:
    """Return a text's words, with a unit that takes several as one."""
    joined = " ".join(words(text.replace("‰", " permille").replace("GBp", "gbp pence")))
    for phrase, word in _PHRASES.items():
        joined = re.sub(phrase, word, joined)
    return joined.split()


def without_unit(title: str) -> str:
    """Return a title without brackets that hold only a unit, and without a unit of time."""
    known = {*YEARS_IN, *_PERIODS, *_SIZES, *_SHARES, *_CODES, *_YEARLY, "in", "per"}
    if set(unit_words(_bracketed(title))) <= known:
        title = re.sub(r"[(\[].*?[)\]]", "", title[:200])
    return " ".join(word for word in unit_words(title) if word not in ("bd", "hours", "minutes"))


def _bracketed(title: str) -> str:
    return " ".join(re.findall(r"[(\[](.*?)[)\]]", title[:200]))


@lru_cache(maxsize=1024)
def read_title(name: str, text: str) -> Title:
    """Return what a title says of the unit of this term."""
    unit = COLUMNS[name].unit
    if unit in (Unit.WORD, Unit.FLAG, Unit.DAY) or key(text) == key(name):
        return Title(text)
    found, inside = unit_words(text), unit_words(_bracketed(text))
    # A lone letter is a unit only beside a name, and not if it is the term's own symbol.
    found = [w for w in found if w[1:] or w == "%" or (found[1:] and SYNONYMS.get(w) != name)]
    if name == "rebate" and "(K)" in text:  # as in Haug's tables
        found.remove("k")
    title = Title(text, share=next((_SHARES[w] for w in found if w in _SHARES), ""))
    understood = {*_SHARES, *_CODES, *_HARMLESS, *words(name)}
    if unit in TIMES:
        title = title._replace(years=next((YEARS_IN[w] for w in found if w in YEARS_IN), None))
        understood |= YEARS_IN.keys()
    elif unit is Unit.LEVEL or name in _AMOUNTS:
        sizes = (_SIZES[w] for w in found if w in _SIZES and (w[1:] or w == "m" or w in inside))
        title = title._replace(size=next(sizes, ""))
        understood |= _SIZES.keys()
    elif name in _A_YEAR:
        understood |= YEARS_IN.keys() - {"d", "w", "m"} | _PERIODS
    unknown = (w for w in inside if w not in understood and not (w in OWN or w in SYNONYMS))
    return title._replace(refusal=_refusal(name, title, found), unknown=" ".join(unknown))


def _refusal(name: str, title: Title, found: list[str]) -> str:
    """Return why a title's unit is refused, or nothing."""
    unit, joined, wanted = COLUMNS[name].unit, " ".join(found), ""
    for pattern, (names, instead) in _REFUSED.items():
        if name in names and re.search(pattern, joined) and not re.search(r"\bcont", joined):
            wanted = instead
    # "30 day volatility" names the quote, and not its unit.
    periods = _PERIODS.intersection(re.sub(r"\d+ \w+", "", joined).split())
    if name == "volatility":
        periods |= {"d", "w", "m"}.intersection(words(_bracketed(title.text)))
    is_yield = title.share or {"yield", "rate", "foreign", "q"}.intersection(found)
    if name == "dividend" and currency_in(title.text) and not is_yield:
        wanted = "a yield, or put cash in the column cash_dividends"
    if name in _A_YEAR and periods and not _YEARLY.intersection(found):
        wanted = "the value for a year"
    is_unusual_time = re.search(
        r"days? ?/ ?\d|\b(25[02]|360)\b|(trading|business|working) hours", title.text, re.I
    )
    is_usual = "bd" in found and "252" in found
    if unit in TIMES and (title.share or is_unusual_time) and not is_usual:
        wanted = "years, or a tenor such as 30D"
    return (
        wanted
        and f"is in a unit that is not converted, by its title {title.text[:40]!r}; give {wanted}"
    )


def require_no_row_of_units(cells: Mapping[str, str], line: int) -> None:
    """Refuse a row under the header that gives a term a unit, since it would go unread."""
    for name, cell in cells.items():
        title = read_title(name, f"{name} ({cell})")
        is_other = title.share or title.size or title.refusal or title.years not in (None, 1)
        if is_other and not re.search(r"\d", cells["spot"] + cell):
            raise ValueError(
                f"line {line} gives {name} the unit {cell[:40]!r}; move the units into the titles, "
                "as in 'Maturity (days)'"
            )


def currency_in(text: str) -> str:
    """Return the signs and codes of the currencies in a title or a cell."""
    return " ".join(_CURRENCY.findall(text[:200].casefold()))


def require_one_unit_of_money(
    titles: Mapping[str, Title], texts: Mapping[str, str], values: Mapping[str, Any]
) -> None:
    """Refuse a row whose levels and amounts are in two currencies, or two sizes of one."""
    common, first, spot = None, "spot", titles["spot"]
    for name in values:
        is_level = COLUMNS[name].unit is Unit.LEVEL
        if not (is_level or name in _AMOUNTS) or not values[name]:
            continue
        title = titles[name]
        if stated := currency_in(f"{title.text} {texts[name]}").split():
            found = {code for sign in stated for code in _CURRENCIES[sign]}
            if common is not None and not common & found:
                raise ValueError(f"{name} is in another currency than {first}; convert it")
            common, first = (found, name) if common is None else (common & found, first)
        if title.size == spot.size:
            continue
        if is_level and not (title.size and spot.size):
            level, scale = abs(values_of(values[name])[0]), abs(values["spot"])
            if scale / _SAME_SIZE < level < scale * _SAME_SIZE:
                continue
        elif not (title.size or stated):  # an amount with no unit is in the spot's
            continue
        raise ValueError(
            f"{name} must be in the spot's unit, but their titles are {title.text[:40]!r} and "
            f"{spot.text[:40]!r}; convert one"
        )
