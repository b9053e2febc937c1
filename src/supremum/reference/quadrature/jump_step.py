r"""A model's steps between knots, and the convolution of a density with one step's jumps.

Jumps J that arrive at the rate :math:`\lambda` for a time t multiply the density's transform
:math:`E[e^{z X}]` by the compound Poisson factor

.. math:: \exp(\lambda t (E[e^{z J}] - 1)).

Half of the step's Gaussian variance first smooths the density onto an even grid, where the factor
is applied by FFT. The caller then adds the other half, as for a step with no jumps.

The grid must span the jumps and resolve the diffusion, so very long jumps are refused.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from supremum._checks import Array, NoMethodError
from supremum.processes import JumpDiffusion, Process
from supremum.processes.jump_sizes import JumpSizes
from supremum.reference.quadrature.density_grid import DensityGrid
from supremum.schedule import increments

_FFT_ROUNDING = 2e-15  # of the largest mass: the FFT's rounding error
_MOST_NODES = 2**20  # bounds the memory and the time of one step


class Steps(NamedTuple):
    """A model's steps between knots. A grid's points are `scale` times the log price."""

    growth: Array
    shift: Array
    std: Array  # of the normal variable that is left to add after `advance`
    spans: Array
    jumps: JumpSizes | None
    scale: float

    @classmethod
    def of(cls, process: Process, knots: Array) -> "Steps":
        """Return the steps of Y."""
        growth, shift, stds = process.diffusion.transitions(knots)
        spans = increments(knots)
        if not isinstance(process, JumpDiffusion):
            return cls(growth, shift, stds, spans, None, 1.0)
        return cls(growth, shift, stds / math.sqrt(2), spans, process.jumps, 1 / process.exponent)

    def scaled(self, factor: float) -> "Steps":
        """Return the steps of a multiple of Y."""
        scaled = {"shift": factor * self.shift, "std": abs(factor) * self.std}
        return self._replace(**scaled, scale=factor * self.scale)  # type: ignore[arg-type]

    def under_share_measure(self) -> "Steps":
        """Return the steps of the log price when the share is numeraire."""
        variance = self.std**2 * (2 if self.jumps else 1)
        return self._replace(shift=self.shift + variance, jumps=self.jumps and self.jumps.by_share)

    def sliced(self, part: slice) -> "Steps":
        """Return some of the steps, or all of them backward."""
        growth, shift, stds, spans = (x[part] for x in self[:4])
        return Steps(growth, shift, stds, spans, self.jumps, self.scale)

    def advance(self, grid: DensityGrid, k: int) -> DensityGrid:
        """Return the density after step k, short of its convolution with N(0, std[k]^2)."""
        grid = grid.with_points(self.growth[k] * grid.points + self.shift[k])
        if self.jumps is None or not grid.points.size:
            return grid
        return _add_jumps(grid, self.std[k], self.jumps, self.spans[k], self.scale)


def _add_jumps(
    grid: DensityGrid, std: float, jumps: JumpSizes, span: float, scale: float
) -> DensityGrid:
    # Rounding would swamp a growing payoff's tail, so that is worked out on the tilted density.
    tilts = [0.0, grid.tilt] if grid.tilt else [0.0]
    reach = [
        max(jumps.reach(span, side, _FFT_ROUNDING, scale * t) for t in tilts) for side in (-1, 1)
    ]
    below, above = (abs(scale) * x + grid.window(std) for x in reach[:: 1 if scale > 0 else -1])
    if (count := (np.ptp(grid.points) + below + above) / (std / 2)) > _MOST_NODES:
        raise NoMethodError(
            "model: the jumps are too long, against the volatility over one step, for a reference "
            "price; `price` simulates it"
        )
    size = fft.next_fast_len(math.ceil(count), real=True)
    nodes = grid.points[0] - below + std / 2 * np.arange(size)
    centre = grid.points[np.argmax(grid.masses)]
    frequencies = -2j * np.pi * fft.rfftfreq(size, std / 2)
    smoothed = grid.density(nodes, std) * std / 2
    masses, rounding = np.zeros(size), np.full(size, np.inf)
    for tilt in tilts:
        tilt_factor = np.exp(np.clip(tilt * (nodes - centre), -700, 700))
        exponent = span * jumps.jump_rate * (jumps.moment(scale * (tilt + frequencies)) - 1)
        found = fft.irfft(fft.rfft(smoothed * tilt_factor) * np.exp(exponent), size)
        own = _FFT_ROUNDING * found.max() / tilt_factor
        masses = np.where(own < rounding, found / tilt_factor, masses)
        rounding = np.minimum(own, rounding)
    kept = np.flatnonzero(masses > rounding)
    ends = slice(kept[0], kept[-1] + 1) if kept.size else slice(0)
    return DensityGrid(nodes[ends], masses[ends].clip(0), grid.tilt)
