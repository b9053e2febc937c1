"""Samplers that draw whole paths with one of the `generators`, and read the extremum off them."""

from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.draws import Block, Sampler
from supremum.samplers.generators.base import PathGenerator
from supremum.samplers.generators.selection import unweighted
from supremum.samplers.generators.skeleton import Skeleton
from supremum.schedule import Schedule


def by_skeleton(
    process: Process, schedule: Schedule, side: int, with_time: bool = False
) -> Sampler:
    """Set up the skeleton, which has weights unless Gaussian steps are exact for the model."""
    return _sampler(Skeleton.of(process, schedule), side, with_time)


def by_exact_paths(
    process: Process, schedule: Schedule, side: int, with_time: bool = False
) -> Sampler:
    """Set up whichever generator gives the model's paths with no weights."""
    return _sampler(unweighted(process, schedule, MonitoredLevels.extremes(side)), side, with_time)


def _sampler(generator: PathGenerator, side: int, with_time: bool) -> Sampler:
    def draw(stream: Stream, n: int) -> Block:
        paths, state = generator.draw(stream, n), generator.transform.state
        extreme, weight = state(paths.extreme(stream, side)), paths.weight
        time = None
        if with_time:
            time = paths.time_of_extreme(stream, side, generator.dates, generator.time_at)
        weights = 1.0 if weight is None else weight
        return Block(extreme, state(paths.terminal), weights, paths.variates, time)

    return Sampler(draw, generator.block)
