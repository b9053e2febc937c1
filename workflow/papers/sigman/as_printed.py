"""Sigman's up-and-out algorithm, whose step 3 takes the last interval once too often."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import supremum as sup
from papers.sigman.methods import stock
from replication.errata import miss


def misses(config: dict[str, Any], n: int, rng: Any) -> Iterator[dict[str, Any]]:
    settings = config["sigman_examples"]
    model, horizon, checks = stock(**settings["stock"]), settings["horizon"], settings["checks"]
    terms = {"barrier_type": "up-and-out", "barrier": settings["barrier"], "monitoring": checks}
    call = sup.Barrier("call", settings["strike"], horizon, **terms)
    printed = sup.reference_price(replace(call, maturity=2 * horizon - checks[-1]), model)
    yield miss(
        "S1", "expected payoff of the up-and-out call", printed, sup.reference_price(call, model)
    )
