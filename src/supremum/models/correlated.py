"""The model of several assets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from supremum._checks import NoMethodError, instance
from supremum.models.base import Model, process_of
from supremum.processes import Basket, Bridged, Process
from supremum.processes.basket import correlation_matrix, refuse_basket

_MOST_ASSETS = 20  # the cost of joint extremes grows faster than their number


@dataclass(frozen=True)
class Correlated(Model):
    r"""Assets whose Brownian motions are correlated: :math:`dW_i dW_j = \rho_{ij} dt`.

    It is a model for `sample_paths`, `sample_maximum`, `sample_minimum`, and `price` of a
    `PathPayoff`. The assets are the last axis of every array of states (Sigman, section 1.4).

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
        vars(self).update(
            models=tuple(self.models),
            correlation=tuple(map(tuple, matrix.tolist())),
            spot=tuple(model.spot for model in self.models),
            rate=rate,
        )

    drift_at = volatility_at = state = coordinate = moved = refuse_basket

    def until(self, horizon: float) -> Model:
        """Return the assets with none of the knots or dividends that come after the horizon."""
        return replace(self, models=[model._member("until")(horizon) for model in self.models])

    def _process(self) -> Process:
        return Basket.of([process_of(model) for model in self.models], np.array(self.correlation))


def _check_asset(name: str, model: Model) -> None:
    instance(name, model, Model)
    if model._arrays:
        raise TypeError(f"{name}: its {model._arrays[0]} is an array, but an asset has one value")
    process = process_of(model, takes_basket=True)
    if not process.is_random:
        raise NoMethodError(f"{name} has no volatility, which every asset of Correlated needs")
    if not isinstance(process, Bridged):
        raise NoMethodError(f"{name} is {process.name}, but Correlated takes BrownianMotion or GBM")
