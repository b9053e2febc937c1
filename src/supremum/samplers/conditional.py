"""The continuous maximum of Brownian motion: its terminal value, and then the maximum given that.

Source: Abrahamson (2002), equation 5. The formula is in `bridges/extremum.py`.

Limits: the drift and the volatility are constant.
"""

import math

import numpy as np

from supremum._checks import Array, require_finite
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.stream import LANES, Stream, exponential_row, normal_row
from supremum.processes import Brownian
from supremum.samplers.bridges.extremum import bridge_maximum
from supremum.samplers.draws import Block, Sampler, from_brownian
from supremum.schedule import Schedule


def conditional(process: Brownian, schedule: Schedule, side: int) -> Sampler:
    """Set up the sampler that draws the terminal value, and then the maximum given it."""

    def draw(stream: Stream, n: int, drift: float) -> Block:
        return Block(*maximum_and_terminal(stream, n, drift, schedule.last), 1.0, 3.0)

    def write(stream: Stream, extreme: Array, terminal: Array) -> Block:
        slope, drift = float(process.volatility_at(process.spot)), side * process.drift
        state = float(process.spot), float(side * process.exponent), side * slope
        require_finite(_write_states(stream, drift, schedule.last, state, extreme, terminal))
        return Block(extreme, terminal, 1.0, 3.0)

    found = from_brownian(draw, process, side)
    return found._replace(write=write) if process.has_simple_state else found


@inline
def _draw_row(stream: Stream, drift: float, horizon: float, tops: Array, ends: Array) -> None:
    z, e = normal_row(stream), exponential_row(stream)
    for i in range(tops.size):
        ends[i] = drift * horizon + math.sqrt(horizon) * z[i]
        tops[i] = bridge_maximum(0.0, ends[i], horizon, e[i])


@kernel
def maximum_and_terminal(
    stream: Stream, n: int, drift: float, horizon: float
) -> tuple[Array, Array]:
    """Draw the continuous maximum and the terminal value of Brownian motion with drift."""
    maximum, terminal = np.empty(n), np.empty(n)
    for start in range(0, n, LANES):
        rows = slice(start, start + LANES)
        _draw_row(stream, drift, horizon, maximum[rows], terminal[rows])
    return maximum, terminal


@kernel
def _write_states(
    stream: Stream,
    drift: float,
    horizon: float,
    state: tuple[float, float, float],
    extreme: Array,
    terminal: Array,
) -> float:
    """Draw likewise, and write the states in one pass. Return NaN if one of them is not finite.

    `state` is the spot, the exponent, and the slope that serves if there is no exponent.
    """
    (spot, exponent, slope), faults = state, 0
    tops, ends = np.empty(LANES), np.empty(LANES)
    for start in range(0, extreme.size, LANES):
        _draw_row(stream, drift, horizon, tops, ends)
        first, second = extreme[start : start + LANES], terminal[start : start + LANES]
        for i in range(first.size):
            if exponent:
                top, end = spot * exp(exponent * tops[i]), spot * exp(exponent * ends[i])
            else:
                top, end = spot + slope * tops[i], spot + slope * ends[i]
            first[i], second[i] = top, end
            faults += not ((abs(top) < math.inf) & (abs(end) < math.inf))
    return math.nan if faults else 0.0
