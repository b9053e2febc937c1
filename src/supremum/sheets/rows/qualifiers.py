"""Terms that a sheet spreads over two columns, or words in a way that only some families have.

Each function takes its qualifier out of a row's texts, and settles the term that it belongs to.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from supremum.files.table import words
from supremum.sheets.catalogue import OF_AVERAGES, OF_BARRIERS, QUALIFIERS
from supremum.sheets.rows.calendar import with_clock
from supremum.sheets.rows.cells import Cells
from supremum.sheets.rows.syntax import word_of
from supremum.sheets.vocabulary import BARRIER_STYLES, key

_KNOCKS = {"in": "in", "ki": "in", "out": "out", "ko": "out"}


@dataclass
class Reading:
    """A row on its way from texts to values."""

    reader: Cells
    texts: dict[str, str]
    used: Collection[str]  # the terms of its contract and its model
    maturity: float
    values: dict[str, Any] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def settle(self, name: str, source: str, text: str) -> None:
        """Give a term the value of another column's cell, unless it has a different one."""
        value = self.reader.value(source, text, self.maturity)
        if name in self.texts and self.reader.value(name, self.texts[name], self.maturity) != value:
            raise ValueError(
                f"{source} {text[:40]!r} contradicts {name} {self.texts[name][:40]!r}; keep one"
            )
        self.texts[name], self.values[name] = text, value


def join_clocks(texts: dict[str, str], today: str | None) -> str | None:
    """Add their times of day to a row's maturity, and to the valuation date, which is returned."""
    texts["maturity"] = with_clock(texts["maturity"], texts.get("maturity_time", ""))
    return today and with_clock(today, texts.get("valuation_time", ""))


def qualify(row: Reading) -> None:
    """Settle all that a row's qualifiers say, and remove them."""
    if OF_BARRIERS in row.used:
        _direction(row)
        _barrier_style(row)
        _state(row)
        _rebate_time(row)
    if OF_AVERAGES in row.used:
        _averaging_period(row)
    _dividends(row)
    for name in QUALIFIERS:
        row.texts.pop(name, None)


def _direction(row: Reading) -> None:
    """Join "down" to "knock-out", or let it say on which side a touch's level lies."""
    texts = row.texts
    if "barrier_direction" not in texts:
        return
    if "barrier" in row.used and "barrier_type" in texts:
        first, *_, knock = row.reader.value("barrier_type", texts["barrier_type"]).split("-")
        if first == "knock":
            direction = row.reader.value("barrier_direction", texts["barrier_direction"])
            texts["barrier_type"] = f"{direction}-and-{knock}"
        elif (
            direction := word_of("barrier_direction", texts["barrier_direction"]) or first
        ) != first:
            said = f"barrier_direction {direction!r} contradicts barrier_type {first}-and-{knock}"
            if {"barrier", "knock"} & set(words(row.reader.titles["barrier_direction"].text)):
                raise ValueError(f"{said}; keep one")
            row.doubts.append(f"{said}, and is ignored")  # it may be a view of the market
    elif "kind" not in row.used and "barrier" in texts:
        direction = row.reader.value("barrier_direction", texts["barrier_direction"])
        row.settle("upper" if direction == "up" else "lower", "barrier", texts.pop("barrier"))


def _barrier_style(row: Reading) -> None:
    """Read a European barrier as one date, at expiry. An American one is on any dates given."""
    texts = row.texts
    source = "monitoring" if key(texts.get("monitoring", "")) in BARRIER_STYLES else "barrier_style"
    if source not in texts:
        return
    text = texts.pop(source)
    style = BARRIER_STYLES.get(key(text))
    if style == "european":
        if "monitoring" in texts and _dates(row) not in (1, [row.maturity]):
            raise ValueError(f"monitoring must be empty for a barrier that is {text[:40]!r}")
        if _is_hit(row):
            raise ValueError(f"already_hit cannot be true of a barrier that is {text[:40]!r}")
        texts["monitoring"], row.values["monitoring"] = "1", 1
    elif style == "discrete" and not ("monitoring" in texts and _dates(row)):
        raise ValueError(f"monitoring must give the dates of a barrier that is {text[:40]!r}")
    elif style is None and "monitoring" in texts:
        row.doubts.append(f"{source} {text[:40]!r} is ignored, since monitoring gives the dates")
    elif style is None:
        row.settle("monitoring", source, text)
    if source == "monitoring":
        _barrier_style(row)


def _dates(row: Reading) -> Any:
    return row.reader.value("monitoring", row.texts["monitoring"], row.maturity)


def _is_hit(row: Reading) -> bool:
    return "already_hit" in row.texts and row.reader.value("already_hit", row.texts["already_hit"])


def _rebate_time(row: Reading) -> None:
    """Refuse a time for the rebate, unless it is the one that is priced."""
    texts, value = row.texts, row.reader.value
    if {"pay_at", "rebate", "barrier_type"} <= texts.keys() and "rebate" in row.used:
        usual = "maturity" if value("barrier_type", texts["barrier_type"]).endswith("in") else "hit"
        if value("pay_at", texts.pop("pay_at")) != usual and value("rebate", texts["rebate"]):
            raise ValueError(
                f"pay_at must be {usual} or empty: this rebate is paid at no other time"
            )


def _state(row: Reading) -> None:
    """Refuse "knocked out" of a knock-in, which would need a second barrier, and the reverse."""
    texts = row.texts
    if key(texts.get("already_hit", "")) == "active":
        row.doubts.append("already_hit 'Active' is taken to mean that the barrier has not been hit")
    if "barrier_type" in texts and _is_hit(row):
        said = words(f"{row.reader.titles['already_hit'].text} {texts['already_hit']}")
        knocks = {_KNOCKS[word] for word in said if word in _KNOCKS}
        barrier_type = row.reader.value("barrier_type", texts["barrier_type"])
        if knocks and barrier_type.rpartition("-")[2] not in knocks:
            raise ValueError(
                f"already_hit says knocked {knocks.pop()}, but the barrier is {barrier_type}"
            )


def _averaging_period(row: Reading) -> None:
    """Read an average's window. One that began in the past needs the fixings since then."""
    texts = row.texts
    if "past_average" in texts and row.reader.today is None:
        texts.pop("averaging_start", None)  # it is past, and cannot be counted from anything
    for end in "start", "end":
        if (source := f"averaging_{end}") in texts:
            row.settle(f"window_{end}", source, texts[source])
    source = "averaging_start" if "averaging_start" in texts else "window_start"
    if source not in texts or "past_average" in texts:
        return
    if row.reader.years(source, texts[source]) < 0 and not _lists_dates(row):
        raise ValueError(
            f"past_average must be given, since the average began on {texts[source][:40]!r}"
        )


def _lists_dates(row: Reading) -> bool:
    return "monitoring" in row.texts and isinstance(_dates(row), list)


def _dividends(row: Reading) -> None:
    """Pair amounts with their ex-dates. The spot is taken to be quoted ex dividend."""
    texts, reader = row.texts, row.reader
    if "cash_dividends" not in texts or "cash_dividends" not in row.used:
        return
    text = texts["cash_dividends"]
    if ":" in text or "ex_date" not in reader.columns:
        pairs = reader.value("cash_dividends", text)
    elif not any(amounts := reader.amounts("cash_dividends", text)):
        pairs = []
    elif len(times := reader.times("ex_date", texts.get("ex_date", ""))) == len(amounts):
        pairs = list(zip(times, amounts, strict=True))
    else:
        raise ValueError(f"ex_date must give one date for each dividend of {text[:40]!r}")
    row.values["cash_dividends"] = [(time, amount) for time, amount in pairs if time > 0]
    row.doubts += [
        f"the dividend of {amount:g} goes ex on or before the valuation date, and is left out: the "
        "spot is taken to be ex dividend"
        for time, amount in pairs
        if time <= 0 and amount
    ]
