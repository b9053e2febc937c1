r"""First passages with no horizon, drawn over growing stretches of time.

A random walk's surviving paths go on from where they are. Brownian motion is finished directly once
nothing moves any more. Under jumps, let X be the log price's move toward a lone level, and let
:math:`E e^{\theta X_1} \le 1`. By Lundberg's inequality a path at the distance d ever reaches the
level with a probability of at most :math:`e^{-\theta d}`. It is given up once that is negligible.

The paths of another diffusion all start at the spot. So a survivor is replaced by a new path, with
a longer horizon, that has survived as long. A Bessel process may instead be absorbed at zero, or
escape to infinity. Let s be the integral from there of its scale density,
:math:`R^{-2 \nu - 1} e^{\kappa R^2}`. A path at R ever reaches the level l with the probability
s(R) / s(l). A uniform variate decides which survivors do, and only such paths replace them.

Limits: if paths survive every stretch, as they may beside a function whose future is unknown, or
when the time has a heavy tail, the draws are refused.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.special import gammaincc, hyp1f1, hyperu

from supremum._checks import Array, NoMethodError
from supremum.claims.boundaries import Pair, coordinates_at
from supremum.levels import moves
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.stream import uniforms
from supremum.processes import Bessel, Brownian, JumpDiffusion, Process
from supremum.processes.bessel import Radial
from supremum.samplers.exits.finite_horizon import (
    Exits,
    direct_exits,
    generator_for,
    is_direct,
    path_exits,
)
from supremum.samplers.generators.base import PathGenerator
from supremum.schedule import Schedule

_NEGLIGIBLE = 1e-12  # the probability that a path which is given up would have come back
_GROWTH = 3.0  # of the horizon, from one stretch to the next; set by trial
_MOST_STRETCHES = 40
_SMALLEST_BLOCK = 2**5  # of paths; a generator with smaller blocks has over 10,000 steps a path
_FIRST_JUMPS = 4.0  # expected in the first stretch, at most
_PILOT_PATHS = 128  # paths that are drawn first, so that a refusal comes quickly


def exits_ever(
    driver: Driver, n: int, process: Process, levels: Pair, after: Callable[[float], Process]
) -> Exits:
    """Draw passages from a spot between the levels. Where there is none, the value is the limit.

    `after` gives the process once some time has passed.
    """
    if n > _PILOT_PATHS:
        exits_ever(driver, _PILOT_PATHS, process, levels, after)
    settled = max((0.0, *process.breaks, *levels[0].breaks, *levels[1].breaks))
    tail = after(settled) if process.breaks else process
    if not isinstance(tail, Brownian | JumpDiffusion):
        return _by_replacement(driver, n, process, levels, settled)
    if not settled:
        return _by_continuation(driver, Exits.of(n, math.inf, 0, process.spot), tail, levels, 0.0)
    found = path_exits(driver, n, generator_for(process, Schedule(settled), levels), levels)
    return _by_continuation(driver, found, tail, levels, settled)


def _by_continuation(driver: Driver, found: Exits, process: Any, levels: Pair, now: float) -> Exits:
    """Finish the paths of a random walk that have not left by now."""
    lower, upper = (level(now, after=True) for level in levels)  # either may have just stepped
    side = (found.value >= upper) * 1 - (found.value <= lower)
    stepped = (found.side == 0) & (side != 0)
    found.time[stepped], found.side[stepped] = now, side[stepped]
    is_ruined = process.is_positive & (found.value == 0)
    live = np.flatnonzero((found.side == 0) & ~is_ruined)
    later = _later(levels, now)
    if live.size and is_direct(process, later):
        y, states = process.coordinate(found.value[live]), [level.given for level in later]
        terms = process.drift, *(x - y for x in process.coordinates(states)), math.inf
        time, *rest = direct_exits(driver, y.size, terms, states, lambda y, _: process.state(y))
        found.put(live, (now + time, *rest))
        return found
    stretches = _stretches(process, levels, now, continues=True)
    while live.size:
        generator, later = next(stretches), _later(levels, now)
        y = process.coordinate(found.value[live])
        time, side, value = path_exits(driver, live.size, generator, later, y)
        is_lost, limit = _has_drifted_away(process, later, value)
        found.put(live, (now + time, side, np.where(is_lost, limit, value)))
        live, now = live[(side == 0) & ~is_lost], now + generator.schedule.horizon
    return found


def _by_replacement(
    driver: Driver, n: int, process: Process, levels: Pair, settled: float
) -> Exits:
    """Draw the passages of a diffusion, each from a path whose horizon was long enough."""
    found, live, survived = Exits.of(n), np.arange(n), -math.inf
    stretches = _stretches(process, levels, settled, continues=False)
    later = _later(levels, settled)
    while live.size:
        generator, waiting = next(stretches), live
        is_open = np.zeros(n, bool)
        while waiting.size:
            size = waiting.size if survived < 0 else max(n // 4, _PILOT_PATHS)
            time, side, value = path_exits(driver, size, generator, levels)
            probability, limit = _probability_of_return(process, later, value)
            is_lost = (side == 0) & (uniforms(driver.stream(), size) > probability)
            kept = np.flatnonzero((time > survived) & ~(is_lost & (survived > 0)))[: waiting.size]
            rows, waiting = waiting[: kept.size], waiting[kept.size :]
            found.put(rows, (time[kept], side[kept], np.where(is_lost, limit, value)[kept]))
            is_open[rows] = ((side == 0) & ~is_lost)[kept]
        live, survived = np.flatnonzero(is_open), generator.schedule.horizon
    return found


def _later(levels: Pair, elapsed: float) -> Pair:
    lower, upper = (level.later(elapsed).until(math.inf) for level in levels)
    return lower, upper


def _stretches(
    process: Process, levels: Pair, now: float, continues: bool
) -> Iterator[PathGenerator]:
    """Yield paths with growing horizons, which follow one another or all start at time zero."""
    distances = np.abs(coordinates_at(_later(levels, now), process, np.zeros(1))).ravel()
    distances = distances[np.isfinite(distances) & (distances > 0)]
    horizon = float(distances[0] * distances[-1]) if distances.size else 1.0  # a typical passage
    if isinstance(process, JumpDiffusion):
        horizon = min(horizon, _FIRST_JUMPS / process.jumps.jump_rate)
    horizon, reason = horizon if continues else now + horizon, None
    for _ in range(_MOST_STRETCHES):
        try:
            generator = generator_for(process, Schedule(horizon), _later(levels, now * continues))
        except ValueError as error:
            if not now:
                raise
            reason = error
            break
        if generator.block < _SMALLEST_BLOCK:
            break
        yield generator
        now, horizon = now * continues + horizon, _GROWTH * horizon
    raise NoMethodError(
        f"horizon must be finite here: some paths of {process.name} have reached no level by time "
        f"{now:.3g}, and it is not known whether they ever will"
    ) from reason


def _lone_level(levels: Pair) -> tuple[int, float]:
    """Return the side and the value of the level, if there is one alone and it is constant."""
    for side, level, other in ((-1, *levels), (1, *levels[::-1])):
        if other.is_missing and not moves(level.given):
            return side, level.given
    return 0, math.nan


def _has_drifted_away(process: Process, levels: Pair, states: Array) -> tuple[Any, float]:
    """Return which paths of a jump diffusion are given up, and the limit of their state."""
    side, level = _lone_level(levels)
    if not (side and isinstance(process, JumpDiffusion)):
        return np.False_, math.nan
    most = min(abs(process.jumps.strip[side > 0]), 1e4)
    tilts = most * np.geomspace(1e-8, 1 - 1e-6, 1000)  # any that is below Lundberg's root will do
    with np.errstate(all="ignore"):
        tilt = tilts[process.cumulant(side * tilts) <= 0].max(initial=0.0)
        bound = (states / level) ** (side * tilt)
    return bound < _NEGLIGIBLE, 0.0 if side > 0 else math.inf


def _probability_of_return(process: Process, levels: Pair, states: Array) -> tuple[Any, float]:
    """Return the probability that a path in each state ever leaves, and its limit otherwise."""
    side, level = _lone_level(levels)
    if not (side and isinstance(process, Bessel)):
        return 1.0, math.nan
    radial = process.radial
    is_outward = side == radial.side  # the level is further from R = 0 than the path is
    if not (radial.absorbs if is_outward else radial.pull < 0):
        return 1.0, math.nan
    scale = partial(_scale_from_zero if is_outward else _scale_to_infinity, radial)
    with np.errstate(all="ignore"):
        r, at_level = np.abs(radial.coordinate(states)), abs(radial.coordinate(level))
        r = np.minimum(r, at_level) if is_outward else np.maximum(r, at_level)
        probability = np.exp(scale(r) - scale(at_level))
    if np.isnan(probability).any():
        raise NoMethodError(
            f"horizon must be finite here: {process.name}'s scale function overflows"
        )
    return probability, math.inf if side < 0 else 0.0


def _scale_from_zero(radial: Radial, r: Any) -> Any:
    """Return the log of the scale density's integral from zero to r, less a constant."""
    a, x = -radial.order, radial.pull * r * r
    return 2 * a * np.log(r) + x + np.log(hyp1f1(1, 1 + a, -x))


def _scale_to_infinity(radial: Radial, r: Any) -> Any:
    """Return the same from r to infinity: the log of an incomplete gamma function."""
    a, x = -radial.order, -radial.pull * r * r
    return np.log(gammaincc(a, x)) if a > 0 else np.log(hyperu(1 - a, 1 - a, x)) - x
