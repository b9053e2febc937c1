"""The one rule by which every printed number is judged.

Two numbers agree if they differ by at most Z standard deviations of their combined sampling
noise, plus half a unit in the last printed digit. Z is set so that, over about 250 rows, the chance
of any false alarm is 5%.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

import pandas as pd

Z = 3.7
REPRODUCED, CORRECTED, NOT_REPRODUCED = (
    "reproduced",
    "reproduced after correction",
    "not reproduced",
)
_ARITHMETIC = 1e-7  # the relative accuracy of a deterministic value


@dataclass(frozen=True)
class Finding:
    """What we found for one quantity."""

    ours: float
    std_error: float = 0.0
    exact: float = math.nan
    paper_error: float = 0.0  # the sampling noise in the paper's own number
    corrected: bool = False  # whether the paper's formula had to be mended first
    note: str = ""


Read = Callable[[str], pd.DataFrame]
Findings = Iterator[tuple[str, str, Finding]]


def rounding(printed: str) -> float:
    """Return half a unit in the last digit; "1.0e2" stands for a round hundred."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def verdict(finding: Finding, printed: str = "", relation: str = "=") -> str:
    """Judge a printed value or bound. With none, judge the method against its exact value."""
    known = not math.isnan(finding.exact)
    if not (known or printed):
        raise ValueError("a verdict needs a printed or an exact value")
    slack = Z * finding.std_error + _ARITHMETIC * abs(finding.exact) + 1e-12
    holds = not known or abs(finding.ours - finding.exact) <= slack
    if printed:
        truth, error = (finding.exact, 0.0) if known else (finding.ours, finding.std_error)
        gap = truth - float(printed)
        miss = {"=": abs(gap), "<=": gap, ">=": -gap}[relation]
        holds &= miss <= Z * math.hypot(error, finding.paper_error) + rounding(printed)
    if not holds:
        return NOT_REPRODUCED
    return CORRECTED if finding.corrected else REPRODUCED
