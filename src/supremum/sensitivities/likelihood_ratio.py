r"""A likelihood-ratio shift, so that a bump of a parameter seldom moves a path across a level.

The shocks of a path's first stretch have one leading normal z. A bumped scenario uses
:math:`z' = a + b z` in its place, which brings its path to where the unbumped one is, and
multiplies its payoff by the likelihood ratio

.. math:: b \, \phi(z') / \phi(z).

The estimate is unbiased for any a and b; how well the two paths meet changes only the variance.
This mixes the pathwise and the likelihood-ratio methods (Glasserman, 2004, chapter 7).
"""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array
from supremum.claims.barrier import BarrierClaim
from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.selection import for_expectations
from supremum.schedule import increments
from supremum.sensitivities.bump_sizes import drift_slope, gaussian_step, smoothing_time
from supremum.sensitivities.risk_factors import Scenario


class Shifts(NamedTuple):
    """The a (`shift`) and the b (`scale`) of each scenario."""

    lead: Array  # the knots of the first stretch
    shift: Array
    scale: Array

    @classmethod
    def of(cls, unbumped: Scenario, scenarios: list[Scenario], knots: Array) -> "Shifts":
        """Make the paths meet at the last knot before anything abrupt is likely."""
        claim, process = unbumped
        lead = knots[: max(1, np.searchsorted(knots, 1.001 * smoothing_time(claim, process)))]
        mean, std = gaussian_step(process, lead[-1])
        states, found = process.state(mean + std * np.array([0, 0.5])), []
        for moved, under in scenarios:
            elapsed = claim.schedule.horizon - moved.schedule.horizon
            mean, std = gaussian_step(under, lead[-1] - elapsed)
            shift, further = (under.coordinate(states) - mean) / std
            scale = 2 * (further - shift) if lead.size == 1 else 1.0
            is_mild = abs(shift) < 2 and 0.7 < scale < 1.4  # or the ratio is noisier than a jump
            found.append((shift, scale) if is_mild else (0.0, 1.0))
        return cls(lead, *np.transpose(found))

    @property
    def _direction(self) -> Array:
        return np.sqrt(increments(self.lead) / self.lead[-1])[:, None]

    def normal(self, shocks: Array) -> Array:
        """Return z."""
        if self.lead.size == 1:
            return shocks[0]
        return (self._direction * shocks[: self.lead.size]).sum(axis=0)

    def with_normal(self, shocks: Array, z: Array | float) -> Array:
        """Return a copy of the shocks that has this z."""
        moved = shocks.copy()
        if self.lead.size == 1:
            moved[0] = z
        else:
            moved[: self.lead.size] += self._direction * (z - self.normal(shocks))
        return moved

    def shifted(self, row: int, z: Array) -> tuple[Array, Array]:
        """Return a scenario's z, and its likelihood ratio."""
        own = self.shift[row] + self.scale[row] * z
        return own, self.scale[row] * np.exp((z - own) * (z + own) / 2)


def crossing_control(
    claim: BarrierClaim, process: Process, shifts: Shifts, offset: float
) -> Callable[[Stream, Array], Array]:
    """Return, for barriers on dates, a row for each scenario that has mean zero and cancels noise.

    The path with z = 0 tells roughly for which z it stays inside, and what is then at stake. That
    guess at the payment, less the `offset` that the samples leave out, has a known mean in every
    scenario.
    """
    branches = for_expectations(process, claim.schedule, claim._monitored).branches
    generator = branches[0]
    (lower, upper), time = claim._on_dates(generator), shifts.lead[-1]
    dates = generator.dates[:, None]
    slope = drift_slope(process, time)
    reach = np.minimum(dates / time, np.exp(slope * (dates - time)).clip(1e-9))
    reach *= gaussian_step(process, time)[1]  # how far z moves Y on each date

    def of_branch(generator: PathGenerator, stream: Stream, shocks: Array) -> Array:
        paths = generator.paths(stream, shifts.with_normal(shocks, 0.0))
        low, high = -np.inf, np.inf
        if np.isfinite(lower).any():
            low = ((lower - paths.on_dates) / reach).max(axis=0)
        if np.isfinite(upper).any():
            high = np.maximum(low, ((upper - paths.on_dates) / reach).min(axis=0))
        inside = np.clip(0, low, high).clip(-3, 3)
        close = generator.transform.state(paths.terminal + reach[-1] * inside)
        discount = process.discount(claim.schedule.horizon)
        left = discount * claim.pays(close, 0.0, 1.0) + claim.at_exit
        stake = discount * claim.pays(close, 1.0, 0.0) - left
        left -= offset
        z, rows = shifts.normal(shocks), []
        guess = left + stake * ((low < z) & (z < high))
        for row, (shift, scale) in enumerate(zip(shifts.shift, shifts.scale, strict=True)):
            probability = ndtr(shift + scale * high) - ndtr(shift + scale * low)
            rows.append(left + stake * probability - guess * shifts.shifted(row, z)[1])
        return np.array(rows) * (1.0 if paths.weight is None else paths.weight)

    return lambda *noise: reduce(np.add, (of_branch(branch, *noise) for branch in branches))
