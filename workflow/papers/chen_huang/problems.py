"""The contract and the model of each of Chen and Huang's tables."""

from typing import Any

import supremum as sup


def problem(settings: dict[str, Any]) -> tuple[sup.Contract, sup.Model]:
    """Return a table's contract and model."""
    model = sup.OrnsteinUhlenbeck if "speed" in settings["model"] else sup.GBM
    terms = settings["contract"]
    if "barrier" in terms:
        return sup.Barrier("call", barrier_type="up-and-in", **terms), model(**settings["model"])
    return sup.FloatingLookback("put", **terms), model(**settings["model"])
