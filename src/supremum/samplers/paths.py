"""Exact paths on any dates, of one asset or of several correlated ones (Sigman, section 1)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from supremum._checks import (
    Array,
    NoMethodError,
    allocate,
    count,
    instance,
    require_finite,
    usual_errors,
)
from supremum.models import Correlated, Model
from supremum.models.base import process_of
from supremum.models.correlated import correlation_matrix
from supremum.montecarlo.driver import Driver, block_size
from supremum.montecarlo.stream import Stream, normals
from supremum.processes import Bridged, Gaussian, Process
from supremum.processes.timeline import MonitoredLevels, dividends_at
from supremum.samplers.discrete.walk import with_dividends
from supremum.samplers.generators.selection import unweighted
from supremum.schedule import Schedule, increasing_times, increments, with_breaks


@usual_errors
def sample_paths(
    model: Model | Correlated,
    times: ArrayLike,
    n: int,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Array:
    r"""Draw exact paths at the given times, with no weights.

    For Brownian motion, :math:`X(t_{i+1}) = X(t_i) + \mu \Delta t + \sigma \sqrt{\Delta t} Z`
    (Sigman, section 1.1).

    Parameters
    ----------
    model : Model or Correlated
    times : array_like
        Increasing times, from zero on.
    n : int
        The number of paths.
    rng, workers : optional
        As for `sample_maximum`.

    Returns
    -------
    ndarray
        Of shape ``(n, len(times))``. Under `Correlated`, the assets are a third axis.

    Examples
    --------
    >>> sup.sample_paths(sup.GBM(50, 0.1, 0.4), times=[0.25, 0.5, 1.0], n=1000, rng=1).shape
    (1000, 3)
    """
    if isinstance(model, Correlated):
        assets, correlation = model.models, model.correlation
        return sample_correlated_paths(assets, correlation, times, n, rng=rng, workers=workers)
    dates = increasing_times("times", times)
    process = process_of(model, dates[-1])
    if isinstance(process, Bridged | Gaussian) or not process.is_random:
        return sample_correlated_paths([model], [[1]], dates, n, rng=rng, workers=workers)[:, :, 0]
    out, driver = allocate("n", count("n", n), dates.size), Driver.of(rng, workers)
    out[:, 0] = process.spot
    if (later := dates[dates > 0]).size:
        generator = unweighted(process, Schedule(dates[-1], later.size, later), MonitoredLevels())

        def fill(stream: Stream, rows: slice) -> None:
            paths = generator.draw(stream, rows.stop - rows.start)
            out[rows, -later.size :] = generator.transform.state(paths.on_dates).T
            require_finite(out[rows])

        driver.fill(fill, len(out), generator.block)
    return out


@usual_errors
def sample_correlated_paths(
    models: Sequence[Model],
    correlation: ArrayLike,
    times: ArrayLike,
    n: int,
    *,
    rng: Any = None,
    workers: int | None = None,
) -> Array:
    r"""Draw exact joint paths of assets whose Brownian motions are correlated.

    For two assets, :math:`B_2 = \rho W_1 + \sqrt{1 - \rho^2} W_2` (Sigman, section 1.4).

    Parameters
    ----------
    models : sequence of Model
        Models with Gaussian transitions, one for each asset.
    correlation : array_like
        The correlation matrix of their Brownian motions. It may be singular.
    times, n, rng, workers
        As for `sample_paths`.

    Returns
    -------
    ndarray
        Of shape ``(n, len(times), len(models))``.

    Examples
    --------
    >>> import numpy as np
    >>> assets = [sup.GBM(100, 0.05, 0.2), sup.GBM(50, 0.05, 0.3)]
    >>> paths = sup.sample_correlated_paths(assets, [[1, 0.5], [0.5, 1]], [1.0], n=10**5, rng=1)
    >>> round(float(np.corrcoef(np.log(paths[:, 0].T))[0, 1]), 1)
    0.5
    """
    instance("models", models, Sequence)
    dates, n, driver = increasing_times("times", times), count("n", n), Driver.of(rng, workers)
    processes = [process_of(model, dates[-1]) for model in models]
    for process in processes:
        if process.is_random and not isinstance(process, Bridged | Gaussian):
            raise NoMethodError(
                f"model: {process.name} has no Gaussian transitions, which this method needs; "
                "BrownianMotion, GBM and OrnsteinUhlenbeck have them"
            )
    knots = with_breaks(dates, [time for process in processes for time in process.breaks])
    kept = np.searchsorted(knots, dates) if knots.size > dates.size else slice(None)
    steps = [x.diffusion.transitions(knots) if x.is_random else None for x in processes]
    mixing = _mixing(processes, correlation_matrix(correlation, len(models)), knots)
    out = allocate("n", n, dates.size, len(models))

    def fill(stream: Stream, rows: slice) -> None:
        shocks = normals(stream, len(models), knots.size, rows.stop - rows.start)
        if len(models) > 1:
            shocks = np.ascontiguousarray(np.einsum("kab,bkn->akn", mixing, shocks))
        for asset, (process, step) in enumerate(zip(processes, steps, strict=True)):
            if step is None:
                out[rows, :, asset] = process.without_noise(dates)
            else:
                _, values = with_dividends(
                    process, shocks[asset], step, dividends_at(knots, process)
                )
                out[rows, :, asset] = process.state(values[kept]).T
        require_finite(out[rows])

    driver.fill(fill, n, block_size(held=knots.size * len(models)))
    return out


def _mixing(processes: Sequence[Process], correlation: Array, dates: Array) -> Array:
    """Return, for each step, the square root of the correlation of the assets' shocks.

    Mean reversion at different speeds makes it weaker than that of the Brownian motions.
    """
    slope = np.array([x.slope if isinstance(x, Gaussian) else 0 for x in processes])
    overlap = exprel(np.multiply.outer(increments(dates), np.add.outer(slope, slope)))
    scale = np.sqrt(overlap.diagonal(axis1=1, axis2=2))
    values, vectors = np.linalg.eigh(correlation * overlap / (scale[:, None] * scale[..., None]))
    return vectors * np.sqrt(values.clip(0))[:, None] @ vectors.transpose(0, 2, 1)
