"""Distributions of passage times, against the libraries for decision models."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import decisions
import supremum as sup
from decisions import BOUND, COLLAPSING, DRIFT, SIDES, TIMES, Decision
from jobs import fresh
from races import Race
from rivals import peer
from supremum.distributions import PassageTime
from timing import cpu_times

_ROUNDS = 2  # in which the two sides take turns
_KNOWN_BIAS = 0.04  # of a mean time on a grid of a millisecond


def _evidence(model: Decision, is_timed: bool = True) -> sup.Model:
    volatility = fresh(1.0) if is_timed else 1.0
    if model.leak:
        return sup.OrnsteinUhlenbeck(0, model.leak, DRIFT / model.leak, volatility)
    return sup.BrownianMotion(0, DRIFT, volatility)


def _bounds(model: Decision) -> dict[str, Any]:
    if model in COLLAPSING.values():
        return {"lower": lambda t: -model.bound(t), "upper": lambda t: model.bound(t)}
    return {"lower": -BOUND, "upper": BOUND}


def _likelihood(time: np.ndarray, side: np.ndarray, drift: np.ndarray) -> np.ndarray:
    return PassageTime(sup.BrownianMotion(0, drift), -BOUND, BOUND).logpdf(time, side=side)


def _density(model: Decision, is_timed: bool = True) -> np.ndarray:
    return PassageTime(_evidence(model, is_timed), **_bounds(model)).pdf(TIMES, side=SIDES)


def _draws(model: Decision) -> np.ndarray:
    terms = _bounds(model) | {"rng": 1, "workers": 1}
    return sup.sample_passage(_evidence(model), math.inf, decisions.DRAWS, **terms).time


def _turns(python: str, job: str, ours: dict[str, Callable[[], Any]]) -> dict[str, Any]:
    """Return our least time, the peer's, and the peer's error, for each case."""
    found = dict.fromkeys(ours, (math.inf, math.inf, None))
    for _ in range(_ROUNDS):
        for name, run in peer(python, job, "peer_decisions.py").items():
            times = np.minimum(found[name][:2], [*cpu_times(ours[name]), run["seconds"]])
            found[name] = *times.tolist(), run["error"]
    return found


def _error(who: str, error: float, allowed: float) -> str:
    if not abs(error) <= allowed:  # a NaN fails too
        raise RuntimeError(f"{who} is off by {error:.2g}, and only {allowed:.2g} is allowed")
    return f"{error:.1e}"


def _bias(who: str, bias: float, std_error: float, known: float = 0) -> str:
    _error(who, bias, known + 5 * std_error)
    return f"{bias:+.2%} ± {std_error:.2%}"


def likelihoods(python: str) -> list[Race]:
    ours = {str(n): partial(_likelihood, *decisions.trials(n)) for n in decisions.TRIALS}
    races, group = [], "a likelihood of exit times, with a drift for each trial"
    for n, (*times, theirs) in _turns(python, "likelihoods", ours).items():
        job, error = f"`logpdf`: {int(n):,} trials", decisions.likelihood_error(ours[n]())
        errors = _error(f"{job}: hddm-wfpt", theirs, 1e-4), _error(job, error, 1e-9)
        races.append(Race(group, job, "hddm-wfpt", *times, 1 / 3, errors))
    return races


def densities(python: str) -> list[Race]:
    ours = {name: partial(_density, model) for name, model in decisions.MODELS.items()}
    races = []
    for name, (*times, theirs) in _turns(python, "densities", ours).items():
        model, job = decisions.MODELS[name], f"`pdf`: {name}"
        known, aim = (1e-2, 1e-6) if name in COLLAPSING else (2e-2, 1e-7)
        error = decisions.density_error(model, _density(model, is_timed=False))
        errors = _error(f"{job}: PyDDM", theirs, known), _error(job, error, 10 * aim)
        shortfall = f", with an error over {aim:.0e}" * (error > aim)
        if model.leak or model.decay:
            group, rival = "an exit time's density, with a leak or curved bounds", "PyDDM, to 1%"
            rival = rival if model.decay else "PyDDM, default grid"
        else:
            group, rival = "the same, between straight bounds", "PyDDM, closed form"
        races.append(Race(group, job, rival, *times, 1, errors, shortfall))
    return sorted(races, key=lambda race: race.group)


def draws(python: str) -> list[Race]:
    ours = {name: partial(_draws, model) for name, model in COLLAPSING.items()}
    races, group = [], "draw exit times through collapsing bounds"
    for name, (*times, theirs) in _turns(python, "draws", ours).items():
        job = f"`sample_passage`: {name}, {decisions.DRAWS:,} draws"
        errors = (
            _bias(f"{job}: ssm-simulators", *theirs, _KNOWN_BIAS),
            _bias(job, *decisions.bias(COLLAPSING[name], ours[name]())),
        )
        races.append(Race(group, job, "ssm-simulators, biased", *times, 0.1, errors))
    return races


def run(python: str) -> list[Race]:
    return [*likelihoods(python), *densities(python), *draws(python)]
