"""McLeish's pivots, on paths that owe nothing to the theorems under test."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.stats import norm

import supremum as sup

ALMOST_CONTINUOUS = 10**12  # dates; stick-breaking reaches them without Theorem 44


def pivots(job: Any) -> Iterator[tuple[str, str, Any, str]]:
    """Yield the exhibit, name, draws and erratum of statistics that should be uniform on [0, 1]."""
    variance = job.volatility**2 * job.horizon

    def extremes(model: sup.Model, scale: Any) -> Iterator[tuple[str, Any, Any]]:
        for name, sample in ("H", sup.sample_maximum), ("L", sup.sample_minimum):
            draws = sample(
                model, job.horizon, job.samples, ALMOST_CONTINUOUS, **job.run(model, name)
            )
            yield name, scale(draws.extreme), scale(draws.terminal)

    for name, e, c in extremes(sup.BrownianMotion(0, job.drift, job.volatility), np.asarray):
        yield "Theorem 44", f"U_{name}", np.exp(-2 * e * (e - c) / variance), ""
    for name, e, c in extremes(
        sup.GBM(job.spot, job.drift, job.volatility), lambda s: np.log(s / job.spot)
    ):
        yield "Corollary 45", f"U_{name}", np.exp(-2 * e * (e - c) / variance), ""
    yield "Theorem 46", "U_H, Milstein paths", _milstein(job), ""
    for name, e, c in extremes(sup.BrownianMotion(0, 0, job.volatility), np.asarray):
        yield "Table 5.1", f"({name} - O) / (2{name} - O - C)", e / (2 * e - c), ""
        if name == "H":
            far = 2 * e - c > math.sqrt(variance)  # over all paths it is the ratio above again
            rescaled = (1 + c / (2 * e - c))[far] / 2
            yield "Table 5.1", "(C - O) / (2H - O - C), far paths", rescaled, "M12"
            height = norm.pdf(2 * e - c, scale=math.sqrt(variance)) / norm.pdf(
                0, scale=math.sqrt(variance)
            )
            yield (
                "Problem 3",
                "Y over its bound given C",
                height * np.exp(c * c / (2 * variance)),
                "M13",
            )


# Our example of (5.26): sigma(x) = sqrt(1 + x**2), so g is asinh, and lambda(t) = 1 + t.
def clock(horizon: float) -> float:
    """Return theta, the integral of lambda squared."""
    return ((1 + horizon) ** 3 - 1) / 3


def time_changed(start: float, nu: float) -> sup.Diffusion:
    """Return the diffusion that (5.26) becomes on the clock theta."""
    return sup.Diffusion(start, lambda s: nu * np.hypot(1, s) + s / 2, lambda s: np.hypot(1, s))


def _milstein(job: Any) -> Any:
    """Return Theorem 46's U_H from small steps of (5.26) itself, each of them nearly Brownian."""
    rng = np.random.default_rng(job.seeds("milstein"))
    n, dt = job.samples // 10, job.horizon / job.dates
    model, s = time_changed(job.start, job.drift), np.full(n, float(job.start))
    high = np.full(n, -np.inf)
    for time in (np.arange(job.dates) + 0.5) * dt:
        step = (1 + time) ** 2 * dt
        dw, volatility = rng.normal(0, math.sqrt(step), n), model.volatility(s)
        rise = model.drift(s) * step + volatility * dw + s * (dw * dw - step) / 2
        area, variance = 2 * step * rng.exponential(size=n), volatility**2
        for _ in range(2):  # the step's own peak; then again, with the volatility on the way there
            top = s + (rise + np.sqrt(rise**2 + variance * area)) / 2
            variance = model.volatility((top + s) / 2) * model.volatility((top + s + rise) / 2)
        high, s = np.maximum(high, top), s + rise
    h, o, c = np.arcsinh(high), math.asinh(job.start), np.arcsinh(s)
    return np.exp(-2 * (h - o) * (h - c) / clock(job.horizon))
