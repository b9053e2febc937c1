"""McLeish's call under Brennan-Schwartz interest rates, (5.15) to (5.21), and Girsanov's (5.14).

The rate takes Euler steps and its integral the trapezoid rule. Given the rate, the stock is exact.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from supremum.reference import black_scholes

METHODS = ["crude", "constant-rate control", "uncorrelated control", "conditioning", "importance"]


@dataclass(frozen=True)
class Call:
    spot: float
    strike: float
    volatility: float
    maturity: float
    start: float  # the rate's first value
    speed: float
    level: float
    rate_volatility: float
    constant_rate: float  # c, the rate of the control and of the sampling measure

    def increments(self, steps: int, n: int, rng: Any) -> Any:
        """Return the increments of two independent Brownian motions."""
        return np.random.default_rng(rng).normal(0, math.sqrt(self.maturity / steps), (2, steps, n))

    def rates(self, increments: Any) -> Any:
        """Return the mean rate over each step."""
        dt, rate = self.maturity / len(increments), self.start
        means = np.empty_like(increments)
        for k, dw in enumerate(increments):
            previous = rate
            rate = rate + self.speed * (self.level - rate) * dt + self.rate_volatility * rate * dw
            means[k] = (previous + rate) / 2
        return means

    def payoff(self, mean_rate: Any, growth_rate: Any, noise: Any) -> Any:
        """Return the discounted payoff on a stock that grows at `growth_rate`."""
        log_growth = (
            growth_rate - self.volatility**2 / 2
        ) * self.maturity + self.volatility * noise
        return np.exp(-mean_rate * self.maturity) * (
            self.spot * np.exp(log_growth) - self.strike
        ).clip(0)

    def given_rates(self, mean_rate: Any, growth_rate: Any, rate_noise: Any, rho: float) -> Any:
        """Return the mean of that payoff given the rate's path: (5.18), extended to any rho."""
        known = rho * self.volatility
        log_shift = known * rate_noise + (growth_rate - mean_rate - known**2 / 2) * self.maturity
        rest = self.volatility * math.sqrt(1 - rho**2)
        return black_scholes(
            self.spot * np.exp(log_shift), self.strike, mean_rate, self.maturity, rest
        )

    def log_weight(self, rates: Any, increments: Any, volatility: float) -> Any:
        """Return Girsanov's exponent (5.20) for adding the drift r - c through this noise."""
        push = (rates - self.constant_rate) / volatility
        return (push * increments).sum(axis=0) - (push**2).mean(axis=0) * self.maturity / 2

    def estimators(self, rho: float, steps: int, n: int, rng: Any) -> dict[str, Any]:
        """Return n values of each estimator, on common random numbers."""
        driver, own = self.increments(steps, n, rng)
        root, c = math.sqrt(1 - rho**2), self.constant_rate
        stock = rho * driver + root * own
        rates, noise, rate_noise = self.rates(driver), stock.sum(axis=0), driver.sum(axis=0)
        mean = rates.mean(axis=0)
        apart = self.rates(root * driver - rho * own).mean(axis=0)  # independent of the stock
        crude, constant = self.payoff(mean, mean, noise), self.payoff(mean, c, noise)
        values = [
            crude,
            crude - constant + self.given_rates(mean, c, rate_noise, rho),
            crude - self.payoff(apart, apart, noise) + self.given_rates(apart, apart, 0.0, 0.0),
            self.given_rates(mean, mean, rate_noise, rho),
            # The drift goes through the stock's own noise, which leaves the rate's law alone.
            constant * np.exp(self.log_weight(rates, own, self.volatility * root)),
        ]
        return dict(zip(METHODS, values, strict=True))

    def nearly_exact(self, rho: float) -> float:
        """Return the price with Gaussian rates of the same local volatility (Merton, 1973).

        It needs the rate to start at its level. It is an independent check, good to second order
        in the rate's volatility.
        """
        left = (np.arange(1000) + 0.5) / 1000 * self.maturity
        bond = self.rate_volatility * self.level * -np.expm1(-self.speed * left) / self.speed
        variance = np.mean(self.volatility**2 + 2 * rho * self.volatility * bond + bond**2)
        rate = self.level - np.mean(bond**2) / 2
        return float(
            black_scholes(self.spot, self.strike, rate, self.maturity, math.sqrt(variance))
        )


def girsanov_weight(paths: Any, drift: Any, base_drift: float, volatility: float, dt: float) -> Any:
    """Return (5.14) for paths, one to a row, that were drawn with the constant `base_drift`."""
    target = drift(paths[:, :-1])
    exponent = (target - base_drift) * np.diff(paths) - (target**2 - base_drift**2) * dt / 2
    return np.exp(exponent.sum(axis=1) / volatility**2)
