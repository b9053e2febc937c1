"""Which columns hold the four prices. They are only ever taken as a set that belongs together."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

from supremum._checks import choice
from supremum.files.table import listed, place_of, words

PRICES = ("open", "high", "low", "close")
ROLES = ("date", "time", *PRICES, "ticker")

# Earlier spellings win: "Close" beats "Last", and "Price" is the close only if nothing else is.
_SPELLINGS = {
    "open": "open opening o otwarcie eroffnung eroffnungskurs erster ouverture ouv apertura "
    "abertura открытие откр 开盘 开盘价 始値",
    "high": "high highest h max maximum najwyzszy hoch tageshoch haut maximo maxima massimo "
    "максимум макс 最高 最高价 高値",
    "low": "low lowest l min minimum najnizszy tief tagestief bas minimo minima "
    "минимум мин 最低 最低价 安値",
    "close": "close closing c zamkniecie schluss schlusskurs cloture cierre fechamento chiusura "
    "закрытие 收盘 收盘价 終値 last dernier ultimo zuletzt settle цена price",
}
_PRICE_WORDS = {
    word: (role, rank)
    for role, text in _SPELLINGS.items()
    for rank, word in enumerate(text.split())
}
_VAGUE = _PRICE_WORDS["цена"][1]  # the rank from which a word means only "price"
_FILLER = {"price", "px", "last", "kurs", "plus", "of", "day", "rate", "value", "unadjusted"}
_ADJUSTED = {"adj", "adjusted"}
_DATES = (
    "datetime date dates tradedate tradingday dtyyyymmdd timestamp opentime gmttime localtime "
    "day data datum fecha дата 日期 日付 time unix epoch ts t"
).split()
_TIMES = ["time", "uhrzeit", "zeit", "hora", "heure", "czas", "время"]
_TICKERS = ["ticker", "symbol", "tic", "instrument", "code", "stock", "name"]
_OTHERS = {
    "date": _DATES,
    "time": _TIMES,
    "ticker": _TICKERS,
    "year": "year yr yyyy jahr annee ano anno rok год 年".split(),
    "month": "month mon mo mm monat mois mes mese месяц 月".split(),
    "day": "day dd dayofmonth tag jour dia giorno день 日".split(),
    "hour": "hour hr hh stunde".split(),
    "minute": "minute mi".split(),
}


def _words(title: str) -> list[str]:
    """Split "adjClose", "1. open" or "Close (USD)". A bracket stays if it is all there is."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|^\W*\d\.", " ", title[:200])
    found = words(re.sub(r"[(\[\uff08](?!.*\badj).*", "", spaced, flags=re.I)) or words(spaced)
    return (
        ["adj", found[0][3:]]
        if re.fullmatch("adj(open|high|low|close)", " ".join(found))
        else found
    )


@lru_cache(maxsize=4096)
def _price(title: str) -> tuple[str, int, str] | None:
    """Return a column's role, its rank for that role, and the rest of its name, such as "adj"."""
    parts = _words(title)
    matches = [w for w in parts if w in _PRICE_WORDS and (len(w) > 1 or len(parts) == 1)]
    if not matches:
        return None
    word = ([w for w in matches if w not in _FILLER] or matches[:1])[-1]  # LOW.Open is an open
    parts.remove(word)
    rest = ["adj" if w in _ADJUSTED else w for w in parts if w not in _FILLER]
    return *_PRICE_WORDS[word], " ".join(rest)


def is_known(title: str) -> bool:
    """Return whether a header's cell names a price or a date."""
    return len(title) < 80 and bool(_price(title) or "".join(_words(title)) in _DATES)


def role_of(title: str) -> str | None:
    """Return which of the four prices a title names, if any."""
    return found[0] if len(title) < 80 and (found := _price(title)) else None


def is_vague(title: str) -> bool:
    """Return whether a title says only that its column is a price, and not which."""
    return (found := _price(title)) is not None and found[1] >= _VAGUE


def _is_adjusted(title: str) -> bool:
    return bool(_ADJUSTED & set(_words(title)))


def find_other(role: str, header: Sequence[str]) -> int | None:
    """Return the place of a column that is named as the date, a part of it, or the ticker."""
    keys = ["".join(w for w in _words(title) if w not in ("utc", "gmt")) for title in header]
    return next((keys.index(name) for name in _OTHERS[role] if name in keys), None)


def find_given(names: Sequence[Sequence[str]], columns: Mapping[str, str | int]) -> dict[str, int]:
    """Return the places of the columns that the user named in any row, or numbered from 1."""

    def place(title: str | int) -> int:
        rows = (row for row in names if words(str(title)) in map(words, row))
        return place_of(title, next(rows, names[0]))

    places = {choice("columns", role, ROLES): place(title) for role, title in columns.items()}
    if len(set(places.values())) < len(places):
        raise ValueError("columns gives one column two roles")
    return places


def find_prices(
    header: Sequence[str],
    given: Mapping[str, int],
    tickers: Sequence[str] = (),
    ticker: str | None = None,
) -> tuple[dict[str, int], str]:
    """Return the prices' places and ticker. The open may be absent, or all but the close.

    `tickers` is a second header row, which says whose each column is.
    """
    chosen = {role: given[role] for role in PRICES if role in given}
    sets = _sets(header, tickers, skip=given.values())
    whole = _whole_sets(sets, chosen)
    if not whole:
        raise ValueError(_missing(header, {*max([{}, *sets.values()], key=len), *chosen}))

    # Adjusted prices have no splits, so a whole set of them wins, unless the user chose otherwise.
    adjusted = not chosen or any(_is_adjusted(header[k]) for k in chosen.values())
    owners = {
        " ".join(word for word in name.split() if word != "adj"): whole[name]
        for name in sorted(whole, key=lambda name: ("adj" in name.split()) == adjusted)
    }
    owner = " ".join(words(ticker or ""))
    if owner not in owners:
        if len(owners) > 1:
            raise ValueError(several_tickers([name.upper() for name in owners], ticker))
        (owner,) = owners
    for role, candidates in owners[owner].items():
        if len(candidates) > 1 and role not in chosen:
            both = listed([header[k] for k in candidates])
            raise ValueError(
                f"two columns, {both}, could be the {role}; give one's number (--columns)"
            )
    places = {role: candidates[0] for role, candidates in owners[owner].items()} | chosen
    if "high" not in places:
        places = {"close": places["close"]}
    if len({_is_adjusted(header[k]) for k in places.values()}) > 1:
        mixed = listed([header[places[role]] for role in PRICES if role in places])
        raise ValueError(f"columns mixes adjusted prices with unadjusted ones: {mixed}")
    return places, owner


def _whole_sets(
    sets: dict[str, dict[str, list[int]]], chosen: Collection[str]
) -> dict[str, dict[str, list[int]]]:
    """Return the sets that have, with the chosen columns, the most that can be used."""
    if len(chosen) == len(PRICES):
        return {"": {}}
    for roles in {*PRICES}, {"high", "low", "close"}:
        if whole := {n: found for n, found in sets.items() if roles <= {*found, *chosen}}:
            return whole
    if "close" in chosen and ("high" in chosen) == ("low" in chosen):
        return {"": {}}
    if any({"high", "low"} & {*roles} for roles in [chosen, *sets.values()]):
        return {}
    return {name: {"close": found["close"]} for name, found in sets.items() if "close" in found}


def _sets(
    header: Sequence[str], tickers: Sequence[str], skip: Collection[int]
) -> dict[str, dict[str, list[int]]]:
    """Group the price columns by the rest of their names, keeping each role's best spellings."""
    sets: dict[str, dict[str, list[int]]] = defaultdict(dict)
    best: dict[tuple[str, str], int] = {}
    prices = [(found, k) for k, found in enumerate(map(_price, header)) if found and k not in skip]
    for (role, rank, rest), k in sorted(prices):
        name = " ".join([*words(tickers[k] if tickers else ""), *rest.split()])
        if best.setdefault((name, role), rank) == rank:
            sets[name].setdefault(role, []).append(k)
    return sets


def several_tickers(names: Sequence[str], asked: str | None, title: str = "") -> str:
    """Say that a ticker must be chosen, or that the chosen one is absent."""
    found = listed(names) if any(names) else "none"
    if asked is None:
        where = f" in the column {title.strip()[:40]!r}" * bool(title)
        return f"the file holds several tickers{where}, {found}; choose one (--ticker)"
    return f"ticker {asked!r} is not in the file, which names {found}"


def _missing(header: Sequence[str], found: Collection[str]) -> str:
    missing = [role for role in PRICES if role not in found]
    mixing = " An adjusted price cannot be mixed with unadjusted ones." * any(
        map(_is_adjusted, header)
    )
    alone = "; a series of closes needs only --columns close=NAME" * ("close" in found or not found)
    return (
        f"there is no column for {', '.join(missing)}; the columns are {listed(header)}.{mixing} "
        f"Give other names, or numbers, as in --columns {missing[0]}=NAME{alone}"
    )
