"""The mesh for each stage: how far it must reach, and what it must resolve."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.processes import Gaussian, JumpDiffusion, Process
from supremum.reference.collocation import dynamics
from supremum.reference.collocation.dynamics import Coefficients, Wall, coordinate_of
from supremum.reference.collocation.elements import Mesh
from supremum.reference.collocation.grading import Feature, graded_edges
from supremum.reference.collocation.resolution import Resolution

_EARLY = 8.0  # a first stage resolves the density from 1/8 of its length; 3/8 with no level near
PROBES = np.linspace(0, 1, 17)  # of a stage: where a moving level is looked at
_MARGIN = 1.25  # a level within this multiple of the paths' reach becomes an end of the mesh
_REMOTE = 20.0  # and is held at this multiple, should it go further
_LAYER = 1.0  # the scale of the layer at an end of the mesh, in units of variance over drift
_WIDENING = 3.0  # of successive elements beside a wall
LEAST_STATE = 1e-7  # of the spot: a price that a dividend takes lower is taken to be zero


class Span(NamedTuple):
    """Where a stage's mesh lies."""

    core: list[float]  # the least and the greatest Y that the diffusion reaches
    ends: Array  # of the mesh, at each of the `PROBES`, or in one row if the levels are constant
    are_levels: list[bool]
    caps: tuple[list[float], list[float]]  # the least and the greatest that each end may be


class Planner:
    """Plans each stage's mesh from where the paths can be, and where events cut their density."""

    def __init__(
        self,
        process: Process,
        resolution: Resolution,
        power: float,
        is_graded: bool,
        kinks: Sequence[float] = (),
    ) -> None:
        self.process, self.resolution = process, resolution
        self.power, self.is_graded, self.kinks = power, is_graded, kinks
        self._cuts: list[float] = []  # the levels at the end of the last stage
        self._reach, self._anchors = [0.0, 0.0], [0.0, 0.0]  # see `dynamics.envelope`
        self._cash, self._variance = 0.0, 0.0  # the dividends and the variance of Y, so far
        self._discontinuities: dict[float, float] = {}  # the variance of Y when each was made

    def start_piece(self, time: float, terms: Coefficients, wall: Wall | None) -> None:
        """Take the terms that hold from this time until the next event."""
        self._since, self.terms, self.wall = time, terms, wall

    def note_event(self, bounds: list[float], cash: float) -> None:
        """Remember where the levels and a dividend cut the density."""
        self._cash += cash
        places = [*bounds, *self._cuts]
        if cash:
            places += coordinate_of(
                self.process, self.process.state(np.array(places)) - cash
            ).tolist()
        self._discontinuities |= {y: self._variance for y in places if math.isfinite(y)}
        self._anchors = [min(self._anchors[0], bounds[1]), max(self._anchors[1], bounds[0])]

    def note_stage(self, span: Span, mesh: Mesh, duration: float) -> None:
        """Remember a stage that ended on this mesh."""
        self._reach, self._anchors = span.core, self._pushed_by(span.ends)
        self._variance += self.terms.variance * duration
        self._cuts = mesh.edges[[0, -1]][span.are_levels].tolist()

    def _pushed_by(self, bounds: Array) -> list[float]:
        return [
            min(self._anchors[0], bounds[:, 1].min()),
            max(self._anchors[1], bounds[:, 0].max()),
        ]

    def time_clear_of(self, bounds: list[float]) -> float:
        """Return the time from the start until a level is within reach.

        The first stage cannot resolve its start, so it must end by then.
        """
        walls = [abs(self.wall.place)] if self.wall and self.wall.absorbs else []
        distance = min(-bounds[0], bounds[1], *walls)
        # From a wall the drift is infinite, so take its value halfway to the level.
        y = min(distance / 2, 1.0) if self.wall and not self.wall.place else 0.0
        room, drift = 0.98 * distance / _MARGIN, abs(float(self.terms.alpha(y)))
        noise = self.resolution.stds * math.sqrt(self.terms.variance)
        root = 2 / (noise / room + math.sqrt((noise / room) ** 2 + 4 * drift / room) + 1e-300)
        return root * root

    def span(self, start: float, end: float, bounds: Array) -> Span:
        """Return the span of a stage, given the levels through it."""
        process, stds = self.process, self.resolution.stds
        core = dynamics.envelope(process, start, end, self._pushed_by(bounds), stds)
        core = [min(core[0], self._reach[0]), max(core[1], self._reach[1])]
        low, high = np.add(core, dynamics.jump_reach(process, end, stds, self.power))
        high += self.power * process.exponent * end
        if self._cash:
            growth = math.exp(process.exponent * stds * math.sqrt(end) / 4)
            lowest = process.state(low) - self._cash * growth
            low = process.coordinate(
                max(lowest, min(LEAST_STATE * process.spot, process.state(low)))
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
        limited = [caps[0], -math.inf], [math.inf, caps[1]]
        return Span(core, bounds.clip(*limited), are_levels, limited)

    def mesh(self, start: float, end: float, span: Span) -> Mesh:
        """Return the mesh at the start of a stage."""
        core, ends, are_levels, _ = span
        terms, (low, high), length = self.terms, ends[0], end - start
        early = _EARLY if any(are_levels) or start or not self.is_graded else _EARLY / 3
        variance = self._variance + (0 if start > self._since else terms.variance * length / early)
        features = [Feature(core[0], core[1], math.sqrt(variance))]
        for place, earlier in self._discontinuities.items():
            age = variance - earlier
            carried = 0.0 if age > variance / 2 else abs(terms.alpha(place)) * (end - self._since)
            features.append(Feature(place - carried, place + carried, math.sqrt(age)))
        speeds = np.abs(ends[1:] - ends[:-1]).max(axis=0, initial=0) / (length * PROBES[1])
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
        if self.wall and self.wall.place in ends[0]:
            edges = self._beside_wall(edges, self.wall)
        return Mesh(edges, self.resolution.degree)

    def _beside_wall(self, edges: Array, wall: Wall) -> Array:
        """Return edges whose element at the wall holds no start, cut or kink.

        The density is singular at a wall that reflects, so the next elements widen gradually.
        """
        marks = [0.0, *self._discontinuities, *(() if wall.absorbs else self.kinks)]
        room = min((abs(y - wall.place) for y in marks if y != wall.place), default=math.inf)
        first = abs(edges[-2 if wall.side > 0 else 1] - wall.place)
        if first <= 0.75 * room:
            return edges
        count = 1 if wall.absorbs else max(math.ceil(math.log(first / room, _WIDENING)), 1)
        return np.union1d(edges, wall.place - wall.side * room / 2 * _WIDENING ** np.arange(count))
