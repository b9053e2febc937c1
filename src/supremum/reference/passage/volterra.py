r"""The passage density of a Gaussian diffusion, from a Volterra equation of the second kind.

Let Y have the linear drift :math:`\alpha`, and given :math:`Y_s = y` the mean m, the variance v and
the density n at time t. On the side i = -1 or 1, with the level :math:`b_i`, Buonocore et al.
(1990) give

.. math:: i f_i(t) = -\psi_i(t | 0, 0) + \sum_j \int_0^t f_j(s) \, \psi_i(t | b_j(s), s) \, ds,
          \qquad \psi_i = n(b_i) \left(b_i' - \alpha(b_i) - \frac{b_i - m}{v}\right).

For j = i the kernel vanishes as the square root of t - s, so the trapezoid rule takes the end
corrections of Navot (1961). The grid is even in the square root of time, and the error is a share
of the density's peak. A start very near a level, a strong drift or a late time would need too many
steps, and is left to collocation.
"""

import math
from contextlib import suppress
from functools import cache

import numpy as np
from scipy.special import zeta

from supremum._checks import Array
from supremum._jit import kernel
from supremum.levels import Level
from supremum.processes import LinearDiffusion
from supremum.reference.collocation.dynamics import coordinate_of
from supremum.reference.collocation.elements import Nodes

_TOLERANCE = 2e-7  # of the peak, between two grids; the finer one errs by about a tenth of it
_REFINEMENT = 1.5  # the ratio of one grid's steps to the next one's
_FEWEST, _MOST = 48, 330  # steps; with more, collocation is as quick
_CORRECTIONS = 5  # of the trapezoid rule; more would make it unstable
_STENCIL = 10  # points of the grid that are interpolated
# A grid must see every feature, or two could agree by missing it. So it has this many steps
_TO_ARRIVE = 56  # until the time that is the squared distance to a level,
_TO_CROSS = 9  # in the squared width of the corridor,
_TO_DRIFT = 4  # in the time after which a drift or a reversion outweighs the noise,
_TO_BEND = 12  # and in each of a level's `pieces`.
_PROBES = np.linspace(0, 1, 38)  # of the horizon: where the levels and the agreement are checked
_NUDGE = 1e-2  # of a step, for the differences that give a level's slope


@cache
def _corrections() -> Array:
    """Return what to add to the first weights, for a square root times a smooth function."""
    powers = np.arange(_CORRECTIONS) + 0.5
    return np.linalg.solve(np.arange(1, _CORRECTIONS + 1) ** powers[:, None], -zeta(-powers))


@cache
def _stencil() -> Nodes:
    return Nodes.at(np.linspace(0, 1, _STENCIL))


class Volterra:
    """The density up to a horizon, for one or two levels that are constant or smooth."""

    def __init__(
        self, process: LinearDiffusion, levels: tuple[Level, Level], horizon: float
    ) -> None:
        self.process, self.horizon = process, horizon
        self.levels = [level for level in levels if not level.is_missing]
        self.sides = np.array([[s] for s in (-1, 1) if not levels[s > 0].is_missing])
        self._grids: dict[int, Array] = {}
        self._steps = math.inf
        with suppress(ValueError), np.errstate(all="ignore"):  # collocation reports a bad level
            self._steps = self._steps_needed()

    def pdf(self, t: Array, side: int) -> Array | None:
        """Return the density on that side, or None unless two grids agree on it."""
        times, steps, coarse = np.append(t, self.horizon * _PROBES[1:]), self._steps, None
        if not steps * _REFINEMENT <= _MOST:
            return None
        direct = self._direct(times, *self._levels_at(times))
        while steps <= _MOST:
            fine = direct + self._integrals(math.ceil(steps), times)
            if coarse is not None and np.abs(fine - coarse).max() <= _TOLERANCE * fine.max():
                return np.maximum(fine[self.sides[:, 0] != -side, : t.size].sum(axis=0), 0)
            steps, coarse = steps * _REFINEMENT, fine
        return None

    def _coordinates(self, t: Array) -> Array:
        return np.array([coordinate_of(self.process, level(t)) for level in self.levels])

    def _levels_at(self, t: Array) -> tuple[Array, Array]:
        """Return each level, and its speed against the drift there."""
        nudge = _NUDGE * np.minimum(t, self.horizon / _MOST)
        b = self._coordinates(t + nudge * np.arange(-2, 3)[:, None]).swapaxes(0, 1)
        slopes = (8 * (b[3] - b[1]) - (b[4] - b[0])) / (12 * nudge)
        return b[2], slopes - self.process.drift - self.process.slope * b[2]

    def _steps_needed(self) -> float:
        """Return the size of the first grid. It is not finite if the levels meet."""
        b, speeds = self._levels_at(self.horizon * np.maximum(_PROBES, 1 / _MOST))
        gaps = np.maximum(self.sides * self._coordinates(np.zeros(1)), 0)
        widths = np.maximum(np.diff(b, axis=0), 0)
        rates = [
            _TO_CROSS / widths.min(initial=math.inf) ** 2,
            _TO_DRIFT * (np.square(speeds).max() + abs(self.process.slope)),
            *(_TO_BEND / np.diff(x.pieces(0.0, self.horizon)).min() for x in self.levels),
        ]
        early = _TO_ARRIVE * math.sqrt(self.horizon) / gaps.min()
        return float(np.max([_FEWEST, early, 2 * self.horizon * np.max(rates)]))

    def _direct(self, t: Array, b: Array, speeds: Array) -> Array:
        """Return the term that has no integral."""
        _, means, stds = self.process.marginals(t)
        z = (b - means) / stds
        return (
            self.sides * np.exp(-z * z / 2) * (z / stds - speeds) / (math.sqrt(2 * math.pi) * stds)
        )

    def _integrals(self, steps: int, t: Array) -> Array:
        """Return the other term, by interpolation on a grid of so many steps."""
        if steps not in self._grids:
            self._grids[steps] = self._solve(steps)
        places = steps * np.sqrt(t / self.horizon)
        first = (places - _STENCIL / 2 + 1).astype(int).clip(0, steps + 1 - _STENCIL)
        basis = _stencil().basis((places - first) / (_STENCIL - 1))
        values = self._grids[steps].take(first[:, None] + np.arange(_STENCIL), axis=1)
        return np.einsum("stk,tk->st", values, basis)

    def _solve(self, steps: int) -> Array:
        """Return the integral's term by side and time, from time zero."""
        roots = np.arange(1, steps + 1) / steps
        t = self.horizon * roots**2
        b, speeds = (np.ascontiguousarray(x) for x in self._levels_at(t))
        gains, means, stds = self.process.marginals(t)
        weights = 2 * self.horizon * roots / (steps * math.sqrt(2 * math.pi))
        density, integrals = self._direct(t, b, speeds), np.zeros((len(b), steps + 1))
        moments = b - means, gains, stds**2
        _march(self.sides[:, 0], speeds, *moments, weights, _corrections(), density, integrals)
        return integrals


@kernel
def _march(
    sides: Array,
    speeds: Array,
    gaps: Array,
    gains: Array,
    variances: Array,
    weights: Array,
    corrections: Array,
    density: Array,
    integrals: Array,
) -> None:
    """Add the integral to the density, one time after another.

    The gains, the variances and the levels' gaps from the mean are those from time zero.
    """
    for now in range(gains.size):
        for then in range(now):
            gain, lag = gains[now] / gains[then], now - 1 - then
            precision = 1 / (variances[now] - gain * gain * variances[then])
            weight = weights[then] * math.sqrt(precision)
            for i in range(sides.size):
                for j in range(sides.size):
                    gap = gaps[i, now] - gain * gaps[j, then]
                    psi = math.exp(-0.5 * gap * gap * precision) * (
                        speeds[i, now] - gap * precision
                    )
                    if i == j and lag < corrections.size:
                        psi *= 1 + corrections[lag]
                    integrals[i, now + 1] += sides[i] * weight * density[j, then] * psi
        for i in range(sides.size):
            density[i, now] += integrals[i, now + 1]
