"""Jobs that share their work, each against our own time for the pieces."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import supremum as sup
from jobs import ASIAN, DOWN, STRIKES, cev, gbm
from rivals import require_same_contract
from timing import Row, cpu_times, duration, rounded


def _row(job: str, against: str, *sides: Callable[[], Any]) -> Row:
    whole, other = cpu_times(*sides)
    row = {"job": job, "time": duration(whole), "against": against, "its time": duration(other)}
    return row | {"ratio": f"{rounded(whole / other)}x"}


def _greeks(name: str, model: Callable[[], sup.Model]) -> Row:
    return _row(
        f"`reference_greeks`: down-and-out, 252 dates, {name}",
        "one `reference_price`",
        lambda: sup.reference_greeks(DOWN, model()),
        lambda: sup.reference_price(DOWN, model()),
    )


def _ladder(name: str, contract: sup.Contract) -> Row:
    price, ladder = partial(sup.price, rng=1, workers=1), replace(contract, strike=STRIKES)
    found, exact = price(ladder, gbm()), sup.reference_price(ladder, gbm())
    for value, error, answer in zip(found.value, found.std_error, exact, strict=True):
        require_same_contract(f"a ladder of {name}", value, error**2, answer)

    def loop() -> list[sup.Estimate]:
        stock = gbm()
        return [price(replace(contract, strike=strike), stock) for strike in STRIKES.tolist()]

    job = f"`price`: 100 strikes, {name}"
    return _row(job, "a loop over the strikes", lambda: price(ladder, gbm()), loop)


def run() -> list[Row]:
    return [
        _greeks("GBM", gbm),
        _greeks("CEV", cev),
        _ladder("down-and-out, 252 dates", DOWN),
        _ladder("Asian, 52 dates", ASIAN),
    ]
