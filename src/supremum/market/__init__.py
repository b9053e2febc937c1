"""Real prices: volatility from highs and lows, tests of the model, and survivorship bias."""

from supremum.market.survivorship import (
    SurvivorDrift,
    simulate_survivor_mean,
    survivor_drift,
    survivor_mean,
)

__all__ = ["SurvivorDrift", "simulate_survivor_mean", "survivor_drift", "survivor_mean"]
