"""A block of drawn paths, and what can be read off it."""

import math
from dataclasses import dataclass

import numpy as np

from supremum._checks import Array
from supremum.montecarlo.stream import Stream
from supremum.samplers.chain import Chain


@dataclass(eq=False)
class Paths:
    """Paths of Y: their values on dates, and their bridges where every instant is watched."""

    on_dates: Array  # a row for each knot that is looked at on its own
    terminal: Array
    chain: Chain | None
    variates: Array | float  # the Gaussian ones behind each path and its extreme
    weight: Array | None = None
    ceiling: float = math.inf  # Y is reported no higher, since the state may be infinite there
    _behind_first_extreme: Array | None = None

    def extreme(
        self, stream: Stream, side: int, leading: Array | None = None, with_start: bool = True
    ) -> Array:
        """Draw the maximum (side 1) or the minimum (side -1), once each.

        The second to be asked for is drawn given the first.
        """
        further = np.maximum if side > 0 else np.minimum
        found = further.reduce(self.on_dates, initial=0.0 if with_start else -side * math.inf)
        if self.chain is None:
            return found
        if self._behind_first_extreme is None:
            chain = self.chain.facing(side)
            self._behind_first_extreme = chain.exponentials(stream, leading)
            between = side * chain.maximum(self._behind_first_extreme)
        else:
            between = -side * self.chain.facing(-side).minimum(stream, self._behind_first_extreme)
        return np.minimum(further(found, between), self.ceiling)
