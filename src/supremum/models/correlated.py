"""The model of several assets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, NoMethodError, finite_array, instance
from supremum.models.base import Model, process_of
from supremum.processes import Basket, Bridged

_MOST_ASSETS = 20  # the cost of joint extremes grows faster than their number
_IMPOSSIBLE = -1e-10  # an eigenvalue below this is not a rounding error


@dataclass(frozen=True)
class Correlated:
    r"""Assets whose Brownian motions are correlated: :math:`dW_i dW_j = \rho_{ij} dt`.

    It takes the place of a `Model` in `sample_paths`, `sample_maximum`, `sample_minimum`, and
    `price` of a `PathPayoff`. The assets are the last axis of every array of states (Sigman,
    section 1.4).

    Parameters
    ----------
    models : sequence of BrownianMotion or GBM
        Up to 20, with the same rate and some volatility. They may have curves and cash dividends.
    correlation : array_like
        The correlation matrix. It may be singular, as it is with an entry of 1 or -1.

    Examples
    --------
    >>> stocks = [sup.GBM(100, 0.03, 0.25), sup.GBM(80, 0.03, 0.35)]
    >>> pair = sup.Correlated(stocks, [[1, 0.8], [0.8, 1]])
    >>> sup.sample_minimum(pair, horizon=1.0, n=1000, rng=1).extreme.shape
    (1000, 2)
    """

    models: Sequence[Model]
    correlation: Any
    _has_several_assets = True  # for `require_model`

    def __post_init__(self) -> None:
        instance("models", self.models, Sequence)
        if not 0 < len(self.models) <= _MOST_ASSETS:
            raise ValueError(f"models must hold 1 to {_MOST_ASSETS} assets, not {len(self.models)}")
        for k, model in enumerate(self.models):
            _check_asset(f"models[{k}]", model)
            if model.rate != (rate := self.models[0].rate):
                raise ValueError(
                    f"models must share the rate that discounts payoffs, but models[0] has {rate} "
                    f"and models[{k}] has {model.rate}"
                )
        matrix = correlation_matrix(self.correlation, len(self.models))
        vars(self).update(models=tuple(self.models), correlation=tuple(map(tuple, matrix.tolist())))

    def _basket(self, horizon: float) -> Basket:
        """Return what the engines see of the assets up to the horizon."""
        return Basket.of([process_of(x, horizon) for x in self.models], np.array(self.correlation))


def _check_asset(name: str, model: Model) -> None:
    instance(name, model, Model)
    if model._arrays:
        raise TypeError(f"{name}: its {model._arrays[0]} is an array, but an asset has one value")
    process = process_of(model)
    if not process.is_random:
        raise NoMethodError(f"{name} has no volatility, which every asset of Correlated needs")
    if not isinstance(process, Bridged):
        raise NoMethodError(f"{name} is {process.name}, but Correlated takes BrownianMotion or GBM")


def correlation_matrix(correlation: ArrayLike, assets: int) -> Array:
    """Return a correlation matrix, or say why it is not one."""
    matrix = finite_array("correlation", correlation)
    if assets == 0 or matrix.shape != (assets, assets):
        raise ValueError(
            f"correlation must have a row and a column for each of {assets} models, but has the "
            f"shape {matrix.shape}"
        )
    for rule, holds in (
        ("be symmetric, with ones on its diagonal", np.isclose(matrix, matrix.T)),
        ("have ones on its diagonal", np.isclose(matrix, 1) | ~np.eye(assets, dtype=bool)),
    ):
        if not holds.all():
            i, j = np.argwhere(~holds)[0]
            mirror = f" and [{j}, {i}] is {matrix[j, i]:g}" * int(i != j)
            raise ValueError(f"correlation must {rule}, but [{i}, {j}] is {matrix[i, j]:g}{mirror}")
    if (smallest := np.linalg.eigvalsh(matrix)[0]) < _IMPOSSIBLE:
        reason = "some portfolio would have a negative variance"
        if (largest := abs(matrix - np.diag(matrix.diagonal())).max()) > 1:
            reason = f"entries must lie between -1 and 1, but one has the size {largest:.12g}"
        raise ValueError(
            f"correlation is impossible: it has the negative eigenvalue {smallest:.3g}; {reason}"
        )
    return matrix
