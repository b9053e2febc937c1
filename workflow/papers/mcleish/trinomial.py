"""The high of McLeish's trinomial tree (5.22), with unit steps: Proposition 43 and Problem 1."""

import itertools
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd


def step_law(p: float, theta: float) -> Any:
    """Return the probabilities of a step down, of none and of one up."""
    weights = np.array([p * np.exp(-theta), 1 - 2 * p, p * np.exp(theta)])
    return weights / weights.sum()


def close_law(probabilities: Sequence[float], theta: float = 0.0) -> pd.Series:
    law = reduce(np.convolve, (step_law(p, theta) for p in probabilities))
    return pd.Series(law, index=range(-len(probabilities), len(probabilities) + 1))


def high_tail(probabilities: Sequence[float], close: int, level: int) -> float:
    """Return P(H >= level | C = close), for any theta. The text has min where this has max."""
    law = close_law(probabilities)
    return 1.0 if level <= max(close, 0) else law.get(2 * level - close, 0.0) / law[close]


def mean_high(probabilities: Sequence[float], close: int) -> float:
    """Return E[H | C = close]: Problem 1, corrected for a negative close."""
    law = close_law(probabilities)
    return max(close, 0) + law.loc[abs(close) + 2 :: 2].sum() / law[close]


def sample_high(probabilities: Sequence[float], close: int, n: int, rng: Any) -> Any:
    """Draw H given C by inversion, as in Figure 5.2."""
    tails = [high_tail(probabilities, close, level) for level in range(1, len(probabilities) + 1)]
    return (np.random.default_rng(rng).random((n, 1)) < tails).sum(axis=1)


def enumerate_paths(probabilities: Sequence[float], theta: float) -> pd.DataFrame:
    """Return the high, the close and the probability of every path."""
    steps = np.array(list(itertools.product([-1, 0, 1], repeat=len(probabilities))))
    laws = np.array([step_law(p, theta) for p in probabilities])
    paths = steps.cumsum(axis=1)
    probability = laws[np.arange(len(probabilities)), steps + 1].prod(axis=1)
    return pd.DataFrame(
        {"high": paths.max(axis=1, initial=0), "close": paths[:, -1], "probability": probability}
    )
