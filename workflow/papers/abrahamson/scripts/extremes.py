"""Abrahamson's sampler and its uses. He gives no parameters, so these are ours."""

import math

from scipy.special import erfcx

import supremum as sup
from replication.job import Job
from replication.statistics import check
from supremum.reference import passage_chance

job = Job(snakemake)
model, horizon, n = sup.BrownianMotion(0, job.drift, job.volatility), job.horizon, job.samples
spread, end, level = job.volatility * math.sqrt(horizon), job.close, job.barrier
excess = spread * math.sqrt(math.pi / 8) * erfcx(end / spread / math.sqrt(2))

tops = sup.sample_maximum_given(model, horizon, end, n, **job.run("maximum"))
lows = sup.sample_minimum_given(model, horizon, end, n, **job.run("minimum"))
rows = [
    check("Equation 5", f"mean maximum, given the end {end}", tops, end + excess, "A2"),
    check(
        "Equation 4",
        f"P(maximum > {level}), given that end",
        tops > level,
        math.exp(-2 * level * (level - end) / spread**2),
        "A2",
    ),
    check("Section 3", "mean minimum, given that end", lows, -excess, "A2, A3"),
    check(
        "Section 3",
        f"P(ruin at -{level}), given that end",
        lows <= -level,
        math.exp(-2 * level * (level + end) / spread**2),
        "A2, A3",
    ),
]

top = sup.sample_maximum(model, horizon, n, **job.run("free maximum")).extreme
low = sup.sample_minimum(model, horizon, n, **job.run("free minimum")).extreme
mean_top, mean_depth = (
    sup.reference_price(sup.FixedLookback(kind, 0, horizon), model) for kind in ("call", "put")
)
ruin = passage_chance(level / job.volatility, -model.constant_drift, horizon)
bars = sup.sample_ohlc(model, horizon, n, **job.run("range"))
driftless = sup.sample_ohlc(
    sup.BrownianMotion(0, 0, job.volatility), horizon, n, **job.run("square")
)
rows += [
    check("Section 3", "mean maximum", top, mean_top, "A2"),
    check("Section 3", "mean minimum", low, -mean_depth, "A2, A3"),
    check("Section 3", f"P(ruin at -{level})", low <= -level, ruin, "A2, A3"),
    check("The range", "mean range", bars.high - bars.low, mean_top + mean_depth, "A4"),
    check(
        "The range",
        "mean squared range, with no drift",
        (driftless.high - driftless.low) ** 2,
        4 * math.log(2) * spread**2,
        "A4",
    ),
]
job.write(rows)
