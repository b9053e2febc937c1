"""What the engines see of a model: one type for each kind, with only the methods that work for it.

============================================  ==================================================
model                                         process
============================================  ==================================================
`BrownianMotion`, `GBM`                       `Brownian`
either of them with curves                    `PiecewiseBrownian`
`OrnsteinUhlenbeck`                           `LinearDiffusion`
`OrnsteinUhlenbeck` with a curve              `PiecewiseLinearDiffusion`
`GBM` with cash dividends                     `WithDividends`
`CIR`, `CEV`                                  `Bessel`
`Diffusion`                                   `Lamperti`
`Merton`, `Kou`                               `JumpDiffusion`
`Correlated`                                  `Basket`
any of them with no volatility                `Process` itself
============================================  ==================================================
"""

from supremum.processes.base import Lamperti, Process
from supremum.processes.basket import Basket
from supremum.processes.bessel import Bessel
from supremum.processes.gaussian import (
    Brownian,
    Gaussian,
    LinearDiffusion,
    PiecewiseBrownian,
    PiecewiseLinearDiffusion,
)
from supremum.processes.jump_diffusion import JumpDiffusion
from supremum.processes.piecewise import WithDividends

Bridged = PiecewiseBrownian | WithDividends  # Brownian bridges between its values at any knots
Linear = LinearDiffusion | PiecewiseLinearDiffusion  # unit volatility, and a drift linear in Y
RandomWalk = PiecewiseBrownian | JumpDiffusion  # the steps of Y do not depend on where it is

__all__ = [
    "Basket",
    "Bessel",
    "Bridged",
    "Brownian",
    "Gaussian",
    "JumpDiffusion",
    "Lamperti",
    "Linear",
    "LinearDiffusion",
    "PiecewiseBrownian",
    "PiecewiseLinearDiffusion",
    "Process",
    "RandomWalk",
    "WithDividends",
]
