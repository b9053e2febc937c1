r"""Prices a ladder, which is many claims on the same paths, by control variates.

A few elements, the *anchors*, are priced alone by their own best estimators, as :math:`a_k` with
standard errors :math:`s_k`. All the payments are then read off one independent set of paths, with
means :math:`\bar X_i`, and the anchors serve as controls for the others:

.. math:: \hat\theta_i = \bar X_i - \sum_k \beta_{ik} (\bar X_k - a_k).

Neighbours pay much alike, so little noise is left, and the anchors add at most
:math:`\sum_k |\beta_{ik}| s_k` to it, in quadrature. Each round takes its coefficients from the
round before, so the estimate is unbiased.

Source: the control variates are McLeish's (2005), 5.1 to 5.7. The use of anchors is our own.

Limits: an element is priced alone if its shared error bar is in doubt, or if the paths that it
needs would cost more than that. So is an average over continuous time.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from supremum._checks import Array, own_warnings, warn
from supremum.broadcasting import Index, array_terms, each, element, shape_of
from supremum.claims import Claim
from supremum.claims.moving_barrier import MovingCorridor
from supremum.contracts.base import Contract, restated
from supremum.models import Model
from supremum.montecarlo.average import FIRST_ROUND, SHORT_FIRST_ROUND, Goal, Totals, totals
from supremum.montecarlo.diagnostics import RARE_PATHS, Outliers, Risks, assess
from supremum.montecarlo.driver import Driver
from supremum.montecarlo.estimate import Estimate
from supremum.montecarlo.importance import Component, Mixture
from supremum.montecarlo.quasi import quasi_random
from supremum.montecarlo.sobol import FEWEST_REPLICATES
from supremum.pricing.shared_paths import Reader, distribution_key, on_shared_paths, readers
from supremum.pricing.tails import warn_of_heavy_tail
from supremum.processes import Brownian, Process

_ANCHORS = 4  # more save few paths, and their coefficients are too noisy from 32 replicates
_FEWEST, _MOST = 16, 256  # elements: fewer do not repay the anchors, and more shrink the blocks
_FEWEST_DATES = 4  # on fewer, a Brownian price costs little more alone than it does to read
# Measured costs, in steps of a path.
_READING, _STATE = 5.0, 0.3  # to read one payment, and to turn one value of Y into a state
_SET_UP = 2.5e5  # of a price alone, with its pilot
_SPECIAL_STEP, _GENERAL_STEP = 0.4, 1.3  # alone: a special estimator seldom takes every step
_PILOT_PATHS, _FEWEST_PAYING = 512, 8  # that size each payment, and those of them that must pay
_RATE = 1.25  # the variance on Sobol points is expected to fall as this power of n
_AS_GOOD = 2.0  # given n, a shared relative error may be this many times the anchors' largest

_Ladder = list[tuple[Index, tuple[Claim, Process]]]


def price_ladders(
    alone: Callable[..., Estimate], contract: Contract, model: Model, goal: Goal, driver: Driver
) -> list[Estimate]:
    """Return the price of each element in C order, on shared paths or else `alone`."""
    found: dict[Index, Estimate] = {}
    for ladder in _ladders(contract, model) if (goal.n or goal.cap) >= FIRST_ROUND else ():
        places = np.linspace(0, len(ladder) - 1, _ANCHORS).round().astype(int)
        indices = [ladder[k][0] for k in places]
        with own_warnings() as doubts:
            anchors = each(alone, contract, model, indices=indices)
        for doubt in doubts:
            warn(str(doubt), type(doubt))
        if not doubts:
            # An element that fails here fails again alone, where the error can name it.
            with suppress(ValueError), np.errstate(all="ignore"), own_warnings():
                group = readers([pair for _, pair in ladder])
                for k, estimate in _shared(group, places, anchors, goal, driver):
                    found[ladder[k][0]] = estimate
        found.update(zip(indices, anchors, strict=True))
    every = list(np.ndindex(shape_of(contract, model)))
    rest = [index for index in every if index not in found]
    found.update(zip(rest, each(alone, contract, model, indices=rest), strict=True))
    return [found[index] for index in every]


def _ladders(contract: Contract, model: Model) -> Iterator[_Ladder]:
    """Yield the groups of elements that are worth trying on shared paths."""
    shape = shape_of(contract, model)
    if math.prod(shape) < _FEWEST:
        return
    parameters = [np.broadcast_to(x, shape) for x in array_terms(model).values()]
    processes: dict[Hashable, Process] = {}
    groups: dict[Hashable, _Ladder] = defaultdict(list)
    for index in np.ndindex(shape):
        with suppress(ValueError), own_warnings() as doubts:
            claim, process = restated(*(element(x, shape, index) for x in (contract, model)))
            if isinstance(process, Brownian) and claim.schedule.size < _FEWEST_DATES:
                return
            same = claim.schedule.horizon, *(x[index] for x in parameters)
            process = processes.setdefault(same, process)
            simplest = claim._simplified(process)
            if (
                isinstance(simplest, float)
                or simplest._is_integral
                or isinstance(simplest, MovingCorridor)
                or simplest.schedule.fixings
            ):
                continue
            warn_of_heavy_tail(simplest, process, None)
            if not doubts:
                groups[distribution_key(simplest, process)].append((index, (simplest, process)))
    for group in groups.values():
        if (size := len(group)) >= _FEWEST:
            parts = math.ceil(size / _MOST)
            yield from (group[size * k // parts : size * (k + 1) // parts] for k in range(parts))


class _Controls(NamedTuple):
    """The anchors: their rows among the payments, and their prices less their offsets."""

    rows: np.ndarray
    means: Array
    errors: Array

    def fitted(self, covariance: Array) -> Array:
        """Return each element's coefficients, given the covariance of the shared means."""
        among = covariance[np.ix_(self.rows, self.rows)] + np.diag(self.errors**2)
        scale = np.sqrt(among.diagonal())[:, None]  # so that a small anchor is not lost in rounding
        return (np.linalg.pinv(among / scale / scale.T) @ (covariance[self.rows] / scale) / scale).T

    def noise(self, slopes: Array, covariance: Array) -> Array:
        """Return the standard error of each estimate. The anchors' errors may be correlated."""
        across = covariance[:, self.rows]
        left = covariance.diagonal() + (slopes * (slopes @ across[self.rows] - 2 * across)).sum(1)
        return np.sqrt(left.clip(0) + (np.abs(slopes) @ self.errors) ** 2)

    def applied(self, slopes: Array, means: Array) -> Array:
        """Return the estimates."""
        return means - slopes @ (means[self.rows] - self.means)


def _shared(
    group: list[Reader], places: np.ndarray, anchors: list[Estimate], goal: Goal, driver: Driver
) -> Iterator[tuple[int, Estimate]]:
    """Yield the place and the price of each element that shared paths serve well."""
    scales = _scales(group, driver)
    kept = np.flatnonzero(scales)
    usable = [x for x, k in zip(anchors, places, strict=True) if scales[k]]
    if kept.size < _FEWEST or not usable:
        return
    group, scales, rows = [group[k] for k in kept], scales[kept], np.isin(kept, places).nonzero()[0]
    offsets = np.array([reader.payment.offset for reader in group])
    values, errors = np.array([(x.value, x.std_error) for x in usable]).T
    controls = _Controls(rows, values - offsets[rows], errors)
    quantile = stdtrit(FEWEST_REPLICATES - 1, 0.975)
    relative = _AS_GOOD * np.max(errors / np.abs(values)) if goal.n else goal.rel_tol / quantile
    estimator = quasi_random(on_shared_paths(group, scales), driver)
    path, cost = _costs(group, usable, estimator.name)
    is_open, n, slopes = ~np.isin(kept, places), SHORT_FIRST_ROUND, None
    while True:
        run = totals(estimator, n, driver, judged=1 + len(group))
        covariance = run.moments.covariance[1:, 1:] / run.moments.n
        used = controls.fitted(covariance) if slopes is None else slopes
        prices = offsets + controls.applied(used, run.moments.mean[1:])
        wanted = np.maximum(goal.abs_tol / quantile, relative * np.abs(prices))
        if slopes is not None:
            noise, freedom = controls.noise(slopes, covariance), FEWEST_REPLICATES - 1
            for k, error in _trusted(run, noise, estimator.risks, scales, is_open):
                if error <= wanted[k]:
                    is_open[k], error = False, max(error, 1e-13 * abs(prices[k]))
                    sizes = run.n, f"shared_{estimator.name}", freedom, run.evidence.effective_n
                    yield int(kept[k]), Estimate(float(prices[k]), float(error), *sizes)
        # The next round is the one that is expected to save most, if any saves anything.
        floor, best = RARE_PATHS * np.array([x.typical for x in run.rows[1:]]), 0.0
        for size in _later_rounds(run.n, goal):
            if size * path > cost * is_open.sum() - best:
                break
            expected = covariance * (run.n / size) ** _RATE
            fitted = controls.fitted(expected)
            is_met = np.maximum(controls.noise(fitted, expected), floor / size) <= wanted
            if (saved := cost * (is_met & is_open).sum() - size * path) > best:
                n, slopes, best = size, fitted, saved
        if not best:
            return


def _scales(group: list[Reader], driver: Driver) -> Array:
    """Return the mean size of each payment, or zero if it is too rare for shared paths."""
    integrand, stream = on_shared_paths(group, np.ones(len(group))), driver.stream()
    wide, n = Mixture((Component.at_origin(1, 1.0),)), min(_PILOT_PATHS, integrand.block)
    z, exponential, likelihood = integrand.points(stream, n, n, wide)
    sizes = np.abs(integrand.evaluate(stream, z, exponential).values[1:]) * likelihood
    return np.where(np.count_nonzero(sizes, axis=1) >= _FEWEST_PAYING, sizes.mean(axis=1), 0.0)


def _costs(group: list[Reader], anchors: list[Estimate], general: str) -> tuple[float, float]:
    """Return what a shared path costs, and what an element costs alone, in steps of a path."""
    claim, generator, _ = group[0]
    steps = generator.knots.size + generator.variates
    # Each new barrier or spot takes another look at the paths, which may have to visit every knot.
    looks = len({(x.generator, claim._has_barriers and x.claim._monitored) for x in group})
    visits = 1 if claim._has_levels else steps * _STATE / _READING
    visits = steps if claim.schedule.is_continuous else visits
    readings = len(group) + looks * visits
    paths = [x.n * (_GENERAL_STEP if x.method == general else _SPECIAL_STEP) for x in anchors]
    return steps + _READING * readings, _SET_UP + (steps + _READING) * float(np.median(paths))


def _later_rounds(n: int, goal: Goal) -> Iterator[int]:
    if goal.n:
        yield from [goal.n] * (goal.n > n)
    else:
        while (n := max(2 * n, FIRST_ROUND)) <= goal.cap:
            yield n


def _trusted(
    run: Totals, noise: Array, risks: Risks, scales: Array, is_open: np.ndarray
) -> Iterator[tuple[int, float]]:
    """Yield the row and the standard error of each open element whose error bar is not in doubt."""
    # A region that the first row has missed may be any element's.
    unreached = risks.outliers.unreached(run.evidence.largest)
    for k in np.flatnonzero(is_open).tolist():
        missed = Outliers(np.array([math.inf]), np.array([unreached * scales[k]]), np.array([True]))
        own = Risks(has_rare_branches=True, outliers=missed, is_tilted=True)
        error, doubts, _ = assess(run.rows[1 + k], run.moments.n, noise[k], own)
        if not doubts:
            yield k, error
