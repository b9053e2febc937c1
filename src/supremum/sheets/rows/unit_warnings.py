"""Values that can be priced, but are almost surely in the wrong unit."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from supremum.curve import Curve, values_of
from supremum.sheets.units import Title
from supremum.sheets.vocabulary import DATES_A_YEAR, key

_LARGEST = {
    "rate": 0.25,
    "dividend": 0.2,
    "volatility": 3.0,
    "jump_mean": 1.5,
    "jump_volatility": 1.5,
}  # with no percent sign
_MOST_YEARS, _MOST_WHOLE_YEARS, _FIRST_TIME = 50, 10, 2
_OF_PRICES = "gbm", "cev", "merton", "kou"
_FURTHEST = 20  # times the spot, or that part of it
_FAR = "{} {:g} is far from the spot {:g}; both must be in the same unit"
_LATE = "{} starts after maturity, in {:g} years; days are written 90D"

Test = tuple[Any, Callable[[], str]]  # whether there is a doubt, and how to say it


def doubts(
    values: dict[str, Any], texts: dict[str, str], titles: dict[str, Title], model: str
) -> list[str]:
    """Return a warning for each such value of a row."""
    return [say() for is_doubted, say in unit_checks(values, texts, titles, model) if is_doubted]


def unit_checks(
    values: dict[str, Any], texts: dict[str, str], titles: dict[str, Title], model: str
) -> Iterator[Test]:
    """Yield each test of a row. If a value is an array, the test has an answer for each element."""
    sizes = {
        name: max(value.values, key=abs) if isinstance(value, Curve) else value
        for name, value in values.items()
    }
    spot, volatility, maturity = abs(sizes["spot"]), sizes["volatility"], sizes["maturity"]
    # Here the volatility is in the units of the state, or of its root.
    size = np.maximum(spot, abs(sizes.get("level", 0)))
    unit = size ** {"ou": 1, "bachelier": 1, "cir": 0.5}.get(model, 0)
    for name, largest in _LARGEST.items():
        is_free = name == "volatility" and model == "bachelier"  # a spread may start near zero
        if name in sizes and "%" not in texts[name] and titles[name].share != "%" and not is_free:
            size = abs(sizes[name])
            is_large = (size > largest) & (name != "volatility" or size > largest * unit)
            yield is_large, partial(_as_per_cent, name, sizes[name])
    rate = sizes.get("down_rate", 1)
    yield (
        (rate > 0) & (rate < 0.7),
        lambda: f"down_rate {rate:g} is one over a fall's mean size; did you mean {1 / rate:g}?",
    )
    is_tiny = titles["volatility"].share == "%" and (volatility > 0) & (volatility < 0.01)
    yield (
        is_tiny,
        lambda: f"volatility {texts['volatility'][:40]} is under 1%, as its header has a %",
    )
    if model in ("ou", "bachelier"):
        yield (
            np.logical_not(is_tiny) & (volatility > 0) & (volatility < np.minimum(0.01 * spot, 1)),
            lambda: (
                f"volatility {volatility:g} under {model} is in the spot's units, not a share of it"
            ),
        )
    if texts["maturity"].replace(",", ".").replace(".", "").isdecimal():
        yield (
            (maturity > _MOST_YEARS) | ((maturity > _MOST_WHOLE_YEARS) & (maturity % 1 == 0)),
            lambda: (
                f"maturity {maturity:g} is taken to be in years; for days or months write "
                f"{maturity:g}D or {maturity:g}M"
            ),
        )
    for name in ("strike", "barrier", "lower", "upper", "extreme", "past_average"):
        if model in _OF_PRICES and name in sizes:
            levels = values_of(values[name])
            for level in sorted({min(levels), max(levels)}) if len(levels) > 1 else levels:
                ratio = level / spot
                is_far = (level != 0) & ((ratio <= 1 / _FURTHEST) | (ratio >= _FURTHEST))
                yield is_far, partial(_FAR.format, name, level, spot)
    for name, value in values.items():
        times = value.times[:-1] if isinstance(value, Curve) else ()
        times = [time for time, _ in value] if name == "cash_dividends" else times
        if times:
            first = min(times)
            yield (first > maturity) & (first > _FIRST_TIME), partial(_LATE.format, name, first)
    if "monitoring" in sizes and (a_year := DATES_A_YEAR.get(key(texts["monitoring"]))):
        yield (
            abs(a_year * maturity / sizes["monitoring"] - 1) > 0.1,
            lambda: (
                f"monitoring {texts['monitoring']} does not divide the maturity, and is taken as "
                f"{sizes['monitoring']} evenly spaced; list the dates if they are otherwise"
            ),
        )


def window_doubts(contract: Any, texts: dict[str, str]) -> list[str]:
    """Warn of a count of fixings that is meant for the window, but is spread up to maturity."""
    if not ({"window_start", "window_end"} & texts.keys() and hasattr(contract, "average")):
        return []
    count, kept = contract.monitoring, contract.schedule.size
    if not texts.get("monitoring", "").isdecimal() or count == kept:
        return []
    return [
        f"monitoring {count:g} is spread from today to maturity, and only {kept} of those dates "
        "lie in the window; list the dates if they are otherwise"
    ]


def _as_per_cent(name: str, size: float) -> str:
    cash = ", or put cash in the column cash_dividends" * (name == "dividend")
    return f"{name} {size:g} means {100 * size:g}%; write {size:g}% if you mean that{cash}"
