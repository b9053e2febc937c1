"""Several assets whose Brownian motions are correlated."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, NoMethodError, finite_array
from supremum.processes.base import Process

_IMPOSSIBLE = -1e-10  # an eigenvalue below this is not a rounding error
_NEGLIGIBLE = 1e-13  # and one below this is the rounding error of a singular matrix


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
            coordinates=refuse_basket,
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


def refuse_basket(*_: Any, **__: Any) -> NoReturn:
    """Say that a function takes one asset, and which ones take several."""
    raise NoMethodError(
        "model: Correlated has several assets, but this takes one. It works with `sample_paths`, "
        "`sample_maximum`, `sample_minimum`, and `price` of a PathPayoff"
    )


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
