"""Reads a user's own model.

A field such as ``discount`` stays the user's, while the process gets our member of that name. And
the shape of `state`, on which the closed forms rest, is tested and not assumed.
"""

import inspect
from functools import partial
from typing import Any

import numpy as np
from scipy.special import exprel, roots_hermitenorm

from supremum._subclasses import definer, holds_data, our_base, overrides_method
from supremum.processes.bessel import Radial

# The members that `Model` has gained since the first release, and what an override of each holds.
_METHODS = "until moved later interest discount drops"
ADDED_MEMBERS: dict[str, Any] = {
    **dict.fromkeys(_METHODS.split()),
    **dict.fromkeys(["is_gaussian", "has_bridges", "has_jumps"], bool | np.bool_),
    **dict.fromkeys(["between_drops", "between_jumps"], object),
    "radial": Radial | None,
    "breaks": tuple | list,
    "exponent": int | float,
}
_PROBES = np.outer([-1, 1], np.geomspace(0.01, 30, 24)).ravel()  # values of Y
_AGREEMENT = 1e-7  # relative; a subclass may find its drift by differences
_NODES = 96  # of the Gauss-Hermite rule for the forward


def is_override(model: Any, name: str) -> bool:
    """Return whether the user's member of this name has the meaning of ours."""
    if inspect.isfunction(inspect.getattr_static(our_base(type(model)), name)):
        return overrides_method(model, name)
    if holds_data(model, name):
        return name == "radial" and isinstance(model.radial, Radial)
    is_defined = definer(type(model), name) is not None
    return is_defined and isinstance(getattr(model, name), ADDED_MEMBERS[name])


def shape_of_state(model: Any, exponent: float) -> tuple[float, bool, Any]:
    """Return the exponent if it fits `state`, whether that is simple, and the path with no noise.

    If Y is Gaussian, the engines take that path for the forward. The two are the same only if the
    drift of S is affine, so otherwise the forward is returned.
    """

    def state_is(expected: Any) -> bool:
        with np.errstate(all="ignore"):
            found, wanted = model.state(_PROBES), expected(_PROBES)
        return np.allclose(found, wanted, rtol=1e-10, atol=1e-13 * abs(spot))

    spot, is_linear = model.spot, model.is_random and model.linear_drift is not None
    if is_linear:  # since S' = volatility(S), this is the only candidate
        exponent = float(model.volatility_at(spot)) / spot if spot > 0 else 0.0
    c = exponent if exponent and state_is(lambda y: spot * np.exp(exponent * y)) else 0.0
    if not is_linear or state_is(lambda y: spot + model.volatility_at(spot) * y):
        return c, True, model.without_noise
    return c, bool(c), partial(_forward, model, c)


def obeys(model: Any, radial: Radial) -> bool:
    """Return whether a model's drift and state are those of a radial form that it may inherit."""
    r = radial.unit * np.array([0.2, 0.6, 1.0, 1.5, 4.0])
    y, terms = radial.side * (r - radial.start), ((radial.order + 0.5) / r, radial.pull * r)
    gaps = np.abs(radial.side * model.alpha(y) - (terms[0] - terms[1]))
    has_drift = (gaps <= _AGREEMENT * (np.abs(terms).sum(axis=0) + 1 / r)).all()
    return bool(has_drift) and np.allclose(
        model.state(y), radial.state(radial.side * r), _AGREEMENT, 0
    )


def _forward(model: Any, exponent: float, t: Any) -> Any:
    drift, slope = model.linear_drift
    mean, variance = drift * t * exprel(slope * t), t * exprel(2 * slope * t)
    if exponent:
        return model.spot * np.exp(exponent * (mean + exponent * variance / 2))
    nodes, weights = roots_hermitenorm(_NODES)
    states = (model.state(mean + np.sqrt(variance) * z) for z in nodes)
    total = sum(w * s for w, s in zip(weights / weights.sum(), states, strict=True))
    return np.where(np.equal(t, 0), model.spot, total)[()]
