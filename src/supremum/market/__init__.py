"""Real prices: volatility from highs and lows, tests of the model, and survivorship bias."""

from supremum.market.data import read_ohlc
from supremum.market.drawdown import ObservedDrawdown, max_drawdown
from supremum.market.drift_of_survivors import SurvivorDrift, pooled_survivor_drift, survivor_drift
from supremum.market.estimators import rolling_volatility, volatility
from supremum.market.model_tests import pivot_tests, pivots, share_at_ends
from supremum.market.overview import plot, summary
from supremum.market.survivorship import simulate_survivor_mean, survivor_mean
from supremum.market.variance_estimators import ESTIMATORS

__all__ = [
    "ESTIMATORS",
    "ObservedDrawdown",
    "SurvivorDrift",
    "max_drawdown",
    "pivot_tests",
    "pivots",
    "plot",
    "pooled_survivor_drift",
    "read_ohlc",
    "rolling_volatility",
    "share_at_ends",
    "simulate_survivor_mean",
    "summary",
    "survivor_drift",
    "survivor_mean",
    "volatility",
]
