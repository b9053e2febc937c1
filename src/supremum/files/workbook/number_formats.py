"""The unit that a cell's number format shows."""

import re
from decimal import Decimal
from typing import Any

from supremum.files.values import text_of

_UNIT = re.compile(r'["\\] ?(%|bps?|[DWMY]|days?|weeks?|months?|years?)"?$', re.I)
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^$][^\]]*\]|\[\$-[^\]]*\]')  # in a number's format


def value_of(cell: Any) -> Any:
    """Return a cell's value; as text, if its format shows it with a unit."""
    if type(cell.value) in (int, float) and cell.number_format != "General":
        shown = _LITERAL.sub("", cell.number_format[:200].replace('"$"', "$"))
        if "%" in shown:
            return f"{(Decimal(repr(cell.value)) * 100).normalize():f}%"
        if unit := _UNIT.search(cell.number_format[:200].partition(";")[0]):
            return text_of(cell.value) + unit[1]
        if sign := re.search("[$£¥€]", cell.number_format.replace("[$", "[")):
            return sign[0] + text_of(cell.value)
    return cell.value
