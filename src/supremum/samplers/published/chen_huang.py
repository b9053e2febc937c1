r"""Chen and Huang's estimator: Brownian motion seen from its maximum, with a Poisson weight.

Draw the time theta of standard Brownian motion's maximum, the maximum and :math:`W_T`. On each side
of theta the path is a meander, which is drawn at Poisson times :math:`\tau_i` of rate K - k, where
k <= phi <= K. With A and phi as in `generators/skeleton.py`, the weight is

.. math:: \exp(A(W_T) - k T) \prod_i (K - \phi(W_{\tau_i})) / (K - k).

Source: Chen and Huang (2009), sections 3 and 4. The paper's misprints are corrected here: the
terminal value's distribution has no factor T - theta, the Poisson mean is (K - k) T, and each
factor of the product is (K - phi) / (K - k).

Limits: the monitoring is continuous. Phi is bounded by truncation, and a small `truncation` biases
the result. The weights degenerate under a strong drift or a long horizon.
"""

import math

import numpy as np

from supremum._checks import Array, NoMethodError, positive
from supremum._jit import kernel
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.elementary import exp, sincos
from supremum.montecarlo.stream import LANES, Stream, exponential, exponential_row, uniform_row
from supremum.processes import Brownian, Lamperti
from supremum.processes.drift_table import TOLERABLE, DriftTable, drift_table, look_up, phi, phi_on
from supremum.processes.hitting_bounds import reach
from supremum.samplers.bridges.extremum import bridge_step
from supremum.samplers.draws import Block, Sampler
from supremum.schedule import Schedule

_MOST_POINTS = 10**5  # expected Poisson points on one path; beyond this the model is refused


def chen_huang(
    process: Lamperti, schedule: Schedule, side: int, truncation: float | None = None
) -> Sampler:
    """Set up the estimator, with phi held constant where |Y| exceeds `truncation` (equation 7).

    By default the truncation is as far out as the horizon and the drift require.
    """
    horizon = schedule.horizon
    table = drift_table(process, horizon)
    if truncation is None:
        low, high = (reach(process, horizon, way).level(TOLERABLE / 100) for way in (-1, 1))
    else:
        high = positive("truncation", truncation)
        low = -high
    low, high = max(low, table["low"]), min(high, table["high"])
    values = phi_on(table, np.linspace(low, high, 4097))
    floor, ceiling = values.min(), values.max()
    if isinstance(process, Brownian):
        ceiling = floor  # they differ by rounding alone
    points = (ceiling - floor) * horizon
    if points > _MOST_POINTS:
        raise NoMethodError(
            f"method 'chen_huang' would need {points:.2g} Poisson points a path; use 'skeleton'"
        )

    def draw(stream: Stream, n: int) -> Block:
        theta, top, end = _wiener_maxima(stream, n, horizon)
        weight, variates = _weights(
            stream, theta, top, end, horizon, side, table, low, high, floor, ceiling
        )
        return Block(process.state(side * top), process.state(side * end), weight, variates)

    bias = 0.0 if truncation is None else _truncation_bias(process, horizon, table, truncation)
    return Sampler(draw, block_size(steps=50 * (1 + points)), bias)


def _truncation_bias(
    process: Lamperti, horizon: float, table: DriftTable, truncation: float
) -> float:
    r"""Bound the mean change that the truncation at U makes in the log of a path's weight.

    It is at most :math:`T \int_{|y| > U} P(\tau_y \le T) \, |d\phi(y)|`.
    """
    bias = 0.0
    for side in (-1, 1) if not isinstance(process, Brownian) else ():
        levels, probabilities, _ = reach(process, horizon, side)
        beyond = side * np.maximum(side * np.append(0.0, levels), truncation)
        phi_there = phi_on(table, beyond.clip(table["low"], table["high"]))
        bias += horizon * float(np.abs(np.diff(phi_there)) @ probabilities)
    return bias


@kernel
def _wiener_maxima(stream: Stream, n: int, horizon: float) -> tuple[Array, Array, Array]:
    """Draw the time of standard Brownian motion's maximum, that maximum and W_T (section 3.2)."""
    theta, maximum, terminal = np.empty(n), np.empty(n), np.empty(n)
    for start in range(0, n, LANES):
        rows = slice(start, start + LANES)
        times, tops, ends = theta[rows], maximum[rows], terminal[rows]
        u, e = uniform_row(stream), exponential_row(stream)
        for i in range(times.size):
            times[i] = horizon * sincos(0.25 * u[i])[0] ** 2
            tops[i] = math.sqrt(2.0 * times[i] * e[i])
        e = exponential_row(stream)
        for i in range(times.size):
            ends[i] = tops[i] - math.sqrt(2.0 * (horizon - times[i]) * e[i])
    return theta, maximum, terminal


@kernel
def _weights(
    stream: Stream,
    theta: Array,
    maximum: Array,
    terminal: Array,
    horizon: float,
    side: int,
    table: DriftTable,
    low: float,
    high: float,
    floor: float,
    ceiling: float,
) -> tuple[Array, Array]:
    """Return exp(A(W_T) - k T) times the Poisson product of Theorem 2, and the variates used."""
    weight, variates = np.empty(theta.size), np.empty(theta.size)
    for i in range(theta.size):
        weight[i] = exp(look_up(table, side * terminal[i])[0] - floor * horizon)
        variates[i] = 4.0
    rate = ceiling - floor
    for i in range(theta.size if rate > 0.0 else 0):
        for after in range(2):
            left = horizon - theta[i] if after else theta[i]
            depth = maximum[i] - after * terminal[i]
            # A meander is the modulus of a three-dimensional bridge, equations (5) and (6).
            x, y, z = 0.0, 0.0, 0.0
            dt = exponential(stream) / rate
            while dt < left:
                x = bridge_step(stream, x, depth, dt, left)
                y = bridge_step(stream, y, 0.0, dt, left)
                z = bridge_step(stream, z, 0.0, dt, left)
                w = side * (maximum[i] - math.sqrt(x * x + y * y + z * z))
                weight[i] *= (ceiling - phi(table, min(max(w, low), high))) / rate
                variates[i] += 3.0
                left, dt = left - dt, exponential(stream) / rate
    return weight, variates
