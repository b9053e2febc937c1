"""The score function `sc` of McLeish's listing, and the sensitivity to the rate that it gives."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

import supremum as sup


def asian(call: sup.Asian, model: sup.GBM, n: int, rng: Any) -> tuple[Any, Any, Any]:
    """Return his v1, v2 and sc: both discounted payoffs, and the score for the rate."""
    dt = call.maturity / call.monitoring
    mean, deviation = (model.rate - model.volatility**2 / 2) * dt, model.volatility * math.sqrt(dt)
    steps = np.random.default_rng(rng).normal(mean, deviation, (call.monitoring, n))
    score = dt * (steps - mean).sum(axis=0) / deviation**2
    logs = np.vstack([np.zeros(n), steps.cumsum(axis=0)])
    averages = np.exp(logs).mean(axis=0), np.exp(logs.mean(axis=0))
    v1, v2 = (call.intrinsic(model.spot * average) for average in averages)
    discount = math.exp(-model.rate * call.maturity)
    return discount * v1, discount * v2, score


def sensitivities(call: sup.Asian, model: sup.GBM, n: int, rng: Any) -> dict[str, Any]:
    """Return n values of the price's derivative in the rate, crude and with the control."""
    v1, v2, score = asian(call, model, n, rng)
    weight = score - call.maturity  # the discount factor depends on the rate too
    known = exact_sensitivity(replace(call, average="geometric"), model)
    return {"crude": v1 * weight, "control": (v1 - v2) * weight + known}


def exact_sensitivity(call: sup.Asian, model: sup.GBM) -> float:
    """Return that derivative by a central difference of the deterministic price."""
    step = 1e-3
    up, down = (
        sup.reference_price(call, replace(model, rate=model.rate + h)) for h in (step, -step)
    )
    return (up - down) / (2 * step)
