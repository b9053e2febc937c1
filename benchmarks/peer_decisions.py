"""The decision models in the peers' environment: ``peer_decisions.py JOB`` prints JSON."""

import itertools
import json
import logging
import math
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pyddm
from hddm_wfpt import wfpt
from ssms.basic_simulators.simulator import simulator

import decisions
from decisions import BOUND, DRIFT, END, STEP, Decision
from timing import cpu_times

Runs = Iterator[tuple[str, dict[str, Any]]]

_TOLERANCE = 1e-4  # hddm-wfpt's default
_AIM = 1e-2  # for PyDDM's tuned grid
_SPACINGS, _SUBSTEPS = (0.02, 0.01, 0.005, 0.0025, 0.00125), (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)


def likelihoods() -> Runs:
    """Its one call for parameters that vary by trial. A time's sign tells the side."""
    for n in decisions.TRIALS:
        time, side, drift = decisions.trials(n)
        none, width, middle = np.zeros(n), np.full(n, 2 * BOUND), np.full(n, 0.5)
        terms = time * side, drift, none, width, middle, none, none, none, _TOLERANCE
        job = partial(wfpt.wiener_logp_array, *terms)
        yield str(n), {"error": decisions.likelihood_error(job()), "seconds": cpu_times(job)[0]}


class Leaky(pyddm.Drift):
    """A drift that does not name the time, which spares PyDDM a table of it at every step."""

    name, required_parameters = "leaky", ("leak",)

    def get_drift(self, x: np.ndarray, **_: Any) -> np.ndarray:
        return DRIFT - self.leak * x


def _solved(model: Decision, dx: float = 0.005, substeps: int = 1) -> np.ndarray:
    """Use PyDDM's own classes, so that it takes its closed forms or its solver in C."""
    drift, bound = pyddm.DriftConstant(drift=DRIFT), pyddm.BoundConstant(B=BOUND)
    if model.leak:
        drift = Leaky(leak=model.leak)
    if model.decay:
        bound = pyddm.BoundCollapsingExponential(B=BOUND, tau=model.decay)
    if model.slope:
        bound = pyddm.BoundCollapsingLinear(B=BOUND, t=model.slope)
    grid = {"dx": dx, "dt": STEP / substeps, "T_dur": END}
    solution = pyddm.Model(drift=drift, bound=bound, **grid).solve()
    return np.array([solution.pdf(side)[substeps::substeps] for side in ("error", "correct")])


def densities() -> Runs:
    """Constant bounds get the default grid, and collapsing ones the smallest that is enough."""
    grids = sorted(itertools.product(_SPACINGS, _SUBSTEPS), key=lambda grid: grid[1] / grid[0])
    for name, model in decisions.MODELS.items():
        for grid in grids if name in decisions.COLLAPSING else [()]:
            job = partial(_solved, model, *grid)
            if (error := decisions.density_error(model, job())) <= _AIM:
                break
        yield name, {"error": error, "seconds": cpu_times(job)[0]}


def draws() -> Runs:
    """Its default step of a millisecond. Its "weibull" bound can be an exponential."""
    for name, model in decisions.COLLAPSING.items():
        if model.decay:
            kind, shape = "weibull", {"alpha": 1.0, "beta": 1 / model.decay}
        else:
            kind, shape = "angle", {"theta": math.atan(model.slope)}
        terms = {"v": DRIFT, "a": BOUND, "z": 0.5, "t": 0.0} | shape
        job = partial(simulator, terms, kind, decisions.DRAWS, random_state=1)
        error = decisions.bias(model, job()["rts"].astype(float))
        yield name, {"error": error, "seconds": cpu_times(job, rounds=2)[0]}


if __name__ == "__main__":
    pyddm.set_log_level(logging.ERROR)  # it warns of coarse grids, whose errors we measure
    jobs = {job.__name__: job for job in (likelihoods, densities, draws)}
    print(json.dumps(dict(jobs[sys.argv[1]]())))
