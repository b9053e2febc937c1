"""The two portfolios of Table 5.2: the 8% claim, and their drifts behind one barrier and two."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

import supremum as sup
from papers.mcleish.as_printed import moment_drift
from papers.mcleish.survivors import geometric_mean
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
        row |= {"interval_low": found.low, "interval_high": found.high}
        row |= {"close": close, "volatility": volatility}
        rows.append(row | {"as_printed": upper and moment_drift(job.settings, close, volatility)})
job.write(rows)

close, volatility, gain = job.closes[0], job.volatilities[0], job.expected_return


def fund(rate: float) -> sup.GBM:
    return sup.GBM(job.open, rate, volatility)


def rate_at_which(mean: Callable[[sup.GBM], float]) -> float:
    return brentq(lambda rate: mean(fund(rate)) - close, -1, 1, xtol=1e-13)


means = {
    "survivor_mean": lambda model: survivor_mean(model, 1.0, job.lower),
    "geometric_mean": lambda model: geometric_mean(model, job.lower),
}
readings = {
    "a simple return": math.log1p(gain),
    "a continuous return": gain,
    "a log drift": gain + volatility**2 / 2,
    "the return that gives the close": rate_at_which(means["survivor_mean"]),
    "the return that gives the log return": rate_at_which(means["geometric_mean"]),
}
rows = []
for reading, rate in readings.items():
    found = simulate_survivor_mean(fund(rate), 1.0, job.samples, job.lower, **job.run(reading))
    row = {"reading": reading, "simple_return": math.expm1(rate), "percent": 100 * math.expm1(rate)}
    row |= {name: mean(fund(rate)) for name, mean in means.items()}
    rows.append(row | {"simulated": found.value, "std_error": found.std_error})
columns = "reading simple_return survivor_mean simulated std_error geometric_mean percent"
job.write(rows, 1, columns=columns.split())
