"""Tells a column that only describes a trade from one that states a term, by its words.

A title states a term only if all its words belong to that term: "Running max" does, but "52w high"
does not. Likewise for a cell: "American put" is a term, but "American Airlines" is a name.
"""

import re
from collections.abc import Collection
from difflib import get_close_matches
from functools import lru_cache

from supremum.files.table import words
from supremum.sheets.catalogue import COLUMNS
from supremum.sheets.hits import is_of_a_status
from supremum.sheets.rows.calendar import days_of
from supremum.sheets.rows.syntax import items, word_of
from supremum.sheets.units import without_unit
from supremum.sheets.vocabulary import (
    CALENDAR_UNITS,
    DATES_A_YEAR,
    FILLERS,
    FOR_NAMES,
    LIVE_WORDS,
    PLAIN_WORDS,
    TELLING_WORDS,
    UNSUPPORTED_VALUES,
    VALUES,
    key,
)
from supremum.terms import Unit

_IN_ANY_TITLE = set(
    "a at in is of on per so far the to no n num number count date dates time times level price "
    "value amount amt type flag current running option contract % pct percent bp bps".split()
)
_UNITS = " ".join(CALENDAR_UNITS)
_OF_RATES = (
    "rate rates r interest annual annualised annualized continuous implied ccy currency curve "
    f"usd eur gbp jpy chf cad aud cny base quote {_UNITS}"
)
_OF_DIVIDENDS = "div divs dvd dividend dividends expected stock"
_OF_FIXINGS = "fixing fixings observation observations obs monitor monitoring monitored averaging"
_OF_WINDOWS = f"{_OF_FIXINGS} window partial barrier lookback period"
_OF_THE_PAST = "past observed realised realized historical since start inception spot s"
# The further words of a title for each term. The empty name stands for what kind of option it is.
_IN_TITLES = {
    name: _IN_ANY_TITLE | set(text.split())
    for name, text in {
        "": "style exercise early payoff product instrument structure kind family model pricing "
        "used method feature features variant flavor flavour average averaging mean barrier knock "
        "digital binary jump jumps size american bermudan parisian quanto window days "
        "name code trade deal art typ stil ausubung exercice ejercicio estilo tipo",
        "cash_dividends": f"{_OF_DIVIDENDS} cash discrete schedule next ex",
        "dividend": f"{_OF_DIVIDENDS} {_OF_RATES} q b f rf for yield yld foreign carry cost borrow "
        "repo divyield divyld divrate",
        "rate": f"{_OF_RATES} discount risk free domestic zero short",
        "window_start": f"{_OF_WINDOWS} start starts from open opens",
        "window_end": f"{_OF_WINDOWS} end ends until close closes",
        "past_count": f"{_OF_FIXINGS} done past made fixed elapsed",
        "monitoring": f"{_OF_WINDOWS} {_UNITS} sampling schedule freq frequency interval reset "
        "asian average when wann beobachtung constatation style knock ki ko trigger discrete",
        "spot": "spot underlying stock share index now today s latest live last market close",
        "extreme": f"{_OF_THE_PAST} extreme extremum min max smin smax minimum maximum highest "
        "lowest high low lookback",
        "past_average": f"{_OF_THE_PAST} {_OF_FIXINGS} average avg mean accrued",
        "rebate": "rebate rebates cash barrier knock out ko",
        "barrier_type": "knock knockin knockout out barrier direction",
        "lower": "lower barrier bound knock out",
        "upper": "upper barrier bound knock out",
        "beta": "elasticity cev variance",
    }.items()
}
_IN_CELLS = {
    *UNSUPPORTED_VALUES,
    *DATES_A_YEAR,
    *CALENDAR_UNITS,
    *(word for table in VALUES.values() for word in table),
    *(word for term in COLUMNS.values() for text in term.options for word in words(text)),
    *"option style exercise model discrete continuous every each end last first next business "
    "close nothing true continuously cont monday tuesday wednesday thursday friday sept "
    "january february march april may june july august september october november december "
    "jan feb mar apr jun jul aug sep oct nov dec usd eur gbp chf jpy cny cad aud pln inr "
    "bps capped floored power gap spread squared straddle".split(),
}
_OF_TERMS = set("model exercise style payoff barrier knock observation fixing averaging".split())
_OF_JUMPS = "jump_mean", "jump_volatility", "up_chance", "up_rate", "down_rate"
_OF_AVERAGES = "past_count", "past_time", "past_average", "average_as"


def is_description(title: str, cells: list[str]) -> bool:
    """Return whether a column plainly describes the trade, as "Desk" or "Settlement date" does."""
    found = [
        word for word in words(without_unit(title)) if word not in FILLERS and not word.isdecimal()
    ]
    if is_of_a_status(title):
        return all(key(cell) in LIVE_WORDS for cell in cells)
    if (
        words(title)[1:]
        and words(title)[-1] in ("price", "index")
        and found[0] not in ("input", "trade")
    ):
        return False  # "Reference price" may be the underlying's
    is_label = found[-1:] in (["id"], ["name"], ["code"]) and not _OF_TERMS.intersection(found)
    if not (is_label or (found and PLAIN_WORDS.issuperset(found))):
        return False
    is_name = bool(FOR_NAMES.intersection(found)) or found[-1] == "id"
    return is_name or not any(map(_is_telling, cells))


def _is_telling(cell: str) -> bool:
    return bool(TELLING_WORDS.intersection(words(cell)) or word_of("barrier_type", cell))


def is_title_of(name: str, title: str) -> bool:
    """Return whether every word of a title could be in the title of this term."""
    allowed = _IN_TITLES.get(name, _IN_TITLES[""])
    return all(word in allowed or word.isdecimal() for word in words(title))


@lru_cache(maxsize=4096)
def _is_of_terms(word: str) -> bool:
    return word in _IN_CELLS or bool(get_close_matches(word[:40], _IN_CELLS, 1, 0.85))


def other_words(cell: str) -> float:
    """Return the share of a cell's words that no term's value has, even misspelt."""
    found = [word for word in words(cell) if len(word) > 2 and word.isalpha()]
    return sum(not _is_of_terms(word) for word in found) / max(len(found), 1)


def is_prose(cell: str) -> bool:
    """Return whether a cell is a name, a remark or a time of day."""
    if any(days_of(item.partition(":")[0]) for item in items(cell)[:1]):
        return False
    return other_words(cell) >= 0.5 or bool(re.fullmatch(r"\d\d:[0-5]\d(:\d\d)?", cell))


def holds_remarks(name: str, title: str, cells: list[str]) -> bool:
    """Return whether a column's distinct cells are remarks, and not values of this term."""
    if COLUMNS[name].unit is Unit.FLAG:
        return False
    # "Pays: quarterly" is of a premium or a coupon, and says nothing of the payoff.
    aside = {"yes", "y", "true", *DATES_A_YEAR} if COLUMNS[name].unit is Unit.WORD else set()
    remarks = sum(is_prose(x) or key(x) in {"no", "n", "false", *aside} for x in cells)
    # One value among remarks is enough to keep a column, unless its title also means remarks.
    return bool(cells) and remarks >= len(cells) / (2 if key(title) == "observations" else 1)


def is_idle(name: str, families: Collection[str], wanted: Collection[str], has: set[str]) -> bool:
    """Return whether a term has no meaning for any row, given which other terms the sheet `has`.

    This is narrower than having no use. A rebate's `pay_at` has a meaning on a knock-out.
    """
    if name == "payout":
        return "payout" not in has
    if name.startswith("window"):
        return set(families) <= {"european"}
    if name in _OF_JUMPS:
        return name not in wanted and "jump_rate" not in has
    if name == "already_hit":
        return name not in wanted
    if name == "pay_at":
        return name not in wanted and "rebate" not in has
    return name in _OF_AVERAGES and name not in wanted
