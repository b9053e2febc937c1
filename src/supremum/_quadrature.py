"""Composite Gauss-Legendre rules, and the normal density that they are mostly applied to."""

import math
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError

_ORDER = 28  # of the adaptive rule
_FIRST_WIDTH = 5.0  # of its first panels, in the variable of the sinh; set by trial
_ERROR_FACTOR = 0.02  # Gauss's rule errs far less than the polynomial through its nodes does
_TOLERANCE = 2e-7  # of the area; this and the factor above were set by trial
_MOST_VALUES = 1200  # of the function, after which the integral is refused
_ROUGH = 1e-9  # of a function's size, in its last Legendre terms; the rule errs far less
_MOST_EDGES = 4000  # that are added to fit a function
_GRADING = 4.0 ** -np.arange(1, 16)  # of a panel: the edges of graded ones, down to 1e-9 of it


_rule = cache(legendre.leggauss)


def gauss(edges: Array, order: int = 12) -> tuple[Array, Array]:
    """Return the nodes and weights of a rule of so many points on each panel between the edges."""
    (nodes, weights), half = _rule(order), (edges[1:] - edges[:-1])[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def panels(
    low: float, high: float, width: float, kinks: Iterable[float] = (), graded: bool = False
) -> tuple[Array, Array]:
    """Return a rule on [low, high] with panels at most `width` wide that break at the kinks.

    Graded panels shrink toward both ends, to resolve a boundary layer of any thickness.
    """
    if not low < high:
        return np.empty(0), np.empty(0)
    return gauss(panel_edges(low, high, width, kinks, graded))


def panel_edges(
    low: float, high: float, width: float, kinks: Iterable[float] = (), graded: bool = False
) -> Array:
    """Return the edges of `panels`."""
    count = math.ceil((high - low) / width)
    edges = low + np.arange(count + 1) * ((high - low) / count)
    edges[-1] = high
    extra = [kink for kink in kinks if low < kink < high]
    if graded:
        layer = (edges[1] - edges[0]) * _GRADING
        extra += [*(low + layer), *(high - layer)]
    return np.union1d(edges, extra) if extra else edges


def fitting_edges(function: Callable[[Array], Array], edges: Array) -> list[float]:
    """Return more edges, found by halving each panel on which a rule would not fit a function."""
    nodes, weights = _rule(12)
    last_terms = (legendre.legvander(nodes, 11)[:, -2:] * weights[:, None]).T
    lows, widths, added, size = edges[:-1], np.diff(edges), list[float](), 0.0
    while lows.size and len(added) < _MOST_EDGES and widths.min() > _GRADING[-1] * np.ptp(edges):
        points = lows + widths * (1 + nodes[:, None]) / 2
        values = np.nan_to_num(function(points.ravel()), posinf=0, neginf=0).reshape(points.shape)
        size = max(size, np.abs(values).max())
        is_rough = np.abs(last_terms @ values).max(axis=0) > _ROUGH * size
        lows, widths = lows[is_rough], widths[is_rough] / 2
        added += (lows + widths).tolist()
        lows, widths = np.append(lows, lows + widths), np.tile(widths, 2)
    return added


def falling_integral(
    function: Callable[[Array], Array], start: float, end: float, scale: float, least: float
) -> tuple[float, float]:
    """Return the area under a probability that falls from `start` on, and its value there.

    The points are ``start + scale * sinh(t)``, so they crowd near the start. A panel is halved if
    its polynomial misses the integrand at its ends. The error allowed is a share of the area, or of
    `least` if that is larger. The function is called once for each round of halving.
    """
    scale, (nodes, weights) = math.copysign(scale, end - start), _rule(_ORDER)
    degrees = np.arange(_ORDER) + 0.5
    to_ends = (
        legendre.legvander([-1, 1], _ORDER - 1)
        * degrees
        @ legendre.legvander(nodes, _ORDER - 1).T
        * weights
    )
    edges = panel_edges(0.0, math.asinh((end - start) / scale), _FIRST_WIDTH)
    ends, values = np.array([edges[:-1], edges[1:]]), 0
    done = spent = at_start = 0.0
    while values < _MOST_VALUES:
        half = (ends[1] - ends[0]) / 2
        t = np.vstack([ends, ends[0] + half * (1 + nodes[:, None])])
        distinct, places = np.unique(t, return_inverse=True)
        found = function((start + scale * np.sinh(distinct)).clip(*sorted([start, end])))
        at_start, values = at_start if values else found[0], values + distinct.size
        integrand = found[places].reshape(t.shape) * np.cosh(t) * abs(scale) * half
        areas = weights @ integrand[2:]
        errors = 2 * _ERROR_FACTOR * np.abs(to_ends @ integrand[2:] - integrand[:2]).max(axis=0)
        allowed = _TOLERANCE * max(least, done + areas.sum()) - spent
        if errors.sum() <= allowed:
            return float(done + areas.sum()), float(at_start)
        is_fine = errors < allowed / (2 * errors.size)
        done, spent = done + areas[is_fine].sum(), spent + errors[is_fine].sum()
        (low, high), middle = ends[:, ~is_fine], ends[:, ~is_fine].mean(axis=0)
        ends = np.hstack([[low, middle], [middle, high]])
    raise NoMethodError("model: the reference's integral over levels did not converge")


def normal_density(x: Array | float, variance: float = 1.0) -> Array:
    """Return the density of a centred normal variable."""
    return np.exp(-np.square(x) / (2 * variance)) / math.sqrt(2 * math.pi * variance)


def normal_excess(d: Array | float) -> Array:
    """Return the mean of max(d + Z, 0), for a standard normal Z."""
    return d * ndtr(d) + normal_density(d)
