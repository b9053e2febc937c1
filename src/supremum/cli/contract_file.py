"""The contract CSV: each column is the argument of the same name to a contract or a model."""

import re
from collections.abc import Collection, Iterator
from dataclasses import MISSING, dataclass, fields
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

import numpy as np

from supremum import contracts, models
from supremum._checks import choice
from supremum.files.numbers import Numbers, is_missing
from supremum.files.table import Table, read_table, words
from supremum.terms import TERMS, Term, Unit

MOST_BYTES, MOST_ROWS = 64 * 2**20, 100_000


def _descendants(kind: Any) -> Iterator[Any]:
    for child in kind.__subclasses__():
        yield child
        yield from _descendants(child)


FAMILIES: dict[str, Any] = {
    name: (kind, settled)
    for kind in _descendants(contracts.Contract)
    for name, settled in vars(kind).get("families", {}).items()
}
MODELS: dict[str, Any] = {
    "gbm": models.GBM,
    "cev": models.CEV,
    "ou": models.OrnsteinUhlenbeck,
    "cir": models.CIR,
}

# A column for each term that some class takes, unless the name of a family settles it.
_TERMS = {
    field.name: TERMS.get(field.name, Term(Unit.NUMBER))
    for kind, settled in [*FAMILIES.values(), *((model, {}) for model in MODELS.values())]
    for field in fields(kind)
    if field.name not in settled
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
_ALWAYS_NEEDED = ("family", "kind", "spot", "volatility", "maturity")
_OPTIONAL = (
    "model",
    "rate",
    "dividend",
    "monitoring",
    "extreme",
    "barrier_type",
    "rebate",
    "include_spot",
)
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
        contract_class, fixed = FAMILIES[family]
        contract = self._build(contract_class, family, values | fixed)
        model = self._build(MODELS[model_name], model_name, values)

        used = {field.name for part in (contract, model) for field in fields(part)}
        unused = [name for name, value in values.items() if value and name not in used]
        if "rebate" in unused and isinstance(contract, contracts.DoubleBarrier):
            raise ValueError("rebate must be empty or 0: a double barrier takes none")
        doubts = [f"{name} is ignored: {family} under {model_name} has none" for name in unused]
        if "dividend" in used - set(texts) and words(cells.get("dividend", "")):
            doubts.append(f"dividend {cells['dividend']!r} is taken as 0")
        for name in used.intersection(_LEVELS, texts):
            if self.numbers.takes_as_thousands(texts[name]):
                doubts.append(f"{name} has a mark that is taken to group thousands (--decimal)")
        if "%" in self.table.header[self.places["volatility"]] and 0 < values["volatility"] < 0.01:
            doubts.append(f"volatility {texts['volatility']} is under 1%, as its header has a %")
        return contract, model, sorted(doubts) + _suspect(values, texts, model_name)

    def _build(self, kind: Any, label: str, values: dict[str, Any]) -> Any:
        for field in fields(kind):
            if field.default is MISSING and field.name not in values:
                state = "is empty" if field.name in self.places else "is not a column of the file"
                raise ValueError(f"{field.name} {state}, but {label} needs it")
        return kind(**{f.name: values[f.name] for f in fields(kind) if f.name in values})

    def _value(self, name: str, text: str, model: str) -> Any:
        if name in _CHOICES:
            chosen = _chosen(name, text)
            return chosen == "true" if _TERMS[name].unit is Unit.FLAG else chosen
        if "%" in self.table.header[self.places[name]] and "%" not in text:
            text += "%"
        if "%" in text and not (name in _RATES or (name in _LEVELS and model in ("ou", "cir"))):
            raise ValueError(f"{name} must be a plain number, not the percentage {text!r}")
        try:
            is_dates = _TERMS[name].unit is Unit.DATES
            return self._monitoring(text) if is_dates else self.numbers.read(text)
        except ValueError as error:
            raise ValueError(f"{name} {error}") from None

    def _monitoring(self, text: str) -> float | list[float] | None:
        if _key(text) == "continuous":
            return None
        times = re.findall(r"[^\s;|\[\]]+", re.sub("," if "." in text else r",\s", " ", text))
        try:
            return self.numbers.read(text)
        except ValueError:
            if times == [text]:
                raise
        return [self.numbers.read(time) for time in times]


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
