"""One-dimensional models, each with its change of coordinates to unit volatility."""

from supremum.models.base import Model
from supremum.models.custom import Diffusion
from supremum.models.gaussian import GBM, BrownianMotion, OrnsteinUhlenbeck
from supremum.models.jumps import Kou, Merton
from supremum.models.power import CEV, CIR

__all__ = [
    "CEV",
    "CIR",
    "GBM",
    "BrownianMotion",
    "Diffusion",
    "Kou",
    "Merton",
    "Model",
    "OrnsteinUhlenbeck",
]
