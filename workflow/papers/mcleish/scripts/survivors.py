"""The two portfolios of Table 5.2: the 8% claim, and their drifts behind one barrier and two."""

import math

from scipy.optimize import brentq

import supremum as sup
from replication.job import Job
from supremum.market import simulate_survivor_mean, survivor_drift, survivor_mean

job = Job(snakemake)
rows = []
for number, (close, volatility) in enumerate(zip(job.closes, job.volatilities, strict=True), 1):
    for upper in None, job.upper:
        found = survivor_drift(job.open, close, volatility, 1.0, job.lower, upper)
        row = {
            "portfolio": number,
            "barriers": 1 if upper is None else 2,
            "log_return": found.naive,
        }
        row |= {"log_drift": found.log_drift, "std_error": found.std_error}
        rows.append({**row, "interval_low": found.low, "interval_high": found.high})
job.write(rows)

close, volatility, gain = job.closes[0], job.volatilities[0], job.expected_return


def miss(rate: float) -> float:
    return survivor_mean(sup.GBM(job.open, rate, volatility), 1.0, job.lower) - close


readings = {
    "a simple return": math.log1p(gain),
    "a continuous return": gain,
    "a log drift": gain + volatility**2 / 2,
    "the return that gives the close": brentq(miss, -1, 1, xtol=1e-13),
}
rows = []
for reading, rate in readings.items():
    model = sup.GBM(job.open, rate, volatility)
    found = simulate_survivor_mean(model, 1.0, job.samples, job.lower, **job.run(reading))
    row = {
        "reading": reading,
        "simple_return": math.expm1(rate),
        "survivor_mean": close + miss(rate),
    }
    rows.append({**row, "simulated": found.value, "std_error": found.std_error})
job.write(rows, 1)
