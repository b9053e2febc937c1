"""Draws of a first passage up to a finite horizon: directly, or from a generator's paths."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array, allocate, require_finite
from supremum.claims.boundaries import Boundaries, Pair, monitored
from supremum.levels import moves
from supremum.montecarlo.driver import Driver, block_size
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian, Process
from supremum.samplers.exits.brownian import surviving_closes, write_passages
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Schedule


class Exits(NamedTuple):
    """The fields of `Passages`, as flat arrays."""

    time: Array
    side: np.ndarray
    value: Array

    @classmethod
    def of(cls, n: int, *values: Any) -> "Exits":
        """Return room for n draws, and fill it if a time, a side and a value are given."""
        time, side, value = allocate("n", 3, n)
        found = cls(time, side.view(np.int64), value)
        if values:
            found.put(slice(None), values)
        return found

    def put(self, rows: Any, values: Any) -> None:
        """Write a time, a side and a value to some rows."""
        for field, value in zip(self, values, strict=True):
            field[rows] = value


def is_direct(process: Process, levels: Pair) -> bool:
    """Return whether a passage under continuous monitoring needs no path."""
    return isinstance(process, Brownian) and not any(moves(level.given) for level in levels)


def direct_exits(
    driver: Driver,
    n: int,
    terms: tuple[Any, ...],
    levels: Any,
    state: Callable[[Array, Any], Array],
) -> Exits:
    """Draw the passages of Brownian motion to constant levels.

    The terms are those of `write_passages`. They and the levels, as states, are numbers or have an
    entry for each draw. `state` takes Y and the places of its draws.
    """
    require_finite(terms[0])
    found = Exits.of(n)

    def fill(stream: Stream, rows: slice) -> None:
        time, side, value = (field[rows] for field in found)
        write_passages(stream, time, side, *_at(rows, terms))
        lower, upper = _at(rows, levels)
        value[:] = np.where(side > 0, upper, lower)
        if not side.all():
            stayed = rows.start + np.flatnonzero(side == 0)
            closes = surviving_closes(stream, stayed.size, *_at(stayed, terms))
            found.value[stayed] = state(closes, stayed)

    driver.fill(fill, n, block_size())
    return found


def _at(rows: Any, terms: Any) -> list[Any]:
    return [term[rows] if np.ndim(term) else term for term in terms]


def generator_for(process: Process, schedule: Schedule, levels: Pair) -> PathGenerator:
    """Return paths that are exact until they reach a level."""
    return unweighted(process, schedule, monitored(levels, schedule, stops=True))


def path_exits(
    driver: Driver, n: int, generator: PathGenerator, levels: Pair, starts: Array | None = None
) -> Exits:
    """Draw the passages of whole paths. Those of a random walk may have other `starts` of Y."""
    boundaries, found = Boundaries.of(levels, generator), Exits.of(n)

    def fill(stream: Stream, rows: slice) -> None:
        paths = generator.draw(stream, rows.stop - rows.start)
        paths = paths if starts is None else paths.shifted(starts[rows])
        time, side, y = paths.first_exit(stream, boundaries)
        found.put(rows, (time, side, math.nan))
        value, is_on_level = found.value[rows], np.isnan(y)
        for level, way in zip(levels, (-1, 1), strict=True):
            touched = np.flatnonzero(is_on_level & (side == way))
            value[touched] = level(time[touched]) if touched.size else 0.0
        with np.errstate(over="ignore"):
            value[~is_on_level] = generator.transform.state(y[~is_on_level])
        require_finite(value)

    driver.fill(fill, n, generator.block)
    return found
