r"""A continuous average without bias, by randomised multilevel Monte Carlo (Rhee and Glynn, 2015).

Let :math:`P_l` be the payoff on the trapezoidal average over :math:`2^l m` steps of the window,
where m is 32 or more. With a random level L that equals l with the probability :math:`p_l`, the
estimator

.. math:: P_0 + (P_L - P_{L-1}) / p_L

has the mean :math:`\lim_l E P_l`. Three samples in four draw no level, and add no correction.

The levels stop at :math:`2^{19}` steps, which leaves a bias of the order of the squared step. The
variance is infinite for a geometric average under CIR close to zero, which is refused.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims import Average
from supremum.claims.engines import Pathwise
from supremum.montecarlo.average import Sample
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream, uniforms
from supremum.pricing.on_paths import on_paths
from supremum.processes import Bessel, Process
from supremum.processes.timeline import MonitoredLevels
from supremum.samplers.generators.paths import Paths
from supremum.samplers.generators.selection import for_expectations
from supremum.schedule import Schedule

_FEWEST_STEPS, _MOST_STEPS = 32, 2**19  # the bias that is left falls as the square of the last
_REFINED = 1 / 4  # of the samples

Mean = Callable[[Array], Array]  # over time, of a row for each point
Payment = Callable[[Array, Array, Mean], Array]  # of the states at the points, and the close


def plain(claim: Average, process: Process) -> Integrand:
    """Return the discounted payment."""
    discount = process.discount(claim.schedule.horizon)

    def payment(states: Array, close: Array, mean: Mean) -> Array:
        with np.errstate(divide="ignore"):  # a path at zero has the geometric mean zero
            average = np.exp(mean(np.log(states))) if claim.geometric else mean(states)
        return discount * claim.pays(average, close)

    return by_levels(claim, process, payment)


def by_levels(claim: Average, process: Process, payment: Payment) -> Integrand:
    """Return the integrand whose mean is the limit of a payment on ever more points."""
    schedule, radial = claim.schedule, process.radial if isinstance(process, Bessel) else None
    if claim.geometric and radial and not radial.absorbs and radial.order < -0.5:
        raise NoMethodError(
            "a continuous geometric average has no estimator of finite variance here if CIR spends "
            "so long near zero (4 speed level < volatility^2). Give monitoring dates"
        )
    stiffness = 4 * abs(radial.pull) * schedule.duration if radial else 0.0
    steps = min(max(_FEWEST_STEPS, 2 ** math.ceil(math.log2(stiffness + 1))), 2**12)
    # The change's variance falls fourfold a level, or less for a logarithm near zero.
    decay = 1.25 if claim.geometric else 1.5
    probabilities = 2.0 ** (-decay * np.arange(math.log2(_MOST_STEPS / steps)))
    probabilities *= _REFINED / probabilities.sum()

    ends_early = schedule.last < schedule.horizon

    @cache
    def level(number: int) -> Integrand:
        generator = for_expectations(process, _points(schedule, steps << number), MonitoredLevels())

        def change(_: Stream, paths: Paths, __: Array | None) -> Array:
            points = paths.on_dates
            if schedule.starts_now:
                points = np.vstack([0 * paths.terminal + paths.start, points])
            states = generator.transform.state(points)
            close = generator.transform.state(paths.terminal) if ends_early else states[-1]
            fine = payment(states, close, _trapezoid)
            return fine - payment(states[::2], close, _trapezoid) if number else fine

        return on_paths(generator, Pathwise(change, influence=claim._influence(generator.knots)))

    def evaluate(stream: Stream, z: Array, _: Array | None) -> Sample:
        sample = level(0).evaluate(stream, z, None)
        picked = np.searchsorted(np.cumsum(probabilities), uniforms(stream, z.shape[1]))
        for number in np.unique(picked[picked < probabilities.size]).tolist():
            rows, finer = np.flatnonzero(picked == number), level(number + 1)
            # The finer path shares the leading factors, and so follows any change of measure.
            for part in np.array_split(rows, math.ceil(rows.size / finer.block)):
                factors = np.ascontiguousarray(z[:, part])
                correction = finer.evaluate(stream, factors, None).values
                sample.values[part] += correction / probabilities[number]
        return sample

    return level(0)._replace(name="levels", evaluate=evaluate, walk=None)


def _points(schedule: Schedule, steps: int) -> Schedule:
    """Return the dates that cut the window into equal steps. Time zero is never a date."""
    if schedule.window is None:
        return Schedule(schedule.horizon, steps)
    dates = np.trim_zeros(np.linspace(*schedule.window, steps + 1))
    return Schedule(schedule.horizon, dates.size, dates)


def _trapezoid(values: Array) -> Array:
    return (values[1:-1].sum(axis=0) + (values[0] + values[-1]) / 2) / (len(values) - 1)
