"""Several assets whose Brownian motions are correlated."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NoReturn

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.processes.base import Process

_NEGLIGIBLE = 1e-13  # an eigenvalue below this is the rounding error of a singular matrix


@dataclass(frozen=True, eq=False, kw_only=True)
class Basket(Process):
    """Assets that are each `Bridged`. The spot, states and coordinates have them on the last axis.

    Attributes
    ----------
    assets : tuple of Process
        They have the same rate.
    correlation : ndarray
        That of their Brownian motions.
    """

    assets: tuple[Process, ...]
    correlation: Array

    @classmethod
    def of(cls, assets: Sequence[Process], correlation: Array) -> "Basket":
        """Join the assets' processes."""
        spot: Any = np.array([x.spot for x in assets], dtype=float)
        return cls(
            name="Correlated",
            spot=spot,
            is_positive=all(x.is_positive for x in assets),
            is_random=True,
            interest=assets[0].interest,
            discount=assets[0].discount,
            without_noise=lambda t: np.stack([x.without_noise(t) for x in assets], axis=-1),
            state=partial(_each, [x.state for x in assets]),
            coordinate=partial(_each, [x.coordinate for x in assets]),
            coordinates=_no_barriers,
            breaks=tuple(sorted({time for x in assets for time in x.breaks})),
            assets=tuple(assets),
            correlation=correlation,
        )

    @cached_property
    def loadings(self) -> Array:
        """A row for each asset and a column for each principal component, the largest first.

        Its product with independent standard normals has the assets' correlation.
        """
        values, vectors = np.linalg.eigh(self.correlation)
        kept = np.flatnonzero(values > _NEGLIGIBLE)[::-1]
        found = vectors[:, kept] * np.sqrt(values[kept])
        return np.ascontiguousarray(found / np.linalg.norm(found, axis=1, keepdims=True))


def _each(functions: Sequence[Any], values: Array) -> Array:
    return np.stack([f(values[..., k]) for k, f in enumerate(functions)], axis=-1)


def _no_barriers(_: tuple[float, float]) -> NoReturn:
    raise NoMethodError("model: a barrier is on one asset, but Correlated has several")
