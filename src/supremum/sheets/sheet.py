"""The contract CSV: each column is the argument of the same name to a contract or a model."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import MISSING, dataclass, fields
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

import numpy as np

from supremum import contracts, models
from supremum._checks import choice
from supremum.curve import Curve
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Table, read_table, words
from supremum.terms import TERMS, Term, Unit

MOST_BYTES, MOST_ROWS = 64 * 2**20, 100_000


def _descendants(kind: Any) -> Iterator[Any]:
    for child in kind.__subclasses__():
        yield child
        yield from _descendants(child)


def _families() -> dict[str, list[Any]]:
    """Return the classes of each family, with the one that needs no `picked_by` cells last."""
    found = defaultdict(list)
    for kind in sorted(_descendants(contracts.Contract), key=lambda kind: not kind.picked_by):
        for name in vars(kind).get("families", ()):
            found[name].append(kind)
    return dict(sorted(found.items()))


FAMILIES = _families()
MODELS: dict[str, Any] = {
    "gbm": models.GBM,
    "cev": models.CEV,
    "ou": models.OrnsteinUhlenbeck,
    "cir": models.CIR,
}

_CLASSES = [*(kind for kinds in FAMILIES.values() for kind in kinds), *MODELS.values()]


def _term_names(kind: Any) -> list[str]:
    """Return a class's terms that are cells: not those that the name of its family settles."""
    settled = {name for terms in getattr(kind, "families", {}).values() for name in terms}
    own = [field.name for field in fields(kind) if field.name not in settled]
    return [*own, *getattr(kind, "picked_by", ())]


def _columns_of(name: str) -> tuple[str, ...]:
    is_pair = name in TERMS and TERMS[name].unit is Unit.WINDOW
    return (f"{name}_start", f"{name}_end") if is_pair else (name,)


_TERMS = {
    column: TERMS.get(name, Term(Unit.NUMBER))
    for kind in _CLASSES
    for name in _term_names(kind)
    for column in _columns_of(name)
}
_CHOICES: dict[str, Collection[str]] = {"family": FAMILIES, "model": MODELS}
_CHOICES |= {
    name: term.options or ("true", "false")
    for name, term in _TERMS.items()
    if term.unit in (Unit.WORD, Unit.FLAG)
}
_SYNONYMS = {"yes": "true", "1": "true", "no": "false", "0": "false", "c": "call", "p": "put"}
_RATES = [name for name, term in _TERMS.items() if term.unit is Unit.RATE]
_LEVELS = [name for name, term in _TERMS.items() if term.unit is Unit.LEVEL]
_NUMERIC = [name for name in _TERMS if name not in _CHOICES]
COLUMNS = (*_CHOICES, *_NUMERIC)
_ALWAYS_NEEDED = ("family", "spot", "volatility", "maturity")
_OPTIONAL = (
    "kind",
    "model",
    "rate",
    "dividend",
    "monitoring",
    "extreme",
    "barrier_type",
    "rebate",
    "include_spot",
    "window_start",
    "window_end",
    "past_count",
    "past_average",
    "cash_dividends",
)
# Sheets often fill these in on every row, so one that a row lacks only draws a warning.
_FILLED_IN = "kind strike extreme barrier_type barrier lower upper rebate monitoring include_spot"
_FILLED_IN += " dividend beta speed level"
_SUSPECT = {"rate": 0.5, "dividend": 0.5, "volatility": 3.0}  # above this, likely a percentage
_SUSPECT_MATURITY = 50


@lru_cache(maxsize=1024)
def _key(text: str) -> str:
    """Return what "Down and Out", "down-out" and "DOWN_AND_OUT" share."""
    return "".join(word for word in words(text) if word != "and")


_NAMES = {_key(name) + unit: name for name in COLUMNS for unit in ("", "%" * (name in _RATES))}
_NAMES["maturityyears"] = "maturity"


def _is_known(title: str) -> bool:
    return _key(title) in _NAMES


@dataclass(frozen=True)
class ContractFile:
    """A table of contracts, and which of its columns hold what."""

    table: Table
    cells: list[tuple[str, ...]]
    places: dict[str, int]
    numbers: Numbers

    @classmethod
    def read(cls, path: str, decimal: str | None, encoding: str | None) -> "ContractFile":
        """Read the file, and refuse it if no row could be trusted."""
        table = read_table(path, _is_known, MOST_BYTES, encoding)
        places = _places(table.header)
        if not len(table):
            raise ValueError("the file has a header but no contracts")
        if len(table) > MOST_ROWS:
            raise ValueError(f"the file has {len(table):,} rows; the limit is {MOST_ROWS:,}")
        spots = Numbers(".").read_all(table.column(places["spot"]))
        table.require_one_header(_is_known, np.flatnonzero(np.isnan(spots)))
        numeric = (table.column(places[name]) for name in _NUMERIC if name in places)
        return cls(table, table.rows(), places, Numbers.of(numeric, table.separator, decimal))

    @property
    def unused_columns(self) -> list[str]:
        """The names of the columns that are only passed through."""
        used = self.places.values()
        others = (name.strip() for k, name in enumerate(self.table.header) if k not in used)
        return [name for name in others if _key(name) not in ("", "id")]

    def row(self, index: int) -> tuple[contracts.Contract, models.Model, list[str]]:
        """Return a row's contract and model, and what is doubtful about it."""
        if index in self.table.excess:
            raise ValueError(self.table.excess_cause(index))
        cells = {name: self.cells[index][k].strip() for name, k in self.places.items()}
        texts = {name: text for name, text in cells.items() if not is_missing(text)}
        if "family" not in texts:
            raise ValueError("family is empty")
        family = _chosen("family", texts.pop("family"))
        model_name = _chosen("model", texts.pop("model", "gbm"))
        values = {name: self._value(name, text, model_name) for name, text in texts.items()}
        kind = next(k for k in FAMILIES[family] if k.picked_by.items() <= values.items())
        contract = self._build(kind, family, values | kind.families[family])
        model = self._build(MODELS[model_name], model_name, values)

        terms = *_term_names(kind), *_term_names(type(model))
        used = {column for name in terms for column in _columns_of(name)}
        label = " ".join([family, *(f"with {k} {v}" for k, v in kind.picked_by.items())])
        doubts = [
            _unused(name, f"{label} under {model_name}", kind)
            for name, value in values.items()
            if name not in used and value and not _says_nothing(name, values)
        ]
        if "dividend" in used - set(texts) and words(cells.get("dividend", "")):
            doubts.append(f"dividend {cells['dividend']!r} is taken as 0")
        for name in used.intersection(_LEVELS, texts):
            if self.numbers.takes_as_thousands(texts[name]):
                doubts.append(f"{name} has a mark that is taken to group thousands (--decimal)")
        is_percent = "%" in self.table.header[self.places["volatility"]]
        if is_percent and 0 < _largest(values["volatility"]) < 0.01:
            doubts.append(f"volatility {texts['volatility']} is under 1%, as its header has a %")
        return contract, model, sorted(doubts) + _suspect(values, texts, model_name)

    def _build(self, kind: Any, label: str, values: dict[str, Any]) -> Any:
        for field in fields(kind):
            if field.default is MISSING and field.name not in values:
                state = "is empty" if field.name in self.places else "is not a column of the file"
                raise ValueError(f"{field.name} {state}, but {label} needs it")
        terms = {}
        for field in fields(kind):
            cells = tuple(values.get(column) for column in _columns_of(field.name))
            if any(cell is not None for cell in cells):
                terms[field.name] = cells if len(cells) > 1 else cells[0]
        return kind(**terms)

    def _value(self, name: str, text: str, model: str) -> Any:
        if name in _CHOICES:
            chosen = _chosen(name, text)
            return chosen == "true" if _TERMS[name].unit is Unit.FLAG else chosen
        try:
            unit = _TERMS[name].unit
            if unit is Unit.PAYMENTS:
                return self._pairs(name, text, model)
            if unit is Unit.RATE and ":" in text:
                return Curve(*zip(*self._pairs(name, text, model), strict=True))
            if unit is Unit.DATES and "%" not in text:
                return self._monitoring(text)
            return self._number(name, text, model)
        except ValueError as error:
            raise ValueError(f"{name} {error}") from None

    def _number(self, name: str, text: str, model: str) -> float:
        if "%" in self.table.header[self.places[name]] and "%" not in text:
            text += "%"
        if "%" in text and not (name in _RATES or (name in _LEVELS and model in ("ou", "cir"))):
            raise ValueError(f"must be a plain number, not the percentage {text!r}")
        return self.numbers.read(text)

    def _pairs(self, name: str, text: str, model: str) -> list[tuple[float, float]]:
        """Read "0.5:0.3 1:0.1". A lone 0 is no pairs."""
        pairs = [item.split(":") for item in _items(re.sub(r" ?(:) ?| (%)", r"\1\2", text))]
        if not re.search("[^0.,]", text):
            return []
        if not pairs or any(len(pair) != 2 or "%" in pair[0] for pair in pairs):
            raise ValueError(f"must be pairs of time:value, as in '0.5:4 1:3', not {text[:40]!r}")
        return [(self.numbers.read(t), self._number(name, value, model)) for t, value in pairs]

    def _monitoring(self, text: str) -> float | list[float] | None:
        if _key(text) == "continuous":
            return None
        times = _items(text)
        try:
            number = self.numbers.read(text)
            return number if number.is_integer() else [number]  # a count, or one date
        except ValueError:
            if times == [text]:
                raise
        return [self.numbers.read(time) for time in times]


def _items(text: str) -> list[str]:
    """Split a list at spaces, semicolons, bars, and commas that are not decimal marks."""
    return re.findall(r"[^\s;|\[\]{}]+", re.sub("," if "." in text else r",\s", " ", text))


def _says_nothing(name: str, values: dict[str, Any]) -> bool:
    """Return whether a cell only states what holds without it."""
    if name == "window_end":
        return bool(values[name] == values["maturity"])
    return name not in _FILLED_IN.split() and bool(values[name] == _TERMS[name].default)


def _unused(name: str, row: str, kind: Any) -> str:
    """Refuse a term that the row cannot have, or return a warning if that is harmless."""
    is_harmless = name in _FILLED_IN.split() and not (kind.picked_by and name == "strike")
    if not is_harmless or (name not in ("kind", "strike") and "kind" not in _term_names(kind)):
        raise ValueError(f"{name} must be empty: {row} has none")
    return f"{name} is ignored: {row} has none"


def _largest(value: Curve | float) -> float:
    return max(value.values, key=abs) if isinstance(value, Curve) else value


def _chosen(name: str, text: str) -> str:
    options = {_key(option): option for option in _CHOICES[name]}
    key = _key(text)
    reversed_key = "".join(reversed(words(text)))  # "arithmetic Asian"
    found = options.get(_SYNONYMS.get(key, key)) or options.get(reversed_key)
    return found or choice(name, text[:40], _CHOICES[name])


def _places(header: list[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for k, title in enumerate(header):
        if (name := _NAMES.get(_key(title))) and places.setdefault(name, k) != k:
            raise ValueError(f"the header has two columns for {name}; remove or rename one")
    # Another column that is misspelt is missed by the rows that need it, which then say so.
    absent = {_key(name): name for name in (*_ALWAYS_NEEDED, *_OPTIONAL) if name not in places}
    for title in header:
        close = get_close_matches(_key(title), absent, n=1, cutoff=0.8)
        if "dividend" in absent and re.match("div(?!is)|yield", _key(title)):
            close = ["dividend"]
        if close and not _is_known(title):
            raise ValueError(
                f"the column {title.strip()!r} looks like {absent[close[0]]!r}. Correct it, or "
                "rename it if it is something else"
            )
    if missing := [name for name in _ALWAYS_NEEDED if name not in places]:
        found = ", ".join(repr(title.strip()[:30]) for title in header[:30])
        raise ValueError(f"the header lacks {', '.join(missing)}; its columns are {found}")
    return places


def _suspect(values: dict[str, Any], texts: dict[str, str], model: str) -> list[str]:
    """Return a warning for each value that is probably in the wrong unit."""
    # Under ou and cir the volatility is in the units of the state, or of its root.
    values = {name: _largest(value) for name, value in values.items()}
    unit = abs(values["spot"]) ** {"ou": 1, "cir": 0.5}.get(model, 0)
    limits = _SUSPECT | {"volatility": _SUSPECT["volatility"] * max(unit, 1)}
    doubts = [
        f"{name} {values[name]:g} means {100 * values[name]:g}%; write {values[name]:g}% if that "
        "is what you mean"
        for name, limit in limits.items()
        if abs(values.get(name, 0)) > limit and "%" not in texts[name]
    ]
    if values["maturity"] > _SUSPECT_MATURITY:
        doubts.append(f"maturity {values['maturity']:g} is taken to be in years")
    return doubts
