"""The noise in an RMSE from a few trials, and in the rate at which it falls from row to row."""

from typing import Any

import numpy as np


def rmse_noise(bias: Any, spread: Any, trials: int) -> Any:
    """Return the standard deviation of an RMSE over trials with this bias and spread."""
    return np.sqrt((2 * spread**4 + 4 * bias**2 * spread**2) / trials) / (
        2 * np.hypot(bias, spread)
    )


def shifted_rmse(rmse: Any, bias: Any, shift: Any) -> Any:
    """Return the RMSE once every trial has moved by `shift`."""
    return np.sqrt(rmse**2 + 2 * bias * shift + shift**2)


def reduction_rate(rmse: Any) -> Any:
    """Return the mean ratio of each row's RMSE to that of the row before."""
    rmse = np.asarray(rmse)
    return np.mean(rmse[..., 1:] / rmse[..., :-1], axis=-1)


def repeated_rates(bias: Any, spread: Any, trials: int, rng: Any) -> Any:
    """Return that rate in many repeats of a table with normal errors."""
    errors = np.random.default_rng(rng).normal(bias, spread, (2000, trials, len(bias)))
    return reduction_rate(np.sqrt(np.mean(errors**2, axis=1)))
