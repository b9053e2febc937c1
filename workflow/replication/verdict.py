"""The one rule by which every printed number, and every check of our own code, is judged.

Two numbers agree if they differ by at most Z standard deviations of their combined sampling
noise, plus half a unit in the last printed digit. Z is set so that, over about 250 comparisons, the
chance of any false alarm is 5%.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import pandas as pd

Z = 3.7
VERDICTS = REPRODUCED, CORRECTED, NOT_REPRODUCED, UNDECIDABLE = (
    "reproduced",
    "reproduced after correction",
    "not reproduced",
    "undecidable",
)
_ARITHMETIC = 1e-7  # the relative accuracy of a deterministic value


class AsPrinted(NamedTuple):
    """What our run gives with the source's formula left as printed; NaN if it gives no number."""

    erratum: str
    value: float


@dataclass(frozen=True)
class Finding:
    """What we found for one quantity."""

    ours: float
    std_error: float = 0.0
    exact: float = math.nan
    paper_error: float = 0.0  # the sampling noise in the paper's own number
    as_printed: AsPrinted | None = None  # where our formula differs from the source's
    would_decide: str = ""  # what the source leaves out, if that hides its own number's noise
    note: str = ""


Read = Callable[[str], pd.DataFrame]
Findings = Iterator[tuple[str, str, Finding]]


class Gap(NamedTuple):
    found: float
    allowed: float

    @property
    def agrees(self) -> bool:
        return self.found <= self.allowed  # never for a NaN


def gap_to_exact(value: float, std_error: float, exact: float) -> Gap:
    return Gap(abs(value - exact), Z * std_error + _ARITHMETIC * abs(exact))


def gap_to_printed(value: float, noise: float, printed: str, relation: str) -> Gap:
    """Return how far a value misses a printed one, or exceeds a printed bound."""
    rounding = 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    excess = value - float(printed)
    return Gap({"=": abs(excess), "<=": max(excess, 0.0)}[relation], Z * noise + rounding)


def judge(finding: Finding, printed: str, relation: str = "=") -> tuple[str, Gap]:
    """Return the verdict on a printed value or bound, and the gap behind it.

    An exact value makes a sharper test than our estimate, which must then agree with it too.
    """
    noise = math.hypot(finding.std_error, finding.paper_error)
    gap = gap_to_printed(finding.ours, noise, printed, relation)
    if not math.isnan(finding.exact):
        if not gap_to_exact(finding.ours, finding.std_error, finding.exact).agrees:
            return NOT_REPRODUCED, gap
        gap = gap_to_printed(finding.exact, finding.paper_error, printed, relation)
    if not gap.agrees:
        return UNDECIDABLE if finding.would_decide else NOT_REPRODUCED, gap
    literal = finding.as_printed
    if literal and not gap_to_printed(literal.value, noise, printed, relation).agrees:
        return CORRECTED, gap
    return REPRODUCED, gap
