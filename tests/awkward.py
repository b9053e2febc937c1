"""Seeded contracts and models that are drawn to be hard for a Monte Carlo error bar.

They pay from two places in unequal amounts, or only after a rare event. Their barriers are far,
their rebates large, their jumps rare and huge, and their maturities very short or very long.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

import supremum as sup
from random_terms import pick, random_model, with_curves_and_dividends
from supremum.contracts import BARRIER_TYPES

MODELS = ["gbm", "merton", "kou", "pieces", "gbm", "brownian", "ou", "cir", "cev", "diffusion"]
MODELS += ["rare jumps"]
FAMILIES = ["european", "strangle", "touch", "barrier", "double", "bonus", "corridor"]
FAMILIES += ["lookback", "asian", "barrier"]
# The longest maturity, in years. Beyond it a reference or a path is too slow for a sweep.
LONGEST = {"gbm": 100, "brownian": 100, "pieces": 30, "rare jumps": 20, "merton": 10, "kou": 10}


class Position(NamedTuple):
    """A contract, and the contracts with references that add up to it, each with its quantity."""

    contract: sup.Contract
    model: sup.Model
    legs: list

    @classmethod
    def of(cls, contract, model):
        return cls(contract, model, [(1.0, contract)])


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def awkward_model(name, maturity, rng):
    if name == "pieces":
        return with_curves_and_dividends(random_model("gbm", rng), maturity, rng)
    if name == "gbm":
        model = random_model(name, rng)
        return replace(model, volatility=min(log_uniform(rng, 0.02, 1.5), 4 / maturity**0.5))
    if name != "rare jumps":
        return random_model(name, rng)
    terms = 100, 0.03, rng.uniform(0.05, 0.4), log_uniform(rng, 1e-4, 0.5)
    if rng.random() < 0.5:
        return sup.Merton(*terms, rng.uniform(-1.5, 0.7), pick(rng, 0.0, 0.1, 0.5))
    up_chance = pick(rng, 0.0, 0.001, 0.3, 1.0)
    return sup.Kou(*terms, up_chance, log_uniform(rng, 1.5, 20), log_uniform(rng, 0.7, 20))


def level_at(model, maturity, deviations):
    """Return the state so many standard deviations from the spot, jumps included."""
    model = model.until(maturity)
    if isinstance(model, sup.OrnsteinUhlenbeck | sup.CIR | sup.Diffusion):
        maturity = min(maturity, 0.5)  # mean reversion stops the variance from growing
    distance = deviations * maturity**0.5
    if model.has_jumps:
        curvature = (model.cumulant(0.01) + model.cumulant(-0.01)) / 0.01**2
        distance *= curvature**0.5 / model.volatility
    lowest, highest = model.limits(abs(distance))
    return float(model.state(np.clip(distance, 0.8 * lowest, 0.8 * highest)))


def awkward(number):
    """Return the position with this number. Models and families take turns."""
    rng = np.random.default_rng([1, number])
    name, family = MODELS[number % len(MODELS)], FAMILIES[number % len(FAMILIES)]
    longest = LONGEST.get(name, 3)
    maturity = log_uniform(rng, *pick(rng, (2e-4, 0.02), (0.02, 2), (longest / 5, longest)))
    model = awkward_model(name, maturity, rng)
    lower, upper, strike = (
        level_at(model, maturity, x)
        for x in (-rng.uniform(1.5, 6), rng.uniform(1.5, 6), rng.normal(0, pick(rng, 0.5, 2.5)))
    )
    kind, dates = pick(rng, "call", "put"), pick(rng, None, None, 3, 12, 52)
    large = log_uniform(rng, 0.1, 1e6)

    if family == "european":
        pays = pick(rng, "vanilla", "vanilla", "cash", "asset")
        far = upper if kind == "call" else lower
        contract = sup.European(kind, pick(rng, far, far, strike), maturity, pays=pays)
    elif family == "strangle":
        put, call = sup.European("put", lower, maturity), sup.European("call", upper, maturity)
        puts = log_uniform(rng, 1e-3, 1e3)
        contract = sup.PathPayoff(
            lambda path: puts * put.intrinsic(path.close) + call.intrinsic(path.close),
            maturity,
            monitoring=1,
        )
        return Position(contract, model, [(puts, put), (1.0, call)])
    elif family == "bonus":  # an ordinary put, and a large sum if a far level is reached
        put = sup.European("put", 100, maturity)
        level = pick(rng, {"lower": lower}, {"upper": upper})

        def with_bonus(path):
            reached = path.low <= lower if "lower" in level else path.high >= upper
            return put.intrinsic(path.close) + large * reached

        touch = sup.OneTouch(maturity, monitoring=dates, **level)
        legs = [(1.0, put), (large, touch)]
        return Position(sup.PathPayoff(with_bonus, maturity, dates), model, legs)
    elif family == "touch":
        levels = pick(rng, *[{"lower": lower, "upper": upper}] * 3, {"lower": lower})
        when = pick(rng, "hit", "maturity", None)
        contract = sup.NoTouch(maturity, monitoring=dates, **levels)
        if when:
            contract = sup.OneTouch(maturity, monitoring=dates, pay_at=when, **levels)
    elif family == "corridor":
        lower, upper = (level_at(model, maturity, x * rng.uniform(0.25, 0.8)) for x in (-1, 1))
        contract = sup.NoTouch(maturity, lower=lower, upper=upper, monitoring=dates)
    elif family == "barrier":
        way = pick(rng, *BARRIER_TYPES)
        terms = {"barrier_type": way, "barrier": upper if "up" in way else lower}
        rebate = pick(rng, 0.0, large if way.endswith("out") else 1 / large)
        contract = sup.Barrier(kind, strike, maturity, rebate=rebate, monitoring=dates, **terms)
    elif family == "double":
        way = pick(rng, "knock-out", "knock-in")
        rebate = pick(rng, 0.0, large if way.endswith("out") else 1 / large)
        terms = {"barrier_type": way, "lower": lower, "upper": upper, "rebate": rebate}
        contract = sup.DoubleBarrier(kind, strike, maturity, monitoring=dates, **terms)
    elif family == "lookback":
        dates = dates if name in ("gbm", "brownian") else pick(rng, None, 3)
        far, other = (upper, "put") if kind == "call" else (lower, "call")
        contract = pick(
            rng,
            sup.FixedLookback(kind, far, maturity, dates),
            sup.FixedLookback(kind, 0.999 * far + 0.1, maturity, dates, far),
            sup.FloatingLookback(other, maturity, dates, far),
        )
    else:
        dates = dates if name in ("gbm", "brownian", "ou") else pick(rng, 3, 12)
        far = level_at(model, maturity, (1 if kind == "call" else -1) * rng.uniform(-3, 3.5))
        contract = sup.Asian(kind, far, maturity, dates)
    return Position.of(contract, model)


def with_averaging_window(number):
    """Return an awkward average over a window, which may be very short, very early or very late."""
    rng = np.random.default_rng([5, number])
    contract, model, _ = awkward(number * len(FAMILIES) + FAMILIES.index("asian"))
    maturity, dates = contract.maturity, pick(rng, None, None, contract.monitoring)
    length = maturity * (rng.uniform(0.34, 0.9) if dates else log_uniform(rng, 0.01, 0.9))
    opens = (maturity - length) * pick(rng, 0.0, 1.0, 1.0, rng.random())
    is_lognormal = isinstance(model, sup.GBM) or model.has_jumps
    average = pick(rng, "arithmetic", "geometric" if is_lognormal else "arithmetic")
    if model.has_jumps and not dates:
        average = "geometric"  # the arithmetic one has no reference
    terms = {"monitoring": dates, "average": average, "window": (opens, opens + length)}
    # The transform takes many seconds for an average strike that starts late.
    if (model.has_jumps or model.linear_drift) and rng.random() < 1 / 3:
        return Position.of(sup.AverageStrike(contract.kind, maturity, **terms), model)
    return Position.of(replace(contract, **terms), model)


def with_moving_barriers(number):
    """Return an awkward barrier or touch whose levels step, drift or oscillate."""
    rng = np.random.default_rng([4, number])
    # A step of 11 keeps the model, and so goes through the families.
    positions = (awkward(number + len(MODELS) * k) for k in range(len(FAMILIES)))
    kinds = sup.Barrier | sup.DoubleBarrier | sup.OneTouch | sup.NoTouch
    contract, model, _ = next(x for x in positions if isinstance(x.contract, kinds))
    horizon = contract.maturity

    def moving(level):
        """Take the level up to 70% of the way to the spot, or to 1.3 times as far from it."""
        share, turns = rng.uniform(-0.3, 0.7), rng.uniform(0.5, 3)

        def moved(by):
            return level * (100 / level) ** by if model.is_positive else level + by * (100 - level)

        steps = np.sort(rng.uniform(0.05, 1, 3)) * horizon
        return pick(
            rng,
            sup.Curve(steps, moved(share * rng.uniform(0, 1, 3))),
            lambda t: moved(share * t / horizon),
            lambda t: moved(share * np.sin(turns * t / horizon) ** 2),
        )

    names = [x for x in ("barrier", "lower", "upper") if getattr(contract, x, None) is not None]
    return Position.of(replace(contract, **{x: moving(getattr(contract, x)) for x in names}), model)
