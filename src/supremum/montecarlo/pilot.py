"""Adaptive importance sampling: pilot runs find where a payoff lies, and fit a mixture to it.

The first component matches the mean and the standard deviation of the payoff's mass, which is its
density times its size. A wide search then looks for mass that the mixture would *starve*, by
drawing it seldom and with huge weights, and each such region gets a component of its own. The
pilot's points are not used in the estimate, so they cannot bias it.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum.montecarlo.diagnostics import Outliers
from supremum.montecarlo.importance import LEAST_MEAN, Component, Mixture
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.pool import NORMAL_SCALE, Points, log_sum
from supremum.montecarlo.stream import Stream

_POINTS = 1024  # in a run that moves one factor
_SEARCH_POINTS = 128  # for each factor, when the payoff has already been found
_RARE = 1 / 16  # a payoff is rare if, in effect, a smaller share of a run's points pay
_NEAR, _FAR = (1.0, 2.0), (1.0, 2.0, 4.0)  # scales of a search; 4 reaches 25 standard deviations
_LEADING = 4  # factors, which give the overall shape of a path
_WIDER = 1.3  # a run is this much wider than the last fit, so that the next fit can move
_MOST_SEARCHES, _MOST_REFINEMENTS, _MOST_REGIONS, _EM_STEPS = 4, 8, 4, 4
_LARGEST_WEIGHT = 16  # beyond this the mixture gets a defensive component
_DEFENSIVE_MEAN = 4.0  # of its exponential, so that a run reaches probabilities of 1e-12
_LEAST_SHARE = 1 / 8  # of the points, for that component or for a region

# A point is starved if a component of its own would draw it `_THIN` times as often, and its
# weighted value is `_OUTLYING` times the root mean square of the others.
_THIN, _OUTLYING = 8, 8
_NEGLIGIBLE = 1e-8  # of that root mean square: less than the error of any run
_GROWTH = 2.0  # a climb goes on while each run multiplies the starved mass by this
_WORTH_A_COMPONENT = 1e-2  # of the mean square: what a starved region must add to it


class _Pilot:
    """The runs so far, and their pooled points."""

    def __init__(self, integrand: Integrand, stream: Stream) -> None:
        self.integrand, self.stream = integrand, stream
        self.factors = min(integrand.factors, max(integrand.searched, integrand.tilted))
        self.runs: list[tuple[Mixture, int]] = []

    def run(self, mixture: Mixture, n: int) -> float:
        """Add n points to the pool, and return the share of them that in effect paid."""
        n = min(n, 4 * self.integrand.block)
        net = n & -n  # the largest power of two that divides it
        with np.errstate(all="ignore"):
            z, exponential, likelihood = self.integrand.points(self.stream, n, net, mixture)
            leading = z[: self.factors].copy()
            values = self.integrand.evaluate(self.stream, z, exponential).values
            payoff = np.log(np.abs(np.atleast_2d(values)[0]))
            new = Points(leading, exponential, payoff, np.log(n / likelihood))
        new = new.subset(np.isfinite(new.log_mass))
        paying = new.effective_number / n
        if self.runs:
            new = self.pool.with_runs([(mixture, n)]).joined(new.with_runs(self.runs))
        self.pool: Points = new
        self.runs.append((mixture, n))
        return paying

    def explore(self, points: Points, n: int) -> float:
        """Run around these points."""
        return self.run(Mixture((points.fitted(self.factors, _WIDER),)), n)

    def search(self, scales: tuple[float, ...], n: int) -> None:
        """Run widely around the origin."""
        components = [Component.at_origin(self.factors, scale) for scale in scales]
        of_jumps = self.integrand.jump_factors
        # A search along many factors is thin along the first few, which matter most.
        leading = range(_LEADING if self.factors > _LEADING + len(of_jumps) else 0)
        for wide in filter(None, (of_jumps, leading)):
            is_wide = np.isin(np.arange(self.factors), wide)
            components += [
                x._replace(scale=np.where(is_wide, x.scale, NORMAL_SCALE))
                for x in components[: len(scales)]
            ]
        self.run(Mixture.of(components, np.ones(len(components))), n)

    def explored(self, mixture: Mixture) -> tuple[Points, Outliers, float]:
        """Return what is `starved`, once runs have climbed from those points to their mass.

        Along several factors a search may find only the far edge of a region, with a tiny mass.
        """
        points, outliers, typical = self.starved(mixture)
        before = 0.0 if self.factors > 1 else _NEGLIGIBLE * typical
        for _ in range(_MOST_REFINEMENTS):
            if outliers.starved_mass <= _GROWTH * before:
                break
            before = outliers.starved_mass
            self.explore(points, _run_size(self.factors) // 4)
            points, outliers, typical = self.starved(mixture)
        return points, outliers, typical

    def starved(self, mixture: Mixture) -> tuple[Points, Outliers, float]:
        """Return the starved points, all the outliers, and the root mean square value."""
        pool = self.pool
        log_ratio = mixture.log_ratio(pool.z, pool.exponential)
        with np.errstate(over="ignore", invalid="ignore"):
            values, masses = np.exp(pool.log_payoff - log_ratio), np.exp(pool.log_mass)
            if values.max(initial=0.0) <= _OUTLYING * (mean := float(masses.sum())) < math.inf:
                return pool, Outliers(), mean  # the usual case, in which the mean will do
            is_thin = log_ratio + math.log(_THIN) < _log_ratio_if_centred(pool)
            typical = math.sqrt((values * masses)[~is_thin].sum())
        stands_out = values > _OUTLYING * typical
        outliers = Outliers(values[stands_out], masses[stands_out], is_thin[stands_out])
        return pool.subset(is_thin & stands_out), outliers, typical


def fit_mixture(integrand: Integrand, stream: Stream) -> tuple[Mixture, Outliers]:
    """Return a mixture that suits the integrand, and the outliers that a run may miss."""
    pilot, tilted = _Pilot(integrand, stream), min(integrand.tilted, integrand.factors)
    defensive = Component(np.zeros(tilted), np.ones(tilted), _DEFENSIVE_MEAN)
    n = _POINTS // 4 if integrand.is_smooth and tilted == 1 else _run_size(tilted)
    paying = pilot.run(Mixture((defensive,)), n)
    main = pilot.pool.fitted(tilted)
    if paying < _RARE:
        main = _for_rare_payoff(pilot, main, paying)
    elif pilot.factors > tilted and not integrand.is_unimodal:
        pilot.search(_NEAR, _SEARCH_POINTS * pilot.factors)
    if integrand.is_unimodal:
        return Mixture((main,)), Outliers()

    def defended(mixture: Mixture) -> Mixture:
        largest = min(x.largest_weight / share for x, share in zip(*mixture, strict=True))
        return mixture if largest <= _LARGEST_WEIGHT else mixture.including(defensive, _LEAST_SHARE)

    mixture = Mixture((main,))
    points, outliers, typical = pilot.explored(defended(mixture))
    for _ in range(_MOST_REGIONS):
        if outliers.starved_square <= _WORTH_A_COMPONENT * typical**2:
            break
        mixture = _with_region(mixture, points, pilot.pool)
        points, outliers, typical = pilot.explored(defended(mixture))
    return defended(mixture), outliers


def outliers_of_plain_sampling(integrand: Integrand, stream: Stream) -> Outliers:
    """Return the outliers that a run with no importance sampling may miss."""
    pilot = _Pilot(integrand, stream)
    pilot.search(_NEAR, _SEARCH_POINTS * pilot.factors)
    return pilot.explored(Mixture((Component(np.empty(0), np.empty(0), 1.0),)))[1]


def _for_rare_payoff(pilot: _Pilot, first: Component, paying_at_first: float) -> Component:
    """Seek the payoff further out and along more factors, and climb to where its mass is."""
    is_enough = paying_at_first > (_RARE / 4 if pilot.factors > 1 else 0)
    is_found = pilot.integrand.is_unimodal and is_enough
    for _ in range(0 if is_found else _MOST_SEARCHES):
        pilot.search(_FAR, 2 * _run_size(pilot.factors))
        if pilot.pool.log_payoff.size:
            break
    paying = 0.0
    for refinement in range(_MOST_REFINEMENTS if pilot.pool.log_payoff.size else 0):
        before, paying = paying, pilot.explore(pilot.pool, _run_size(pilot.factors))
        has_arrived = paying > 4 * _RARE or min(before, paying) > _RARE
        if has_arrived or (refinement and paying < paying_at_first):
            break
    # If the rarity lies outside the leading factors, moving more of them only adds noise.
    return first if paying_at_first > max(paying, _RARE / 4) else pilot.pool.fitted(pilot.factors)


def _with_region(mixture: Mixture, starved: Points, pool: Points) -> Mixture:
    """Add a component for the starved points. Then let the components share out the mass anew.

    That is the EM algorithm on weighted points (Cappe, Douc, Guillin, Marin and Robert, 2008). It
    splits a component that straddled two regions, and is kept only if it lowers the variance.
    """
    region = starved.fitted(len(pool.z))
    share = math.exp(log_sum(starved.log_mass) - log_sum(pool.log_mass))
    added = mixture.including(region, min(max(share, _LEAST_SHARE), 0.5))
    refitted = mixture.including(region, min(max(share, 1e-12), 0.5))
    for _ in range(_EM_STEPS):
        total = refitted.log_ratio(pool.z, pool.exponential)
        components, masses = [], []
        for component, share in zip(*refitted, strict=True):
            own = math.log(share) + component.log_ratio(pool.z, pool.exponential) - total
            points = pool._replace(log_payoff=pool.log_payoff + own)
            components.append(points.fitted(component.centre.size))
            masses.append(log_sum(points.log_mass))
        refitted = Mixture.of(components, np.exp(np.maximum(np.array(masses) - max(masses), -600)))
    refitted = Mixture.of(refitted.components, np.maximum(refitted.shares, _LEAST_SHARE))
    return min(added, refitted, key=pool.second_moment)


def _run_size(factors: int) -> int:
    return _POINTS << (factors > 1)


def _log_ratio_if_centred(points: Points) -> Array:
    """Return log(q / p) at each point, for a component of the least share that is centred on it."""
    peak = math.log(math.sqrt(2 * math.pi) / (4 * NORMAL_SCALE))
    ratio = math.log(_LEAST_SHARE) + len(points.z) * peak + np.square(points.z).sum(axis=0) / 2
    if points.exponential is None:
        return ratio
    mean = np.maximum(points.exponential, LEAST_MEAN)
    return ratio + points.exponential * (1 - 1 / mean) - np.log(mean)
