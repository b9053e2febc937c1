r"""GBM whose log price also jumps, at the times of a Poisson process.

The log price has the exponent :math:`\psi(z) = \mu z + \sigma^2 z^2 / 2 + \lambda (M(z) - 1)`,
where :math:`M(z) = E e^{zJ}` for one jump J, and :math:`\mu` keeps the forward that of GBM.
"""

from dataclasses import dataclass
from typing import Any

from supremum.processes.base import Process
from supremum.processes.gaussian import Brownian
from supremum.processes.jump_sizes import JumpSizes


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
