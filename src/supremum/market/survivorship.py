"""Survivorship bias: the mean close of the funds that never hit a barrier."""

import math
from typing import Any

import numpy as np
from scipy.special import log_ndtr

from supremum._checks import NoMethodError, count, positive, real, usual_errors
from supremum.claims import Payoff
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.average import Estimator, Goal, Sample, average
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian, JumpDiffusion, Process
from supremum.processes.timeline import MonitoredLevels
from supremum.reference.engine import solver
from supremum.samplers.generators.selection import for_expectations
from supremum.schedule import Schedule


def checked_corridor(lower: float, upper: float | None, **inside: float) -> tuple[float, float]:
    """Return the barriers, which the named values must lie between."""
    lower, upper = real("lower", lower), math.inf if upper is None else real("upper", upper)
    for name, value in inside.items():
        if not lower < real(name, value) < upper:
            raise ValueError(f"{name} must lie between lower and upper, not at {value}")
    return lower, upper


def _survivors(
    model: Model, horizon: float, lower: float, upper: float | None
) -> tuple[Process, tuple[float, float]]:
    process = process_of(model, positive("horizon", horizon))
    if not process.is_random:
        raise ValueError("volatility must be positive, not 0")
    if process.is_positive:
        positive("lower", lower)
    return process, checked_corridor(lower, upper, spot=process.spot)


@usual_errors
def survivor_mean(model: Model, horizon: float, lower: float, upper: float | None = None) -> float:
    r"""Return :math:`E[S_T \mid a < L, H < b]`, the mean close of the paths that survive.

    For GBM above one barrier this is McLeish's (5.37).

    Parameters
    ----------
    model : Model
        For GBM, ``rate - dividend`` is the drift of the price.
    horizon : float
    lower, upper : float
        The barriers; by default there is no upper one.

    Returns
    -------
    float

    Examples
    --------
    >>> import math
    >>> fund = sup.GBM(spot=40, rate=math.log(56.25 / 40), volatility=0.8)
    >>> round(sup.market.survivor_mean(fund, horizon=1.0, lower=30), 3)
    99.144
    """
    process, corridor = _survivors(model, horizon, lower, upper)
    if upper is None and isinstance(process, Brownian) and process.has_simple_state:
        return _mean_above_barrier(process, horizon, lower)
    method = solver(process, Schedule(horizon))
    probability = method.surviving(Payoff(np.ones_like), corridor)
    if probability < (1e-4 if not isinstance(process, Brownian) else 1e-100):
        raise NoMethodError(
            f"survivors are too rare ({probability:.1g}) for their mean to be accurate"
        )
    return method.surviving(Payoff(np.asarray), corridor) / probability


@usual_errors
def simulate_survivor_mean(
    model: Model,
    horizon: float,
    n: int,
    lower: float,
    upper: float | None = None,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Estimate:
    """Estimate `survivor_mean` by weighting each close with its probability of survival (5.35).

    The standard error is that of a ratio, by the delta method.

    Parameters
    ----------
    model, horizon, lower, upper
        As for `survivor_mean`.
    n, rng, workers
        As for `sample_maximum`.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> import math
    >>> fund = sup.GBM(spot=40, rate=math.log(56.25 / 40), volatility=0.8)
    >>> round(sup.market.simulate_survivor_mean(fund, 1.0, n=10**6, lower=30, rng=1).value)
    99
    """
    process, corridor = _survivors(model, horizon, lower, upper)
    if upper is None and isinstance(process, JumpDiffusion) and process.jumps.strip[1] <= 2:
        raise NoMethodError(
            "up_rate is at most 2, so the close has no variance; use `survivor_mean`"
        )
    generator = for_expectations(process, Schedule(horizon), MonitoredLevels(*corridor, stops=True))
    bounds = generator.transform.coordinates(corridor)

    def draw(stream: Stream, size: int, _: int) -> Sample:
        paths = generator.draw(stream, size)
        alive = paths.passage(*bounds).missed
        alive = alive if paths.weight is None else alive * paths.weight
        return Sample(alive * generator.transform.state(paths.terminal), paths.weight, alive)

    estimator = Estimator("survival_weight", draw, generator.block, is_ratio=True)
    return average(estimator, Goal(count("n", n, 2)), Driver.of(rng, workers))


def _mean_above_barrier(process: Brownian, horizon: float, lower: float) -> float:
    """Return E[S_T | the path stays above `lower`] for Brownian motion or GBM (McLeish, 5.37).

    The survivors' density is the free one less its image in the barrier.
    """
    drift, barrier, root = process.drift, process.coordinate(lower), math.sqrt(horizon)
    centres = np.array([0.0, 2 * barrier]) + drift * horizon
    log_size, d = np.array([0.0, 2 * drift * barrier]), (centres - barrier) / root
    log_size -= log_ndtr(d[0])  # keeps the terms finite when survivors are very rare
    mass = np.exp(log_size + log_ndtr(d))
    if process.exponent:
        spread = process.exponent * root
        growth = process.exponent * centres + spread**2 / 2
        total = process.spot * np.exp(log_size + growth + log_ndtr(d + spread))
    else:
        total = process.state(centres) * mass  # the two density terms at the barrier cancel
    return float((total[0] - total[1]) / (mass[0] - mass[1]))
