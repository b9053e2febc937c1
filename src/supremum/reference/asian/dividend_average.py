r"""Averages of GBM with cash dividends, by quadrature for their transform.

Cash dividends break the scaling by which the other methods drop a dimension. So the propagator
carries :math:`h_k(y)`, the transform of the fixings from the k-th on, given the price then:

.. math:: h_k(y) = e^{z f(y) / n} E[h_{k+1}(Y_{k+1}) \mid Y_k = y],

where the average is over n dates and f is the price or its logarithm. Each z is a row of its
values, and `inversion` turns the transform into a price. A continuous average
takes the trapezoidal rule, which is extrapolated if the average is arithmetic and corrected exactly
if it is geometric. `inversion.MOST_DATES` limits the dates.
"""

from functools import partial
from typing import Any

import numpy as np

from supremum._checks import Array
from supremum.claims import Average
from supremum.montecarlo.progress import progress
from supremum.processes import Bridged, Process
from supremum.processes.timeline import Timeline, subdivided
from supremum.reference.asian import inversion
from supremum.reference.pde.extrapolation import extrapolate
from supremum.reference.quadrature.propagator import Propagator
from supremum.reference.quadrature.recursion import steps_of

_STEPS = 8  # of the coarsest trapezoidal rule; set by trial
_FINER = 13  # times the resolution that one step over the whole horizon needs; set by trial
_TAIL_STDS = 5.8  # the states beyond add under 1e-8 of a typical move to the mean


def serves(claim: Average, process: Process) -> bool:
    """Return whether the log price is Brownian between dividends."""
    return isinstance(process, Bridged) and process.exponent > 0


def mean_payment(claim: Average, process: Process) -> float:
    """Return the expected payment."""
    schedule = claim.schedule
    inversion.require_affordable(claim, process)
    timeline = Timeline.of(schedule, process)
    std = process.diffusion.transitions(timeline.knots[-1:])[2][0]
    move = process.spot * min(process.exponent * std, 1.0)

    def solve(refinement: int) -> float:
        knots = timeline.knots
        if refinement:  # outside the window, one step is exact
            longest = np.where(timeline.monitored, schedule.duration / _STEPS, np.inf)
            cut = subdivided(knots, longest, refinement)
            knots = np.union1d(knots, cut[(cut > schedule.opens) & (cut < schedule.last)])
        fine = Timeline.of(schedule, process, knots)
        # The transforms oscillate in the state, so the nodes are closer than the density needs.
        steps = steps_of(process, fine.knots)
        propagator = Propagator(steps, np.zeros(1), coarsest=std / _FINER)
        high = float(process.state(steps.envelope(np.zeros(1), _TAIL_STDS)[1].max()))
        expect = partial(_expect, claim, process, fine, propagator)
        transform = inversion.Transform(expect, 0.0, high, move)
        return inversion.mean_payment(claim, process, transform)

    return extrapolate(solve, move) if schedule.is_continuous and not claim.geometric else solve(0)


def _expect(
    claim: Average,
    process: Process,
    timeline: Timeline,
    propagator: Propagator,
    z: Any,
    at_close: Any,
) -> Any:
    """Return E[exp(z M) at_close(S_T)]."""
    schedule = claim.schedule
    halves = timeline.monitored * (timeline.knots - timeline.starts) / (2 * schedule.duration)

    def factor(y: Array, weight: float) -> Any:
        states = process.state(y)[:, None]
        return inversion.factors(claim, process.spot, states, weight * z) if weight else 1.0

    values = at_close(process.state(propagator.last_nodes)[:, None]) * np.ones(z.size, complex)
    for run in progress(propagator.runs[::-1], len(propagator.runs), "Transforming"):
        matrix, later = propagator.matrix(run, forward=False), run.later
        for k in range(run.first, run.stop)[::-1]:
            values *= factor(later.nodes, schedule.size and timeline.dated[k] / schedule.size)
            values *= later.weights[:, None] * factor(later.arrivals, halves[k])
            parts = matrix(values.view(float).T.copy())
            values = np.ascontiguousarray(parts.T).view(complex) * factor(
                run.earlier.nodes, halves[k]
            )
    # Given its ends, a bridge's mean is normal: halfway between them, with a twelfth its variance.
    variance = halves**2 @ np.square(process.exponent * propagator.steps.std) / 3
    return values[0] * np.exp(variance * z * z / 2) if claim.geometric else values[0]
