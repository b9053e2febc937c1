"""Turns a value into the text of a cell: Unicode, in which `U_H` has a subscript."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import pandas as pd

SUBSCRIPT = re.compile(r"(?<=\b\w)_([A-Za-z0-9]+)")
SUPERSCRIPTS = dict(zip("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
_SYMBOLS = {">=": "≥", "<=": "≤", "rho": "ρ", "theta": "θ", "^2": "²", " - ": " − "}
_MOST_DECIMALS = 8


def signs(text: str) -> str:
    """Write true minus signs and powers of ten."""

    def power(found: re.Match[str]) -> str:
        return "×10" + "".join(SUPERSCRIPTS[c] for c in str(int(found[1])))

    text = re.sub(r"(?<=[\d)])e([-+]?\d+)", power, text)
    return re.sub(r"(?<![\w)])-(?=\d)", "−", text)


def number(value: Any, std_error: float = 0.0, digits: int = 4) -> str:
    """Write a value to the second digit of its standard error, or else to `digits`."""
    if pd.isna(value):
        return ""
    if 1e-11 * abs(value) < std_error < math.inf:
        decimals = max(0, 1 - math.floor(math.log10(std_error)))
        if decimals <= _MOST_DECIMALS:
            return signs(f"{value:,.{decimals}f} ± {std_error:,.{decimals}f}")
        power = math.floor(math.log10(max(abs(value), std_error)))
        return signs(f"({number(value / 10**power, std_error / 10**power)})e{power}")
    whole = math.isfinite(value) and (value == int(value) or abs(value) >= 10**digits - 0.5)
    if 1e-6 <= abs(value) < 1e-4:  # where Python would already turn to a power of ten
        return signs(f"{Decimal(f'{value:.{digits}g}'):f}")
    return signs(f"{value:,.0f}" if whole else f"{value:,.{digits}g}")


def as_printed(published: str) -> str:
    """Write a printed number with its own digits; `1.0e2` stands for a round hundred."""
    return signs(published if "e-" in published else f"{Decimal(published):f}")


def phrase(text: str, words: Mapping[str, str]) -> str:
    """Put words and symbols in place of identifiers, and begin with a capital."""
    known = {**_SYMBOLS, **words}
    keys = (rf"\b{re.escape(k)}\b" if k[0].isalpha() else re.escape(k) for k in known)
    text = re.sub("|".join(sorted(keys, key=len, reverse=True)), lambda m: known[m[0]], text)
    text = signs(re.sub(r"(?<=[a-z])\+(?=[a-z])", " + ", text))
    return text[0].upper() + text[1:] if re.match("[a-z]{2}|a ", text) else text
