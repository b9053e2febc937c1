r"""Averages of GBM with cash dividends, by quadrature for their transform.

Cash dividends break the scaling by which the other methods drop a dimension. So each node y of the
price's density carries :math:`h_k(y)`, the transform of the first k fixings given that node:

.. math:: h_k(y) = e^{z f(y) / n} E[h_{k-1}(Y_{k-1}) \mid Y_k = y],

where the average is over n dates and f is the price or its logarithm. The densities come from
`quadrature.propagation`, and `inversion` turns the transform into a price. A continuous average
takes the trapezoidal rule, which is extrapolated if the average is arithmetic and corrected exactly
if it is geometric. `inversion.MOST_DATES` limits the dates.
"""

from functools import partial
from typing import Any

import numpy as np

from supremum.claims import Average
from supremum.montecarlo.progress import progress
from supremum.processes import Bridged, Process
from supremum.processes.timeline import Timeline, subdivided
from supremum.reference.asian import inversion
from supremum.reference.pde.extrapolation import extrapolate
from supremum.reference.quadrature.gaussian_kernel import blocks
from supremum.reference.quadrature.propagation import Stage, stages
from supremum.reference.solver import require_few_dates

_STEPS = 8  # of the coarsest trapezoidal rule; set by trial


def serves(claim: Average, process: Process) -> bool:
    """Return whether the log price is Brownian between dividends."""
    return isinstance(process, Bridged) and process.exponent > 0


def mean_payment(claim: Average, process: Process) -> float:
    """Return the expected payment."""
    schedule = claim.schedule
    require_few_dates(schedule, process, inversion.MOST_DATES)
    timeline = Timeline.of(schedule, process)
    std = process.diffusion.transitions(timeline.knots[-1:])[2][0]
    move = process.spot * min(process.exponent * std, 1.0)

    def solve(refinement: int) -> float:
        knots = (
            subdivided(timeline.knots, schedule.horizon / _STEPS, refinement)
            if refinement
            else None
        )
        fine = Timeline.of(schedule, process, knots)
        # The transforms oscillate in the state, so the nodes are closer than the density needs.
        walk = list(stages(process, fine, coarsest=std / 8))
        high = max(_tail_end(process, stage, 1e-8 * move) for stage in walk)
        transform = inversion.Transform(
            partial(_expect, claim, process, fine, walk), 0.0, high, move
        )
        return inversion.mean_payment(claim, process, transform)

    return extrapolate(solve, move) if schedule.is_continuous and not claim.geometric else solve(0)


def _tail_end(process: Process, stage: Stage, negligible: float) -> float:
    """Return a state beyond which the density adds next to nothing to the mean."""
    states = process.state(stage.grid.points)
    tail = np.cumsum((stage.grid.masses * states)[::-1])[::-1]
    return float(states[tail > negligible].max(initial=0.0))


def _expect(
    claim: Average, process: Process, timeline: Timeline, walk: list[Stage], z: Any, at_close: Any
) -> Any:
    """Return E[exp(z M) at_close(S_T)]."""
    schedule, zero = claim.schedule, np.zeros((1, 1))
    halves = timeline.monitored * (timeline.knots - timeline.starts) / (2 * schedule.horizon)

    def factor(states: Any, weight: float) -> Any:
        return inversion.factors(claim, process.spot, states, weight * z) if weight else 1.0

    given = np.ones((1, z.size), complex)  # the transform so far, given each node
    ruined, states = 0 * given[0], np.full((1, 1), process.spot)
    for k, stage in progress(enumerate(walk), len(walk), "Transforming"):
        given = _conditional_mean(stage, given * factor(states, halves[k]))
        given *= factor(process.state(stage.arrived.points)[:, None], halves[k])
        gone = stage.arrived.points.size - stage.grid.points.size
        ruined = ruined * factor(zero[0], halves[k]) + stage.arrived.masses[:gone] @ given[:gone]
        states = process.state(stage.grid.points)[:, None]
        weight = 1 / schedule.size if schedule.size and timeline.dated[k] else 0.0
        given, ruined = given[gone:] * factor(states, weight), ruined * factor(zero[0], weight)
    found = walk[-1].grid.masses @ (given * at_close(states)) + ruined * at_close(zero)[0]
    # Given its ends, a bridge's mean is normal: halfway between them, with a twelfth its variance.
    variance = halves**2 @ np.square([process.exponent * stage.std for stage in walk]) / 3
    return found * np.exp(variance * z * z / 2) if claim.geometric else found


def _conditional_mean(stage: Stage, given: Any) -> Any:
    """Return the mean of `given` at the stage's start, conditional on each node at its end."""
    points, masses, _ = stage.advanced
    nodes = stage.arrived.points
    out = np.empty((nodes.size, given.shape[1]), complex)
    for rows, band, weights in blocks(nodes, points, stage.std, stage.advanced.window(stage.std)):
        weights *= masses[band]
        weights /= weights.sum(axis=1, keepdims=True).clip(1e-300)
        out[rows] = (weights @ given[band].view(float)).view(complex)
    return out
