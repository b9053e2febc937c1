"""The contracts of Chen and Huang's tables, and the noise in an RMSE from a few trials."""

from typing import Any

import numpy as np

import supremum as sup


def problem(settings: dict[str, Any]) -> tuple[sup.Contract, sup.Model]:
    """Return a table's contract and model."""
    model = sup.OrnsteinUhlenbeck if "speed" in settings["model"] else sup.GBM
    terms = settings["contract"]
    if "barrier" in terms:
        return sup.Barrier("call", barrier_type="up-and-in", **terms), model(**settings["model"])
    return sup.FloatingLookback("put", **terms), model(**settings["model"])


def rmse_noise(bias: Any, spread: Any, trials: int) -> Any:
    """Return the standard deviation of an RMSE over trials with this bias and spread."""
    return np.sqrt((2 * spread**4 + 4 * bias**2 * spread**2) / trials) / (
        2 * np.hypot(bias, spread)
    )


def reduction_rate(rmse: Any) -> Any:
    """Return the mean ratio of each row's RMSE to that of the row before."""
    return np.mean(rmse[..., 1:] / rmse[..., :-1], axis=-1)


def rate_noise(bias: Any, spread: Any, trials: int, rng: Any) -> float:
    """Return the standard deviation of that rate, over repeats of a table with normal errors."""
    errors = np.random.default_rng(rng).normal(bias, spread, (2000, trials, len(bias)))
    return float(reduction_rate(np.sqrt(np.mean(errors**2, axis=1))).std())
