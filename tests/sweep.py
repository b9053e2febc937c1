"""Compare simulated prices and Greeks with the references, on awkward and on ordinary contracts.

`make sweep` runs it. It fails if a result lies more than five standard errors from its reference
with no warning, or if 1% of the ordinary contracts draw a warning that they did not need.
"""

import argparse
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

import awkward
import random_terms
import supremum as sup
from awkward import Position
from supremum.models.base import process_of
from supremum.processes.timeline import is_exact_on
from supremum.sensitivities.risk_factors import axes_of

MOST_STANDARD_ERRORS, MOST_NEEDLESS = 5, 0.01
# Each contract is priced in each of these ways.
RUNS = {
    "fixed size": {"n": 2**13},
    "to a tolerance": {"rel_tol": 3e-3, "max_n": 2**16},
    "plain": {"n": 2**13, "method": "plain"},
}
GREEK_SAMPLES = 2**13
# On a spot of 100. A drift can take the paths so far from a strike that its payoff is rare.
LEAST_ORDINARY_PRICE = 0.01
ORDINARY_MODELS = ["gbm", "brownian", "ou", "cir", "cev", "diffusion", "merton", "kou"]


class Outcome(NamedTuple):
    """One comparison of an estimate with its reference."""

    run: str
    quantity: str
    estimate: sup.Estimate
    exact: float
    accuracy: float  # of the reference
    warning: str

    @property
    def is_miss(self):
        gap = abs(self.estimate.value - self.exact)
        return not gap <= MOST_STANDARD_ERRORS * self.estimate.std_error + self.accuracy


def ordinary(number):
    """Return a contract whose levels lie within about two standard deviations of the spot."""
    rng = np.random.default_rng([2, number])
    model = random_terms.random_model(ORDINARY_MODELS[number % len(ORDINARY_MODELS)], rng)
    family = random_terms.pick(rng, *random_terms.FAMILIES)
    contract = random_terms.random_contract(family, model, rng, most_dates=52)
    return Position.of(contract, model)


KINDS = {
    "awkward": awkward.awkward,
    "moving": awkward.with_moving_barriers,
    "windowed": awkward.with_averaging_window,
    "ordinary": ordinary,
}


def has_quick_greeks(position):
    """Return whether `reference_greeks`, which takes some 25 prices, needs seconds at most."""
    contract, model = position.contract, position.model.until(position.contract.maturity)
    if isinstance(
        contract, sup.Asian | sup.AverageStrike | sup.FixedLookback | sup.FloatingLookback
    ):
        return model.constant_drift is not None
    return model.has_bridges or 0 < contract.schedule.size <= 12


def references(position, with_greeks):
    """Return each quantity's exact value and that value's accuracy; nothing if it has none."""
    contract, model, legs = position
    process = process_of(model, contract.maturity)
    is_quadrature = is_exact_on(contract.schedule, process) and not process.breaks
    # A reference's error is relative both to its value and to an ordinary payoff of its contract.
    of_value, of_payoff, of_greek = (1e-6, 1e-11, 1e-5) if is_quadrature else (2e-5, 1e-7, 1e-3)
    ordinary_payoff = sum(
        quantity * (100 * hasattr(leg, "kind") + getattr(leg, "rebate", 0) + 1)
        for quantity, leg in legs
    )
    try:
        price = sum(quantity * sup.reference_price(leg, model) for quantity, leg in legs)
    except sup.NoMethodError:
        return {}
    found = {"price": (price, of_value * abs(price) + of_payoff * ordinary_payoff)}
    if with_greeks and has_quick_greeks(position):
        greeks = [(quantity, sup.reference_greeks(leg, model).found) for quantity, leg in legs]
        for axis in axes_of(legs[0][1], model)[0]:
            for order, name in enumerate(axis.greeks, 1):
                if all(name in of_leg for _, of_leg in greeks):
                    value = sum(quantity * of_leg[name] for quantity, of_leg in greeks)
                    rounding = of_payoff * ordinary_payoff / axis.unit**order
                    found[name] = value, of_greek * axis.size(order, value, price) + rounding
    return found


def outcomes(position, exact, seed):
    """Simulate the position in every way, and compare each result with its reference."""
    runs = {name: (sup.price, options) for name, options in RUNS.items() if exact}
    if len(exact) > 1:
        runs["Greeks"] = sup.greeks, {"n": GREEK_SAMPLES}
    found = []
    for run, (simulate, options) in runs.items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("error")
            warnings.simplefilter("always", sup.AccuracyWarning)
            try:
                result = simulate(*position[:2], **options, rng=seed, workers=1)
            except sup.NoMethodError:
                continue
        # A cap that is reached says nothing against the error bar, so it excuses no miss.
        said = "; ".join(str(w.message) for w in caught if "at the cap" not in str(w.message))
        estimates = result.found if run == "Greeks" else {"price": result}
        found += [
            Outcome(run, name, estimate, *exact[name], said)
            for name, estimate in estimates.items()
            if name in exact
        ]
    return found


def compare(kind, number, seed=0):
    """Return the outcomes of one contract. One in three has its Greeks compared too."""
    position = KINDS[kind](number)
    exact = references(position, number % 3 == 0)
    is_left_out = kind == "ordinary" and exact and exact["price"][0] < LEAST_ORDINARY_PRICE
    return [] if is_left_out else outcomes(position, exact, [seed, number])


def report(kind, results):
    """Print what was found, and return whether the sweep holds."""
    counts = Counter()
    for number, found in enumerate(results):
        for outcome in found:
            verdict = "warned" if outcome.warning else "silent"
            counts[outcome.run, verdict, outcome.is_miss] += 1
            if outcome.is_miss and not outcome.warning:
                print(f"{kind} {number}, {outcome.run}: {outcome.quantity} is {outcome.estimate}")
                print(f"    but its reference is {outcome.exact:.10g}")
    compared = sum(map(bool, results))
    # Plain Monte Carlo rightly warns wherever few paths pay, so the default methods are counted.
    needless = sum(
        any(x.warning and not x.is_miss and x.run != "plain" for x in found) for found in results
    )
    print(f"\n{compared:,} {kind} contracts compared; {len(results) - compared} left out")
    print(f"{'run':16}{'results':>9}{'warned':>9}{'missed':>9}{'in silence':>12}")
    for run in [*RUNS, "Greeks"]:
        right, silent = counts[run, "silent", False], counts[run, "silent", True]
        missed, warned = counts[run, "warned", True], counts[run, "warned", False]
        total = right + silent + missed + warned
        print(f"{run:16}{total:9,}{warned + missed:9,}{missed + silent:9,}{silent:12,}")
    print(f"{needless:,} contracts drew a warning from a default method whose result was right\n")
    is_honest = not any(counts[run, "silent", True] for run in [*RUNS, "Greeks"])
    return is_honest and (kind != "ordinary" or needless < MOST_NEEDLESS * compared)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--awkward", type=int, default=2200, help="the number of such contracts")
    parser.add_argument("--moving", type=int, default=330, help="and of those with moving barriers")
    parser.add_argument("--windowed", type=int, default=110, help="and of averages over a window")
    parser.add_argument("--ordinary", type=int, default=600, help="the number of such contracts")
    parser.add_argument("--seed", type=int, default=0, help="of the simulations")
    options, holds = parser.parse_args(), True
    with ProcessPoolExecutor() as pool:
        for kind in KINDS:
            size = getattr(options, kind)
            results = pool.map(compare, [kind] * size, range(size), [options.seed] * size)
            holds &= report(kind, list(results))
    sys.exit(not holds)


if __name__ == "__main__":
    main()
