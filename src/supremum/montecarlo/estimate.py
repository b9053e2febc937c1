"""The result of a Monte Carlo average."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from scipy.special import stdtrit

from supremum._checks import real


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error.

    If a term was an array, so is each field but `method`, which lists the methods that were used.

    Attributes
    ----------
    value : float
        The estimate.
    std_error : float
        Its standard error.
    n : int
        The number of samples behind it.
    method : str
        How it was computed.
    degrees_of_freedom : float
        The number of independent replicates, less one.
    effective_n : float or None
        Kish's effective sample size of the path weights, where paths are weighted.
    capped : bool
        Whether a run to a tolerance ended without meeting it: it stopped at its cap, or its error
        bar is in doubt.

    Examples
    --------
    >>> estimate = sup.price(sup.FloatingLookback("put", 1.0), sup.GBM(50, 0.1, 0.4), rng=1)
    >>> low, high = estimate.confidence_interval(0.95)
    >>> round(estimate.value, 2), low < estimate.value < high
    (14.97, True)
    """

    value: float
    std_error: float
    n: int
    method: str
    degrees_of_freedom: float = math.inf
    effective_n: float | None = None
    capped: bool = False

    @classmethod
    def _stacked(cls, estimates: Sequence["Estimate"], shape: tuple[int, ...]) -> "Estimate":
        """Return scalar estimates, in C order, as one estimate of arrays."""

        def column(name: str, kind: type = float) -> Any:
            return np.array([getattr(x, name) for x in estimates], kind).reshape(shape)

        is_weighted = [x.effective_n is not None for x in estimates]
        effective = [x.n if x.effective_n is None else x.effective_n for x in estimates]
        return cls(
            column("value"),
            column("std_error"),
            column("n", int),
            ", ".join(dict.fromkeys(x.method for x in estimates)),
            column("degrees_of_freedom"),
            cast(Any, np.reshape(effective, shape)) if any(is_weighted) else None,
            column("capped", bool),
        )

    def confidence_interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return Student's interval at this confidence level."""
        if not 0 < real("level", level) < 1:
            raise ValueError(f"level must be between 0 and 1, not {level}")
        half = self.std_error * stdtrit(self.degrees_of_freedom, (1 + level) / 2)
        half = half if half.ndim else float(half)
        return self.value - half, self.value + half

    def __str__(self) -> str:
        if np.ndim(self.value):
            shown = np.vectorize(with_error, [object])(self.value, self.std_error)
            return (
                f"{np.array2string(shown, separator=', ', formatter={'all': str})} ({self.method})"
            )
        return f"{with_error(self.value, self.std_error)} ({self.method}, n = {self.n:,})"


def with_error(value: float, std_error: float) -> str:
    """Write a value to the second significant digit of its standard error."""
    if not 0 < std_error < math.inf:
        return f"{value:.10g}"
    decimals = max(0, 1 - math.floor(math.log10(std_error)))
    if decimals > 14:
        return f"{value:.10g} +- {std_error:.1e}"
    return f"{value:.{decimals}f} +- {std_error:.{decimals}f}"
