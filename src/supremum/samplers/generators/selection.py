"""Which way of drawing whole paths suits a model: for expectations, or for unweighted draws."""

from contextlib import suppress
from typing import cast

from supremum._checks import NoMethodError
from supremum.processes import Basket, JumpDiffusion, Lamperti, Process
from supremum.processes.hitting_bounds import infinity_is_near
from supremum.processes.timeline import MonitoredLevels, is_exact_on
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.basket import BasketGenerator
from supremum.samplers.generators.beskos_roberts import BeskosRoberts
from supremum.samplers.generators.diffusion_rejection import DiffusionRejection
from supremum.samplers.generators.jump_diffusion import JumpDiffusionPaths
from supremum.samplers.generators.skeleton import Skeleton
from supremum.schedule import Schedule

_SOBOL_KNOTS = 8  # exact steps take their noise at this many knots or more, for Sobol points
# A skeleton that needs more knots than these of its own is slower than unweighted paths: the first
# where the model has exact steps, and the second where it has none. All three were set by trial.
_STIFF, _VERY_STIFF = 48, 400


def unweighted(process: Process, schedule: Schedule, monitor: MonitoredLevels) -> PathGenerator:
    """Return exact paths with no weights."""
    if isinstance(process, Basket):
        return BasketGenerator.of(process, schedule, monitor)
    if isinstance(process, JumpDiffusion):
        return JumpDiffusionPaths.of(process, schedule)
    if is_exact_on(schedule, process):
        return Skeleton.of(process, schedule)
    if BeskosRoberts.serves(process):
        return BeskosRoberts.of(process, schedule, monitor)
    return DiffusionRejection.of(cast(Lamperti, process), schedule, *monitor[: 2 * monitor.stops])


def skeleton(process: Process, schedule: Schedule, monitor: MonitoredLevels) -> Skeleton:
    """Return the skeleton, whether or not it is the fastest."""
    return Skeleton.of(process, schedule, *monitor[: 2 * monitor.stops])


def for_expectations(
    process: Process, schedule: Schedule, monitor: MonitoredLevels
) -> PathGenerator:
    """Return the skeleton where it runs well, since it gains most from Sobol points."""
    if isinstance(process, JumpDiffusion | Basket):
        return unweighted(process, schedule, monitor)
    has_steps = BeskosRoberts.serves(process) and not is_exact_on(schedule, process)
    if has_steps and infinity_is_near(process, schedule.horizon):
        return BeskosRoberts.of(process, schedule, monitor, _SOBOL_KNOTS, tilted=True)
    with suppress(NoMethodError):
        if not (has_steps and schedule.size > _STIFF // 2):  # on many dates it only costs more
            found = skeleton(process, schedule, monitor)
            own_knots = found.knots.size - schedule.knots.size
            if found.table is None or own_knots <= (_STIFF if has_steps else _VERY_STIFF):
                return found
    if has_steps:
        return BeskosRoberts.of(process, schedule, monitor, _SOBOL_KNOTS)
    return unweighted(process, schedule, monitor)
