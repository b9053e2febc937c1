"""The maximum or minimum of a path whose terminal value is known: Abrahamson's one-line sampler."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import (
    Array,
    NoMethodError,
    allocate,
    count,
    finite_array,
    positive,
    usual_errors,
)
from supremum.models import Model
from supremum.models.base import process_of
from supremum.montecarlo.driver import Driver, block_size
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian
from supremum.samplers.bridges.segments import BridgeSegments


@usual_errors
def sample_maximum_given(
    model: Model,
    horizon: float,
    terminal: ArrayLike,
    n: int | None = None,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Array:
    r"""Draw the continuous maximum of paths that end at the given values.

    For Brownian motion from zero, :math:`M = (\xi + \sqrt{\xi^2 - 2 \sigma^2 T \ln U}) / 2`
    (Abrahamson, equation 5, corrected). The drift plays no part.

    Parameters
    ----------
    model : BrownianMotion or GBM
    horizon : float
    terminal : float or array_like
        One terminal value for all the draws, or one for each.
    n : int, optional
        The number of draws, if `terminal` is a single value.
    rng, workers : optional
        As for `sample_maximum`.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> tops = sup.sample_maximum_given(sup.BrownianMotion(), 1.0, terminal=0.0, n=10**6, rng=1)
    >>> round(float(tops.mean()), 2)  # sqrt(pi / 8)
    0.63
    """
    return _sample(1, model, horizon, terminal, n, Driver.of(rng, workers))


@usual_errors
def sample_minimum_given(
    model: Model,
    horizon: float,
    terminal: ArrayLike,
    n: int | None = None,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Array:
    """Draw the continuous minimum of paths that end at the given values.

    It is minus the maximum of the mirrored path. The parameters are those of
    `sample_maximum_given`.

    Examples
    --------
    >>> lows = sup.sample_minimum_given(sup.GBM(100, 0.05, 0.2), 1.0, terminal=[90, 120], rng=1)
    >>> (lows < [90, 100]).tolist()
    [True, True]
    """
    return _sample(-1, model, horizon, terminal, n, Driver.of(rng, workers))


def _sample(
    side: int, model: Model, horizon: float, terminal: ArrayLike, n: int | None, driver: Driver
) -> Array:
    process = process_of(model, positive("horizon", horizon))
    if not process.is_random:
        positive("volatility", float(model.volatility_at(model.spot)))
    if not isinstance(process, Brownian):
        raise NoMethodError(
            f"model must be BrownianMotion or GBM with constant coefficients, not {process.name}"
        )
    ends = finite_array("terminal", terminal)
    if process.is_positive and (ends <= 0).any():
        raise ValueError(f"terminal must be positive, as the model's prices are, not {ends.min()}")
    if n is not None and ends.size not in (1, count("n", n)):
        raise ValueError(f"n is {n}, but terminal has {ends.size} values")
    shape = ends.shape if n is None else (int(n),)
    out = allocate("n", *shape).reshape(-1)
    ends = np.broadcast_to(ends.ravel(), out.shape)

    def fill(stream: Stream, rows: slice) -> None:
        segments = BridgeSegments.single(side * process.coordinate(ends[rows]), float(horizon))
        out[rows] = process.state(side * segments.maximum(segments.exponentials(stream)))

    driver.fill(fill, out.size, block_size())
    return out.reshape(shape)
