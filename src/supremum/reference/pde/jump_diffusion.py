r"""Continuous monitoring under jumps, by the backward partial integro-differential equation (PIDE).

In the log price x, with drift :math:`\mu` between jumps J that arrive at the rate :math:`\lambda`,

.. math:: \partial_t v + \mu \partial_x v + \sigma^2 \partial_{xx} v / 2
          + \lambda E[v(x + J) - v(x)] - r v = 0.

Cont and Voltchkova (2005) treat this equation by finite differences. Unlike their scheme, this one
is implicit in the jumps too: it takes TR-BDF2 steps with a dense matrix, and is extrapolated.

Values are linear between nodes and constant beyond the ends, which gives the jumps exact weights.
To keep the values bounded, whatever grows with the price is computed under the share measure. An
unbounded payoff that grows faster than the price is refused.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Payoff
from supremum.claims.engines import Levels
from supremum.processes import JumpDiffusion, Process
from supremum.reference.pde.backward import STEPS, BackwardSolver
from supremum.reference.pde.extrapolation import LOOSE_TOLERANCE, extrapolate
from supremum.reference.pde.tr_bdf2 import generator, march_dense
from supremum.schedule import Schedule

_CELLS = 90  # of the coarsest mesh; set by trial
_TAIL_PROBABILITY = 1e-10  # that the jumps go beyond an end of the mesh
_TAIL_STDS = 6.5  # the diffusion goes further with about the same probability
_LARGEST_LOG = 300.0  # keeps the states from overflowing


@dataclass(frozen=True)
class PIDESolver(BackwardSolver):
    """The solver for Merton's and Kou's models. It works in the log price, from the spot."""

    process: JumpDiffusion
    march, fewest_steps = march_dense, 8

    @staticmethod
    def serves(process: Process, schedule: Schedule) -> bool:
        """Return whether this solver applies."""
        return isinstance(process, JumpDiffusion)

    def surviving(self, payoff: Payoff, corridor: Levels) -> float:
        """Return E[payoff(S_T); no barrier is hit]."""
        process, horizon = self.process, self.schedule.horizon
        move = process.spot * min(process.exponent * math.sqrt(horizon), 0.5)
        scale = self._ordinary_size(payoff, move)
        if self._caps_close(corridor) or math.isfinite(payoff.support[1]):
            return extrapolate(partial(self._solve, payoff, corridor, 0.0, 0.0, False), scale)
        if self.growth(payoff, corridor) > 1:
            raise NoMethodError(
                "contract: under jumps and a continuous barrier, a payoff that grows faster than "
                "the price has no reference; `price` simulates it"
            )
        # The payoff is `damped` times one plus the price's growth.
        damped = Payoff(lambda s: payoff(s) / (1 + s / process.spot), payoff.kinks)
        growth = process.without_noise(horizon) / process.spot
        solve = partial(self._solve, damped, corridor, 0.0, 0.0)
        return extrapolate(lambda k: solve(False, k) + growth * solve(True, k), scale)

    def hit(self, corridor: Levels, discounted: bool = False) -> float:
        """Return the probability that a barrier is hit, or the value of 1 paid when one is."""
        rate = self.process.diffusion.rate * discounted
        solve = partial(self._solve, Payoff(np.zeros_like), corridor, 1.0, rate, False)
        if not self.schedule.is_unbroken:  # a lookback in a window needs a hundred of these
            return extrapolate(solve, 1.0, LOOSE_TOLERANCE)
        return extrapolate(solve, 1.0)

    def excess(self, side: int, record: float) -> float:
        """Return the mean of max(extreme, record) less max(spot, record), facing that side.

        One solution, with a barrier at zero, has the hitting probability from every distance. For
        a maximum it is solved times the level, by valuing one share at the hit.
        """
        if not self.schedule.is_unbroken:
            return super().excess(side, record)
        process, horizon, share_measure = self.process, self.schedule.horizon, side > 0
        nearest = side * self._logs([self._pivot(side, record)])[0]
        low, high = self._ends(share_measure)
        if nearest >= (high if share_measure else -low):
            return 0.0

        def solve(refinement: int) -> float:
            ends = (-1.5 * high, high) if share_measure else (0.0, -1.5 * low)
            x = self._nodes(refinement, *ends, [-side * nearest], crowding=0.25)
            held = side * x >= 0
            rate = -process.cumulant(1.0) * share_measure
            free = self._generator(x, rate, share_measure) * ~held[:, None]
            values, steps = np.where(held, np.exp(-np.abs(x)), 0), refinement * STEPS
            march_dense(free, values, horizon / steps, steps)
            beyond = -side * x >= nearest * (1 - 1e-9)
            levels = 1.0 if share_measure else np.exp(-x[beyond])
            return float(process.spot * np.trapezoid(levels * values[beyond], x[beyond]))

        return extrapolate(solve, process.spot * min(process.exponent * math.sqrt(horizon), 1.0))

    def _furthest(self, side: int) -> float:
        if side > 0 and self.process.jumps.strip[1] <= 4:
            raise NoMethodError(
                "model: with an up_rate of 4 or less, the tail is too heavy for the reference of a "
                "maximum in a window, which integrates over levels. `price` simulates it"
            )
        return float(self._states(np.array(self._ends(side > 0)[side > 0])))

    def _solve(
        self,
        payoff: Payoff,
        corridor: Levels,
        on_hit: float,
        rate: float,
        share_measure: bool,
        refinement: int,
    ) -> float:
        (low, high), (lower, upper) = self._ends(share_measure), self._logs(corridor)
        if self.schedule.is_unbroken:
            low, high = max(low, lower), min(high, upper)
        x = self._nodes(refinement, low, high, [lower, upper, *self._logs(payoff.kinks)])
        rates = self._generator(x, rate, share_measure)
        held = ((x <= lower + 1e-12) | (x >= upper - 1e-12))[:, None]
        values = self._solve_backward(
            x, rates, held, lambda x: payoff(self._states(x)), (lower, upper), on_hit, refinement
        )
        return float(np.interp(0.0, x, values))

    def _logs(self, states: Iterable[float]) -> Array:
        return self.process.exponent * self.process.coordinate(np.array(states, float))

    def _states(self, x: Array) -> Array:
        return self.process.spot * np.exp(x.clip(-_LARGEST_LOG, _LARGEST_LOG))

    def _drift(self, share_measure: bool) -> float:
        volatility = self.process.exponent
        return volatility * (self.process.diffusion.drift + share_measure * volatility)

    def _ends(self, share_measure: bool) -> tuple[float, float]:
        """Return how far down and up a path can go."""
        process, horizon = self.process, self.schedule.horizon
        noise = _TAIL_STDS * process.exponent * math.sqrt(horizon)
        drifted = self._drift(share_measure) * horizon
        down, up = (
            process.jumps.reach(horizon, side, _TAIL_PROBABILITY, share_measure) + noise
            for side in (-1, 1)
        )
        return min(drifted, 0) - down, max(drifted, 0) + up

    def _nodes(
        self,
        refinement: int,
        low: float,
        high: float,
        marks: Iterable[float],
        crowding: float = 1.0,
    ) -> Array:
        """Return nodes that crowd around zero, with one there and one on each mark."""
        width = crowding * self.process.exponent * math.sqrt(self.schedule.horizon)
        exact = np.unique([low, high, *(x for x in (0.0, *marks) if low < x < high)])
        exact = exact[np.append(True, np.diff(exact) > 1e-12)]
        even = np.arcsinh(exact / width)
        cells = refinement * np.ceil(np.diff(even) / np.ptp(even) * _CELLS)
        index = np.append(0, np.cumsum(cells)).astype(int)
        x = width * np.sinh(np.interp(np.arange(index[-1] + 1), index, even))
        x[index] = exact
        return x

    def _generator(self, x: Array, rate: float, share_measure: bool) -> Array:
        """Return the rates of moving from each node to each other, less the discount."""
        jumps = self.process.jumps.by_share if share_measure else self.process.jumps
        # The probability of landing beyond a point of each cell, averaged over the cell.
        beyond = -np.diff(jumps.excess(x - x[:, None])) / np.diff(x)
        rates = -jumps.jump_rate * np.diff(beyond, prepend=1.0, append=0.0)
        drift, inner = np.full(x.size, self._drift(share_measure)), np.arange(1, x.size)
        below, _, above = generator(x, drift, np.full(x.size - 2, self.process.exponent), 0.0)
        rates[inner, inner - 1] += below[1:]
        rates[inner - 1, inner] += above[:-1]
        return rates - np.diag(below + above + jumps.jump_rate + rate)
