"""The distribution of the paths that have not left a corridor, carried forward in time.

Time is cut into stages. Each has its own mesh, which spans where the paths can be and resolves
what is sharp then (see `planning`). A distribution is sharpest just after an *event*: the start, a
step in a level or a coefficient, a dividend or a monitoring date. So the stages grow geometrically
from each.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.levels import Level
from supremum.processes import JumpDiffusion, Process
from supremum.processes.timeline import Timeline
from supremum.reference.collocation import dynamics
from supremum.reference.collocation.dynamics import coordinate_of
from supremum.reference.collocation.elements import Mesh
from supremum.reference.collocation.generator import Generator
from supremum.reference.collocation.planning import LEAST_STATE, PROBES, Planner, Span
from supremum.reference.collocation.resolution import Resolution, unconfirmed
from supremum.reference.collocation.stepping import EXTINCT, TimePanels, by_radau, by_squaring

_OVERLAP = 0.4  # of a stage: the next starts this much sooner, so the change of mesh is forgotten
_RATIO = 18.0  # of the times since an event at which a stage ends and starts
_STRETCH = 2.0  # the most by which a mesh may stretch or shrink in a stage
_DECAY = 1e-15  # the least share of the paths that may survive a stage of equal steps
_SETTLED = 1e-9  # a change in the hazard rate over half a stage that counts as none
_UNDERFLOW = 1e-280
_MOST_STAGES = 200  # after one event


class Forward:
    """One process and corridor at one resolution. It is solved as far as it is asked.

    The timeline's last knot may be infinite. The payoff grows as S to the `power`, and bends at the
    `kinks` in Y. Unless the solution `is_graded` in time, it takes fewer stages and is accurate
    only at the knots.
    """

    def __init__(
        self,
        process: Process,
        levels: tuple[Level, Level],
        line: Timeline,
        resolution: Resolution,
        power: float = 0.0,
        is_graded: bool = True,
        kinks: Sequence[float] = (),
    ) -> None:
        self.process, self.levels, self.line = process, levels, line
        self.resolution, self.is_graded = resolution, is_graded
        self.is_smooth = any(callable(level.given) for level in levels)
        self.time, self.piece, self.stages_since = 0.0, 0, 0
        self.mesh: Mesh | None = None
        self.masses = np.ones(1)
        self.gone = np.zeros(2)  # the probability of having left on each side
        self.ruined = 0.0  # and of resting at zero, if that is no level
        self.stages: list[TimePanels] = []  # one after another
        self._overlapping: list[TimePanels] = []
        self.after_events: dict[float, Array] = {}  # `gone`, and the probability of survival
        self.decay: float | None = None  # the hazard rate, once it is constant
        self.is_extinct = False
        self._planner = Planner(process, resolution, power, is_graded, kinks)
        self._length = 0.0  # of the last stage, if any was cut short
        self._pending: tuple[float, list[float]] = 0.0, [-math.inf, math.inf]
        self._start_piece()

    def advance(self, time: float) -> None:
        """Solve up to a time, unless the rest is known sooner."""
        while self.time < time and self.decay is None and not self.is_extinct:
            with np.errstate(all="ignore"):
                self._stage()

    def points(self, cuts: Any = ()) -> tuple[Array, Array]:
        """Return points and masses of the survivors now, for a function with kinks at the cuts.

        Any event that is due now takes place, so the caller must place the masses or stop.
        """
        (cash, bounds), process = self._pending, self.process
        self._pending = 0.0, [-math.inf, math.inf]
        if self.mesh is None:
            y, masses = np.zeros((1, 1)), np.ones((1, 1))
        elif cash:
            least = LEAST_STATE * process.spot
            states = [least, *process.state(np.array([*cuts, *bounds]))]
            graded = np.geomspace(least, cash, 12)  # the logarithm is singular at the dividend
            y, masses = self.mesh.split(
                self.masses, process.coordinate(np.r_[states, graded] + cash)
            )
            y = process.coordinate(np.maximum(process.state(y) - cash, least / 2))
            is_ruined = y.mean(axis=1) < process.coordinate(least)
            self.ruined += masses[is_ruined].sum()
            y, masses = y[~is_ruined], masses[~is_ruined]
        else:
            y, masses = self.mesh.split(self.masses, [*cuts, *bounds])
        if self._is_ruin_seen:
            self.gone, self.ruined = self.gone + np.array([self.ruined, 0.0]), 0.0
        if bounds[0] > -math.inf or bounds[1] < math.inf:
            middles = y.mean(axis=1)
            below = middles <= bounds[0]
            above = (middles >= bounds[1]) & ~below
            self.gone = self.gone + np.array([masses[below].sum(), masses[above].sum()])
            y, masses = y[~(below | above)], masses[~(below | above)]
        if not self.stages_since:
            self.after_events[self.time] = np.append(self.gone, masses.sum() + self.ruined)
        return y, masses

    def _bounds(self, t: Any, after: bool = False) -> Array:
        return np.array([coordinate_of(self.process, level(t, after)) for level in self.levels]).T

    def _bounds_in_piece(self, t: Array) -> Array:
        """Return the levels at times up to the next event, where only a function moves."""
        bounds = np.tile(self.bounds, (t.size, 1))
        for k, level in enumerate(self.levels):
            if callable(level.given):
                bounds[:, k] = coordinate_of(self.process, level(t))
        return bounds

    def _start_piece(self) -> None:
        """Note what the event at this time does, and the terms that hold after it."""
        line, k, now = self.line, self.piece, np.array([self.time])
        cash = line.dividends[k - 1] if k else 0.0
        bounds = [-math.inf, math.inf]
        self.is_monitored = k < line.knots.size and line.monitored[k]
        if self.is_monitored:
            bounds = self._bounds(now, after=True)[0].tolist()
        self.bounds = np.array(bounds)
        self.sees_zero = self._is_ruin_seen = (
            self.is_monitored and self.levels[0](now, True)[0] >= 0
        )
        self.wall = dynamics.wall_of(self.process, self.sees_zero)
        if k and line.dated[k - 1]:
            dated = self._bounds(now)[0]
            bounds = [max(bounds[0], dated[0]), min(bounds[1], dated[1])]
            self._is_ruin_seen |= self.levels[0](now)[0] >= 0
        self._pending, self.stages_since, self._length = (cash, bounds), 0, 0.0
        if k == line.knots.size:
            return
        if bounds[0] >= bounds[1]:
            self._extinguish()
            return
        self._since, self._until = self.time, float(line.knots[k])
        end = self._until if math.isfinite(self._until) else 2 * self.time + 1
        self.terms = dynamics.coefficients(self.process, self.time, end)
        self._planner.start_piece(self.time, self.terms, self.wall)
        if k:
            self._planner.note_event(bounds, cash)
            share = self.resolution.earliest ** (1 if self.is_graded else 0.5)
            self.first_length = share * min(end - self.time, self.time)
        else:
            self.first_length = min(self._planner.time_clear_of(bounds), end)
            if isinstance(self.process, JumpDiffusion) and math.isinf(line.knots[-1]):
                self.first_length *= self.resolution.earliest
        if not (self.is_monitored and (self.is_graded or self.is_smooth)):
            self.first_length = end - self.time

    def _extinguish(self) -> None:
        self.points()
        self.is_extinct, self.masses = True, 0 * self.masses

    def _span(self, end: float) -> Span:
        times = self.time + (end - self.time) * PROBES
        is_moving = self.is_smooth and self.is_monitored
        bounds = self._bounds_in_piece(times) if is_moving else self.bounds[None]
        return self._planner.span(self.time, end, bounds)

    def _pieces(self, end: float) -> Array:
        """Return the times from now to an end, between which each function is nearly polynomial."""
        edges = [level.pieces(self.time, end) for level in self.levels if callable(level.given)]
        return np.unique(np.concatenate(edges))

    def _hides_a_dip(self, end: float) -> bool:
        """Return whether a level comes much nearer between a stage's probes than at any of them."""
        if not (self.is_smooth and self.is_monitored):
            return False
        seen, nearest = (
            (self._bounds_in_piece(times) * [-1, 1]).min(axis=0)
            for times in (self.time + (end - self.time) * PROBES, self._pieces(end))
        )
        return bool((nearest < seen - math.sqrt(end - self.time)).any())

    def _stage(self) -> None:
        """Take one stage."""
        if self.stages_since > _MOST_STAGES:
            raise unconfirmed("the time is too late for it")
        length = (self.time - self._since) * (_RATIO - 1) or self.first_length
        if self._length:
            length = self._length = min(length, 2 * self._length)
        end = self._until if self.time + 1.3 * length > self._until else self.time + length
        while True:
            span = self._span(end)
            ends, are_levels = span.ends, span.are_levels
            widths = ends[:, 1] - ends[:, 0]
            if widths.max() <= _STRETCH * widths.min() and not self._hides_a_dip(end):
                break
            end, self._length = (self.time + end) / 2, (end - self.time) / 2
            if self._length < 1e-12 * end:
                raise unconfirmed("the levels close too quickly")
        mesh = self._planner.mesh(self.time, end, span)
        masses = mesh.project(*self.points(mesh.edges.tolist()))
        wall = self.wall if self.wall and self.wall.place in ends[0] else None
        absorbing = [are_levels[0] or bool(wall and wall.absorbs), are_levels[1]]
        stretches = widths.min() / widths[0], widths.max() / widths[0]
        generator = Generator(self.process, self.terms, mesh, absorbing, wall, stretches)
        ends_at = None
        if (ends == ends[0]).all():
            steps = by_squaring(generator, masses, self.time, end, self.resolution)
            while self.is_graded and abs(steps.values[-1, -1, 2] / steps.values[0, 0, 2]) < _DECAY:
                end, self._length = self.time + (end - self.time) / 3, (end - self.time) / 6
                steps = by_squaring(generator, masses, self.time, end, self.resolution)
        else:
            steps, ends_at = self._moving(generator, masses, end, span)
        start = self.time
        self._record(steps, absorbing, are_levels[0])
        if ends_at:
            low, high = ends_at(np.array([self.time]))[0]
            mesh = Mesh(low + (high - low) * generator.shares[:: mesh.degree], mesh.degree)
        self.mesh = mesh
        self._planner.note_stage(span, mesh, self.time - start)
        if self.time == self._until:
            self.piece += 1
            self._start_piece()

    def _moving(
        self, generator: Generator, masses: Array, end: float, span: Span
    ) -> tuple[TimePanels, Callable[[Array], Array]]:
        """Return the steps of a stage whose ends move, and the ends as a function of time."""

        def ends_at(t: Array) -> Array:
            return self._bounds_in_piece(t).clip(*span.caps)

        marks = self._pieces(end)
        step = np.diff(self.stages[-1].edges)[-1] if self.stages_since else None
        return by_radau(generator, masses, marks, ends_at, self.resolution, step), ends_at

    def _record(self, steps: TimePanels, absorbing: list[bool], is_lower_level: bool) -> None:
        """Add a stage to the solution, and see whether any more are needed."""
        values = steps.values
        if not np.isfinite(values).all():
            raise unconfirmed("the model's drift is not finite, or too strong")
        alive, hazards = values[-1, -1, 2], values[len(values) // 2 :, -1, 3:].sum(axis=1)
        hazards = hazards / values[len(values) // 2 :, -1, 2]
        values[..., 2] += self.ruined
        if not (is_lower_level or self.sees_zero):
            values[..., 2] += values[..., 0]
            values[..., [0, 3]] = 0
        values[..., :2] += self.gone
        self._overlapping.append(steps)
        if (end := steps.edges[-1]) < self._until:
            least = EXTINCT * self.resolution.least_survival if self.is_smooth else _UNDERFLOW
            self.is_extinct = abs(alive) < least
            is_last = math.isinf(self._until) and not self.is_smooth
            if is_last and np.ptp(hazards) < _SETTLED * hazards[-1]:
                self.decay, self._alive = float(hazards[-1]), alive
            elif self.is_graded and not self.is_extinct:
                handover = end - _OVERLAP * (end - self.time)
                steps = steps.first(max(int(np.abs(steps.edges - handover).argmin()), 1))
        self.stages.append(steps)
        self.gone, self.masses = steps.values[-1, -1, :2], steps.masses[-1].copy()
        self.ruined += self.masses[0] * (absorbing[0] and not (is_lower_level or self.sees_zero))
        self.masses[[end for end in (0, -1) if absorbing[end]]] = 0
        self.time, self.stages_since = float(steps.edges[-1]), self.stages_since + 1
        self.is_extinct &= not self.ruined

    def at(self, t: Array) -> Array:
        """Return, at each time, the cdf on each side, the survival, and the density on each side.

        A sixth column is the log of a factor by which the densities are to be multiplied.
        """
        last = np.nextafter(t.max(), math.inf) if t.max() in self.line.knots else t.max()
        while not self._overlapping or self._overlapping[-1].edges[-1] < last:
            if self.decay or self.is_extinct:
                break
            self.advance(np.nextafter(self.time, math.inf))
        found = np.zeros((t.size, 6))
        ends = np.maximum.accumulate([steps.edges[-1] for steps in self._overlapping])
        places = np.searchsorted(ends, t)
        for k in np.unique(places).tolist():
            chosen = places == k
            if k == len(self.stages):
                found[chosen] = self._late(t[chosen])
            else:
                found[chosen, :5] = self._overlapping[k].at(t[chosen])
        for time, after in self.after_events.items():
            found[t == time, :3] = after
        return found

    def _late(self, t: Array) -> Array:
        """Return the same after the last stage."""
        found = np.zeros((t.size, 6))
        found[:, :2], found[:, 2] = self.gone, self.ruined
        if self.decay is not None:
            fluxes, exponent = self.stages[-1].values[-1, -1, 3:], -self.decay * (t - self.time)
            left = -np.expm1(exponent)
            found[:, :2] += left[:, None] * fluxes / self.decay
            found[:, 2] += self._alive * np.exp(exponent)
            if self.ruined:
                found[:, 2] += left * (self._alive - fluxes.sum() / self.decay)
            found[:, 3:5], found[:, 5] = fluxes, exponent
        return found
