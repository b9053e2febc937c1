"""A cell's value with the text that its number format shows beside it (ECMA-376, 18.8.31).

No unit is known here. Whatever reads the cell takes "7 days" as if it had been typed, or refuses
it. The number is always the stored one, however the format rounds or scales it.
"""

import operator
import re
import unicodedata
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from supremum.files.numbers import Numbers, is_missing
from supremum.files.values import text_of

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"?|\\(?P<escaped>.)|(?P<padding>[_*].)'
    r"|\[\$(?P<currency>[^]-]*)[^]]*\]|\[(?P<elapsed>h+|m+|s+)\]"
    r"|\[(?P<condition>(?:<>|[<>]=?|=) *[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) *\]"
    r"|(?P<colour>\[[^]]*\])|(?P<digits>general|@|\.?[\d#?](?:[\d#?.,/]|e[-+])*)"
    r"|(?P<percent>%)|(?P<end>;)|(?P<bare>.)",
    re.I | re.S,
)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_LONGEST = 255  # characters of a format, in Excel
_DIGITS = "\0"  # marks the place of the number


class _Section(NamedTuple):
    """How a format shows the numbers of one sign, or those that meet a condition."""

    condition: str
    before: str
    after: str
    kinds: frozenset[str]  # of its tokens
    takes_text: bool


def text_in(value: Any, number_format: str, with_units: bool = True) -> str:
    """Return a cell as text. Without units, only a percent sign is kept beside a number."""
    is_text = isinstance(value, str) and with_units and value[:1].isdecimal()
    if number_format == "General" or not (is_text or type(value) in (int, float)):
        return text_of(value)
    if (section := _section_for(value, _sections(number_format))) is None:
        return text_of(value)
    if "elapsed" in section.kinds and not is_text:
        return text_of(timedelta(days=value))
    number = text_of(value)
    if "percent" in section.kinds and not is_text:
        number = text_of(Decimal(repr(value)).scaleb(2)) + "%"
    if not with_units:
        return number + "%" * (section.after.strip() == "%")
    if "digits" in section.kinds:
        return section.before + number + section.after
    # Words in place of the number, as in "Yes";;"No", unless they only say that there is none.
    word = section.before.strip()
    is_nothing = word in ("", "%", "¤") or _is_money(word + "1")
    if is_nothing or (value == 0 and (is_missing(word) or word.casefold() in ("nil", "zero"))):
        return text_of(value)
    return word


def _section_for(value: Any, sections: tuple[_Section, ...]) -> _Section | None:
    if isinstance(value, str):
        return sections[-1] if sections[-1].takes_text else None
    if len(sections) > 3 or (len(sections) > 1 and sections[-1].takes_text):
        sections = sections[:-1][:3]
    defaults = [">0", "<0"] if len(sections) == 3 else [">=0", ""]
    for section, default in zip(sections, [*defaults, ""], strict=False):
        condition = section.condition or default
        sign = condition.rstrip("0123456789.eE+- ")
        if not condition or _COMPARISONS[sign](value, float(condition[len(sign) :])):
            return section
    return sections[0]


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[_Section, ...]:
    tokens: list[list[tuple[str, str]]] = [[]]
    for token in _TOKEN.finditer(number_format[:_LONGEST]):
        if (kind := str(token.lastgroup)) == "end":
            tokens.append([])
        else:
            tokens[-1].append((kind, token[kind]))
    return tuple(map(_section, tokens))


def _section(tokens: list[tuple[str, str]]) -> _Section:
    shown = "".join(_shown(kind, text) for kind, text in tokens)
    before, *between = shown.split(_DIGITS)
    after = between.pop() if between else ""
    digits = [text for kind, text in tokens if kind == "digits"]
    if digits and digits[-1].endswith(","):  # in thousands or millions, which the next word says
        after = re.sub(r"^[\s(']*[^\W_]+\.?", "", after)
    before = (unit := _unit(before)) and unit + " " * before.endswith(" ")
    after = (unit := _unit(after)) and " " * after.startswith(" ") + unit
    # Words among the digits, or digits beside them, would run together into another number.
    if digits and re.search(r"[^\W_]|%", "".join(between) + re.sub(r"\D", "", before + after[:2])):
        before, after = "", f" shown as {shown.replace(_DIGITS, '#')}"
    kinds = frozenset(kind for kind, text in tokens if text)
    condition = next((text for kind, text in tokens if kind == "condition"), "")
    return _Section(condition, before, after, kinds, digits == ["@"])


def _shown(kind: str, text: str) -> str:
    if kind == "currency" and text.strip() and not _is_money(text.strip() + "1"):
        return "¤"  # the sign of any currency
    if kind == "digits":
        return _DIGITS
    return text if kind in ("quoted", "escaped", "currency", "bare") else ""


def _is_money(text: str) -> bool:
    """Return whether the text is a number with a sign of currency that can be read."""
    return not text[0].isdecimal() and Numbers(".").read_all([text])[0] == 1


def _unit(text: str) -> str:
    """Return text without the brackets, signs, arrows and spaces around it."""
    kept = [
        k
        for k, c in enumerate(text)
        if c.isalnum() or c in "%‰‱" or unicodedata.category(c) == "Sc"
    ]
    return " ".join(text[kept[0] : kept[-1] + 1].split()) if kept else ""
