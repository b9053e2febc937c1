"""McLeish's draft chapter, formula by formula as printed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm

import supremum as sup
from papers.mcleish import mean_shift, short_rates, subintervals, survivors, trinomial
from replication.errata import miss
from replication.scorecard import printed as printed_numbers
from replication.statistics import deviation
from supremum._quadrature import panels
from supremum.market import survivor_drift, survivor_mean
from supremum.reference import black_scholes, high_close_density, stay_chance

Rows = Iterator[dict[str, Any]]


def misses(config: dict[str, Any], n: int, rng: np.random.Generator) -> Rows:
    yield from _asian(config["mcleish_asian_control_variate"], n // 10, rng)
    call = mean_shift.Call(**config["mcleish_importance"]["call"])
    listing, text = (call.efficiency(call.means()[name]) for name in ("listing", "text"))
    yield miss(
        "M5", "exact efficiency with the program's shift, and with the text's", listing, text
    )
    reported = _published("efficiency, listing mean")
    yield miss("M5", "the program's efficiency, as reported and exactly", reported, listing)
    yield from _rates(config["mcleish_rates"], n // 10, rng)
    yield from _tree(config["mcleish_trinomial"])
    yield from _one_barrier(config["mcleish_payoffs"])
    yield from _two_barriers()
    yield from _survivors(config["mcleish_survivors"])
    for pieces in 5, 10:
        yield miss(
            "M21",
            f"probability with {pieces} subintervals, as printed and exactly with no drift",
            _published(f"chance of one piece, {pieces} pieces"),
            subintervals.same_piece_probability(pieces),
        )


def _published(quantity: str) -> float:
    return float(printed_numbers("mcleish").set_index("quantity").published[quantity])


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
    yield miss(
        "M2",
        "Asian call on the program's paths, with the text's control and with its own",
        mixed,
        listing,
    )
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
    right = deviation(call.log_weight(rates, own, sigma))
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
    probabilities = settings["step_chances"]
    law = trinomial.close_law(probabilities)
    right = trinomial.high_tail(probabilities, -3, -1)
    yield miss("M8", "P(H >= -1 | C = -3)", law[1] / law[-3], right)
    printed = law.loc[0::2].sum() / law[-2]
    yield miss("M9", "E[H | C = -2], by Problem 1", printed, trinomial.mean_high(probabilities, -2))


def _one_barrier(settings: dict[str, Any]) -> Rows:
    drifting, horizon = sup.GBM(**settings["model"]), settings["maturity"]
    driftless = replace(drifting, dividend=drifting.rate - drifting.volatility**2 / 2)
    call = sup.Barrier(
        "call", settings["strike"], horizon, barrier_type="up-and-out", barrier=settings["barrier"]
    )
    k, b = drifting.coordinate(np.array([call.strike, call.barrier]))
    y, weights = panels(-12, 12, 0.5, [k, b, 2 * b - k])
    payoff, image = call.intrinsic(drifting.state(y)), drifting.state(2 * b - y)
    for erratum, quantity, model, paid in (
        (
            "M10",
            ", with no drift",
            driftless,
            np.where(y < b, payoff, -call.intrinsic(np.log(image))),
        ),
        ("M11", "", drifting, payoff * -np.expm1(-2 * b * (b - y) / horizon)),
        ("M19", ", with a drift", drifting, np.where(y < b, payoff, -call.intrinsic(image))),
    ):
        mass = weights * norm.pdf(y, model.constant_drift * horizon, math.sqrt(horizon))
        printed = math.exp(-model.rate * horizon) * mass @ paid
        yield miss(erratum, f"up-and-out call{quantity}", printed, sup.reference_price(call, model))
    x, weights = panels(-4, 4, 0.5)
    areas = (weights @ np.exp(sign * x * x / 2) for sign in (1, -1))
    yield miss("M13", "area of the region between x = -4 and 4, above zero", *areas)
    for high in 0.25, 1.5:
        close, weights = panels(-12, high, 0.5)
        mass = weights * high_close_density(high, close)
        yield miss(
            "M12",
            f"mean of C / (2H - C) given H = {high}",
            0,
            np.average(close / (2 * high - close), weights=mass),
        )


def _two_barriers() -> Rows:
    n = np.arange(1, 30)
    for a, b, u in (1, 1, 0), (0.3, 1.5, 0.2):
        d = 2 * n * (a + b)
        printed = norm.pdf([d + u, d - 2 * a - u, u - d, d + 2 * a + u]).sum() / norm.pdf(u)
        yield miss(
            "M14", f"P(exit | C = {u}), a = {a}, b = {b}", printed, 1 - stay_chance(u, -a, b)
        )


def moment_drift(funds: dict[str, Any], close: float, sigma: float) -> float:
    """Return the least drift that solves the moment equation as printed (M16), or NaN."""
    drifts, target = np.linspace(-1, 2, 301), math.log(close / funds["open"])
    above = [drift for drift in drifts if _left_side(funds, sigma, drift) > target]
    if not above:
        return math.nan
    return brentq(lambda drift: _left_side(funds, sigma, drift) - target, -1, above[0], xtol=1e-13)


def _left_side(funds: dict[str, Any], sigma: float, drift: float) -> float:
    low, high = (math.log(funds[side] / funds["open"]) for side in ("lower", "upper"))
    x, weights = panels(low, high, 0.2)
    return norm.pdf(x, drift, sigma) @ (weights * x * stay_chance(x, low, high, sigma**2))


def _survivors(funds: dict[str, Any]) -> Rows:
    start, (close, calm_close), (sigma, calm) = (
        funds["open"],
        funds["closes"][:2],
        funds["volatilities"][:2],
    )
    a, b, u = (math.log(x) for x in (start / funds["lower"], funds["upper"] / start, close / start))
    drift = survivor_drift(start, close, sigma, 1.0, funds["lower"], funds["upper"]).log_drift
    printed = _left_side(funds, sigma, drift)
    yield miss("M16", "left side of the equation, at portfolio 1's corrected drift", printed, u)
    right = survivor_drift(start, calm_close, calm, 1.0, funds["lower"], funds["upper"]).log_drift
    yield miss(
        "M16",
        "portfolio 2's log drift, by the equation",
        moment_drift(funds, calm_close, calm),
        right,
    )
    first, second = (_published(f"drift, portfolio {number}") for number in (1, 2))
    yield miss("M16", "portfolio 1's log drift, his and ours", first, drift)
    yield miss("M16", "difference between the drifts, his and ours", second - first, right - drift)

    fund = sup.GBM(start, math.log1p(funds["expected_return"]), sigma)
    means = survivor_mean(fund, 1.0, funds["lower"]), survivors.geometric_mean(fund, funds["lower"])
    yield miss("M20", "survivors' mean close at 8%, and their geometric mean close", *means)

    def beyond(level: Any, end: float) -> Any:
        return np.exp(-2 * level * (level - end) / sigma**2)

    laps = np.arange(29) * (a + b)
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
