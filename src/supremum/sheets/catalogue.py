"""The families and models that a sheet can name. Its columns follow from their classes' fields."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from supremum import contracts, models
from supremum.terms import TERMS, Term, Unit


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
    "bachelier": models.BrownianMotion,
    "merton": models.Merton,
    "kou": models.Kou,
}


def _columns_of(name: str) -> tuple[str, ...]:
    """Return the columns that hold a field."""
    if name in TERMS and TERMS[name].unit is Unit.WINDOW:
        return f"{name}_start", f"{name}_end"
    return ("spot",) if name == "start" else (name,)


@cache
def arguments_of(kind: Any) -> list[tuple[str, tuple[str, ...], bool]]:
    """Return each field's name, its columns, and whether it must be given."""
    return [(x.name, _columns_of(x.name), x.default is MISSING) for x in fields(kind)]


@cache
def terms_of(kind: Any) -> dict[str, Term]:
    """Return a class's columns: its fields, but for those that the name of its family settles."""
    settled = {name for terms in getattr(kind, "families", {}).values() for name in terms}
    names = [*(field.name for field in fields(kind)), *getattr(kind, "picked_by", ())]
    return {
        column: TERMS.get(name, Term(Unit.NUMBER))
        for name in names
        if name not in settled
        for column in _columns_of(name)
    }


_CLASSES = [*(kind for kinds in FAMILIES.values() for kind in kinds), *MODELS.values()]
# Terms that all contracts with a barrier, or with an average, have; and no others.
OF_BARRIERS, OF_AVERAGES = "already_hit", "past_average"
# Columns that are no argument, but qualify one. Each is for the rows that can have this term.
QUALIFIERS = {
    "maturity_time": ("maturity", Term(Unit.DAY)),
    "valuation_time": ("maturity", Term(Unit.DAY)),
    "barrier_direction": (OF_BARRIERS, Term(Unit.WORD, options=("up", "down"))),
    "barrier_style": (OF_BARRIERS, Term(Unit.DATES)),
    "averaging_start": (OF_AVERAGES, Term(Unit.WINDOW)),
    "averaging_end": (OF_AVERAGES, Term(Unit.WINDOW)),
    "ex_date": ("cash_dividends", Term(Unit.DATES)),
}
COLUMNS = {
    "family": Term(Unit.WORD, options=tuple(FAMILIES)),
    "model": Term(Unit.WORD, default="gbm", options=tuple(MODELS)),
    "valuation_date": Term(Unit.DAY),
} | {name: term for kind in _CLASSES for name, term in terms_of(kind).items()}
COLUMNS |= {name: term for name, (_, term) in QUALIFIERS.items()}
ALWAYS_NEEDED = "family", "spot", "volatility", "maturity"
# The columns of the first release, which passed all others through.
FIRST_COLUMNS = frozenset(
    "family kind model spot rate dividend volatility beta speed level maturity strike extreme "
    "barrier lower upper rebate barrier_type monitoring include_spot".split()
)


@cache
def columns_for(family: str, model: str) -> frozenset[str]:
    """Return every column that a row of this family and model might use."""
    kinds = *FAMILIES[family], MODELS[model]
    terms = {"family", "model", "valuation_date", *(c for kind in kinds for c in terms_of(kind))}
    return frozenset(terms | {name for name, (term, _) in QUALIFIERS.items() if term in terms})
