r"""GBM whose log price also jumps, at the times of a Poisson process.

The log price has the exponent :math:`\psi(z) = \mu z + \sigma^2 z^2 / 2 + \lambda (M(z) - 1)`,
where :math:`M(z) = E e^{zJ}` for one jump J, and :math:`\mu` keeps the forward that of GBM.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum.processes.base import Process
from supremum.processes.gaussian import Brownian
from supremum.processes.jump_sizes import JumpSizes

# A tail is heavy beyond either of these, which were set by trial.
_HEAVY_TAIL = 5.0  # log(E[P^4] / E[P]^4), where P is the product of the jumps' factors
_HEAVY_JUMP = 100  # E[F^4] - 1, where F is one jump's factor


@dataclass(frozen=True, eq=False, kw_only=True)
class JumpDiffusion(Process):
    """Y is the log price over the volatility, which is the `exponent`. Jumps are in the log."""

    between_jumps: Brownian
    jumps: JumpSizes

    @property
    def diffusion(self) -> Brownian:
        """The process with its jumps taken out, and their drift left in."""
        return self.between_jumps

    def cumulant(self, z: Any) -> Any:
        """Return psi(z)."""
        volatility, jumps = self.exponent, self.jumps
        diffusive = z * (volatility * self.diffusion.drift + volatility**2 * z / 2)
        return diffusive + jumps.jump_rate * (jumps.moment(z) - 1)

    def has_heavy_tail(self, horizon: float, power: float = 1.0) -> bool:
        """Return whether a power of the price owes its mean to too few paths for an error bar."""
        if self.jumps.strip[1] <= 4 * power:
            return True
        with np.errstate(over="ignore", invalid="ignore"):
            fourth, first = (self.jumps.moment(z * power) - 1 for z in (4.0, 1.0))
        expected = self.jumps.jump_rate * horizon
        return bool(fourth > _HEAVY_JUMP or expected * (fourth - 4 * first) > _HEAVY_TAIL)
