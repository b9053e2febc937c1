r"""Jumps in the log price, at the times of a Poisson process: their rate and their distribution.

:math:`M(z) = E e^{zJ}` is the moment generating function of one jump J. The classes here are mixed
into the dataclasses that hold their parameters.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from supremum._checks import Array, NoMethodError


class JumpSizes(ABC):
    """What the engines need of a distribution of jumps."""

    jump_rate: float

    @abstractmethod
    def moment(self, z: Any) -> Any:
        """Return M(z), for z whose real part lies inside the `strip`."""

    @property
    def strip(self) -> tuple[float, float]:
        """The real z between which M is finite."""
        return -math.inf, math.inf

    @abstractmethod
    def sizes(self, u: Array) -> Array:
        """Return the jumps that have these quantiles."""

    @abstractmethod
    def sizes_at_scores(self, z: Array) -> Array:
        """Return the jumps that have the quantiles of these standard normals, however far out."""

    @abstractmethod
    def excess(self, y: Array) -> Array:
        """Return the mean of max(J - y, 0)."""

    @property
    @abstractmethod
    def by_share(self) -> "JumpSizes":
        """The jumps under the share measure, where each is exp(J) times as frequent."""

    @property
    def lifted(self) -> "JumpSizes":
        """An Esscher tilt for importance sampling: each jump is exp(`lift`) times as frequent."""
        return self.by_share

    def lift(self, sizes: Array) -> Array:
        """Return the part of each jump that can give the price a heavy tail."""
        return sizes

    def reach(self, time: float, side: int, chance: float, tilt: float = 0.0) -> float:
        """Return a rise (1) or fall (-1) in the log that the jumps exceed with this probability.

        It is Chernoff's bound, which by Doob's inequality holds for their running sum too. With a
        tilt, the jumps are exp(tilt J) times as frequent.
        """
        most = min(abs(self.strip[side > 0] - tilt), 1e4)
        z = most * np.append(np.geomspace(1e-5, 0.5, 60), 1 - np.geomspace(0.5, 1e-3, 12))
        with np.errstate(over="ignore"):
            gain = self.moment(tilt + side * z) - self.moment(tilt)
            growth = np.maximum(time * self.jump_rate * gain, 0)
        return float(np.min((growth - math.log(chance)) / z))

    def require_moment(self, power: float) -> None:
        """Refuse a payoff that grows as this power of the price, if it then has no mean."""
        if power >= self.strip[1]:
            raise NoMethodError(
                f"model: the price is infinite, since the payoff grows as the power {power:g} of "
                "the close, and up_rate is no larger"
            )


class NormalJumps(JumpSizes):
    """Merton's (1976) jumps."""

    jump_mean: float
    jump_volatility: float

    def moment(self, z: Any) -> Any:
        """Return M(z)."""
        return np.exp(z * (self.jump_mean + self.jump_volatility**2 * z / 2))

    def sizes(self, u: Array) -> Array:
        """Return the jumps that have these quantiles."""
        return self.sizes_at_scores(ndtri(u))

    def sizes_at_scores(self, z: Array) -> Array:
        """Return the jumps that have the quantiles of these standard normals."""
        return self.jump_mean + self.jump_volatility * z

    def excess(self, y: Array) -> Array:
        """Return the mean of max(J - y, 0)."""
        gap, std = self.jump_mean - y, max(self.jump_volatility, 1e-100)
        d = gap / std
        return gap * ndtr(d) + std * np.exp(-d * d / 2) / math.sqrt(2 * math.pi)

    @property
    def by_share(self) -> JumpSizes:
        """The jumps under the share measure."""
        mean = self.jump_mean + self.jump_volatility**2
        return replace(self, jump_rate=self.jump_rate * self.moment(1.0), jump_mean=mean)  # type: ignore[type-var]


class DoubleExponentialJumps(JumpSizes):
    """Kou's (2002) jumps."""

    up_chance: float
    up_rate: float
    down_rate: float

    def _masses(self, up: Any, down: Any) -> tuple[Any, Any]:
        """Return each side's part of M, at its own z. A side that never jumps has none."""
        p = self.up_chance
        ups = p * self.up_rate / (self.up_rate - up if p else 1)
        return ups, (1 - p) * self.down_rate / (self.down_rate + down if p < 1 else 1)

    def moment(self, z: Any) -> Any:
        """Return M(z)."""
        return sum(self._masses(z, z))

    @property
    def strip(self) -> tuple[float, float]:
        """The real z between which M is finite."""
        lower = -self.down_rate if self.up_chance < 1 else -math.inf
        return lower, self.up_rate if self.up_chance else math.inf

    def sizes(self, u: Array) -> Array:
        """Return the jumps that have these quantiles."""
        is_down = u < 1 - self.up_chance
        return self._sizes(is_down, np.where(is_down, u, 1 - u))

    def sizes_at_scores(self, z: Array) -> Array:
        """Return the jumps that have the quantiles of these standard normals."""
        is_down = z < -ndtri(self.up_chance)
        return self._sizes(is_down, np.maximum(ndtr(np.where(is_down, z, -z)), 1e-300))

    def _sizes(self, is_down: Any, tail: Array) -> Array:
        """Return the jumps that are exceeded, in their own direction, with these probabilities."""
        tail = tail / np.where(is_down, 1 - self.up_chance, self.up_chance)
        return np.log(tail) / np.where(is_down, self.down_rate, -self.up_rate)

    def excess(self, y: Array) -> Array:
        """Return the mean of max(J - y, 0)."""
        above, below = np.maximum(y, 0), np.minimum(y, 0)
        up = self.up_chance * np.exp(-self.up_rate * above) / self.up_rate
        return up - below + (1 - self.up_chance) * np.expm1(self.down_rate * below) / self.down_rate

    @property
    def by_share(self) -> JumpSizes:
        """The jumps under the share measure."""
        return self._tilted(1.0)

    @property
    def lifted(self) -> JumpSizes:
        """The tilt of the jumps up alone: a fall after one does not lower the maximum."""
        return self._tilted(0.0)

    def lift(self, sizes: Array) -> Array:
        """Return the jumps up."""
        return np.maximum(sizes, 0.0)

    def _tilted(self, down: float) -> JumpSizes:
        ups, downs = self._masses(1.0, down)
        tilted = replace(self, jump_rate=0.0, up_chance=ups / (ups + downs))  # type: ignore[type-var]
        # Its own up_rate may be under 1, which a model that is priced may not have.
        vars(tilted).update(
            jump_rate=self.jump_rate * (ups + downs),
            up_rate=self.up_rate - bool(ups),
            down_rate=self.down_rate + down,
        )
        return tilted
