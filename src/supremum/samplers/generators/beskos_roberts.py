r"""Unweighted paths of OU, CIR and CEV: exact transitions, joined by Beskos-Roberts rejection.

The end of each step is drawn from the exact transition (`exact_transition.py`). Given its ends, the
step is a Brownian bridge weighted by :math:`\exp(-\int \phi(R_t) dt)`, where, up to a constant,

.. math:: \phi(R) = (\nu^2 - 1/4) / (2 R^2) + \kappa^2 R^2 / 2,

and OU has only the second term. If k <= phi <= K, a Brownian bridge is drawn at Poisson times of
rate K - k, and each point rejects it with probability (phi - k) / (K - k). Steps shrink until phi
varies little over them. R is measured from OU's level, so it shifts at a knot where that steps.

`diffusion_rejection.py` has the same Poisson test, for models with no exact transition. There a
rejection redraws the step's end too, and every step is tested. Here it redraws only the bridge, so
steps far from a monitored level need no test, and the ends can be driven by Sobol points.

Source: Beskos and Roberts (2005), with the Poisson test of Beskos, Papaspiliopoulos and Roberts
(2006). The weight is also Chen and Huang's (2009) Theorem 1.

Limits: phi is unbounded, so its bounds are local, and it is frozen near zero; docs/methods.md
estimates what that neglects. The bridges serve only the given `MonitoredLevels`.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.curve import values_of
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import Stream, exponential, uniform, uniforms
from supremum.processes import Bessel, Brownian, Linear, Process
from supremum.processes.bessel import Radial
from supremum.processes.timeline import MonitoredLevels, Timeline, subdivided
from supremum.samplers.bridges.extremum import bridge_step, crossing_exponent
from supremum.samplers.bridges.segments import INSTANT, BridgeSegments, record, recorded
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.exact_transition import Coefficients, decay, exact_step
from supremum.samplers.generators.paths import Paths, checked_bridge_count
from supremum.schedule import Schedule, with_breaks

# These four set what is neglected; docs/methods.md estimates how much.
_CLEARANCE = 7.0  # standard deviations of a step, at least, between zero and the monitored level
_NEGLIGIBLE_EXPONENT = 25.0  # a step whose crossing probability is below exp(-25) is not filled in
_BOUND_WIDTH = 3.2  # standard deviations beyond a step's ends, within which phi is bounded
_FIRST_FOLLOWED = 1e-4  # standard deviations: from zero, a lower maximum is not followed
# These choose the length of a step, and were set by trial.
_MOST_POINTS = 2.0  # phi's range near a step, times its length: about its mean number of points
_STEP_WIDTH = 3.0  # standard deviations about a step's start, over which that range is taken
_GROWTH, _SHRINKAGE = 1.25, 0.8  # a step first tries to be longer than the last, and then shrinks
_REGROWTH = 4.0  # after a step that was cut short by a knot


@dataclass(frozen=True, eq=False)
class BeskosRoberts(PathGenerator):
    """Paths of a radial model or of OU.

    If `tilted`, a third of the paths take the share as numeraire throughout, and a third up to a
    random knot. Their weights then bound any payoff that grows with the price, whose variance
    under CEV with a positive beta may be infinite.
    """

    process: Bessel | Linear
    monitor: MonitoredLevels
    tilted: bool

    @staticmethod
    def serves(process: Process) -> bool:
        """Return whether the model has exact steps, and a drift that is not constant."""
        return isinstance(process, Bessel | Linear) and not isinstance(process, Brownian)

    @classmethod
    def of(
        cls,
        process: Any,
        schedule: Schedule,
        monitor: MonitoredLevels,
        fewest: int = 1,
        tilted: bool = False,
    ) -> "BeskosRoberts":
        """Plan paths whose noise is given at no fewer than so many knots."""
        knots = subdivided(with_breaks(schedule.knots, process.breaks), schedule.horizon / fewest)
        return cls(process, schedule, Timeline.of(schedule, process, knots), monitor, tilted)

    @property
    def name(self) -> str:
        """What a price calls this method."""
        return "thinning" if self.schedule.is_continuous else "exact_steps"

    @property
    def transform(self) -> Any:
        """What turns the paths' values into a `state`, and levels into `coordinates`."""
        return self._radial or self.process

    @cached_property
    def _sde(self) -> Coefficients:
        if isinstance(process := self.process, Linear):
            return Coefficients(self._origins[0], 0.5, -process.slope, False, False)
        radial = process.radial
        return Coefficients(radial.start, radial.order, radial.pull, radial.absorbs, True)

    @cached_property
    def _origins(self) -> Array:
        """R at the coordinate zero, on the piece up to each knot."""
        if not isinstance(process := self.process, Linear):
            return np.zeros(self.knots.size)
        piece = np.searchsorted(process.breaks, (self.timeline.starts + self.knots) / 2)
        return np.take(values_of(process.drift), piece) / process.slope

    @property
    def _radial(self) -> Radial | None:
        return self.process.radial if isinstance(self.process, Bessel) else None

    @property
    def block(self) -> int:
        """The block size that suits these paths."""
        return block_size(held=self.knots.size + self._bridges_per_path)

    @property
    def _bridges_per_path(self) -> float:
        """A generous guess, set by trial. It sizes the blocks and their buffers."""
        sde, horizon = self._sde, self.schedule.horizon
        near_zero = min(400 * horizon / self._scale**2, 1000) if sde.is_radial else 0
        steps = 4 + 2 * self.knots.size + 8 * abs(sde.reversion) * horizon + near_zero
        return checked_bridge_count(steps * self.schedule.is_continuous)

    def paths(self, stream: Stream, shocks: Array) -> Paths:
        """Build paths from standard normals, one row for each knot."""
        sde, radial, n = self._sde, self._radial, shocks.shape[1]
        side, origins = radial.side if radial else 1, self._origins
        levels = [
            side * y + origins[0]
            for pair in (self.monitor[:2], self.monitor.innermost)
            for y in self.transform.coordinates(pair)[::side]
        ]
        if self.monitor.moves and radial and not radial.start:
            levels[1] = max(levels[1], self._scale)  # or the first steps would have no length
        switch = np.zeros(n, np.intp)
        if self.tilted:
            switch = np.searchsorted(np.cumsum(self._mixture[:-1]), uniforms(stream, n))
        monitor: Any = *levels, self.monitor.moves, self.monitor.keeps_all, self._last_followed
        values, first, variates = np.empty_like(shocks), np.empty(n, np.intp), np.empty(n)
        inputs = stream, shocks, self.knots, origins, self.timeline.monitored, sde, monitor, switch
        segments = None
        if self.schedule.is_continuous:
            run = partial(_paths, *inputs, values, first, variates)
            room = int(2 * n * self._bridges_per_path) + 64
            start, end, duration, clock = recorded(stream, run, room)
            ends = side * start, side * end
            segments = BridgeSegments(*ends, duration, first, clock - self.schedule.opens)
        else:
            _steps(stream, shocks, self.knots, sde, switch, values, variates)
        weight = self._weights(values) if self.tilted else None
        values, start = side * (values - origins[:, None]), side * (sde.start - origins[0])
        ceiling = -1e-30 * sde.start if side < 0 else math.inf
        return Paths(
            values[self.timeline.dated], values[-1], segments, variates, weight, ceiling, start
        )

    @property
    def _scale(self) -> float:
        """R at the start. From zero, it is the R above which a running maximum is followed."""
        return self._sde.start or _FIRST_FOLLOWED * math.sqrt(self.schedule.last)

    @property
    def _last_followed(self) -> float:
        """The R below which a running minimum is no longer followed, but for a touch of zero."""
        if not (radial := self._radial):
            return -math.inf
        if not self.monitor.moves:
            return 0.0
        power = -radial.beta  # R is this power of the state
        return self._scale * (max(1e-8**power, min(1e-3**power, 1e-4)) if power > 0 else 1e-30)

    @cached_property
    def _mixture(self) -> Array:
        """The probability that the share is numeraire up to each knot, time zero first."""
        probabilities = np.append(1.0, np.full(self.knots.size, 1 / self.knots.size))
        probabilities[-1] += 1
        return probabilities / 3

    def _weights(self, values: Array) -> Array:
        """Return the weights. A path that has reached infinity has none, and is put back."""
        radial = self.transform
        lost = (values == 0).any(axis=0)
        values[:, lost] = radial.start
        growth = np.exp(radial.pull / radial.beta * self.knots)
        shares = radial.state(-values) / (radial.spot * growth[:, None])
        return ~lost / (self._mixture[0] + (self._mixture[1:, None] * shares).sum(axis=0))


@inline
def _phi(sde: Coefficients, r: float, floor: float) -> float:
    if not sde.is_radial:
        return 0.5 * (sde.reversion * r) ** 2
    r = max(r, floor)
    return 0.5 * ((sde.order**2 - 0.25) / (r * r) + (sde.reversion * r) ** 2)


@inline
def _phi_range(
    sde: Coefficients, low: float, high: float, floor: float, trough: float
) -> tuple[float, float]:
    """Return phi's bounds on an interval. It falls as far as `trough`, and then rises."""
    least = _phi(sde, min(max(trough, low), high), floor)
    return least, max(_phi(sde, low, floor), _phi(sde, high, floor))


@inline
def _by_share(sde: Coefficients) -> Coefficients:
    return Coefficients(sde.start, -sde.order, sde.reversion, True, True)


@kernel
def _steps(
    stream: Stream,
    shocks: Array,
    knots: Array,
    given: Coefficients,
    switch: Any,
    values: Array,
    variates: Array,
) -> None:
    """Fill in R at the knots alone. It goes a knot at a time, so that the steps overlap."""
    r, share_measure = np.full(switch.size, given.start), _by_share(given)
    variates.fill(0.0)
    for k in range(knots.size):
        dt, z, row = knots[k] - (knots[k - 1] if k else 0.0), shocks[k], values[k]
        step = decay(given.reversion, dt)
        for i in range(r.size):
            sde = share_measure if k < switch[i] else given
            if not (r[i] == 0.0 and sde.absorbs):
                r[i] = exact_step(stream, sde, r[i], z[i], dt, step)[0]
                variates[i] += 1 + 2 * sde.is_radial
            row[i] = r[i]


@kernel
def _paths(
    stream: Stream,
    shocks: Array,
    knots: Array,
    origins: Array,
    monitored: Any,
    given: Coefficients,
    monitor: tuple[float, float, float, float, bool, bool, float],
    switch: Any,
    values: Array,
    first: Any,
    variates: Array,
    bridges: Array,
) -> int:
    """Fill in R at the knots, each path's first bridge, its variates, and the bridges.

    The bridges are of R less the `origins`. The levels to `monitor` are values of R at time zero.
    """
    lower, upper, inner_lower, inner_upper, moves, keeps_all, last_followed = monitor
    used = 0
    trough = (max(given.order**2 - 0.25, 0.0) / max(given.reversion**2, 1e-100)) ** 0.25
    share_measure = _by_share(given)
    for i in range(first.size):
        first[i], variates[i] = used, 0.0
        r, dt, low, high = given.start, math.inf, -math.inf, math.inf
        for k in range(knots.size):
            sde = share_measure if k < switch[i] else given
            left = knots[k] - (knots[k - 1] if k else 0.0)
            noise = shocks[k, i] * math.sqrt(left)  # of the Brownian motion, up to the knot
            earlier, change = used, origins[k] - origins[max(k - 1, 0)]
            r, low, high = r + change, low + change, high + change
            shift = origins[k] - origins[0]
            if not monitored[k]:
                low, high = -math.inf, math.inf
            elif used == first[i]:
                used = record(bridges, used, r, r, INSTANT, knots[k] - left)
                if moves:
                    low, high = min(lower + shift, r), max(upper + shift, r)
                elif lower + shift < r < upper + shift:
                    low, high = inner_lower + shift, inner_upper + shift
            while left > 0.0 and not (r == 0.0 and sde.absorbs):
                near = low if low > last_followed else -math.inf
                is_monitoring = near > -math.inf or high < math.inf
                floor = (r if near > -math.inf else max(high, r)) / _CLEARANCE
                dt = min(_GROWTH * dt, left) if is_monitoring else left
                if is_monitoring:
                    dt = min(dt, floor * floor) if sde.is_radial else dt
                    while True:
                        reach = _STEP_WIDTH * math.sqrt(dt)
                        least, most = _phi_range(sde, r - reach, r + reach, floor, trough)
                        if (most - least) * dt <= _MOST_POINTS:
                            break
                        dt *= _SHRINKAGE
                move = noise if dt == left else bridge_step(stream, 0.0, noise, dt, left)
                z = move / math.sqrt(dt)
                end, touched = exact_step(stream, sde, r, z, dt, decay(sde.reversion, dt))
                clock, variates[i] = knots[k] - left, variates[i] + 1 + 2 * sde.is_radial
                if touched >= 0.0 and low > -math.inf:
                    used = record(bridges, used, 0.0, 0.0, INSTANT, clock + touched)
                    low, high = -math.inf, high if moves else math.inf
                elif is_monitoring and (
                    (keeps_all and near > -math.inf)
                    or crossing_exponent(r, end, dt, high) < _NEGLIGIBLE_EXPONENT
                    or crossing_exponent(-r, -end, dt, -near) < _NEGLIGIBLE_EXPONENT
                ):
                    before = used
                    step = r, end, dt, clock
                    used = _accepted_bridge(stream, sde, step, floor, trough, bridges, used)
                    variates[i] += 3 * (used - before) - 1
                    if moves:  # for a drawdown, every low matters again after a new peak
                        low, high = end if keeps_all else min(low, end), max(high, end)
                    elif not lower + shift < end < upper + shift:
                        low, high = -math.inf, math.inf
                r, noise, left = end, noise - move, left - dt
                dt = dt if left > 0.0 else _REGROWTH * dt
            values[k, i] = r
            for j in range(earlier, min(used, bridges.shape[1])):
                bridges[0, j] -= origins[k]
                bridges[1, j] -= origins[k]
    return used


@inline
def _accepted_bridge(
    stream: Stream,
    sde: Coefficients,
    step: tuple[float, float, float, float],
    floor: float,
    trough: float,
    bridges: Array,
    used: int,
) -> int:
    """Record a step's path as Brownian bridges. A rejection redraws the bridge, never its end."""
    start, end, dt, clock = step
    reach = _BOUND_WIDTH * math.sqrt(dt)
    least, most = _phi_range(sde, min(start, end) - reach, max(start, end) + reach, floor, trough)
    rate, r, left, count = most - least, start, dt, used
    while True:
        wait = exponential(stream)
        if wait >= rate * left:
            return record(bridges, count, r, end, left, clock + dt - left)
        point = bridge_step(stream, r, end, wait / rate, left)
        count = record(bridges, count, r, point, wait / rate, clock + dt - left)
        r, left = point, left - wait / rate
        if uniform(stream) * rate < _phi(sde, point, floor) - least:
            r, left, count = start, dt, used
