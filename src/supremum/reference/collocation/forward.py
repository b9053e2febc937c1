"""The distribution of the paths that have not left a corridor, carried forward in time.

Time is cut into stages. Each has its own mesh, which spans where the paths can be and resolves
what is sharp then. A distribution is sharpest just after an *event*: the start, a step in a level
or a coefficient, a dividend or a monitoring date. So the stages grow geometrically from each.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.levels import Level
from supremum.processes import Gaussian, JumpDiffusion, Process
from supremum.processes.timeline import Timeline
from supremum.reference.collocation import dynamics
from supremum.reference.collocation.dynamics import Coefficients, coordinate_of
from supremum.reference.collocation.elements import Mesh
from supremum.reference.collocation.generator import Generator
from supremum.reference.collocation.grading import Feature, graded_edges
from supremum.reference.collocation.resolution import Resolution, unconfirmed
from supremum.reference.collocation.stepping import EXTINCT, Steps, by_radau, by_squaring

_OVERLAP = 0.4  # of a stage: the next starts this much sooner, so the change of mesh is forgotten
_YOUTH = 8.0  # a first stage resolves the density at its length over this; a third of it if free
_RATIO = 18.0  # of the times since an event at which a stage ends and starts
_PROBES = np.linspace(0, 1, 17)  # of a stage: where a moving level is looked at
_STRETCH = 2.0  # the most by which a mesh may stretch or shrink in a stage
_MARGIN = 1.25  # a level within this multiple of the paths' reach becomes an end of the mesh
_REMOTE = 20.0  # and is held at this multiple, should it go further
_LAYER = 1.0  # the scale of the layer at an end of the mesh, in units of variance over drift
_DECAY = 1e-15  # the least share of the paths that may survive a stage of equal steps
_SETTLED = 1e-9  # a change in the hazard rate over half a stage that counts as none
_UNDERFLOW = 1e-280
_MOST_STAGES = 200  # after one event
_LEAST_STATE = 1e-7  # of the spot: a price that a dividend takes lower is taken to be zero


class Forward:
    """One process and corridor at one resolution. It is solved as far as it is asked.

    The timeline's last knot may be infinite. `power` is that as which a payoff grows with S.
    Unless it `is_graded`, only its state at the knots is accurate, which takes fewer stages.
    """

    def __init__(
        self,
        process: Process,
        levels: tuple[Level, Level],
        line: Timeline,
        resolution: Resolution,
        power: float = 0.0,
        is_graded: bool = True,
    ) -> None:
        self.process, self.levels, self.line = process, levels, line
        self.resolution, self.power = resolution, power
        self.is_graded = is_graded
        self.is_smooth = any(callable(level.given) for level in levels)
        self.time, self.piece, self.stages_since = 0.0, 0, 0
        self.mesh: Mesh | None = None
        self.masses = np.ones(1)
        self.gone = np.zeros(2)  # the probability of having left on each side
        self.ruined = 0.0  # and of resting at zero, if that is no level
        self.stages: list[Steps] = []  # one after another
        self._overlapping: list[Steps] = []
        self.after_events: dict[float, Array] = {}  # `gone`, and the probability of survival
        self.decay: float | None = None  # the hazard rate, once it is constant
        self.is_extinct = False
        self._absorbing = [False, False]
        self._cuts: list[float] = []  # the levels at the end of the last stage
        self._reach, self._anchors, self._cash = [0.0, 0.0], [0.0, 0.0], 0.0
        self._variance, self._length = 0.0, 0.0  # of Y so far; of the last stage, if any was cut
        self._scars: dict[
            float, float
        ] = {}  # where an event cut the density, and the variance then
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
            least = _LEAST_STATE * process.spot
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
        self._cash += cash
        if k == line.knots.size:
            return
        if bounds[0] >= bounds[1]:
            self._extinguish()
            return
        self._since, self._until = self.time, float(line.knots[k])
        end = self._until if math.isfinite(self._until) else 2 * self.time + 1
        self.terms = dynamics.coefficients(self.process, self.time, end)
        if k:
            places = [*bounds, *self._cuts]
            if cash:
                places += coordinate_of(
                    self.process, self.process.state(np.array(places)) - cash
                ).tolist()
            self._scars |= {y: self._variance for y in places if math.isfinite(y)}
            self._anchors = [min(self._anchors[0], bounds[1]), max(self._anchors[1], bounds[0])]
            share = self.resolution.earliest ** (1 if self.is_graded else 0.5)
            self._first = share * min(end - self.time, self.time)
        else:
            walls = [abs(self.wall.place)] if self.wall and self.wall.absorbs else []
            distance = min(-bounds[0], bounds[1], *walls)
            # The first stage cannot resolve its start, so it ends before a level is within reach.
            room, drift = 0.98 * distance / _MARGIN, abs(float(self.terms.alpha(0.0)))
            noise = self.resolution.stds * math.sqrt(self.terms.variance)
            root = 2 / (noise / room + math.sqrt((noise / room) ** 2 + 4 * drift / room) + 1e-300)
            self._first = min(root * root, end)
            if isinstance(self.process, JumpDiffusion) and math.isinf(line.knots[-1]):
                self._first *= self.resolution.earliest
        if not (self.is_monitored and (self.is_graded or self.is_smooth)):
            self._first = end - self.time

    def _extinguish(self) -> None:
        self.points()
        self.is_extinct, self.masses = True, 0 * self.masses

    def _span(self, end: float) -> tuple[list[float], Array, list[bool]]:
        """Return the diffusion's reach, the mesh's ends through a stage, and which are levels."""
        process, stds, times = (
            self.process,
            self.resolution.stds,
            self.time + (end - self.time) * _PROBES,
        )
        bounds = (
            self._bounds_in_piece(times)
            if self.is_smooth and self.is_monitored
            else self.bounds[None]
        )
        anchors = [
            min(self._anchors[0], bounds[:, 1].min()),
            max(self._anchors[1], bounds[:, 0].max()),
        ]
        core = dynamics.envelope(process, self.time, end, anchors, stds)
        core = [min(core[0], self._reach[0]), max(core[1], self._reach[1])]
        low, high = np.add(core, dynamics.jump_reach(process, end, stds, self.power))
        high += self.power * process.exponent * end
        if self._cash:
            growth = math.exp(process.exponent * stds * math.sqrt(end) / 4)
            lowest = process.state(low) - self._cash * growth
            low = process.coordinate(
                max(lowest, min(_LEAST_STATE * process.spot, process.state(low)))
            )
        caps, are_levels = np.empty(2), []
        limits = [-math.inf, math.inf]
        if not isinstance(process.diffusion, Gaussian):
            limits = process.limits(_MARGIN * max(-low, high))  # type: ignore[attr-defined]
        for k, (side, far) in enumerate([(-1, -low), (1, high)]):
            level, limit = side * bounds[:, k], side * limits[k]
            are_levels.append(bool(level.min() < min(_MARGIN * far, limit)))
            if are_levels[k]:
                caps[k] = side * min(_REMOTE * far, limit)
            elif self.wall and self.wall.side == side and limit < _MARGIN * far:
                caps[k] = self.wall.place
            else:  # any other end of the range is kept at a distance, which the resolutions vary
                caps[k] = side * min(far, limit * (1 - self.resolution.earliest / 10))
        self._caps = [caps[0], -math.inf], [math.inf, caps[1]]
        return core, bounds.clip(*self._caps), are_levels

    def _mesh_for(self, end: float, core: list[float], ends: Array, are_levels: list[bool]) -> Mesh:
        """Return the mesh at the start of a stage."""
        terms, (low, high), span = self.terms, ends[0], end - self.time
        youth = _YOUTH if any(are_levels) or self.time or not self.is_graded else _YOUTH / 3
        variance = self._variance + (0 if self.stages_since else terms.variance * span / youth)
        features = [Feature(core[0], core[1], math.sqrt(variance))]
        for place, then in self._scars.items():
            age = variance - then
            spread = 0.0 if age > variance / 2 else abs(terms.alpha(place)) * (end - self._since)
            features.append(Feature(place - spread, place + spread, math.sqrt(age)))
        speeds = np.abs(ends[1:] - ends[:-1]).max(axis=0, initial=0) / (span * _PROBES[1])
        for place, speed, is_level in zip((low, high), speeds, are_levels, strict=True):
            if self.wall and place == self.wall.place:
                continue
            drift = abs(float(terms.alpha(place))) + speed * is_level + 1e-300
            scale = min(_LAYER * terms.variance / drift, math.sqrt(variance))
            if self.wall:
                scale = min(scale, abs(place - self.wall.place) / 2)
            if isinstance(self.process, JumpDiffusion):
                scale = min(scale, math.sqrt(0.5 / max(self.process.jumps.jump_rate, 1e-300)))
            if is_level or not isinstance(self.process.diffusion, Gaussian):
                features.append(Feature(place, place, scale))
        wells: Coefficients | None = terms
        if self.wall:  # its own drift is smooth enough, but the reversion makes a well
            pull = self.process.radial.pull  # type: ignore[attr-defined]
            wells = Coefficients(lambda y: 2 * pull * y)
        edges = graded_edges(low, high, features, wells, self.resolution)
        if self.wall and self.wall.place in ends[0]:  # its element needs a smooth density
            side, place = self.wall[:2]
            room = min(abs(y - place) for y in [0.0, *self._scars] if y != place)
            if abs(edges[-2 if side > 0 else 1] - place) > 0.75 * room:
                edges = np.union1d(edges, place - side * room / 2)
        return Mesh(edges, self.resolution.degree)

    def _stage(self) -> None:
        """Take one stage."""
        if self.stages_since > _MOST_STAGES:
            raise unconfirmed("the time is too late for it")
        length = (self.time - self._since) * (_RATIO - 1) or self._first
        if self._length:
            length = self._length = min(length, 2 * self._length)
        end = self._until if self.time + 1.3 * length > self._until else self.time + length
        while True:
            core, ends, are_levels = self._span(end)
            widths = ends[:, 1] - ends[:, 0]
            if widths.max() <= _STRETCH * widths.min():
                break
            end, self._length = (self.time + end) / 2, (end - self.time) / 2
            if self._length < 1e-12 * end:
                raise unconfirmed("the levels close too quickly")
        mesh = self._mesh_for(end, core, ends, are_levels)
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
            steps, ends_at = self._moving(generator, masses, end)
        self._reach, self._absorbing = core, absorbing
        self._anchors = [
            min(self._anchors[0], ends[:, 1].min()),
            max(self._anchors[1], ends[:, 0].max()),
        ]
        self._record(steps, are_levels[0])
        if ends_at:
            low, high = ends_at(np.array([self.time]))[0]
            mesh = Mesh(low + (high - low) * generator.shares[:: mesh.degree], mesh.degree)
        self.mesh, self._cuts = mesh, mesh.edges[[0, -1]][are_levels].tolist()
        if self.time == self._until:
            self.piece += 1
            self._start_piece()

    def _moving(
        self, generator: Generator, masses: Array, end: float
    ) -> tuple[Steps, Callable[[Array], Array]]:
        """Return the steps of a stage whose ends move, and the ends as a function of time."""

        def ends_at(t: Array) -> Array:
            return self._bounds_in_piece(t).clip(*self._caps)

        marks = np.unique(
            np.concatenate(
                [level.pieces(self.time, end) for level in self.levels if callable(level.given)]
            )
        )
        step = np.diff(self.stages[-1].edges)[-1] if self.stages_since else None
        return by_radau(generator, masses, marks, ends_at, self.resolution, step), ends_at

    def _record(self, steps: Steps, is_lower_level: bool) -> None:
        """Add a stage to the solution, and see whether any more are needed."""
        values, absorbing = steps.values, self._absorbing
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
        self._variance += self.terms.variance * (steps.edges[-1] - self.time)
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
                continue
            edges, nodes, values, _ = self._overlapping[k]
            panel = np.searchsorted(edges[1:-1], t[chosen])
            basis = nodes.basis((t[chosen] - edges[panel]) / (edges[panel + 1] - edges[panel]))
            found[chosen, :5] = (basis[:, None] @ values[panel])[:, 0]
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
