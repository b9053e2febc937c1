"""Chen and Huang's formulas as printed, in plain implementations of their two estimators."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import supremum as sup
from papers.chen_huang import truncation
from papers.chen_huang.problems import problem
from papers.chen_huang.rmse import reduction_rate
from replication.errata import miss

Rows = Iterator[dict[str, Any]]


def closes(horizon: float, n: int, rng: Any) -> Any:
    """Return W_T by section 3.2 as printed (CH1), with NaN where that is undefined."""
    theta = horizon * np.sin(math.pi * rng.random(n) / 2) ** 2
    top, rest = np.sqrt(-2 * theta * np.log(rng.random(n))), horizon - theta
    with np.errstate(invalid="ignore"):
        return top - np.sqrt(2 * rest * -np.log(rng.random(n) / rest))


def euler_shift(contract: Any, model: Any, steps: int, n: int, rng: Any) -> Any:
    """Return what n Euler payoffs gain if the maximum runs from step 1, as in section 2 (CH6).

    Only a path that never regains the spot can differ, so only those are followed.
    """
    s, top, dt = np.full(n, float(model.spot)), np.full(n, -np.inf), contract.maturity / steps
    for _ in range(steps):
        noise = math.sqrt(dt) * rng.standard_normal(s.size)
        s = s + model.drift_at(s) * dt + model.volatility_at(s) * noise
        s, top = s[s < model.spot], np.maximum(top, s)[s < model.spot]

    def payoff(high: Any) -> Any:
        if isinstance(contract, sup.Barrier):
            return contract.intrinsic(s) * (high > contract.barrier)
        return high - s

    gain = math.exp(-model.rate * contract.maturity) * (payoff(top) - payoff(model.spot))
    return np.append(gain, np.zeros(n - s.size))


def lookback_put(
    model: Any, horizon: float, cut: float, n: int, rng: Any, misprint: str = ""
) -> Any:
    """Return n weighted payoffs of Table 3's contract, with phi truncated at +-cut."""
    a, b = model.linear_drift

    def phi(y: Any) -> Any:
        return truncation.phi(model, y, cut) * (2 if misprint == "CH5" else 1)

    floor, ceiling = phi(-a / b), max(phi(-cut), phi(cut))
    counts = rng.poisson((ceiling - floor) * (1 if misprint == "CH2" else horizon), n)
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
        if misprint == "CH3":
            factor = ceiling - phi(y) / (ceiling - floor)
        product *= np.where(is_point, factor, 1)
    weight = product * truncation.end_weight(model, horizon, y) * math.exp(-floor * horizon)
    return weight * model.volatility * (top - y)


def misses(config: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    first, third = config["chen_huang_table1"], config["chen_huang_table3"]
    (put, model), cut = problem(third), third["truncation"]
    yield miss("CH1", "share of draws with no W_T", np.isnan(closes(put.maturity, n, rng)), 0)

    for erratum, contract, quantity in (
        ("CH2", replace(put, maturity=3.0), "Table 3's contract over three years"),
        ("CH3", put, "Table 3's price"),
        ("CH5", put, "Table 3's price"),
    ):
        printed = lookback_put(model, contract.maturity, cut, n // 2, rng, erratum)
        yield miss(erratum, quantity, printed, sup.reference_price(contract, model))

    put, model = problem(first)
    exact, lost = sup.reference_price(put, model), model.constant_drift**2 * put.maturity / 2
    yield miss("CH4", "Table 1's price", exact * math.exp(-lost), exact)

    for number, table in (1, first), (3, third):
        steps = table["euler"][0][1]
        shift = euler_shift(*problem(table), steps, n // 4, rng)
        yield miss("CH6", f"change in Table {number}'s Euler price at {steps} steps", shift, 0)
    yield from _rates()
    yield from _budget(first, n // 10, rng)


def _rates() -> Rows:
    printed = pd.read_csv(Path(__file__).with_name("printed.csv"))
    for claim in printed[printed.quantity.str.contains("rate, Table")].itertuples():
        method, table = claim.quantity.split(" reduction rate, ")
        column = (printed.exhibit == table) & printed.quantity.str.startswith(f"{method} rmse")
        quantity = f"{method} rate in the text, and from the RMSEs of {table}"
        yield miss("CH7", quantity, claim.published, reduction_rate(printed.published[column]))


def _budget(table: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    (contract, model), (paths, steps), growth = problem(table), table["euler"][0], 256

    def rmse(power: float) -> tuple[float, float]:
        found = sup.price(
            contract, model, n, method="euler", steps=round(steps * growth**power), rng=rng
        )
        noise = found.std_error * math.sqrt(n / (paths * growth ** (1 - power)))
        bias = found.value - sup.reference_price(contract, model)
        return math.hypot(bias, noise), found.std_error

    quantity = f"Euler's RMSE with Table 1's first row grown to {growth} times its budget"
    yield miss("CH8", quantity, rmse(1 / 3), rmse(1 / 2))
