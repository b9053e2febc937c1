"""Models whose coordinate is the log price, to scale."""

import math
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import kernel
from supremum.models.base import Model
from supremum.montecarlo.elementary import exp

_WORTH_A_KERNEL = 4096  # values; it makes one pass over them where NumPy makes three


class Exponential(Model):
    """A model whose state is ``spot * exp(exponent * Y)``."""

    is_positive = True
    _is_relative = True

    @property
    def _exponent(self) -> float:
        return self.exponent

    def state(self, y: Any) -> Any:
        """Return S at the coordinate y."""
        if np.size(y) >= _WORTH_A_KERNEL:
            flat = np.ravel(y).astype(float, copy=False)
            return _scaled_exp(self.spot, self._exponent, flat).reshape(np.shape(y))
        return self.spot * np.exp(self._exponent * y)

    def coordinate(self, s: Any) -> Any:
        """Return Y at the state s."""
        if isinstance(s, float) and s / self.spot > 0 < self._exponent:  # many times faster
            return np.float64(math.log(s / self.spot) / self._exponent)
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(s, 0.0) / self.spot) / self._exponent


@kernel
def _scaled_exp(scale: float, rate: float, y: Array) -> Array:
    out = np.empty(y.size)
    for i in range(y.size):
        out[i] = scale * exp(rate * y[i])
    return out
