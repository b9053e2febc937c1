"""Averages under any diffusion, by a PDE for their transform.

Let M be the mean of :math:`f(S)` over n dates, where f is the state or its logarithm. By the
Feynman-Kac formula, :math:`E[e^{z M} g(S_T)]` solves the model's backward equation from the
terminal value g, with a factor :math:`e^{z f(s) / n}` on each date. A continuous average takes the
trapezoidal rule on every time step in its window. `inversion` turns the transform into a price,
which is then extrapolated.

The coefficients must not depend on time, and `inversion.MOST_DATES` limits the dates.
"""

import math
from typing import Any

import numpy as np

from supremum.claims import Average
from supremum.montecarlo.progress import progress
from supremum.processes import Lamperti, Process
from supremum.processes.timeline import Timeline, subdivided
from supremum.reference.asian import inversion
from supremum.reference.pde.backward import STEPS
from supremum.reference.pde.extrapolation import extrapolate
from supremum.reference.pde.mesh import Mesh
from supremum.reference.pde.tr_bdf2 import march_columns


def serves(claim: Average, process: Process) -> bool:
    """Return whether the coefficients are constant in time."""
    return not process.breaks


def mean_payment(claim: Average, process: Lamperti) -> float:
    """Return the expected payment."""
    schedule, spot = claim.schedule, process.spot
    inversion.require_affordable(claim, process)
    # A power of the state is singular at zero, so a geometric mean needs a far deeper mesh.
    mesh = Mesh(process, schedule, 1e-20) if claim.geometric else Mesh(process, schedule)
    move = process.typical_std(schedule.horizon)

    def solve(refinement: int) -> float:
        s = mesh.states(refinement)
        bands, column = mesh.bands(s), s[:, None]
        timeline = Timeline.of(schedule, process)
        if schedule.is_continuous:  # the trapezoidal rule, on every step of the window
            longest = np.where(timeline.monitored, schedule.duration, schedule.horizon) / STEPS
            knots = subdivided(timeline.knots, longest, refinement)
            timeline = Timeline.of(schedule, process, knots)
        spans = timeline.knots - timeline.starts

        def expect(z: Any, at_close: inversion.AtClose) -> Any:
            weight = 1 / (schedule.size or 2 * timeline.monitored.sum())
            factor = inversion.factors(claim, spot, column, weight * z)
            values = np.ones_like(factor) * at_close(column)
            for k in progress(range(spans.size)[::-1], spans.size, "Transforming"):
                if timeline.dated[k] or timeline.monitored[k]:
                    values *= factor
                steps = refinement * math.ceil(STEPS * spans[k] / schedule.horizon - 1e-9)
                steps = 1 if schedule.is_continuous else max(steps, refinement)
                march_columns(bands, values.view(float), spans[k] / steps, steps)
                if timeline.monitored[k]:
                    values *= factor
            return values[np.abs(s - spot).argmin()]

        low, high = np.clip(mesh.ends(1e-9), s[0], s[-1])
        return inversion.mean_payment(claim, process, inversion.Transform(expect, low, high, move))

    return extrapolate(solve, move)
