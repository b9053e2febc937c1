"""Seeded random models and contracts, with any mix of the terms that each can have."""

from dataclasses import replace
from functools import partial

import numpy as np

import supremum as sup
from supremum.contracts import BARRIER_TYPES, DOUBLE_BARRIER_TYPES

FAMILIES = ["european", "floating", "fixed", "barrier", "double", "asian"]
MODELS = ["gbm", "brownian", "ou", "cir", "cev", "diffusion", "cir near zero", "cev near zero"]
MODELS += ["merton", "kou", "heavy kou"]


def random_model(name, rng):
    rate, dividend, sigma = rng.uniform(-0.02, 0.1), rng.uniform(0, 0.06), rng.uniform(0.05, 0.6)
    speed, level = rng.uniform(0.1, 3), rng.uniform(80, 120)
    return {
        "gbm": lambda: sup.GBM(100, rate, sigma, dividend),
        "brownian": lambda: sup.BrownianMotion(100, level - 100, 50 * sigma, rate),
        "ou": lambda: sup.OrnsteinUhlenbeck(100, speed, level, 50 * sigma, rate),
        "cir": lambda: sup.CIR(100, speed, level, 4 * sigma, rate),
        "cev": lambda: sup.CEV(100, rate, sigma / 4, rng.uniform(-0.6, 0.2), dividend),
        "cir near zero": lambda: sup.CIR(100, speed, level, 8 + 25 * sigma, rate),
        "cev near zero": lambda: sup.CEV(100, rate, 0.2 + sigma / 2, -speed, dividend),
        "merton": lambda: sup.Merton(
            100, rate, sigma, 2 * speed, level / 200 - 0.55, sigma / 2, dividend
        ),
        "kou": lambda: sup.Kou(
            100, rate, sigma, 2 * speed, 0.35, level / 8, 20 * sigma + 3, dividend
        ),
        "heavy kou": lambda: sup.Kou(
            100, rate, 0.1 + sigma, speed / 6, 0.4, level / 55, 0.8, dividend
        ),
        "diffusion": lambda: sup.Diffusion(
            100,
            lambda s: speed * (level - s),
            lambda s: sigma * (40 + 9 * np.tanh(s / 30 - 3)),
            rate,
        ),
    }[name]()


def random_contract(family, model, rng, most_dates=300):
    maturity, kind = rng.uniform(0.05, 3), str(rng.choice(["call", "put"]))
    spread = min(float(model.volatility_at(100.0)) / 100 * maturity**0.5, 0.5)
    strike = 100 * np.exp(spread * rng.normal(0, 0.7))
    lower, upper = 100 * np.exp(spread * rng.uniform(0.05, 1.5, 2) * [-1, 1])
    count = int(most_dates ** rng.random())
    uneven = tuple(np.sort(rng.choice(50, min(count, 40), replace=False) + 1) * maturity / 50)
    dates = [count, uneven, None, None][rng.integers(2 if family == "asian" else 4)]
    if family == "european":
        return sup.European(kind, strike, maturity)
    if family in ("floating", "fixed"):
        on_maximum = (kind == "call") == (family == "fixed")
        extreme = [None, upper if on_maximum else lower][rng.integers(2)]
        if family == "floating":
            return sup.FloatingLookback(kind, maturity, dates, extreme)
        return sup.FixedLookback(kind, strike, maturity, dates, extreme)
    if family == "barrier":
        way = str(rng.choice(BARRIER_TYPES))
        terms = {"barrier": upper if "up" in way else lower, "rebate": rng.choice([0.0, 3.0])}
        return sup.Barrier(kind, strike, maturity, barrier_type=way, monitoring=dates, **terms)
    if family == "double":
        terms = {
            "lower": lower,
            "upper": upper,
            "barrier_type": str(rng.choice(DOUBLE_BARRIER_TYPES)),
        }
        return sup.DoubleBarrier(kind, strike, maturity, monitoring=dates, **terms)
    average = str(rng.choice(["arithmetic", "geometric"][: 1 + model.is_positive]))
    return sup.Asian(
        kind, strike, maturity, dates, average=average, include_spot=rng.random() < 0.5
    )


def pick(rng, *options):
    return options[rng.integers(len(options))]


def grid_times(rng, maturity, most, end=12):
    """Twelfths of the maturity, so that dates, knots, dividends and windows often coincide."""
    twelfths = rng.choice(end, rng.integers(1, most + 1), replace=False) + 1
    return (np.sort(twelfths) * maturity / 12).tolist()


def with_window(contract, rng):
    """Give half the averages a window. It has its own stream, so that no other draw changes."""
    rng = np.random.default_rng(rng.bit_generator.jumped())
    if rng.random() < 0.5:
        return contract
    opens, closes = np.sort(rng.choice(13, 2, replace=False)) * contract.maturity / 12
    if (dates := contract.schedule.dates).size:  # it must hold one
        date = pick(rng, *dates)
        opens, closes = min(opens, date), max(closes, date)
    opens, closes = pick(rng, (opens, closes), (opens, None), (None, closes))
    if opens and dates.size:
        contract = replace(contract, include_spot=False)
    elif opens:
        contract = replace(contract, past_time=0.0, past_average=None)
    return replace(contract, window=(opens, closes))


def with_curves_and_dividends(model, maturity, rng):
    def curve(low, high):
        times = grid_times(rng, maturity, 4, end=14)
        return sup.Curve(times, rng.uniform(low, high, len(times)))

    cash = {time: rng.uniform(0, 8) for time in grid_times(rng, maturity, 3, end=14)}
    terms = {
        "rate": curve(-0.03, 0.1),
        "dividend": curve(0, 0.06),
        "volatility": curve(0.08, 0.4),
        "cash_dividends": cash,
    }
    return replace(model, **{name: term for name, term in terms.items() if rng.random() < 0.5})


def with_terms(family, model, rng):
    """Return a contract with a window, a digital payoff, a past and so on, each by a toss."""
    maturity, kind = rng.uniform(0.1, 2), pick(rng, "call", "put")
    spread = min(float(model.volatility_at(100.0)) / 100 * maturity**0.5, 0.4)
    strike, record = 100 * np.exp(spread * rng.normal(0, 0.6, 2))
    opens, closes = np.sort(rng.choice(13, 2, replace=False)) * maturity / 12
    window = pick(rng, None, (opens, closes), (opens, None), (None, closes))
    listed = sorted({*grid_times(rng, maturity, 5), *([closes] if window else [])})
    dates = pick(rng, None, None, 12, pick(rng, 24, 48), listed)
    # The spot may lie beyond a level or a record if it is not itself looked at.
    is_free = dates is not None or bool(window and window[0])
    lower, upper = 100 * np.exp(
        spread * (rng.uniform(0.1, 1.5, 2) * [-1, 1] + is_free * rng.normal(0, 0.4))
    )
    watch = {"monitoring": dates, "window": window}
    pays = pick(rng, {}, {"pays": "cash", "payout": 7.0}, {"pays": "asset"})
    rebate = pick(rng, 0.0, 3.0)
    if family == "european":
        return sup.European(kind, strike, maturity, **pays)
    if family in ("floating", "fixed"):
        beyond = upper if (kind == "call") == (family == "fixed") else lower
        if model.has_jumps and dates is None:
            watch["window"] = None  # its reference takes ten seconds; test_jumps.py has one
        terms = watch | {"extreme": pick(rng, None, record if is_free else beyond)}
        if family == "floating":
            return sup.FloatingLookback(kind, maturity, **terms)
        return sup.FixedLookback(kind, strike, maturity, **terms)
    if family == "barrier":
        way = pick(rng, *BARRIER_TYPES)
        terms = {"barrier_type": way, "barrier": upper if "up" in way else lower, "rebate": rebate}
        return sup.Barrier(kind, strike, maturity, **terms, **watch, **pays)
    if family == "double":
        terms = {"barrier_type": pick(rng, *DOUBLE_BARRIER_TYPES), "rebate": rebate}
        terms |= {"lower": lower, "upper": upper}
        return sup.DoubleBarrier(kind, strike, maturity, **terms, **watch, **pays)
    if family == "touch":
        levels = pick(rng, {"lower": lower}, {"upper": upper}, {"lower": lower, "upper": upper})
        when = pick(rng, "hit", "hit", "maturity", None)
        touch = sup.NoTouch if when is None else partial(sup.OneTouch, pay_at=when)
        return touch(maturity, payout=10.0, **levels, **watch)
    average = pick(rng, "arithmetic", "geometric" if model.is_positive else "arithmetic")
    if dates is None and average == "geometric" and isinstance(model, sup.CIR):
        dates = 6  # near zero the continuous one is declined
    if dates is None and average == "arithmetic" and model.has_jumps:
        dates = 6  # the continuous one has no reference
    past = (
        {"past_time": rng.uniform(0.1, 1)} if dates is None else {"past_count": rng.integers(1, 9)}
    )
    terms = pick(rng, {}, past | {"past_average": record})
    terms |= {"average": average, "include_spot": bool(rng.integers(2))}
    if family == "asian":
        return with_window(sup.Asian(kind, strike, maturity, dates, **terms), rng)
    return with_window(sup.AverageStrike(kind, maturity, dates, **terms), rng)
