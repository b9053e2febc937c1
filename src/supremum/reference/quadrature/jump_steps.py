r"""Normal steps with the jumps of a compound Poisson process.

Jumps J that arrive at the rate :math:`\lambda` for a time t multiply the transform
:math:`E[e^{z X}]` of a step by

.. math:: \exp(\lambda t (E[e^{z J}] - 1)).

Half of the step's variance smooths the values onto an even grid, where that factor is applied by
FFT. The other half takes them on to the nodes of the next date.

Rounding would swamp the small values of a payoff that grows as :math:`e^{cy}`. So it is split by a
logistic function into a bounded part, and one that is bounded under an exponential tilt.

The even grid must span the jumps and resolve the diffusion, so very long jumps are refused. The
FFT rounds to about 1e-15 of an ordinary payoff, so a rare event has that absolute error.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import fft

from supremum._checks import Array
from supremum.processes.jump_sizes import JumpSizes
from supremum.reference.quadrature.band import too_many_nodes
from supremum.reference.quadrature.steps import GaussianSteps, Matrix

_TAIL_PROBABILITY = 2e-15  # of the jumps that are left out: the FFT's rounding error
_NODES_PER_STD = 2.2  # the even grid's error is then exp(-(2.2 pi)^2 / 2), or 4e-11
_LONGEST_SPACING = 0.4  # in the log of the payoff, so that its logistic split errs as little
_MOST_NODES = 2**20  # bounds the memory and the time of one step
_MILD_GROWTH = 6.0  # in the log of the payoff; with more, rounding would swamp the small values


@dataclass(frozen=True, eq=False, kw_only=True)
class JumpSteps(GaussianSteps):
    """The steps, and the time that each takes. A jump J moves the walk by `scale` times J."""

    jumps: JumpSizes
    spans: Array
    scale: float

    resolves_tails = False

    def scaled(self, factor: float, part: slice = slice(None)) -> Any:
        """Return some of the steps, or all of them backward, for a multiple of a random walk."""
        steps = super().scaled(factor, part)
        return replace(steps, spans=self.spans[part], scale=factor * self.scale)

    def under_share_measure(self) -> Any:
        """Return the steps of the log price when the share is numeraire."""
        return replace(super().under_share_measure(), jumps=self.jumps.by_share)

    def _jump_reach(self, time: float = 0.0) -> tuple[float, float]:
        time, way = time or self.spans.sum(), 1 if self.scale > 0 else -1
        reach, tilt = self.jumps.reach, self.scale * self.tilt
        down, up = reach(time, -way, _TAIL_PROBABILITY), reach(time, way, _TAIL_PROBABILITY, tilt)
        return abs(self.scale) * down, abs(self.scale) * up

    def lowest(self, k: int, earlier: Array, stds: float) -> Any:
        """Return the least that step k can lead to from each node."""
        return -math.inf

    def matrix(
        self, k: int, earlier: Array, later: Array, stds: float, forward: bool, factor: Any = None
    ) -> Matrix:
        """Return the transition densities of step k, as a product of three matrices."""
        centres, std = self.centres(k, earlier), self.std[k]
        spacing = min(std / _NODES_PER_STD, _LONGEST_SPACING / (self.tilt or 1e-300))
        margin = (stds + self.tilt * std) * std
        low, high = min(centres[0], later[0]) - margin, max(centres[-1], later[-1]) + margin
        # The FFT wraps around, so there is room for a step's jumps beyond the end.
        if (count := (high - low + max(self._jump_reach(self.spans[k]))) / spacing) > _MOST_NODES:
            raise too_many_nodes()
        size, way = fft.next_fast_len(math.ceil(count), real=True), -1 if forward else 1
        even = low + spacing * np.arange(size)
        halves = [
            self.normal(*ends, std / math.sqrt(2), stds, forward)
            for ends in [(centres, even), (even, later)]
        ]
        first, last = halves[::-way]

        def transform(tilt: float) -> Array:
            z = self.scale * (tilt + way * 2j * np.pi * fft.rfftfreq(size, spacing))
            return spacing * np.exp(
                self.spans[k] * self.jumps.jump_rate * (self.jumps.moment(z) - 1)
            )

        plain, inverse = transform(0.0), partial(np.fft.irfft, n=size)
        if self.tilt * high < _MILD_GROWTH:
            return lambda values: last(inverse(np.fft.rfft(first(values)) * plain))
        tilted, growth = transform(self.tilt), np.exp(np.minimum(self.tilt * even, 700))

        def of_values(values: Array) -> Array:
            damped = np.fft.rfft(first(values) / (1 + growth))
            return last(inverse(damped * plain) + growth * inverse(damped * tilted))

        def of_masses(masses: Array) -> Array:
            smooth = first(masses)
            both = np.fft.rfft(smooth) * plain + np.fft.rfft(smooth * growth) * tilted
            return last(inverse(both) / (1 + growth))

        return of_masses if forward else of_values
