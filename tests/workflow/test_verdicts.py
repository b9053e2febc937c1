"""The rule behind the scorecard."""

import math

import pytest

from replication.verdict import (
    CORRECTED,
    NOT_REPRODUCED,
    REPRODUCED,
    UNDECIDABLE,
    AsPrinted,
    Finding,
    gap_to_exact,
    judge,
)


@pytest.mark.parametrize(
    ("finding", "printed", "relation", "expected"),
    [
        (Finding(25.4), "25", "=", REPRODUCED),
        (Finding(25.4), "25.0", "=", NOT_REPRODUCED),
        (Finding(25.4, paper_error=0.1), "25.0", "=", REPRODUCED),
        (Finding(25.0, 0.01, exact=25.4), "25", "=", NOT_REPRODUCED),
        (Finding(math.nan), "25", "=", NOT_REPRODUCED),
        (Finding(math.nan), "25", "<=", NOT_REPRODUCED),
        (Finding(0.012), "0.011", "<=", NOT_REPRODUCED),
        (Finding(0.002), "0.011", "<=", REPRODUCED),
        (Finding(25, as_printed=AsPrinted("X1", 25.2)), "25", "=", REPRODUCED),
        (Finding(25, as_printed=AsPrinted("X1", 26)), "25", "=", CORRECTED),
        (Finding(25, as_printed=AsPrinted("X1", math.nan)), "25", "=", CORRECTED),
        (Finding(27, as_printed=AsPrinted("X1", 29)), "25", "=", NOT_REPRODUCED),
        (Finding(39, would_decide="its size"), "73", "=", UNDECIDABLE),
        (Finding(73, would_decide="its size"), "73", "=", REPRODUCED),
    ],
)
def test_verdicts(finding, printed, relation, expected):
    assert judge(finding, printed, relation)[0] == expected


def test_the_gap_is_from_the_exact_value_where_there_is_one():
    assert judge(Finding(10.3, 0.3, paper_error=0.4), "10.0")[1] == pytest.approx((0.3, 1.9))
    assert judge(Finding(10.3, 0.3, 10.1, 0.4), "10.0")[1] == pytest.approx((0.1, 1.53))
    assert gap_to_exact(1.03, 0.01, 1).agrees
    assert not gap_to_exact(1.04, 0.01, 1).agrees
