"""GBM whose log price also jumps, at the times of a Poisson process."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from supremum import processes
from supremum._checks import positive
from supremum.models.base import Model
from supremum.models.exponential import Exponential
from supremum.models.gaussian import GBM
from supremum.processes.jump_sizes import DoubleExponentialJumps, JumpSizes, NormalJumps
from supremum.terms import default


class JumpDiffusion(Exponential, JumpSizes):
    """What Merton's and Kou's models share. Each mixes in its own distribution of jumps."""

    volatility: float
    dividend: float
    has_jumps = True
    _linked = "jump_rate", "volatility", "up_chance", "up_rate"

    def __post_init__(self) -> None:
        self._check_terms(spot=positive)
        if not self._has_linked_arrays and self.jump_rate and not self.volatility:
            raise ValueError("volatility must be positive if there are jumps")

    def until(self, horizon: float) -> Model:
        """Return GBM if there are no jumps."""
        return self if self.jump_rate else self._smooth

    def _process(self) -> processes.JumpDiffusion:
        smooth: Any = self._smooth._process()
        return processes.JumpDiffusion(**self._basics(), between_jumps=smooth, jumps=self)

    @cached_property
    def _smooth(self) -> GBM:
        with np.errstate(over="ignore"):
            lost = self.jump_rate and self.jump_rate * (float(self.moment(1.0)) - 1)
        if not math.isfinite(lost):
            raise ValueError("jump_mean and jump_volatility are in the log price, and too large")
        return GBM(self.spot, self.rate, self.volatility, self.dividend + lost)

    @property
    def between_jumps(self) -> GBM:
        """The same model with its jumps taken out, and their drift left in."""
        return self._smooth

    def cumulant(self, z: Any) -> Any:
        """Return the log of the mean of (S / spot)**z after one year."""
        return self._process().cumulant(z)

    def drift_at(self, s: Any) -> Any:
        """Return the drift of S, with the mean of its jumps."""
        return (self.rate - self.dividend) * s

    def volatility_at(self, s: Any) -> Any:
        """Return the diffusion coefficient of S."""
        return self.volatility * s

    @property
    def exponent(self) -> float:
        """The volatility."""
        return self.volatility

    def without_noise(self, t: Any) -> Any:
        """Return the forward."""
        return self.spot * np.exp((self.rate - self.dividend) * t)


@dataclass(frozen=True)
class Merton(NormalJumps, JumpDiffusion):
    r"""GBM with normal jumps in the log price (Merton, 1976): :math:`M(z) = e^{az + b^2 z^2 / 2}`.

    Parameters
    ----------
    spot, rate, volatility, dividend : float
        As for `GBM`, whose forward it has.
    jump_rate : float
        :math:`\lambda`, the mean number of jumps a year.
    jump_mean, jump_volatility : float
        a and b, the mean and the standard deviation of one jump.

    Examples
    --------
    >>> crash = sup.Merton(100, 0.05, 0.15, jump_rate=0.1, jump_mean=-0.9, jump_volatility=0.45)
    >>> round(sup.reference_price(sup.European("call", 100, 0.25), crash), 6)
    4.391246
    """

    spot: float
    rate: float
    volatility: float
    jump_rate: float
    jump_mean: float
    jump_volatility: float
    dividend: float = default("dividend")


@dataclass(frozen=True)
class Kou(DoubleExponentialJumps, JumpDiffusion):
    r"""GBM with exponential jumps in the log price, up or down (Kou, 2002).

    .. math:: M(z) = p \eta_1 / (\eta_1 - z) + (1 - p) \eta_2 / (\eta_2 + z)

    Parameters
    ----------
    spot, rate, volatility, dividend : float
        As for `GBM`, whose forward it has.
    jump_rate, up_chance : float
        :math:`\lambda`, the mean number of jumps a year; and p, the probability that one is up.
    up_rate, down_rate : float
        :math:`\eta_1` and :math:`\eta_2`, one over the mean size of each kind. The first must be
        above 1, or the price has no mean.

    Examples
    --------
    >>> stock = sup.Kou(100, 0.05, 0.16, jump_rate=1, up_chance=0.4, up_rate=10, down_rate=5)
    >>> round(sup.reference_price(sup.European("call", 98, 0.5), stock), 5)
    9.14732
    """

    spot: float
    rate: float
    volatility: float
    jump_rate: float
    up_chance: float
    up_rate: float
    down_rate: float
    dividend: float = default("dividend")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._has_linked_arrays:  # each element has been checked
            return
        if self.jump_rate and self.up_chance and self.up_rate <= 1:
            raise ValueError(
                f"up_rate must be above 1, not {self.up_rate}, or the price has no finite forward. "
                "It is one over the mean size of a jump up"
            )
