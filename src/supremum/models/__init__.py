"""Models of one asset, each with its coordinate of unit volatility, and of several assets."""

from supremum.models.base import Model
from supremum.models.correlated import Correlated
from supremum.models.custom import Diffusion
from supremum.models.gaussian import GBM, BrownianMotion, OrnsteinUhlenbeck
from supremum.models.jumps import Kou, Merton
from supremum.models.power import CEV, CIR

__all__ = [
    "CEV",
    "CIR",
    "GBM",
    "BrownianMotion",
    "Correlated",
    "Diffusion",
    "Kou",
    "Merton",
    "Model",
    "OrnsteinUhlenbeck",
]
