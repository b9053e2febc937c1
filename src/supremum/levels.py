"""A barrier that may move: a number, a `Curve`, or a smooth function of time."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from supremum._checks import Array, real
from supremum.curve import Curve, later, up_to
from supremum.schedule import SAME_TIME

_DEGREE = 12  # of the polynomials that must fit a smooth level
_TOLERANCE = 1e-10  # of that fit, against the level's range and a hundredth of its size
_NARROWEST = 1e-5  # of its distance from time zero: a piece that must be narrower holds a kink
_EARLIEST = 1e-13  # of the horizon; a level may be singular at time zero, as a square root is
_SCANNED = 8193  # times; a feature that is much narrower than their spacing can be missed
_MOST_PIECES = 2000
_POINTS = chebyshev.chebpts2(2 * _DEGREE + 1)
_HIGH_TERMS = np.linalg.inv(chebyshev.chebvander(_POINTS, 2 * _DEGREE))[_DEGREE + 1 :]
_PROBES = 257  # on each piece, for a level's range


def moves(level: Any) -> bool:
    """Return whether a level is given as a curve or a function."""
    return isinstance(level, Curve) or callable(level)


def checked_level(name: str, value: Any) -> Any:
    """Return a finite number, a curve, or a function that takes an array of times."""
    if not moves(value):
        return real(name, value)
    Level(name, value)(np.zeros(2))
    return value


@dataclass(frozen=True, eq=False)
class Level:
    """A level as a function of the time from now. A missing one is an infinite number."""

    name: str
    given: Any
    elapsed: float = 0.0  # since the time zero of a function

    def __call__(self, t: Any, after: bool = False) -> Array:
        """Return the level at some times. A curve's value holds until its time, or `after` it."""
        t, given = np.asarray(t, float), self.given
        if isinstance(given, Curve):
            piece = np.searchsorted(
                given.times[:-1], t * (1 + (SAME_TIME if after else -SAME_TIME))
            )
            return np.take(given.values, piece)
        if not callable(given):
            return np.full(t.shape, given)
        try:
            with np.errstate(all="ignore"):
                values = np.broadcast_to(np.asarray(given(t.ravel() + self.elapsed), float), t.size)
        except (TypeError, ValueError) as error:
            raise type(error)(
                f"{self.name} must be a function that takes an array of times and returns a level "
                f"for each, as np.exp does, but it failed: {error}"
            ) from error
        if not np.isfinite(values).all():
            k = int(np.isfinite(values).argmin())
            raise ValueError(
                f"{self.name} must be finite, but is {values[k]} at time {t.flat[k]:g}"
            )
        return values.reshape(t.shape)

    @property
    def is_missing(self) -> bool:
        """Whether there is no such level."""
        return not moves(self.given) and math.isinf(self.given)

    @property
    def breaks(self) -> tuple[float, ...]:
        """The times at which it steps."""
        return tuple(self.given.times[:-1]) if isinstance(self.given, Curve) else ()

    def until(self, horizon: float) -> "Level":
        """Return the level with no step after the horizon. A curve with none becomes a number."""
        if not isinstance(self.given, Curve):
            return self
        curve = up_to(horizon, self.given)
        return replace(self, given=curve if len(curve.times) > 1 else curve.values[0])

    def later(self, elapsed: float) -> "Level":
        """Return the level once some time has passed."""
        if callable(self.given):
            return replace(self, elapsed=self.elapsed + elapsed)
        return replace(self, given=later(self.given, elapsed))

    def range(self, start: float, end: float) -> tuple[float, float]:
        """Return a lower and an upper bound on the level between two times."""
        edges = self.pieces(start, end)
        if not callable(self.given):
            values = self((edges[:-1] + edges[1:]) / 2)
            return float(values.min()), float(values.max())
        values = self(np.linspace(edges[:-1], edges[1:], _PROBES))
        between = np.abs(np.diff(values, 2, axis=0)).max(axis=0)  # more than the probes can miss
        return float((values - between).min()), float((values + between).max())

    def pieces(self, start: float, end: float) -> Array:
        """Return times from start to end, between which the level is nearly a polynomial.

        A function with a jump or a kink is refused. A curve's pieces are its steps.
        """
        found = [start, end, *(t for t in self.breaks if start < t < end)]
        if not callable(self.given):
            return np.unique(found)
        lows, width = np.array([start]), end - start
        sample = self(start + width * np.append(0, np.geomspace(1e-6, 1, 200)))
        size = np.ptp(sample) + np.abs(sample).max() / 100
        # A narrow dip could lie between a wide piece's points, so an even scan looks for any.
        times, spacing = np.linspace(start, end, _SCANNED, retstep=True)
        narrow = times[4:-4][np.abs(np.diff(self(times), 8)) > 2**8 * _TOLERANCE * size]
        while lows.size and width > _EARLIEST * end:
            values = self(lows + width * (1 + _POINTS[:, None]) / 2)
            is_rough = np.abs(_HIGH_TERMS @ values).max(axis=0) > _TOLERANCE * size
            if width > _DEGREE * spacing:
                is_rough |= np.searchsorted(narrow, lows) < np.searchsorted(narrow, lows + width)
            lows = lows[is_rough]
            if len(found) + lows.size > _MOST_PIECES or width < _NARROWEST * lows.max(initial=0):
                raise ValueError(
                    f"{self.name} must be a smooth function of time, but is not near "
                    f"{lows.max():.6g}. Give a level that steps as a Curve"
                )
            width /= 2
            found += (lows + width).tolist()
            lows = np.append(lows, lows + width)
        return np.unique(found)
