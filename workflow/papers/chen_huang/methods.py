"""Chen and Huang's contracts, the noise in an RMSE from a few trials, and their Theorem 3."""

from typing import Any

import numpy as np
from scipy.integrate import simpson
from scipy.linalg import eigh_tridiagonal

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


def truncation_error(model: sup.OrnsteinUhlenbeck, horizon: float, level: float) -> float:
    """Return the bias of the lookback put when phi is truncated at +-level, to about 1%.

    Both prices are computed on one mesh, so that its own error cancels.
    """
    step = 0.05 * horizon**0.5
    y = step * np.arange(-160, 161)
    a, b = model.linear_drift

    def price(cut: float) -> float:
        phi, weight = ((a + b * y.clip(-cut, cut)) ** 2 + b) / 2, np.exp(a * y + b * y * y / 2)

        def masses(nodes: int) -> Any:
            """Return E[exp(A - integral of phi); W_T at each node, and W never past them]."""
            rates, modes = eigh_tridiagonal(
                -(step**-2) - phi[:nodes], np.full(nodes - 1, step**-2 / 2)
            )
            return modes @ (np.exp(rates * horizon) * modes[160]) * weight[:nodes]

        free, barriers = masses(y.size), np.arange(160, y.size, 5)
        crossed = [free.sum() - (masses(top).sum() if top > 160 else 0) for top in barriers]
        return simpson(crossed, x=y[barriers]) - free @ y

    return np.exp(-model.rate * horizon) * model.volatility * (price(level) - price(np.inf))
