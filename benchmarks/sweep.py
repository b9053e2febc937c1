"""Realistic contracts at random: those declined, their errors' distribution, and the time to 1%."""

import time
import warnings

import numpy as np
from scipy.stats import kstest

import supremum as sup
from timing import Row, duration

CONTRACTS = 200


def models(rng: np.random.Generator) -> dict[str, sup.Model]:
    uniform = rng.uniform
    rate, dividend, variance = uniform(0, 0.06), uniform(0, 0.03), uniform(0.02, 0.09)
    curve = sup.Curve([0.5, 1, 2], uniform(0.15, 0.4, 3))
    return {
        "GBM": sup.GBM(100, rate, uniform(0.1, 0.6), dividend),
        "GBM, curve and dividends": sup.GBM(100, rate, curve, cash_dividends={0.3: 2, 1.3: 2}),
        "Brownian motion": sup.BrownianMotion(100, uniform(-5, 5), uniform(10, 30), rate),
        "OU": sup.OrnsteinUhlenbeck(
            100, 20 ** uniform(-0.4, 1), uniform(85, 115), uniform(15, 45), rate
        ),
        "CIR, as a variance": sup.CIR(
            variance, uniform(0.5, 4), uniform(0.02, 0.09), uniform(0.2, 0.9), rate
        ),
        "CIR, as a rate": sup.CIR(
            uniform(0.01, 0.06), uniform(0.1, 1), 0.04, uniform(0.04, 0.15), rate
        ),
        "CEV, beta below 0": sup.CEV(100, rate, uniform(0.15, 0.5), -uniform(0.1, 3), dividend),
        "CEV, beta above 0": sup.CEV(100, rate, uniform(0.15, 0.5), uniform(0.05, 0.6), dividend),
        "Merton": sup.Merton(100, rate, *uniform([0.1, 0.2, -0.2, 0.05], [0.3, 3, 0.02, 0.25])),
        "Kou": sup.Kou(100, rate, *uniform([0.1, 0.2, 0.2, 8, 4], [0.3, 3, 0.5, 30, 20])),
    }


def contract(number: int, model: sup.Model, rng: np.random.Generator) -> sup.Contract:
    maturity, kind = rng.choice([0.25, 0.5, 1, 2, 5]), str(rng.choice(["call", "put"]))
    dates = [None, None, 4, 12, 24][rng.integers(5)]
    # Levels are placed by the path's own distribution, so that every contract is likely to pay.
    bars = sup.sample_ohlc(model, maturity, 200, dates, rng=rng)
    strike = max(np.quantile(bars.close, rng.uniform(0.25, 0.75)), 0.05 * model.spot)
    upper = max(np.quantile(bars.high, rng.uniform(0.6, 0.9)), 1.05 * max(strike, model.spot))
    lower = np.clip(
        np.quantile(bars.low, rng.uniform(0.1, 0.4)),
        0.02 * model.spot,
        0.9 * min(strike, model.spot),
    )
    average = "geometric" if model.is_positive and rng.random() < 0.3 else "arithmetic"
    way, watch = str(rng.choice(["in", "out"])), {"monitoring": dates}
    side, level = ("down", lower) if rng.random() < 0.5 else ("up", upper)
    single = {"barrier_type": f"{side}-and-{way}", "barrier": level}
    levels = {"lower": lower, "upper": upper}
    return [
        sup.European(kind, strike, maturity),
        sup.FloatingLookback(kind, maturity, dates),
        sup.FixedLookback(kind, strike, maturity, dates),
        sup.Barrier(kind, strike, maturity, **single, **watch),
        sup.DoubleBarrier(kind, strike, maturity, barrier_type=f"knock-{way}", **levels, **watch),
        sup.OneTouch(maturity, pay_at="hit", **levels, **watch),
        sup.NoTouch(maturity, lower=lower, **watch),
        sup.Asian(kind, model.spot, maturity, dates, average=average),
        sup.AverageStrike(kind, maturity, dates, average=average),
    ][number % 9]


def run() -> list[Row]:
    seconds, errors, refusals, unchecked = [], [], [], 0
    for number in range(CONTRACTS):
        rng = np.random.default_rng([1, number])
        choices = list(models(rng).values())
        model = choices[number % len(choices)]  # coprime to the nine kinds of contract
        option = contract(number, model, rng)
        try:
            with warnings.catch_warnings(action="ignore"):
                sup.price(option, model, 64, rng=0)  # compiles
            started = time.perf_counter()
            estimate = sup.price(option, model, rel_tol=0.01, rng=rng, workers=1)
            seconds.append(time.perf_counter() - started)
        except sup.NoMethodError as error:
            print(option, model, error)
            refusals.append(str(error))
            continue
        try:
            exact = sup.reference_price(option, model)
            # The reference's own error counts too, where a simulation is nearly exact.
            errors.append((estimate.value - exact) / np.hypot(estimate.std_error, 1e-7 * exact))
        except sup.NoMethodError as error:
            print(option, model, error)
            unchecked += 1
    infinite = sum("infinite" in reason for reason in refusals)
    geometric = sum("continuous geometric average" in reason for reason in refusals)
    found = {
        "contracts": CONTRACTS,
        "refused, as the price is infinite": infinite,
        "declined: a continuous geometric average under CIR near zero": geometric,
        "declined otherwise": len(refusals) - infinite - geometric,
        "with no reference": unchecked,
        "errors in standard errors: mean": f"{np.mean(errors):.2f}",
        "their standard deviation": f"{np.std(errors):.2f}",
        "their largest": f"{np.abs(errors).max():.1f}",
        "Kolmogorov's p-value against the standard normal": f"{kstest(errors, 'norm').pvalue:.2f}",
        "time to 1%: median": duration(np.median(seconds)),
        "time to 1%: longest": duration(max(seconds)),
    }
    return [{"quantity": name, "value": str(value)} for name, value in found.items()]
