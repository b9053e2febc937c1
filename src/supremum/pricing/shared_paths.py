"""Reads the payments of many claims off one set of paths."""

from collections.abc import Sequence
from copy import copy
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from supremum._checks import Array
from supremum.claims import Average, Claim
from supremum.claims.engines import Pathwise
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream
from supremum.pricing.on_paths import on_paths
from supremum.processes import Brownian, JumpDiffusion, Process
from supremum.processes.timeline import MonitoredLevels, is_exact_on
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.paths import Paths
from supremum.samplers.generators.selection import for_expectations


class Reader(NamedTuple):
    """A claim, and its payment on the paths of its own process."""

    claim: Claim
    generator: PathGenerator
    payment: Pathwise


def distribution_key(claim: Claim, process: Process) -> tuple[Any, ...]:
    """Return a key that is equal for claims whose paths of Y are drawn alike.

    Under Brownian motion and GBM those depend on the drift alone, so spots can share them.
    """
    terms = (getattr(claim.schedule, field.name) for field in fields(claim.schedule))
    schedule = (x.tobytes() if isinstance(x, np.ndarray) else x for x in terms)
    dynamics = process.drift if isinstance(process, Brownian) else process
    discount = process.discount(claim.schedule.horizon)
    return type(claim), dynamics, discount, _monitored(claim, process), *schedule


def _monitored(claim: Claim, process: Process) -> MonitoredLevels:
    """Return the claim's levels, unless the paths are exact everywhere without them."""
    is_exact = isinstance(process, JumpDiffusion) or is_exact_on(claim.schedule, process)
    return MonitoredLevels() if is_exact or not claim.schedule.is_continuous else claim._monitored


def readers(pairs: Sequence[tuple[Claim, Process]]) -> list[Reader]:
    """Set up claims that have the same `distribution_key`."""
    generators: dict[Process, PathGenerator] = {}
    for claim, process in pairs:
        if process not in generators:
            monitored = _monitored(claim, process)
            generators[process] = for_expectations(process, claim.schedule, monitored)
    return [Reader(c, generators[p], c._pathwise(generators[p], True)) for c, p in pairs]


def on_shared_paths(group: Sequence[Reader], scales: Array) -> Integrand:
    """Return an integrand with a row of values for each claim, less its `Pathwise.offset`.

    Before them comes a row for importance sampling to follow: the largest of the values, each
    divided by its scale. So it is large wherever any claim is.
    """

    def read(stream: Stream, paths: Paths, own: Array | None) -> Array:
        rows = np.zeros((1 + len(group), paths.terminal.size))
        known: dict[Any, Any] = {}
        for row, scale, reader in zip(rows[1:], scales, group, strict=True):
            row[:] = _payment(reader, stream, paths, own, known)
            np.maximum(rows[0], np.abs(row) / scale, out=rows[0])
        return rows

    payments = [reader.payment for reader in group]
    widest = max(payments, key=lambda x: (x.normals, x.tilted, x.searched))
    found = on_paths(group[0].generator, widest._replace(read=read, offset=0.0))
    return found._replace(block=min(found.block, block_size(held=len(group))))


def _payment(
    reader: Reader, stream: Stream, paths: Paths, own: Array | None, known: dict[Any, Any]
) -> Array:
    claim, generator, payment = reader
    if not (isinstance(claim, Average) and claim.has_usual_mean):
        has_own = payment.normals or payment.takes_exponential
        return payment.read(stream, _Remembered(paths, known), own if has_own else None)
    if (key := (generator, claim.geometric)) not in known:
        state = generator.transform.state
        known[key] = claim.mean(state(paths.on_dates)), state(paths.terminal)
    return generator.discount * claim.pays(*known[key])


class _Remembered:
    """One claim's view of the paths. What another claim has asked of them is not found again."""

    def __init__(self, paths: Paths, known: dict[Any, Any]) -> None:
        self._paths, self._known = paths, known
        self._asked: tuple[Any, ...] = ()  # a second extreme is drawn given the first

    def __getattr__(self, name: str) -> Any:
        return getattr(self._paths, name)

    def extreme(self, stream: Stream, side: int, leading: Any, with_start: bool) -> Array:
        self._asked += (side, with_start)
        if self._asked not in self._known:
            own = copy(self._paths)
            self._known[self._asked] = own.extreme(stream, side, leading, with_start), own
        found, self._paths = self._known[self._asked]
        return found

    def passage(self, lower: float, upper: float, discounts: Array | None, *rest: Any) -> Any:
        paths, known = self._paths, self._known
        if (key := ("passage", lower, upper, discounts is None)) not in known:
            if discounts is None and len(dated := paths.on_dates) > 2:  # only their range counts
                if "range" not in known:
                    ends = np.array([dated.min(axis=0), dated.max(axis=0)])
                    known["range"] = replace(paths, on_dates=ends)
                paths = known["range"]
            known[key] = paths.passage(lower, upper, discounts, *rest)
        return known[key]
