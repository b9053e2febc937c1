from . import claims, distributions, market, reference
from ._checks import AccuracyWarning, DataWarning, NoMethodError, SlowWarning
from .contracts import (
    Asian,
    AverageStrike,
    Barrier,
    Contract,
    DoubleBarrier,
    European,
    FixedLookback,
    FloatingLookback,
    NoTouch,
    OneTouch,
    PathPayoff,
)
from .curve import Curve
from .market import read_ohlc
from .models import (
    CEV,
    CIR,
    GBM,
    BrownianMotion,
    Correlated,
    Diffusion,
    Kou,
    Merton,
    Model,
    OrnsteinUhlenbeck,
)
from .montecarlo.estimate import Estimate
from .pricing.expectation import expectation
from .pricing.price import price
from .reference.price import reference_price
from .samplers.drawdown import Drawdowns, sample_drawdown
from .samplers.draws import Draws
from .samplers.extremes import sample_maximum, sample_minimum
from .samplers.given_terminal import sample_maximum_given, sample_minimum_given
from .samplers.ohlc import Bars, sample_ohlc
from .samplers.passage import Passages, sample_passage
from .samplers.paths import sample_correlated_paths, sample_paths
from .sensitivities.reference import reference_greeks
from .sensitivities.result import Greeks
from .sensitivities.simulated import greeks
from .sheets.frames import price_table

__version__: str

__all__ = [
    "CEV",
    "CIR",
    "GBM",
    "AccuracyWarning",
    "Asian",
    "AverageStrike",
    "Barrier",
    "Bars",
    "BrownianMotion",
    "Contract",
    "Correlated",
    "Curve",
    "DataWarning",
    "Diffusion",
    "DoubleBarrier",
    "Drawdowns",
    "Draws",
    "Estimate",
    "European",
    "FixedLookback",
    "FloatingLookback",
    "Greeks",
    "Kou",
    "Merton",
    "Model",
    "NoMethodError",
    "NoTouch",
    "OneTouch",
    "OrnsteinUhlenbeck",
    "Passages",
    "PathPayoff",
    "SlowWarning",
    "claims",
    "distributions",
    "expectation",
    "greeks",
    "market",
    "price",
    "price_table",
    "read_ohlc",
    "reference",
    "reference_greeks",
    "reference_price",
    "sample_correlated_paths",
    "sample_drawdown",
    "sample_maximum",
    "sample_maximum_given",
    "sample_minimum",
    "sample_minimum_given",
    "sample_ohlc",
    "sample_passage",
    "sample_paths",
]
