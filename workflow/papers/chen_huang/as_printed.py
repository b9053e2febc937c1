"""Chen and Huang's misprints, one at a time, in a plain implementation of their estimator."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import supremum as sup
from papers.chen_huang.methods import problem
from replication.misses import miss


def lookback_put(
    model: Any, horizon: float, cut: float, n: int, rng: Any, misprint: str = ""
) -> Any:
    """Return n weighted payoffs of Table 3's contract, with phi truncated at +-cut."""
    a, b = model.linear_drift

    def phi(y: Any) -> Any:
        return ((a + b * np.clip(y, -cut, cut)) ** 2 + b) / (1 if misprint == "phi" else 2)

    floor, ceiling = phi(-a / b), max(phi(-cut), phi(cut))
    counts = rng.poisson((ceiling - floor) * (1 if misprint == "mean" else horizon), n)
    time, y, top, product = np.zeros(n), np.zeros(n), np.zeros(n), np.ones(n)
    for k in range(counts.max() + 1):  # on to the next Poisson time, or to the horizon
        is_point = k < counts
        dt = (horizon - time) * np.where(
            is_point, 1 - rng.random(n) ** (1 / (counts - k).clip(1)), 1
        )
        rise = np.sqrt(dt) * rng.standard_normal(n)
        top = np.maximum(top, y + (rise + np.sqrt(rise**2 + 2 * dt * rng.exponential(size=n))) / 2)
        time, y = np.minimum(time + dt, horizon), y + rise
        factor = (ceiling - phi(y)) / (ceiling - floor)
        if misprint == "bracket":
            factor = ceiling - phi(y) / (ceiling - floor)
        product *= np.where(is_point, factor, 1)
    weight = product * np.exp(a * y + b * y * y / 2 - (floor + model.rate) * horizon)
    return weight * model.volatility * (top - y)


def misses(config: dict[str, Any], n: int, rng: np.random.Generator) -> Iterator[dict[str, Any]]:
    rest = 1 - np.sin(math.pi * rng.random(n) / 2) ** 2
    yield miss(
        "CH1", "share of draws that take the root of a negative number", rng.random(n) > rest, 0
    )

    (put, model), cut = (
        problem(config["chen_huang_table3"]),
        config["chen_huang_table3"]["truncation"],
    )
    exact, longer = sup.reference_price(put, model), replace(put, maturity=3.0)
    printed = lookback_put(model, longer.maturity, cut, n, rng, "mean")
    yield miss(
        "CH2", "Table 3's contract over three years", printed, sup.reference_price(longer, model)
    )
    yield miss(
        "CH3", "Table 3's price", lookback_put(model, put.maturity, cut, n, rng, "bracket"), exact
    )

    first, gbm = problem(config["chen_huang_table1"])
    true = sup.reference_price(first, gbm)
    yield miss(
        "CH4",
        "Table 1's price",
        true * math.exp(-(gbm.constant_drift**2) * first.maturity / 2),
        true,
    )
    yield miss(
        "CH5", "Table 3's price", lookback_put(model, put.maturity, cut, n, rng, "phi"), exact
    )

    steps = config["chen_huang_table3"]["euler"][0][1]
    s, top, dt = np.full(n // 4, model.spot), -np.inf, put.maturity / steps
    for _ in range(steps):
        s = (
            s
            + model.drift_at(s) * dt
            + model.volatility * math.sqrt(dt) * rng.standard_normal(s.size)
        )
        top = np.maximum(top, s)
    lost = math.exp(-model.rate * put.maturity) * (top - model.spot).clip(max=0)
    yield miss("CH6", f"change in Table 3's Euler price at {steps} steps", lost, 0)
