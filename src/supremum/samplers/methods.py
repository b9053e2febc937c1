"""The samplers of extremes by name: where each applies, and which is the default."""

from functools import partial

import numpy as np

from supremum._checks import NoMethodError, choice
from supremum.models import Model
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.stream import Stream, normals
from supremum.samplers.bridge import maximum_and_terminal
from supremum.samplers.calvin import calvin
from supremum.samplers.chen_huang import chen_huang
from supremum.samplers.draws import Block, Sampler
from supremum.samplers.euler import euler
from supremum.samplers.skeleton import Skeleton
from supremum.samplers.skip_rule import gaps
from supremum.samplers.stick_breaking import stick_breaking
from supremum.samplers.walk import walk
from supremum.schedule import Schedule

# The monitoring that each method can follow.
METHODS = {
    "conditional": ("continuous",),
    "stick_breaking": ("even",),
    "skip_rule": ("even", "uneven"),
    "calvin": ("even",),
    "calvin_arcsine": ("even",),
    "walk": ("even", "uneven"),
    "chen_huang": ("continuous",),
    "skeleton": ("continuous", "even", "uneven"),
    "euler": ("even", "uneven"),
}
# Up to these numbers of dates the plain walk is faster.
_SHORT = {"even": 12, "uneven": 400}


def default_method(model: Model, schedule: Schedule) -> str:
    """Return the name of the most efficient unbiased sampler."""
    kind = _kind(schedule)
    if kind == "continuous":
        return "skeleton" if model.constant_drift is None else "conditional"
    if model.constant_drift is None or schedule.size <= _SHORT[kind]:
        return "walk" if model.is_gaussian else "skeleton"
    return "stick_breaking" if kind == "even" else "skip_rule"


def sampler(
    method: str,
    model: Model,
    schedule: Schedule,
    side: int,
    truncation: float | None = None,
) -> Sampler:
    """Set up the named sampler of the maximum (side 1) or the minimum (side -1)."""
    if _kind(schedule) not in METHODS[choice("method", method, METHODS)]:
        raise NoMethodError(
            f"method {method!r} needs {' or '.join(METHODS[method])} monitoring, "
            f"not {_kind(schedule)}; {default_method(model, schedule)!r} would work"
        )
    if method == "chen_huang":
        return chen_huang(model, schedule.horizon, side, truncation)
    if truncation is not None:
        raise ValueError(f"truncation applies to method 'chen_huang' only, not {method!r}")
    if method in ("walk", "euler", "skeleton"):
        return {"walk": walk, "euler": euler, "skeleton": _skeleton}[method](model, schedule, side)
    if (drift := model.constant_drift) is None:
        raise NoMethodError(
            f"method {method!r} needs BrownianMotion, or GBM with constant terms, not "
            f"{type(model).__name__}; {default_method(model, schedule)!r} would work"
        )
    draw_maximum = partial(_brownian, method, side * drift, schedule)

    def draw(stream: Stream, n: int) -> Block:
        top, end, weight, variates = draw_maximum(stream, n)
        if side < 0:
            top, end = -top, -end
        return Block(model.state(top), model.state(end), weight, variates)

    return Sampler(draw, block_size())


def _kind(schedule: Schedule) -> str:
    if schedule.is_continuous:
        return "continuous"
    return "even" if schedule.uneven is None else "uneven"


def _brownian(method: str, drift: float, schedule: Schedule, stream: Stream, n: int) -> Block:
    """Draw the maximum of unit-volatility Brownian motion."""
    horizon, steps = schedule.horizon, schedule.size
    if method == "stick_breaking":
        top, end, sticks = stick_breaking(stream, n, drift, horizon, steps)
        return Block(top, end, 1.0, sticks)
    if method.startswith("calvin"):
        return Block(*calvin(stream, n, drift, horizon, steps, method == "calvin_arcsine"))
    top, end = maximum_and_terminal(stream, n, drift, schedule.last)
    if method == "conditional":
        return Block(top, end, 1.0, 3.0)
    gap, variates = gaps(stream, top, end, schedule)
    top = np.maximum(top - gap, end)  # the subtraction may round below the last date's value
    if rest := horizon - schedule.last:
        end = end + drift * rest + np.sqrt(rest) * normals(stream, n)
    return Block(top, end, 1.0, variates + 3 + (rest > 0))


def _skeleton(model: Model, schedule: Schedule, side: int) -> Sampler:
    skeleton = Skeleton.of(model, schedule)

    def draw(stream: Stream, n: int) -> Block:
        paths = skeleton.paths(stream, normals(stream, skeleton.knots.size, n))
        extreme = model.state(paths.extreme(stream, side))
        weight = 1.0 if paths.weight is None else paths.weight
        return Block(extreme, model.state(paths.terminal), weight, paths.variates)

    return Sampler(draw, skeleton.block)
