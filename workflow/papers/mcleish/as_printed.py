"""McLeish's draft chapter, formula by formula as printed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.stats import norm

import supremum as sup
from papers.mcleish import mean_shift, short_rates, trinomial
from replication.misses import miss
from replication.statistics import deviation
from supremum.market import survivor_drift, survivor_mean
from supremum.reference import black_scholes, high_close_density, stay_chance
from supremum.reference.quadrature import panels

Rows = Iterator[dict[str, Any]]


def misses(config: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    yield from _asian(config["mcleish_asian_control_variate"], n // 10, rng)
    call = mean_shift.Call(**config["mcleish_importance"]["call"])
    listing, text = (call.efficiency(call.means()[name]) for name in ("listing", "text"))
    yield miss("M5", "efficiency with the listing's shift, against the text's", listing, text)
    yield from _rates(config["mcleish_rates"], n // 10, rng)
    yield from _tree(config["mcleish_trinomial"])
    yield from _one_barrier(config["mcleish_payoffs"])
    yield from _two_barriers(config["mcleish_survivorship"], config["mcleish_survivors"])


def _asian(table: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    strike, r, horizon, k, sigma = (
        *(table[x] for x in ("strike", "rate", "maturity", "dates")),
        table["volatilities"][0],
    )
    model, call = sup.GBM(strike, r, sigma), sup.Asian("call", strike, horizon, k)
    text, listing, geometric, geometric_listing = (
        sup.reference_price(replace(call, average=average, include_spot=spot), model)
        for average in ("arithmetic", "geometric")
        for spot in (False, True)
    )
    spot = strike * math.exp(-r * horizon * (1 - 1 / k) - sigma**2 * horizon / 12 * (1 - 1 / k**2))
    volatility = sigma * math.sqrt((k + 1) * (2 * k + 1) / (6 * k * k))
    yield miss(
        "M1",
        "geometric Asian call at the money",
        black_scholes(spot, strike, r, horizon, volatility),
        geometric,
    )
    mixed = listing - geometric_listing + geometric
    yield miss("M2", "the listing's paths with the text's control mean", mixed, listing)
    scale = math.sqrt((r - sigma**2 / 2) * horizon)
    yield miss("M3", "standard deviation of the log close", scale, sigma * math.sqrt(horizon))

    end, w, total = rng.normal(0, math.sqrt(horizon), n), 0.0, 0.0
    for j in range(1, k + 1):
        spread = math.sqrt(horizon / k * (k - j) / (k - j + 1))
        w = ((k - j) * w + j * end) / k + spread * rng.standard_normal(n)
        total += model.state(model.constant_drift * horizon * j / k + w)
    yield miss(
        "M4", "arithmetic Asian call", math.exp(-r * horizon) * call.intrinsic(total / k), text
    )


def _rates(settings: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    call, steps, rho = short_rates.Call(**settings["call"]), settings["dates"], 0.5
    driver, own = call.increments(steps, n, rng)
    rates, dt, c, sigma = (
        call.rates(driver),
        call.maturity / steps,
        call.constant_rate,
        call.volatility,
    )
    stock = call.spot * np.exp(np.cumsum((c - sigma**2 / 2) * dt + sigma * own, axis=0))
    moves = np.diff(stock, axis=0, prepend=call.spot)
    printed = (
        (rates - c) / (sigma**2 * rates) * moves - (rates**2 - c**2) / (2 * sigma**2) * dt
    ).sum(axis=0)
    right = call.log_weight(rates, own, sigma).std()
    yield miss("M6", "standard deviation of the log weight", deviation(printed), right)

    call = replace(call, constant_rate=0.15)  # far from the rate, so that the weight matters
    noise, mean = rho * driver + math.sqrt(1 - rho**2) * own, rates.mean(axis=0)
    payoff = call.payoff(mean, call.constant_rate, noise.sum(axis=0))
    rates = np.vstack([np.full(n, call.start), rates[:-1]])  # known before each step, as Ito's are
    right = payoff * np.exp(call.log_weight(rates, own, sigma * math.sqrt(1 - rho**2)))
    printed = payoff * np.exp(call.log_weight(rates, noise, sigma))
    yield miss(
        "M7", f"bias of the price at rho = {rho}, c = {call.constant_rate}", printed - right, 0
    )


def _tree(settings: dict[str, Any]) -> Rows:
    chances = settings["step_chances"]
    law, tilted = trinomial.close_law(chances), trinomial.close_law(chances, settings["theta"])
    yield miss("M8", "P(H >= -1 | C = -3)", law[1] / law[-3], trinomial.high_tail(chances, -3, -1))
    printed = law.loc[0::2].sum() / law[-2]
    yield miss("M9", "E[H | C = -2]", printed, trinomial.mean_high(chances, -2))
    printed = 2 + tilted.loc[4::2].sum() / tilted[2]
    yield miss(
        "M9",
        "E[H | C = 2], with P read as the law under theta",
        printed,
        trinomial.mean_high(chances, 2),
    )


def _one_barrier(settings: dict[str, Any]) -> Rows:
    model, horizon = sup.GBM(**settings["model"]), settings["maturity"]
    call = sup.Barrier(
        "call", settings["strike"], horizon, barrier_type="up-and-out", barrier=settings["barrier"]
    )
    exact, (k, b) = (
        sup.reference_price(call, model),
        model.coordinate(np.array([call.strike, call.barrier])),
    )
    y, weights = panels(-12, 12, 0.5, [k, b, 2 * b - k])
    mass = (
        weights
        * norm.pdf(y, model.constant_drift * horizon, math.sqrt(horizon))
        * math.exp(-model.rate * horizon)
    )
    payoff, image = call.intrinsic(model.state(y)), model.state(2 * b - y)
    literal = np.where(y < b, payoff, -call.intrinsic(np.log(image)))
    yield miss("M10", "up-and-out call, read literally", mass @ literal, exact)
    driftless = np.where(y < b, payoff, -call.intrinsic(image))
    yield miss("M10", "up-and-out call, without the drift's factor", mass @ driftless, exact)
    yield miss(
        "M11", "up-and-out call", mass @ (payoff * -np.expm1(-2 * b * (b - y) / horizon)), exact
    )
    for high in 0.25, 1.5:
        close, weights = panels(-12, high, 0.5)
        mass = weights * high_close_density(high, close)
        yield miss(
            "M12",
            f"mean of C / (2H - C) given H = {high}",
            0,
            np.average(close / (2 * high - close), weights=mass),
        )


def _two_barriers(curve: dict[str, Any], funds: dict[str, Any]) -> Rows:
    n = np.arange(1, 30)
    for a, b, u in (1, 1, 0), (0.3, 1.5, 0.2):
        d = 2 * n * (a + b)
        printed = norm.pdf([d + u, d - 2 * a - u, u - d, d + 2 * a + u]).sum() / norm.pdf(u)
        yield miss(
            "M14", f"P(exit | C = {u}), a = {a}, b = {b}", printed, 1 - stay_chance(u, -a, b)
        )

    sigma, growth = max(curve["volatilities"]), math.log(curve["mean_close"] / curve["open"])
    printed, right = (
        survivor_mean(sup.GBM(curve["open"], growth + extra, sigma), 1.0, curve["lower"])
        for extra in (sigma**2 / 2, 0)
    )
    yield miss("M15", f"survivors' mean close at volatility {sigma}", printed, right)

    start, close, sigma = funds["open"], funds["closes"][0], funds["volatilities"][0]
    a, b, u = (math.log(x) for x in (start / funds["lower"], funds["upper"] / start, close / start))
    x, weights = panels(-a, b, 0.2)
    drifts = np.linspace(-1, 2, 3001)[:, None]
    sides = norm.pdf(x, drifts, sigma) @ (weights * x * stay_chance(x, -a, b, sigma**2))
    yield miss(
        "M16",
        "the equation's left side at its largest, against the return to be met",
        sides.max(),
        u,
    )
    right = survivor_drift(start, close, sigma, 1.0, funds["lower"], funds["upper"]).log_drift
    yield miss("M16", "portfolio 1's log drift", 0, right)

    def beyond(level: Any, end: float) -> Any:
        return np.exp(-2 * level * (level - end) / sigma**2)

    laps = (n - 1) * (a + b)
    mean_w = sum(
        (beyond(laps + near, end) - beyond(laps + a + b, end)).sum()
        for near, end in ((b, u), (a, -u))
    )
    printed = 1 - beyond(b, u) + beyond(a + b, u) - beyond(a, -u) + beyond(a + b, -u) - mean_w
    yield miss(
        "M17",
        "w at portfolio 1's close, with the usual fractional part",
        printed,
        stay_chance(u, -a, b, sigma**2),
    )
