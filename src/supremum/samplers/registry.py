"""The samplers of extremes by name: when each is valid, when it is preferred, and how it is built.

To add one, write a function ``(process, schedule, side) -> Sampler`` in a file of its own, and give
it a row in `_TABLE`. Any valid method can be asked for by name. The default is the first row that
is both valid and preferred.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from supremum._checks import NoMethodError, choice
from supremum.processes import Brownian, Gaussian, JumpDiffusion, Lamperti, Process
from supremum.processes.timeline import is_exact_on
from supremum.samplers.conditional import conditional
from supremum.samplers.discrete.skip_rule import skip_rule
from supremum.samplers.discrete.stick_breaking import stick_breaking
from supremum.samplers.discrete.walk import walk
from supremum.samplers.draws import Sampler
from supremum.samplers.from_paths import by_exact_paths, by_skeleton
from supremum.samplers.published.calvin import calvin
from supremum.samplers.published.chen_huang import chen_huang
from supremum.samplers.published.euler import euler
from supremum.schedule import Schedule


class Request(NamedTuple):
    """What is to be sampled, as far as the choice of a method depends on it."""

    process: Process
    schedule: Schedule
    with_time: bool

    @property
    def monitoring(self) -> str:
        """Continuous, or on dates whose spacing is even or uneven."""
        if self.schedule.is_continuous:
            return "continuous"
        return "even" if self.schedule.uneven is None else "uneven"


class Method(NamedTuple):
    """A row of the table. `build` may still refuse a model that is beyond its numerical limits."""

    name: str
    monitoring: tuple[str, ...]  # the kinds that it can follow
    needs: Callable[[Request], str | None]  # what the model lacks, or None if the method is valid
    build: Callable[..., Sampler]
    preferred: Callable[[Request], bool] = lambda _: False
    timed: Callable[..., Sampler] | None = None  # builds it instead, given ``with_time=True``
    truncates: bool = False  # whether `build` takes a `truncation`

    def refusal(self, request: Request) -> str | None:
        """Return what the method needs and the request lacks, or None if it is valid."""
        if request.monitoring not in self.monitoring:
            return f"{' or '.join(self.monitoring)} monitoring, not {request.monitoring}"
        lacking = self.needs(request)
        return lacking and f"{lacking}, not {request.process.name}"


# When a method is valid: what its mathematics needs of the model.


def _diffusion(request: Request) -> str | None:
    return "continuous paths" if isinstance(request.process, JumpDiffusion) else None


def _homogeneous(request: Request) -> str | None:
    holds = isinstance(request.process, Lamperti)
    return _diffusion(request) or (None if holds else "constant coefficients")


def _jumps(request: Request) -> str | None:
    return None if isinstance(request.process, JumpDiffusion) else "a model with jumps"


def _brownian(request: Request) -> str | None:
    holds = isinstance(request.process, Brownian) or _is_timed_on_bridges(request)
    return _diffusion(request) or (None if holds else "BrownianMotion, or GBM with constant terms")


def _levy(request: Request) -> str | None:
    return None if isinstance(request.process, JumpDiffusion) else _brownian(request)


def _gaussian(request: Request) -> str | None:
    holds = isinstance(request.process, Gaussian) or _is_timed_on_bridges(request)
    models = "Brownian motion, OU or GBM, with constant coefficients or curves, no cash dividends"
    return _diffusion(request) or (None if holds else f"Gaussian transitions ({models})")


def _is_timed_on_bridges(request: Request) -> bool:
    """Return whether the skeleton stands in. It also follows curves and cash dividends exactly."""
    return request.with_time and _has_gaussian_steps(request)


# When a valid method is preferred. No default has weights or a bias.

_WALK_IS_FASTER = {"even": 12, "uneven": 400}  # up to these numbers of dates, as measured


def _always(_: Request) -> bool:
    return True


def _has_many_dates(request: Request) -> bool:
    return request.schedule.size > _WALK_IS_FASTER[request.monitoring]


def _has_constant_drift(request: Request) -> bool:
    return isinstance(request.process, Brownian)


def _is_gaussian(request: Request) -> bool:
    return isinstance(request.process, Gaussian)


def _has_gaussian_steps(request: Request) -> bool:
    return is_exact_on(request.schedule, request.process)


_CONTINUOUS, _EVEN, _DATES = ("continuous",), ("even",), ("even", "uneven")
_ANY = _CONTINUOUS + _DATES
_TABLE = (
    Method("conditional", _CONTINUOUS, _brownian, conditional, _has_constant_drift, by_skeleton),
    Method("stick_breaking", _EVEN, _levy, stick_breaking, _has_many_dates),
    Method("skip_rule", _DATES, _brownian, skip_rule, _has_many_dates),
    Method("calvin", _EVEN, _brownian, calvin),
    Method("calvin_arcsine", _EVEN, _brownian, partial(calvin, arcsine=True)),
    Method("walk", _DATES, _gaussian, walk, _is_gaussian, by_skeleton),
    Method("chen_huang", _CONTINUOUS, _homogeneous, chen_huang, truncates=True),
    Method("skeleton", _ANY, _diffusion, by_skeleton, _has_gaussian_steps, by_skeleton),
    Method("thinning", _ANY, _diffusion, by_exact_paths, _always, by_exact_paths),
    Method("jump_bridges", _CONTINUOUS, _jumps, by_exact_paths, _always, by_exact_paths),
    Method("jump_walk", _DATES, _jumps, by_exact_paths, _always, by_exact_paths),
    Method("euler", _DATES, _homogeneous, euler),
)
_BY_NAME = {method.name: method for method in _TABLE}
METHODS = {method.name: method.monitoring for method in _TABLE}


def default_method(process: Process, schedule: Schedule, with_time: bool = False) -> str:
    """Return the name of the most efficient sampler that is exact and has no weights."""
    request = Request(process, schedule, with_time)
    rows = (row for row in _TABLE if row.timed or not with_time)
    return next(row.name for row in rows if not row.refusal(request) and row.preferred(request))


def sampler(
    method: str,
    process: Process,
    schedule: Schedule,
    side: int,
    truncation: float | None = None,
    with_time: bool = False,
) -> Sampler:
    """Set up the named sampler of the maximum (side 1) or the minimum (side -1)."""
    row = _BY_NAME[choice("method", method, METHODS)]
    if reason := row.refusal(Request(process, schedule, with_time)):
        raise NoMethodError(
            f"method {method!r} needs {reason}; {default_method(process, schedule)!r} would work"
        )
    if with_time and not row.timed:
        names = ", ".join(other.name for other in _TABLE if other.timed)
        raise NoMethodError(f"with_time needs one of the methods {names}")
    if truncation is not None:
        if not row.truncates:
            names = " or ".join(repr(other.name) for other in _TABLE if other.truncates)
            raise ValueError(f"truncation applies to method {names} only, not {method!r}")
        return row.build(process, schedule, side, truncation=truncation)
    if with_time and row.timed:
        return row.timed(process, schedule, side, with_time=True)
    return row.build(process, schedule, side)
