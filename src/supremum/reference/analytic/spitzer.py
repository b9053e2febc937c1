r"""The mean extreme on equally spaced dates, by Spitzer's (1956) identity.

Let :math:`M_n = \max(0, S_1, \dots, S_n)` for a walk with independent, identically distributed
steps. Then :math:`E M_n = \sum_{k \le n} E[S_k^+] / k`, which serves Brownian motion. For GBM,
:math:`e_n = E \exp(M_n)` obeys

.. math:: n e_n = \sum_{j < n} a_{n-j} e_j, \qquad e_0 = 1, \quad a_k = E \exp(S_k^+).

The identity gives the mean alone, so it does not serve a strike or a record away from the spot.
"""

import numpy as np
from scipy.special import log_ndtr, ndtr

from supremum._checks import Array
from supremum._jit import kernel
from supremum._quadrature import normal_excess
from supremum.montecarlo.progress import progress
from supremum.processes import Brownian

MOST_STEPS = 300_000  # the recursion's cost is quadratic
_TERMS_PER_CALL = 2**28  # terms in one call of the kernel, so that Ctrl-C is heard between calls


def mean_extreme(process: Brownian, horizon: float, steps: int, side: int) -> float:
    """Return the mean maximum (side 1) or minimum (side -1) of Brownian motion or GBM."""
    k = np.arange(1, steps + 1)
    root = np.sqrt(horizon * k / steps)
    d = side * process.drift * root
    if not process.exponent:
        return float(process.state(side * np.sum(root * normal_excess(d) / k)))
    std = side * process.exponent * root
    a = ndtr(-d) + np.exp(std * d + std**2 / 2 + log_ndtr(d + std))
    return process.spot * _last_moment(a)


def _last_moment(a: Array) -> float:
    steps = a.size
    e = np.zeros(steps + 1)  # each sum, until it is whole and turns into its moment
    starts = range(0, steps, _TERMS_PER_CALL // steps + 1)
    for start in progress(starts, len(starts), "Summing"):
        _add_terms(a, e, start, min(start + starts.step, steps))
    return float(e[steps] / steps)


@kernel
def _add_terms(a: Array, e: Array, start: int, stop: int) -> None:
    for n in range(start, stop):
        moment, later = e[n] / n if n else 1.0, e[n + 1 :]
        for j in range(later.size):
            later[j] += a[j] * moment
