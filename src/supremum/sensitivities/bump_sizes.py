"""How far each risk factor can be bumped before the price may change abruptly."""

import math

import numpy as np

from supremum.claims import Claim
from supremum.processes import Brownian, Gaussian, Lamperti, PiecewiseLinearDiffusion, Process
from supremum.schedule import with_breaks

_STEP = 1e-4  # of Y, for a slope by finite differences


def first_knot(claim: Claim, process: Process) -> float:
    """Return the first time at which anything is looked at or changes."""
    return float(with_breaks(claim.schedule.knots, process.breaks)[0])


def smoothing_time(claim: Claim, process: Process) -> float:
    """Return for how long noise blurs the start, before anything abrupt is likely to happen."""
    schedule = claim.schedule
    time = first_knot(claim, process) if schedule.starts_now else float(schedule.knots[0])
    time = claim._smoothing_time(process, time, abs(gaussian_step(process, time)[0]) / time + 1e-9)
    return min(time, 1 / abs(slope)) if (slope := drift_slope(process, time)) else time


def drift_slope(process: Process, time: float) -> float:
    """Return how Y's drift changes with its level, near the start."""
    if isinstance(process, PiecewiseLinearDiffusion):
        return process.slope
    if not isinstance(process, Lamperti) or isinstance(process, Brownian):
        return 0.0
    y = process.typical_coordinate(time)
    return float(process.alpha(y + _STEP) - process.alpha(y)) / _STEP


def gaussian_step(process: Process, time: float) -> tuple[float, float]:
    """Return the mean and the standard deviation of Y at a time: roughly, unless it is Gaussian."""
    if not isinstance(diffusion := process.diffusion, Gaussian):
        return float(diffusion.alpha(diffusion.typical_coordinate(time))) * time, math.sqrt(time)
    _, mean, std = diffusion.transitions(np.array([time]))
    return float(mean[0]), float(std[0])


def typical_move(process: Process, time: float) -> float:
    """Return the state's standard deviation over a time, at its volatility near the spot."""
    y = process.typical_coordinate(time)
    slope = float(process.state(y + _STEP) - process.state(y)) / _STEP
    return slope * (gaussian_step(process, time)[1] if process.breaks else math.sqrt(time))
