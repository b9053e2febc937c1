"""Says in plain words what was priced, from the contract and the model as they were built."""

from collections.abc import Callable, Iterator
from typing import Any

from supremum.claims import Corridor
from supremum.contracts import Contract
from supremum.curve import Curve
from supremum.files.numbers import is_missing
from supremum.models import Model
from supremum.sheets.catalogue import COLUMNS, arguments_of, terms_of
from supremum.sheets.sheet import Row, Sheet
from supremum.terms import Unit

_MOST_TIMES = 12  # that are listed
_NAMES = {
    "european": "European",
    "floating_lookback": "floating-strike lookback",
    "fixed_lookback": "fixed-strike lookback",
    "double_barrier": "double-barrier",
    "one_touch": "one-touch",
    "no_touch": "no-touch",
    "asian_arithmetic": "arithmetic Asian",
    "asian_geometric": "geometric Asian",
    "gbm": "geometric Brownian motion (Black-Scholes)",
    "cev": "constant elasticity of variance (CEV)",
    "ou": "Ornstein-Uhlenbeck",
    "cir": "Cox-Ingersoll-Ross (CIR)",
    "bachelier": "Brownian motion (Bachelier)",
    "merton": "Merton's jump diffusion",
    "kou": "Kou's jump diffusion",
}
_IN_THE_NAME = "kind", "average", "monitoring"  # or in the phrase of the schedule
_LABELS = {
    "start": "spot",
    "rate": "interest rate",
    "dividend": "dividend yield",
    "past_average": "average so far",
    "past_count": "fixings so far",
    "past_time": "averaged so far for",
    "lower": "lower barrier",
    "upper": "upper barrier",
    "level": "long-run level",
    "up_chance": "probability of a jump up",
}
# How a term is said, where its label and its value would not do. Nothing means that it goes unsaid.
_PHRASES: dict[str, Callable[[Any], str | None]] = {
    "barrier_type": lambda x: f"{x} barrier",
    "pays": {
        "vanilla": "the ordinary payoff, not a digital one",
        "cash": "pays cash if in the money",
        "asset": "pays the asset if in the money",
    }.get,
    "pay_at": {"maturity": "paid at maturity", "hit": "paid at the hit"}.get,
    "already_hit": lambda x: (
        "the barrier has been hit, and any sum due at the hit has been paid"
        if x
        else "the barrier has not been hit before today"
    ),
    "include_spot": lambda x: f"today's spot is {'' if x else 'not '}a fixing",
    "window": lambda x: None if x else "no window",
    "rebate": lambda x: f"rebate {x:.10g}" if x else "no rebate",
    "extreme": lambda x: "no extreme before today" if x is None else f"extreme so far {x:.10g}",
    "cash_dividends": lambda x: (
        "cash dividends of " + _listed([f"{paid:.10g} at {_years(t)}" for t, paid in x])
        if x
        else "no cash dividends"
    ),
}


def explanations(sheet: Sheet) -> list[str]:
    """Return each row's `explanation`."""
    return [explanation(sheet, index) for index in range(len(sheet.table))]


def explanation(sheet: Sheet, index: int) -> str:
    """Return what a row's price is the price of, or nothing if the row cannot be read."""
    if (built := _built(sheet, index)) is None:
        return ""
    row, contract, model = built
    terms, parameters = list(_terms(row, contract)), list(_terms(row, model))
    assumed = [phrase for phrase, is_given in terms + parameters if not is_given]
    if "monitoring" in terms_of(row.kind):
        terms.append((_schedule(contract), True))
        terms += [("the spot is at or beyond the barrier, which is a hit", True)] * _is_hit_now(
            contract, model
        )
        assumed += ["continuous monitoring"] * ("monitoring" not in row.texts)
    assumed += ["the default model"] * is_missing(row.cells.get("model", ""))
    assumed += ["no early exercise", "rates are continuously compounded", "one unit, held long"]
    if row.reader.today is not None:
        assumed.append(f"calendar dates count from {row.reader.today}, Actual/365")
    name = _name(row, contract)
    sentences = {
        name[0].upper() + name[1:]: [phrase for phrase, is_given in terms if is_given],
        f"Model: {_NAMES.get(row.reader.model, row.reader.model)}, with": [
            phrase for phrase, is_given in parameters if is_given
        ],
        "Assumed": assumed,
        "Not used": sheet.unused(index, row),
    }
    return " ".join(
        f"{start}{'' if start.endswith(' with') else ':'} {'; '.join(phrases)}."
        for start, phrases in sentences.items()
        if phrases
    )


def summary(sheet: Sheet, index: int) -> str:
    """Return a short form of the `explanation`, for a terminal."""
    if (built := _built(sheet, index)) is None:
        return ""
    row, contract, _ = built
    parts = [_name(row, contract), _years(contract.maturity)]
    if "monitoring" in terms_of(row.kind):
        size = contract.schedule.size
        parts.append(f"{size:,} date{'s' * (size > 1)}" if size else "continuous")
    parts += ["in a window"] * bool(getattr(contract, "window", None))
    parts += ["already hit"] * getattr(contract, "already_hit", False)
    return ", ".join([*parts, row.reader.model])


def _built(sheet: Sheet, index: int) -> tuple[Row, Contract, Model] | None:
    try:
        row = sheet.read(index)
        return row, *sheet.built(row)[:2]
    except (ArithmeticError, ValueError):
        return None


def _is_hit_now(contract: Contract, model: Model) -> bool:
    if getattr(contract, "already_hit", True) or not contract.schedule.starts_now:
        return False
    claim = contract.claim(model.spot)
    return isinstance(claim, Corridor) and bool(claim.is_outside(model.spot))


def _name(row: Row, contract: Contract) -> str:
    family = _NAMES.get(row.family, row.family.replace("_", " "))
    picked = (f"{term.removesuffix('_as')}-{word}" for term, word in contract.picked_by.items())
    knock = getattr(contract, "barrier_type", "")
    parts = [knock, *picked, "" if family == "barrier" else family, getattr(contract, "kind", "")]
    return " ".join(filter(None, parts))


def _terms(row: Row, built: Any) -> Iterator[tuple[str, bool]]:
    """Yield each term of a contract or a model as a phrase, and whether the row gave it."""
    kind: Any = type(built)
    for name, columns, _ in arguments_of(kind):
        value, is_given = getattr(built, name), any(column in row.values for column in columns)
        if name in _IN_THE_NAME or (name == "barrier_type" and is_given) or _is_moot(built, name):
            continue
        label = _LABELS.get(name, name.replace("_", " "))
        if name in _PHRASES:
            phrase = _PHRASES[name](value)
        else:
            phrase = f"no {label}" if value is None else f"{label} {_value(row, name, value)}"
        if name == "rebate" and value:
            phrase = (
                f"{phrase}, paid {'at maturity if never hit' if built.knocks_in else 'at the hit'}"
            )
        if phrase:
            yield phrase, is_given


def _is_moot(built: Any, name: str) -> bool:
    """Return whether a term has no part in this contract."""
    if name == "payout":
        return getattr(built, "pays", "cash") != "cash"
    if name == "include_spot":
        return built.schedule.is_continuous
    return name in ("past_count", "past_time") and not getattr(built, name)


def _value(row: Row, name: str, value: Any) -> str:
    unit = COLUMNS[name].unit if name in COLUMNS else Unit.NUMBER
    if isinstance(value, Curve):
        ends = [f"until {_years(t)}" for t in value.times[:-1]] + ["from then on"]
        steps = (f"{_value(row, name, x)} {end}" for x, end in zip(value.values, ends, strict=True))
        quoted = row.reader.quotes(name, row.texts[name])
        how = f" (forward values{quoted and f', from {quoted}'})" * (unit is Unit.RATE)
        return _listed(list(steps)) + how
    if unit is Unit.YEARS:
        return _years(value)
    if name == "volatility" and row.reader.is_in_own_units:
        return f"{value:.6g} (absolute, not a share of the spot)"
    if unit is Unit.RATE:
        return f"{100 * value:.6g}%"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _schedule(contract: Contract) -> str:
    schedule = contract.schedule
    verb = "averaged" if hasattr(contract, "average") else "monitored"
    if schedule.is_continuous:
        opens = _years(schedule.opens) if schedule.opens else "today"
        return f"{verb} continuously from {opens} to {_years(schedule.last)}"
    if schedule.size == 1:
        is_last = schedule.last == schedule.horizon
        return f"{verb} only at {'expiry' if is_last else _years(schedule.last)}"
    dates = f"{verb} on {schedule.size:,}"
    if schedule.uneven is None:
        first = _years(schedule.horizon / schedule.size)
        return f"{dates} equally spaced dates, from {first} to expiry"
    return f"{dates} dates, at {_listed([f'{t:.6g}' for t in schedule.dates])} years"


def _years(time: float) -> str:
    return f"{time:.6g} year{'s' * (time != 1)}"


def _listed(phrases: list[str]) -> str:
    if len(phrases) > _MOST_TIMES:
        phrases = [*phrases[:3], "...", phrases[-1]]
    return ", ".join(phrases)
