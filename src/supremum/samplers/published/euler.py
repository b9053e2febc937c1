r"""The Euler scheme on the state itself, as a biased baseline.

.. math:: S_{k+1} = S_k + \mu(S_k) \Delta_k + \sigma(S_k) \sqrt{\Delta_k} Z_k.

The starting value counts in the extreme, as it does in the source's tables. A positive model is
floored at zero.

Source: Chen and Huang (2009), equation 2.

Limits: the steps are biased unless the coefficients are constant. As an estimate of a continuous
extremum, that over the steps has a bias of the order of the square root of a step.
"""

import numpy as np

from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import LANES, Stream, normals
from supremum.processes import Brownian, Lamperti, LinearDiffusion
from supremum.samplers.discrete.walk import running_maximum
from supremum.samplers.draws import Block, Sampler
from supremum.schedule import Schedule, increments


def euler(process: Lamperti, schedule: Schedule, side: int) -> Sampler:
    """Set up the scheme, with one step to each date."""
    dt = increments(schedule.knots)
    is_simple = isinstance(process, LinearDiffusion) and process.has_simple_state
    if not is_simple or (process.exponent and not isinstance(process, Brownian)):
        return _any_coefficients(process, schedule, side)

    # Drift and volatility are affine in S, so the compiled walk serves. It follows side * S.
    drift, drift_slope = process.drift_at(0.0), process.drift_at(1.0) - process.drift_at(0.0)
    level, slope = (0.0, process.exponent) if process.exponent else (process.volatility_at(0), 0)
    steps = np.column_stack(
        [1 + drift_slope * dt, side * drift * dt, level * np.sqrt(dt), slope * np.sqrt(dt)]
    )

    def draw(stream: Stream, n: int) -> Block:
        top, end = running_maximum(stream, n, side * process.spot, steps, schedule.size)
        return Block(side * top, side * end, 1.0, dt.size)

    return Sampler(draw, max(LANES, block_size(steps=dt.size)))


def _any_coefficients(process: Lamperti, schedule: Schedule, side: int) -> Sampler:
    steps = increments(schedule.knots)
    better = np.maximum if side > 0 else np.minimum

    def draw(stream: Stream, n: int) -> Block:
        s, extreme = np.full(n, process.spot), np.full(n, process.spot)
        for k, dt in enumerate(steps):
            with np.errstate(divide="ignore"):
                volatility = process.volatility_at(s)
            if process.is_positive:
                volatility = np.where(s > 0, volatility, 0.0)  # zero absorbs
            s = s + process.drift_at(s) * dt + volatility * np.sqrt(dt) * normals(stream, n)
            if process.is_positive:
                s = np.maximum(s, 0.0)
            if k < schedule.size:
                extreme = better(extreme, s)
        return Block(extreme, s, 1.0, steps.size)

    return Sampler(draw, block_size(steps=20 * steps.size))
